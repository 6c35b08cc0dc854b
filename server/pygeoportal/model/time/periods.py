"""The periods that a record covers, as numbered intervals."""

import itertools
import re
from dataclasses import replace
from datetime import tzinfo
from typing import Protocol

from msgspec import Struct

from pygeoportal.errors import quoted
from pygeoportal.model.notices import Concern, Warn
from pygeoportal.model.text.strings import clean
from pygeoportal.model.time.dates import NOW, DateRange, End, read_date
from pygeoportal.model.time.moments import EARLIEST, LATEST, TIME_OF_DAY, Moment, clock_of, zone_offset

_TIME = re.compile(TIME_OF_DAY, re.IGNORECASE | re.ASCII)
# Years outside these are kept, with a warning. Climate projections reach 2300.
_EARLIEST_LIKELY, _LATEST_LIKELY = 100, 2500
_RELATIVE = re.compile(r"(after|before)\b\s*(.*)", re.IGNORECASE)


class Interval(Struct, frozen=True, array_like=True):
    """Inclusive bounds in epoch milliseconds. None is the clock at query time."""

    lower: int | None
    upper: int | None

    @property
    def determinate(self) -> bool:
        return self.lower is not None and self.upper is not None

    @property
    def kind(self) -> str:
        """The interval's word in `timeperiod.imeta`."""
        if self.lower is None:
            return "now" if self.upper is None else "now.l"
        return "now.u" if self.upper is None else "determinate"


class TimePeriod(Struct, frozen=True, omit_defaults=True):
    intervals: tuple[Interval, ...] = ()
    unknown: bool = False
    invalid: bool = False
    # Whether any now ends the last of a run of intervals that do not overlap.
    sequential: bool = True

    @property
    def can_be_within(self) -> bool:
        return bool(self.intervals) and self.sequential and not self.unknown and not self.invalid

    @property
    def fixed_bounds(self) -> tuple[int | None, int | None]:
        """The least lower and the greatest upper bound that are not now."""
        if len(self.intervals) == 1:
            return self.intervals[0].lower, self.intervals[0].upper
        lowers = [interval.lower for interval in self.intervals if interval.lower is not None]
        uppers = [interval.upper for interval in self.intervals if interval.upper is not None]
        return min(lowers, default=None), max(uppers, default=None)

    @property
    def meta(self) -> list[str]:
        kinds = {interval.kind for interval in self.intervals}
        single = len(self.intervals) == 1
        determinate = kinds == {"determinate"} and not self.unknown and not self.invalid
        indeterminate = bool(kinds - {"determinate"})
        flags = {
            "hasDeterminate": "determinate" in kinds,
            "hasNow": "now" in kinds,
            "hasLowerNow": "now.l" in kinds,
            "hasUpperNow": "now.u" in kinds,
            "hasUnknown": self.unknown,
            "isDeterminate": determinate,
            "is1Determinate": determinate and single,
            "isIndeterminate": indeterminate,
            "is1Indeterminate": indeterminate and single,
            "isUnknown": self.unknown and not kinds,
            "wasInvalid": self.invalid,
            "wasEmpty": not (kinds or self.unknown or self.invalid),
        }
        return [name for name, holds in flags.items() if holds]

    @property
    def imeta(self) -> list[str]:
        return [f"{interval.kind}.{number}" for number, interval in enumerate(self.intervals, 1)]


class Position(Struct, frozen=True):
    """A point in time as declared: a date, perhaps a time of day, perhaps `now`, `unknown`, `after`…"""

    date: str = ""
    time: str = ""
    indeterminate: str = ""

    def __str__(self) -> str:
        return clean(f"{self.indeterminate} {self.date} {self.time}")


class _Reading(Struct, frozen=True):
    ranges: list[DateRange]
    relation: str = ""
    unknown: bool = False


class _Shown(tuple[Position, ...]):
    """A period as a warning quotes it. Few get one, so the text is made only then."""

    def __str__(self) -> str:
        return quoted(" .. ".join(map(str, self)))


