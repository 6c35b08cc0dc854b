"""Harvesting on a schedule, alone or inside the server."""

import logging
import threading
import time
from collections.abc import Callable

from pygeoportal.catalog import Catalog
from pygeoportal.errors import GeoportalError
from pygeoportal.harvest.harvester import Harvester
from pygeoportal.harvest.reports import Report
from pygeoportal.util.locks import locked

log = logging.getLogger(__name__)

_GLANCE_SECONDS = 1.0


def run_schedule(catalog: Catalog, tell: Callable[[list[Report]], None], stay: bool = False) -> None:
    """Harvest the due sites after `delay` and then each `period`, and those that someone asks for at once.

    It ends after `max_harvests`, unless it is to `stay` for those requests.
    """
    settings, harvester = catalog.settings.harvester, Harvester(catalog)
    harvests, following = 0, time.monotonic() + settings.delay * 3600
    while (more := not 0 < settings.max_harvests <= harvests) or stay:
        on_time = more and time.monotonic() >= following
        try:
            sites = [site for site in harvester.sites.all() if on_time or site.requested]
            if sites or on_time:
                tell(harvester.harvest(sites, only_due=True))
            if on_time:
                harvests, following = harvests + 1, max(following + settings.period * 3600, time.monotonic())
                continue
        except GeoportalError as error:
            log.error("the harvester will try again: %s", error)
            time.sleep(10 * _GLANCE_SECONDS)
        time.sleep(min(_GLANCE_SECONDS, max(0, following - time.monotonic())) if more else _GLANCE_SECONDS)


def start_in_background(catalog: Catalog) -> None:
    """Every worker of a server does this. One gets to keep the schedule, and another takes over if it ends."""

    def keep() -> None:
        with locked(catalog.folder / "locks" / "schedule"):
            run_schedule(catalog, lambda _: None, stay=True)

    threading.Thread(target=keep, name="harvester", daemon=True).start()
