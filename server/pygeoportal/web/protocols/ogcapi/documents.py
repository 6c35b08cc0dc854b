"""The landing page and the collections. pygeoapi makes them; their links are then those of what is served here."""

from typing import Any

from pygeoapi import api

from pygeoportal.maps.layers.vectors import VectorLayer
from pygeoportal.web import context
from pygeoportal.web.protocols.ogcapi import data_collections, systems
from pygeoportal.web.protocols.ogcapi.answers import HTML, JSON, OPENAPI, SCHEMA, link, own_links, profile_link
from pygeoportal.web.protocols.ogcapi.properties import PROPERTIES
from pygeoportal.web.protocols.ogcapi.service import ask, collection_url, root_url
from pygeoportal.web.protocols.tiles import ogcapi_documents as tiles
from pygeoportal.web.responses import GEOJSON_TYPE

_RELATIONS = "http://www.opengis.net/def/rel/ogc/1.0/"


def landing_page() -> dict[str, Any]:
    root = root_url()
    links = [
        link("data", f"{root}/collections", JSON, "The collections"),
        link(f"{_RELATIONS}ogc-catalog", f"{collection_url('records')}/items", GEOJSON_TYPE, "The records"),
        link("conformance", f"{root}/conformance", JSON, "The conformance classes"),
        link("service-desc", f"{root}/openapi", OPENAPI, "The definition of the API"),
        link("service-doc", f"{root}/openapi?f=html", HTML, "The definition of the API as a page"),
        *tiles.landing_links(),
        link("about", f"{context.base_url()}/", HTML, "The portal"),
    ]
    return ask(api.landing_page) | {"links": own_links(root) + links}


def collection(name: str, layer: VectorLayer | None = None) -> dict[str, Any]:
    url = collection_url(name)
    links = [
        link("items", f"{url}/items?f=json", GEOJSON_TYPE, "The items as GeoJSON"),
        link("items", f"{url}/items?f=html", HTML, "The items as a page"),
        link(f"{_RELATIONS}queryables", f"{url}/queryables", SCHEMA, "What can be searched"),
        link(f"{_RELATIONS}sortables", f"{url}/sortables", SCHEMA, "What can be sorted by"),
        *(tiles.layer_links(layer) if layer else tiles.record_links()),
        link("root", root_url(), JSON, "The landing page"),
    ]
    if layer:
        return data_collections.description(layer) | {
            "links": own_links(url) + links + data_collections.provenance_links(layer)
        }
    described = ask(api.describe_collections, name) | systems.members() | {"links": own_links(url) + links}
    if name != "records":
        return described
    described["links"] += [
        link(f"{_RELATIONS}ogc-catalog", f"{url}/items", GEOJSON_TYPE, "The records"),
        profile_link("ogc-catalog"),
    ]
    return described | {"type": "Collection", "defaultSortOrder": [{"field": "id", "direction": "asc"}]}


def schema(name: str, kind: str, layer: VectorLayer | None = None) -> dict[str, Any]:
    """The `queryables` or the `sortables` of a collection."""
    if layer:
        properties = data_collections.queryables(layer) if kind == "queryables" else data_collections.sortables(layer)
    else:
        properties = PROPERTIES[name].queryables() if kind == "queryables" else PROPERTIES[name].sortables()
    return {
        "$schema": "https://json-schema.org/draft/2019-09/schema",
        "$id": f"{collection_url(name)}/{kind}",
        "type": "object",
        "title": f"{kind.capitalize()} of {name}",
        "properties": properties,
        **({"additionalProperties": False} if kind == "queryables" else {}),
    }
