"""The files that a load reads: those named, and those in folders."""

import os
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path

from pygeoportal.catalog.reader import check_size
from pygeoportal.errors import DocumentError


@dataclass(frozen=True, slots=True)
class Input:
    """A file to read, or one that is known to be unreadable or of no interest."""

    path: str
    flaw: str = ""
    skipped: bool = False

    @property
    def origin(self) -> str:
        """The same however the path was written, since identifiers may derive from it."""
        return os.path.realpath(self.path)

    def read(self) -> bytes:
        if self.flaw:
            raise DocumentError(self.flaw)
        try:
            with open(self.path, "rb") as file:
                check_size(os.fstat(file.fileno()).st_size)
                return file.read()
        except OSError as error:
            raise DocumentError(error.strerror or str(error)) from error


def find_inputs(paths: Iterable[Path], suffixes: tuple[str, ...]) -> Iterator[Input]:
    """Files in a fixed order. Within folders, hidden ones are left out and other endings are skipped."""
    visited: set[str] = set()
    for path in paths:
        yield from _walk(str(path), suffixes, visited) if path.is_dir() else [Input(str(path))]


def _walk(folder: str, suffixes: tuple[str, ...], visited: set[str]) -> Iterator[Input]:
    if (real := os.path.realpath(folder)) in visited:
        return
    visited.add(real)
    try:
        names = sorted(name for name in os.listdir(folder) if not name.startswith("."))
    except OSError as error:
        yield Input(folder, flaw=error.strerror or str(error))
        return
    for name in names:
        path = os.path.join(folder, name)
        if os.path.isdir(path):
            yield from _walk(path, suffixes, visited)
        else:
            special = os.path.exists(path) and not os.path.isfile(path)
            yield Input(path, skipped=special or not name.lower().endswith(suffixes))
