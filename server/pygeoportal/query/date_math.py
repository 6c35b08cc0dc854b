"""Solr's date math, such as `NOW-1DAY/DAY` or `2012-01-03T00:00:00Z+6MONTHS`. It is always in UTC."""

import re
from datetime import UTC

from pygeoportal.errors import RequestError, quoted
from pygeoportal.model.time import moments
from pygeoportal.model.time.moments import DAY, Moment

_MILLIS = {"MILLI": 1, "MILLISECOND": 1, "SECOND": 1000, "MINUTE": 60_000, "HOUR": 3_600_000, "DAY": DAY, "DATE": DAY}
_MONTHS = {"MONTH": 1, "YEAR": 12}
_EXPRESSION = re.compile(r"(NOW|[-+]?[0-9][-0-9T:.]*Z(?=.))(.*)", re.DOTALL)
_STEP = re.compile(rf"(?:/|([-+][0-9]{{1,12}}))({'|'.join(sorted([*_MILLIS, *_MONTHS], reverse=True))})S?")
_FARTHEST_YEAR = 9_999_999


def is_date_math(text: str) -> bool:
    match = _EXPRESSION.fullmatch(text)
    return match is not None and (match[1] == "NOW" or not re.match(r"/[-+*.0-9]", match[2]))


def evaluate(text: str, now: int) -> int:
    match = _EXPRESSION.fullmatch(text)
    if match and match[1] == "NOW":
        return shift(now, match[2])
    if moment := moments.read_iso(match[1] if match else text):
        return shift(moment.start(UTC), match[2] if match else "")
    raise RequestError(f"{quoted(text)} is no date or date math")


def shift(millis: int, steps: str) -> int:
    """An instant after some steps, such as `+1MONTH/DAY`."""
    if _STEP.sub("", steps):
        raise RequestError(f"{quoted(steps)} is no date math; write such as -10MINUTE or /DAY")
    for amount, unit in _STEP.findall(steps):
        if unit in _MILLIS:
            millis += int(amount) * _MILLIS[unit] if amount else -(millis % _MILLIS[unit])
        else:
            year, month, day, clock = moments.civil(millis)
            months = year * 12 + month - 1
            months += int(amount) * _MONTHS[unit] if amount else -(months % _MONTHS[unit])
            year, month = months // 12, months % 12 + 1
            rest = (min(day, moments.days_in_month(year, month)), clock) if amount else (1, 0)
            millis = Moment(year, month, *rest).start(UTC)
        if abs(moments.civil(millis)[0]) > _FARTHEST_YEAR:
            raise RequestError(f"{quoted(steps)} leads past the year {_FARTHEST_YEAR:,}")
    return millis
