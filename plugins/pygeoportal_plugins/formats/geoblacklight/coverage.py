"""The places and periods of a record, each of which it may give several times over."""

import math
import re
from typing import Any

import shapely
from shapely.errors import ShapelyError

from pygeoportal.plugin import Concern, Draft, Keyword
from pygeoportal.plugin.data import text_at, texts_at
from pygeoportal.plugin.place import add_spatial, read_numbers
from pygeoportal.plugin.text import quoted
from pygeoportal.plugin.time import add_temporal

_ISO_DATE = r"\d{4}(?:-\d\d(?:-\d\d(?:T[\d:.]+Z)?)?)?"
_ISO_PERIOD = re.compile(rf"{_ISO_DATE}(?:/(?:{_ISO_DATE}|\.\.))?")
_CROSSING = re.compile(r"\b(?:a?cross|span|straddl)\w*\W[^.]{0,40}(?:180th meridian|antimeridian|date ?line)", re.I)


def read_footprint(fields: dict[str, Any], draft: Draft) -> None:
    """The geometry is the more exact; the box and then the centre stand in for it."""
    geometry, box = text_at(fields, "locn_geometry"), text_at(fields, "dcat_bbox") or text_at(fields, "solr_bbox")
    if geometry and not _envelope(geometry):
        area = _area(geometry)
        if not _is_split_box(area, box):
            _add(draft, geometry)
            if area is not None:
                return
    elif geometry:
        box = geometry
    if box:
        _add(draft, _mended(box, draft))
    elif len(corners := text_at(fields, "georss_box_s").split()) == 4:
        draft.add_box(corners[1], corners[0], corners[3], corners[2])
    elif centre := text_at(fields, "dcat_centroid"):
        latitude, _, longitude = centre.partition(",")
        draft.add_box(longitude, latitude, longitude, latitude)


def read_periods(fields: dict[str, Any], draft: Draft) -> None:
    """The ranges lead, unless the free texts say the same more exactly. The years for the facet come last."""
    ranges, texts = texts_at(fields, "gbl_dateRange_drsim"), texts_at(fields, "dct_temporal_sm")
    dated = [text for text in texts if re.search(r"\d", text)]
    for text in texts:
        if text not in dated:
            draft.add_keyword(Keyword(text, kind="temporal"))
    if all(map(_ISO_PERIOD.fullmatch, dated)) and _years(dated) == _years(ranges):
        ranges = dated or ranges
    for text in ranges or dated or _runs(texts_at(fields, "gbl_indexYear_im")):
        add_temporal(draft, text)


def _add(draft: Draft, text: str) -> None:
    if not add_spatial(draft, text):
        draft.note(Concern.UNUSABLE_FOOTPRINT, f"the place {quoted(text, 80)} was left out: it is no box or shape")


def _envelope(text: str) -> list[float]:
    """West, east, north and south, or nothing."""
    match = re.fullmatch(r"ENVELOPE\s*\((.*)\)", text, re.I)
    numbers = (match and read_numbers(match[1].replace(",", " "))) or []
    return numbers if len(numbers) == 4 else []


def _area(wkt: str) -> float | None:
    try:
        return float(shapely.make_valid(shapely.from_wkt(wkt)).area)
    except (ShapelyError, NotImplementedError):
        return None


def _is_split_box(area: float | None, box: str) -> bool:
    """Solr needs a box across the dateline as two polygons."""
    if area is None or not (sides := _envelope(box)):
        return False
    west, east, north, south = sides
    return west > east and math.isclose(area, (east + 360 - west) * (north - south))


def _mended(box: str, draft: Draft) -> str:
    """Tools that sort the longitudes turn a box across the dateline inside out. Only the record's words show it."""
    if sides := _envelope(box):
        west, east, north, south = sides
        if 180 < east - west < 350 and _CROSSING.search(draft.record.abstract):
            message = f"the box {quoted(box)} is said to cross the dateline, so its west and east were swapped"
            draft.note(Concern.CORRECTED_FOOTPRINT, message)
            return f"ENVELOPE({east},{west},{north},{south})"
    return box


def _years(texts: list[str]) -> set[str]:
    return {year for text in texts for year in re.findall(r"(?<![\d.])\d{4}|\*|\.\.", text.replace("..", "*"))}


def _runs(years: list[str]) -> list[str]:
    """Years in a row as one period."""
    numbers = {int(year) for year in years if re.fullmatch(r"\d{1,4}", year)}
    starts, ends = (sorted(year for year in numbers if year + step not in numbers) for step in (-1, 1))
    others = [year for year in years if not re.fullmatch(r"\d{1,4}", year)]
    return [*(f"{start:04}/{end:04}" for start, end in zip(starts, ends, strict=True)), *others]
