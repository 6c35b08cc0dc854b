"""The parameters of an items request.

pygeoapi is left the paging and the shaping of features. It would read a year as a day of this month, take one value
of a repeated parameter, and parse filters with a library by which a box matches records that have no footprint.
"""

import re
from collections.abc import Iterator

from flask import request

from pygeoportal import limits
from pygeoportal.errors import RequestError, located, quoted
from pygeoportal.query.comparisons import words
from pygeoportal.query.fields import Kind, find_field
from pygeoportal.query.parsers.cql import CqlParser
from pygeoportal.query.parsers.cql_json import as_cql_text
from pygeoportal.query.places import Axes, read_box
from pygeoportal.query.tree import InBox, Query, Sort, all_of, any_of
from pygeoportal.web import context

PASSED_ON = ("resulttype", "skipGeometry", "crs")
_NO_TESTS = {*PASSED_ON, "f", "lang", "limit", "offset", "startindex", "sortby", "properties", "facets"}
_NO_TESTS |= {"bbox-crs", "filter-lang", "filter-crs"}
_LISTS = {"type": "type", "ids": "id", "externalIds": "resourceIdentifier", "externalids": "resourceIdentifier"}
_LANGUAGES = {"cql2-text": False, "cql-text": False, "cql2-json": True, "cql-json": True}


def page() -> tuple[int, int]:
    """The offset and the limit. Older clients count from 1, in `startindex`."""
    given = request.args
    start = context.whole_number(given.get("startindex"), "startindex", 1) or 1
    limit = context.whole_number(given.get("limit"), "limit", 10, least=1)
    return context.whole_number(given.get("offset"), "offset", start - 1), min(limit, limits.PAGE_SIZE)


def sort_order() -> list[Sort]:
    # An unescaped plus arrives as a space.
    keys = filter(None, (key.strip() for key in request.args.get("sortby", "").split(",")))
    return [Sort(find_field(key.lstrip("+-"), "sortby"), key.startswith("-")) for key in keys]


def query() -> Query:
    return all_of(_tests())


def free_text(text: str) -> Query:
    # The standard lists alternatives with commas; one with a space after it is just punctuation.
    return any_of(words(term) for term in re.findall(r'(?:"[^"]*"|,(?!\S)|[^,])+', text) if term.strip())


def _tests() -> Iterator[Query]:
    for name, text in request.args.items(multi=True):
        if name not in _NO_TESTS and text.strip():
            with located(name):
                yield _test(name, text)
    if request.method == "POST" and (body := request.get_data().decode(errors="replace")).strip():
        with located("the body"):
            yield _filter(body, as_json=body.lstrip().startswith("{"))


def _test(name: str, text: str) -> Query:
    catalog = context.catalog()
    match name:
        case "q":
            return free_text(text)
        case "bbox":
            numbers = text.split(",")
            flat = numbers[:2] + numbers[3:5] if len(numbers) == 6 else numbers
            return InBox(read_box(",".join(flat), name, request.args.get("bbox-crs", "")))
        case "datetime":
            return catalog.comparisons.interval(text)
        case "facet.q":
            return catalog.facets.drill_down([text])
        case "facet.any":
            return catalog.facets.drill_down([], request.args.getlist(name))
        case "filter":
            language = request.args.get("filter-lang", "cql2-text")
            if language not in _LANGUAGES:
                raise RequestError(f"filter-lang must be cql2-text or cql2-json, not {quoted(language)}", "filter-lang")
            return _filter(text, _LANGUAGES[language])
    field = find_field(_LISTS.get(name, name))
    if field.kind is Kind.PERIOD:
        return catalog.comparisons.interval(text, field.name.endswith(".within"))
    values = dict.fromkeys([text, *text.split(",")]) if name in _LISTS else [text]
    return any_of(catalog.comparisons.compare(field, "=", value) for value in values)


def _filter(text: str, as_json: bool) -> Query:
    crs = request.args.get("filter-crs", "CRS:84")
    parser = CqlParser(context.catalog().comparisons, Axes(True), like_matches_case=True, crs=crs)
    return parser.parse(as_cql_text(text) if as_json else text)
