"""Boxes estimated from towns: each piece of land is taken to belong with the town that is nearest over land."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from pygeoportal.gazetteer import gshhg
from pygeoportal.gazetteer.sources.geonames import Town
from pygeoportal.model.place.boxes import Box, wrap

Floats = NDArray[np.float64]
Integers = NDArray[np.int64]

_CELLS_PER_DEGREE = 6
_ROWS, _COLUMNS = 180 * _CELLS_PER_DEGREE, 360 * _CELLS_PER_DEGREE
_FARTHEST_CELLS = 60
_SIDES = [(0, 1), (0, -1), (1, 0), (-1, 0)]
_CORNERS = [(1, 1), (1, -1), (-1, 1), (-1, -1)]
_MARGIN = 0.1
_FEW_TOWNS = 20
# Moving the side of a country's box by less than this would only cut into its borders.
_LEAST_TRIM = 0.6


class Land:
    def __init__(self, towns: Sequence[Town]) -> None:
        is_land = gshhg.read_surface(60 / _CELLS_PER_DEGREE).ravel() != gshhg.SEA
        self._town_points = np.array([(town.longitude, town.latitude) for town in towns])
        cells = np.flatnonzero(is_land)
        self._points = (np.column_stack([cells % _COLUMNS, cells // _COLUMNS]) + 0.5) / _CELLS_PER_DEGREE - (180, 90)
        # By its position in `towns`, or -1 where none can be reached.
        self._nearest = nearest_towns(self._town_points, is_land)[cells]
        self._by_town = np.argsort(self._nearest, kind="stable")
        self._starts = np.searchsorted(self._nearest[self._by_town], np.arange(len(towns) + 1))
        self._townless = self._points[self._nearest < 0]

    def box_of(self, towns: Sequence[int]) -> Box:
        """Around the towns at these positions and their land, but for any that lie far from the rest."""
        points = self._town_points[np.array(towns)]
        if len(towns) >= _FEW_TOWNS:
            points[:, 0] = (points[:, 0] - points[0, 0] + 180) % 360
            distances = np.hypot(*(points - np.median(points, axis=0)).T)
            usual = np.sort(distances)[len(towns) * 9 // 10]
            towns = np.array(towns)[distances <= 4 * usual + 1].tolist()
        return _around(self._points_of(towns))

    def without_sea(self, box: Box, towns: Sequence[int]) -> Box:
        """The box of a country and its waters, drawn in to its towns, their land, and islands without a town."""
        points = np.concatenate([self._points_of(towns), self._townless])
        x, y = (points[:, 0] - box.west) % 360, points[:, 1]
        inside = (x <= box.width) & (box.south <= y) & (y <= box.north)
        if not inside.any():
            return box
        x, y = x[inside], y[inside]
        gaps = (x.min(), y.min() - box.south, box.width - x.max(), box.north - y.max())
        west, south, east, north = (float(gap) - 2 * _MARGIN if gap > _LEAST_TRIM else 0 for gap in gaps)
        return _rounded(box.west + west, box.south + south, box.east - east, box.north - north)

    def _points_of(self, towns: Sequence[int]) -> Floats:
        positions = np.array(towns, np.int64)
        starts = self._starts[positions]
        counts = self._starts[positions + 1] - starts
        cells = self._by_town[np.repeat(starts - np.cumsum(counts) + counts, counts) + np.arange(counts.sum())]
        return np.concatenate([self._town_points[positions], self._points[cells]])


def nearest_towns(points: Floats, is_land: NDArray[np.bool_]) -> Integers:
    """For each cell, by spreading from all towns at once."""
    columns, rows = ((points + np.array([180, 90])) * _CELLS_PER_DEGREE).astype(np.int64).T
    edge, first = np.unique(rows * _COLUMNS + columns % _COLUMNS, return_index=True)
    nearest = np.full(is_land.shape, -1, np.int64)
    nearest[edge] = first
    for step in range(_FARTHEST_CELLS):
        reached = []
        # Taking the corners every other time spreads in nearly a circle.
        for up, right in _SIDES + _CORNERS if step % 2 else _SIDES:
            cells = np.clip(edge // _COLUMNS + up, 0, _ROWS - 1) * _COLUMNS + (edge + right) % _COLUMNS
            free = is_land[cells] & (nearest[cells] < 0)
            nearest[cells[free]] = nearest[edge[free]]
            reached.append(cells[free])
        edge = np.concatenate(reached)
    return nearest


def _around(points: Floats) -> Box:
    """The narrowest box, which may cross the dateline."""
    x, y = np.unique(points[:, 0]), points[:, 1]
    widest_gap = int(np.argmax(np.diff(x, append=x[0] + 360)))
    west, east = x[(widest_gap + 1) % len(x)], x[widest_gap]
    return _rounded(west - _MARGIN, y.min() - _MARGIN, east + _MARGIN, y.max() + _MARGIN)


def _rounded(west: float, south: float, east: float, north: float) -> Box:
    return Box(*(round(float(side), 2) for side in (wrap(west), south, wrap(east), north)))
