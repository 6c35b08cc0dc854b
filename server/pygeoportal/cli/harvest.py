"""The harvester's commands."""

from argparse import Namespace

from pygeoportal.cli.common import DONE, REFUSED, Commands, open_catalog
from pygeoportal.cli.following import refresh
from pygeoportal.errors import ConfigurationError, RequestError
from pygeoportal.harvest import ownership
from pygeoportal.harvest.harvester import Harvester, is_due
from pygeoportal.harvest.reports import Report
from pygeoportal.harvest.schedule import run_schedule
from pygeoportal.model.time import moments


def register(commands: Commands) -> None:
    group, named = commands.group("harvest", "Register sites, and harvest them."), "a site's number or URL"
    parser = group.add("add", add)
    parser.add_argument("url", metavar="URL")
    parser.add_argument("--type", required=True, help="list, csw, oaipmh, waf, document, or a plugin")
    parser.add_argument("--email", action="append", default=[], metavar="A", help="who gets the reports")
    parser.add_argument("--every", default="1w", help="1 to 99 d, w or m, or never; default: 1w")
    parser.add_argument("--owner", default="", metavar="NAME", help="who manages the site and holds its records")
    parser = group.add("run", run)
    parser.add_argument("sites", nargs="*", metavar="SITE", help=f"{named}; default: those that are due")
    parser.add_argument("--all", action="store_true", help="every site, due or not")
    parser.add_argument("--dry-run", action="store_true", help="fetch and check, but store and mail nothing")
    parser.add_argument(
        "--ignore-unread", action="store_true", help="hold no document back for the files that cannot be read now"
    )
    group.add("daemon", daemon)
    group.add("list", show)
    parser = group.add("remove", remove)
    parser.add_argument("site", metavar="SITE", help=named)
    parser.add_argument("--delete-records", action="store_true", help="also delete what was harvested from it")
    parser = group.add("take-over", take_over)
    parser.add_argument("site", metavar="SITE", help=named)
    parser.add_argument("--owner", default="", metavar="NAME", help="the account that gets it; default: none")
    parser.add_argument("--email", action="append", default=[], metavar="A", help="who gets the reports from now on")
    group.add("confirm", confirm).add_argument("site", metavar="SITE", help=named)
    parser = group.add("log", show_log)
    parser.add_argument("sites", nargs="*", metavar="SITE", help=f"{named}; default: all")
    parser.add_argument("--runs", type=int, default=10, metavar="N", help="the latest N of each site; default: 10")


def add(options: Namespace) -> int:
    """Register a site. Its host is allowed even at a private address."""
    with open_catalog(options, create=True) as catalog:
        try:
            site = Harvester(catalog).sites.add(
                options.url, options.type, options.email, options.every, options.owner, True
            )
        except RequestError as error:
            raise ConfigurationError(str(error)) from error
    print(f"added site {site.id}: {site.url}, {site.frequency}")
    return DONE


def run(options: Namespace) -> int:
    """Harvest now."""
    with open_catalog(options) as catalog:
        harvester, only_due = Harvester(catalog), not (options.all or options.sites)
        sites = list(map(harvester.sites.get, options.sites))
        for site in sites:
            site.require_active()
        sites = sites or [site for site in harvester.sites.all() if not site.suspended]
        sites = [site for site in sites if is_due(site) or not only_due]
        reports = harvester.harvest(sites, only_due, options.dry_run, options.ignore_unread)
        _tell(reports)
        refresh(catalog)
    for url in {site.url for site in sites} - {report.site.url for report in reports}:
        print(f"{url} was left to another harvester, or given up")
    if not sites:
        print("no site is due; --all harvests them anyway" if only_due else "there are no sites to harvest")
    return DONE if len(reports) == len(sites) and all(report.is_clean for report in reports) else REFUSED


def daemon(options: Namespace) -> int:
    """Harvest on the configured schedule."""
    with open_catalog(options) as catalog:
        run_schedule(catalog, _tell)
        refresh(catalog)
    return DONE


def show(options: Namespace) -> int:
    """List the sites."""
    with open_catalog(options) as catalog:
        harvester = Harvester(catalog)
        for site in harvester.sites.all():
            due = f", next {moments.iso_seconds(site.due)}" if site.due < moments.LATEST else ""
            plan = f"suspended, of the removed user {site.owner}" if site.suspended else site.frequency + due
            print(f"{site.id} {site.type} {site.url} {plan} {'' if site.suspended else site.contacts}".strip())
            for last in harvester.runs(site, 1):
                print(f"  last run {moments.iso_seconds(last.started)} {last.state}: {last.summary}")
    return DONE


def remove(options: Namespace) -> int:
    """Unregister a site. Its records stay, unless told otherwise."""
    with open_catalog(options) as catalog:
        sites = Harvester(catalog).sites
        sites.remove(site := sites.get(options.site))
        with catalog.edit() as editor:
            records = editor.transaction.mentioning("source", site.url)
            for facts in records if options.delete_records else ():
                editor.delete(facts.id)
        refresh(catalog)
    print(f"removed {site.url}; its {len(records)} records {'were deleted' if options.delete_records else 'stay'}")
    return DONE


def take_over(options: Namespace) -> int:
    """Resume a removed user's site, and give it and its records to another."""
    with open_catalog(options) as catalog:
        site = Harvester(catalog).sites.get(options.site)
        try:
            ownership.take_over(catalog, site, options.owner, options.email)
        except RequestError as error:
            raise ConfigurationError(str(error)) from error
        refresh(catalog)
    print(f"site {site.id}, {site.url}, now belongs to {options.owner or 'the operator'}")
    return DONE


def confirm(options: Namespace) -> int:
    """Delete the records that a site has lost, where those were too many to go unasked."""
    with open_catalog(options) as catalog:
        harvester = Harvester(catalog)
        _tell([harvester.confirm(harvester.sites.get(options.site))])
        refresh(catalog)
    return DONE


def show_log(options: Namespace) -> int:
    """Print the log of operations: time, status (0 or 1), operation, URL and message."""
    with open_catalog(options) as catalog:
        harvester = Harvester(catalog)
        for site in list(map(harvester.sites.get, options.sites)) or harvester.sites.all():
            for one in reversed(harvester.runs(site, max(options.runs, 0))):
                print(f"site {site.id} {site.url}, run of {moments.iso_seconds(one.started)}: {one.state}")
                for entry in harvester.run_log.operations(one):
                    print(
                        f"  {moments.iso_seconds(entry.time)} {entry.status} {entry.name} {entry.url} {entry.message}"
                    )
    return DONE


def _tell(reports: list[Report]) -> None:
    for report in reports:
        print(report.text(with_changes=False), flush=True)
