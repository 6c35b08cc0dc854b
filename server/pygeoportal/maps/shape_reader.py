"""Reading a cached shapefile into arrays.

Mapnik's own reader maps a path into memory for the life of the process, so it would go on showing
withdrawn records; Fiona takes seconds for what NumPy does here in milliseconds.
"""

from dataclasses import replace

import numpy as np
import shapely
from numpy.typing import NDArray

from pygeoportal.catalog.log import DamagedError
from pygeoportal.maps.shapefile import HEADER, Shapefile
from pygeoportal.maps.shapes import Integers, Shapes, spread

_MULTIPOINT = 8


class ShapeReader:
    """Within a generation shapes are only appended or wiped, so each is parsed once."""

    _all: Shapes
    # For the points, the boxes and the polygons: where in the file the shape of each starts.
    _starts: list[Integers]
    _parsed_until: int

    def __init__(self, file: Shapefile) -> None:
        self._file = file
        self._restart("")

    def read(self, generation: str) -> Shapes:
        if generation != self._generation:
            self._restart(generation)
        starts = self._file.places()[:, 0]
        if len(fresh := np.sort(starts[starts >= self._parsed_until])):
            words = np.fromfile(self._file.path, "<u4", offset=int(fresh[0]))
            try:
                shapes, owners = _parse(words, (fresh - fresh[0]) // 4)
            except (IndexError, ValueError, MemoryError) as error:
                raise DamagedError(f"{self._file.path} holds a broken shape") from error
            self._all = Shapes.joined([self._all, shapes])
            self._starts = [np.concatenate([old, fresh[new]]) for old, new in zip(self._starts, owners, strict=True)]
            self._parsed_until = int(fresh[-1]) + 1
        # No shape is as short as 32 bytes, so no two start in one such block.
        numbers = np.zeros(self._parsed_until // 32 + 1, np.int64)
        numbers[starts // 32] = self._file.numbers()
        return replace(self._all, owners=[numbers[owned // 32] for owned in self._starts]).of(lambda owners: owners > 0)

    def _restart(self, generation: str) -> None:
        self._generation = generation
        self._parsed_until = HEADER
        self._all = Shapes()
        self._starts = [np.empty(0, np.int64)] * 3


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
