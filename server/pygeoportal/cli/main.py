"""The `pygeoportal` command: its arguments, and its exit status."""

import argparse
import io
import logging
import os
import sys
from collections.abc import Sequence
from pathlib import Path

from pygeoportal import __version__
from pygeoportal.errors import ConfigurationError, GeoportalError, reporting_full_disk
from pygeoportal.util.interrupts import run_interruptibly
from pygeoportal.util.processes import collect_rarely


def build_parser() -> argparse.ArgumentParser:
    # The commands take a second to import, and Ctrl-C must be answered by then.
    from pygeoportal.cli import files, harvest, maintenance, records, serve, users
    from pygeoportal.cli.common import Commands

    parser = argparse.ArgumentParser("pygeoportal", description="Publish geospatial metadata.")
    parser.add_argument("--version", action="version", version=f"pygeoportal {__version__}")
    shared = argparse.ArgumentParser(add_help=False)
    shared.add_argument("--data", type=Path, default=Path("data"), metavar="DIR", help="default: ./data")
    shared.add_argument("--config", type=Path, metavar="FILE", help="a YAML configuration file")
    commands = Commands(parser, shared)
    for module in (serve, records, files, users, harvest, maintenance):
        module.register(commands)
    return parser


def prepare_output() -> None:
    for stream in (sys.stdout, sys.stderr):
        # A locale that is not set, as under cron, must not make a title unprintable.
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8" if stream.encoding == "ascii" else None, errors="backslashreplace")
    logging.basicConfig(level=logging.WARNING, format="%(asctime)s %(levelname)s %(message)s")


def main(arguments: Sequence[str] | None = None) -> int:
    from pygeoportal.cli.common import REFUSED, USAGE

    options = build_parser().parse_args(arguments)
    prepare_output()
    try:
        with reporting_full_disk():
            return int(options.run(options))
    except GeoportalError as error:
        print(f"pygeoportal: {error}", file=sys.stderr)
        return USAGE if isinstance(error, ConfigurationError) else REFUSED
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return REFUSED


def run() -> int:
    """For a process of its own."""
    return run_interruptibly(_tuned_main, "pygeoportal: interrupted; what was stored so far is kept")


def _tuned_main() -> int:
    # What is imported by now is spared all further collections.
    build_parser()
    collect_rarely()
    return main()
