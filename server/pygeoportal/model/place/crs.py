"""Coordinate reference systems: their many names, their axis order, and the way to longitude and latitude."""

import re
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
import shapely
from pyproj import CRS, Transformer
from pyproj.exceptions import ProjError

from pygeoportal.errors import quoted
from pygeoportal.model.place.boxes import Box
from pygeoportal.model.place.empty_parts import without_empty_parts
from pygeoportal.model.place.footprint import Geometry

_CRS84 = re.compile(r"CRS:?:?84$", re.IGNORECASE)
_EPSG = re.compile(r"EPSG\b.*?[:/#]\s*(\d{4,6})\)?$", re.IGNORECASE)
_WEB_MERCATOR_ALIASES = {900913: 3857, 102100: 3857, 102113: 3857}


@dataclass(frozen=True)
class Crs:
    code: int
    # Whether the system lists latitude or northing first.
    north_first: bool
    geographic: bool

    def to_lonlat(self, geometry: Geometry) -> Geometry:
        """A geometry given east first in this system, in longitude and latitude."""
        if self.code == 4326:
            return geometry
        if not self.geographic and geometry.length:
            geometry = shapely.segmentize(without_empty_parts(geometry), geometry.length / 200)
        moved = shapely.transform(geometry, transformer(self.code, 4326).transform, interleaved=False)
        if not np.isfinite(shapely.get_coordinates(moved)).all():
            raise ValueError(f"the coordinates lie outside EPSG:{self.code}")
        return moved

    def box_to_lonlat(self, box: Box) -> Box:
        if self.code == 4326:
            return box
        try:
            moved = Box(*transformer(self.code, 4326).transform_bounds(*box, densify_pts=50))
        except ProjError as error:
            raise ValueError(f"the box lies outside EPSG:{self.code}") from error
        return moved


LONLAT = Crs(4326, north_first=False, geographic=True)
LATLON = Crs(4326, north_first=True, geographic=True)


@lru_cache(maxsize=128)
def transformer(source: int, target: int) -> Transformer:
    return Transformer.from_crs(source, target, always_xy=True)


@lru_cache(maxsize=256)
def find_crs(name: str) -> Crs:
    """The system that an EPSG code, URN or URL names. Raises ValueError if PROJ has none such."""
    name = name.strip()
    if _CRS84.search(name):
        return LONLAT
    unknown = ValueError(f"unknown coordinate reference system {quoted(name)}")
    match = _EPSG.search(name[:200])
    if not match:
        raise unknown
    code = _WEB_MERCATOR_ALIASES.get(int(match[1]), int(match[1]))
    # GML 2's URL form is east first by convention, whatever the system says.
    legacy = "epsg.xml#" in name.lower()
    if code == 4326:
        return LONLAT if legacy else LATLON
    try:
        system = CRS.from_epsg(code)
        transformer(code, 4326)
    except ProjError as error:
        raise unknown from error
    if not (system.is_geographic or system.is_projected):
        raise unknown
    # Polar systems point both axes north or south, so only the name tells them apart.
    north_first = bool(re.search("lat|north|south", system.axis_info[0].name, re.IGNORECASE))
    return Crs(code, north_first and not legacy, system.is_geographic)
