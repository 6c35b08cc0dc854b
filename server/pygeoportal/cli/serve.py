"""The command that serves the catalogue."""

import logging
import os
import shutil
import socket
import tempfile
from argparse import ArgumentTypeError, Namespace
from collections.abc import Callable, Iterator
from contextlib import contextmanager, nullcontext
from pathlib import Path

from pygeoportal.cli.common import DONE, Commands, open_catalog
from pygeoportal.cli.folders import FolderLoad, add_folder_options, load_folders
from pygeoportal.cli.following import followers, following
from pygeoportal.cli.watching import snapshot, watching
from pygeoportal.errors import ConfigurationError
from pygeoportal.store.terms import Terms

log = logging.getLogger(__name__)


def register(commands: Commands) -> None:
    parser = commands.add("serve", serve)
    parser.add_argument("paths", nargs="*", type=Path, metavar="PATH", help="files and folders to load first")
    add_folder_options(parser)
    parser.add_argument("--watch", action="store_true", help="follow changes to the PATHs while serving; also prunes")
    parser.add_argument("--host", default="127.0.0.1", help="default: 127.0.0.1")
    parser.add_argument("--port", type=_between(0, 65535), default=8000, help="default: 8000; 0 takes a free one")
    workers = min(os.cpu_count() or 1, 4)
    parser.add_argument("--workers", type=_between(1, 256), default=workers, metavar="N", help=f"default: {workers}")


def serve(options: Namespace) -> int:
    """Load any PATHs, then serve the catalogue."""
    if not options.paths and (options.watch or options.prune or options.keep_both):
        raise ConfigurationError("--watch, --prune and --keep-both need a PATH")
    with _shared_metrics():
        return _serve(options)


@contextmanager
def _shared_metrics() -> Iterator[None]:
    """The folder in which workers count together. Prometheus's client reads its name when it is imported."""
    ours, folder = os.getpid(), tempfile.mkdtemp(prefix="pygeoportal-metrics-")
    os.environ["PROMETHEUS_MULTIPROC_DIR"] = folder
    try:
        yield
    finally:
        # A worker, being a fork, also leaves by this way.
        if os.getpid() == ours:
            del os.environ["PROMETHEUS_MULTIPROC_DIR"]
            shutil.rmtree(folder, ignore_errors=True)


def _serve(options: Namespace) -> int:
    # Imported here because Mapnik, pycsw and pygeoapi would slow the start of every other command.
    from pygeoportal.web.app import create_app
    from pygeoportal.web.server import run_server

    if missing := [str(path) for path in options.paths if not path.exists()]:
        raise ConfigurationError(f"no such file or folder: {', '.join(missing)}")
    job = FolderLoad(options.paths, Terms(), options.keep_both, options.prune or options.watch)
    with open_catalog(options, create=True) as catalog:
        app = create_app(catalog)
        listener = _listen(options.host, options.port)
        catalog.facets.report_warnings()
        for gap in catalog.settings.inspire.gaps():
            log.warning("inspire: %s", gap)
        catalog.gazetteer.prepare()
        loaded = snapshot(catalog, job.paths) if options.watch else None
        if options.paths:
            with following(catalog):
                load_folders(catalog, job)
        for follower in followers(catalog):
            if follower is not catalog.index and catalog.settings.spatial.regenerate_cache_on_restart:
                follower.rebuild()
            follower.catch_up()
        # Before the fork, so that the workers share them.
        if map_layers := app.extensions["pygeoportal"].map_layers:
            map_layers.selector.prepare()
    host = f"[{options.host}]" if ":" in options.host else options.host
    print(
        f"Serving at http://{host}:{listener.getsockname()[1]}/ (CSW at /csw, WMS at /wms)",
        flush=True,
    )
    with watching(catalog, job, loaded) if options.watch else nullcontext():
        run_server(app, listener, options.workers)
    return DONE


def _listen(host: str, port: int) -> socket.socket:
    """Take the port before the load, so that a taken one is known at once. Callers are refused until it ends."""
    listener = socket.socket(socket.AF_INET6 if ":" in host else socket.AF_INET)
    listener.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
    try:
        listener.bind((host, port))
    except OSError as error:
        listener.close()
        raise ConfigurationError(f"cannot listen on {host} port {port}: {error.strerror}") from error
    return listener


def _between(least: int, most: int) -> Callable[[str], int]:
    def number(text: str) -> int:
        if not least <= int(text) <= most:
            raise ArgumentTypeError(f"must be from {least} to {most}")
        return int(text)

    return number
