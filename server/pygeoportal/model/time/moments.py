"""Calendar arithmetic in epoch milliseconds, for any year."""

import re
import time
from contextvars import ContextVar
from dataclasses import dataclass
from datetime import UTC, datetime, tzinfo
from functools import cache, lru_cache

from dateutil import tz

DAY = 86_400_000
# Stand-ins for an open end, far outside any year that can be written.
EARLIEST = -(2**62)
LATEST = 2**62

TIME_OF_DAY = (
    r"(?P<hour>\d\d)(?::?(?P<minute>\d\d)(?::?(?P<second>\d\d)(?:[.,](?P<fraction>\d+))?)?)?"
    r"(?:\s?(?P<zone>Z|UTC|GMT|[+-]\d\d(?::?\d\d)?))?"
)
_ISO = re.compile(
    r"(?P<year>[+-]?\d{4,7})(?:-(?P<month>\d\d)(?:-(?P<day>\d\d))?)?"
    rf"(?:(?P<date_zone>Z|[+-]\d\d:\d\d)|[T ]{TIME_OF_DAY})?",
    re.IGNORECASE | re.ASCII,
)
_BASIC_DATE = re.compile(r"^(\d{4})(\d\d)(\d\d)(?=$|[TZ ])", re.IGNORECASE)


request_time: ContextVar[int | None] = ContextVar("request_time")


def now() -> int:
    return time.time_ns() // 1_000_000


def query_time() -> int:
    """What now means in queries. It stands still during a request, so that a query's now meets a record's."""
    return request_time.get(None) or now()


def days_in_month(year: int, month: int) -> int:
    leap = year % 4 == 0 and (year % 100 != 0 or year % 400 == 0)
    return (31, 29 if leap else 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31)[month - 1]


# The Gregorian calendar repeats every 400 years, which lets `datetime` serve for all of them.
_CYCLE_DAYS = 146_097
_EPOCH_ORDINAL = 719_163


@lru_cache(maxsize=4096)
def _epoch_day(year: int, month: int, day: int) -> int:
    cycles, rest = divmod(year - 2000, 400)
    return datetime(2000 + rest, month, day).toordinal() - _EPOCH_ORDINAL + cycles * _CYCLE_DAYS


def civil(millis: int) -> tuple[int, int, int, int]:
    """The UTC year, month, day and millisecond of the day."""
    days, clock = divmod(millis, DAY)
    cycles, rest = divmod(days, _CYCLE_DAYS)
    date = datetime.fromordinal(rest + _EPOCH_ORDINAL)
    return date.year + cycles * 400, date.month, date.day, clock


def iso(millis: int) -> str:
    """`1993-01-01T00:00:00Z`, with milliseconds only where there are some."""
    year, month, day, clock = civil(millis)
    seconds, fraction = divmod(clock, 1000)
    date = f"{'-' if year < 0 else ''}{abs(year):04}-{month:02}-{day:02}"
    rest = f".{fraction:03}" if fraction else ""
    return f"{date}T{seconds // 3600:02}:{seconds // 60 % 60:02}:{seconds % 60:02}{rest}Z"


def iso_seconds(millis: int) -> str:
    return iso(millis - millis % 1000)


@dataclass(frozen=True, slots=True)
class Moment:
    """A year, month, day or instant, as precise as it was written. `offset` is its zone, in milliseconds."""

    year: int
    month: int | None = None
    day: int | None = None
    clock: int | None = None
    offset: int | None = None

    def start(self, zone: tzinfo) -> int:
        return self._millis(self.month or 1, self.day or 1, self.clock or 0, zone)

    def end(self, zone: tzinfo) -> int:
        if self.clock is not None:
            return self.start(zone)
        month = self.month or 12
        return self._millis(month, self.day or days_in_month(self.year, month), DAY - 1, zone)

    def iso_date(self) -> str:
        """As precise as it was written, but without a time of day."""
        year = f"{'-' if self.year < 0 else ''}{abs(self.year):04}"
        return "-".join([year, *(f"{part:02}" for part in (self.month, self.day) if part)])

    @property
    def is_null(self) -> bool:
        """Whether it is what programs write for no date at all."""
        return self.year in (0, 1) and (self.month or 1, self.day or 1) == (1, 1)

    @property
    def is_never(self) -> bool:
        """Whether it is what people write for no end."""
        return self.year in (2999, 9999)

    def sort_number(self) -> int:
        """`YYYYMMDD`, or just the year before the common era."""
        if self.year < 0:
            return self.year
        return self.year * 10_000 + (self.month or 1) * 100 + (self.day or 1)

    def _millis(self, month: int, day: int, clock: int, zone: tzinfo) -> int:
        local = _epoch_day(self.year, month, day) * DAY + clock
        if self.offset is not None or zone is UTC:
            return local - (self.offset or 0)
        year = self.year if 2 <= self.year <= 9998 else (4 if self.year < 2 else 9996)
        minutes = min(clock, DAY - 1) // 60_000
        shift = zone.utcoffset(datetime(year, month, day, minutes // 60, minutes % 60, tzinfo=zone))
        return local - (round(shift.total_seconds() * 1000) if shift else 0)


@cache
def find_zone(name: str) -> tzinfo:
    return UTC if name == "UTC" else tz.gettz(name) or UTC


def zone_offset(text: str | None) -> int | None:
    if not text:
        return None
    if text[0] not in "+-":
        return 0
    digits = text[1:].replace(":", "")
    return int(text[0] + "1") * (int(digits[:2]) * 60 + int(digits[2:] or 0)) * 60_000


def clock_of(match: re.Match[str]) -> int | None:
    """The millisecond of the day in a match of TIME_OF_DAY, or None if there is no such time."""
    hour, minute, second = (int(match[part] or 0) for part in ("hour", "minute", "second"))
    clock = ((hour * 60 + minute) * 60 + min(second, 59)) * 1000
    clock += int((match["fraction"] or "")[:3].ljust(3, "0"))
    return clock if minute < 60 and second <= 60 and clock <= DAY else None


def read_iso(text: str) -> Moment | None:
    """An ISO 8601 year, month, day or instant, and nothing looser."""
    match = _ISO.fullmatch(_BASIC_DATE.sub(r"\1-\2-\3", text.strip()))
    if not match:
        return None
    year = int(match["year"])
    month, day = (int(match[part]) if match[part] else None for part in ("month", "day"))
    if month is not None and not (1 <= month <= 12 and (day is None or 0 < day <= days_in_month(year, month))):
        return None
    clock = clock_of(match) if match["hour"] else None
    if match["hour"] and (clock is None or day is None):
        return None
    return Moment(year, month, day, clock, zone_offset(match["zone"] or match["date_zone"]))
