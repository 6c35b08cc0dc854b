"""What the OGC API says of itself. pygeoapi's own account lists what is not served here, and refers to other hosts."""

from typing import Any

from pygeoportal import __version__, limits
from pygeoportal.settings import ServiceSettings
from pygeoportal.web.protocols.ogcapi import shaping
from pygeoportal.web.protocols.ogcapi.answers import CATALOG, HTML, JSON, OPENAPI, SCHEMA
from pygeoportal.web.protocols.ogcapi.arguments import EVERYWHERE
from pygeoportal.web.protocols.ogcapi.properties import PROPERTIES
from pygeoportal.web.protocols.ogcapi.service import COLLECTIONS
from pygeoportal.web.responses import GEOJSON_TYPE

_CLASSES = {
    "ogcapi-common-1/1.0": "core landing-page json html oas30",
    "ogcapi-common-2/1.0": "collections",
    "ogcapi-features-1/1.0": "core geojson html oas30",
    "ogcapi-features-2/1.0": "crs",
    "ogcapi-features-3/1.0": "queryables queryables-query-parameters filter features-filter",
    "ogcapi-records-1/1.0": "core record-core record-collection record-core-query-parameters record-api "
    "records-api searchable-catalog searchable-catalog-sorting searchable-catalog-filtering sorting filtering "
    "query-param-profile json html oas30",
    "cql2/1.0": "cql2-text cql2-json basic-cql2 advanced-comparison-operators basic-spatial-functions "
    "basic-spatial-functions-plus",
}
CONFORMANCE = [
    f"http://www.opengis.net/spec/{standard}/conf/{name}"
    for standard, names in _CLASSES.items()
    for name in names.split()
]

_TEXT = {"type": "string"}
_TEXTS = {"type": "array", "items": _TEXT}
_BOX = {"type": "array", "minItems": 4, "maxItems": 6, "items": {"type": "number"}}
_ITEMS: dict[str, tuple[dict[str, Any], str]] = {
    "q": (_TEXTS, "Words, all of which must occur; several lists are alternatives"),
    "bbox": (_BOX, "West, south, east, north"),
    "bbox-crs": (_TEXT, "The reference system of the box"),
    "datetime": (_TEXT, "A date or an interval that some period covered must overlap"),
    "timeperiod.within": (_TEXT, "An interval that holds every period covered"),
    "type": (_TEXTS, "Kinds of resource"),
    "ids": (_TEXTS, "Identifiers of records"),
    "externalIds": (_TEXTS, "Identifiers of resources, each as value, scheme:value or scheme"),
    "filter": (_TEXT, "A CQL2 filter on the queryables"),
    "filter-lang": ({**_TEXT, "enum": ["cql2-text", "cql2-json"]}, "The language of the filter"),
    "filter-crs": (_TEXT, "The reference system of the filter's geometry"),
    "facet.q": (_TEXT, "A path of categories in a facet"),
    "facet.any": (_TEXT, "Paths joined by &; in each facet, a record needs one of them"),
    "facets": (_TEXT, "true, or the name of a summary type, to add facet counts"),
    "sortby": (
        {"type": "array", "minItems": 1, "items": {**_TEXT, "pattern": "[+|-]?[A-Za-z_].*"}},
        "Sortables, each with - before it to descend",
    ),
    "limit": ({"type": "integer", "minimum": 1, "maximum": limits.PAGE_SIZE, "default": 10}, "Items on a page"),
    "offset": ({"type": "integer", "minimum": 0, "default": 0}, "Items to skip"),
    "properties": (_TEXTS, "The only properties to give"),
    "skipGeometry": ({"type": "boolean"}, "Leave the geometry out"),
    "resulttype": ({**_TEXT, "enum": ["results", "hits"]}, "hits gives only the count"),
    "crs": ({**_TEXT, "format": "uri"}, "The reference system of the geometry given: one that the collection lists"),
    "profile": (_TEXTS, "ogc-record for records, and ogc-catalog for their collection"),
    "lang": (_TEXT, "The language of the labels of categories"),
    "f": ({**_TEXT, "enum": ["json", "html"]}, "The format"),
}


def get_operation(summary: str, media_type: str = "application/json", *parameters: dict[str, Any]) -> dict[str, Any]:
    responses = {
        "200": {"description": summary, "content": {media_type: {"schema": {"type": "object"}}}},
        "400": {"description": "A parameter is wrong"},
        "404": {"description": "There is no such thing"},
    }
    return {"get": {"summary": summary, "parameters": list(parameters), "responses": responses}}


