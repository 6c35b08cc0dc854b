"""Dates as people write them: the one reader for every format.

Text is scanned for dates in any known notation. What stands between two of them makes them a
range or a list, and any other words make the reading doubtful. Nothing comes from today's date.
"""

import re
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import lru_cache
from typing import Final, Literal

from dateutil.parser import parserinfo

from pygeoportal import limits
from pygeoportal.model.text.strings import clean, fold
from pygeoportal.model.time.moments import TIME_OF_DAY, Moment, clock_of, days_in_month, read_iso, zone_offset

NOW: Final = "now"
End = Moment | Literal["now"] | None


@dataclass(frozen=True, slots=True)
class DateRange:
    """From the start of `first` to the end of `last`. An end that is None was left open."""

    first: End
    last: End


@dataclass(slots=True)
class DateReading:
    ranges: list[DateRange] = field(default_factory=list)
    doubt: str = ""
    unknown: bool = False

    @property
    def start(self) -> Moment | None:
        """The reading as a single date."""
        for found in self.ranges:
            for end in (found.first, found.last):
                if isinstance(end, Moment):
                    return end
        return None


_UNKNOWN = re.compile(
    r"\W*(unknown|unkn?|n/?a|n\.? ?d|s\.? ?d|none|null|undated|no date|not (known|available|applicable))\W*"
)
_MONTHS = {name.lower(): number for number, names in enumerate(parserinfo.MONTHS, 1) for name in names}
for _names in (
    "janvier fevrier mars avril mai juin juillet aout septembre octobre novembre decembre",
    "januar februar marz april mai juni juli august september oktober november dezember",
    "enero febrero marzo abril mayo junio julio agosto septiembre octubre noviembre diciembre",
    "janeiro fevereiro marco abril maio junho julho agosto setembro outubro novembro dezembro",
):
    _MONTHS |= {name: number for number, name in enumerate(_names.split(), 1)}
_SEASONS = {"spring": 3, "summer": 6, "autumn": 9, "fall": 9, "winter": 12}

_M = rf"(?:{'|'.join(sorted(_MONTHS, key=len, reverse=True))})(?![a-z])"
_NTH = r"(?:st|nd|rd|th|er)?"
_TO = r"\s*(?:-+|/|to|through|thru|until|till)\s*"
_BCE = r"b\.? ?c\.?(?: ?e\.?)?(?![a-z])"
_RANGE_JOINT = re.compile(r"[\s\]?~)]*(?:-+|/|\.\.+|to|through|thru|until|till|bis)[\s\[(]*(?:the |ca?\.? ?)?")
_OPEN_TO_NOW = re.compile(r"\s*(?:onwards?|on|forward|and later|to date)\b")
_OPEN_END = re.compile(r"\s*(?:-+|/(?:\.\.)?|\.\.|to)\s*(?:$|\?|unknown|\[|\()")
_HARMLESS = re.compile(
    r"\b(?:and|from|between|since|circa|ca?|approx(?:imately)?|about|around|copyright|fy|of|the|in|ad|ce|"
    r"a\.d|c\.e|onwards?|on|to|through|thru|until|till|bis|unknown|(?:mon|tues?|wed(?:nes)?|thu(?:rs)?|fri|"
    r"sat(?:ur)?|sun)(?:day)?|tz?|utc|gmt)\b|[\W_]"
)
_TIME = re.compile(rf"(?:\s?t[:\s]?|,?\s(?:at\s)?(?=\d\d:)){TIME_OF_DAY}(?:\s?(?P<half>[ap])\.?m\b\.?)?(?!\d)", re.I)
_DATE_ZONE = re.compile(r"z\b|[+-]\d\d:\d\d")


def _date(reading: DateReading, year: int, month: int = 0, day: int = 0) -> Moment:
    """As much of a date as exists. Zero stands for a part that was left out."""
    if month > 12 or (day and not month):
        reading.doubt = "there is no such month, so only the year was kept"
        return Moment(year)
    if month and day > days_in_month(year, month):
        reading.doubt = "there is no such day, so only the month was kept"
        return Moment(year, month)
    return Moment(year, month or None, day or None)


