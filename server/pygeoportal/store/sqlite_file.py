"""The file of an SQLite database, watched for the loss and damage that SQLite's caches would hide."""

import sqlite3
import threading
from contextlib import closing, suppress
from pathlib import Path

from pygeoportal import limits
from pygeoportal.errors import StorageError
from pygeoportal.util.disks import is_full
from pygeoportal.util.permissions import make_private

# A file of this size takes a few hundredths of a second to look through.
_QUICKLY_CHECKED = 32 * 2**20


class SqliteFile:
    """Only SQLite may open it: closing any other handle would drop the locks of this whole process."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.locks = path.parent / "locks"
        # Left by a process that meets damage, so that all others look for it too.
        self._suspected = self.locks / f"{path.name}-suspected"
        self._checking = threading.Lock()
        self._seen: tuple[int, int, bool] | None = None
        self._inode = self._sound_size = 0
        self._damage = ""

    def is_blank(self) -> bool:
        return not (self.path.exists() and self.path.stat().st_size)

    def create(self) -> None:
        """SQLite gives the -wal and -shm files the same mode."""
        with suppress(FileExistsError):
            self.path.touch(0o600, exist_ok=False)
        self.make_private()

    def make_private(self) -> None:
        for suffix in ("", "-wal", "-shm"):
            make_private(Path(f"{self.path.resolve()}{suffix}"))

    def check(self, thoroughly: bool = False) -> None:
        """Raises StorageError unless it is sound. That costs next to nothing while the file stays as it is."""
        try:
            found = self.path.stat()
        except OSError as error:
            raise self.lost() from error
        if not found.st_size:
            raise self.lost()
        self._inode = self._inode or found.st_ino
        if found.st_ino != self._inode:
            raise StorageError(f"the database {self.path} was replaced while in use; start the server again")
        seen = (found.st_size, found.st_mtime_ns, suspected := self._suspected.exists())
        if thoroughly and (damage := self._find_damage(whole=True)):
            raise self._damaged(damage)
        if seen != self._seen:
            with self._checking:
                if seen != self._seen:
                    self._inspect(found.st_size, suspected)
                    self._seen = seen
        if self._damage:
            raise self._refusal(f"is damaged ({self._damage})")

    def lost(self) -> StorageError:
        return self._refusal("has been emptied" if self.path.exists() else "is missing")

    def explain(self, error: BaseException) -> StorageError:
        if _is_damage(error):
            return self._damaged(str(error))
        if is_full(self.path.parent):
            return StorageError(f"the database cannot be used: {error}; no space is left for {self.path}")
        return StorageError(f"the database cannot be used: {error}")

    def _inspect(self, size: int, suspected: bool) -> None:
        doubtful = suspected or bool(self._damage) or size < self._sound_size
        self._damage = self._find_damage(whole=doubtful or size <= _QUICKLY_CHECKED)
        if not self._damage:
            self._sound_size = size
            if suspected:
                self._suspected.unlink(missing_ok=True)

    def _find_damage(self, whole: bool) -> str:
        """By a new connection, which has nothing cached."""
        try:
            with closing(sqlite3.connect(f"{self.path.as_uri()}?mode=rw", limits.LOCK_SECONDS, uri=True)) as fresh:
                fresh.execute("SELECT count(*) FROM sqlite_master")
                verdict: str = fresh.execute("PRAGMA quick_check(1)").fetchone()[0] if whole else "ok"
        except (sqlite3.Error, UnicodeDecodeError) as error:
            if not _is_damage(error):
                raise self.explain(error) from error
            return str(error)
        return "" if verdict == "ok" else verdict.splitlines()[-1]

    def _damaged(self, damage: str) -> StorageError:
        with suppress(OSError):
            self.locks.mkdir(exist_ok=True)
            self._suspected.touch()
        return self._refusal(f"is damaged ({damage})")

    def _refusal(self, state: str) -> StorageError:
        return StorageError(
            f"the database {self.path} {state}. Stop the server and put a copy of that file back, or restore a "
            "backup with `pygeoportal import BACKUP --data NEW_FOLDER`. The index is kept."
        )


def _is_damage(error: BaseException) -> bool:
    # A complaint that quotes damaged bytes cannot be decoded.
    code = getattr(error, "sqlite_errorcode", 0) & 0xFF
    return code in (sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB) or isinstance(error, UnicodeDecodeError)
