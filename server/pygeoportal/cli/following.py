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
from pygeoportal.util.loops import run_loop
from pygeoportal.util.processes import as_batch_work, start_helper

_LOOP = "following"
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

    def follow() -> float | None:
        if ended.is_set():
            return None
        if catalog.log.latest() - start < _WORTH_FOLLOWING:
            return _GLANCE_SECONDS
        others = followers(catalog)[1:]
        # The index takes more time than this process has to spare.
        helper = start_helper(_follow_index, catalog.folder, catalog.settings, ended)
        for follower in others:
            _keep_up(follower, catalog.folder, ended)
        helper.join()
        return None

    thread = threading.Thread(target=run_loop, args=(_LOOP, follow, catalog.folder, ended.wait), daemon=True)
    with as_batch_work():
        thread.start()
        try:
            yield
        finally:
            ended.set()
            thread.join()
    refresh(catalog)


def _keep_up(follower: Follower, folder: Path, ended: Event) -> None:
    def step() -> float | None:
        if ended.is_set() or follower.is_foreign():
            return None
        follower.catch_up(lambda: not ended.is_set())
        return _GLANCE_SECONDS

    run_loop(_LOOP, step, folder, ended.wait)


def _follow_index(folder: Path, settings: Settings, ended: Event) -> None:
    with suppress(GeoportalError), closing(Catalog(folder, settings)) as catalog:
        _keep_up(catalog.index, folder, ended)
