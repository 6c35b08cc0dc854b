"""Which records, or which features of its data, each layer of a request shows."""

import re
from collections.abc import Callable
from contextlib import suppress
from itertools import pairwise

from flask import Response

from pygeoportal.errors import RequestError, located
from pygeoportal.maps.layers import vector_data
from pygeoportal.maps.layers.layer import Layer, PublicFootprints
from pygeoportal.maps.layers.selection import Search
from pygeoportal.maps.layers.vectors import VectorLayer
from pygeoportal.model.access import ANONYMOUS
from pygeoportal.model.text import xml
from pygeoportal.model.text.markup import element_name
from pygeoportal.query.comparisons import Comparisons
from pygeoportal.query.fields import ID, Field
from pygeoportal.query.parsers.cql2 import Cql2Parser, without_escapes
from pygeoportal.query.parsers.lucene import LuceneParser
from pygeoportal.query.parsers.ogc_filter import FilterParser, property_field
from pygeoportal.query.places import Axes
from pygeoportal.query.tree import EVERYTHING, NOTHING, Like, Query, all_of, any_of, check_length, rewritten
from pygeoportal.web import context
from pygeoportal.web.protocols.wms.parameters import Parameters

# The default of TIME. A client that sends it gets what one that sends nothing gets: undated records too.
ALL_TIME = "1600-01-01/2200-01-01"
_CQL_TOKENS = re.compile(r"""'(?:[^'\\]|\\.)*+'|"[^"]*"|;""")
_BETWEEN_FILTERS = re.compile(r"(?<=[>(])\s*\)\s*\(\s*(?=<(?:\?xml|(?:\w+:)?Filter\b)|\))")


def for_layers(layers: list[Layer]) -> list[Search]:
    """A search for each layer. Q, the facets, TIME and the skin are for those that follow a search."""
    shared = _shared_query() if any(layer.follows_search for layer in layers) else EVERYTHING
    by_cql = _filters("CQL_FILTER", _split_cql, _parse_cql, layers)
    by_xml = _filters("FILTER", _split_xml, _parse_xml, layers)
    return [
        Search(context.caller(), all_of([shared, *own])) if layer.follows_search else Search(ANONYMOUS, all_of(own))
        for layer, *own in zip(layers, by_cql, by_xml, strict=True)
    ]


def by_name(layers: list[Layer]) -> dict[str, Search]:
    """A layer that is named twice, each time with a filter of its own, has the features of both."""
    found: dict[str, Search] = {}
    for layer, search in zip(layers, for_layers(layers), strict=True):
        before = found.setdefault(layer.name, search)
        if before != search:
            found[layer.name] = Search(search.caller, any_of([before.query, search.query]))
    return found


def with_warning(response: Response, parameters: Parameters, layers: list[Layer]) -> Response:
    """The standard wants to hear of each default that was used."""
    if not parameters.get("TIME") and any(layer.follows_search for layer in layers):
        response.headers["Warning"] = f"99 Default value used: TIME={ALL_TIME} ISO8601"
    return response


def _values(name: str) -> list[str]:
    """A parameter may be repeated, as when a client adds to an address that has it already. All its values apply."""
    given = (text.strip() for key, text in context.pairs() if key.lower() == name.lower())
    return list(dict.fromkeys(filter(None, given)))


def _shared_query() -> Query:
    catalog = context.catalog()
    with located("Q"):
        written = [LuceneParser(catalog.comparisons).parse(text) for text in _values("Q")]
    categories = catalog.facets.drill_down(_values("facet.q"), _values("facet.any"))
    return all_of([*written, categories, *map(_time, _values("TIME")), context.skin_query()])


