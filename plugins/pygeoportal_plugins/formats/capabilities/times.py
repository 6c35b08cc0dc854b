"""The values of a time dimension, as periods."""

import re

from pygeoportal.plugin import Draft, xml
from pygeoportal.plugin.xml import Element, find_all, first_text

_YEAR_FIRST = re.compile(r"(-?\d{4})(.*)")
_NOW = ("current", "present", "now")


def name_of(dimension: Element) -> str:
    return (dimension.get("name") or first_text(dimension, "Identifier")).lower()


def values_of(dimension: Element) -> list[str]:
    written = xml.texts(dimension, "Value") if len(dimension) else [xml.text_of(dimension)]
    return [value.strip() for text in written for value in text.split(",") if value.strip()]


def span_of(values: list[str]) -> list[str]:
    """One value from the first time to the last, in whatever order they come; and one that is unreadable, if any."""
    readable = [value for value in values if all(map(_order, _ends(value)))]
    unreadable = next(([value] for value in values if not all(map(_order, _ends(value)))), [])
    ends = sorted((end for value in readable for end in _ends(value)), key=_order)
    return [f"{ends[0]}/{ends[-1]}", *unreadable] if ends else unreadable


def read_periods(layer: Element, draft: Draft) -> None:
    """Intervals stay apart while the index has room for them. A list of instants is one period."""
    dimensions = (one for one in find_all(layer, "Dimension|Extent") if name_of(one) == "time")
    values = [value for dimension in dimensions for value in values_of(dimension)]
    if len(values) > draft.settings.timeperiod.max_intervals_per_document or not all("/" in one for one in values):
        values = span_of(values)
    for value in values:
        ends = ["now" if end.lower() in _NOW else end for end in _ends(value)]
        draft.add_period(ends[0], ends[-1], once=True)


def _ends(value: str) -> list[str]:
    """Of `instant`, `start/end` or `start/end/step`."""
    return [end.strip() for end in value.split("/")[:2]]


def _order(end: str) -> tuple[int, str] | tuple[()]:
    if end.lower() in _NOW:
        return 10_000, ""
    return (int(match[1]), match[2]) if (match := _YEAR_FIRST.fullmatch(end)) else ()
