"""Telling all processes and nodes when the write under way began. The mark is a lock, so a crash leaves none."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from sqlalchemy import BigInteger, Connection, cast, func, select, text

from pygeoportal.model.time import moments
from pygeoportal.util.locks import locked, locked_if_free


class MarkedInFile:
    """For SQLite: the time of a locked file, which takes no room on the disk."""

    def __init__(self, path: Path) -> None:
        self._path = path

    @contextmanager
    def mark(self, _: Connection) -> Iterator[None]:
        with locked(self._path):
            os.utime(self._path, ns=(moments.now() * 1_000_000,) * 2)
            yield

    def began(self, _: Connection) -> int | None:
        with locked_if_free(self._path, shared=True) as idle:
            return None if idle else self._path.stat().st_mtime_ns // 1_000_000


class MarkedInDatabase:
    """For PostgreSQL: the key of an advisory lock, which others see before the commit."""

    # Above the 48 bits of the time, and sets these keys apart from any others.
    _TAG = 0x6765 << 48
    _EARLIEST = text(
        """SELECT min(key) - :tag FROM (
             SELECT classid::bigint << 32 | objid::bigint AS key FROM pg_locks
             WHERE locktype = 'advisory' AND objsubid = 1
               AND database = (SELECT oid FROM pg_database WHERE datname = current_database())
           ) AS held WHERE key >> 48 = :tag >> 48"""
    ).bindparams(tag=_TAG)

    @contextmanager
    def mark(self, connection: Connection) -> Iterator[None]:
        connection.execute(select(func.pg_advisory_xact_lock_shared(cast(self._TAG + moments.now(), BigInteger))))
        yield

    def began(self, connection: Connection) -> int | None:
        earliest: int | None = connection.scalar(self._EARLIEST)
        return earliest
