"""A derived file of places, which is built when it is missing or damaged."""

import os
import sqlite3
import threading
from collections.abc import Callable, Sequence
from contextlib import closing, suppress
from pathlib import Path
from typing import Any

from pygeoportal.errors import StorageError
from pygeoportal.util.limited_process import Allowance, LimitedProcesses, StoppedError
from pygeoportal.util.locks import locked

_BUILDERS = LimitedProcesses()
_ALLOWANCE = Allowance(seconds=600, memory=4 * 2**30)
# Several installations may share a folder.
_VERSIONS_KEPT = 4


class PlaceFile:
    """Lies in the first of the folders that has it or can take it. `build` writes it, in another process."""

    def __init__(self, folders: Sequence[Path], stem: str, version: str, build: Callable[[Path], None]) -> None:
        self._paths = [folder / f"{stem}-{version}.sqlite" for folder in folders]
        self._stem, self._build = stem, build
        self._connection: sqlite3.Connection | None = None
        self._lock, self._process = threading.Lock(), os.getpid()

    def rows(self, statement: str, *arguments: object) -> list[Any]:
        with self._turn():
            with suppress(sqlite3.DatabaseError):
                self._connection = self._connection or _connect(next(filter(os.path.exists, self._paths), None))
                return self._connection.execute(statement, arguments).fetchall()
            self._disconnect()
            self._connection = _connect(self._sound_path())
            return self._connection.execute(statement, arguments).fetchall()

    def prepare(self) -> None:
        """Check all of it, and build it if need be."""
        with self._turn():
            self._disconnect()
            self._sound_path()

    def close(self) -> None:
        with self._turn():
            self._disconnect()

    def _turn(self) -> threading.Lock:
        # A fork may have caught another thread holding the lock.
        if self._process != os.getpid():
            self._connection, self._lock, self._process = None, threading.Lock(), os.getpid()
        return self._lock

    def _disconnect(self) -> None:
        if self._connection:
            self._connection.close()
        self._connection = None

    def _sound_path(self) -> Path:
        for path in self._paths:
            if _is_sound(path):
                return path
        for path in self._paths:
            try:
                with locked(path.with_name(f"{self._stem}.lock")):
                    if not _is_sound(path):
                        self._replace(path)
                return path
            except OSError as error:
                cause = f"{error.strerror}: {error.filename}" if error.filename else error.strerror
        raise StorageError(f"the gazetteer cannot be built in {path.parent}: {cause}")

    def _replace(self, path: Path) -> None:
        for left_by_a_crash in path.parent.glob(f"{self._stem}-*.partial"):
            left_by_a_crash.unlink()
        try:
            _BUILDERS.call(self._build, path, allowance=_ALLOWANCE)
        except StoppedError as error:
            raise StorageError(f"building the gazetteer {error}") from error
        finally:
            _BUILDERS.close()
        versions = sorted(path.parent.glob(f"{self._stem}-*.sqlite"), key=os.path.getmtime)
        for old in set(versions[:-_VERSIONS_KEPT]) - {path}:
            old.unlink()


def _connect(path: Path | None) -> sqlite3.Connection:
    if path is None:
        raise sqlite3.OperationalError("there is no such file yet")
    # It is replaced but never changed, so SQLite need take no locks.
    return sqlite3.connect(f"{path.as_uri()}?mode=ro&immutable=1", uri=True, check_same_thread=False)


def _is_sound(path: Path) -> bool:
    with suppress(sqlite3.DatabaseError), closing(_connect(path)) as connection:
        # An empty file passes the check.
        connection.execute("SELECT length FROM spellings")
        return bool(connection.execute("PRAGMA quick_check(1)").fetchone() == ("ok",))
    return False
