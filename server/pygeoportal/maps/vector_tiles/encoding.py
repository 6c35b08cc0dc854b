"""Mapbox Vector Tile 2.1. The library for it walks each point in Python, which is too slow for a crowded tile."""

import struct
from collections.abc import Mapping, Sequence
from functools import lru_cache
from itertools import pairwise
from typing import Any

import msgspec
import numpy as np

from pygeoportal.maps.shapes import Integers, spread
from pygeoportal.maps.vector_tiles.paths import POINTS, RING, Paths

EXTENT = 4096
_MOVE, _LINE, _CLOSE = 1, 2, 7
# A field of Protocol Buffers begins with its number, and then three bits for its wire type.
_WHOLE, _DOUBLE, _SIZED = 0, 1, 2
# Where an array of numbers has none.
_ABSENT = -1


def encode(name: str, paths: Paths, columns: Mapping[str, Sequence[Any]], ids: Integers | None = None) -> bytes:
    """A tile of one layer. The columns have a value or None for each feature; one with no path is left out."""
    paths = paths.in_order()
    present, firsts = np.unique(paths.features, return_index=True)
    if not len(present):
        return b""
    values: list[bytes] = []
    tags = np.empty((len(present), 2 * len(columns)), np.int64)
    for key, column in enumerate(columns.values()):
        tags[:, 2 * key + 1] = numbers = _numbered([column[at] for at in present.tolist()], values)
        tags[:, 2 * key] = np.where(numbers == _ABSENT, _ABSENT, key)
    heads = np.full((len(present), 4), [3 << 3 | _WHOLE, 0, _ABSENT, _ABSENT])
    heads[:, 1] = paths.kinds[firsts]
    if ids is not None:
        heads[:, 2], heads[:, 3] = 1 << 3 | _WHOLE, ids[present]
    each = np.arange(len(present))
    fields = zip(_packed(heads, each), _packed(tags, each), _packed(*_commands(paths, present)), strict=True)
    features = [_sized(2, head + _sized(2, tagged) + _sized(4, drawn)) for head, tagged, drawn in fields]
    keys = [_sized(3, key.encode(errors="replace")) for key in columns]
    return _sized(3, b"".join([_whole(15, 2), _sized(1, name.encode()), *features, *keys, *values, _whole(5, EXTENT)]))


def _numbered(column: list[Any], values: list[bytes]) -> Integers:
    """The place of each in the tile's list of values, which grows."""
    if not {type(one) for one in column} <= {str, int, type(None)}:
        # Lists have no hash, and 1 equals True.
        column = [one if one is None else _value(one) for one in column]
    distinct = [one for one in dict.fromkeys(column) if one is not None]
    places = dict(zip(distinct, range(len(values), len(values) + len(distinct)), strict=True))
    values += [_sized(4, one if isinstance(one, bytes) else _value(one)) for one in distinct]
    return np.array([places.get(one, _ABSENT) for one in column])


def _value(value: Any) -> bytes:
    if isinstance(value, str):
        return _sized(1, value.encode(errors="replace"))
    if isinstance(value, bool):
        return _whole(7, value)
    if isinstance(value, int) and abs(value) < 2**63:
        return _whole(5, value) if value >= 0 else _whole(6, -2 * value - 1)
    if isinstance(value, float):
        return _varint(3 << 3 | _DOUBLE) + struct.pack("<d", value)
    # As in JSON, which is how the other answers give dates and lists.
    plain = msgspec.to_builtins(value, enc_hook=str)
    return _value(plain if isinstance(plain, str) else msgspec.json.encode(plain).decode())


def _commands(paths: Paths, present: Integers) -> tuple[Integers, Integers]:
    """For each point: any command before it, its step from the last and any command after it; and its feature."""
    path, place = spread(paths.lengths)
    length, kind, feature = paths.lengths[path], paths.kinds[path], np.searchsorted(present, paths.features)[path]
    steps = np.diff(paths.points, axis=0, prepend=[[0, 0]])
    is_first = np.diff(feature, prepend=-1) > 0
    steps[is_first] = paths.points[is_first]
    move, line = np.where(kind == POINTS, length, 1) << 3 | _MOVE, (length - 1) << 3 | _LINE
    before = np.select([place == 0, (place == 1) & (kind != POINTS)], [move, line], _ABSENT)
    after = np.where((kind == RING) & (place == length - 1), 1 << 3 | _CLOSE, _ABSENT)
    return np.column_stack([before, steps << 1 ^ steps >> 63, after]), feature


def _packed(rows: Integers, features: Integers) -> list[bytes]:
    """For each feature, the numbers of its rows as varints. The features ascend from 0, with no gap."""
    shifted = rows.reshape(-1, 1) >> np.arange(0, max(int(rows.max(initial=0)).bit_length(), 1), 7)
    is_used = shifted > 0
    is_used[:, 0] = rows.ravel() != _ABSENT
    content = ((shifted & 127) | (shifted > 127) << 7).astype(np.uint8)[is_used].tobytes()
    ends = np.cumsum(np.bincount(features, is_used.reshape(len(rows), -1).sum(axis=1))).astype(np.int64)
    return [content[start:end] for start, end in pairwise([0, *ends.tolist()])]


def _varint(value: int) -> bytes:
    return bytes([value]) if value < 128 else bytes([value & 127 | 128]) + _varint(value >> 7)


def _whole(number: int, value: int) -> bytes:
    return _varint(number << 3 | _WHOLE) + _varint(value)


def _sized(number: int, content: bytes) -> bytes:
    return _head(number, len(content)) + content


@lru_cache(maxsize=4096)
def _head(number: int, length: int) -> bytes:
    return _varint(number << 3 | _SIZED) + _varint(length)