def _single(moment: Moment) -> DateRange:
    return DateRange(moment, moment)


def _years(first: int, last: int) -> DateRange:
    return DateRange(Moment(first), Moment(last))


def _number(text: str | None) -> int:
    """A number or a month's name as a number; zero for a placeholder such as `uu`."""
    return int(text) if text and text.isdigit() else _MONTHS.get(text or "", 0)


def _year_first(match: re.Match[str], reading: DateReading) -> DateRange:
    return _single(_date(reading, int(match["y"]), _number(match["m"]), _number(match.groupdict().get("d"))))


def _year_last(match: re.Match[str], reading: DateReading) -> DateRange:
    one, other, year = int(match[1]), int(match[2]), int(match[3])
    if one != other and max(one, other) <= 12:
        reading.doubt = "day and month could be either way round, so only the year was kept"
        return _single(Moment(year))
    return _single(_date(reading, year, min(one, other), max(one, other)))


def _named(match: re.Match[str], reading: DateReading) -> DateRange:
    parts = match.groupdict()
    year, month, day = int(parts["y"]), _number(parts["m"]), _number(parts.get("d"))
    last = _date(reading, year, _number(parts.get("m2")) or month, _number(parts.get("d2")) or day)
    month = month or last.month or 0
    return DateRange(_date(reading, year - (month > (last.month or 12)), month, day), last)


def _year_and_two_digits(match: re.Match[str], reading: DateReading) -> DateRange:
    year, tail = int(match[1]), int(match[2])
    if tail > 12 and tail > year % 100:
        return _years(year, year - year % 100 + tail)
    if tail == 0 and year % 100 == 99:
        return _years(year, year + 1)
    return _single(_date(reading, year, tail))


def _year_and_four_digits(match: re.Match[str], reading: DateReading) -> DateRange | None:
    year, month, day = map(int, match.groups())
    if month * 100 + day >= year or not (1 <= month <= 12 and 1 <= day <= days_in_month(year, month)):
        return None
    reading.doubt = "a hyphen seems to be missing between month and day"
    return _single(Moment(year, month, day))


def _digits(match: re.Match[str], reading: DateReading) -> DateRange | None:
    digits = match[0]
    year = int(digits[:4])
    if len(digits) == 8 and digits[4:6] > "12" and 1500 <= int(digits[4:]) <= 2100:
        reading.doubt = "the year seems to come last, so only the year was kept"
        return _single(Moment(int(digits[4:])))
    if len(digits) in (4, 6, 8):
        return _single(_date(reading, year, _number(digits[4:6]), _number(digits[6:8])))
    if len(digits) in (12, 14) and (instant := read_iso(f"{digits[:8]}T{digits[8:]}")):
        return _single(instant)
    plausible = 1500 <= year <= 2100
    if len(digits) == 5 and (not plausible or digits.endswith("000")):
        return _single(Moment(int(digits)))
    if not plausible:
        return None
    reading.doubt = "it has the wrong number of digits, so only the year was kept"
    return _single(Moment(year))


def _season(match: re.Match[str], _: DateReading) -> DateRange:
    year, month = int(match["y"]), _SEASONS[match["s"]]
    return DateRange(Moment(year, month), Moment(year + 1, 2) if month == 12 else Moment(year, month + 2))


def _decade_or_century(match: re.Match[str], _: DateReading) -> DateRange:
    return _years(int(match[1].ljust(4, "0")), int(match[1].ljust(4, "9")))


def _ongoing(_: re.Match[str], reading: DateReading) -> DateRange:
    reading.doubt = "read as the present"
    return DateRange(NOW, NOW)


