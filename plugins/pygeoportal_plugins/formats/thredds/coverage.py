"""THREDDS's coverage: ranges as a start and a size, and periods as any two of start, end and duration."""

import math
import re

from dateutil.parser import isoparse
from dateutil.relativedelta import relativedelta

from pygeoportal.plugin import Concern, Draft, Keyword
from pygeoportal.plugin.text import quoted
from pygeoportal.plugin.time import Position
from pygeoportal.plugin.xml import Element, find, first_text, texts

_NOW = "present"
_NUMBER = r"(\d+(?:\.\d*)?(?:e[-+]?\d+)?)"
_ISO_DURATION = re.compile(
    rf"P(?=.*\d)(?:{_NUMBER}Y)?(?:{_NUMBER}M)?(?:{_NUMBER}W)?(?:{_NUMBER}D)?(?:T(?:{_NUMBER}H)?(?:{_NUMBER}M)?(?:{_NUMBER}S)?)?"
)
_WORDED_DURATION = re.compile(rf"{_NUMBER}\s*([a-z]+?)s?", re.I)
_UNITS = ("year", "month", "week", "day", "hour", "minute", "second")
_SHORT_UNITS = {"yr": "year", "mon": "month", "d": "day", "hr": "hour", "h": "hour", "min": "minute"}
_SHORT_UNITS |= {"sec": "second", "s": "second"}
_DAYS_PER_MONTH = 365.2425 / 12


def add_coverage(draft: Draft, coverage: Element) -> None:
    names = texts(coverage, "name")
    for name in names:
        draft.add_keyword(Keyword(name, kind="place"))
    across, along = find(coverage, "eastwest"), find(coverage, "northsouth")
    if across is None and along is None:
        # The specification gives this one name a meaning.
        if "global" in map(str.lower, names):
            draft.add_box(-180, -90, 180, 90)
        return
    try:
        (west, east), (south, north) = _range(across, "eastwest"), _range(along, "northsouth")
    except ValueError as error:
        draft.note(Concern.UNUSABLE_FOOTPRINT, f"the coverage was left out: {error}")
        return
    # The outer cells of a global grid reach half their size past the poles.
    south, north = (max(south, -90), min(north, 90)) if -92 <= south <= north <= 92 else (south, north)
    west, east = (-180, 180) if 360 <= east - west < 365 else (west, east)
    draft.add_box(west, south, east, north)


def _range(axis: Element | None, name: str) -> tuple[float, float]:
    start, size, units = (first_text(axis, part) for part in ("start", "size", "units"))
    if units and not units.lower().startswith("deg"):
        raise ValueError(f"its {name} is in {quoted(units)}, not in degrees")
    try:
        ends = float(start), round(float(start) + float(size), 10)
    except ValueError:
        ends = math.nan, math.nan
    if not math.isfinite(sum(ends)):
        raise ValueError(f"the start {quoted(start)} and the size {quoted(size)} of its {name} are not two numbers")
    # The size is negative where a grid runs from north to south.
    return min(ends), max(ends)


def add_time_coverage(draft: Draft, coverage: Element) -> None:
    start, end, duration = (first_text(coverage, part) for part in ("start", "end", "duration"))
    if duration and bool(start) != bool(end):
        if (start or end).lower() == _NOW:
            _add_moving_window(draft, f"the {duration} {'from' if start else 'up to'} the present")
            return
        try:
            # A time with no zone is in UTC, as in UDUNITS.
            known, length = isoparse(_in_utc(start or end)), _duration(duration)
            other = (known + length if start else known - length).isoformat()
            start, end = start or other, end or other
        except (ValueError, OverflowError):
            draft.note(Concern.UNREADABLE_DATE, f"{quoted(duration)} cannot be counted from {quoted(start or end)}")
    if start or end:
        draft.add_period(_position(start), _position(end))
    elif duration:
        draft.note(Concern.OPEN_PERIOD, f"the period of {quoted(duration)} has neither start nor end")


def _add_moving_window(draft: Draft, window: str) -> None:
    """A date worked out today would be false tomorrow."""
    draft.add_period(_position(_NOW), _position(_NOW))
    draft.note(Concern.OPEN_PERIOD, f"the period is a moving window, {window}; only the present is indexed")
    draft.record.abstract = f"{draft.record.abstract}\n\nThe data cover a moving window: {window}.".strip()


def _position(text: str) -> Position:
    return Position(indeterminate="now") if text.lower() == _NOW else Position(_in_utc(text))


def _in_utc(text: str) -> str:
    return re.sub(r"^(\d{4}-\d\d-\d\d)[T ](\d\d:\d\d[\d:.]*)(?: ?UTC)?$", r"\1T\2Z", text)


def _duration(text: str) -> relativedelta:
    """As in ISO 8601, or as a number and a unit. Raises ValueError."""
    if iso := _ISO_DURATION.fullmatch(text):
        amounts = [float(number or 0) for number in iso.groups()]
    elif (worded := _WORDED_DURATION.fullmatch(text)) and (
        unit := _SHORT_UNITS.get(worded[2].lower(), worded[2].lower())
    ) in _UNITS:
        amounts = [float(worded[1]) if name == unit else 0 for name in _UNITS]
    else:
        raise ValueError(text)
    years, months, weeks, days, hours, minutes, seconds = amounts
    whole_months, fraction = divmod(12 * years + months, 1)
    days += 7 * weeks + fraction * _DAYS_PER_MONTH
    return relativedelta(months=int(whole_months), seconds=round(((days * 24 + hours) * 60 + minutes) * 60 + seconds))
