"""The commands that register harvest sites, and look after them."""

import re
from argparse import ArgumentParser, BooleanOptionalAction, Namespace
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace

from msgspec import structs

from pygeoportal.cli.common import DONE, Commands, open_catalog, piped_secret
from pygeoportal.cli.following import refresh
from pygeoportal.errors import ConfigurationError, RequestError
from pygeoportal.harvest import ownership
from pygeoportal.harvest.detection import detect
from pygeoportal.harvest.fetching.credentials import Credentials
from pygeoportal.harvest.fetching.selection import Selection, read_selection_box
from pygeoportal.harvest.harvester import Harvester
from pygeoportal.model.time import moments
from pygeoportal.util import entry_points

SITE_HELP = "a site's number or URL"
_DETECT = "auto"


def register(group: Commands) -> None:
    parser = group.add("add", add)
    parser.add_argument("url", metavar="URL")
    _add_choices(parser)
    parser.add_argument("--owner", default="", metavar="NAME", help="who manages the site and holds its records")
    parser = group.add("change", change)
    parser.add_argument("site", metavar="SITE", help=SITE_HELP)
    _add_choices(parser)
    parser.add_argument("--no-credentials", action="store_true", help="forget its password or token")
    group.add("list", show)
    parser = group.add("remove", remove)
    parser.add_argument("site", metavar="SITE", help=SITE_HELP)
    parser.add_argument("--delete-records", action="store_true", help="also delete what was harvested from it")
    parser = group.add("take-over", take_over)
    parser.add_argument("site", metavar="SITE", help=SITE_HELP)
    parser.add_argument("--owner", default="", metavar="NAME", help="the account that gets it; default: none")
    parser.add_argument("--email", action="append", default=[], metavar="A", help="who gets the reports from now on")


def _add_choices(parser: ArgumentParser) -> None:
    # Or a box that starts with a minus would be taken for an option.
    parser._negative_number_matcher = re.compile(r"-\.?\d")
    types = ", ".join(entry_points.installed("sources"))
    parser.add_argument("--type", help=f"{types}, or a plugin; {_DETECT} detects it, as is done for a new site")
    parser.add_argument("--email", action="append", metavar="A", help="who gets the reports; may be repeated")
    parser.add_argument("--every", help="1 to 99 d, w or m, or never; for a new site, 1w")
    parser.add_argument("--words", help="only records with all these words")
    parser.add_argument("--box", metavar="W,S,E,N", help="only records that touch this box")
    parser.add_argument("--set", metavar="NAME", help="only this set, organisation, collection or layer of the site")
    parser.add_argument("--items", action=BooleanOptionalAction, help="of STAC, the Items too")
    parser.add_argument("--user", default="", metavar="NAME", help="whom to sign in as, with --password-stdin")
    secrets = parser.add_mutually_exclusive_group()
    secrets.add_argument("--password-stdin", action="store_true", help="read the password from standard input")
    secrets.add_argument("--token-stdin", action="store_true", help="read a token from standard input")


def add(options: Namespace) -> int:
    """Register a site, and detect its type. Its host is allowed even at a private address."""
    with _as_usage(), open_catalog(options, create=True) as catalog:
        url, kind, found = options.url, options.type, ""
        selection, credentials = _selection(options, Selection()), _credentials(options, Credentials())
        if kind in (None, _DETECT):
            kind, url, found = detect(url, catalog.settings.harvester, True, credentials, catalog.reader)
            print(f"found: {found} (type {kind})")
        site = Harvester(catalog).sites.add(
            url,
            kind,
            options.email or [],
            "1w" if options.every is None else options.every,
            options.owner,
            True,
            selection=selection,
            credentials=credentials,
            found=found,
        )
    print(f"added site {site.id}: {site.shown_url}, {', '.join([site.frequency, *site.particulars])}")
    return DONE


def change(options: Namespace) -> int:
    """Edit a site, which keeps its records and history. An empty value takes away the contacts or a filter."""
    with _as_usage(), open_catalog(options) as catalog:
        harvester = Harvester(catalog)
        site = harvester.sites.get(options.site)
        wanted = replace(
            site,
            type=options.type or site.type,
            contacts=site.contacts if options.email is None else ",".join(options.email),
            every=site.every if options.every is None else options.every,
            selection=_selection(options, site.selection),
            credentials=_credentials(options, Credentials() if options.no_credentials else site.credentials),
        )
        site = harvester.change(site, replace(wanted, type="") if options.type == _DETECT else wanted, True)
    if options.type == _DETECT:
        print(f"found: {site.found} (type {site.type})")
    print(f"changed site {site.id}: {site.type} {site.shown_url}, {', '.join([site.frequency, *site.particulars])}")
    return DONE


def show(options: Namespace) -> int:
    """List the sites."""
    with open_catalog(options) as catalog:
        harvester = Harvester(catalog)
        for site in harvester.sites.all():
            due = f", next {moments.iso_seconds(site.due)}" if site.due < moments.LATEST else ""
            plan = f"suspended, of the removed user {site.owner}" if site.suspended else site.frequency + due
            print(f"{site.id} {site.type} {site.shown_url} {plan} {'' if site.suspended else site.contacts}".strip())
            if site.particulars:
                print(f"  {', '.join(site.particulars)}")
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
    print(
        f"removed {site.shown_url}; its {len(records)} records {'were deleted' if options.delete_records else 'stay'}"
    )
    return DONE


def take_over(options: Namespace) -> int:
    """Resume a removed user's site, and give it and its records to another."""
    with _as_usage(), open_catalog(options) as catalog:
        site = Harvester(catalog).sites.get(options.site)
        ownership.take_over(catalog, site, options.owner, options.email)
        refresh(catalog)
    print(f"site {site.id}, {site.shown_url}, now belongs to {options.owner or 'the operator'}")
    return DONE


def _selection(options: Namespace, old: Selection) -> Selection:
    given = {name: value for name in ("words", "box", "set", "items") if (value := getattr(options, name)) is not None}
    return structs.replace(old, **given | ({"box": read_selection_box(given["box"])} if "box" in given else {}))


def _credentials(options: Namespace, old: Credentials) -> Credentials:
    if options.token_stdin:
        return Credentials(options.user, token=piped_secret("token").strip())
    if options.password_stdin:
        return Credentials(options.user or old.user, piped_secret("password"))
    if options.user:
        raise ConfigurationError("give the user's password on standard input, with --password-stdin")
    return old


@contextmanager
def _as_usage() -> Iterator[None]:
    try:
        yield
    except RequestError as error:
        raise ConfigurationError(str(error)) from error
