"""What a load's files hold. Each is opened once, and waits here until all system metadata has been stored."""

import os
import struct
import tempfile
from array import array
from collections.abc import Iterable, Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any

import msgspec
import zstandard
from msgspec import Struct
from msgspec.structs import replace

from pygeoportal.errors import DocumentError, StorageError
from pygeoportal.loading.files import Input

_GLANCE = 16_384
_WIDE_SYSTEM_METADATA = "systemMetadata".encode("utf-16-le")[:-1]
_BYTES_PER_PACK = 8 * 2**20
_BYTES_IN_MEMORY = 32 * 2**20
_LENGTH = struct.Struct("<Q")


class Content(Struct, frozen=True, array_like=True):
    """The bytes of an input, or why there are none. A path need not be text, so it is kept as bytes."""

    path: bytes
    real_path: bytes = b""
    data: bytes = b""
    flaw: bytes = b""
    skipped: bool = False
    companion: "Content | None" = None
    # See `Input.is_found` and `Document.is_partial`; and whether it is a file of the operator's on this machine.
    is_found: bool = False
    is_partial: bool = False
    is_local: bool = False
    # See `Input.sidecars`, `Input.is_implied` and `Input.place`.
    sidecars: "tuple[Content, ...]" = ()
    is_implied: bool = False
    place: int = 0

    @property
    def name(self) -> str:
        return os.fsdecode(self.path)

    @property
    def origin(self) -> str:
        return os.fsdecode(self.real_path)

    @property
    def local_path(self) -> Path | None:
        return Path(self.name) if self.is_local else None

    @property
    def may_be_system_metadata(self) -> bool:
        """By a quick look at its start, which errs on the side of yes."""
        start = b"" if self.companion or self.sidecars else self.data[:_GLANCE]
        return b"systemMetadata" in start or _WIDE_SYSTEM_METADATA in start

    def read(self) -> bytes:
        if self.flaw:
            raise DocumentError(os.fsdecode(self.flaw))
        return self.data


_decode = msgspec.msgpack.Decoder(list[Content]).decode


def open_input(source: Input, read_in_place: tuple[str, ...] = ()) -> Content:
    """Of a large file with one of some endings, only the start is read."""
    path = os.fsencode(source.name)
    if source.skipped:
        return Content(path, skipped=True, place=source.place)
    sidecars = tuple(map(open_input, source.sidecars))
    try:
        companion = open_input(source.companion) if source.companion else None
        start = source.start_of_large() if source.name.lower().endswith(read_in_place) else None
        how: dict[str, Any] = {
            "is_found": source.is_found,
            "place": source.place,
            "is_partial": bool(start),
            "is_local": not (source.member or source.upload),
        }
        content = Content(path, os.fsencode(source.origin), start or source.read(), b"", False, companion, **how)
    except DocumentError as error:
        content = Content(path, flaw=os.fsencode(str(error)), is_found=source.is_found, place=source.place)
    return replace(content, sidecars=sidecars, is_implied=source.is_implied) if sidecars else content


def pack(contents: Iterable[Content]) -> Iterator[bytes]:
    """Compressed, some at a time."""
    batch, size = [], 0
    for content in contents:
        batch.append(content)
        size += len(content.data)
        if size >= _BYTES_PER_PACK:
            yield zstandard.compress(msgspec.msgpack.encode(batch), 1)
            batch, size = [], 0
    if batch:
        yield zstandard.compress(msgspec.msgpack.encode(batch), 1)


def unpack(packed: bytes) -> list[Content]:
    return _decode(zstandard.decompress(packed))


class Spool:
    """Packs in their order: in memory, or when they are many in a nameless file that ends with the process."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self._file = tempfile.SpooledTemporaryFile(_BYTES_IN_MEMORY, dir=str(folder))  # noqa: SIM115
        self._starts = array("Q")

    def add(self, packed: bytes) -> None:
        try:
            self._starts.append(self._file.seek(0, os.SEEK_END))
            self._file.write(_LENGTH.pack(len(packed)) + packed)
            self._file.flush()
        except OSError as error:
            raise StorageError(f"the data folder {self._folder} cannot be written: {error.strerror}") from error

    def __getitem__(self, position: int) -> bytes:
        self._file.seek(self._starts[position])
        return self._file.read(*_LENGTH.unpack(self._file.read(_LENGTH.size)))

    def __iter__(self) -> Iterator[bytes]:
        self._file.seek(0)
        while length := self._file.read(_LENGTH.size):
            yield self._file.read(*_LENGTH.unpack(length))

    def close(self) -> None:
        # What could not be written is of no more use.
        with suppress(OSError):
            self._file.close()
