"""Reading a cached shapefile into arrays.

Mapnik's own reader maps a path into memory for the life of the process, so it would go on showing
withdrawn records; Fiona takes seconds for what NumPy does here in milliseconds.
"""

from dataclasses import replace

import numpy as np
import shapely
from numpy.typing import NDArray

from pygeoportal.maps.cache.edited_shapes import EditedShapes
from pygeoportal.maps.cache.parts import parts_of
from pygeoportal.maps.cache.shapefile import Shapefile, places_of
from pygeoportal.maps.shapes import Integers, Shapes, spread
from pygeoportal.store.follower import DamagedError

_MULTIPOINT = 8
_SPARE_ROWS = 10_000


class ShapeReader:
    """Reads all the parts of a shapefile as one."""

    def __init__(self, first: Shapefile) -> None:
        self._first, self._generation, self._held = first, "", EditedShapes()
        self._parts: list[_PartReader] = []

    def read(self, generation: str) -> EditedShapes:
        if generation != self._generation:
            self._parts, self._held = [], EditedShapes()
        # If this reading fails between two parts, the next starts afresh.
        self._generation = ""
        self._parts += map(_PartReader, parts_of(self._first)[len(self._parts) :])
        removed, added = zip(*(part.changes() for part in self._parts), strict=True)
        self._held = self._held.changed(np.concatenate(removed), Shapes.joined(added))
        self._generation = generation
        return self._held


class _PartReader:
    """Within a generation no two shapes ever have one place, so only the rows that point elsewhere are read again."""

    def __init__(self, file: Shapefile) -> None:
        self._file = file
        # The rows as they were last read, with room for more.
        self._count = 0
        self._pointers: Integers = np.empty(0, np.int64)
        self._numbers: Integers = np.empty(0, np.int64)

    def changes(self) -> tuple[Integers, Shapes]:
        """The records whose shapes have gone since the last call, and the shapes that have come."""
        numbers, pointers = self._file.numbers(), self._file.pointers()
        shared = min(len(pointers), self._count)
        differing = np.flatnonzero(pointers[:shared] != self._pointers[:shared])
        before, after = (np.append(differing, np.arange(shared, end)) for end in (self._count, len(pointers)))
        removed = before[~np.isin(self._pointers[before], pointers[after])]
        added = after[~np.isin(pointers[after], self._pointers[before])]
        changes = self._numbers[removed], self._shapes(pointers[added], numbers[added])
        self._count = len(pointers)
        if self._count > len(self._pointers):
            room = self._count + _SPARE_ROWS
            self._pointers, self._numbers = np.resize(self._pointers, room), np.resize(self._numbers, room)
        self._pointers[after], self._numbers[after] = pointers[after], numbers[after]
        return changes

    def _shapes(self, pointers: Integers, numbers: Integers) -> Shapes:
        if not len(pointers):
            return Shapes()
        starts = places_of(pointers)[:, 0]
        try:
            words = np.fromfile(self._file.path, "<u4", offset=int(starts.min()))
            shapes, owners = _parse(words, (starts - starts.min()) // 4)
        except (IndexError, ValueError, MemoryError) as error:
            raise DamagedError(f"{self._file.path} holds a broken shape") from error
        return replace(shapes, owners=[numbers[owned] for owned in owners])


def _doubles(words: NDArray[np.uint32], at: Integers, count: int) -> NDArray[np.float64]:
    windows = np.lib.stride_tricks.sliding_window_view(words, 2 * count)
    return np.ascontiguousarray(windows[at]).view("<f8")


def _parse(words: NDArray[np.uint32], starts: Integers) -> tuple[Shapes, list[Integers]]:
    """The shapes at these offsets, counted in 4-byte words, and the index of the offset that each came from."""
    nothing = np.empty(0, np.int64)
    counts = words[starts + 11].astype(np.int64)
    if counts.sum() > len(words):
        raise ValueError("impossible counts")
    owners, place = spread(counts)
    if words[starts[0] + 2] == _MULTIPOINT:
        return Shapes(points=_doubles(words, starts[owners] + 12 + 4 * place, 2)), [owners, nothing, nothing]
    first = words[starts[owners] + 13 + place].astype(np.int64)
    last_ring = place == counts[owners] - 1
    sizes = np.where(last_ring, words[starts[owners] + 12], np.roll(first, -1)) - first
    at = starts[owners] + 13 + counts[owners] + 4 * first
    is_box = sizes == 5
    corners = _doubles(words, at[is_box], 10).reshape(-1, 5, 2) if is_box.any() else np.empty((0, 5, 2))
    x, y = corners[:, :, 0].T, corners[:, :, 1].T
    upright = (x[0] == x[1]) & (y[1] == y[2]) & (x[2] == x[3]) & (y[3] == y[0]) & (x[0] < x[2]) & (y[0] < y[2])
    is_box[is_box] = upright
    # A record with any other ring goes to Shapely whole, since that ring may be a hole in a box.
    intricate = np.isin(owners, owners[~is_box])
    boxes = corners[upright][~intricate[is_box]][:, [0, 2]].reshape(-1, 4)
    polygons: list[list[NDArray[np.float64]]] = []
    polygon_owners = []
    for ring in np.flatnonzero(intricate):
        points = words[at[ring] : at[ring] + 4 * sizes[ring]].copy().view("<f8").reshape(-1, 2)
        if place[ring] and shapely.is_ccw(shapely.linearrings(points)):
            polygons[-1].append(points)
        else:
            polygons.append([points])
            polygon_owners.append(owners[ring])
    made = np.array([shapely.Polygon(rings[0], rings[1:]) for rings in polygons], dtype=object)
    return Shapes(boxes=boxes, polygons=made), [
        nothing,
        owners[~intricate],
        np.array(polygon_owners, np.int64),
    ]
