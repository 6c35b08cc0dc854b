"""STAC's names for our fields, in filters and sort keys."""

from typing import Any

from pygeoportal.errors import RequestError, quoted
from pygeoportal.query.comparisons import Comparisons
from pygeoportal.query.fields import BY_NAME, Field, Kind
from pygeoportal.query.parsers.cql2 import Cql2Parser
from pygeoportal.query.places import Axes
from pygeoportal.query.tree import Query

_FIELD_NAMES = {
    "id": "id",
    "collection": "parentIdentifier",
    "geometry": "footprint",
    "datetime": "timeperiod",
    "start_datetime": "beginDate",
    "end_datetime": "endDate",
    "title": "title",
    "description": "abstract",
    "keywords": "keywords",
    "license": "licence",
    "created": "creationDate",
    "updated": "modified",
    "dateChanged": "dateChanged",
    "platform": "platform",
    "constellation": "constellation",
    "mission": "mission",
    "instruments": "instrument",
    "gsd": "distanceValue",
    "eo:cloud_cover": "cloudCover",
    "proj:code": "crs",
    "sci:doi": "doi",
    "version": "edition",
}
QUERYABLES = {name: BY_NAME[field] for name, field in _FIELD_NAMES.items()}
_TIME = {"type": "string", "format": "date-time"}
_SCHEMAS = {Kind.FLOAT: {"type": "number"}, Kind.DATE: _TIME, Kind.PERIOD: _TIME}
_SCHEMAS |= {Kind.GEOMETRY: {"format": "geometry-any"}}


def field_of(name: str) -> Field:
    if field := QUERYABLES.get(name.removeprefix("properties.")):
        return field
    raise RequestError(f"{quoted(name)} is none of the queryables: {', '.join(QUERYABLES)}")


def read_filter(text: str, comparisons: Comparisons, crs: str) -> Query:
    return Cql2Parser(comparisons, Axes(True), crs, field_of).parse(text)


def schema(url: str) -> dict[str, Any]:
    return {
        "$schema": "https://json-schema.org/draft/2019-09/schema",
        "$id": url,
        "type": "object",
        "title": "Queryables",
        "properties": {
            name: {"title": name, "description": field.about, **_SCHEMAS.get(field.kind, {"type": "string"})}
            for name, field in QUERYABLES.items()
        },
        "additionalProperties": False,
    }
