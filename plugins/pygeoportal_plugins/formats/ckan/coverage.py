"""Dates, periods and places."""

import re
from typing import Any

from pygeoportal.plugin import DateKind, Draft, Keyword
from pygeoportal.plugin.data import text_at, texts_at
from pygeoportal.plugin.place import add_spatial
from pygeoportal.plugin.text import is_safe, quoted
from pygeoportal.plugin.time import add_interval, add_temporal
from pygeoportal_plugins.formats.ckan.package import Package, by_language

_STARTS = "temporal_start temporal_extent_begin temporal_coverage_from time_period_coverage_start start_date".split()
_ENDS = "temporal_end temporal_extent_end temporal_coverage_to time_period_coverage_end end_date".split()
_PERIODS = "temporal temporals temporal_coverage temporal_extent dataset_date time_range".split()
_PLACES = "spatial spatial_coverage spatial_text spatial_info spatial_relationship geographic_coverage".split()
_SIDES = ("bbox_west_long", "bbox_south_lat", "bbox_east_long", "bbox_north_lat")
_KINDS: dict[str, DateKind] = {"publication": "issued", "issued": "issued", "creation": "created", "created": "created"}
_CONTINUAL = re.compile(r"laufend|continu", re.I)
_DOTTED = re.compile(r"\b(\d\d?)\.(\d\d?)\.(\d{4})\b")
# DKAN writes its site's own form, such as `jeu, 19/12/2019 - 03:00`.
_DKAN = re.compile(r"\w+\.?, (\d\d/\d\d/\d{4}) - \d\d:\d\d")


def read_dates(package: Package, draft: Draft) -> None:
    for date in package.objects("dataset_reference_date"):
        event = text_at(date, "type")
        draft.add_date(_KINDS.get(event, "other"), text_at(date, "value"), "" if event in _KINDS else event)
    for date in package.objects("date"):
        event, start, end = (text_at(date, key) for key in ("date_type", "date", "end_date"))
        if event == "collected":
            draft.add_period(start, end or None, once=True)
        draft.add_date(_KINDS.get(event, "other"), start, "" if event in _KINDS else event)
    issued = package.text("issued", "dcat_issued", "date_published", "date_first_published", "publication_date")
    if issued := issued or text_at(package.values("publication"), "publication_year"):
        draft.add_date("issued", _usual(issued))
    elif not draft.record.date("issued") and (entered := package.text("metadata_created")):
        draft.add_date("issued", _usual(entered))
    if revised := package.text("modified", "dcat_modified", "date_last_updated", "last_modified"):
        draft.add_date("other", _usual(revised), "revision")
    draft.set_modified(_usual(package.text("metadata_modified", "metadata_date")))


def read_periods(package: Package, draft: Draft) -> None:
    _add_ends(draft, package.text(*_STARTS), package.text(*_ENDS))
    for value in (value for name in _PERIODS for value in package.values(name)):
        if isinstance(value, dict) and not by_language(value):
            ends = Package(value)
            _add_ends(draft, ends.text("start", "begin", *_STARTS), ends.text("end", *_ENDS))
            continue
        for text in package.in_own_language(value):
            if _CONTINUAL.match(text) and not re.search(r"\d", text):
                draft.set_status("onGoing")
            else:
                add_temporal(draft, _usual(text))


def read_places(package: Package, draft: Draft) -> None:
    has_shape = False
    for value in (value for name in _PLACES for value in _places(package.values(name))):
        inner = Package(value, package.languages) if isinstance(value, dict) else None
        shapes = inner.values("geom", "bbox", "centroid") if inner and "type" not in value else []
        if add_spatial(draft, shapes[0] if len(shapes) == 1 else shapes or value):
            has_shape = True
        else:
            for name in package.in_own_language(value):
                draft.add_keyword(Keyword(name, name if is_safe(name) else "", kind="place"))
        if inner and (name := inner.text("text", "label", "uri")):
            draft.add_keyword(Keyword(name, inner.text("uri"), kind="place"))
    if not has_shape and any(sides := [package.text(side) for side in _SIDES]):
        draft.add_box(*sides)
    draft.record.places += texts_at(package.values("solr_additions"), "countries")
    draft.record.keyword_uris += package.texts("spatial_uri")


def _places(values: list[Any]) -> list[Any]:
    """A list of numbers is one box."""
    return [values] if values and all(isinstance(one, int | float) for one in values) else values


def _add_ends(draft: Draft, start: str, end: str) -> None:
    if start and not end and not re.search(r"\d", start):
        draft.warn(f"the period that starts at {quoted(start)} was left out: it has no date")
    elif start and not end and re.match(r"\d{4}\s*[-–/]\s*(?:\d{4}|1[3-9]|[2-9]\d)\b|\d{4}[–/]\d\d\b(?!/)", start):
        draft.add_period(_split_year(start), once=True)
    else:
        add_interval(draft, _usual(start), _usual(end), open_is_now=False)


def _split_year(text: str) -> str:
    """`2011–12` is two years, not a December."""

    def whole(match: re.Match[str]) -> str:
        following = str(int(match[1]) + 1)
        return f"{match[1]}-{following}" if following.endswith(match[2]) else match[0]

    return re.sub(r"^(\d{4})[–/](\d\d)\b", whole, text)


def _usual(text: str) -> str:
    """Dates with dots have the day first."""
    if match := _DKAN.fullmatch(text):
        return match[1]
    return _DOTTED.sub(lambda date: f"{date[3]}-{date[2]:0>2}-{date[1]:0>2}", text)
