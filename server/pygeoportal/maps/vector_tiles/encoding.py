"""Mapbox Vector Tile 2.1. The libraries for it take a millisecond for a few features, and a tile has thousands."""

import math
import struct
from collections.abc import Iterator, Sequence
from typing import Any

import msgspec
import numpy as np
import shapely

from pygeoportal.maps.shapes import Geometries, Integers

EXTENT = 4096
_MOVE, _LINE, _CLOSE = 1, 2, 7
# The name of a field in Protocol Buffers is its number, and then three bits for its wire type.
_WHOLE, _DOUBLE, _SIZED = 0, 1, 2


def _long_varint(value: int) -> bytes:
    found = bytearray()
    while value > 127:
        found.append(value & 127 | 128)
        value >>= 7
    return bytes([*found, value])


class _Varints(dict[int, bytes]):
    def __missing__(self, value: int) -> bytes:
        found = _long_varint(value)
        if value < 4 * EXTENT:
            self[value] = found
        return found


_varint = _Varints().__getitem__


def encode(name: str, geometries: Geometries, rows: Sequence[dict[str, Any]], ids: Sequence[int] = ()) -> bytes:
    """A tile of one layer. Each geometry is of one kind, in whole units of the tile, counted from its upper left."""
    if not len(rows):
        return b""
    keys, values = dict[str, int](), dict[tuple[type, Any], int]()
    parts = [_whole(15, 2), _sized(1, name.encode())]
    kinds = [_whole(3, dimensions + 1) for dimensions in range(3)]
    drawn = zip(rows, shapely.get_dimensions(geometries).tolist(), _commands(geometries), strict=True)
    for position, (row, dimensions, commands) in enumerate(drawn):
        tags: list[int] = []
        for key, value in row.items():
            if value is not None:
                value = value if isinstance(value, str | int | float) else _as_text(value)
                # With its type, as 1 equals True.
                tags += keys.setdefault(key, len(keys)), values.setdefault((type(value), value), len(values))
        identifier = _whole(1, ids[position]) if len(ids) else b""
        feature = identifier + _sized(2, b"".join(map(_varint, tags))) + kinds[dimensions] + _sized(4, commands)
        parts.append(_sized(2, feature))
    parts += [_sized(3, key.encode()) for key in keys]
    parts += [_sized(4, _value(value)) for _, value in values]
    return _sized(3, b"".join([*parts, _whole(5, EXTENT)]))


def _whole(number: int, value: int) -> bytes:
    return _varint(number << 3 | _WHOLE) + _varint(value)


def _sized(number: int, content: bytes) -> bytes:
    return _varint(number << 3 | _SIZED) + _varint(len(content)) + content


def _as_text(value: Any) -> str:
    """As in JSON, which is how the other answers give dates and lists."""
    plain = msgspec.to_builtins(value, enc_hook=str)
    return plain if isinstance(plain, str) else msgspec.json.encode(plain).decode()


def _value(value: Any) -> bytes:
    if isinstance(value, bool):
        return _whole(7, value)
    if isinstance(value, int) and abs(value) < 2**63:
        return _whole(5, value) if value >= 0 else _whole(6, -2 * value - 1)
    if isinstance(value, float) and math.isfinite(value):
        return _varint(3 << 3 | _DOUBLE) + struct.pack("<d", value)
    return _sized(1, str(value).encode(errors="replace"))


def _commands(geometries: Geometries) -> Iterator[bytes]:
    """What draws each geometry: its paths, each point as a step from the one before."""
    paths, owners, is_ring = _paths(geometries)
    points, path = shapely.get_coordinates(paths, return_index=True)
    # A ring does not repeat its first point.
    kept = ~is_ring[path] | (np.diff(path, append=-1) == 0)
    points, path = points[kept].astype(np.int64), path[kept]
    steps = np.diff(points, axis=0, prepend=[[0, 0]])
    is_first = np.diff(owners[path], prepend=-1) > 0
    steps[is_first] = points[is_first]
    numbers = list(map(_varint, (steps << 1 ^ steps >> 63).ravel().tolist()))
    drawn: list[list[bytes]] = [[] for _ in geometries]
    at, is_points = 0, shapely.get_dimensions(paths) == 0
    lengths = np.bincount(path, minlength=len(paths))
    for owner, length, ring, as_points in zip(
        *(one.tolist() for one in (owners, lengths, is_ring, is_points)), strict=True
    ):
        moves = length if as_points else 1
        drawn[owner] += _varint(moves << 3 | _MOVE), *numbers[at : at + 2 * moves]
        if not as_points:
            drawn[owner] += _varint(length - 1 << 3 | _LINE), *numbers[at + 2 : at + 2 * length]
        if ring:
            drawn[owner].append(_varint(1 << 3 | _CLOSE))
        at += 2 * length
    return map(b"".join, drawn)


def _paths(geometries: Geometries) -> tuple[Geometries, Integers, Any]:
    """Rings, lines and sets of points in the order of their geometries; the geometry of each; and which are rings."""
    dimensions = shapely.get_dimensions(geometries)
    points, lines, areas = (np.flatnonzero(dimensions == each) for each in range(3))
    strings, line = shapely.get_parts(geometries[lines], return_index=True)
    # The format wants outer rings of positive area.
    polygons, area = shapely.get_parts(shapely.orient_polygons(geometries[areas]), return_index=True)
    rings, polygon = shapely.get_rings(polygons, return_index=True)
    owners = np.concatenate([points, lines[line], areas[area[polygon]]])
    order = np.argsort(owners, kind="stable")
    return np.concatenate([geometries[points], strings, rings])[order], owners[order], dimensions[owners[order]] == 2
