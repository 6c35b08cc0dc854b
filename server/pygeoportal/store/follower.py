"""What is derived from the store by following its change log."""

import secrets
import shutil
import threading
import time
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from hashlib import sha256
from pathlib import Path
from typing import ClassVar, Generic, TypeVar

import msgspec

from pygeoportal import __version__
from pygeoportal.errors import StorageError
from pygeoportal.model.entry import Entry
from pygeoportal.store.change_log import ChangeLog
from pygeoportal.util.disks import is_full
from pygeoportal.util.locks import Turns, locked, replace_file
from pygeoportal.util.permissions import make_private

T = TypeVar("T")
_RETRY_SECONDS = 0.005
# What a crash can undo of the work of following a load.
_LONGEST_GO_SECONDS = 120


class Checkpoint(msgspec.Struct, frozen=True):
    fingerprint: str
    generation: str
    change: int
    release: str = ""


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
    """Something derived from the log. It remembers the last change applied, and can be built again at any time."""

    @property
    @abstractmethod
    def location(self) -> str:
        """Where it is kept, for messages."""

    @abstractmethod
    def is_foreign(self) -> bool:
        """Whether it was made under another configuration, which a running server may be using.

        What another release made is only out of date.
        """

    @abstractmethod
    def catch_up(self, more: Callable[[], bool] | None = None) -> Checkpoint:
        """Apply every change committed so far, building from nothing if need be.

        While `more` says that others are coming, and nobody waits, those are applied in the same go.
        """

    @abstractmethod
    def rebuild(self) -> None:
        """Build again while readers carry on."""


class Latest(Generic[T]):
    """What a worker has read of a follower, read again once the log has moved on."""

    def __init__(self, log: ChangeLog, read: Callable[[], tuple[int, T]]) -> None:
        self._log, self._read = log, read
        self._held: tuple[int, T] | None = None
        self._reading = threading.Lock()

    def get(self) -> tuple[int, T]:
        """A change no older than this call, and the value as of then."""
        latest = self._log.latest()
        if (held := self._held) and held[0] == latest:
            return held
        with self._reading:
            # One that another thread read meanwhile will do, or steady writes would make readers queue for ever.
            if not (held := self._held) or not latest <= held[0] <= self._log.latest():
                held = self._held = self._read()
            return held

    def forget(self) -> None:
        with self._reading:
            self._held = None


class FileFollower(Follower):
    """A follower whose files are in the data folder, shared by the processes that use it."""

    name: ClassVar[str]
    # Whether it holds public records only, so that other users of the machine may read it.
    public: ClassVar[bool] = False

    def __init__(self, data: Path, log: ChangeLog, design: str) -> None:
        """`design` names all else that decides the content; if it changes, the files are built again."""
        self.folder = data / self.name
        self.log = log
        self.turns = Turns(data / "locks" / self.name)
        self._building_lock = data / "locks" / f"{self.name}-build"
        self._fingerprint = sha256(f"{log.identity} {design}".encode()).hexdigest()[:16]
        if not self.public:
            make_private(self.folder)

    @abstractmethod
    def build(self, generation: str, batches: Iterable[list[Entry]]) -> None:
        """Make a whole new generation beside the current one."""

    def install(self, generation: str) -> None:
        """Do whatever more it takes to put a new generation in use."""

    @abstractmethod
    def apply(self, generation: str, batches: Iterable[list[Entry]]) -> None:
        """Apply changes; applying one twice must be harmless. May raise DamagedError or BusyError."""

    def checkpoint(self) -> Checkpoint | None:
        try:
            return msgspec.json.decode((self.folder / "checkpoint.json").read_bytes(), type=Checkpoint)
        except (OSError, msgspec.DecodeError):
            return None

    @property
    def location(self) -> str:
        return str(self.folder)

    def is_foreign(self) -> bool:
        found = self.checkpoint()
        return found is not None and found.release == __version__ and found.fingerprint != self._fingerprint

    def catch_up(self, more: Callable[[], bool] | None = None) -> Checkpoint:
        try:
            if reached := self.advance(more):
                return reached
            with locked(self._building_lock):
                return self.advance() or self._rebuild()
        except OSError as error:
            raise StorageError(f"{self.folder} cannot be written: {error}") from error

    def rebuild(self, damaged: str | None = None) -> None:
        """If a `damaged` generation is named, only if it is still in use."""
        try:
            with locked(self._building_lock):
                current = self.checkpoint()
                if damaged is None or current is None or current.generation == damaged:
                    self._rebuild()
        except OSError as error:
            raise StorageError(f"{self.folder} cannot be written: {error}") from error

    def read_current(self, read: Callable[[Checkpoint], T]) -> tuple[int, T]:
        """The latest change, and what `read` makes of the files as of then. They are built again if it finds damage."""
        for _ in range(3):
            checkpoint = self.catch_up()
            try:
                # Under the lock, the files hold just the changes that the checkpoint says.
                with self.turns.take():
                    if (current := self.checkpoint()) and current.fingerprint == checkpoint.fingerprint:
                        checkpoint = current
                    return checkpoint.change, read(checkpoint)
            except DamagedError:
                self.rebuild(damaged=checkpoint.generation)
        raise StorageError(f"the {self.name} in {self.folder} cannot be read, even when built anew")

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
        self.folder.mkdir(0o777 if self.public else 0o700, parents=True, exist_ok=True)
        reading, generation = (
            _Reading(self.log.entries(0, self.name), self.log.latest()),
            f"generation-{secrets.token_hex(6)}",
        )
        try:
            self.build(generation, reading)
        except BaseException as error:
            no_room = isinstance(error, Exception) and is_full(self.folder)
            shutil.rmtree(self.folder / generation, ignore_errors=True)
            if no_room:
                raise StorageError(f"{self.folder} cannot be written: no space is left on its disk") from error
            raise
        with self.turns.take():
            (self.folder / "checkpoint.json").unlink(missing_ok=True)
            self.install(generation)
            for other in self.folder.glob("generation-*"):
                if other.name != generation:
                    shutil.rmtree(other, ignore_errors=True)
            return self._save(generation, reading.reached)

    def _save(self, generation: str, change: int) -> Checkpoint:
        checkpoint = Checkpoint(self._fingerprint, generation, change, __version__)
        replace_file(self.folder / "checkpoint.json", msgspec.json.encode(checkpoint))
        return checkpoint
