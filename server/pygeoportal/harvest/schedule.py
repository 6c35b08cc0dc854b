"""Harvesting on a schedule, alone or inside the server."""

import time
from collections.abc import Callable
from contextlib import ExitStack

from pygeoportal.catalog import Catalog
from pygeoportal.errors import HarvestError
from pygeoportal.harvest.harvester import Harvester
from pygeoportal.harvest.reports import Report
from pygeoportal.util.locks import locked_if_free
from pygeoportal.util.loops import run_loop, start_loop

_LOOP = "harvester"
_GLANCE_SECONDS = 1.0


class _Schedule:
    """Harvests the due sites after `delay` and then each `period`, and those that someone asks for at once."""

    def __init__(self, catalog: Catalog, tell: Callable[[list[Report]], None]) -> None:
        self._settings, self._harvester, self._tell = catalog.settings.harvester, Harvester(catalog), tell
        self._harvests, self._following = 0, time.monotonic() + self._settings.delay * 3600

    def step(self) -> float | None:
        """Gives the seconds until it should look again, or None once it has made `max_harvests`."""
        harvester = self._harvester
        on_time = self._has_more() and time.monotonic() >= self._following
        active = (site for site in harvester.sites.all() if not site.suspended)
        sites = [site for site in active if on_time or site.requested or site.id in harvester.given_up]
        harvester.given_up.clear()
        # Counted first, so that trying again after a failure does not harvest and mail every site anew.
        if on_time:
            self._harvests += 1
            self._following = max(self._following + self._settings.period * 3600, time.monotonic())
        if sites or on_time:
            self._tell(harvester.harvest(sites, only_due=True))
        if harvester.given_up:
            raise HarvestError(f"{len(harvester.given_up)} of {len(sites)} sites were given up")
        return min(_GLANCE_SECONDS, max(0, self._following - time.monotonic())) if self._has_more() else None

    def _has_more(self) -> bool:
        return not 0 < self._settings.max_harvests <= self._harvests


def run_schedule(catalog: Catalog, tell: Callable[[list[Report]], None]) -> None:
    run_loop(_LOOP, _Schedule(catalog, tell).step, catalog.folder)


def start_in_background(catalog: Catalog) -> None:
    """Every worker of a server does this. One gets to keep the schedule, and another takes over if it ends."""
    schedule: _Schedule | None = None
    kept = ExitStack()

    def step() -> float:
        nonlocal schedule
        if schedule is None:
            kept.close()
            if not kept.enter_context(locked_if_free(catalog.folder / "locks" / "schedule")):
                return _GLANCE_SECONDS
            schedule = _Schedule(catalog, lambda _: None)
        # After its last harvest it stays, for the sites that someone asks for.
        return schedule.step() or _GLANCE_SECONDS

    start_loop(_LOOP, step, catalog.folder)
