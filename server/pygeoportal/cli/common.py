"""What the commands share."""

import threading
from argparse import ArgumentParser, Namespace
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager, suppress

from pygeoportal.catalog.catalog import Catalog
from pygeoportal.catalog.log import Follower
from pygeoportal.errors import ConfigurationError, GeoportalError
from pygeoportal.maps.cache import ShapefileCache
from pygeoportal.settings import Settings

DONE, REFUSED, USAGE = 0, 1, 2
_WORTH_FOLLOWING = 4000


class Commands:
    """A level of subcommands, each of which takes the shared options."""

    def __init__(self, parser: ArgumentParser, shared: ArgumentParser) -> None:
        self._choices = parser.add_subparsers(required=True, metavar="COMMAND")
        self._shared = shared

    def add(self, name: str, run: Callable[[Namespace], int]) -> ArgumentParser:
        parser = self._choices.add_parser(name, parents=[self._shared], help=run.__doc__, description=run.__doc__)
        parser.set_defaults(run=run)
        return parser

    def group(self, name: str, about: str) -> "Commands":
        return Commands(self._choices.add_parser(name, help=about, description=about), self._shared)


def read_settings(options: Namespace) -> Settings:
    return Settings.read(options.config) if options.config else Settings()


@contextmanager
def open_catalog(options: Namespace, create: bool = False) -> Iterator[Catalog]:
    settings = read_settings(options)
    if not (create or settings.database or options.data.is_dir()):
        raise ConfigurationError(f"there is no catalogue in {options.data}; name its folder with --data")
    with closing(Catalog(options.data, settings)) as catalog:
        yield catalog


def followers(catalog: Catalog) -> list[Follower]:
    return [catalog.index, ShapefileCache(catalog)] if catalog.settings.spatial.enabled else [catalog.index]


@contextmanager
def following(catalog: Catalog) -> Iterator[None]:
    """Build the derived files while a long load runs, so that every core has work."""
    ended = threading.Event()

    def follow() -> None:
        reached = catalog.log.latest()
        # An error comes again in the last refresh, which reports it.
        with suppress(GeoportalError):
            while not ended.wait(0.2):
                if (latest := catalog.log.latest()) - reached >= _WORTH_FOLLOWING:
                    refresh(catalog)
                    reached = latest

    thread = threading.Thread(target=follow, name="following", daemon=True)
    thread.start()
    try:
        yield
    finally:
        ended.set()
        thread.join()
    refresh(catalog)


def refresh(catalog: Catalog) -> None:
    """Bring the derived files up to date, unless they belong to a server with another configuration."""
    for follower in followers(catalog):
        if not follower.is_foreign():
            follower.catch_up()
