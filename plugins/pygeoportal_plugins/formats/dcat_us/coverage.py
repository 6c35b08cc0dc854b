"""`spatial` and `temporal`, which publishers fill in many ways."""

import json
import re
from collections.abc import Iterator
from datetime import timedelta
from typing import Any

import shapely
from dateutil.parser import isoparse
from dateutil.relativedelta import relativedelta

from pygeoportal.plugin import Concern, Draft
from pygeoportal.plugin.data import objects_at, text_at, texts_at, values_at
from pygeoportal.plugin.place import add_projected_box, add_spatial
from pygeoportal.plugin.text import is_safe, quoted
from pygeoportal.plugin.time import add_interval, add_temporal

_SIDES = ("West", "South", "East", "North")
_SYSTEMS = {"british national grid": "EPSG:27700", "wgs84": "EPSG:4326", "wgs 84": "EPSG:4326"}
_NUMBER = r"[-+]?(?:\d++\.?\d*+|\.\d++)(?:[eE][-+]?\d++)?"
_NUMBERS = re.compile(rf"[\s\[(]*+{_NUMBER}(?:[\s,;\[\]()]++{_NUMBER})++[\s\])]*")
_SEVERAL_SHAPES = re.compile(r"(?:MULTI)?(?:POINT|LINESTRING|POLYGON)\s*\([^A-Z]*+(?:MULTI|POINT|LINE|POLY)")
_DURATION = re.compile(r"P(?=.*\d)(?:(\d+)Y)?(?:(\d+)M)?(?:(\d+)W)?(?:(\d+)D)?(?:T(?:(\d+)H)?(?:(\d+)M)?(?:(\d+)S)?)?")


def read_places(dataset: dict[str, Any], draft: Draft) -> None:
    spatial = dataset.get("spatial")
    is_several = isinstance(spatial, list) and not _NUMBERS.fullmatch(json.dumps(spatial).replace('"', ""))
    for value in values_at(dataset, "spatial") if is_several else [spatial]:
        if isinstance(value, dict):
            _add_object(draft, value)
        elif isinstance(value, list):
            _add_text(draft, json.dumps(value).replace('"', ""))
        elif text := text_at(value):
            _add_text(draft, text)
    draft.record.places += texts_at(dataset, "coverageArea")
    _add_sides(dataset, draft)


def read_periods(dataset: dict[str, Any], draft: Draft) -> None:
    for text in texts_at(dataset, "temporal"):
        _add_period(draft, draft.stated(text))
    for period in objects_at(dataset, "temporal"):
        add_interval(draft, text_at(period, "startDate"), text_at(period, "endDate"))
    add_interval(draft, text_at(dataset, "temporalCoverageStart"), text_at(dataset, "temporalCoverageEnd"))


def _add_object(draft: Draft, value: dict[str, Any]) -> None:
    if add_spatial(draft, value) or _add_earthdata(draft, value):
        return
    names = texts_at(value, "prefLabel")
    draft.record.places += names
    shape = value.get("geometry") or value.get("bbox") or value.get("centroid")
    if not add_spatial(draft, shape) and not names:
        _unusable(draft, value, "it is no name, box or shape")


def _add_text(draft: Draft, text: str) -> None:
    if text.startswith("{{"):
        _unusable(draft, text, "it is a template that was never filled")
    elif _NUMBERS.fullmatch(text):
        _add_numbers(draft, text)
    elif text.startswith(("[", "{")):
        try:
            value = json.loads(text)
        except (ValueError, RecursionError):
            value = None
        if not (_add_earthdata(draft, value) or add_spatial(draft, value)):
            _unusable(draft, text, "it is no box or shape")
    elif _SEVERAL_SHAPES.match(text):
        add_spatial(draft, f"GEOMETRYCOLLECTION({text})")
    elif is_safe(text):
        draft.record.keyword_uris.append(text)
    elif not add_spatial(draft, text):
        draft.record.places.append(text)


