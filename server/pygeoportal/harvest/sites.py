"""The registered sites, and when each is due."""

import re
from dataclasses import dataclass, field
from datetime import UTC, datetime
from typing import Any

import msgspec
from dateutil.relativedelta import relativedelta
from sqlalchemy import Connection, Row, delete, insert, select, update

from pygeoportal import limits
from pygeoportal.accounts.owners import IS_SUSPENDED, REMOVED
from pygeoportal.errors import ClashError, ConfigurationError, HarvestError, NotFoundError, RequestError, quoted
from pygeoportal.harvest.fetching.addresses import web_url
from pygeoportal.harvest.fetching.credentials import Credentials
from pygeoportal.harvest.fetching.selection import Selection
from pygeoportal.harvest.fetching.source import Source
from pygeoportal.model.access import OPERATOR, Caller
from pygeoportal.model.text.words import stem_key
from pygeoportal.model.time import moments
from pygeoportal.model.values.site_names import without_keys
from pygeoportal.settings.harvester import mail_addresses
from pygeoportal.store.database import Database
from pygeoportal.store.tables import harvest_log, harvest_runs, harvested, sites
from pygeoportal.util import entry_points

UNITS = {"d": "day", "w": "week", "m": "month"}
NEVER = "never"
_SITES = select(sites, IS_SUSPENDED.label("suspended"))


@dataclass(frozen=True)
class Site:
    id: int
    url: str
    type: str
    contacts: str
    # Such as `2w`, or NEVER for a site that is harvested only on request.
    every: str
    owner: str
    # Whether it was added on the command line, which allows its host at any address.
    trusted: bool
    due: int
    requested: bool
    cursor: str
    selection: Selection = field(default_factory=Selection)
    credentials: Credentials = field(default_factory=Credentials)
    # When a run last fetched everything, or 0 if the next must.
    fetched_all: int = 0
    # What was found at its address, if its type was detected.
    found: str = ""
    # Its owner's account has been removed, so it is not harvested until someone takes it over.
    suspended: bool = False

    @property
    def shown_url(self) -> str:
        return without_keys(self.url)

    @property
    def particulars(self) -> list[str]:
        """Its filter and its sign-in, in words."""
        selection = self.selection
        texts = {
            f"only with the words {quoted(selection.words)}": selection.words,
            f"only touching {selection.box_text}": selection.box,
            f"only in the set {quoted(selection.set)}": selection.set,
            "with Items": selection.items,
            f"signing in with {self.credentials.kind}": self.credentials.kind,
        }
        return [text for text, applies in texts.items() if applies]

    @property
    def suspension(self) -> str:
        return (
            f"site {self.id}, {self.shown_url}, is suspended, since the user {quoted(self.owner)} was removed; "
            f"see `harvest take-over {self.id}` and `harvest remove {self.id}`"
        )

    def require_active(self) -> None:
        if self.suspended:
            raise ClashError(self.suspension)

    @property
    def frequency(self) -> str:
        if self.every == NEVER:
            return "on request"
        count, unit = int(self.every[:-1]), UNITS[self.every[-1]]
        return f"every {unit}" if count == 1 else f"every {count} {unit}s"

    def due_after(self, time: int) -> int:
        if self.every == NEVER:
            return moments.LATEST
        step: dict[str, Any] = {f"{UNITS[self.every[-1]]}s": int(self.every[:-1])}
        return round((datetime.fromtimestamp(time / 1000, UTC) + relativedelta(**step)).timestamp() * 1000)


def source_class(name: str) -> type[Source]:
    plugin = entry_points.load("sources", name)
    if not (isinstance(plugin, type) and issubclass(plugin, Source)):
        raise ConfigurationError(f"the source {quoted(name)} is no subclass of pygeoportal.plugin.Source")
    return plugin


