"""How each harvest site is doing."""

from dataclasses import dataclass
from enum import StrEnum

from sqlalchemy import func, select

from pygeoportal.catalog import Catalog
from pygeoportal.harvest.harvester import Harvester
from pygeoportal.harvest.run_log import FAILED, HELD, RUNNING, Run
from pygeoportal.harvest.sites import Site
from pygeoportal.model.time import moments
from pygeoportal.store.tables import mentions
from pygeoportal.store.transaction import mention_key

_HOUR = 3_600_000


class Health(StrEnum):
    """Worst first."""

    FAILING = "failing"
    OVERDUE = "overdue"
    SUSPENDED = "suspended"
    HELD = "held"
    ERRORS = "errors"
    NEVER_RUN = "never run"
    HEALTHY = "healthy"


@dataclass(frozen=True)
class Standing:
    site: Site
    health: Health
    # The last run that has ended, if the log still has one.
    last: Run | None
    running: bool
    records: int


def standings(catalog: Catalog) -> list[Standing]:
    """Of every site, worst first."""
    harvester, found = Harvester(catalog), []
    # The schedule looks for due sites only once in each period.
    late = moments.now() - round((catalog.settings.harvester.period + 1) * _HOUR)
    for site in harvester.sites.all():
        runs = harvester.runs(site, 2)
        last = next((run for run in runs if run.state != RUNNING), None)
        running = any(run.state == RUNNING for run in runs)
        health = _health(site, last, is_late=site.due < late and not running)
        found.append(Standing(site, health, last, running, _record_count(catalog, site)))
    return sorted(found, key=lambda one: list(Health).index(one.health))


def _health(site: Site, last: Run | None, is_late: bool) -> Health:
    if site.suspended:
        return Health.SUSPENDED
    if last and last.state == FAILED:
        return Health.FAILING
    if last and last.state == HELD:
        return Health.HELD
    if is_late:
        return Health.OVERDUE
    if last:
        return Health.ERRORS if last.counts["errors"] else Health.HEALTHY
    # Its runs may have left the log.
    return Health.HEALTHY if site.fetched_all else Health.NEVER_RUN


def _record_count(catalog: Catalog, site: Site) -> int:
    """From the store, since the index has one name for sites whose addresses differ only in their query."""
    with catalog.database.reading() as connection:
        return connection.scalar(select(func.count()).where(mentions.c.key == mention_key("source", site.url))) or 0
