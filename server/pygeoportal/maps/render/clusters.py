"""Points gathered into clusters whose symbols keep clear of each other.

Points are counted in a grid that is fixed to the Earth, and then cells join fuller ones that they would touch. What
happens at a place depends on what lies near it and not on the picture, so neighbouring tiles find the same clusters.
"""

import math
from collections.abc import Iterator
from itertools import product
from typing import Any

import numpy as np

from pygeoportal.maps.render.viewport import Viewport
from pygeoportal.maps.shapes import Blocks, Floats, Integers, Shapes

# In pixels of an ordinary screen.
_CELL, _GAP = 256 / 12, 2
_DOT_RADIUS, _LARGEST_RADIUS = 4.5, 20
# Two symbols can touch only within so many cells.
_NEAR, _ROUNDS = 2, 10
# News of a cell could travel farther in so many rounds, but only along an unbroken slope of counts.
_MARGIN_CELLS = 16
_NEIGHBOURS = np.array([offset for offset in product(range(-_NEAR, _NEAR + 1), repeat=2) if any(offset)])


def cluster_attributes(count: int) -> dict[str, Any]:
    return {"count": count, "radius": float(_radius(np.array(count))), "label": _label(count), "ink": 0.0}


def _radius(counts: Any) -> Any:
    grown = np.minimum(7 + 3 * np.log10(np.maximum(counts, 1)), _LARGEST_RADIUS)
    return np.where(counts > 1, grown, _DOT_RADIUS)


def _label(count: int) -> str:
    """In four signs at most, and never more than there are."""
    for unit, letter in ((10**6, "M"), (1000, "k")):
        if count >= unit:
            return f"{count // unit if count >= 10 * unit else count * 10 // unit / 10:g}{letter}"
    return str(count)