Notation = Callable[[re.Match[str], DateReading], DateRange | None]
_SEASON = rf"(?P<s>{'|'.join(_SEASONS)})"
_DAY = r"\d\d?(?!\d)"
# Tried in order at each word; the first that gives a date wins.
_NOTATIONS: list[tuple[re.Pattern[str], Notation]] = [
    (re.compile(pattern, re.ASCII), notation)
    for pattern, notation in [
        (rf"(\d{{1,7}}){_TO}(\d{{1,7}})\s*{_BCE}", lambda m, _: _years(-int(m[1]), -int(m[2]))),
        (rf"(\d{{1,7}})\s*{_BCE}", lambda m, _: _years(-int(m[1]), -int(m[1]))),
        (r"(\d{1,4})\s*(?:a\.? ?d|c\.? ?e)\b\.?", lambda m, _: _years(int(m[1]), int(m[1]))),
        (r"(?:a\.? ?d)\.? ?(\d{1,4})(?!\d)", lambda m, _: _years(int(m[1]), int(m[1]))),
        (rf"(?P<y>\d{{4}})([-/. ])(?P<m>\d\d?|{_M}|uu|xx)\2(?P<d>{_DAY}|uu|xx)", _year_first),
        (r"(\d\d?)[-/.] ?(\d\d?)[-/.] ?(\d{4})(?!\d)", _year_last),
        (rf"(?P<m>{_DAY})[-/.](?P<y>\d{{4}})(?!\d)", _year_first),
        (
            rf"(?P<m>{_M})\.?\s*(?P<d>{_DAY}){_NTH}(?:{_TO}(?:(?P<m2>{_M})\.?\s*)?(?P<d2>{_DAY}){_NTH})?"
            r"[,\s]+(?P<y>\d{4})(?!\d)",
            _named,
        ),
        (
            rf"(?P<d>{_DAY}){_NTH}\.?\s*(?P<m>{_M})?{_TO}(?P<d2>{_DAY}){_NTH}\.?\s*(?P<m2>{_M})"
            r"[.,\s]*(?P<y>\d{4})(?!\d)",
            _named,
        ),
        (rf"(?P<d>{_DAY}){_NTH}[-/.\s]*(?:of |de )?(?P<m>{_M})[-/.,\s]*(?:de )?(?P<y>\d{{4}})(?!\d)", _named),
        (rf"(?P<m>{_M})\.?(?:{_TO}(?P<m2>{_M}))?[-/.,\s]*(?:of |de )?(?P<y>\d{{4}})(?!\d)", _named),
        (rf"(?P<y>\d{{4}})[, ]+(?P<m>{_M})(?![.,\s]*(?:\d\d?[,\s]+)?\d{{4}})", _year_first),
        (r"(?P<s>winter)[,\s]*(?:of )?(?P<y>\d{4})[-/]\d\d(?:\d\d)?(?!\d)", _season),
        (rf"{_SEASON}[,\s]*(?:of )?(?P<y>\d{{4}})(?!\d)", _season),
        (rf"(?P<y>\d{{4}})[,\s]+{_SEASON}(?![,\s]*\d)", _season),
        (
            r"(\d\d?)(?:st|nd|rd|th)[- ]century",
            lambda m, _: _years(int(m[1]) * 100 - 100, int(m[1]) * 100 - 1),
        ),
        (r"(1\d)00'?s\b", _decade_or_century),
        (r"(\d{3})0'?s\b", _decade_or_century),
        (r"([12]\d\d)[ux?_-](?![a-z\d])", _decade_or_century),
        (r"([12]\d)[ux?_-]{2}(?![a-z\d])", _decade_or_century),
        (r"(\d{4})[-/.](\d\d?)(?![\d:]|[-/]\d{4}-\d\d-)", _year_and_two_digits),
        (r"(\d{4})-(\d\d)(\d\d)(?!\d)", _year_and_four_digits),
        (r"\d{4,}", _digits),
        (r"(?:now|present(?: day)?|today)\b", lambda *_: DateRange(NOW, NOW)),
        (r"(?:ongoing|on-going|continuing|current)\b", _ongoing),
    ]
]
_WORD_START = re.compile(r"(?<![\d?])\d|(?<![a-z])[a-z]", re.ASCII)


