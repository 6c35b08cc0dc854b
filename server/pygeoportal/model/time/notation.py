"""Dates and periods as text."""

from pygeoportal.model.time import moments
from pygeoportal.model.time.moments import DAY, EARLIEST, LATEST
from pygeoportal.model.time.periods import Interval, TimePeriod


def date_text(millis: int) -> str:
    """A date alone if the instant is its start."""
    return moments.iso(millis).removesuffix("T00:00:00Z")


def interval_ends(interval: Interval) -> tuple[str, str]:
    """Each end in ISO 8601, as `now`, or empty if it is open. An interval of whole days has no times."""
    lower, upper = interval.lower, interval.upper
    begin = "now" if lower is None else "" if lower == EARLIEST else date_text(lower)
    if upper is None or upper == LATEST:
        return begin, "now" if upper is None else ""
    return begin, date_text(upper + 1 - DAY) if upper % DAY == DAY - 1 else moments.iso(upper)


def period_ends(period: TimePeriod) -> list[str] | None:
    """The first and the last moment, as two dates or as two timestamps; now is open."""
    if not period.intervals:
        return None
    lower, upper = period.fixed_bounds
    lower = None if lower == EARLIEST else lower
    upper = None if upper == LATEST or any(interval.upper is None for interval in period.intervals) else upper
    whole_days = (lower or 0) % DAY == 0 and (upper is None or upper % DAY == DAY - 1)
    texts = [".." if end is None else moments.iso_seconds(end) for end in (lower, upper)]
    return [text.partition("T")[0] for text in texts] if whole_days else texts