class Clusters:
    def __init__(self, blocks: Blocks, view: Viewport) -> None:
        self._view, self._grid = view, _Grid(view)
        size = self._grid.rows * self._grid.period
        counts, sums, self._points = np.zeros(size), np.zeros((2, size)), list[tuple[Integers, Integers]]()
        for owners, x, y in self._grid.positions(blocks):
            cells = y.astype(np.intp) * self._grid.period + x.astype(np.intp)
            counts += np.bincount(cells, minlength=size)
            sums += [np.bincount(cells, axis, size) for axis in (x, y)]
            self._points.append((owners, cells))
        # A view wider than the world has each cell several times.
        columns = np.arange(self._grid.columns)
        sources = np.arange(self._grid.rows)[:, None] * self._grid.period + columns % self._grid.period
        self._rows, self._columns = np.nonzero(counts[sources])
        self._sources = sources[self._rows, self._columns]
        x, y = sums[:, self._sources] / counts[self._sources]
        self._places = self._grid.to_pixels(x + self._columns // self._grid.period * self._grid.period, y)
        self._counts = counts[self._sources].astype(np.int64)
        self._leaders = np.arange(len(self._counts))
        for _ in range(_ROUNDS):
            if not self._join_neighbours():
                break

    def shown(self) -> tuple[Floats, Integers]:
        """The places of those that reach into the picture, and the number of records in each."""
        shown = self._shown()
        return self._places[shown], np.bincount(self._members(shown)[0], minlength=len(shown))

    def records_at(self, column: int, row: int, reach: float) -> Integers:
        """Those of the clusters whose symbols are at a pixel, which is counted from the upper left corner."""
        shown = self._shown()
        cluster, owners = self._members(shown)
        radii = np.maximum(_radius(np.bincount(cluster, minlength=len(shown))) + 1, reach) * self._view.scale
        distances = np.hypot(*(self._places[shown] - (column + 0.5, self._view.height - row - 0.5)).T)
        return np.asarray(owners[(distances <= radii)[cluster]])

    def _shown(self) -> Integers:
        view, margin = self._view, (_LARGEST_RADIUS + 3) * self._view.scale
        inside = (self._places >= -margin) & (self._places <= (view.width + margin, view.height + margin))
        return np.flatnonzero(inside.all(axis=1) & (self._counts > 0))

    def _members(self, clusters: Integers) -> tuple[Integers, Integers]:
        """Each record of each of these clusters once: the cluster's position among them, and the record."""
        position = np.full(len(self._leaders), -1)
        position[clusters] = np.arange(len(clusters))
        position, copies, pairs = position[self._leaders], self._columns // self._grid.period, [np.empty(0, np.int64)]
        for copy in np.unique(copies[position >= 0]):
            by_cell = np.full(self._grid.rows * self._grid.period, -1)
            by_cell[self._sources[copies == copy]] = position[copies == copy]
            for owners, cells in self._points:
                found = by_cell.take(cells)
                pairs.append((owners * len(clusters) + found)[found >= 0])
        # They come nearly in order, of which only this kind of sort makes use.
        ordered = np.sort(np.concatenate(pairs), kind="stable")
        owners, found = np.divmod(ordered[np.diff(ordered, prepend=-1) > 0], max(len(clusters), 1))
        return found, owners

    def _join_neighbours(self) -> bool:
        """A cluster that touches no fuller one stays where it is, and takes in those that touch it. Did any?"""
        live = np.flatnonzero(self._counts)
        rows, columns, counts = self._rows[live] + _NEAR, self._columns[live] + _NEAR, self._counts[live]
        table = np.full((self._grid.rows + 2 * _NEAR, self._grid.columns + 2 * _NEAR), -1)
        table[rows, columns] = np.arange(len(live))
        near = table[rows[:, None] + _NEIGHBOURS[:, 0], columns[:, None] + _NEIGHBOURS[:, 1]]
        (x, y), radii = self._places[live].T, _radius(counts)
        distances = np.hypot(x[near] - x[:, None], y[near] - y[:, None]) / self._view.scale
        touching = (near >= 0) & (distances < radii[near] + radii[:, None] + _GAP)
        # Neighbours never tie, and no run of equal ones waits for its first.
        row, column = self._grid.on_earth(self._rows[live], self._columns[live])
        ranks = counts * 9 + row % 3 * 3 + column % 3
        leads = ~(touching & (ranks[near] > ranks[:, None])).any(axis=1)
        choices = np.where(touching & leads[near], distances, np.inf)
        joins = np.flatnonzero(~leads & np.isfinite(choices).any(axis=1))
        moved = np.arange(len(self._counts))
        moved[live[joins]] = live[near[joins, choices[joins].argmin(axis=1)]]
        self._counts = np.bincount(moved, self._counts, len(moved)).astype(np.int64)
        self._leaders = moved[self._leaders]
        return bool(len(joins))


class _Grid:
    """The cells in and around a view."""

    def __init__(self, view: Viewport) -> None:
        self._view, self._cell = view, _CELL * view.scale
        west, south, east, north = view.extent
        # The lower left corner of the picture, in pixels from the origin of the projection.
        self._corner = west * view.width / (east - west), south * view.height / (north - south)
        self._around = 0
        if view.upright:
            # A whole number of cells go round the world, so that its copies are alike.
            self._around = 3 * max(round(360 / view.degrees_per_pixel / self._cell / 3), 1)
        self._size = np.array([360 / view.degrees_per_pixel / self._around if self._around else self._cell, self._cell])
        self._first = np.floor(self._corner / self._size).astype(np.int64) - _MARGIN_CELLS
        # The copies of a tiny world end where those of other layers do.
        width = min(view.width / self._size[0], view.width / self._cell * 2)
        self.columns, self.rows = (math.ceil(n) + 2 * _MARGIN_CELLS + 1 for n in (width, view.height / self._cell))
        self.period = min(self.columns, self._around or self.columns)

    def on_earth(self, rows: Integers, columns: Integers) -> tuple[Integers, Integers]:
        return rows + self._first[1], columns + self._first[0]

    def to_pixels(self, x: Floats, y: Floats) -> Floats:
        """Whole ones, which keep figures sharp and the same in every tile."""
        return np.asarray(np.round((np.column_stack([x, y]) + self._first) * self._size - self._corner))

    def positions(self, blocks: Blocks) -> Iterator[tuple[Integers, Floats, Floats]]:
        """For each block: the owners of the points that are on the grid, and where they are, in cells."""
        wide = None if self._view.upright else self._view.widened(math.ceil((_MARGIN_CELLS + 1) * self._cell))
        for block in (one for one in blocks if len(one.points)):
            block = block.near(wide.regions()) if wide else block
            x, y = self._projected(block) if wide else self._upright(block)
            kept = np.flatnonzero((x >= 0) & (x < self.period) & (y >= 0) & (y < self.rows))
            if len(kept):
                yield block.owners[0].take(kept), x.take(kept), y.take(kept)

    def _upright(self, block: Shapes) -> tuple[Floats, Floats]:
        view, half = self._view, self._around // 2
        x = block.places[0] * (self._around / 360) - ((self._first[0] + half) % self._around - half)
        x += (x < 0) * float(self._around)
        x -= (x >= self._around) * float(self._around)
        northings = block.point_northings if view.crs.code == 3857 else block.places[1]
        return x, northings * (view.height / (view.extent.north - view.extent.south) / self._cell) - self._first[1]

    def _projected(self, block: Shapes) -> tuple[Floats, Floats]:
        x, y = self._view.to_pixels(*block.places)
        return (x + self._corner[0]) / self._cell - self._first[0], (y + self._corner[1]) / self._cell - self._first[1]
