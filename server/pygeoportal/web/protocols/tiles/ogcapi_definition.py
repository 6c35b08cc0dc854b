"""What OGC API Tiles adds to the API's conformance classes and OpenAPI document."""

from typing import Any

from pygeoportal.maps.tile_matrices import TILE_MATRIX_SETS
from pygeoportal.web import context
from pygeoportal.web.protocols.ogcapi.answers import HTML, JSON
from pygeoportal.web.protocols.ogcapi.definition import get_operation
from pygeoportal.web.protocols.tiles.ogcapi_documents import KINDS, MAP, Kind

_CLASSES = {
    "ogcapi-tiles-1/1.0": "core tileset tilesets-list geodata-tilesets oas30 png mvt",
    "tms/2.0": "tilematrixset json-tilematrixset tilesetmetadata json-tilesetmetadata",
}
_TEXT, _INDEX = {"type": "string"}, {"type": "integer", "minimum": 0}
_SEARCH = {
    "Q": "A query in Solr's syntax, for the layers that follow a search",
    "facet.q": "A path of categories in a facet, for the same",
    "facet.any": "Paths joined by &, of which a record needs one in each facet, for the same",
    "TIME": "Dates and intervals that some period covered must overlap, for the same",
    "skin": "The skin whose part of the catalogue is shown, for the same",
    "CQL_FILTER": "A filter in CQL or CQL2 text, for any layer of records",
    "FILTER": "The same in OGC Filter Encoding",
}


def conformance() -> list[str]:
    classes = _CLASSES if context.services().map_layers else {}
    return [f"http://www.opengis.net/spec/{spec}/conf/{name}" for spec in classes for name in classes[spec].split()]


def paths() -> dict[str, Any]:
    if context.services().map_layers is None:
        return {}
    scheme = _in_path("tileMatrixSetId", {**_TEXT, "enum": list(TILE_MATRIX_SETS)})
    found = {
        "/tileMatrixSets": _document("getTileMatrixSetsList", "The tile matrix sets"),
        "/tileMatrixSets/{tileMatrixSetId}": _document("getTileMatrixSet", "One tile matrix set", scheme),
    }
    for kind in KINDS:
        found |= _paths_of(kind, scheme)
    return found


def _paths_of(kind: Kind, scheme: dict[str, Any]) -> dict[str, Any]:
    # The standard has clients find an operation by how its identifier ends.
    path, name = f"/collections/{{collectionId}}/{kind.path}", f"layers.collection.{kind.name}"
    chosen = [_in_path("collectionId", _TEXT), *(_in_query(one, _TEXT, about) for one, about in _SEARCH.items())]
    if kind is MAP:
        chosen.append(_in_query("style", _TEXT, "One of the layer's styles in the WMS"))
    place = scheme, _in_path("tileMatrix", _TEXT), _in_path("tileRow", _INDEX), _in_path("tileCol", _INDEX)
    binary = {**_TEXT, "format": "binary"}
    tile = _operation(f"{name}.getTile", f"One {kind.name} tile", kind.media_types, binary, *chosen, *place)
    return {
        f"/{kind.path}": _document(f"layers.{kind.name}.list", f"The {kind.name} tilesets of all layers"),
        path: _document(f"{name}.getTileSetsList", f"The {kind.name} tilesets of a layer", *chosen),
        f"{path}/{{tileMatrixSetId}}": _document(f"{name}.getTileSet", f"One {kind.name} tileset", *chosen, scheme),
        f"{path}/{{tileMatrixSetId}}/{{tileMatrix}}/{{tileRow}}/{{tileCol}}": tile,
    }


def _document(name: str, summary: str, *parameters: dict[str, Any]) -> dict[str, Any]:
    language = _in_query("lang", _TEXT, "The language of the page")
    operation = _operation(name, summary, {"json": JSON, "html": HTML}, {"type": "object"}, *parameters, language)
    operation["get"]["responses"]["200"]["content"][HTML] = {"schema": _TEXT}
    return operation


def _operation(
    name: str, summary: str, forms: dict[str, str], schema: dict[str, Any], *parameters: dict[str, Any]
) -> dict[str, Any]:
    operation = get_operation(summary, JSON, *parameters, _in_query("f", {**_TEXT, "enum": list(forms)}, "The format"))
    operation["get"]["operationId"] = name
    operation["get"]["responses"]["200"]["content"] = {media_type: {"schema": schema} for media_type in forms.values()}
    return operation


def _in_path(name: str, schema: dict[str, Any]) -> dict[str, Any]:
    return {"name": name, "in": "path", "required": True, "schema": schema}


def _in_query(name: str, schema: dict[str, Any], about: str) -> dict[str, Any]:
    usual = {"in": "query", "required": False, "style": "form", "explode": False}
    return {"name": name, "description": about, "schema": schema, **usual}
