"""What the last load of some paths made of each file, so that an unchanged one need not be read again.

It is only a cache. A file is read unless it, its records, and every other file that bears on those are as they were.
"""

import logging
import os
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from functools import cached_property
from pathlib import Path

import msgspec
import zstandard
from msgspec import Struct
from sqlalchemy import Connection

from pygeoportal import limits
from pygeoportal.loading.files import Input
from pygeoportal.loading.results import Result
from pygeoportal.loading.stamps import Stamps
from pygeoportal.model.entry import key_of
from pygeoportal.model.notices import Notice
from pygeoportal.store import inventory
from pygeoportal.store.editor import Outcome
from pygeoportal.util.locks import replace_file

log = logging.getLogger(__name__)

_FOLDER = "loads"
_SAID_AGAIN = {Outcome.ADDED.value: Outcome.UNCHANGED.value, Outcome.UPDATED.value: Outcome.UNCHANGED.value}


class _Line(Struct, array_like=True, gc=False):
    """The record that a document concerns, or 0; and its result, if it has one of its own."""

    number: int
    # Whether the record still has its source in that document.
    is_source: bool
    outcome: str = ""
    id: str = ""
    # A name need not be text. It is empty where it is the file's.
    name: bytes = b""
    cause: bytes = b""
    private: bool = False
    warnings: tuple[Notice, ...] = ()


class _File(Struct, array_like=True, gc=False):
    stamp: bytes
    lines: list[_Line]
    neighbours: tuple[bytes, ...] = ()
    neighbours_stamp: bytes = b""


class _Saved(Struct):
    conditions: str
    landmarks: list[inventory.Landmark]
    files: list[_File]
    # Records that came from the paths, and have no source among those files.
    others: list[int]


def memory_file(data: Path, paths: Sequence[Path], owner: str) -> Path:
    return data / _FOLDER / key_of(ascii([owner, *map(os.path.abspath, paths)]))[:32]