class PeriodRules(Protocol):
    @property
    def allow_after_and_before(self) -> bool: ...
    @property
    def allow_open_ended_range(self) -> bool: ...
    @property
    def max_intervals_per_document(self) -> int: ...


class PeriodCollector:
    """Turns the periods that a document declares into its TimePeriod."""

    def __init__(self, settings: PeriodRules, zone: tzinfo, warn: Warn) -> None:
        self._settings = settings
        self._zone = zone
        self._warn = warn
        # Each interval with the first millisecond of its end, which is its end "as written".
        self._found: list[tuple[Interval, int | None]] = []
        self._seen: set[Interval] = set()
        self._unknown = self._invalid = self._rejected = False
        # Whether the record says that it goes on, so that an empty end is now.
        self.ongoing = False

    def add(self, begin: Position, end: Position | None = None, *, once: bool = False) -> None:
        """Add a position, or a range if there is an `end`. With `once`, a repeat is left out."""
        shown = _Shown((begin,) if end is None else (begin, end))
        readings = [reading for position in shown if (reading := self._read(position))]
        first, last = (readings[0], readings[-1]) if len(readings) == len(shown) else (None, None)
        if not (first and last):
            self._invalid = True
        elif not (first.ranges or last.ranges):
            if first.unknown or last.unknown:
                self._unknown = True
            else:
                self._warn(Concern.OPEN_PERIOD, f"the period {shown} is empty")
        elif (first.relation or last.relation) and not self._settings.allow_after_and_before:
            self._rejected = True
            message = f"{shown} uses after or before, so no period is indexed (see allow_after_and_before)"
            self._warn(Concern.INVALID_PERIOD, message)
        elif end and first.ranges and self.ongoing and not end.date.strip() and not last.ranges:
            self._add_range(DateRange(first.ranges[0].first, NOW), shown, once, readings)
        elif end and first.ranges and last.ranges:
            self._add_range(DateRange(first.ranges[0].first, last.ranges[-1].last), shown, once, readings)
        else:
            reading = first if first.ranges else last
            if end is None or self._accepts_open_end(shown):
                for found in reading.ranges:
                    self._add_range(found, shown, once, [reading])

    def reject(self, message: str) -> None:
        """Note an entry that is no period at all."""
        self._invalid = True
        self._warn(Concern.INVALID_PERIOD, message)

    def finish(self) -> TimePeriod:
        most = self._settings.max_intervals_per_document
        if len(self._found) > most:
            self._rejected = True
            message = f"{len(self._found)} periods exceed max_intervals_per_document ({most}); none is indexed"
            self._warn(Concern.INVALID_PERIOD, message)
        if self._rejected:
            return TimePeriod(unknown=self._unknown, invalid=True)
        found = sorted(self._found, key=lambda item: (_order(item[0].lower), _order(item[0].upper)))
        intervals = tuple([interval for interval, _ in found])
        return TimePeriod(intervals, self._unknown, self._invalid, _sequential(found))

    def _read(self, position: Position) -> _Reading | None:
        text, word = clean(position.date), clean(position.indeterminate).lower()
        if word in ("now", "present"):
            return _Reading([DateRange(NOW, NOW)])
        if relative := _RELATIVE.fullmatch(text):
            word, text = relative[1].lower(), relative[2]
        relation = word if word in ("after", "before") else ""
        if not text and word in ("", "unknown"):
            return _Reading([], unknown=word == "unknown")
        reading = read_date(text)
        if reading.unknown:
            return _Reading([], unknown=True)
        if not reading.ranges:
            self._warn(Concern.UNREADABLE_DATE, f"the period {quoted(position)} is no readable date")
            return None
        if reading.doubt:
            self._warn(Concern.DOUBTFUL_DATE, f"in the period {quoted(text)}, {reading.doubt}")
        return _Reading(self._at_time(reading.ranges, clean(position.time)), relation)

    def _at_time(self, ranges: list[DateRange], time: str) -> list[DateRange]:
        date = ranges[0].first
        if not time or read_date(time).unknown:
            return ranges
        # FGDC writes hundredths of a second with no point before them.
        match = _TIME.fullmatch(re.sub(r"^(\d{6})(\d+)", r"\1.\2", re.sub(r"^(\d:)", r"0\1", time)))
        clock = clock_of(match) if match else None
        if match and clock is not None and isinstance(date, Moment) and date.day and len(ranges) == 1:
            instant = replace(date, clock=clock, offset=zone_offset(match["zone"]))
            return [DateRange(instant, instant)] if ranges[0].last == date else ranges
        self._warn(Concern.DOUBTFUL_DATE, f"the time of day {quoted(time)} was ignored")
        return ranges

    def _accepts_open_end(self, shown: _Shown) -> bool:
        if self._settings.allow_open_ended_range:
            self._warn(Concern.OPEN_PERIOD, f"the period {shown} has one end only; that date alone is indexed")
        else:
            self.reject(f"the period {shown} has one end only (see allow_open_ended_range)")
        return self._settings.allow_open_ended_range

    def _add_range(self, found: DateRange, shown: _Shown, once: bool, readings: list[_Reading]) -> None:
        if not (meant := self._as_meant(found, shown)):
            return
        found = meant
        first, last = found.first or found.last, found.last or found.first
        if (found.first is None or found.last is None) and not self._accepts_open_end(shown):
            return
        lower, upper = self._start(first), self._end(last)
        if readings[0].relation == "after" and isinstance(first, Moment):
            lower = first.end(self._zone) + 1
        elif readings[0].relation == "before":
            lower = EARLIEST
        if readings[-1].relation == "before" and isinstance(last, Moment):
            upper = last.start(self._zone) - 1
        elif readings[-1].relation == "after":
            upper = LATEST
        interval = Interval(lower, upper)
        if lower is not None and upper is not None and upper < lower:
            self.reject(f"the period {shown} ends before it begins")
        elif not (once and interval in self._seen):
            self._seen.add(interval)
            self._found.append((interval, upper if readings[-1].relation else self._start(last)))

    def _as_meant(self, found: DateRange, shown: _Shown) -> DateRange | None:
        """Without the years that stand for no date or no end. None if nothing is left."""
        first, last = found.first, found.last
        if isinstance(first, Moment) and (first.is_never or (first.is_null and (first.day or last in (first, None)))):
            first = None
        if isinstance(last, Moment) and last.is_null and not (isinstance(first, Moment) and first.year < 1):
            last = None
        elif (isinstance(last, Moment) and last.is_never) or (last is None and self.ongoing):
            last = NOW if first else None
        years = [end.year for end in (first, last) if isinstance(end, Moment)]
        if odd := [year for year in years if 0 <= year < _EARLIEST_LIKELY or year > _LATEST_LIKELY]:
            self._warn(Concern.DOUBTFUL_DATE, f"in the period {shown}, the year {odd[0]} may be a slip")
        if not (first or last):
            self.reject(f"the period {shown} was left out: its year stands for no date")
        elif (found.first and not first) or (found.last and not last):
            self._warn(Concern.DOUBTFUL_DATE, f"in the period {shown}, the year of one end stands for no date")
        return DateRange(first, last) if first or last else None

    def _start(self, end: End) -> int | None:
        return end.start(self._zone) if isinstance(end, Moment) else None

    def _end(self, end: End) -> int | None:
        return end.end(self._zone) if isinstance(end, Moment) else None


def _order(bound: int | None) -> int:
    """Now sorts last, so that the numbering does not change with the clock."""
    return LATEST + 1 if bound is None else bound


def _sequential(found: list[tuple[Interval, int | None]]) -> bool:
    if len(found) < 2 or all(interval.determinate for interval, _ in found):
        return True
    if found[-1][0].upper is not None or not all(interval.determinate for interval, _ in found[:-1]):
        return False
    pairs = itertools.pairwise(found)
    return all(_order(interval.lower) >= _order(end) for (_, end), (interval, _) in pairs)
