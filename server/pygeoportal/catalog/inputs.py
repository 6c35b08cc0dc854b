"""The files that a load reads: those named, those in folders, and those in zip archives."""

import lzma
import os
import zipfile
import zlib
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path

from pygeoportal import limits
from pygeoportal.catalog.reader import check_size
from pygeoportal.errors import DocumentError

# zipfile tells of a password or an unknown method with a RuntimeError.
_UNREADABLE = (OSError, zipfile.BadZipFile, RuntimeError, zlib.error, lzma.LZMAError, EOFError, ValueError)


@dataclass(frozen=True, slots=True)
class Input:
    """A file to read, or one that is known to be unreadable or of no interest."""

    path: str
    # The name within the archive, if `path` is one.
    member: str = ""
    flaw: str = ""
    skipped: bool = False

    @property
    def name(self) -> str:
        return f"{self.path}/{self.member}" if self.member else self.path

    @property
    def origin(self) -> str:
        """The same however the path was written, since identifiers may derive from it."""
        return os.path.realpath(self.path) + (f"/{self.member}" if self.member else "")

    def read(self) -> bytes:
        if self.flaw:
            raise DocumentError(self.flaw)
        try:
            if self.member:
                archive = _archive(self.path)
                check_size(archive.getinfo(self.member).file_size)
                with archive.open(self.member) as packed:
                    return packed.read(limits.DOCUMENT_BYTES)
            with open(self.path, "rb") as file:
                size = os.fstat(file.fileno()).st_size
                check_size(size)
                # A pipe has no size, and is checked once it has been read.
                return file.read(size or limits.DOCUMENT_BYTES + 1)
        except _UNREADABLE as error:
            raise DocumentError(_cause(error)) from error


def find_inputs(paths: Iterable[Path], suffixes: tuple[str, ...]) -> Iterator[Input]:
    """Files in a fixed order. Within folders and archives, hidden ones are left out and other endings skipped."""
    visited: set[str] = set()
    for path in map(str, paths):
        if os.path.isdir(path):
            yield from _walk(path, suffixes, visited)
        else:
            yield from _members(path, suffixes) if _is_archive(path) else [Input(path)]


def _cause(error: Exception) -> str:
    if "encrypted" in str(error):
        return "it is encrypted"
    return getattr(error, "strerror", None) or str(error)


def _is_archive(name: str) -> bool:
    return name.lower().endswith(".zip")


def _archive(path: str) -> zipfile.ZipFile:
    status = os.stat(path)
    return _open_archive(path, status.st_mtime_ns, status.st_size)


@lru_cache(maxsize=2)
def _open_archive(path: str, *_version: int) -> zipfile.ZipFile:
    """Kept open, since opening reads the list of all members."""
    return zipfile.ZipFile(path)


def _members(path: str, suffixes: tuple[str, ...]) -> Iterator[Input]:
    try:
        members = [member for member in _archive(path).infolist() if not member.is_dir()]
    except _UNREADABLE as error:
        yield Input(path, flaw=f"not a readable zip archive: {_cause(error)}")
        return
    if len(members) > limits.ARCHIVE_MEMBERS:
        yield Input(path, flaw=f"the archive has more than the limit of {limits.ARCHIVE_MEMBERS:,} files")
    elif sum(member.file_size for member in members) > limits.ARCHIVE_BYTES:
        yield Input(path, flaw=f"the archive unpacks to more than the limit of {limits.ARCHIVE_BYTES // 2**30} GiB")
    else:
        for name in sorted({member.filename for member in members}):
            if _is_archive(name):
                yield Input(path, name, flaw="an archive within an archive is not opened")
            elif not any(part == "__MACOSX" or (part.startswith(".") and part.strip(".")) for part in name.split("/")):
                yield Input(path, name, skipped=not name.lower().endswith(suffixes))


def _walk(folder: str, suffixes: tuple[str, ...], visited: set[str]) -> Iterator[Input]:
    if (real := os.path.realpath(folder)) in visited:
        return
    visited.add(real)
    try:
        entries = sorted((e.name, e.is_dir(), e.is_file() or e.is_symlink()) for e in os.scandir(folder))
    except OSError as error:
        yield Input(folder, flaw=_cause(error))
        return
    for name, is_folder, is_file in entries:
        path = os.path.join(folder, name)
        if name.startswith("."):
            continue
        if is_folder:
            yield from _walk(path, suffixes, visited)
        elif is_file and _is_archive(name):
            yield from _members(path, suffixes)
        else:
            yield Input(path, skipped=not (is_file and name.lower().endswith(suffixes)))
