"""Testing the index's files against the checksums that Tantivy writes into them, but does not test when it reads."""

import json
import struct
import zlib
from pathlib import Path

_CHUNK = 2**22
_SUFFIXES = (".idx", ".pos", ".term", ".store", ".fast", ".fieldnorm")


def damaged_files(folder: Path) -> list[str]:
    try:
        segments = _segments(folder)
        damaged = [
            (name, suffix) for name in segments for suffix in _SUFFIXES if not _is_sound(folder / (name + suffix))
        ]
        # A segment may have been merged away meanwhile.
        return [name + suffix for name, suffix in damaged if name in _segments(folder)]
    except (OSError, ValueError, KeyError, TypeError):
        return ["meta.json"]


def _segments(folder: Path) -> list[str]:
    return [one["segment_id"].replace("-", "") for one in json.loads((folder / "meta.json").read_bytes())["segments"]]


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