class LoadMemory:
    """Inputs are known by their place in the load. `conditions` are all else that decides what becomes of a file."""

    def __init__(self, path: Path | None, conditions: str, inputs: Sequence[Input]) -> None:
        self._path, self._conditions, self._inputs = path, conditions, inputs
        self._stamps = Stamps()
        self._spared: dict[int, _File] = {}
        self._read: dict[int, _File] = {}
        self._warnings: dict[tuple[Notice, ...], tuple[Notice, ...]] = {}
        self._saved: _Saved | None = None
        # The records that others have changed since the last load; None if that is not known.
        self.changed: set[int] | None = None

    def recall(self, connection: Connection) -> list[int]:
        """Gives the places of the inputs that must be read."""
        if self._path is None:
            return list(range(len(self._inputs)))
        self._saved = saved = _open(self._path)
        if saved and saved.conditions == self._conditions:
            self.changed = inventory.changed_since(connection, saved.landmarks)
        known = {file.stamp: file for file in saved.files} if saved and self.changed is not None else {}
        for place, source in enumerate(self._inputs):
            stamp, is_recent = self._stamps.of(source)
            file = known.get(stamp)
            if file and not (file.neighbours and self._stamp(file.neighbours)[0] != file.neighbours_stamp):
                self._spared[place] = known.pop(stamp)
            elif not is_recent:
                self._read[place] = _File(stamp, [])
        self.wake({line.number for file in known.values() for line in file.lines} | (self.changed or set()))
        return [place for place in range(len(self._inputs)) if place not in self._spared]

    def wake(self, numbers: Iterable[int]) -> list[int]:
        """Cease to spare the files that bear on some records, and those that share a record with them."""
        pending, woken = set(numbers) - {0}, []
        while pending:
            for place in self._places.get(pending.pop(), ()):
                if file := self._spared.pop(place, None):
                    self._read[place] = _File(file.stamp, [])
                    pending |= {line.number for line in file.lines if line.number}
                    woken.append(place)
        return sorted(woken)

    def spared_numbers(self) -> set[int]:
        return {line.number for file in self._spared.values() for line in file.lines if line.number}

    def spared_sources(self) -> set[int]:
        return {line.number for file in self._spared.values() for line in file.lines if line.is_source}

    def spared_outcomes(self) -> Iterator[tuple[int, str]]:
        return ((place, line.outcome) for place, file in self._spared.items() for line in file.lines)

    def earlier_records(self) -> set[int]:
        """The numbers of those that are known to have come from these paths."""
        files, others = (self._saved.files, self._saved.others) if self._saved else ([], [])
        return {line.number for file in files for line in file.lines if line.is_source}.union(others)

    def results(self) -> Iterator[Result]:
        """As reading the spared files would give them."""
        for place, file in self._spared.items():
            for line in file.lines:
                if line.outcome:
                    name = os.fsdecode(line.name) if line.name else self._inputs[place].name
                    cause = os.fsdecode(line.cause) if line.cause else ""
                    yield Result(name, line.outcome, line.id, cause, line.private, list(line.warnings))

    def note(self, place: int, result: Result | None, number: int = 0, is_source: bool = False) -> None:
        if (file := self._read.get(place)) is None:
            return
        file.lines.append(line := _Line(number, is_source))
        if result:
            line.outcome = _SAID_AGAIN.get(result.outcome, str(result.outcome))
            line.name = b"" if result.name == self._inputs[place].name else os.fsencode(result.name)
            line.id, line.cause, line.private = result.id, os.fsencode(result.cause), result.private
            line.warnings = self._warnings.setdefault(warnings := tuple(result.warnings), warnings)

    def note_neighbours(self, place: int, paths: Iterable[str]) -> None:
        if file := self._read.get(place):
            file.neighbours = tuple(map(os.fsencode, dict.fromkeys(paths)))
            file.neighbours_stamp, is_recent = self._stamp(file.neighbours)
            if is_recent:
                self.forget(place)

    def forget(self, place: int) -> None:
        """It will be read again next time."""
        self._read.pop(place, None)

    def save(self, landmarks: list[inventory.Landmark], disturbed: set[int], records: set[int]) -> None:
        """`records` are all that came from the paths. Others have changed the `disturbed` ones during the load."""
        if self._path is None:
            return
        files = [*self._spared.values(), *self._read.values()]
        for file in files if disturbed else ():
            if any(line.number in disturbed for line in file.lines):
                # It then counts as changed, and so do the files that share its records.
                file.stamp = os.urandom(len(file.stamp))
        others = sorted(records - {line.number for file in files for line in file.lines if line.is_source})
        saved, old = _Saved(self._conditions, landmarks, files, others), self._saved
        is_same = old and not (self._read or disturbed) and len(files) == len(old.files)
        try:
            if old and is_same and (old.conditions, old.landmarks, old.others) == (self._conditions, landmarks, others):
                self._path.touch()
            else:
                _write(self._path, saved)
        except OSError as error:
            log.warning("%s cannot be written, so files will be read again: %s", self._path, error.strerror)

    @cached_property
    def _places(self) -> dict[int, list[int]]:
        places: dict[int, list[int]] = {}
        for place, file in self._spared.items():
            for line in file.lines:
                places.setdefault(line.number, []).append(place)
        return places

    def _stamp(self, neighbours: Iterable[bytes]) -> tuple[bytes, bool]:
        return self._stamps.of_files(map(os.fsdecode, neighbours))


def _open(path: Path) -> _Saved | None:
    try:
        return msgspec.msgpack.decode(zstandard.decompress(path.read_bytes()), type=_Saved)
    except (OSError, zstandard.ZstdError, msgspec.DecodeError):
        return None


def _write(path: Path, saved: _Saved) -> None:
    # It names private records.
    path.parent.mkdir(0o700, exist_ok=True)
    replace_file(path, zstandard.ZstdCompressor(1, write_checksum=True).compress(msgspec.msgpack.encode(saved)), 0o600)
    with suppress(FileNotFoundError):
        for unused in sorted(path.parent.iterdir(), key=os.path.getmtime)[: -limits.REMEMBERED_LOADS]:
            unused.unlink()