def _time(text: str) -> Query:
    """Dates and intervals, with commas between them. An interval's third part, its step, does not matter."""
    items = [item.split("/")[:2] for item in text.replace("current", "now").split(",") if item.strip()]
    if not items or ALL_TIME.split("/") in ([end.strip()[:10] for end in ends] for ends in items):
        return EVERYTHING
    try:
        return any_of(context.catalog().comparisons.period(ends[0], ends[-1]) for ends in items)
    except RequestError as error:
        raise RequestError(f"TIME: {error}", "TIME", "InvalidDimensionValue") from error


def _filters(
    name: str, split: Callable[[str], list[str]], parse: Callable[[str, Layer], Query], layers: list[Layer]
) -> list[Query]:
    """A parameter's query for each layer."""
    found: list[Query] = [EVERYTHING] * len(layers)
    for text in _values(name):
        with located(name):
            check_length(text)
            parts = zip(_dealt(split(text), layers), layers, strict=True)
            queries = [_for_layer(part, parse, layer) for part, layer in parts]
            found = [all_of(both) for both in zip(found, queries, strict=True)]
    return found


def _dealt(parts: list[str], layers: list[Layer]) -> list[str]:
    """One for each layer; or one for all, which passes over pictures such as the base map beside the features."""
    if len(parts) == 1:
        has_features = any(map(_has_features, layers))
        return ["" if has_features and not _has_features(layer) else parts[0] for layer in layers]
    if len(parts) != len(layers):
        raise RequestError(f"give one filter, or one for each of the {len(layers)} layer(s), not {len(parts)}")
    return parts


def _has_features(layer: Layer) -> bool:
    return isinstance(layer, PublicFootprints | VectorLayer)


def _for_layer(text: str, parse: Callable[[str, Layer], Query], layer: Layer) -> Query:
    if not text.strip():
        return EVERYTHING
    if _has_features(layer):
        return parse(text, layer)
    # It has no fields either, so a fault in the filter is beside the point.
    with suppress(RequestError):
        if parse(text, layer) == EVERYTHING:
            return EVERYTHING
    raise RequestError(f"{layer.name} cannot be filtered, as it has neither records nor features")


def _split_cql(text: str) -> list[str]:
    """At the semicolons outside quotes."""
    cuts = [-1, *(token.start() for token in _CQL_TOKENS.finditer(text) if token[0] == ";"), len(text)]
    return [text[start + 1 : end] for start, end in pairwise(cuts)]


def _split_xml(text: str) -> list[str]:
    """Several are written `(<Filter>…</Filter>)()(<Filter>…</Filter>)`."""
    if not (text.startswith("(") and text.endswith(")")):
        return [text]
    parts = _BETWEEN_FILTERS.split(text)
    parts[0] = parts[0][1:]
    parts[-1] = parts[-1][:-1]
    return parts


def _vocabulary(layer: Layer) -> tuple[Comparisons, Callable[[str], Field]]:
    """What comparisons and the names of properties mean in a layer."""
    if isinstance(layer, VectorLayer):
        return vector_data.COMPARISONS, layer.data().field
    return context.catalog().comparisons, property_field


def _parse_cql(text: str, layer: Layer) -> Query:
    comparisons, field_of = _vocabulary(layer)
    return Cql2Parser(comparisons, Axes(True), field_of=field_of).parse(without_escapes(text))


def _parse_xml(text: str, layer: Layer) -> Query:
    comparisons, field_of = _vocabulary(layer)
    query = FilterParser(comparisons, Axes(True), field_of).parse(xml.parse(text.strip().encode(), verbatim=True))
    return rewritten(query, lambda test: _by_number(test, layer)) if isinstance(layer, VectorLayer) else query


def _by_number(test: Query, layer: VectorLayer) -> Query:
    """In data, a `FeatureId` is a feature's number, alone or after the name of the layer."""
    if not (isinstance(test, Like) and test.field is ID):
        return test
    (prefix, _, number), data = test.pattern.rpartition("."), layer.data()
    if prefix not in ("", layer.name, element_name(layer.name)):
        return NOTHING
    return vector_data.COMPARISONS.compare(data.field(data.id_name), "=", number)
