"""The change log as entries, and the base of everything that is derived by following it."""

import secrets
import shutil
import time
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from hashlib import sha256
from pathlib import Path
from typing import ClassVar

import msgspec

from pygeoportal.catalog.locks import Turns, locked, replace_file
from pygeoportal.catalog.reader import Reader
from pygeoportal.catalog.store import Change, Store
from pygeoportal.errors import DocumentError, StorageError
from pygeoportal.model.entry import Entry
from pygeoportal.model.record import Record
from pygeoportal.progress import progress

_decode_record = msgspec.json.Decoder(Record).decode
_RETRY_SECONDS = 0.005
# What a crash can undo of the work of following a load.
_LONGEST_GO_SECONDS = 120


class ChangeLog:
    def __init__(self, store: Store, reader: Reader) -> None:
        self._store = store
        self._reader = reader
        self.identity = f"{store.database.catalogue} {reader.fingerprint}"

    def latest(self) -> int:
        return self._store.latest_change()

    def entries(self, after: int, task: str = "") -> Iterator[list[Entry]]:
        """Batches of the entries changed after a change. A `task` shows its progress on a terminal."""
        with progress(task, self.latest() - after) as advance:
            for batch in self._store.changes(after):
                yield [Entry(row.facts, self._record(row), row.number, row.change) for row in batch]
                advance(batch[-1].change - after)
                after = batch[-1].change

    def _record(self, row: Change) -> Record:
        """The cached record, or a fresh reading if the settings or the plugins have changed since."""
        stale = row.reader not in ("", self._reader.fingerprint)
        if stale and (content := self._store.content(row.number, row.facts.digest)):
            try:
                return self._reader.read(content, row.facts.origin)
            except DocumentError:
                pass  # Its plugin is gone; what that plugin once read is better than nothing.
        return _decode_record(row.record)


class Checkpoint(msgspec.Struct, frozen=True):
    fingerprint: str
    generation: str
    change: int


@dataclass
class _Reading:
    """Batches, and the last change among them: writers may add more while they are read."""

    batches: Iterable[list[Entry]]
    reached: int

    def __iter__(self) -> Iterator[list[Entry]]:
        for batch in self.batches:
            self.reached = max(self.reached, batch[-1].change)
            yield batch


class DamagedError(Exception):
    """Derived files are missing or unreadable, and must be built again."""


class BusyError(Exception):
    """Another process has the files open for writing, and will apply the changes if it sees that they are wanted."""


class Follower(ABC):
    """Files derived from the log. They remember the last change applied, and can be built again at any time."""

    name: ClassVar[str]

    def __init__(self, data: Path, log: ChangeLog, design: str) -> None:
        """`design` names all else that decides the content; if it changes, the files are built again."""
        self.folder = data / self.name
        self.log = log
        self.turns = Turns(data / "locks" / self.name)
        self._building_lock = data / "locks" / f"{self.name}-build"
        self._fingerprint = sha256(f"{log.identity} {design}".encode()).hexdigest()[:16]

    @abstractmethod
    def build(self, generation: str, batches: Iterable[list[Entry]]) -> None:
        """Make a whole new generation beside the current one."""

    def install(self, generation: str) -> None:  # noqa: B027
        """Do whatever more it takes to put a new generation in use."""

    @abstractmethod
    def apply(self, generation: str, batches: Iterable[list[Entry]]) -> None:
        """Apply changes; applying one twice must be harmless. May raise DamagedError or BusyError."""

    def checkpoint(self) -> Checkpoint | None:
        try:
            return msgspec.json.decode((self.folder / "checkpoint.json").read_bytes(), type=Checkpoint)
        except (OSError, msgspec.DecodeError):
            return None

    def is_foreign(self) -> bool:
        """Whether the files were made under another configuration, which a running server may be using."""
        found = self.checkpoint()
        return found is not None and found.fingerprint != self._fingerprint

    def catch_up(self, more: Callable[[], bool] | None = None) -> Checkpoint:
        """Apply every change committed so far, building from nothing if need be.

        While `more` says that others are coming, and nobody waits for the files, those are applied in the same go.
        """
        try:
            if reached := self.advance(more):
                return reached
            with locked(self._building_lock):
                return self.advance() or self._rebuild()
        except OSError as error:
            raise StorageError(f"{self.folder} cannot be written: {error}") from error

    def rebuild(self, damaged: str | None = None) -> None:
        """Build again while readers carry on; if a `damaged` generation is named, only if it is still in use."""
        try:
            with locked(self._building_lock):
                current = self.checkpoint()
                if damaged is None or current is None or current.generation == damaged:
                    self._rebuild()
        except OSError as error:
            raise StorageError(f"{self.folder} cannot be written: {error}") from error

    def advance(self, more: Callable[[], bool] | None = None) -> Checkpoint | None:
        """Like `catch_up`, but gives None where the files would have to be built."""
        while True:
            try:
                with self.turns.take():
                    return self._advance(more)
            except BusyError:
                with self.turns.queued():
                    time.sleep(_RETRY_SECONDS)

    def _advance(self, more: Callable[[], bool] | None) -> Checkpoint | None:
        found, latest = self.checkpoint(), self.log.latest()
        # Being ahead of the log means that the database was restored from a backup.
        if found is None or found.fingerprint != self._fingerprint or found.change > latest:
            return None
        if found.change == latest:
            return found
        batches = self._coming(found.change, more) if more else self.log.entries(found.change, self.name)
        reading = _Reading(batches, latest)
        try:
            self.apply(found.generation, reading)
        except DamagedError:
            return None
        return self._save(found.generation, reading.reached)

    def _coming(self, after: int, more: Callable[[], bool]) -> Iterator[list[Entry]]:
        deadline = time.monotonic() + _LONGEST_GO_SECONDS
        while True:
            goes_on = more() and not self.turns.is_wanted() and time.monotonic() < deadline
            for batch in self.log.entries(after):
                after = batch[-1].change
                yield batch
            if not goes_on:
                return
            time.sleep(10 * _RETRY_SECONDS)

    def _rebuild(self) -> Checkpoint:
        self.folder.mkdir(parents=True, exist_ok=True)
        reading, generation = (
            _Reading(self.log.entries(0, self.name), self.log.latest()),
            f"generation-{secrets.token_hex(6)}",
        )
        try:
            self.build(generation, reading)
        except BaseException:
            shutil.rmtree(self.folder / generation, ignore_errors=True)
            raise
        with self.turns.take():
            (self.folder / "checkpoint.json").unlink(missing_ok=True)
            self.install(generation)
            for other in self.folder.glob("generation-*"):
                if other.name != generation:
                    shutil.rmtree(other, ignore_errors=True)
            return self._save(generation, reading.reached)

    def _save(self, generation: str, change: int) -> Checkpoint:
        checkpoint = Checkpoint(self._fingerprint, generation, change)
        replace_file(self.folder / "checkpoint.json", msgspec.json.encode(checkpoint))
        return checkpoint
