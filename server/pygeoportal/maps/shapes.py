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
EARTH_RADIUS = 6378137.0
_MERCATOR_LIMIT = 89.9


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
    def places(self) -> Floats:
        """The longitudes and the latitudes of the points, as two rows."""
        return np.ascontiguousarray(self.points.T)

    @cached_property
    def northings(self) -> Floats:
        """The south and north of `bounds` in Web Mercator. To work them out takes longer than to draw a tile."""
        return mercator_northings(self.bounds[1::2])

    @cached_property
    def point_northings(self) -> Floats:
        return mercator_northings(self.places[1])

    @cached_property
    def area_owners(self) -> Integers:
        return np.concatenate(self.owners[1:]) if len(self.polygons) else self.owners[1]

    @cached_property
    def is_global(self) -> Mask:
        west, south, east, north = self.bounds
        return np.asarray((east - west >= _GLOBAL[0]) & (north - south >= _GLOBAL[1]))

    @cached_property
    def greatest_sides(self) -> tuple[float, float]:
        """The width of the widest area and the height of the tallest, in degrees."""
        width, height = (self.bounds[2:] - self.bounds[:2]).max(axis=1, initial=0).tolist()
        return width, height

    @cached_property
    def greatest_northing_span(self) -> float:
        return float((self.northings[1] - self.northings[0]).max(initial=0))

    @cached_property
    def meets_dateline(self) -> Mask:
        return np.asarray((np.abs(self.bounds[::2]) == 180).any(axis=0))

    def prepare(self) -> None:
        """Work out now all that is kept for drawing."""
        for name, member in vars(Shapes).items():
            if isinstance(member, cached_property):
                getattr(self, name)

    def where(self, points: Mask, areas: Mask) -> "Shapes":
        """`areas` is for the boxes and then the polygons."""
        if points.all() and areas.all() and len(points) + len(areas) == self.size:
            return self
        masks = points, areas[: len(self.boxes)], areas[len(self.boxes) :]
        return self._rows([mask.nonzero()[0] for mask in masks])

    def of(self, wanted: Callable[[Integers], Mask]) -> "Shapes":
        """Those whose owners pass a test."""
        return self.where(wanted(self.owners[0]), wanted(self.area_owners))

    def without(self, numbers: Integers) -> "Shapes":
        return self.of(lambda owners: np.isin(owners, numbers, invert=True)) if len(numbers) else self

    def near(self, parts: Sequence[Box]) -> "Shapes":
        """Those whose bounds meet one of some boxes."""
        (x, y), (west, south, east, north) = self.places, self.bounds
        points, areas = np.zeros(len(x), bool), np.zeros(len(west), bool)
        for box in parts:
            if len(x):
                points |= (x >= box.west) & (x <= box.east) & (y >= box.south) & (y <= box.north)
            rows = ((west <= box.east) & (east >= box.west)).nonzero()[0]
            areas[rows[(south.take(rows) <= box.north) & (north.take(rows) >= box.south)]] = True
        return self.where(points, areas)

    def in_blocks(self, size: int) -> list["Shapes"]:
        """Copies, so that none keeps the whole alive. Boxes of like size come together, as they are drawn alike."""
        lengths = np.maximum(self.boxes[:, 2] - self.boxes[:, 0], self.boxes[:, 3] - self.boxes[:, 1])
        # The first bits of a float are a rough logarithm, and few bits sort quickly.
        by_size = np.argsort((lengths.astype(np.float32).view(np.int32) >> 21).astype(np.int16), kind="stable")
        orders = np.arange(len(self.points)), by_size, np.arange(len(self.polygons))
        starts = range(0, max(map(len, orders)), size)
        return [self._rows([order[start : start + size] for order in orders]) for start in starts]

    def _rows(self, kept: list[Integers]) -> "Shapes":
        owners = [numbers.take(rows) for numbers, rows in zip(self.owners, kept, strict=True)]
        return Shapes(self.points.take(kept[0], 0), self.boxes.take(kept[1], 0), self.polygons.take(kept[2]), owners)


# Many shapes are held in blocks, so that an edit copies one of them, and each fits the processor's cache.
Blocks = Sequence[Shapes]


def among(numbers: Integers) -> Callable[[Integers], Mask]:
    """A test of whether record numbers are among these, which is quick however often it is used."""
    table = np.zeros(int(numbers.max(initial=0)) + 2, bool)
    table[numbers] = True
    return lambda owners: table.take(owners, mode="clip")


def smallest_first(blocks: Blocks, numbers: Integers) -> list[int]:
    """Some records, each once, by the area of all their shapes."""
    numbers, wanted = np.unique(numbers), among(numbers)
    whole = Shapes.joined([block.of(wanted) for block in blocks])
    areas = np.concatenate([np.prod(whole.boxes[:, 2:] - whole.boxes[:, :2], axis=1), shapely.area(whole.polygons)])
    totals = np.bincount(np.searchsorted(numbers, whole.area_owners), areas, len(numbers))
    return list(numbers[np.argsort(totals, kind="stable")].tolist())


def owners_in(blocks: Blocks, box: Box) -> Integers:
    """The record of each shape that meets a box."""
    near = Shapes.joined([block.near(box.parts()) for block in blocks])
    touched = near.owners[2][shapely.intersects(near.polygons, box_geometry(box))]
    return np.concatenate([near.owners[0], near.owners[1], touched])


def with_lone_points_as_boxes(blocks: Blocks) -> Blocks:
    """The areas, and a box of no size for each point of a record that has no area."""
    if not any(len(block.points) for block in blocks):
        return blocks
    has_area = among(np.concatenate([block.area_owners for block in blocks]))
    lone = Shapes.joined([block.where(~has_area(block.owners[0]), np.zeros(0, bool)) for block in blocks])
    return [*blocks, Shapes(boxes=np.tile(lone.points, 2), owners=[lone.owners[1], lone.owners[0], lone.owners[2]])]


def mercator_northings(latitudes: Floats) -> Floats:
    clipped = np.radians(np.clip(latitudes, -_MERCATOR_LIMIT, _MERCATOR_LIMIT))
    return np.asarray(np.arcsinh(np.tan(clipped)) * EARTH_RADIUS)


def spread(counts: Integers) -> tuple[Integers, Integers]:
    """For items in groups of these sizes: each item's group, and its place in that."""
    groups = np.repeat(np.arange(len(counts)), counts)
    return groups, np.arange(len(groups)) - np.repeat(np.cumsum(counts) - counts, counts)
