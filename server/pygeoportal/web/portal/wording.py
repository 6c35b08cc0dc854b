"""Values as people read them, for templates."""

import html
import re

from pygeoportal.model.place.boxes import Box
from pygeoportal.model.record import Record
from pygeoportal.model.time import moments
from pygeoportal.model.time.notation import interval_ends
from pygeoportal.model.time.periods import Interval, TimePeriod
from pygeoportal.model.values.codes import TOPICS
from pygeoportal.model.values.parts import Party


def count(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'s' * (number != 1)}"


def box(place: Box) -> str:
    def span(low: float, high: float, signs: str) -> str:
        return " to ".join(
            f"{round(abs(end), 4):g}°{signs[end >= 0] * bool(end)}" for end in dict.fromkeys((low, high))
        )

    return f"{span(place.west, place.east, 'WE')}, {span(place.south, place.north, 'SN')}"


def interval(one: Interval) -> str:
    begin, end = interval_ends(one)
    if begin.endswith("-01-01") and (end.endswith("-12-31") or end in ("", "now")):
        begin, end = begin.removesuffix("-01-01"), end.removesuffix("-12-31")
    ends = (text.replace("T", " ").replace("Z", " UTC") or "…" for text in dict.fromkeys((begin, end)))
    return " to ".join(ends)


def years(period: TimePeriod) -> str:
    """From the first year covered to the last."""
    lower, upper = period.fixed_bounds
    first, last = (
        "…" if end in (moments.EARLIEST, moments.LATEST) else "now" if end is None else str(moments.civil(end)[0])
        for end in (lower, upper)
    )
    last = "now" if any(one.upper is None for one in period.intervals) else last
    return "–".join(dict.fromkeys((first, last)))


def moment(millis: int) -> str:
    return moments.iso_seconds(millis)[:-4].replace("T", " ") + " UTC"


def parties(record: Record) -> list[tuple[Party, str]]:
    """Each party once, with all its roles in plain words."""
    found: dict[tuple[str, str], list[Party]] = {}
    for party in record.parties:
        found.setdefault((party.person, party.organisation), []).append(party)
    roles = (", ".join(dict.fromkeys(party.role for party in same)) for same in found.values())
    fullest = (max(same, key=lambda party: bool(party.email)) for same in found.values())
    return [(party, _spaced(text)) for party, text in zip(fullest, roles, strict=True)]


def keyword(word: str) -> str:
    """ISO writes its topics as codes, such as inlandWaters."""
    return _spaced(word) if word in TOPICS else word


def prose(text: str) -> str:
    """Publishers paste in text with HTML's entities. The result is still escaped by the template."""
    return re.sub(r"&#?\w{2,8};", lambda entity: html.unescape(entity[0]), text)


def _spaced(code: str) -> str:
    return re.sub("(?<=[a-z])(?=[A-Z])", " ", code).lower()
