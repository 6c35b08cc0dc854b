"""Esri's extents, in its own codes for reference systems, and its times in milliseconds."""

import math
from contextlib import suppress
from functools import lru_cache
from typing import Any

from pyproj import CRS, Transformer
from pyproj.exceptions import ProjError

from pygeoportal.plugin import Concern, DocumentError, Draft, Identifier
from pygeoportal.plugin.data import objects_at, text_at, texts_at
from pygeoportal.plugin.place import vet_crs
from pygeoportal.plugin.text import quoted
from pygeoportal.plugin.time import add_interval, timestamp
from pygeoportal_plugins.formats.arcgis_rest.descriptions import Json

Bounds = tuple[float, float, float, float]

_SIDES = ("xmin", "ymin", "xmax", "ymax")
_WEB_MERCATOR = ("3857", "102100", "102113", "900913", "3785")
_EARTH_RADIUS = 6_378_137
# No data are truly wider than this in a system that is made for one zone or one state.
_WIDEST_LOCAL_METRES = 6_000_000
_LOCAL_DEGREES = 15
# From the year 1 to the year 9999.
_MILLISECONDS = range(-62_135_596_800_000, 253_402_300_800_000)


def add_extent(draft: Draft, extent: Json, usual_reference: Json) -> None:
    reference = next(iter(objects_at(extent, "spatialReference")), usual_reference)
    codes = tuple(code.removesuffix(".0") for key in ("latestWkid", "wkid") for code in texts_at(reference, key))
    written = [text_at(extent, side) for side in _SIDES]
    try:
        system = _system(codes, text_at(reference, "wkt") or text_at(reference, "wkt2"))
        if system is not None:
            draft.record.reference_systems.append(Identifier(system[0]))
        # An empty layer has null or "NaN" for each side.
        if any(side.lower() not in ("", "nan") for side in written):
            draft.add_box(*_in_degrees(_bounds(written), system and system[1]))
    except (ValueError, ProjError, DocumentError) as error:
        draft.note(Concern.UNUSABLE_FOOTPRINT, f"the extent {quoted(', '.join(written), 100)} was left out: {error}")


def add_time_extent(draft: Draft, description: Json) -> None:
    for info in objects_at(description, "timeInfo"):
        ends = info.get("timeExtent")
        if isinstance(ends, list) and len(ends) in (1, 2):
            is_live = info.get("hasLiveData") is True
            add_interval(draft, time_of(ends[0]), ".." if is_live else time_of(ends[-1]), open_is_now=False)
        elif ends:
            draft.note(Concern.INVALID_PERIOD, f"the time extent {quoted(ends)} is not two times")


def time_of(value: Any) -> str:
    """In ISO 8601; or as it is written, for the draft to read or to warn of."""
    with suppress(TypeError, ValueError, OverflowError):
        if (milliseconds := int(float(value))) in _MILLISECONDS:
            return timestamp(milliseconds)
    return "" if value is None else str(value)


def _bounds(written: list[str]) -> Bounds:
    with suppress(ValueError):
        west, south, east, north = map(float, written)
        if math.isfinite(west + south + east + north):
            return west, south, east, north
    raise ValueError("a side is no number")


@lru_cache(maxsize=128)
def _system(codes: tuple[str, ...], wkt: str) -> tuple[str, CRS] | None:
    """With its name. A code may be EPSG's or Esri's own."""
    for code in codes:
        for authority in ("EPSG", "ESRI") if code.isdigit() else ():
            with suppress(ProjError):
                number = "3857" if code in _WEB_MERCATOR else code
                return f"{authority}:{number}", CRS.from_authority(authority, number)
    if wkt:
        vet_crs(wkt)
        with suppress(ProjError):
            return (system := CRS.from_wkt(wkt)).name, system
    if codes or wkt:
        raise ValueError(f"the reference system {quoted(codes[0] if codes else wkt, 60)} is unknown")
    return None


@lru_cache(maxsize=128)
def _to_degrees(definition: str) -> Transformer:
    return Transformer.from_crs(definition, 4326, always_xy=True)


def _in_degrees(bounds: Bounds, system: CRS | None) -> Bounds:
    west, south, east, north = bounds
    if system is None or (system.is_geographic and not (system.prime_meridian and system.prime_meridian.longitude)):
        # The outer cells of a global grid reach half their size past the poles.
        if max(abs(south), abs(north)) <= 92:
            return _within_world((west, max(south, -90), east, min(north, 90)))
        raise ValueError("it is not in degrees" + (", and names no reference system" if system is None else ""))
    if system.srs == "EPSG:3857":
        # PROJ would wrap a side that lies just past the dateline, and so turn the world into a sliver.
        west, east = (math.degrees(x / _EARTH_RADIUS) for x in (west, east))
        south, north = (math.degrees(math.asin(math.tanh(y / _EARTH_RADIUS))) for y in (south, north))
        return _within_world((west, south, east, north))
    if _is_local(system) and (east - west) * system.axis_info[0].unit_conversion_factor > _WIDEST_LOCAL_METRES:
        raise ValueError(f"it is far too wide for {quoted(system.name)}")
    moved: Bounds = _to_degrees(system.srs).transform_bounds(*bounds, densify_pts=50)
    if not math.isfinite(sum(moved)):
        raise ValueError(f"it lies outside {quoted(system.name)}")
    return moved


def _within_world(bounds: Bounds) -> Bounds:
    west, south, east, north = bounds
    return (-180, south, 180, north) if east - west >= 360 else bounds


def _is_local(system: CRS) -> bool:
    if not system.is_projected:
        return False
    if area := system.area_of_use:
        return 0 < area.east - area.west < _LOCAL_DEGREES
    method = system.coordinate_operation.method_name if system.coordinate_operation else ""
    return "Transverse Mercator" in method or "StatePlane" in system.name
