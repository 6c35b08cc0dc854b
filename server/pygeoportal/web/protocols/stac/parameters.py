"""The parameters of a search, from the address or from a JSON body."""

import json
import re
from dataclasses import dataclass
from datetime import datetime
from typing import Any

import msgspec
import shapely
from flask import request
from shapely.errors import ShapelyError

from pygeoportal import limits
from pygeoportal.errors import RequestError, located, quoted
from pygeoportal.query.comparisons import words
from pygeoportal.query.parsers.cql2 import without_escapes
from pygeoportal.query.parsers.cql_json import as_cql_text
from pygeoportal.query.places import Axes, read_box, relate
from pygeoportal.query.tree import InBox, Query, Sort, all_of, any_of, check_clauses, check_length
from pygeoportal.web import context
from pygeoportal.web.protocols.ogcapi.parameters import free_text
from pygeoportal.web.protocols.stac.queryables import field_of, read_filter

# `fields` is by its definition only a hint.
_NO_TESTS = {"limit", "offset", "sortby", "filter-lang", "filter-crs", "fields", "f", "lang"}
_RFC_3339 = re.compile(r"(\d{4}-\d\d-\d\dT\d\d:\d\d:)([0-5]\d|60)(\.\d+)?(Z|[+ -]\d\d:\d\d)", re.ASCII)
_GEOMETRIES = ("Point", "LineString", "Polygon", "MultiPoint", "MultiLineString", "MultiPolygon", "GeometryCollection")


@dataclass(frozen=True)
class Search:
    # As they came, for the links to other pages.
    given: dict[str, Any]
    query: Query
    sort: list[Sort]
    offset: int
    limit: int


def read_search() -> Search:
    given = _body() if request.method == "POST" else _from_address()
    given = {name: value for name, value in given.items() if value not in (None, "", [], {})}
    if "bbox" in given and "intersects" in given:
        raise RequestError("bbox and intersects cannot both be given", "bbox")
    tests = []
    for name in given:
        if name not in _NO_TESTS:
            with located(name):
                tests.append(_test(name, given))
    with located("sortby"):
        sort = _sort_order(given.get("sortby", []))
    offset = context.whole_number(str(given.get("offset", "")), "offset", 0)
    limit = context.whole_number(str(given.get("limit", "")), "limit", 10, least=1)
    return Search(given, all_of(tests), sort, offset, min(limit, limits.PAGE_SIZE))


def _from_address() -> dict[str, Any]:
    for name, values in request.args.lists():
        if len(values) > 1 and name not in ("ids", "collections", "sortby"):
            raise RequestError(f"{quoted(name)} is given more than once", name)
    return {name: ",".join(values) for name, values in request.args.lists()}


def _body() -> dict[str, Any]:
    check_length(text := request.get_data().decode(errors="replace"))
    body = _json(text) if text.strip() else {}
    if not isinstance(body, dict):
        raise RequestError("the body must be a JSON object")
    return body


def _json(text: str) -> Any:
    try:
        return msgspec.json.decode(text)
    except (msgspec.DecodeError, RecursionError) as error:
        raise RequestError(f"{quoted(text, 40)} is not well-formed JSON: {error}") from error


def _test(name: str, given: dict[str, Any]) -> Query:
    value, comparisons = given[name], context.catalog().comparisons
    match name:
        case "ids" | "collections":
            field = field_of(name.removesuffix("s"))
            return any_of(comparisons.compare(field, "=", one) for one in _identifiers(value))
        case "q":
            return free_text(value) if isinstance(value, str) else any_of(map(words, _texts(value)))
        case "bbox":
            return _box(value)
        case "intersects":
            return _intersects(_json(value) if isinstance(value, str) else value)
        case "datetime":
            return comparisons.interval(_interval(str(value)))
        case "filter":
            return read_filter(_cql_text(value, given), comparisons, str(given.get("filter-crs", "CRS:84")))
    raise RequestError(f"there is no parameter {quoted(name)}; properties are searched with filter", name)


def _texts(value: Any) -> list[str]:
    if not (isinstance(value, list) and all(isinstance(one, str) for one in value)):
        raise RequestError(f"expected a list of texts, not {quoted(json.dumps(value))}")
    check_clauses(len(value))
    return value


def _identifiers(value: Any) -> list[str]:
    # One may have a comma in it.
    return _texts(list(dict.fromkeys([value, *value.split(",")])) if isinstance(value, str) else value)


def _box(value: Any) -> Query:
    numbers = value.split(",") if request.method != "POST" else value
    if not isinstance(numbers, list):
        raise RequestError(f"expected a list of 4 or 6 numbers, not {quoted(value)}")
    flat = numbers[:2] + numbers[3:5] if len(numbers) == 6 else numbers
    return InBox(read_box(",".join(map(str, flat)), "bbox"))


def _intersects(value: Any) -> Query:
    if not (isinstance(value, dict) and value.get("type") in _GEOMETRIES):
        raise RequestError("expected a GeoJSON geometry")
    try:
        geometry = shapely.force_2d(shapely.from_geojson(json.dumps(value)))
    except (ShapelyError, RecursionError) as error:
        raise RequestError(f"it is no GeoJSON geometry: {error}") from error
    return relate("intersects", Axes(True).geometry(geometry, "CRS:84"))


def _interval(text: str) -> str:
    """STAC is stricter than our other services: each end is a whole time with its zone, and one at most is open."""
    ends = text.upper().split("/")
    if len(ends) > 2 or all(end in ("", "..") for end in ends):
        raise RequestError(f"{quoted(text)} is no time, and no interval with a start or an end")
    return "/".join(end if end in ("", "..") else _instant(end) for end in ends)


def _instant(text: str) -> str:
    try:
        if match := _RFC_3339.fullmatch(text):
            # An unescaped plus arrives as a space, and a leap second counts as the second before it.
            instant = f"{match[1]}{min(match[2], '59')}{match[3] or ''}{match[4].replace(' ', '+')}"
            datetime.fromisoformat(instant)
            return instant
    except ValueError as error:
        raise RequestError(f"in {quoted(text)}, {error}") from error
    raise RequestError(f"{quoted(text)} is no RFC 3339 time, such as 2020-06-30T00:00:00Z")


def _cql_text(value: Any, given: dict[str, Any]) -> str:
    is_text = isinstance(value, str)
    language = given.get("filter-lang", "cql2-text" if is_text and not value.lstrip().startswith("{") else "cql2-json")
    if language not in ("cql2-text", "cql2-json"):
        raise RequestError(f"filter-lang must be cql2-text or cql2-json, not {quoted(language)}", "filter-lang")
    if language == "cql2-text" and is_text:
        return without_escapes(value)
    return as_cql_text(value if is_text else json.dumps(value))


def _sort_order(value: Any) -> list[Sort]:
    keys = value.split(",") if isinstance(value, str) else value if isinstance(value, list) else [value]
    return list(map(_sort_key, keys))


def _sort_key(key: Any) -> Sort:
    match key:
        case str():
            # An unescaped plus arrives as a space.
            return Sort(field_of(key.strip().lstrip("+-")), key.strip().startswith("-"))
        case {"field": str(name)} if key.get("direction", "asc") in ("asc", "desc"):
            return Sort(field_of(name), key.get("direction") == "desc")
    raise RequestError(f"a sort key has a field and the direction asc or desc, unlike {quoted(json.dumps(key))}")
