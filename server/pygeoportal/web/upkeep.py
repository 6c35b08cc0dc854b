"""What a worker does between requests: following the log, and looking for damage."""

import logging
import threading
import time

from pygeoportal.errors import GeoportalError
from pygeoportal.util.locks import locked_if_free
from pygeoportal.web.context import Services

log = logging.getLogger(__name__)

_GLANCE_SECONDS, _REST_SECONDS = 1, 0.2


def start_in_background(services: Services) -> None:
    threading.Thread(target=_keep, args=(services,), name="upkeep", daemon=True).start()


def _keep(services: Services) -> None:
    catalog, verified, failing = services.catalog, False, False
    while True:
        # Our own writes are followed at once, but a stream of them in batches.
        time.sleep(_REST_SECONDS)
        catalog.store.written.wait(_GLANCE_SECONDS)
        catalog.store.written.clear()
        try:
            # Two servers with different settings would otherwise rebuild each other's files without end.
            if catalog.index.is_foreign():
                continue
            catalog.index.refresh()
            if services.map_layers and not services.map_layers.cache.is_foreign():
                services.map_layers.cache.catch_up()
            if not verified:
                with locked_if_free(catalog.folder / "locks" / "verify") as ours:
                    if ours:
                        catalog.index.repair()
                verified = True
            failing = False
        except GeoportalError as error:
            if not failing:
                log.error("%s", error)
            failing = True
            time.sleep(4 * _GLANCE_SECONDS)
