"""What a worker does between requests: following the log, and looking for damage."""

import time

from pygeoportal.util.locks import locked_if_free
from pygeoportal.util.loops import start_loop
from pygeoportal.web.context import Services

_GLANCE_SECONDS, _REST_SECONDS = 1, 0.2
_EXPIRY_SECONDS = 3600


def start_in_background(services: Services) -> None:
    start_loop("upkeep", _Upkeep(services).step, services.catalog.folder)


class _Upkeep:
    def __init__(self, services: Services) -> None:
        self._catalog, self._map_layers, self._verified = services.catalog, services.map_layers, False
        self._next_expiry = 0.0

    def step(self) -> float:
        """Our own writes are followed at once, but a stream of them in batches."""
        self._catalog.store.written.wait(_GLANCE_SECONDS)
        self._catalog.store.written.clear()
        # Two servers with different settings would otherwise rebuild each other's files without end.
        if not self._catalog.index.is_foreign():
            self._follow()
        return _REST_SECONDS

    def _follow(self) -> None:
        self._catalog.index.refresh()
        if time.monotonic() >= self._next_expiry:
            self._next_expiry = time.monotonic() + _EXPIRY_SECONDS
            self._catalog.history.expire()
        if self._map_layers and not self._map_layers.cache.is_foreign():
            self._map_layers.cache.catch_up()
        if not self._verified:
            with locked_if_free(self._catalog.folder / "locks" / "verify") as ours:
                if ours:
                    self._catalog.database.verify()
                    self._catalog.index.repair()
            self._verified = True
