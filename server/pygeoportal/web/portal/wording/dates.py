"""Dates and periods in words, no more precise than they need to be."""

from dataclasses import replace
from datetime import UTC

from pygeoportal.model.record import DATE_KINDS, Record
from pygeoportal.model.time import moments
from pygeoportal.model.time.moments import DAY, EARLIEST, LATEST, Moment
from pygeoportal.model.time.periods import Interval, TimePeriod
from pygeoportal.model.values.codes import in_words
from pygeoportal.model.values.parts import Date
from pygeoportal.web import context

_MONTHS = "January February March April May June July August September October November December".split()
_EVENTS = {"issued": "published", "other": "dated", "revision": "revised", "lastUpdate": "updated"}
_MINUTE = 60_000


def date(one: Date) -> str:
    """`25 March 2011`, `March 2011` or `2011`; as it was written if it could not be read."""
    read = moments.read_iso(one.iso)
    return _in_words(read) if read else one.text


def dated(record: Record) -> dict[str, str]:
    """By what happened, such as `published`, the last readable date of it."""
    readable = (one for kind in DATE_KINDS for one in record.dates if one.kind == kind and one.start is not None)
    events = {one.event or one.kind: date(one) for one in readable}
    return {_EVENTS.get(event) or in_words(event): text for event, text in events.items()}


def moment(millis: int) -> str:
    return _in_words(Moment(*moments.civil(millis)))


def interval(one: Interval) -> str:
    """`1995 to now`, `March 2011 to May 2012`, `25 March 2011, 14:30 UTC`."""
    return _span(one, _end(one.lower), _end(one.upper))


def period(whole: TimePeriod) -> str:
    """From the first day covered to the last."""
    outer = _outer(whole)
    first, last = (end and replace(end, clock=None) for end in (_end(outer.lower), _end(outer.upper)))
    return _span(outer, first, last)


def years(whole: TimePeriod) -> str:
    """From the first year covered to the last."""
    outer = _outer(whole)
    first, last = (end and Moment(end.year) for end in (_end(outer.lower), _end(outer.upper)))
    return _span(outer, first, last)


def _outer(whole: TimePeriod) -> Interval:
    lower, upper = whole.fixed_bounds
    return Interval(lower, None if any(one.upper is None for one in whole.intervals) else upper)


def _end(millis: int | None) -> Moment | None:
    """The day that starts or ends then, in the zone in which dates were read or in UTC; else the instant."""
    if millis is None or millis in (EARLIEST, LATEST):
        return None
    for zone in (moments.find_zone(context.catalog().settings.timezone), UTC):
        for shift in (0, DAY, -DAY):
            day = Moment(*moments.civil(millis + shift)[:3])
            if day.start(zone) == millis or 0 <= day.end(zone) - millis < _MINUTE:
                return day
    return Moment(*moments.civil(millis))


def _span(one: Interval, first: Moment | None, last: Moment | None) -> str:
    if _are_whole_months(first, last):
        whole_years = (not first or first.month == 1) and (not last or last.month == 12)
        first, last = (end and Moment(end.year, None if whole_years else end.month) for end in (first, last))
    begin, end = (_in_words(end) if end else "now" for end in (first, last))
    if one.lower == EARLIEST:
        return "all time" if one.upper == LATEST else f"until {end}"
    if one.upper == LATEST:
        return f"from {begin}"
    if begin == end:
        return begin
    if first and last and first.year == last.year and first.clock is None:
        begin = begin.removesuffix(f" {first.year}")
    return f"{begin} to {end}"


def _are_whole_months(first: Moment | None, last: Moment | None) -> bool:
    begins = not first or (first.day == 1 and first.clock is None)
    return begins and (not last or (last.day == moments.days_in_month(last.year, last.month or 1) and not last.clock))


def _in_words(when: Moment) -> str:
    year = f"{-when.year} BCE" if when.year < 0 else str(when.year)
    day = " ".join(str(part) for part in (when.day, when.month and _MONTHS[when.month - 1], year) if part)
    if when.clock is None:
        return day
    hour, minute = divmod(when.clock // _MINUTE, 60)
    return f"{day}, {hour:02}:{minute:02} UTC"