class Sites:
    def __init__(self, database: Database) -> None:
        self._database = database

    def add(
        self,
        url: str,
        kind: str,
        contacts: list[str],
        every: str,
        owner: str,
        trusted: bool,
        *,
        selection: Selection | None = None,
        credentials: Credentials | None = None,
        found: str = "",
    ) -> Site:
        """Raises RequestError, naming the value at fault."""
        if owner.startswith(REMOVED):
            raise RequestError(f"{quoted(owner)} is no usable name", "owner")
        url = checked_url(url)
        values = columns_of(kind, contacts, every, selection or Selection(), credentials or Credentials(), trusted)
        due = moments.LATEST if every == NEVER else moments.now()
        with self._database.writing() as connection:
            if connection.execute(select(sites.c.id).where(sites.c.url == url)).first():
                raise ClashError(f"{without_keys(url)} is registered already")
            row = values | {"url": url, "owner": owner, "trusted": trusted, "due": due, "found": found}
            number = connection.scalar(insert(sites).values(**row, requested=False, cursor="").returning(sites.c.id))
            return _site(connection.execute(_SITES.where(sites.c.id == number)).one())

    def all(self, caller: Caller = OPERATOR) -> list[Site]:
        with self._database.reading() as connection:
            found = list(map(_site, connection.execute(_SITES.order_by(sites.c.id))))
        return [
            site for site in found if caller.admin or (caller.name and site.owner == caller.name and not site.suspended)
        ]

    def get(self, name: str | int, caller: Caller = OPERATOR) -> Site:
        """By its number or its URL."""
        for site in self.all(caller):
            if str(name) in (str(site.id), site.url):
                return site
        raise NotFoundError(f"there is no harvest site {quoted(name)}")

    def change(self, site: Site, **values: object) -> None:
        with self._database.writing() as connection:
            connection.execute(update(sites).where(sites.c.id == site.id).values(values))

    def resume(self, connection: Connection, site: Site, owner: str, contacts: list[str]) -> None:
        suspended = update(sites).where(sites.c.id == site.id, IS_SUSPENDED)
        # The password or token was the removed user's.
        if not connection.execute(
            suspended.values(owner=owner, contacts=_contacts(contacts), credentials="{}")
        ).rowcount:
            raise ClashError(f"site {site.id} has just been taken over, or removed")

    def remove(self, site: Site) -> None:
        """Its records stay. A run that is under way stops at its next write."""
        with self._database.writing() as connection:
            runs = select(harvest_runs.c.id).where(harvest_runs.c.site == site.id)
            connection.execute(delete(harvest_log).where(harvest_log.c.run.in_(runs)))
            for table in (harvest_runs, harvested):
                connection.execute(delete(table).where(table.c.site == site.id))
            connection.execute(delete(sites).where(sites.c.id == site.id))


def require_owner(connection: Connection, site: Site) -> None:
    """Fails the transaction of a run that began in the name of a user who has since been removed."""
    if not connection.execute(select(sites.c.id).where(sites.c.id == site.id, sites.c.owner == site.owner)).first():
        raise NotFoundError("the site was unregistered, or its owner removed")


def columns_of(
    kind: str, contacts: list[str], every: str, selection: Selection, credentials: Credentials, may_import: bool
) -> dict[str, object]:
    """What can be changed of a site, as it is stored. Raises RequestError, naming the value at fault."""
    # Only an operator may have a class imported by its name.
    if not may_import and kind not in entry_points.installed("sources"):
        raise RequestError(f"the type must be one of {', '.join(entry_points.installed('sources'))}", "type")
    source = source_class(kind)
    if selection.set and not source.sets:
        raise RequestError(f"a site of the type {kind} has no sets to choose from", "set")
    if selection.items and not source.has_items:
        raise RequestError(f"a site of the type {kind} has no Items; only STAC has", "items")
    if selection.words and not stem_key(selection.words):
        raise RequestError(f"{quoted(selection.words)} holds no word", "words")
    return {
        "type": kind,
        "contacts": _contacts(contacts),
        "every": _checked_every(every),
        "selection": msgspec.json.encode(selection).decode(),
        "credentials": msgspec.json.encode(credentials.checked()).decode(),
    }


def _site(row: Row[Any]) -> Site:
    read = {
        "owner": row.owner.removeprefix(REMOVED),
        "suspended": bool(row.suspended),
        "selection": msgspec.json.decode(row.selection, type=Selection),
        "credentials": msgspec.json.decode(row.credentials, type=Credentials),
    }
    return Site(**row._asdict() | read)


def checked_url(url: str) -> str:
    try:
        web_url(url.strip())
    except HarvestError as error:
        raise RequestError(str(error), "url") from error
    return url.strip()


def _contacts(texts: list[str]) -> str:
    try:
        addresses = mail_addresses(texts)
    except ValueError as error:
        raise RequestError(str(error), "email") from error
    if len(addresses) > limits.SITE_CONTACTS:
        raise RequestError(f"there are more than the limit of {limits.SITE_CONTACTS} addresses", "email")
    return ", ".join(addresses)


def _checked_every(every: str) -> str:
    if every != NEVER and not re.fullmatch(r"[1-9][0-9]?[dwm]", every):
        raise RequestError(f"the frequency is 1 to 99 days, weeks or months, such as 2w, not {quoted(every)}", "every")
    return every
