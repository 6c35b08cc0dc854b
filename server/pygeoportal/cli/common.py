"""What the commands share."""

import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager
from getpass import getpass

from pygeoportal.catalog import Catalog
from pygeoportal.errors import ConfigurationError
from pygeoportal.settings import Settings
from pygeoportal.store.database import Purpose

DONE, REFUSED, USAGE = 0, 1, 2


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
def open_catalog(options: Namespace, create: bool = False, purpose: Purpose = Purpose.USE) -> Iterator[Catalog]:
    settings = read_settings(options)
    if not (create or settings.database or options.data.is_dir()):
        raise ConfigurationError(f"there is no catalogue in {options.data}; name its folder with --data")
    with closing(Catalog(options.data, settings, purpose)) as catalog:
        if purpose is Purpose.USE:
            catalog.database.remember(options.config)
        yield catalog


def piped_secret(name: str) -> str:
    """A line of standard input, which a terminal does not show as it is typed."""
    if not (line := getpass(f"{name.capitalize()}: ") if sys.stdin.isatty() else sys.stdin.readline().rstrip("\r\n")):
        raise ConfigurationError(f"standard input holds no {name}")
    return line
