"""The registered sites, and when each is due."""

import re
from dataclasses import dataclass
from datetime import UTC, datetime
from typing import Any

from dateutil.relativedelta import relativedelta
from sqlalchemy import delete, insert, select, update

from pygeoportal import limits
from pygeoportal.errors import ClashError, ConfigurationError, HarvestError, NotFoundError, RequestError, quoted
from pygeoportal.harvest.fetching.addresses import web_url
from pygeoportal.harvest.fetching.source import Source
from pygeoportal.model.access import OPERATOR, Caller
from pygeoportal.model.time import moments
from pygeoportal.settings.harvester import mail_addresses
from pygeoportal.store.database import Database
from pygeoportal.store.tables import harvest_log, harvest_runs, harvested, sites
from pygeoportal.util import entry_points

UNITS = {"d": "day", "w": "week", "m": "month"}
NEVER = "never"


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

    def add(self, url: str, kind: str, contacts: list[str], every: str, owner: str, trusted: bool) -> Site:
        """Raises RequestError, naming the value at fault."""
        # Only an operator may have a class imported by its name.
        if not trusted and kind not in entry_points.installed("sources"):
            raise RequestError(f"the type must be one of {', '.join(entry_points.installed('sources'))}", "type")
        source_class(kind)
        values = {
            "url": _checked_url(url),
            "type": kind,
            "contacts": _contacts(contacts),
            "every": _checked_every(every),
        }
        due = moments.LATEST if every == NEVER else moments.now()
        with self._database.writing() as connection:
            if connection.execute(select(sites.c.id).where(sites.c.url == values["url"])).first():
                raise ClashError(f"{values['url']} is registered already")
            added = insert(sites).values(**values, owner=owner, trusted=trusted, due=due, requested=False, cursor="")
            return Site(**connection.execute(added.returning(sites)).one()._asdict())

    def all(self, caller: Caller = OPERATOR) -> list[Site]:
        with self._database.reading() as connection:
            found = [Site(**row._asdict()) for row in connection.execute(select(sites).order_by(sites.c.id))]
        return [site for site in found if caller.admin or (caller.name and site.owner == caller.name)]

    def get(self, name: str | int, caller: Caller = OPERATOR) -> Site:
        """By its number or its URL."""
        for site in self.all(caller):
            if str(name) in (str(site.id), site.url):
                return site
        raise NotFoundError(f"there is no harvest site {quoted(name)}")

    def change(self, site: Site, **values: object) -> None:
        with self._database.writing() as connection:
            connection.execute(update(sites).where(sites.c.id == site.id).values(values))

    def remove(self, site: Site) -> None:
        """Its records stay. A run that is under way stops at its next write."""
        with self._database.writing() as connection:
            runs = select(harvest_runs.c.id).where(harvest_runs.c.site == site.id)
            connection.execute(delete(harvest_log).where(harvest_log.c.run.in_(runs)))
            for table in (harvest_runs, harvested):
                connection.execute(delete(table).where(table.c.site == site.id))
            connection.execute(delete(sites).where(sites.c.id == site.id))


def _checked_url(url: str) -> str:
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
