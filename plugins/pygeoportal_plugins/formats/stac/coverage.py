"""Where and when."""

from typing import Any

import shapely
from shapely.errors import ShapelyError

from pygeoportal.plugin import Concern, Draft
from pygeoportal.plugin.data import objects_at, texts_at, values_at
from pygeoportal.plugin.place import add_spatial
from pygeoportal.plugin.text import quoted
from pygeoportal.plugin.time import add_interval
from pygeoportal_plugins.formats.stac.objects import (
    EXACT_PERIODS,
    UNKNOWN_PLACE,
    Json,
    extent_rows,
    is_item,
    properties_of,
    zoned,
)

# In degrees. A grid whose cells are centred on the edge of the map sticks out by half a cell.
_OVERHANG = 0.13
_RANGE = ("start_datetime", "end_datetime")


def read_place(value: Json, draft: Draft) -> None:
    targets = texts_at([properties_of(value), value.get("summaries")], "ssys:targets")
    if targets and "earth" not in map(str.lower, targets):
        draft.record.keywords += targets
        draft.note(Concern.UNUSABLE_FOOTPRINT, f"the place was left out: it is on {quoted(targets[0])}, not on Earth")
    elif is_item(value):
        geometry, box = value.get("geometry"), value.get("bbox")
        if _is_loose_outline(geometry, _flat_box(box)):
            draft.note(
                Concern.CORRECTED_FOOTPRINT, f"the geometry is far larger than its bbox {quoted(box)}; used that"
            )
            geometry = None
        if not _add_geometry(geometry, draft) and box:
            _add_box(box, draft)
    elif not any(values_at(value, "extent", "spatial", UNKNOWN_PLACE)):
        boxes = extent_rows(value, "spatial", "bbox")
        has_parts = len(boxes) > 2 and all(_box_holds(boxes[0], box) for box in boxes[1:])
        for box in boxes[1:] if has_parts else boxes:
            _add_box(box, draft)


def read_time(value: Json, draft: Draft) -> None:
    if is_item(value):
        properties = properties_of(value)
        start, end = (zoned(properties.get(key) or properties.get(f"dtr:{key}")) for key in _RANGE)
        moment = zoned(properties.get("datetime"))
        if (start or moment) and (end or moment):
            draft.add_period(start or moment, end or moment)
        else:
            add_interval(draft, start, end)
        return
    exact = extent_rows(value, "temporal", EXACT_PERIODS) if objects_at(value, "extent", "temporal") else []
    rows = exact or extent_rows(value, "temporal", "interval")
    intervals = [(zoned(row[0]), zoned(row[-1])) for row in rows if row]
    has_parts = not exact and len(intervals) > 2 and all(_interval_holds(intervals[0], one) for one in intervals[1:])
    for start, end in intervals[1:] if has_parts else intervals:
        add_interval(draft, start, end)


def _is_loose_outline(geometry: Any, box: list[float]) -> bool:
    """The two should agree. Point clouds often have an exact box, and an outline made of coarse cells around it."""
    try:
        west, south, east, north = shapely.geometry.shape(geometry).bounds
    except (ValueError, TypeError, LookupError, AttributeError, OverflowError, ShapelyError):
        return False
    if not (box and west < box[0] < box[2] < east < west + 180 and south < box[1] < box[3] < north):
        return False
    return 2 * (box[2] - box[0]) * (box[3] - box[1]) < float((east - west) * (north - south))


def _add_geometry(geometry: Any, draft: Draft) -> bool:
    """Whether it could be used."""
    if not geometry:
        return False
    before = len(draft.notices)
    if isinstance(geometry, dict) and "coordinates" in geometry:
        geometry = geometry | {"coordinates": _trimmed(geometry["coordinates"])}
    if not add_spatial(draft, geometry):
        draft.note(Concern.UNUSABLE_FOOTPRINT, f"the geometry {quoted(geometry, 80)} was left out: it is no GeoJSON")
    is_empty = isinstance(geometry, dict) and not (geometry.get("coordinates") or objects_at(geometry, "geometries"))
    return not is_empty and all(notice.kind != Concern.UNUSABLE_FOOTPRINT for notice in draft.notices[before:])


def _add_box(box: Any, draft: Draft) -> None:
    if not add_spatial(draft, _flat_box(box) or box):
        draft.note(Concern.UNUSABLE_FOOTPRINT, f"the box {quoted(box, 80)} was left out: it is not 4 or 6 numbers")


def _flat_box(box: Any) -> list[float]:
    """West, south, east and north, without heights; empty if it is no box of numbers."""
    if not (isinstance(box, list) and len(box) in (4, 6) and all(isinstance(one, int | float) for one in box)):
        return []
    half = len(box) // 2
    return [*_trimmed(box[:2]), *_trimmed(box[half : half + 2])]


def _trimmed(coordinates: Any) -> Any:
    if not isinstance(coordinates, list):
        return coordinates
    if len(coordinates) > 1 and all(isinstance(one, int | float) for one in coordinates):
        return [_within(coordinates[0], 180), _within(coordinates[1], 90)]
    return list(map(_trimmed, coordinates))


def _within(degrees: float, edge: int) -> float:
    return max(-edge, min(edge, degrees)) if abs(degrees) < edge + _OVERHANG else degrees


def _box_holds(whole: Any, part: Any) -> bool:
    if not ((outer := _flat_box(whole)) and (inner := _flat_box(part))):
        return False
    # Publishers round the two differently.
    west, south, east, north = outer[0] - 0.001, outer[1] - 0.001, outer[2] + 0.001, outer[3] + 0.001
    along = (west <= x <= east if outer[0] <= outer[2] else x >= west or x <= east for x in inner[::2])
    return all(along) and south <= inner[1] and inner[3] <= north


def _interval_holds(whole: tuple[str, str], part: tuple[str, str]) -> bool:
    return whole[0][:19] <= part[0][:19] and (not whole[1] or "" < part[1][:19] <= whole[1][:19])
