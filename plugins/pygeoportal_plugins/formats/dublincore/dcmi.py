"""What Dublin Core's coverage terms hold: DCMI Box, Point and Period, bare coordinates, dates or names."""

import re

from pygeoportal.plugin import Concern, Draft
from pygeoportal.plugin.place import read_angles, read_degrees, read_numbers, read_place
from pygeoportal.plugin.text import quoted
from pygeoportal.plugin.time import read_date
from pygeoportal_plugins.formats.dublincore.compass import read_named_bounds

LIMITS = ("westlimit", "southlimit", "eastlimit", "northlimit")
_BEGIN_END = re.compile(r"(?:begin|start)\b:?([^;]*);\s*end\b:?([^;]*);?", re.IGNORECASE)
_LATITUDES_LONGITUDES = re.compile(r"([^/]+)/([^(]+)\(min, ?max latitude ?/ ?min, ?max longitude\)", re.I)
_LIKE_COORDINATES = re.compile(r"\d\s?[°º]|^[\s\d.,;()+-]*\d[.,]\d[\s\d.,;()+-]*$")
# Not the parts of `15.08.1984` or `10:11:00.5`.
_DECIMAL = re.compile(r"(?<![\d.:])\d+\.\d+(?!\.?\d)")


def components(text: str) -> dict[str, str]:
    """`name=Perth; east=115.8` as a dictionary."""
    pairs = (part.partition("=") for part in text.split(";"))
    return {name.strip().lower(): value.strip() for name, equals, value in pairs if equals}


def read_places(texts: list[str], draft: Draft) -> None:
    """Spatial terms. A latitude and a longitude may each have a term of its own."""
    pending = texts[::-1]
    while pending:
        text = pending.pop()
        halves = [read_angles(half) for half in (text, *pending[-1:])]
        if [len(angles) for angles in halves] == [1, 1] and halves[0][0].is_latitude != halves[1][0].is_latitude:
            longitude, latitude = sorted((angles[0] for angles in halves), key=lambda angle: angle.is_latitude)
            draft.add_box(longitude.degrees, latitude.degrees, longitude.degrees, latitude.degrees)
            pending.pop()
        elif not (_read_named_bounds(text, draft) or _read_place(text, draft)):
            draft.record.places.append(text)


def read_coverage(text: str, draft: Draft) -> None:
    """The term `coverage`, which may be a place or a period."""
    if _read_named_bounds(text, draft):
        return
    parts, reading = components(text), read_date(text)
    has_coordinates = _LIKE_COORDINATES.search(text[:500]) or len(_DECIMAL.findall(text)) > 1
    # Such as a county's or a station's. `19980504` is a date.
    is_code = re.search(r"\d{5}", text) and reading.start and not 1000 <= reading.start.year <= 2500
    is_date = reading.ranges and "words" not in reading.doubt and not has_coordinates and not is_code
    if is_date or "start" in parts or "end" in parts or _BEGIN_END.fullmatch(text):
        read_period(text, draft)
    elif not _read_place(text, draft):
        draft.record.places.append(text)
        if has_coordinates:
            draft.note(Concern.UNUSABLE_FOOTPRINT, f"the numbers in the coverage {quoted(text)} are no point or box")
        elif reading.ranges:
            draft.note(Concern.DOUBTFUL_DATE, f"the coverage {quoted(text)} was taken as a place, not a period")


def read_period(text: str, draft: Draft) -> None:
    parts = components(text)
    if "start" in parts or "end" in parts:
        draft.add_period(parts.get("start", ""), parts.get("end", ""))
    elif match := _BEGIN_END.fullmatch(text):
        draft.add_period(match[1], match[2])
    else:
        draft.add_period(text)


def _read_named_bounds(text: str, draft: Draft) -> bool:
    """But for a DCMI Box, which may have units."""
    parts = components(text)
    if is_read := parts.keys().isdisjoint(LIMITS) and read_named_bounds(text, draft):
        draft.record.places.append(parts.get("name", ""))
    return is_read


def _read_place(text: str, draft: Draft) -> bool:
    """Whether the text was meant as coordinates."""
    parts = components(text)
    if not parts.keys().isdisjoint(LIMITS):
        _add_bounds([parts.get(name, "") for name in LIMITS], parts, draft)
    elif "east" in parts or "north" in parts:
        _add_bounds([parts.get(name, "") for name in ("east", "north") * 2], parts, draft)
    elif match := _LATITUDES_LONGITUDES.fullmatch(text[:500]):
        numbers = read_numbers(f"{match[1]} {match[2]}".replace(",", " ")) or []
        if len(numbers) != 4:
            draft.add_place(text)
            return True
        south, north, west, east = numbers
        draft.add_box(west, south, east, north)
    elif read_place(text) or _LIKE_COORDINATES.search(text[:500]) or read_angles(text):
        draft.add_place(text)
    else:
        return False
    return True


def _add_bounds(bounds: list[str], parts: dict[str, str], draft: Draft) -> None:
    draft.record.places.append(parts.get("name", ""))
    in_metres = parts.get("units", "").lower() in ("m", "metres", "meters", "km")
    if in_metres and all(read_degrees(bound) is not None for bound in bounds):
        draft.note(Concern.UNUSABLE_FOOTPRINT, f"the box {quoted(' '.join(bounds))} was left out: it is projected")
    else:
        draft.add_box(*bounds)
