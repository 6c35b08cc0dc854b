"""Places and periods."""

import re
from typing import NamedTuple

import shapely

from pygeoportal.plugin import Concern, Draft, Identifier, Keyword
from pygeoportal.plugin.place import add_spatial
from pygeoportal.plugin.text import quoted
from pygeoportal.plugin.time import add_interval, add_temporal
from pygeoportal_plugins.formats.linked_data.graph import Literal, Node, as_node
from pygeoportal_plugins.formats.schemaorg.things import name_of, url_of

_NUMBER = r"[-+]?(?:\d++\.?\d*+|\.\d++)(?:[eE][-+]?\d{1,2})?"
_NUMBERS = re.compile(rf"{_NUMBER}(?:[\s,;]++{_NUMBER})*+[\s,;]*")
_COMMAS_ONLY = re.compile(rf"{_NUMBER}(?:\s*,\s*{_NUMBER}){{3}}")
_LIKE_WKT = re.compile(rf"{_NUMBER}\s+{_NUMBER}\s*,")
_SHAPES = ("box", "polygon", "line", "point", "circle")
_EPSG = re.compile(r"EPSG(?:/0/|:+\s*)(\d+)")
_INSTANTS = ("time:inXSDDateTimeStamp", "time:inXSDDateTime", "time:inXSDDate", "time:inXSDgYear")
_YEARS_BY_SCALE = {"MillionsOfYears": 10**6, "BillionsOfYears": 10**9, "ThousandsOfYears": 1000, "BeforePresent": 1}
# "Before present" counts from this year.
_PRESENT = 1950
_EARLIEST_YEAR = -9_999_999


class _Shape(NamedTuple):
    kind: str
    text: str
    points: list[tuple[float, float]]

    @property
    def corners(self) -> tuple[tuple[float, float], ...]:
        longitudes, latitudes = zip(*self.points, strict=True)
        return (min(longitudes), min(latitudes)), (max(longitudes), max(latitudes))


def read_places(dataset: Node, draft: Draft) -> None:
    written: list[tuple[str, str]] = []
    for place in dataset.values("schema:spatialCoverage", "schema:spatial", "schema:contentLocation"):
        if isinstance(place, Literal) and _NUMBERS.fullmatch(place.text):
            written.append(("box", place.text))
        elif isinstance(place, Node) or url_of(place) or not add_spatial(draft, place.text):
            written += _read_place(as_node(place), draft)
            name = name_of(place) or as_node(place).first("schema:address")
            if name or url_of(place):
                draft.add_keyword(Keyword(name, url_of(place), kind="place"))
    shapes = [shape for kind, text in written if (shape := _shape(kind, text, draft))]
    outlined = {shape.corners for shape in shapes if shape.kind != "box" and len(shape.points) > 2}
    for kind, text, points in shapes:
        if len(points) > 2 or (kind == "line" and len(points) == 2):
            draft.add_geometry(shapely.LineString(points) if kind == "line" else shapely.Polygon(points), quoted(text))
        # A box that only bounds a shape would blur it.
        elif tuple(points) not in outlined:
            draft.add_box(*points[0], *points[-1])


def _read_place(place: Node, draft: Draft) -> list[tuple[str, str]]:
    """Gives the kind and the text of each of its shapes."""
    written = []
    for geo in [place, *place.nodes("schema:geo")]:
        latitude, longitude = geo.first("schema:latitude"), geo.first("schema:longitude")
        if latitude or longitude:
            draft.add_box(longitude, latitude, longitude, latitude)
        written += [(kind, text) for kind in _SHAPES for text in geo.texts(f"schema:{kind}")]
    geometries = place.literals("schema:geo")
    if "schema:geo" not in place.properties:
        geometries += [one for node in place.nodes("gsp:hasGeometry") for one in node.literals("gsp:asWKT")]
    for extra in place.nodes("schema:additionalProperty"):
        if epsg := _EPSG.search(extra.first("schema:value")):
            draft.record.reference_systems.append(Identifier(f"EPSG:{epsg[1]}"))
    return written + [("box", geometry.text) for geometry in geometries]


def _shape(kind: str, text: str, draft: Draft) -> _Shape | None:
    """None if it is unusable, or is WKT or GeoJSON, which is added at once."""
    if not _NUMBERS.fullmatch(text):
        if not add_spatial(draft, text):
            _unusable(kind, text, "it is no list of coordinates", draft)
        return None
    numbers = [float(number) for number in re.findall(_NUMBER, text)]
    if kind == "circle" and len(numbers) == 3:
        draft.note(Concern.CORRECTED_FOOTPRINT, f"the circle {quoted(text)} was read as its centre")
        numbers.pop()
    if len(numbers) % 2:
        _unusable(kind, text, "its numbers are not in pairs", draft)
        return None
    longitudes, latitudes = numbers[1::2], numbers[::2]
    if _is_longitude_first(kind, text, numbers):
        draft.note(Concern.CORRECTED_FOOTPRINT, f"the {kind} {quoted(text)} was read longitude first")
        longitudes, latitudes = latitudes, longitudes
    return _Shape(kind, text, list(zip(longitudes, latitudes, strict=True)))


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
        single = _instant([period])
        if _is_geological(start or single, end or single):
            _add_geological(int(start or single), int(end or single), draft)
        elif start or end:
            add_interval(draft, start, end)
        else:
            add_temporal(draft, single or name_of(value) or value.text)


def _is_geological(*years: str) -> bool:
    return all(re.fullmatch(r"-?\d{1,12}", year) for year in years) and min(map(int, years)) < -9999


def _add_geological(start: int, end: int, draft: Draft) -> None:
    """Geologists often name the younger age first."""
    start, end = sorted((start, end))
    if start < _EARLIEST_YEAR:
        outcome = "was left out" if end < _EARLIEST_YEAR else "was cut there"
        draft.warn(
            f"the geological period from the year {start} to {end} begins before {_EARLIEST_YEAR}, "
            f"the earliest year that can be kept, and {outcome}"
        )
    if end >= _EARLIEST_YEAR:
        add_interval(draft, _year(max(start, _EARLIEST_YEAR)), _year(end))


def _year(number: int) -> str:
    return f"{number:+05d}".removeprefix("+")


def _instant(instants: list[Node]) -> str:
    """A date, or the year of a geological age."""
    for instant in instants:
        if date := instant.first(*_INSTANTS):
            return date
        for position in instant.nodes("time:inTimePosition"):
            age, scale = position.first("time:numericPosition"), position.first("time:hasTRS")
            years = next((years for name, years in _YEARS_BY_SCALE.items() if name in scale), 0)
            if years and re.fullmatch(_NUMBER, age) and len(age) < 30:
                return _year(_PRESENT - round(float(age) * years))
            if age:
                return f"{age} {scale}"
    return ""
