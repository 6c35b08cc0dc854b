"""Periods as people type them into the editor."""

from collections.abc import Mapping
from datetime import UTC

from pygeoportal.errors import quoted
from pygeoportal.model.time import moments
from pygeoportal.model.time.dates import End, read_date
from pygeoportal.model.time.periods import Interval
from pygeoportal.search.words.periods import read_span
from pygeoportal.web.portal import wording

_EXAMPLES = "try 1998-2002, May 2011, the 1920s or since 2015"


def period_text(values: Mapping[str, str]) -> str:
    begin, end = values.get("begin", ""), values.get("end", "")
    return begin if begin == end else f"{begin} to {end}".strip()


def read_periods(text: str) -> list[tuple[str, str]]:
    """The beginning and the end of each, in ISO 8601 or as `now`. Raises ValueError."""
    if span := read_span(text):
        found = [(span.start, span.end or "now")]
    else:
        reading = read_date(text)
        if reading.doubt or not reading.ranges:
            raise ValueError(f"{reading.doubt or f'{quoted(text)} is no date'}; {_EXAMPLES}")
        found = [(_written(one.first), _written(one.last) or "now") for one in reading.ranges]
    for begin, end in found:
        if begin in ("", "now"):
            raise ValueError(f"a period needs a beginning; {_EXAMPLES}")
        lower, upper = _bounds(begin, end)
        if upper is not None and upper < lower:
            raise ValueError("it ends before it begins")
    return found


def reading_of(text: str) -> str:
    """What is understood, in words. Raises ValueError."""
    return "; ".join(wording.interval(Interval(*_bounds(*ends))) for ends in read_periods(text))


def _written(end: End) -> str:
    if end is None or end == "now":
        return end or ""
    return end.iso_date() if end.clock is None else moments.iso_seconds(end.start(UTC))


def _bounds(begin: str, end: str) -> tuple[int, int | None]:
    first, last = moments.read_iso(begin), moments.read_iso(end)
    assert first is not None
    return first.start(UTC), last.end(UTC) if last else None
