"""The index's files: opening them, listing their segments, and testing their checksums."""

import json
import struct
import zlib
from pathlib import Path

import msgspec
import tantivy

from pygeoportal.index.tantivy import columns
from pygeoportal.store.follower import DamagedError

_CHUNK = 2**22
_SUFFIXES = (".idx", ".pos", ".term", ".store", ".fast", ".fieldnorm")


class _Segment(msgspec.Struct):
    segment_id: str


class _Meta(msgspec.Struct):
    segments: list[_Segment]


def open_index(folder: Path) -> tantivy.Index:
    try:
        index = tantivy.Index.open(str(folder))
        index.config_reader("manual")
    except (ValueError, OSError) as error:
        raise DamagedError(str(error)) from error
    index.register_tokenizer("words", columns.ANALYZER)
    return index


def listed_segments(folder: Path) -> list[str]:
    """Those of the last commit or merge."""
    try:
        meta = msgspec.json.decode((folder / "meta.json").read_bytes(), type=_Meta)
    except (OSError, ValueError) as error:
        raise DamagedError(str(error)) from error
    return [segment.segment_id.replace("-", "") for segment in meta.segments]


def damaged_files(folder: Path) -> list[str]:
    """Tantivy writes a checksum into each file, but does not test it when it reads."""
    try:
        segments = listed_segments(folder)
        damaged = [
            (name, suffix) for name in segments for suffix in _SUFFIXES if not _is_sound(folder / (name + suffix))
        ]
        # A segment may have been merged away meanwhile.
        return [name + suffix for name, suffix in damaged if name in listed_segments(folder)]
    except DamagedError:
        return ["meta.json"]


def _is_sound(path: Path) -> bool:
    """A file ends in some JSON with the CRC-32 of all before it, the length of that JSON, and a magic number."""
    try:
        with path.open("rb") as file:
            file.seek(-8, 2)
            length, _ = struct.unpack("<II", file.read())
            remaining = file.seek(-8 - length, 2)
            expected, found = json.loads(file.read(length))["crc"], 0
            file.seek(0)
            while chunk := file.read(min(remaining, _CHUNK)):
                found, remaining = zlib.crc32(chunk, found), remaining - len(chunk)
    except (OSError, ValueError, KeyError, TypeError, struct.error):
        return False
    return bool(found == expected)
