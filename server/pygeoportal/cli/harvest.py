"""The commands that run harvests, and tell of them."""

from argparse import Namespace

from pygeoportal.cli import harvest_sites
from pygeoportal.cli.common import DONE, REFUSED, Commands, open_catalog
from pygeoportal.cli.following import refresh
from pygeoportal.harvest.harvester import Harvester, is_due
from pygeoportal.harvest.reports import Report
from pygeoportal.harvest.schedule import run_schedule
from pygeoportal.model.time import moments


def register(commands: Commands) -> None:
    group, named = commands.group("harvest", "Register sites, and harvest them."), harvest_sites.SITE_HELP
    harvest_sites.register(group)
    parser = group.add("run", run)
    parser.add_argument("sites", nargs="*", metavar="SITE", help=f"{named}; default: those that are due")
    parser.add_argument("--all", action="store_true", help="every site, due or not")
    parser.add_argument("--full", action="store_true", help="fetch everything again, changed or not")
    parser.add_argument("--dry-run", action="store_true", help="fetch and check, but store and mail nothing")
    parser.add_argument(
        "--ignore-unread", action="store_true", help="hold no document back for the files that cannot be read now"
    )
    group.add("daemon", daemon)
    group.add("confirm", confirm).add_argument("site", metavar="SITE", help=named)
    parser = group.add("log", show_log)
    parser.add_argument("sites", nargs="*", metavar="SITE", help=f"{named}; default: all")
    parser.add_argument("--runs", type=int, default=10, metavar="N", help="the latest N of each site; default: 10")


def run(options: Namespace) -> int:
    """Harvest now."""
    with open_catalog(options) as catalog:
        harvester, only_due = Harvester(catalog), not (options.all or options.full or options.sites)
        sites = list(map(harvester.sites.get, options.sites))
        for site in sites:
            site.require_active()
        sites = sites or [site for site in harvester.sites.all() if not site.suspended]
        sites = [site for site in sites if is_due(site) or not only_due]
        reports = harvester.harvest(sites, only_due, options.dry_run, options.ignore_unread, options.full)
        _tell(reports)
        refresh(catalog)
    for url in {site.shown_url for site in sites} - {report.site.shown_url for report in reports}:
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
                print(f"site {site.id} {site.shown_url}, run of {moments.iso_seconds(one.started)}: {one.state}")
                for entry in harvester.run_log.operations(one):
                    print(
                        f"  {moments.iso_seconds(entry.time)} {entry.status} {entry.name} {entry.url} {entry.message}"
                    )
    return DONE


def _tell(reports: list[Report]) -> None:
    for report in reports:
        print(report.text(with_changes=False), flush=True)