def _add_numbers(draft: Draft, text: str) -> None:
    """The standard has a box longitude first and a point latitude first, but the numbers may rule that out."""
    numbers = [float(number) for number in re.findall(_NUMBER, text)]
    firsts, seconds = numbers[::2], numbers[1::2]
    if len(numbers) % 2 or (len(numbers) > 4 and numbers[:2] != numbers[-2:]) or len(numbers) == 6:
        if not add_spatial(draft, text):
            _unusable(draft, text, "it is no point, box or ring")
        return
    usual = (seconds, firsts) if len(numbers) == 2 else (firsts, seconds)
    longitudes, latitudes = usual
    if 90 < max(map(abs, latitudes)) <= 180 and max(map(abs, longitudes)) <= 90:
        latitudes, longitudes = usual
        first = "longitude" if len(numbers) == 2 else "latitude"
        draft.note(Concern.CORRECTED_FOOTPRINT, f"the place {quoted(text, 80)} was read {first} first")
    if len(numbers) > 4:
        draft.add_geometry(shapely.Polygon(zip(longitudes, latitudes, strict=True)), quoted(text, 60))
    else:
        draft.add_box(longitudes[0], latitudes[0], longitudes[-1], latitudes[-1])


def _add_earthdata(draft: Draft, value: Any) -> bool:
    """NASA's rectangles, polygons and points, however they are nested. Tells whether there were any."""
    found = False
    for one in _objects_in(value):
        if "WestBoundingCoordinate" in one:
            draft.add_box(*(text_at(one, f"{side}BoundingCoordinate") for side in _SIDES))
        elif "Points" in one:
            ring = [[point.get("Longitude"), point.get("Latitude")] for point in objects_at(one, "Points")]
            add_spatial(draft, {"type": "Polygon", "coordinates": [ring]})
        elif "Longitude" in one:
            draft.add_box(*[text_at(one, "Longitude"), text_at(one, "Latitude")] * 2)
        else:
            continue
        found = True
    return found


def _objects_in(value: Any) -> Iterator[dict[str, Any]]:
    pending = [value]
    while pending:
        if isinstance(one := pending.pop(), list):
            pending += reversed(one)
        elif isinstance(one, dict):
            yield one
            pending += [inner for key, inner in one.items() if key not in ("Points", "ExclusiveZone", "coordinates")]


def _add_sides(dataset: dict[str, Any], draft: Draft) -> None:
    """Some portals add a field for each side, in a reference system that they name."""
    sides = [text_at(dataset, f"boundingBox{side}") for side in _SIDES]
    if not any(sides):
        return
    system = text_at(dataset, "spatialReferenceSystem")
    if system and all(re.fullmatch(_NUMBER, side) for side in sides):
        west, south, east, north = map(float, sides)
        add_projected_box(draft, (west, south, east, north), _SYSTEMS.get(system.lower(), system))
    else:
        draft.add_box(*sides)


def _add_period(draft: Draft, text: str) -> None:
    """ISO 8601 also allows `start/P1Y`, `P1Y/end`, and either repeated, as in `R5/start/P1Y`."""
    repeated = re.match(r"R(\d{0,6})/", text)
    start, _, end = text[repeated.end() if repeated else 0 :].partition("/")
    times = int(repeated[1] or 0) if repeated else 1
    try:
        if repeated and not times and start[:1].isdigit():
            add_interval(draft, start, "..")
        elif length := _DURATION.fullmatch(end):
            add_interval(draft, start, _other_end(start, length, times))
        elif length := _DURATION.fullmatch(start):
            add_interval(draft, _other_end(end, length, -times), end)
        else:
            add_temporal(draft, text)
    except (ValueError, OverflowError):
        draft.add_period(text)


def _other_end(date: str, length: re.Match[str], times: int) -> str:
    years, months, weeks, days, hours, minutes, seconds = (int(number or 0) * times for number in length.groups())
    step = relativedelta(years=years, months=months, weeks=weeks, days=days)
    other = isoparse(date) + step + timedelta(hours=hours, minutes=minutes, seconds=seconds)
    if "T" in date or hours or minutes or seconds:
        return other.isoformat()
    # Both days belong to the period.
    return (other + timedelta(days=-1 if times > 0 else 1)).date().isoformat()


def _unusable(draft: Draft, value: Any, flaw: str) -> None:
    draft.note(Concern.UNUSABLE_FOOTPRINT, f"the place {quoted(value, 80)} was left out: {flaw}")
