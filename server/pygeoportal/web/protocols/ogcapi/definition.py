"""What the OGC API says of itself. pygeoapi's own account lists what is not served here, and refers to other hosts."""

from typing import Any

from pygeoportal import __version__, limits
from pygeoportal.settings import ServiceSettings
from pygeoportal.web.protocols.ogcapi.service import COLLECTIONS
from pygeoportal.web.responses import GEOJSON_TYPE

_CLASSES = {
    "ogcapi-common-1/1.0": "core landing-page json oas30",
    "ogcapi-common-2/1.0": "collections",
    "ogcapi-features-1/1.0": "core geojson oas30",
    "ogcapi-features-3/1.0": "queryables queryables-query-parameters filter features-filter",
    "ogcapi-records-1/1.0": "core record-core record-collection record-core-query-parameters record-api "
    "searchable-catalog sorting filtering json oas30",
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
_ITEMS: dict[str, tuple[dict[str, Any], str]] = {
    "q": (_TEXTS, "Words, all of which must occur; several lists are alternatives"),
    "bbox": ({"type": "array", "minItems": 4, "maxItems": 6, "items": {"type": "number"}}, "West, south, east, north"),
    "datetime": (_TEXT, "A date or an interval that some period covered must overlap"),
    "timeperiod.within": (_TEXT, "An interval that holds every period covered"),
    "type": (_TEXTS, "Kinds of resource"),
    "ids": (_TEXTS, "Identifiers of records"),
    "externalIds": (_TEXTS, "Identifiers of resources"),
    "filter": (_TEXT, "A CQL2 filter on the queryables"),
    "filter-lang": ({**_TEXT, "enum": ["cql2-text", "cql2-json"]}, "The language of the filter"),
    "filter-crs": (_TEXT, "The reference system of the filter's geometry"),
    "facet.q": (_TEXT, "A path of categories in a facet"),
    "facet.any": (_TEXT, "Paths joined by &; in each facet, a record needs one of them"),
    "facets": (_TEXT, "true, or the name of a summary type, to add facet counts"),
    "sortby": (_TEXTS, "Sortables, each with - before it to descend"),
    "limit": ({"type": "integer", "minimum": 1, "maximum": limits.PAGE_SIZE, "default": 10}, "Items on a page"),
    "offset": ({"type": "integer", "minimum": 0, "default": 0}, "Items to skip"),
    "properties": (_TEXTS, "The only properties to give"),
    "skipGeometry": ({"type": "boolean"}, "Leave the geometry out"),
    "resulttype": ({**_TEXT, "enum": ["results", "hits"]}, "hits gives only the count"),
    "f": ({**_TEXT, "enum": ["json"]}, "The format"),
}


def get_operation(summary: str, media_type: str = "application/json", *parameters: dict[str, Any]) -> dict[str, Any]:
    responses = {
        "200": {"description": summary, "content": {media_type: {"schema": {"type": "object"}}}},
        "400": {"description": "A parameter is wrong"},
        "404": {"description": "There is no such thing"},
    }
    return {"get": {"summary": summary, "parameters": list(parameters), "responses": responses}}


def openapi(url: str, service: ServiceSettings) -> dict[str, Any]:
    searching = [
        {"name": name, "in": "query", "description": about, "schema": schema, "style": "form", "explode": False}
        for name, (schema, about) in _ITEMS.items()
    ]
    identifier = {"name": "id", "in": "path", "required": True, "schema": _TEXT}
    paths = {
        "/": get_operation("The landing page"),
        "/conformance": get_operation("The conformance classes"),
        "/openapi": get_operation("This document", "application/vnd.oai.openapi+json;version=3.0"),
        "/collections": get_operation("The collections"),
    }
    for name, (_, about) in COLLECTIONS.items():
        paths |= {
            f"/collections/{name}": get_operation(about),
            f"/collections/{name}/queryables": get_operation("What can be searched", "application/schema+json"),
            f"/collections/{name}/sortables": get_operation("What can be sorted by", "application/schema+json"),
            f"/collections/{name}/items": get_operation("A page of items", GEOJSON_TYPE, *searching),
            f"/collections/{name}/items/{{id}}": get_operation("One item", GEOJSON_TYPE, identifier),
        }
    return {
        "openapi": "3.0.3",
        "info": {"title": service.title, "description": service.abstract, "version": __version__},
        "servers": [{"url": url}],
        "paths": paths,
        "components": {"parameters": {parameter["name"]: parameter for parameter in searching}},
    }
