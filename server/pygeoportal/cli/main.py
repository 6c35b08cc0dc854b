"""The `pygeoportal` command: its arguments, and its exit status."""

import argparse
import errno
import io
import logging
import os
import sys
from collections.abc import Sequence
from pathlib import Path

from pygeoportal import __version__
from pygeoportal.cli import files, harvest, maintenance, records, serve, users
from pygeoportal.cli.common import REFUSED, USAGE, Commands
from pygeoportal.errors import ConfigurationError, GeoportalError
from pygeoportal.util.processes import collect_rarely


def build_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser("pygeoportal", description="Publish geospatial metadata.")
    parser.add_argument("--version", action="version", version=f"pygeoportal {__version__}")
    shared = argparse.ArgumentParser(add_help=False)
    shared.add_argument("--data", type=Path, default=Path("data"), metavar="DIR", help="default: ./data")
    shared.add_argument("--config", type=Path, metavar="FILE", help="a YAML configuration file")
    commands = Commands(parser, shared)
    for module in (serve, records, files, users, harvest, maintenance):
        module.register(commands)
    return parser


def main(arguments: Sequence[str] | None = None) -> int:
    options = build_parser().parse_args(arguments)
    for stream in (sys.stdout, sys.stderr):
        # A locale that is not set, as under cron, must not make a title unprintable.
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8" if stream.encoding == "ascii" else None, errors="backslashreplace")
    logging.basicConfig(level=logging.WARNING, format="%(asctime)s %(levelname)s %(message)s")
    try:
        return int(options.run(options))
    except GeoportalError as error:
        print(f"pygeoportal: {error}", file=sys.stderr)
        return USAGE if isinstance(error, ConfigurationError) else REFUSED
    except KeyboardInterrupt:
        print("pygeoportal: interrupted; what was stored so far is kept", file=sys.stderr)
        return 130
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return REFUSED
    except OSError as error:
        if error.errno != errno.ENOSPC:
            raise
        print(f"pygeoportal: {error.strerror}", file=sys.stderr)
        return REFUSED


def run() -> int:
    """For a process of its own."""
    collect_rarely()
    return main()
