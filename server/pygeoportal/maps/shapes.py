"""Footprints as arrays, ready to be drawn."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
import shapely
from numpy.typing import NDArray

from pygeoportal.model.place.boxes import Box
from pygeoportal.model.place.footprint import box_geometry

Floats = NDArray[np.float64]
Integers = NDArray[np.int64]
Mask = NDArray[np.bool_]
Geometries = NDArray[np.object_]

# A footprint that is this wide and this tall, in degrees, counts as global.
_GLOBAL = 340, 90


@dataclass(frozen=True)
class Shapes:
    """In longitude and latitude, none crossing the dateline."""

    points: Floats = field(default_factory=lambda: np.empty((0, 2)))
    boxes: Floats = field(default_factory=lambda: np.empty((0, 4)))
    # Shapely polygons that are not boxes.
    polygons: Geometries = field(default_factory=lambda: np.empty(0, dtype=object))
    # For the points, the boxes and the polygons: the number of the record that each belongs to.
    owners: Sequence[Integers] = field(default_factory=lambda: [np.empty(0, np.int64)] * 3)

    @staticmethod
    def joined(parts: Sequence["Shapes"]) -> "Shapes":
        parts = [part for part in parts if part.size] or [Shapes()]
        if len(parts) == 1:
            return parts[0]
        return Shapes(
            np.concatenate([part.points for part in parts]),
            np.concatenate([part.boxes for part in parts]),
            np.concatenate([part.polygons for part in parts]),
            [np.concatenate(owners) for owners in zip(*(part.owners for part in parts), strict=True)],
        )

    @property
    def size(self) -> int:
        return len(self.points) + len(self.boxes) + len(self.polygons)

    @cached_property
    def bounds(self) -> Floats:
        """West, south, east and north of the boxes and then the polygons, as four rows: those compare quickest."""
        return np.ascontiguousarray(np.concatenate([self.boxes, shapely.bounds(self.polygons)]).T)

    @cached_property
    def _places(self) -> Floats:
        return np.ascontiguousarray(self.points.T)

    def where(self, points: Mask, areas: Mask) -> "Shapes":
        """`areas` is for the boxes and then the polygons."""
        kept = [np.flatnonzero(mask) for mask in (points, areas[: len(self.boxes)], areas[len(self.boxes) :])]
        owners = [numbers.take(rows) for numbers, rows in zip(self.owners, kept, strict=True)]
        return Shapes(self.points.take(kept[0], 0), self.boxes.take(kept[1], 0), self.polygons.take(kept[2]), owners)

    def of(self, wanted: Callable[[Integers], Mask]) -> "Shapes":
        """Those whose owners pass a test."""
        return self.where(wanted(self.owners[0]), wanted(np.concatenate(self.owners[1:])))

    def without(self, numbers: Integers) -> "Shapes":
        return self.of(lambda owners: np.isin(owners, numbers, invert=True)) if len(numbers) else self

    def near(self, parts: Sequence[Box]) -> "Shapes":
        """Those whose bounds meet one of some boxes."""
        (x, y), (west, south, east, north) = self._places, self.bounds
        points, areas = np.zeros(len(x), bool), np.zeros(len(west), bool)
        for box in parts:
            points |= (x >= box.west) & (x <= box.east) & (y >= box.south) & (y <= box.north)
            areas |= (west <= box.east) & (east >= box.west) & (south <= box.north) & (north >= box.south)
        return self if points.all() and areas.all() else self.where(points, areas)

    def parted_by_size(self, degrees: float) -> tuple["Shapes", "Shapes"]:
        """The ordinary areas, and the vast ones: those that are global, or longer than this and not thin."""
        west, south, east, north = self.bounds
        width, height = east - west, north - south
        vast = (np.maximum(width, height) > degrees) & (np.minimum(width, height) > degrees / 8)
        vast, no_points = vast | ((width >= _GLOBAL[0]) & (height >= _GLOBAL[1])), np.zeros(0, bool)
        return self.where(no_points, ~vast), self.where(no_points, vast)

    def smallest_first(self, box: Box) -> list[int]:
        """The records that have a shape in a box, by the area of all their shapes."""
        near = self.near(box.parts())
        touched = near.owners[2][shapely.intersects(near.polygons, box_geometry(box))]
        numbers = np.unique(np.concatenate([near.owners[0], near.owners[1], touched]))
        whole = self.of(lambda owners: np.isin(owners, numbers))
        areas = np.concatenate([np.prod(whole.boxes[:, 2:] - whole.boxes[:, :2], axis=1), shapely.area(whole.polygons)])
        totals = np.bincount(np.searchsorted(numbers, np.concatenate(whole.owners[1:])), areas, len(numbers))
        return list(numbers[np.argsort(totals, kind="stable")].tolist())


def spread(counts: Integers) -> tuple[Integers, Integers]:
    """For items in groups of these sizes: each item's group, and its place in that."""
    groups = np.repeat(np.arange(len(counts)), counts)
    return groups, np.arange(len(groups)) - np.repeat(np.cumsum(counts) - counts, counts)