def _with_time(found: DateRange, text: str, end: int, reading: DateReading) -> tuple[DateRange, int]:
    """A date extended by the time of day or the zone that follows it."""
    date = found.first
    if date != found.last or not isinstance(date, Moment):
        return found, end
    if date.day and (match := _TIME.match(text, end)):
        clock = clock_of(match)
        if clock is None:
            reading.doubt = "there is no such time of day, so only the date was kept"
            return found, match.end()
        if match["half"]:
            clock = clock % 43_200_000 + (43_200_000 if match["half"] == "p" else 0)
        return _single(replace(date, clock=clock, offset=zone_offset(match["zone"]))), match.end()
    if match := _DATE_ZONE.match(text, end):
        return _single(replace(date, offset=zone_offset(match[0]))), match.end()
    return found, end


def _scan(text: str, reading: DateReading) -> tuple[list[DateRange], list[str]]:
    """The dates in a text, and the text before, between and after them."""
    dates, gaps, position = [], [], 0
    for word in _WORD_START.finditer(text):
        if word.start() < position:
            continue
        for pattern, notation in _NOTATIONS:
            if (match := pattern.match(text, word.start())) and (found := notation(match, reading)):
                gaps.append(text[position : word.start()])
                found, position = _with_time(found, text, match.end(), reading)
                dates.append(found)
                break
    return dates, [*gaps, text[position:]]


def _join(dates: list[DateRange], gaps: list[str]) -> list[DateRange]:
    ranges: list[DateRange] = []
    for index, date in enumerate(dates):
        between = index == 1 and "between" in gaps[0] and gaps[1].strip() == "and"
        if ranges and (between or _RANGE_JOINT.fullmatch(gaps[index])):
            ranges[-1] = DateRange(ranges[-1].first, date.last)
        else:
            ranges.append(date)
    if _OPEN_TO_NOW.match(gaps[-1]) or (len(dates) == 1 and gaps[0].strip() == "since"):
        ranges[-1] = DateRange(ranges[-1].first, NOW)
    elif _OPEN_END.match(gaps[-1]) and ranges[-1] is dates[-1]:
        ranges[-1] = DateRange(ranges[-1].first, None)
    elif re.fullmatch(r"(?:\.\./?|/|unknown\s*(?:-+|/|to))\s*", gaps[0]):
        ranges[0] = DateRange(None, ranges[0].last)
    return ranges


@lru_cache(maxsize=4096)
def read_date(written: str) -> DateReading:
    """The dates and ranges in a text; none if it is unreadable. The result is shared: do not change it."""
    if len(written) > limits.DATE_CHARACTERS:
        return DateReading()
    # Five or more bare digits are a year and a month, or a slip, far more often than a distant year.
    if not re.fullmatch(r"\s*\d{5,7}Z?\s*", written) and (moment := read_iso(written)):
        return DateReading([_single(moment)])
    text = re.sub("[\u2010-\u2015\u2212]", "-", fold(clean(written))).replace("’", "'")
    if _UNKNOWN.fullmatch(text):
        return DateReading(unknown=True)
    if re.fullmatch(r"-[0-9]{1,3}|[0-9]{3}", text):
        return DateReading([_single(Moment(int(text)))])
    reading = DateReading()
    dates, gaps = _scan(re.sub(r"(?<![\d:])\b(\d:\d\d)", r"0\1", text), reading)
    other_words = any(_HARMLESS.sub("", gap) for gap in gaps)
    if not dates or (other_words and all(date.first == NOW for date in dates)):
        return DateReading()
    reading.ranges = _join(dates, gaps)
    if other_words and not reading.doubt:
        reading.doubt = "the words around the date were ignored"
    return reading
