"""Where and when, from the columns that can say it."""

import re
from typing import Any

from pygeoportal.plugin import Concern, Draft, Keyword
from pygeoportal.plugin.data import as_list, objects_at, text_at, texts_at, to_json, values_at
from pygeoportal.plugin.place import add_projected_box, add_spatial, read_numbers
from pygeoportal.plugin.text import is_safe, quoted
from pygeoportal.plugin.time import add_interval, add_temporal
from pygeoportal_plugins.formats.delimited import with_decimal_point
from pygeoportal_plugins.formats.spreadsheet.parts import text_of, values_of

_SIDES = ("west", "south", "east", "north")
# As cells formatted for accounts show it.
_NEGATIVE = re.compile(r"^\(([\d.,]+)\)$|^([\d.,]+)-$")
_FULL_WIDTH = str.maketrans("０１２３４５６７８９．，－", "0123456789.,-")
_NUMBER = re.compile(r"[-+−]?\d+(?:[.,]\d+)?")


def add_places(rows: list[dict[str, Any]], draft: Draft) -> None:
    fields = ("geometry", "box", "places", "latitude", "longitude", *_SIDES)
    for row in {to_json([row.get(field) for field in fields]): row for row in rows}.values():
        _add_footprint(row, draft)
        for value in values_of(row, "places"):
            if boxes := values_at(value, "spatial", "bbox"):
                for box in boxes if isinstance(boxes[0], list) else [boxes]:
                    add_spatial(draft, box)
            elif not _add_shape(value, row, draft) and (name := text_at(value)):
                draft.add_keyword(Keyword(name, name if is_safe(name) else "", kind="place"))


def add_periods(rows: list[dict[str, Any]], draft: Draft) -> None:
    for row in rows:
        for text in texts_at(values_of(row, "period")):
            _add_period(text, draft)
        add_interval(draft, text_of(row, "start"), text_of(row, "end"), open_is_now=False)
        # The `extent` of STAC, as a table of Collections has it.
        for temporal in objects_at(values_of(row, "places"), "temporal"):
            for ends in as_list(temporal.get("interval")):
                if isinstance(ends, list) and len(ends) == 2:
                    add_interval(draft, text_at(ends[0]), text_at(ends[1]))


def _add_period(text: str, draft: Draft) -> None:
    # The portal's download has `..` only for "after" and "before", where those are allowed.
    begin, _, end = text.partition("/")
    if draft.settings.timeperiod.allow_after_and_before and ".." in (begin, end) and begin != end:
        ends = (f"before {end}", end) if begin == ".." else (begin, f"after {begin}")
        draft.add_period(*ends, once=True)
    else:
        add_temporal(draft, text)


def _add_footprint(row: dict[str, Any], draft: Draft) -> None:
    """From the most exact column that is filled, since the others repeat it."""
    sides = [text_of(row, side) for side in _SIDES]
    longitude, latitude = text_of(row, "longitude"), text_of(row, "latitude")
    for field in ("geometry", "box"):
        texts = texts_at(values_of(row, field))
        unread = [text for text in texts if not _add_shape(text, row, draft)]
        for text in unread:
            draft.note(Concern.UNUSABLE_FOOTPRINT, f"the place {quoted(text)} was left out: it is no box or shape")
        if len(unread) < len(texts):
            return
    if any(sides):
        _add_box(sides, row, draft)
    elif longitude or latitude:
        _add_box([longitude, latitude] * 2, row, draft)


def _add_shape(value: Any, row: dict[str, Any], draft: Draft) -> bool:
    if isinstance(value, str):
        for separator in (r"\s*[;|]\s*|,?\s+", r"\s*,\s*"):
            sides = re.split(separator, " ".join(value.strip("[]() ").split()))
            if len(sides) == 4 and all(map(_NUMBER.fullmatch, sides)):
                _add_box(sides, row, draft)
                return True
    return add_spatial(draft, value)


def _add_box(sides: list[str], row: dict[str, Any], draft: Draft) -> None:
    sides = [_NEGATIVE.sub(r"-\1\2", side.translate(_FULL_WIDTH)) for side in sides]
    numbers, crs = read_numbers(" ".join(map(with_decimal_point, sides))) or [], text_of(row, "crs")
    if crs and len(numbers) == 4 and max(map(abs, numbers)) > 360:
        west, south, east, north = numbers
        add_projected_box(draft, (west, south, east, north), f"EPSG:{crs}" if crs.isdigit() else crs)
    else:
        draft.add_box(*sides)
