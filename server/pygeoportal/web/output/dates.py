"""Dates and periods as text."""

from pygeoportal.model import moments
from pygeoportal.model.moments import DAY, EARLIEST, LATEST
from pygeoportal.model.periods import Interval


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
