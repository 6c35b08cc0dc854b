"""Places and periods."""

import re

import shapely

from pygeoportal.plugin import Concern, Draft, Identifier
from pygeoportal.plugin.place import add_spatial
from pygeoportal.plugin.text import quoted
from pygeoportal.plugin.time import add_interval, add_temporal
from pygeoportal_plugins.formats.linked_data.graph import Literal, Node, as_node
from pygeoportal_plugins.formats.schemaorg.things import name_of, url_of

_NUMBER = r"[-+]?(?:\d++\.?\d*+|\.\d++)(?:[eE][-+]?\d{1,2})?"
_NUMBERS = re.compile(rf"{_NUMBER}(?:[\s,;]++{_NUMBER})*+[\s,;]*")
_COMMAS_ONLY = re.compile(rf"{_NUMBER}(?:\s*,\s*{_NUMBER}){{3}}")
_LIKE_WKT = re.compile(rf"{_NUMBER}\s+{_NUMBER}\s*,")
_EPSG = re.compile(r"EPSG(?:/0/|:+\s*)(\d+)")
_INSTANTS = ("time:inXSDDateTimeStamp", "time:inXSDDateTime", "time:inXSDDate", "time:inXSDgYear")
_YEARS_BY_SCALE = {"MillionsOfYears": 10**6, "BillionsOfYears": 10**9, "ThousandsOfYears": 1000, "BeforePresent": 1}
# "Before present" counts from this year.
_PRESENT = 1950


def read_places(dataset: Node, draft: Draft) -> None:
    for place in dataset.values("schema:spatialCoverage", "schema:spatial", "schema:contentLocation"):
        if isinstance(place, Literal) and _NUMBERS.fullmatch(place.text):
            _add_shape("box", place.text, draft)
        elif isinstance(place, Node) or url_of(place) or not add_spatial(draft, place.text):
            _read_place(as_node(place), draft)
            draft.record.places += filter(None, [name_of(place) or as_node(place).first("schema:address")])
            draft.record.keyword_uris += filter(None, [url_of(place)])


def _read_place(place: Node, draft: Draft) -> None:
    for geo in [place, *place.nodes("schema:geo")]:
        latitude, longitude = geo.first("schema:latitude"), geo.first("schema:longitude")
        if latitude or longitude:
            draft.add_box(longitude, latitude, longitude, latitude)
        for kind in ("box", "polygon", "line", "point", "circle"):
            for text in geo.texts(f"schema:{kind}"):
                _add_shape(kind, text, draft)
    geometries = place.literals("schema:geo")
    if "schema:geo" not in place.properties:
        geometries += [one for node in place.nodes("gsp:hasGeometry") for one in node.literals("gsp:asWKT")]
    for geometry in geometries:
        _add_shape("box", geometry.text, draft)
    for extra in place.nodes("schema:additionalProperty"):
        if epsg := _EPSG.search(extra.first("schema:value")):
            draft.record.reference_systems.append(Identifier(f"EPSG:{epsg[1]}"))


def _add_shape(kind: str, text: str, draft: Draft) -> None:
    if not _NUMBERS.fullmatch(text):
        if not add_spatial(draft, text):
            _unusable(kind, text, "it is no list of coordinates", draft)
        return
    numbers = [float(number) for number in re.findall(_NUMBER, text)]
    if kind == "circle" and len(numbers) == 3:
        draft.note(Concern.CORRECTED_FOOTPRINT, f"the circle {quoted(text)} was read as its centre")
        numbers.pop()
    if len(numbers) % 2:
        _unusable(kind, text, "its numbers are not in pairs", draft)
        return
    longitudes, latitudes = numbers[1::2], numbers[::2]
    if _is_longitude_first(kind, text, numbers):
        draft.note(Concern.CORRECTED_FOOTPRINT, f"the {kind} {quoted(text)} was read longitude first")
        longitudes, latitudes = latitudes, longitudes
    points = list(zip(longitudes, latitudes, strict=True))
    if len(points) == 1 or (len(points) == 2 and kind != "line"):
        draft.add_box(*points[0], *points[-1])
    else:
        draft.add_geometry(shapely.LineString(points) if kind == "line" else shapely.Polygon(points), quoted(text))


def _is_longitude_first(kind: str, text: str, numbers: list[float]) -> bool:
    """By the numbers if they tell; else only if it is punctuated as a GeoJSON bbox or as WKT is."""
    first_fits, second_fits = (max(map(abs, numbers[start::2])) <= 90 for start in (0, 1))
    if not (first_fits and second_fits):
        return second_fits
    return bool(_COMMAS_ONLY.fullmatch(text) if kind == "box" else _LIKE_WKT.match(text))


def _unusable(kind: str, text: str, flaw: str, draft: Draft) -> None:
    draft.note(Concern.UNUSABLE_FOOTPRINT, f"the {kind} {quoted(text)} was left out: {flaw}")


def read_periods(dataset: Node, draft: Draft) -> None:
    for value in dataset.values("schema:temporalCoverage", "schema:temporal", "schema:datasetTimeInterval"):
        period = as_node(value)
        start = period.first("schema:startDate") or _instant(period.nodes("time:hasBeginning"))
        end = period.first("schema:endDate") or _instant(period.nodes("time:hasEnd"))
        if start or end:
            add_interval(draft, start, end)
        else:
            add_temporal(draft, _instant([period]) or name_of(value) or value.text)


def _instant(instants: list[Node]) -> str:
    """A date, or the year of a geological age."""
    for instant in instants:
        if date := instant.first(*_INSTANTS):
            return date
        for position in instant.nodes("time:inTimePosition"):
            age, scale = position.first("time:numericPosition"), position.first("time:hasTRS")
            years = next((years for name, years in _YEARS_BY_SCALE.items() if name in scale), 0)
            if years and re.fullmatch(_NUMBER, age) and len(age) < 30:
                return f"{_PRESENT - round(float(age) * years):+05d}".removeprefix("+")
            if age:
                return f"{age} {scale}"
    return ""
