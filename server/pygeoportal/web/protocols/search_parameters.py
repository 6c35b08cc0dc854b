"""The plain search parameters that OpenSearch, with its Geo and Time extensions, and CSW have in common."""

import math
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass

import shapely
from shapely.errors import ShapelyError

from pygeoportal.errors import RequestError, located, quoted
from pygeoportal.model.place.boxes import Box
from pygeoportal.model.place.footprint import Geometry
from pygeoportal.query import places
from pygeoportal.query.comparisons import words
from pygeoportal.query.fields import TIMEPERIOD
from pygeoportal.query.parsers.lucene import LuceneParser
from pygeoportal.query.parsers.ogc_filter import TEMPORAL
from pygeoportal.query.tree import EVERYTHING, Query, all_of, any_of, check_length
from pygeoportal.search.related import having
from pygeoportal.web import context

# Some clients leave in the parts of a template that they do not fill.
UNFILLED = re.compile(r"\{[\w:]+\?\}")
# OpenSearch says how the query stands to the record; the query tree and CSW, how the record stands to the query.
_RELATIONS = {name: name for name in places.OPERATORS if name != "bbox"}
_RELATIONS |= {"overlaps": "intersects", "contains": "within"}
_FILTER_RELATIONS = {"Overlaps": "overlaps", "Contains": "contains"}
_TIME_RELATIONS = {name: name for name in ("intersects", "during", "disjoint", "equals")}
_TIME_RELATIONS |= {name.lower(): relation for name, relation in TEMPORAL.items()}
# A map that is zoomed far out shows the globe several times over, but never this often.
_MOST_LONGITUDE, _MOST_LATITUDE = 3600, 900


