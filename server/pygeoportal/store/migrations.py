"""Bringing the tables of an earlier format version up to this one."""

from collections.abc import Callable

from sqlalchemy import Connection, update

from pygeoportal.store import tables

# By the version that each starts from.
_STEPS: dict[int, Callable[[Connection], None]] = {}


def is_known(version: object) -> bool:
    return version == tables.FORMAT_VERSION or version in _STEPS


def migrate(connection: Connection, version: int) -> None:
    """Within the caller's transaction, so that it happens whole or not at all."""
    for start in range(version, tables.FORMAT_VERSION):
        _STEPS[start](connection)
    connection.execute(update(tables.state).values(format_version=tables.FORMAT_VERSION))
