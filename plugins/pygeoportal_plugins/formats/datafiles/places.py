"""Where on Earth the coordinates of a data file lie."""

import math

import numpy as np
import shapely
from numpy.typing import NDArray
from pyproj import CRS, Transformer
from pyproj.exceptions import ProjError

from pygeoportal.plugin.place import vet_crs
from pygeoportal.plugin.text import quoted
from pygeoportal_plugins.formats.datafiles.survey import Box, Survey

DEGREES = CRS.from_epsg(4326)
_EARTH_RADII = 6.3e6, 6.4e6
_POINTS_PER_SIDE = 101
_NAMELESS = ("unknown", "undefined", "unnamed")


class Extent:
    """The box of shapes in degrees, given some at a time. It crosses the dateline, if that is far shorter."""

    def __init__(self) -> None:
        self._west = self._south = math.inf
        self._east = self._north = -math.inf
        # The edges of what lies in the eastern and in the western hemisphere.
        self._eastern, self._western = 180.0, -180.0

    def add(self, shapes: NDArray[np.object_]) -> None:
        bounds = shapely.bounds(shapely.get_parts(shapes))
        west, south, east, north = bounds[np.isfinite(bounds).all(axis=1)].T
        self._west, self._south = west.min(initial=self._west), south.min(initial=self._south)
        self._east, self._north = east.max(initial=self._east), north.max(initial=self._north)
        self._eastern = west[west >= 0].min(initial=self._eastern)
        self._western = east[west < 0].max(initial=self._western)

    def boxes(self) -> list[Box]:
        if self._west > self._east:
            return []
        crosses = self._eastern - self._western > 180 and self._east - self._west > 180
        west, east = (self._eastern, self._western) if crosses else (self._west, self._east)
        return [(float(west), max(float(self._south), -90), float(east), min(float(self._north), 90))]


def earthly_crs(definition: str, survey: Survey) -> CRS | None:
    """The system, noted in the survey; None, with a warning, if it places nothing on Earth. Raises DocumentError."""
    if not definition:
        survey.warnings.append("the file names no reference system, so it has no place")
        return None
    vet_crs(definition)
    try:
        crs = CRS.from_user_input(definition)
    except ProjError:
        survey.warnings.append(f"the reference system {quoted(definition)} is not known, so the data have no place")
        return None
    if (name := crs_name(crs)).lower() not in _NAMELESS:
        survey.reference_systems.append(name)
    radius = crs.ellipsoid.semi_major_metre if crs.ellipsoid else 0
    if (crs.is_geographic or crs.is_projected) and _EARTH_RADII[0] < radius < _EARTH_RADII[1]:
        return crs
    survey.warnings.append(f"the reference system {quoted(crs.name)} gives no place on Earth")
    return None


def crs_name(crs: CRS) -> str:
    if authority := crs.to_authority():
        return ":".join(authority)
    is_nameless = crs.name.lower() in _NAMELESS
    return crs.coordinate_operation.method_name if is_nameless and crs.coordinate_operation else crs.name


def add_bounds(survey: Survey, bounds: Box, crs: CRS) -> None:
    """Of the least and greatest x and y."""
    try:
        move = Transformer.from_crs(crs, DEGREES, always_xy=True)
        is_plain = crs.is_geographic and crs.axis_info[0].unit_name.startswith("degree")
        is_plain = is_plain and not crs.is_derived and not (crs.prime_meridian and crs.prime_meridian.longitude)
        edges = bounds if is_plain else move.transform_bounds(*bounds, densify_pts=_POINTS_PER_SIDE)
        box = edges if np.isfinite(edges).all() else _visible_part(bounds, move)
    except (ProjError, ValueError):
        box = None
    if box and box[1] < 90 + 1e-3 and box[3] > -90 - 1e-3 and max(map(abs, box)) <= 720:
        survey.boxes.append(on_globe(box))
    else:
        shown = ", ".join(f"{bound:g}" for bound in bounds)
        survey.warnings.append(f"the bounds {shown} lie outside {crs_name(crs)}, so the data have no place")


def on_globe(box: Box) -> Box:
    west, south, east, north = map(float, box)
    if east - west >= 360 - 1e-3:
        west, east = -180, 180
    west, east = (one if abs(one) <= 180 else (one + 180) % 360 - 180 for one in (west, east))
    return west, max(south, -90), east, min(north, 90)


def longitude_range(longitudes: NDArray[np.float64], *, is_grid: bool) -> tuple[float, float]:
    """A grid with no gap wider than its steps goes all round. Points cross the dateline if that is far shorter."""
    around = np.unique(np.where(np.abs(longitudes) > 180, (longitudes + 180) % 360 - 180, longitudes))
    gaps = np.diff(around, append=around[0] + 360)
    widest = int(gaps.argmax())
    if is_grid and len(gaps) > 3 and gaps[widest] <= max(1.5 * np.sort(gaps)[-2], 1):
        return -180, 180
    if not is_grid and gaps[widest] <= 180:
        return float(around[0]), float(around[-1])
    return float(around[(widest + 1) % len(around)]), float(around[widest])


def _visible_part(bounds: Box, move: Transformer) -> Box | None:
    """The edges of a satellite's view, or of a map of the world, lie beside the globe."""
    axes = (np.linspace(low, high, _POINTS_PER_SIDE) for low, high in (bounds[::2], bounds[1::2]))
    xs, ys = np.meshgrid(*axes)
    longitudes, latitudes = move.transform(xs, ys)
    if not (seen := np.isfinite(longitudes) & np.isfinite(latitudes)).any():
        return None
    west, east = longitude_range(longitudes[seen], is_grid=True)
    return west, latitudes[seen].min(), east, latitudes[seen].max()
