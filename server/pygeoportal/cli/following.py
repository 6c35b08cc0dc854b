"""Keeping the derived files up with a command's changes."""

import threading
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from multiprocessing import get_context
from multiprocessing.synchronize import Event
from pathlib import Path

from pygeoportal.catalog import Catalog
from pygeoportal.errors import GeoportalError
from pygeoportal.maps.cache.follower import ShapefileCache
from pygeoportal.settings import Settings
from pygeoportal.store.follower import Follower
from pygeoportal.util.processes import as_batch_work, start_helper

_WORTH_FOLLOWING = 4000
_GLANCE_SECONDS = 0.1


def followers(catalog: Catalog) -> list[Follower]:
    return [catalog.index, ShapefileCache(catalog)] if catalog.settings.spatial.enabled else [catalog.index]


def refresh(catalog: Catalog) -> None:
    """Bring the derived files up to date, unless they belong to a server with another configuration."""
    for follower in followers(catalog):
        if not follower.is_foreign():
            follower.catch_up()


@contextmanager
def following(catalog: Catalog) -> Iterator[None]:
    """Build the derived files while a long load runs, so that every core has work."""
    start, ended = catalog.log.latest(), get_context("spawn").Event()

    def follow() -> None:
        while catalog.log.latest() - start < _WORTH_FOLLOWING:
            if ended.wait(_GLANCE_SECONDS):
                return
        # The index takes more time than this process has to spare.
        helper = start_helper(_follow_index, catalog.folder, catalog.settings, ended)
        for follower in followers(catalog)[1:]:
            _keep_up(follower, ended)
        helper.join()

    thread = threading.Thread(target=follow, name="following", daemon=True)
    with as_batch_work():
        thread.start()
        try:
            yield
        finally:
            ended.set()
            thread.join()
    refresh(catalog)


def _keep_up(follower: Follower, ended: Event) -> None:
    # An error comes again in the last refresh, which reports it.
    with suppress(GeoportalError):
        while not (ended.wait(_GLANCE_SECONDS) or follower.is_foreign()):
            follower.catch_up(lambda: not ended.is_set())


def _follow_index(folder: Path, settings: Settings, ended: Event) -> None:
    with suppress(GeoportalError), closing(Catalog(folder, settings)) as catalog:
        _keep_up(catalog.index, ended)
