"""Rings and lines of up to a million points, cut to a region at a cost that depends on what lies in it."""

import numpy as np
import shapely
from numpy.typing import NDArray

from pygeoportal.maps.shapes import Floats, Geometries, Integers, spread
from pygeoportal.model.place.boxes import Box

_STRETCH = 128


class PathIndex:
    """Knows the box of each path, and of each stretch of its points. The paths lie end to end in `points`."""

    def __init__(self, points: NDArray[np.float32], starts: Integers, counts: Integers) -> None:
        self._points, self._stretches = points, -(-counts // _STRETCH)
        self._first_stretch = np.cumsum(self._stretches) - self._stretches
        path, step = spread(self._stretches)
        self._starts = starts[path] + step * _STRETCH
        # A stretch ends on the first point of the next.
        self._ends = np.minimum(self._starts + _STRETCH, (starts + counts - 1)[path])
        low = np.minimum(np.minimum.reduceat(points, self._starts), points[self._ends])
        high = np.maximum(np.maximum.reduceat(points, self._starts), points[self._ends])
        self._stretch_boxes = np.vstack([low.T, high.T])
        low, high = np.minimum.reduceat(low, self._first_stretch), np.maximum.reduceat(high, self._first_stretch)
        self._boxes, self._sizes = np.ascontiguousarray(np.vstack([low.T, high.T])), (high - low).max(axis=1)

    def near(self, region: Box, least_degrees: float = 0) -> Integers:
        return np.flatnonzero(_meet(self._boxes, region) & (self._sizes >= least_degrees))

    def areas(self, paths: Integers, region: Box) -> Geometries:
        """They are fit to be filled, but may run back and forth along the region's sides."""
        points, ring = self._shortened(paths, region)
        for axis, sign, side in zip((0, 1, 0, 1), (1, 1, -1, -1), region, strict=True):
            points, ring = _rings_within(points, ring, sign * (points[:, axis] - side))
        points, ring = _long_enough(points, ring, 4)
        return np.asarray(shapely.polygons(shapely.linearrings(points, indices=ring)) if len(ring) else [], object)

    def lines(self, paths: Integers, region: Box, as_shores: bool = False) -> Geometries:
        """Shores lack the cuts along the dateline, the prime meridian and the pole, which are no coast."""
        points, line = self._shortened(paths, region)
        if as_shores and len(line):
            x, y = points.T
            cuts = ((x[1:] == x[:-1]) & (x[1:] % 180 == 0)) | (np.minimum(y[1:], y[:-1]) <= -90)
            line = np.concatenate([[0], np.cumsum(cuts | (line[1:] != line[:-1]))])
        points, line = _long_enough(points, line, 2)
        lines = shapely.linestrings(points, indices=line) if len(line) else np.empty(0, object)
        return np.asarray(shapely.clip_by_rect(lines, *region))

    def _shortened(self, paths: Integers, region: Box) -> tuple[Floats, Integers]:
        """The points, and the path of each. Of a stretch outside the region, the ends will do."""
        path, step = spread(self._stretches[paths])
        stretches = self._first_stretch[paths][path] + step
        starts, ends = self._starts[stretches], self._ends[stretches]
        shows = _meet(self._stretch_boxes[:, stretches], region)
        is_last = step == self._stretches[paths][path] - 1
        stretch, at = spread(np.where(shows, ends - starts, 1) + is_last)
        chosen = starts[stretch] + at * np.where(shows, 1, ends - starts)[stretch]
        return self._points[chosen].astype(np.float64), path[stretch]


def _meet(boxes: NDArray[np.float32], region: Box) -> NDArray[np.bool_]:
    west, south, east, north = boxes
    return np.asarray((west <= region.east) & (east >= region.west) & (south <= region.north) & (north >= region.south))


def _long_enough(points: Floats, path: Integers, least: int) -> tuple[Floats, Integers]:
    """Only the paths with so many points, numbered anew."""
    is_kept = np.bincount(path) >= least
    return points[is_kept[path]], (np.cumsum(is_kept) - 1)[path[is_kept[path]]]


def _rings_within(points: Floats, ring: Integers, depths: Floats) -> tuple[Floats, Integers]:
    """Sutherland and Hodgman's cut along one side. A point's depth is negative beyond that side."""
    inside = depths >= 0
    if inside.all():
        return points, ring
    following = np.arange(1, len(ring) + 1)
    following[np.flatnonzero(np.diff(ring, append=-1))] = np.flatnonzero(np.diff(ring, prepend=-1))
    leaving = np.flatnonzero(inside != inside[following])
    share = depths[leaving] / (depths[leaving] - depths[following[leaving]])
    crossings = points[leaving] + share[:, None] * (points[following[leaving]] - points[leaving])
    places = np.cumsum(inside)[leaving]
    return np.insert(points[inside], places, crossings, axis=0), np.insert(ring[inside], places, ring[leaving])
