"""Where on Earth a record's data lie."""

import math
from typing import Any, TypeAlias

import numpy as np
import shapely
from msgspec import Struct
from shapely.affinity import translate

from pygeoportal import limits
from pygeoportal.errors import DocumentError
from pygeoportal.model.notices import Concern, Warn
from pygeoportal.model.place.boxes import WORLD, Box, enclosing, wrap_span

# Shapely has no type annotations.
Geometry: TypeAlias = Any

_SLIP_DEGREES = 20
_WILDEST_LONGITUDE = 720


class Footprint(Struct, frozen=True, omit_defaults=True):
    """Boxes (points among them), and as WKT the polygons and lines that are not boxes."""

    boxes: tuple[Box, ...] = ()
    shapes: tuple[str, ...] = ()

    def __bool__(self) -> bool:
        return bool(self.boxes or self.shapes)

    def parts(self) -> list[Box]:
        return [part for box in self.boxes for part in box.parts()]

    def shape_geometries(self) -> list[Geometry]:
        return [shapely.from_wkt(shape) for shape in self.shapes]

    def all_boxes(self) -> list[Box]:
        """The boxes, and one around each shape that they do not cover."""
        if not self.shapes:
            return list(self.boxes)
        around = (enclosing(map(Box._make, _part_bounds(shape))) for shape in self.shape_geometries())
        extra = [box for box in around if box and not any(own.covers(box) for own in self.boxes[:100])]
        return [*self.boxes, *extra]

    def envelope(self) -> Box | None:
        if len(self.boxes) == 1 and not self.shapes:
            return self.boxes[0]
        return enclosing(self.all_boxes())

    def geometry(self) -> Geometry:
        pieces = [*map(box_geometry, self.parts()), *self.shape_geometries()]
        return pieces[0] if len(pieces) == 1 else shapely.union_all(pieces)


def _part_bounds(shape: Geometry) -> list[list[float]]:
    return list(shapely.bounds(shapely.get_parts(shape)).tolist())


def box_geometry(box: Box) -> Geometry:
    """A box as the point, line or polygon that it is."""
    parts = box.parts()
    if len(parts) > 1:
        return shapely.union_all([box_geometry(part) for part in parts])
    west, south, east, north = parts[0]
    if west == east and south == north:
        return shapely.Point(west, south)
    if west == east or south == north:
        return shapely.LineString([(west, south), (east, north)])
    return shapely.box(west, south, east, north)


def on_globe(geometry: Geometry) -> Geometry:
    """A valid geometry within ±180, what lay beyond the dateline having been moved round."""
    geometry = shapely.make_valid(geometry)
    west, _, east, _ = geometry.bounds
    if geometry.is_empty or (west >= -180 and east <= 180):
        return geometry
    turns = range(max(math.floor((west + 180) / 360), -3), min(math.ceil((east + 180) / 360), 4))
    world = box_geometry(WORLD)
    return shapely.union_all([translate(geometry, -360 * turn).intersection(world) for turn in turns])


def unwrap(geometry: Geometry) -> Geometry:
    """A line or polygon whose steps of over 180° are taken the short way, across the dateline."""
    if geometry.geom_type == "LineString":
        return shapely.LineString(_unwrap_path(geometry))
    if geometry.geom_type != "Polygon":
        return geometry
    outer, *holes = (_ring_area(_unwrap_path(ring)) for ring in shapely.get_rings(geometry))
    return on_globe(outer).difference(shapely.union_all([on_globe(hole) for hole in holes]))


def _unwrap_path(path: Geometry) -> Any:
    points = shapely.get_coordinates(path)
    steps = np.diff(points[:, 0])
    ends = np.abs(points[:, 0]) == 180
    # A long edge of a rectangle, or one that ends on the dateline, is meant as it is written.
    rectangle = len(points) == 5 and len(set(points[:, 0])) == 2 and np.abs(steps).max() < 270
    crossing = (np.abs(steps) > 180) & ~ends[:-1] & ~ends[1:] & (not rectangle)
    points[1:, 0] -= 360 * np.cumsum(np.sign(steps) * crossing)
    return points


def _ring_area(points: Any) -> Geometry:
    if abs(points[0, 0] - points[-1, 0]) > 180:  # The ring goes round a pole.
        pole = math.copysign(90, points[:, 1].mean())
        points = np.vstack([points, [points[-1, 0], pole], [points[0, 0], pole]])
    return shapely.Polygon(points)


class FootprintCollector:
    """Turns the boxes and shapes that a document declares into its Footprint."""

    def __init__(self, warn: Warn) -> None:
        self._warn = warn
        self._boxes: dict[Box, None] = {}
        self._shapes: dict[str, None] = {}
        self._vertices = 0

    def add_box(self, box: Box, shown: str) -> None:
        west, south, east, north = box
        self._count(4)
        if flaw := _flaw(box):
            self._warn(Concern.UNUSABLE_FOOTPRINT, f"the box {shown} was left out: {flaw}")
            return
        if south > north:
            south, north = north, south
            self._warn(Concern.CORRECTED_FOOTPRINT, f"the box {shown} has south above north; swapped")
        reversed_as_written = west > east
        west, east = wrap_span(west, east)
        if reversed_as_written and 0 < west - east < _SLIP_DEGREES and west * east >= 0:
            west, east = east, west
            self._warn(Concern.CORRECTED_FOOTPRINT, f"the box {shown} has west beyond east; swapped")
        self._boxes[Box(west, south, east, north)] = None

    def add_geometry(self, geometry: Geometry, shown: str) -> None:
        self._count(int(shapely.get_num_coordinates(geometry)))
        for part in shapely.get_parts(geometry):
            if part.is_empty:
                continue
            bounds = Box(*part.bounds)
            if part.geom_type.startswith(("Multi", "GeometryCollection")):
                self.add_geometry(part, shown)
            elif flaw := _flaw(bounds):
                self._warn(Concern.UNUSABLE_FOOTPRINT, f"the shape {shown} was left out: {flaw}")
            elif bounds.is_point:
                self.add_box(bounds, shown)
            else:
                self._add_shape(on_globe(unwrap(part)), shown)

    def finish(self) -> Footprint:
        return Footprint(tuple(self._boxes), tuple(self._shapes))

    def _add_shape(self, shape: Geometry, shown: str) -> None:
        if shape.is_empty:
            self._warn(Concern.UNUSABLE_FOOTPRINT, f"the shape {shown} was left out: it encloses nothing")
        elif shape.equals(box_geometry(Box(*shape.bounds))):
            self._boxes[Box(*shape.bounds)] = None
        else:
            self._shapes[shapely.to_wkt(shape, rounding_precision=-1)] = None

    def _count(self, vertices: int) -> None:
        self._vertices += vertices
        if self._vertices > limits.VERTICES:
            raise DocumentError(f"the footprint has more than the limit of {limits.VERTICES:,} vertices")


def _flaw(box: Box) -> str | None:
    if not all(map(math.isfinite, box)):
        return "its coordinates are not finite"
    if not any(box):
        return "all of its coordinates are zero"
    if max(map(abs, box)) > _WILDEST_LONGITUDE:
        return "its coordinates are not degrees, perhaps projected metres"
    if max(abs(box.south), abs(box.north)) > 90:
        return "a latitude is past ±90"
    return None
