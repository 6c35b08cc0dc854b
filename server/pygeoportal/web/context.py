"""What every route needs: the services, the caller, the parameters and the public address."""

from dataclasses import dataclass
from typing import cast

from flask import current_app, g, request

from pygeoportal.catalog import Catalog
from pygeoportal.errors import RequestError, quoted
from pygeoportal.formats.writer import Addresses
from pygeoportal.maps.layers.registry import LayerRegistry
from pygeoportal.model.access import ANONYMOUS, Caller
from pygeoportal.model.text.languages import language_code
from pygeoportal.query.parsers.lucene import LuceneParser
from pygeoportal.query.tree import Query, Scope
from pygeoportal.search.view import View
from pygeoportal.web.portal.skins import Skin


@dataclass(frozen=True)
class Services:
    catalog: Catalog
    # None when `spatial.enabled` is off.
    map_layers: LayerRegistry | None
    skins: dict[str, Skin]


def services() -> Services:
    return cast(Services, current_app.extensions["pygeoportal"])


def catalog() -> Catalog:
    return services().catalog


def map_layers() -> LayerRegistry:
    return cast(LayerRegistry, services().map_layers)


def skin() -> Skin:
    name = request.args.get("skin") or request.args.get("SKIN") or catalog().settings.portal.skin
    if name not in services().skins:
        raise RequestError(f"there is no skin {quoted(name)}; there are {', '.join(services().skins)}", "skin")
    return services().skins[name]


def skin_query() -> Query:
    """The part of the catalogue that the skin shows."""
    return LuceneParser(catalog().comparisons).parse(skin().settings.query)


def caller() -> Caller:
    return cast(Caller, g.get("caller", ANONYMOUS))


def view(scope: Scope = Scope.LISTED) -> View:
    return catalog().view(caller(), scope)


def base_url() -> str:
    return catalog().settings.url or request.root_url.rstrip("/")


def addresses() -> Addresses:
    if "addresses" not in g:
        g.addresses = Addresses(base_url(), has_maps=services().map_layers is not None)
    return cast(Addresses, g.addresses)


def record_url(identifier: str) -> str:
    return addresses().record(identifier)


def languages(named: str = "") -> list[str]:
    """The languages that the caller asks for, best first."""
    named = named or request.values.get("lang", "")
    return list(map(language_code, [named] if named else request.accept_languages.values()))


def pairs() -> list[tuple[str, str]]:
    """Every parameter of the URL and the form, repeats included."""
    return [(name, value) for name, values in request.values.lists() for value in values]


def ogc_parameters() -> dict[str, str]:
    """The parameters of the URL or the form, whose names OGC services take in any letter case."""
    return {name.lower(): value for name, value in request.values.items()}


def whole_number(text: str | None, parameter: str, default: int, least: int = 0, most: int | None = None) -> int:
    if text is None or not text.strip():
        return default
    digits = text.strip().removeprefix("+")
    if not (digits.removeprefix("-").isdecimal() and len(digits) < 19) or int(digits) < least:
        raise RequestError(f"{parameter} must be a whole number of at least {least}, not {quoted(text)}", parameter)
    if most is not None and int(digits) > most:
        raise RequestError(f"{parameter} is over the limit of {most:,}", parameter)
    return int(digits)
