"""Places and periods in the forms that JSON, RDF and spreadsheets give them."""

import json
import re
from typing import Any

import shapely
from shapely.errors import ShapelyError

from pygeoportal.errors import DocumentError, quoted
from pygeoportal.formats.draft import Draft
from pygeoportal.model.notices import Concern
from pygeoportal.model.place import gml
from pygeoportal.model.place.boxes import Box
from pygeoportal.model.place.crs import find_crs
from pygeoportal.model.place.footprint import Geometry
from pygeoportal.model.text import xml
from pygeoportal.model.time.periods import Position

_NUMBER = r"[-+]?(?:\d++\.?\d*+|\.\d+)(?:[eE][-+]?\d+)?"
_WKT = re.compile(
    r"(?:<(\S+)>\s*|SRID=(\d+);)?((?:MULTI)?(?:POINT|LINESTRING|POLYGON)|GEOMETRYCOLLECTION)\s*[ZM]*\s*\(", re.I
)
_ONLY_NUMBERS = re.compile(rf"[\s\[\]()]*{_NUMBER}(?:[\s,;\[\]()]+{_NUMBER})+[\s\[\]()]*")
_OPEN = ("..", "*")


def add_spatial(draft: Draft, value: Any) -> bool:
    """GeoJSON, WKT, GML, `ENVELOPE(w, e, n, s)`, or the numbers west, south, east, north; as values or as text.

    Tells whether it was any of these, usable or not. If it was none, it may be the name of a place.
    """
    if isinstance(value, str):
        return _add_text(draft, value.strip())
    if isinstance(value, dict):
        return _add_geojson(draft, value)
    if isinstance(value, list) and len(value) in (4, 6) and all(isinstance(one, int | float | str) for one in value):
        half = len(value) // 2
        draft.add_box(value[0], value[1], value[half], value[half + 1])
        return True
    return False


def add_projected_box(draft: Draft, box: tuple[float, float, float, float], crs: str) -> None:
    """The least and the greatest x and y, x being east whatever the CRS says of its axes."""
    try:
        system = find_crs(crs)
        draft.add_box(*(box if system.geographic else system.box_to_lonlat(Box(*box))))
    except ValueError as error:
        _unusable(draft, box, error)


def add_interval(draft: Draft, start: str | None, end: str | None, *, open_is_now: bool = True) -> None:
    """Two ends, of which `..` is open. An empty end is open too, where the format says so; an open start is unknown."""
    start, end = ("" if one is None else one.strip() for one in (start, end))
    is_ongoing, start = end in _OPEN or (open_is_now and not end), "" if start in _OPEN else start
    if start or (end and not is_ongoing):
        draft.add_period(start, Position(indeterminate="now") if is_ongoing else end, once=True)


def add_temporal(draft: Draft, text: str) -> None:
    """An ISO 8601 interval, `[a TO b]`, or a period as people write one."""
    text = text.strip()
    ends = re.fullmatch(r"\[?\s*(\S+)\s+TO\s+(\S+?)\s*\]?", text) or re.fullmatch(
        r"(-?\d{4}[^/]*|\.\.|)\s*/\s*(-?\d{4}[^/]*|\.\.|now|present|)", text, re.I
    )
    if ends:
        add_interval(draft, ends[1], ends[2])
    elif text:
        draft.add_period(text, once=True)


def _add_text(draft: Draft, text: str) -> bool:
    try:
        if text.startswith("{") and not text.startswith("{{"):
            return _add_geojson(draft, json.loads(text))
        if wkt := _WKT.match(text):
            _add_shape(
                draft, shapely.from_wkt(text[wkt.start(3) :]), wkt[1] or (wkt[2] and f"EPSG:{wkt[2]}"), bool(wkt[1])
            )
        elif text.startswith("<"):
            draft.add_gml(xml.parse(_with_gml_prefix(text).encode())[0])
        elif text.upper().startswith("ENVELOPE") and len(numbers := re.findall(_NUMBER, text)) == 4:
            draft.add_box(numbers[0], numbers[3], numbers[1], numbers[2])
        else:
            return bool(_ONLY_NUMBERS.fullmatch(text)) and add_spatial(draft, re.findall(_NUMBER, text))
    except (ValueError, IndexError, RecursionError, ShapelyError, DocumentError) as error:
        _unusable(draft, text, error)
    return True


def _with_gml_prefix(text: str) -> str:
    """A literal often leaves it undeclared."""
    return f'<literal xmlns:gml="http://www.opengis.net/gml">{re.sub(r"^<[?]xml[^>]*>", "", text)}</literal>'


def _add_geojson(draft: Draft, value: dict[str, Any]) -> bool:
    kind, corners = str(value.get("type", "")).lower(), value.get("coordinates")
    if kind in ("feature", "featurecollection", "geometrycollection"):
        inner = value.get("features") or value.get("geometries") or [value.get("geometry")]
        for one in inner if isinstance(inner, list) else ():
            add_spatial(draft, one)
        return True
    if "coordinates" not in value:
        return False
    try:
        if kind == "envelope" and corners:
            (west, first), (east, second) = corners
            draft.add_box(west, min(first, second), east, max(first, second))
        elif corners:
            named = ((value.get("crs") or {}).get("properties") or {}).get("name")
            _add_shape(draft, shapely.geometry.shape(value), named, has_axes=False)
    except (ValueError, TypeError, LookupError, AttributeError, OverflowError, ShapelyError) as error:
        _unusable(draft, value, error)
    return True


def _add_shape(draft: Draft, shape: Geometry, crs: str | None, has_axes: bool) -> None:
    """`has_axes` if the order of the coordinates is that of the CRS."""
    shape = shapely.force_2d(shape)
    if crs and not shape.is_empty:
        system = find_crs(crs)
        is_swapped = (
            has_axes and system.north_first and not (system.geographic and max(map(abs, shape.bounds[::2])) > 90)
        )
        shape = gml.swap_axes(shape) if is_swapped else shape
        shape = shape if system.geographic else system.to_lonlat(shape)
    if not shape.is_empty:
        draft.add_geometry(shape)


def _unusable(draft: Draft, value: Any, error: Exception) -> None:
    draft.note(Concern.UNUSABLE_FOOTPRINT, f"the place {quoted(value, 80)} was left out: {error}")
