"""The horizontal axes of a netCDF file, and the place that they give."""

import re
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from pyproj import CRS
from pyproj.exceptions import ProjError

from pygeoportal.plugin.text import quoted
from pygeoportal_plugins.formats.datafiles.places import DEGREES, add_bounds, earthly_crs, longitude_range
from pygeoportal_plugins.formats.datafiles.survey import Survey

_STANDARD_NAMES = {"longitude": "longitude", "latitude": "latitude", "grid_longitude": "x", "grid_latitude": "y"}
_STANDARD_NAMES |= {f"projection_{axis}_{kind}coordinate": axis for axis in "xy" for kind in ("", "angular_")}
_PLAIN_NAMES = {"lon": "longitude", "longitude": "longitude", "lat": "latitude", "latitude": "latitude"}
_METRES = {"km": 1000, "kilometer": 1000, "kilometre": 1000, "m": 1, "meter": 1, "metre": 1}


class Axis(NamedTuple):
    dimensions: tuple[str, ...]
    values: NDArray[np.float64]
    units: str


class Plane(NamedTuple):
    x: Axis
    y: Axis
    # The attributes of the grid mapping.
    mapping: dict[str, Any]
    is_projected: bool
    # The longitudes and the latitudes, if the file has them.
    degrees: list[Axis]

    @property
    def is_grid(self) -> bool:
        return self.x.dimensions != self.y.dimensions and all(
            len(axis.dimensions) == 1
            and axis.values.size > 1
            and np.isfinite(axis.values).all()
            and np.ptp(axis.values)
            for axis in (self.x, self.y)
        )


class Placed(NamedTuple):
    crs: CRS
    # In its units.
    x: NDArray[np.float64]
    y: NDArray[np.float64]


def role_of(name: str, attributes: dict[str, Any]) -> str:
    """`longitude`, `latitude`, `x`, `y` or `time`, if a variable is such a coordinate."""
    units, standard, axis = (str(attributes.get(key, "")).strip().lower() for key in ("units", "standard_name", "axis"))
    if re.search(r"\ssince\s", units):
        return (
            "time" if standard == "time" or axis == "t" or re.search("time|^(t|day|date|juld)$", name.lower()) else ""
        )
    if standard in _STANDARD_NAMES:
        return _STANDARD_NAMES[standard]
    if direction := re.fullmatch(r"degrees?[_ ]?(e|east|n|north)", units):
        return "longitude" if direction[1].startswith("e") else "latitude"
    return _PLAIN_NAMES.get(name.lower()) or next((one for one in (axis, name.lower()) if one in ("x", "y")), "")


def place(plane: Plane, survey: Survey) -> Placed | None:
    """Adds the box and the reference system to the survey."""
    crs = _crs(plane.mapping, survey) if plane.mapping or plane.is_projected else DEGREES
    if crs is None and not (plane.is_projected and plane.degrees):
        return None
    if plane.degrees:
        _add_degrees(plane, survey)
    if crs is None:
        return None
    if not plane.is_projected:
        return Placed(DEGREES, np.unwrap(plane.x.values.ravel(), period=360), plane.y.values) if survey.boxes else None
    x, y = (axis.values * _scale(axis.units, crs, plane.mapping) for axis in (plane.x, plane.y))
    if not survey.boxes and np.isfinite(x).any() and np.isfinite(y).any():
        across, up = (np.ptp(axis) / (axis.size - 1) / 2 if plane.is_grid else 0 for axis in (x, y))
        add_bounds(survey, (np.nanmin(x) - across, np.nanmin(y) - up, np.nanmax(x) + across, np.nanmax(y) + up), crs)
    return Placed(crs, x, y) if survey.boxes else None


def _add_degrees(plane: Plane, survey: Survey) -> None:
    longitudes, latitudes = (
        axis.values[np.abs(axis.values) <= most] for axis, most in zip(plane.degrees, (720, 90.001), strict=True)
    )
    if longitudes.size and latitudes.size:
        is_grid = plane.x.dimensions != plane.y.dimensions or len(plane.x.dimensions) > 1
        west, east = longitude_range(longitudes, is_grid=is_grid)
        box = west, max(latitudes.min(), -90), east, min(latitudes.max(), 90)
        # Most are single precision, whose further digits are noise.
        west, south, east, north = (round(float(bound), 5) for bound in box)
        survey.boxes.append((west, south, east, north))


def _crs(mapping: dict[str, Any], survey: Survey) -> CRS | None:
    if written := next((mapping[name] for name in ("crs_wkt", "spatial_ref") if name in mapping), ""):
        return earthly_crs(str(written), survey)
    if not mapping:
        return earthly_crs("", survey)
    parameters = {name: np.asarray(value).tolist() for name, value in mapping.items()}
    # Of the texts, pyproj makes names and commands for PROJ.
    parameters = {name: value for name, value in parameters.items() if re.fullmatch(r"[\w\s.,()\[\]+-]*", str(value))}
    try:
        definition = CRS.from_cf(parameters).to_wkt()
    except (ProjError, KeyError, TypeError, ValueError):
        if other := next((str(mapping[name]) for name in ("epsg_code", "proj4", "proj4text") if name in mapping), ""):
            return earthly_crs(other, survey)
        survey.warnings.append(f"the grid mapping {quoted(str(mapping.get('grid_mapping_name', '')))} cannot be read")
        return None
    return earthly_crs(definition, survey)


def _scale(units: str, crs: CRS, mapping: dict[str, Any]) -> float:
    """From the units of an axis to those of its system."""
    units = units.lower().removesuffix("s")
    if units in ("rad", "radian") and "perspective_point_height" in mapping:
        return float(mapping["perspective_point_height"])
    return _METRES[units] / crs.axis_info[0].unit_conversion_factor if units in _METRES and crs.is_projected else 1