@dataclass(frozen=True)
class SearchParameters:
    """Each parameter's values, by its name in lower case."""

    values: Mapping[str, Sequence[str]]
    # Whether `Contains` and `Overlaps`, so spelled, are the operators of Filter Encoding.
    filter_relations: bool = False

    @classmethod
    def read(cls, pairs: Iterable[tuple[str, str]], filter_relations: bool = False) -> "SearchParameters":
        values: dict[str, list[str]] = {}
        for name, text in pairs:
            if text.strip() and not UNFILLED.fullmatch(text):
                values.setdefault(name.lower(), []).append(text.strip())
        return cls(values, filter_relations)

    def get(self, name: str, default: str = "") -> str:
        first, *others = self.values.get(name, [default])
        if any(other != first for other in others):
            raise RequestError(f"{name} is given more than once, with different values", name)
        return first

    def query(self) -> Query:
        return all_of([*self._texts(), self.identified("uid"), self.identified("recordids"), *self._extents()])

    def identified(self, name: str) -> Query:
        """A comma separates identifiers, unless it is part of one."""
        if not (text := self.get(name)):
            return EVERYTHING
        whole = having("id", text)
        if "," not in text or context.view().count(whole):
            return whole
        return any_of(having("id", part.strip()) for part in text.split(","))

    def lacks_record(self) -> bool:
        """Whether `uid` names no record that the caller may read."""
        return bool(self.get("uid")) and not context.view().count(self.identified("uid"))

    def _texts(self) -> Iterator[Query]:
        catalog = context.catalog()
        with located("q"):
            yield from map(words, self.values.get("q", ()))
        with located("fq"):
            yield from map(LuceneParser(catalog.comparisons).parse, self.values.get("fq", ()))
        yield catalog.facets.drill_down(self.values.get("facet.q", ()), self.values.get("facet.any", ()))

    def _extents(self) -> Iterator[Query]:
        self._check_companions()
        relation, distance = self._relation(), self._number("distance") if self.get("distance") else 0
        for place in self._places():
            with located("distance"):
                yield places.relate(relation, place, distance, self.get("distance_uom", "m"))
        yield from self._periods()

    def _check_companions(self) -> None:
        if self.get("name"):
            raise RequestError("places are not found by name here; give a bbox, or put the name in q", "name")
        for name, needed in (
            ("lat", ["lon"]),
            ("lon", ["lat"]),
            ("radius", ["lat", "geometry"]),
            ("geometry_crs", ["geometry"]),
            ("distance", ["bbox", "geometry", "lat"]),
        ):
            if self.get(name) and not any(map(self.get, needed)):
                raise RequestError(f"{name} needs {' or '.join(needed)}", needed[0], "MissingParameterValue")

    def _relation(self) -> str:
        written = self.get("relation", "intersects")
        if self.filter_relations and written in _FILTER_RELATIONS:
            relation = _FILTER_RELATIONS[written]
        else:
            relation = _chosen("relation", written, _RELATIONS)
        if (relation in ("dwithin", "beyond")) != bool(self.get("distance")):
            raise RequestError("distance and the relations dwithin and beyond need each other", "distance")
        return relation

    def _places(self) -> Iterator[Box | Geometry]:
        if text := self.get("bbox"):
            yield _box(text)
        if text := self.get("geometry"):
            geometry = _geometry(text, self.get("geometry_crs"))
            yield geometry if self.get("lat") else self._widened(geometry)
        if self.get("lat"):
            point = shapely.Point(self._number("lon", _MOST_LONGITUDE), self._number("lat", 90))
            yield self._widened(places.Axes(True).geometry(point, "CRS:84"))

    def _widened(self, geometry: Geometry) -> Geometry:
        with located("radius"):
            return places.surroundings(geometry, self._number("radius"), "m") if self.get("radius") else geometry

    def _number(self, name: str, most: float = math.inf) -> float:
        try:
            number = float(self.get(name))
        except ValueError:
            number = math.nan
        if not math.isfinite(number):
            raise RequestError(f"{name} must be a number, not {quoted(self.get(name))}", name)
        if abs(number) > most:
            raise RequestError(f"{name} {quoted(self.get(name))} is off the globe; it must be in degrees", name)
        return number

    def _periods(self) -> Iterator[Query]:
        comparisons = context.catalog().comparisons
        relation = _chosen("trelation", self.get("trelation", "intersects"), _TIME_RELATIONS)
        if text := self.get("time"):
            with located("time"):
                yield comparisons.temporal(TIMEPERIOD, relation, text.split("/", 1))
        if self.get("start") or self.get("end"):
            with located("start" if self.get("start") else "end"):
                yield comparisons.temporal(TIMEPERIOD, relation, [self.get("start"), self.get("end")])


def _chosen(name: str, written: str, meanings: Mapping[str, str]) -> str:
    if written.lower() not in meanings:
        raise RequestError(f"{name} must be one of {', '.join(meanings)}, not {quoted(written)}", name)
    return meanings[written.lower()]


def _box(text: str) -> Box:
    """Four numbers, and perhaps their CRS."""
    numbers, _, crs = text.rpartition(",") if text.count(",") == 4 else (text, "", "")
    box = places.read_box(numbers, "bbox", crs)
    if not crs:
        _check_degrees(Box(*map(float, numbers.split(","))), "bbox")
    return box


def _geometry(text: str, crs: str) -> Geometry:
    check_length(text, "geometry")
    try:
        shape = shapely.force_2d(shapely.from_wkt(text))
    except (ValueError, ShapelyError, NotImplementedError) as error:
        raise RequestError(f"geometry must be WKT: {error}", "geometry") from error
    if not crs:
        _check_degrees(Box(*shape.bounds), "geometry")
    with located("geometry"):
        return places.Axes(True).geometry(shape, crs or "CRS:84")


def _check_degrees(bounds: Box, name: str) -> None:
    """Metres, once wrapped and clamped, would search some other place."""
    west, south, east, north = map(abs, bounds)
    if max(west, east) > _MOST_LONGITUDE or max(south, north) > _MOST_LATITUDE:
        raise RequestError(f"{name} is far off the globe; it must be in degrees, unless its CRS is given", name)
