"""The parameters that choose and order items.

pygeoapi is left the paging. It would read a year as a day of this month, take one value of a repeated parameter, and
parse filters with a library by which a box matches records that have no footprint.
"""

import re
from collections.abc import Iterator

from flask import request

from pygeoportal import limits
from pygeoportal.errors import RequestError, located, quoted
from pygeoportal.model.place.boxes import Box
from pygeoportal.model.place.crs import find_crs
from pygeoportal.query.comparisons import words
from pygeoportal.query.fields import BY_NAME, Kind
from pygeoportal.query.parsers.cql2 import Cql2Parser, without_escapes
from pygeoportal.query.parsers.cql_json import as_cql_text
from pygeoportal.query.places import Axes, read_box
from pygeoportal.query.tree import InBox, Query, Sort, all_of, any_of
from pygeoportal.web import context
from pygeoportal.web.protocols.ogcapi import arguments, shaping
from pygeoportal.web.protocols.ogcapi.properties import Properties

# These, and `facets` among records, are not read as tests of a property.
NO_TESTS = {*arguments.EVERYWHERE, *shaping.PARAMETERS, "limit", "offset", "startindex", "sortby", "resulttype"}
NO_TESTS |= {"filter", "bbox-crs", "filter-lang", "filter-crs"}
_LISTS = ("type", "ids", "externalIds", "externalids")
_LANGUAGES = ("cql2-text", "cql2-json", "cql-text", "cql-json")
_EXTERNAL = [BY_NAME[name] for name in ("externalId", "doi", "qualifiedExternalId")]


def page(default_limit: int = 10) -> tuple[int, int]:
    """The offset and the limit. Older clients count from 1, in `startindex`."""
    start = context.whole_number(arguments.single("startindex"), "startindex", 1) or 1
    offset = context.whole_number(arguments.single("offset"), "offset", start - 1)
    if arguments.single("startindex") and offset != start - 1:
        raise RequestError("offset and startindex name different places; give only offset", "startindex")
    limit = context.whole_number(arguments.single("limit"), "limit", default_limit, least=1)
    return offset, min(limit, limits.PAGE_SIZE)


def sort_order(properties: Properties) -> dict[str, Sort]:
    """By the name that each key was given."""
    order: dict[str, Sort] = {}
    with located("sortby"):
        for key in arguments.listed("sortby"):
            name = key[1:] if key[0] in "+-" else key
            order.setdefault(name, Sort(properties.field(name), key.startswith("-")))
    return order


def query(properties: Properties) -> Query:
    check_filter_options()
    return all_of([*_tests(properties), *filters(_parser(properties))])


def check_filter_options() -> None:
    arguments.choice("filter-lang", _LANGUAGES)
    for name in ("bbox-crs", "filter-crs"):
        try:
            find_crs(arguments.single(name, "CRS:84"))
        except ValueError as error:
            raise RequestError(f"in {name}: {error}", name) from error


def filters(parser: Cql2Parser) -> Iterator[Query]:
    """Those of the address, and that of the body."""
    with located("filter"):
        yield from (_filter(text, _is_json(), parser) for text in request.args.getlist("filter") if text.strip())
    if body := _body():
        with located("the body"):
            yield _filter(body, body.startswith("{"), parser)


def posted_filter() -> list[tuple[str, str]]:
    """Where the body is a filter, it and any other as the parameters by which a link asks for the same."""
    if not (body := _body()):
        return []
    texts = [body, *filter(str.strip, request.args.getlist("filter"))]
    if all(text.lstrip().startswith("{") for text in texts):
        return [*(("filter", text) for text in texts), ("filter-lang", "cql2-json")]
    # One address has one language, and JSON can be written as text.
    return [("filter", as_cql_text(text) if text.lstrip().startswith("{") else text) for text in texts]


def free_text(text: str) -> Query:
    # The standard lists alternatives with commas; one with a space after it is just punctuation.
    return any_of(words(term) for term in re.findall(r'(?:"[^"]*"|,(?!\S)|[^,])+', text) if term.strip())


def box(text: str) -> Box:
    numbers = text.split(",")
    if len(numbers) == 6:
        # Footprints have no height, so they lie at any.
        if not all(re.fullmatch(r"\s*[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?\s*", one) for one in numbers[2::3]):
            raise RequestError(f"the heights in bbox {quoted(text)} are no numbers", "bbox")
        numbers = numbers[:2] + numbers[3:5]
    return read_box(",".join(numbers), "bbox", arguments.single("bbox-crs"))


def _body() -> str:
    return request.get_data().decode(errors="replace").strip() if request.method == "POST" else ""


def _is_json() -> bool:
    return arguments.choice("filter-lang", _LANGUAGES).endswith("json")


def _tests(properties: Properties) -> Iterator[Query]:
    for name, given in request.args.lists():
        texts = [] if name in NO_TESTS or name == "facets" else list(filter(str.strip, given))
        with located(name):
            if name not in _LISTS:
                yield from (_test(name, text, properties) for text in texts)
            elif texts:
                # A value may have a comma in it.
                values = dict.fromkeys([*texts, *arguments.listed(name)])
                yield any_of(_has(name, value, properties) for value in values)


def _has(name: str, value: str, properties: Properties) -> Query:
    compare = context.catalog().comparisons.compare
    if name in ("type", "ids"):
        return compare(properties.field(name.removesuffix("s")), "=", value)
    is_scheme = compare(BY_NAME["qualifiedExternalId"], "=", f"{value}:")
    return any_of([*(compare(field, "=", value) for field in _EXTERNAL), is_scheme])


def _test(name: str, text: str, properties: Properties) -> Query:
    catalog = context.catalog()
    match name:
        case "q":
            return free_text(text)
        case "bbox":
            return InBox(box(text))
        case "datetime":
            return catalog.comparisons.interval(text)
        case "facet.q":
            return catalog.facets.drill_down([text])
        case "facet.any":
            return catalog.facets.drill_down([], request.args.getlist(name))
    field = properties.field(name)
    if field.kind is Kind.PERIOD:
        return catalog.comparisons.interval(text, field.name.endswith(".within"))
    return _parser(properties).equal(field, text)


def _filter(text: str, as_json: bool, parser: Cql2Parser) -> Query:
    return parser.parse(as_cql_text(text) if as_json else without_escapes(text))


def _parser(properties: Properties) -> Cql2Parser:
    crs = arguments.single("filter-crs", "CRS:84")
    return Cql2Parser(context.catalog().comparisons, Axes(True), crs, properties.field)