def openapi(url: str, service: ServiceSettings, layers: list[str]) -> dict[str, Any]:
    identifier = _in_path("id", _TEXT)
    paths = {
        "/": _operation("The landing page", [JSON]),
        "/conformance": _operation("The conformance classes", [JSON]),
        "/openapi": _operation("This document", [OPENAPI]),
        "/collections": _operation(
            "The collections",
            [JSON],
            *_named("bbox", "datetime", "offset"),
            _parameter("limit", _ITEMS["limit"][0] | {"default": limits.LIGHT_RECORDS}, "Collections on a page"),
        ),
    }
    for name, (kind, about) in COLLECTIONS.items():
        path, types = f"/collections/{name}", [JSON, CATALOG] if kind == "record" else [JSON]
        searching = _named(*(one for one in _ITEMS if one not in EVERYWHERE))
        paths |= {
            path: _operation(about, types, *_named("profile")),
            f"{path}/queryables": _operation("What can be searched", [SCHEMA]),
            f"{path}/sortables": _operation("What can be sorted by", [SCHEMA]),
            f"{path}/items": _operation("A page of items", [GEOJSON_TYPE], *searching, *_queryables(name)),
            f"{path}/items/{{id}}": _operation("One item", [GEOJSON_TYPE], identifier, *_named(*shaping.PARAMETERS)),
        }
    return {
        "openapi": "3.0.3",
        "info": {"title": service.title, "description": service.abstract, "version": __version__},
        "servers": [{"url": url}],
        "paths": paths | (_data_paths(layers) if layers else {}),
        "components": {"parameters": {parameter["name"]: parameter for parameter in _named(*_ITEMS)}},
    }


def _data_paths(layers: list[str]) -> dict[str, Any]:
    """One set for all layers of data, since to name the attributes of each would be to read them all."""
    path, name = "/collections/{collectionId}", _in_path("collectionId", {**_TEXT, "enum": layers})
    number, shapes = (
        _in_path("featureId", {"type": "integer", "minimum": 1}),
        _named("properties", "skipGeometry", "crs"),
    )
    searching = _named(*"bbox bbox-crs filter filter-lang filter-crs sortby limit offset resulttype".split())
    searching += [
        _parameter("datetime", _TEXT, "A date or an interval in which some date of the feature must lie"),
        _parameter(
            "queryables", {"type": "object", "additionalProperties": True}, "A value of any queryable, under its name"
        )
        | {"explode": True},
    ]
    return {
        path: _operation("A layer of data", [JSON], name),
        f"{path}/queryables": _operation("What can be searched", [SCHEMA], name),
        f"{path}/sortables": _operation("What can be sorted by", [SCHEMA], name),
        f"{path}/items": _operation("A page of features", [GEOJSON_TYPE], name, *searching, *shapes),
        f"{path}/items/{{featureId}}": _operation("One feature", [GEOJSON_TYPE], name, number, *shapes),
    }


def _in_path(name: str, schema: dict[str, Any]) -> dict[str, Any]:
    return {"name": name, "in": "path", "required": True, "schema": schema}


def _operation(summary: str, media_types: list[str], *parameters: dict[str, Any]) -> dict[str, Any]:
    operation = get_operation(summary, media_types[0], *parameters, *_named(*EVERYWHERE))
    content = operation["get"]["responses"]["200"]["content"]
    content |= dict.fromkeys(media_types, content[media_types[0]]) | {HTML: {"schema": _TEXT}}
    return operation


def _named(*names: str) -> list[dict[str, Any]]:
    return [_parameter(name, *_ITEMS[name]) for name in names]


def _queryables(collection: str) -> list[dict[str, Any]]:
    """Each takes one value, which is that of the property or one of its list."""
    found = []
    for name, schema in PROPERTIES[collection].queryables().items():
        if name not in _ITEMS and "type" in schema:
            value = {key: one for key, one in schema.get("items", schema).items() if key in ("type", "format")}
            found.append(_parameter(name, value, schema["description"]))
    return found


def _parameter(name: str, schema: dict[str, Any], about: str) -> dict[str, Any]:
    usual = {"in": "query", "required": False, "style": "form", "explode": False}
    return {"name": name, "description": about, "schema": schema, **usual}
