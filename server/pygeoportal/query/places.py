"""Spatial tests, and the axis order of the geometry in them."""

import math
from dataclasses import dataclass
from typing import cast, get_args

import numpy as np
import shapely
from pyproj import Geod
from shapely.errors import ShapelyError

from pygeoportal import limits
from pygeoportal.errors import RequestError, quoted
from pygeoportal.model.place import gml
from pygeoportal.model.place.boxes import Box, query_box
from pygeoportal.model.place.crs import LATLON, LONLAT, Crs, find_crs
from pygeoportal.model.place.footprint import Geometry, box_geometry, on_globe, unwrap
from pygeoportal.query.fields import FOOTPRINT
from pygeoportal.query.tree import Exists, InBox, Not, Query, Relation, Spatial, all_of

OPERATORS = (*get_args(Relation), "bbox", "disjoint", "dwithin", "beyond")
_METRES = {"m": 1.0, "km": 1000.0, "ft": 0.3048, "mi": 1609.344, "nmi": 1852.0}
_UNITS = {
    **{name: name for name in (*_METRES, "deg")},
    **dict.fromkeys(("meter", "meters", "metre", "metres", "9001"), "m"),
    **dict.fromkeys(("kilometer", "kilometers", "kilometre", "kilometres", "9036"), "km"),
    **dict.fromkeys(("degree", "degrees", "9102"), "deg"),
    "feet": "ft",
    "foot": "ft",
    "miles": "mi",
    "statute miles": "mi",
    "nautical miles": "nmi",
}
_EARTH = Geod(ellps="WGS84")


def read_box(text: str, parameter: str, crs: str = "") -> Box:
    """Four numbers in a URL parameter: `west,south,east,north`, unless a CRS says otherwise."""
    try:
        numbers = list(map(_number, text.split(",")))
        return Axes(True).box(Box(*numbers), crs) if crs and len(numbers) == 4 else query_box(numbers)
    except (ValueError, RequestError) as error:
        raise RequestError(f"{parameter} {quoted(text)} is no west,south,east,north: {error}", parameter) from error


def _number(text: str) -> float:
    try:
        return float(text)
    except ValueError:
        raise ValueError(f"{quoted(text.strip())} is no number") from None


@dataclass(frozen=True)
class Axes:
    """Reads geometry by its CRS. With none it takes the default order, unless the numbers rule that out."""

    longitude_first: bool

    def box(self, corners: Box, crs: str = "") -> Box:
        try:
            system = self._system(crs, corners)
            if system.north_first:
                corners = Box(corners.south, corners.west, corners.north, corners.east)
            return query_box(corners if system.geographic else system.box_to_lonlat(corners))
        except ValueError as error:
            raise RequestError(str(error)) from error

    def geometry(self, written: Geometry, crs: str = "") -> Geometry:
        if shapely.get_num_coordinates(written) > limits.QUERY_VERTICES:
            raise RequestError(f"a geometry has more than the limit of {limits.QUERY_VERTICES:,} vertices")
        if written.is_empty or not np.isfinite(shapely.get_coordinates(written)).all():
            raise RequestError("a geometry needs finite coordinates")
        try:
            system = self._system(crs, Box(*written.bounds))
            geometry = gml.swap_axes(written) if system.north_first else written
            if not system.geographic:
                geometry = shapely.union_all([unwrap(p) for p in shapely.get_parts(system.to_lonlat(geometry))])
            return on_globe(geometry)
        except (ValueError, ShapelyError) as error:
            raise RequestError(str(error)) from error

    def _system(self, crs: str, bounds: Box) -> Crs:
        if crs.strip():
            return find_crs(crs)
        first_wide = max(abs(bounds.west), abs(bounds.east)) > 90
        second_wide = max(abs(bounds.south), abs(bounds.north)) > 90
        if first_wide != second_wide:
            return LONLAT if first_wide else LATLON
        # Only longitudes can descend, across the dateline.
        first_falls, second_falls = bounds.west > bounds.east, bounds.south > bounds.north
        if first_falls != second_falls:
            return LONLAT if first_falls else LATLON
        return LONLAT if self.longitude_first else LATLON


def relate(name: str, place: Box | Geometry, distance: float = 0, units: str = "m") -> Query:
    """The test that one of OPERATORS makes of a box or a geometry."""
    if name in ("disjoint", "beyond"):
        near = relate("intersects" if name == "disjoint" else "dwithin", place, distance, units)
        return all_of([Exists(FOOTPRINT), Not(near)])
    if name == "bbox" and not isinstance(place, Box):
        place = Box(*place.bounds)
    if name in ("bbox", "intersects") and isinstance(place, Box):
        return InBox(place)
    geometry = box_geometry(place) if isinstance(place, Box) else place
    if name == "dwithin":
        return Spatial("intersects", surroundings(geometry, distance, units))
    return Spatial(cast(Relation, name), geometry)


def surroundings(geometry: Geometry, distance: float, units: str) -> Geometry:
    """All that lies within a distance of a geometry."""
    unit = _UNITS.get(units.strip().lower().replace("#", ":").replace("/", ":").rpartition(":")[2])
    if unit is None:
        raise RequestError(f"unknown unit {quoted(units)}; use one of {', '.join(_METRES)} or deg")
    if not (math.isfinite(distance) and distance >= 0):
        raise RequestError("a distance must be a finite number, and not negative")
    if distance == 0:
        return geometry
    if unit == "deg":
        return on_globe(geometry.buffer(min(distance, 360), quad_segs=32))
    metres = distance * _METRES[unit]
    if metres > limits.QUERY_DISTANCE_KM * 1000:
        raise RequestError(f"a distance is over the limit of {limits.QUERY_DISTANCE_KM:,} km")
    outline = shapely.get_coordinates(shapely.segmentize(geometry, max(geometry.length / 200, 1e-6)))
    discs = [_disc(x, y, metres) for x, y in outline[:: len(outline) // 400 + 1]]
    # No degree is longer than 111.7 km, so this band never reaches too far; it fills in between the discs.
    return shapely.union_all([on_globe(geometry.buffer(metres / 111_700)), *discs])


def _disc(longitude: float, latitude: float, metres: float) -> Geometry:
    bearings = np.linspace(0, 360, 128, endpoint=False)
    ones = np.ones_like(bearings)
    east, north, _ = _EARTH.fwd(longitude * ones, np.clip(latitude, -90, 90) * ones, bearings, metres * ones)
    return unwrap(shapely.Polygon(np.column_stack([east, north])))
