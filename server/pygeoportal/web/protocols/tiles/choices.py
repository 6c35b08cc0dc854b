"""What a request chooses beside a tile's place: a search and a style, which the addresses given out then keep."""

from collections.abc import Collection
from urllib.parse import quote, urlencode

from pygeoportal.errors import RequestError, quoted
from pygeoportal.maps.layers.layer import Layer
from pygeoportal.maps.layers.selection import Search
from pygeoportal.maps.render.styles import Style
from pygeoportal.web import context
from pygeoportal.web.protocols.wms import searches
from pygeoportal.web.protocols.wms.parameters import Parameters

FOLLOWED = ("q", "facet.q", "facet.any", "time", "skin")
FILTERS = ("cql_filter", "filter")
SEARCH = (*FOLLOWED, *FILTERS)
STYLE = ("style", "styles")


def parameters() -> Parameters:
    return Parameters(context.ogc_parameters())


def search(layer: Layer) -> Search:
    parameters().refuse_unsupported()
    return searches.for_layers([layer])[0]


def style(layer: Layer, name: str = "") -> Style:
    """`name` is from the path."""
    names = {name, *(value.strip() for _, value in given(STYLE))} - {""}
    if len(names) > 1:
        raise RequestError(f"a tile has one style, not {' and '.join(map(quoted, sorted(names)))}", "STYLE")
    return Parameters({"style": "".join(names)}).styles([layer], "STYLE")[0]


def refuse_others(known: Collection[str]) -> None:
    parameters().refuse_unsupported()
    if unknown := next((name for name, _ in context.pairs() if name.lower() not in known), None):
        raise RequestError(f"there is no parameter {quoted(unknown)} here; there are {', '.join(known)}", unknown)


def given(names: Collection[str]) -> list[tuple[str, str]]:
    return [(name, value) for name, value in context.pairs() if name.lower() in names and value.strip()]


def kept(names: Collection[str] = (*SEARCH, *STYLE), **more: str) -> str:
    """The end of an address. Braces are escaped, so no value is taken for a part of a template."""
    pairs = [*given(names), *more.items()]
    return f"?{urlencode(pairs, quote_via=quote)}" if pairs else ""
