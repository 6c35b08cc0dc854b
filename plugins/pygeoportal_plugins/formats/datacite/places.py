"""The points, boxes, polygons and place names of a DataCite resource."""

import re
from typing import Any

import shapely

from pygeoportal.plugin import Concern, Draft
from pygeoportal.plugin.data import objects_at, text_at, texts_at, values_at
from pygeoportal.plugin.place import read_degrees, read_numbers
from pygeoportal.plugin.text import quoted
from pygeoportal_plugins.formats.datacite.countries import is_reversed

_BOUNDS = ("westBoundLongitude", "southBoundLatitude", "eastBoundLongitude", "northBoundLatitude")
_AXES = ("pointLongitude", "pointLatitude")
# As in a DCMI Box, from which some repositories convert.
_LABEL = re.compile(r"^(?:north|east|south|west)(?:limit)?\s*=\s*", re.I)


def read_places(fields: dict[str, Any], draft: Draft) -> None:
    """Call it once the title is read."""
    for place in objects_at(fields, "geoLocations"):
        names = texts_at(place, "geoLocationPlace")
        draft.record.places += names
        for text in texts_at(place, "geoLocationPoint") + texts_at(place, "geoLocationBox"):
            _add_pairs(text, " ".join([*names, draft.record.title]), draft)
        for point in objects_at(place, "geoLocationPoint"):
            _add_bounds(_coordinates(point, _AXES) * 2, draft)
        for box in objects_at(place, "geoLocationBox"):
            _add_bounds(_coordinates(box, _BOUNDS), draft)
        for polygon in _polygons(place):
            _add_polygon(polygon, draft)


def _coordinates(holder: dict[str, Any], names: tuple[str, ...]) -> list[str]:
    return [_LABEL.sub("", text_at(holder, name)) for name in names]


def _add_bounds(bounds: list[str], draft: Draft) -> None:
    if any(bounds):
        draft.add_box(*bounds)


def _add_pairs(text: str, where: str, draft: Draft) -> None:
    """Kernel 3 has one text of a point or of two corners, each with its latitude first."""
    numbers = read_numbers(text) or []
    if len(numbers) not in (2, 4):
        draft.add_place(text)
        return
    south, west, north, east = (numbers * 2)[:4]
    # DataCite's own example had the longitude first, and publishers followed it.
    may_be_reversed, must_be = max(abs(west), abs(east)) <= 90, max(abs(south), abs(north)) > 90
    if may_be_reversed and (must_be or is_reversed((south + north) / 2, (west + east) / 2, where)):
        draft.note(Concern.CORRECTED_FOOTPRINT, f"the place {quoted(text)} was read longitude first")
        south, west, north, east = west, south, east, north
    draft.add_box(west, south, east, north)


def _polygons(place: dict[str, Any]) -> list[Any]:
    """JSON has a polygon as a list of objects with one point each, and several as a list of such lists."""
    found = values_at(place, "geoLocationPolygon") + values_at(place, "geoLocationPolygons", "geoLocationPolygon")
    points = [one for one in found if isinstance(one, dict) and not _has_ring(one)]
    return [one for one in found if not isinstance(one, dict) or _has_ring(one)] + ([points] if points else [])


def _has_ring(polygon: dict[str, Any]) -> bool:
    return isinstance(polygon.get("polygonPoint") or polygon.get("polygonPoints"), list)


def _add_polygon(polygon: Any, draft: Draft) -> None:
    corners = objects_at(polygon, "polygonPoint") + objects_at(polygon, "polygonPoints")
    written = [_coordinates(corner, _AXES) for corner in corners]
    shown = quoted(", ".join(map(" ".join, written)) or polygon, 60)
    if not (ring := _positions(written)):
        if polygon:
            draft.note(Concern.UNUSABLE_FOOTPRINT, f"the polygon {shown} was left out: a corner is not two numbers")
    elif len(set(ring)) < 3:
        draft.add_geometry(shapely.LineString(ring) if len(set(ring)) == 2 else shapely.Point(ring[0]), shown)
    else:
        draft.add_geometry(shapely.Polygon(ring), shown)


def _positions(written: list[list[str]]) -> list[tuple[float, float]]:
    """All of them, or none."""
    pairs = [(read_degrees(x), read_degrees(y)) for x, y in written]
    found = [(x, y) for x, y in pairs if x is not None and y is not None]
    return found if len(found) == len(pairs) else []
