"""Periods as people type them among other words."""

import re
from typing import NamedTuple

from pygeoportal.model.time import moments

_MONTHS = "january february march april may june july august september october november december".split()
_ORDINALS = "eleventh twelfth thirteenth fourteenth fifteenth sixteenth seventeenth eighteenth nineteenth".split()
_ORDINALS += ["twentieth", "twenty-first"]
# Other numbers of four digits are more often heights, scales and the names of things.
_YEAR = r"(?:1[5-9]\d\d|20\d\d|2100)"
_DATE = re.compile(rf"{_YEAR}(?:-(?:0[1-9]|1[0-2])(?:-[0-3]\d)?)?")
_MONTH = re.compile(rf"([a-z]{{3,9}})\.? ({_YEAR})")
_DECADE = re.compile(rf"(?:the )?(?=\d\d\d0)({_YEAR})(?:['’]?s|er)")
_CENTURY = re.compile(rf"(?:the )?(?:(\d\d?)(?:st|nd|rd|th)|({'|'.join(_ORDINALS)}))[ -]century")
_SHORT_RANGE = re.compile(rf"({_YEAR})[-/](\d\d)")
_TO = re.compile(r" ?(?:-|/|\.\.) ?| (?:to|until|through|bis) ")
_RECENT = re.compile(r"(?:the )?(?:last|past) (\d{1,3}) years")
_SINCE, _UNTIL, _NOW = ("since", "from", "seit", "depuis"), ("until", "till", "bis"), ("now", "present", "today")


class Span(NamedTuple):
    """Two ISO 8601 dates, both included. An empty one is open."""

    start: str
    end: str


def read_span(words: str) -> Span | None:
    """The period that these words name, if all of them are needed for it."""
    text = re.sub("[–—]", "-", words.lower()).strip("().,;:?!")
    if span := _stretch(text) or _range(text):
        return span
    if recent := _RECENT.fullmatch(text):
        return Span(str(moments.civil(moments.now())[0] - int(recent[1])), "")
    lead, _, rest = text.partition(" ")
    if lead in ("between", "from") and (span := _range(rest.replace(" and ", " to ", lead == "between"))):
        return span
    if (span := _stretch(rest)) is None:
        return None
    if lead in _SINCE:
        return Span(span.start, "")
    if lead in _UNTIL:
        return Span("", span.end)
    if lead == "after":
        return Span(str(int(span.end) + 1) if span.end.isdigit() else span.end, "")
    if lead == "before":
        return Span("", f"{int(span.start) - 1:04}" if span.start.isdigit() else span.start)
    return None


def _stretch(text: str) -> Span | None:
    """A day, a month, a year, a decade or a century."""
    if _DATE.fullmatch(text) and moments.read_iso(text):
        return Span(text, text)
    if month := _MONTH.fullmatch(text):
        dates = [f"{month[2]}-{number:02}" for number, name in enumerate(_MONTHS, 1) if name.startswith(month[1])]
        return Span(dates[0], dates[0]) if dates else None
    if decade := _DECADE.fullmatch(text):
        first = int(decade[1])
        return Span(str(first), str(first + (99 if first % 100 == 0 and first < 1900 else 9)))
    if century := _CENTURY.fullmatch(text):
        number = int(century[1]) if century[1] else _ORDINALS.index(century[2]) + 11
        return Span(f"{max(1, number * 100 - 100):04}", f"{number * 100 - 1:04}") if 0 < number < 23 else None
    return None


def _range(text: str) -> Span | None:
    if short := _SHORT_RANGE.fullmatch(text):
        return Span(short[1], last) if (last := short[1][:2] + short[2]) > short[1] else None
    for joint in _TO.finditer(text):
        first, rest = _stretch(text[: joint.start()]), text[joint.end() :]
        if first and rest in _NOW:
            return Span(first.start, "")
        if first and (second := _stretch(rest)) and first.start <= second.end:
            return Span(first.start, second.end)
    return None
