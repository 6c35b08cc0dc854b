"""What the STAC API says of itself."""

from typing import Any

from pygeoportal import __version__, limits
from pygeoportal.settings import ServiceSettings
from pygeoportal.web.protocols.ogcapi.definition import get_operation
from pygeoportal.web.responses import GEOJSON_TYPE

JSON_TYPE = "application/json"
SCHEMA_TYPE = "application/schema+json"
OPENAPI_TYPE = "application/vnd.oai.openapi+json;version=3.0"
QUERYABLES_RELATION = "http://www.opengis.net/def/rel/ogc/1.0/queryables"

_STAC_CLASSES = {
    "v1.0.0": "core collections ogcapi-features item-search item-search#sort ogcapi-features#sort item-search#filter",
    "v1.0.0-rc.1": "item-search#free-text ogcapi-features#free-text collection-search collection-search#free-text "
    "collection-search#sort collection-search#filter",
}
_OGC_CLASSES = {
    "ogcapi-common-2/1.0": "simple-query",
    "ogcapi-features-1/1.0": "core geojson oas30",
    "ogcapi-features-3/1.0": "filter features-filter",
    # STAC's clients know the last class by the name that it had in a draft.
    "cql2/1.0": "cql2-text cql2-json basic-cql2 advanced-comparison-operators basic-spatial-functions "
    "basic-spatial-operators",
}
CONFORMANCE = [
    *(f"https://api.stacspec.org/{key}/{name}" for key, names in _STAC_CLASSES.items() for name in names.split()),
    *(
        f"http://www.opengis.net/spec/{key}/conf/{name}"
        for key, names in _OGC_CLASSES.items()
        for name in names.split()
    ),
]

_TEXT = {"type": "string"}
_TEXTS = {"type": "array", "items": _TEXT}
_OBJECT = {"type": "object"}
_PARAMETERS: dict[str, tuple[dict[str, Any], str]] = {
    "bbox": ({"type": "array", "minItems": 4, "maxItems": 6, "items": {"type": "number"}}, "West, south, east, north"),
    "intersects": (_TEXT, "A GeoJSON geometry"),
    "datetime": (_TEXT, "An RFC 3339 time, or two with a slash between them; one end may be .."),
    "ids": (_TEXTS, "Identifiers"),
    "collections": (_TEXTS, "Identifiers of the Collections that the results are in"),
    "q": (_TEXTS, "Words, all of which must occur; several lists are alternatives"),
    "filter": (_TEXT, "A CQL2 filter on the queryables"),
    "filter-lang": ({**_TEXT, "enum": ["cql2-text", "cql2-json"]}, "The language of the filter"),
    "filter-crs": (_TEXT, "The reference system of the filter's geometry"),
    "sortby": (_TEXTS, "Queryables, each with - before it to descend"),
    "limit": ({"type": "integer", "minimum": 1, "maximum": limits.PAGE_SIZE, "default": 10}, "Results on a page"),
    "offset": ({"type": "integer", "minimum": 0, "default": 0}, "Results to skip"),
}


def link(relation: str, url: str, media_type: str = JSON_TYPE, **more: Any) -> dict[str, Any]:
    return {"rel": relation, "href": url, "type": media_type, **more}


def landing_page(base: str, service: ServiceSettings) -> dict[str, Any]:
    url = f"{base}/stac"
    return {
        "type": "Catalog",
        "stac_version": "1.1.0",
        "id": "catalogue",
        "title": service.title,
        "description": service.abstract or service.title or url,
        "conformsTo": CONFORMANCE,
        "links": [
            link("self", url),
            link("root", url),
            link("conformance", f"{url}/conformance"),
            link("service-desc", f"{url}/openapi", OPENAPI_TYPE),
            link("data", f"{url}/collections"),
            *(link("search", f"{url}/search", GEOJSON_TYPE, method=method) for method in ("GET", "POST")),
            link(QUERYABLES_RELATION, f"{url}/queryables", SCHEMA_TYPE),
            link("alternate", f"{base}/", "text/html"),
        ],
    }


def openapi(url: str, service: ServiceSettings) -> dict[str, Any]:
    searching = [
        {"name": name, "in": "query", "description": about, "schema": schema, "style": "form", "explode": False}
        for name, (schema, about) in _PARAMETERS.items()
    ]
    collection, item = ({"name": name, "in": "path", "required": True, "schema": _TEXT} for name in ("id", "itemId"))
    in_body = {name: schema for name, (schema, _) in _PARAMETERS.items()}
    in_body |= {"intersects": _OBJECT, "filter": {"oneOf": [_OBJECT, _TEXT]}, "sortby": {**_TEXTS, "items": _OBJECT}}
    body = {"requestBody": {"content": {JSON_TYPE: {"schema": {**_OBJECT, "properties": in_body}}}}}
    posting = {"post": get_operation("A page of Items", GEOJSON_TYPE)["get"] | body}
    return {
        "openapi": "3.0.3",
        "info": {"title": service.title, "description": service.abstract, "version": __version__},
        "servers": [{"url": url}],
        "paths": {
            "/": get_operation("The landing page"),
            "/conformance": get_operation("The conformance classes"),
            "/openapi": get_operation("This document", OPENAPI_TYPE),
            "/queryables": get_operation("What can be searched", SCHEMA_TYPE),
            "/search": get_operation("A page of Items", GEOJSON_TYPE, *searching) | posting,
            "/collections": get_operation("A page of Collections", JSON_TYPE, *searching),
            "/collections/{id}": get_operation("One Collection", JSON_TYPE, collection),
            "/collections/{id}/queryables": get_operation("What can be searched", SCHEMA_TYPE, collection),
            "/collections/{id}/items": get_operation("A page of its Items", GEOJSON_TYPE, collection, *searching),
            "/collections/{id}/items/{itemId}": get_operation("One Item", GEOJSON_TYPE, collection, item),
        },
    }
