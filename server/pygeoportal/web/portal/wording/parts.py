"""Counts, boxes, people and the other small parts of a record, in words."""

import re
from functools import lru_cache
from urllib.parse import unquote

from msgspec import structs
from pyproj import CRS
from pyproj.exceptions import CRSError

from pygeoportal.model.place.boxes import Box
from pygeoportal.model.record import Record
from pygeoportal.model.text.strings import distinct
from pygeoportal.model.values.codes import in_words
from pygeoportal.model.values.parts import Identifier, Party, Resolution
from pygeoportal.web.portal.wording.codes import unit

# A code and nothing more, or the URN or address of one.
_EPSG = re.compile(r"(?:(?:urn:|https?://)\S*?)?EPSG\b(?:\S*[:/#])?\s*(\d{4,6})|(\d{4,5})", re.I)
_LONGEST_ADDRESS = 70


def count(number: int, noun: str) -> str:
    return f"{number:,} {noun}" if number == 1 else f"{number:,} {noun}s"


def box(place: Box) -> str:
    def span(low: float, high: float, signs: str) -> str:
        return " to ".join(
            f"{round(abs(end), 4):g}°{signs[end >= 0] * bool(end)}" for end in dict.fromkeys((low, high))
        )

    return f"{span(place.west, place.east, 'WE')}, {span(place.south, place.north, 'SN')}"


def address(url: str) -> str:
    """Short enough to be the text of a link."""
    text = unquote(re.sub(r"(?i)^(?:https?://(?:www\.)?|mailto:)", "", url)).rstrip("/")
    return text if len(text) <= _LONGEST_ADDRESS else f"{text[: _LONGEST_ADDRESS - 26]}…{text[-25:]}"


def parties(record: Record) -> list[tuple[Party, str]]:
    """Each party once, with all that its mentions tell, and its roles in plain words."""
    found: dict[tuple[str, str], list[Party]] = {}
    # A person's organisation is often given only once.
    employers = {party.person: party.organisation for party in reversed(record.parties) if party.organisation}
    for party in record.parties:
        found.setdefault((party.person, party.organisation or employers.get(party.person, "")), []).append(party)
    return [(_merged(same), ", ".join(distinct(in_words(party.role) for party in same))) for same in found.values()]


def resolution(one: Resolution) -> str:
    if one.denominator:
        return f"1:{one.denominator:,}"
    return f"{one.distance:,.10g} {unit(one.unit)}".strip() if one.distance else ""


def reference_system(system: Identifier) -> str:
    """`urn:ogc:def:crs:EPSG::27700` is `OSGB36 / British National Grid (EPSG:27700)`."""
    if re.search(r"(?i)CRS:?84$", system.value):
        return "WGS 84, longitude first (CRS84)"
    match = _EPSG.fullmatch(system.value[:200])
    # A bare number under another authority is not EPSG's.
    if match and (match[1] or not system.scheme or "epsg" in system.scheme.lower()):
        return _epsg_name(int(match[1] or match[2])) or system.value
    return f"{system.scheme} {system.value}".strip() if system.value.isdecimal() else system.value


def _merged(mentions: list[Party]) -> Party:
    return Party(*(next(filter(None, values), "") for values in zip(*map(structs.astuple, mentions), strict=True)))


@lru_cache(maxsize=512)
def _epsg_name(code: int) -> str:
    try:
        return f"{CRS.from_epsg(code).name} (EPSG:{code})"
    except CRSError:
        return ""
