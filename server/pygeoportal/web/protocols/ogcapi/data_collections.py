"""The layers of vector data as collections. Only their schemas need the data to be read."""

from typing import Any
from urllib.parse import quote

from pygeoportal.maps.layers.columns import Column
from pygeoportal.maps.layers.layer import Layer
from pygeoportal.maps.layers.vectors import VectorLayer
from pygeoportal.query.fields import Kind
from pygeoportal.web import context
from pygeoportal.web.protocols.ogcapi import systems
from pygeoportal.web.protocols.ogcapi.answers import HTML, link
from pygeoportal.web.protocols.ogcapi.service import COLLECTIONS, CRS84, collection_url
from pygeoportal.web.responses import GEOJSON_TYPE

# For a layer that has the name of a collection of records. No layer's name has a tilde.
_CLASH = "~data"
_TYPES = {Kind.INTEGER: "integer", Kind.FLOAT: "number", Kind.BOOLEAN: "boolean"}


def name_of(layer: Layer) -> str:
    return f"{layer.name}{_CLASH}" if layer.name in COLLECTIONS else layer.name


def every() -> list[VectorLayer]:
    registry = context.services().map_layers
    return [layer for layer in registry.layers().values() if isinstance(layer, VectorLayer)] if registry else []


def layer_of(name: str) -> Layer | None:
    """The layer of any kind whose collection has a name."""
    registry = context.services().map_layers
    layer = registry.get(name.removesuffix(_CLASH)) if registry and name not in COLLECTIONS else None
    return layer if layer and name_of(layer) == name else None


def find(name: str) -> VectorLayer | None:
    return layer if isinstance(layer := layer_of(name), VectorLayer) else None


def description(layer: VectorLayer) -> dict[str, Any]:
    about = {
        "id": name_of(layer),
        "title": layer.title,
        "description": layer.abstract,
        "keywords": list(layer.provenance.keywords),
        "attribution": layer.provenance.attribution,
        "license": layer.licence and (layer.licence.spdx or layer.licence.name),
        "itemType": "feature",
        "extent": {"spatial": {"bbox": [list(layer.extent)], "crs": CRS84}},
        **systems.members(layer.systems),
    }
    return {name: value for name, value in about.items() if value}


def provenance_links(layer: VectorLayer) -> list[dict[str, str]]:
    if not (record := layer.provenance.record):
        address = f"{context.base_url()}/wms/metadata/{quote(layer.name)}.xml"
        return [link("describedby", address, "application/xml", "These data described in ISO 19139")]
    page, item = context.record_url(record), f"{collection_url('records')}/items/{quote(record, safe='')}"
    return [
        link("describedby", page, HTML, "The record of these data as a page"),
        link("describedby", item, GEOJSON_TYPE, "The record of these data"),
        *([link("license", layer.licence.url or page, HTML, layer.licence.name)] if layer.licence else []),
    ]


def sortables(layer: VectorLayer) -> dict[str, Any]:
    data = layer.data()
    schemas = {name: {"title": name, **_schema(column)} for name, column in data.columns.items()}
    schemas[data.id_name] |= {"description": "The feature's number", "x-ogc-role": "id"}
    return schemas


def queryables(layer: VectorLayer) -> dict[str, Any]:
    name = layer.data().shape_name
    return {name: {"title": name, "format": "geometry-any", "x-ogc-role": "primary-geometry"}} | sortables(layer)


def _schema(column: Column) -> dict[str, str]:
    if column.field.kind is Kind.DATE:
        return {"type": "string", "format": "date-time" if column.has_times else "date"}
    return {"type": _TYPES.get(column.field.kind, "string")}
