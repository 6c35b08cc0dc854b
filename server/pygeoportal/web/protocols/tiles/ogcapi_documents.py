"""The documents of OGC API Tiles, and the links that lead to them from the rest of the API."""

from dataclasses import dataclass
from typing import Any
from urllib.parse import quote

from pygeoportal.maps.layers.layer import Layer
from pygeoportal.maps.tile_matrices import TILE_MATRIX_SETS, TILE_PIXELS, WORLD_CRS84, TileMatrixSet
from pygeoportal.web import context
from pygeoportal.web.protocols.ogcapi import data_collections
from pygeoportal.web.protocols.ogcapi.answers import JSON, link, own_links
from pygeoportal.web.protocols.ogcapi.service import CRS84, root_url
from pygeoportal.web.protocols.tiles import choices
from pygeoportal.web.protocols.tiles.credit import credit
from pygeoportal.web.protocols.tiles.tile import PICTURE_TYPES, VECTOR_TYPES

Document = dict[str, Any]

_DEFINITIONS = "http://www.opengis.net/def"
_RELATIONS = f"{_DEFINITIONS}/rel/ogc/1.0/"


@dataclass(frozen=True)
class Kind:
    """Of tiles: pictures, which the standard calls maps, or vectors."""

    name: str
    path: str
    media_types: dict[str, str]

    def suits(self, layer: Layer) -> bool:
        return self is MAP or layer.has_vector_tiles

    def url(self, layer: Layer) -> str:
        return f"{_collection_url(layer)}/{self.path}"

    def link(self, url: str) -> dict[str, str]:
        return link(f"{_RELATIONS}tilesets-{self.name}", url, JSON, f"{self.name.capitalize()} tiles")


MAP, VECTOR = Kind("map", "map/tiles", PICTURE_TYPES), Kind("vector", "tiles", VECTOR_TYPES)
KINDS = MAP, VECTOR


def landing_links() -> list[dict[str, str]]:
    if context.services().map_layers is None:
        return []
    schemes = link(f"{_RELATIONS}tiling-schemes", f"{root_url()}/tileMatrixSets", JSON, "The tile matrix sets")
    return [*(kind.link(f"{root_url()}/{kind.path}") for kind in KINDS), schemes]


def layer_links(layer: Layer) -> list[dict[str, str]]:
    return [kind.link(kind.url(layer)) for kind in KINDS if kind.suits(layer)]


def record_links() -> list[dict[str, str]]:
    """For the collections of the records that the caller may read."""
    layers = context.services().map_layers
    return layer_links(layers.fixed["search_bounds"]) if layers else []


def collection(name: str) -> Document | None:
    """For a layer that has tiles but no items."""
    if not (layer := data_collections.layer_of(name)):
        return None
    return {
        "id": name,
        "title": layer.title,
        "description": layer.abstract,
        "attribution": credit(layer)[0],
        "extent": {"spatial": {"bbox": [list(WORLD_CRS84.bounds(layer.extent))], "crs": CRS84}},
        "links": [*own_links(_collection_url(layer)), *layer_links(layer)],
    }


def tileset_list(url: str, kind: Kind, layers: list[Layer]) -> Document:
    tilesets = [_summary(kind, layer, matrices) for layer in layers for matrices in TILE_MATRIX_SETS.values()]
    return {"tilesets": tilesets, "links": own_links(f"{url}{choices.kept()}")}


def tileset(kind: Kind, layer: Layer, matrices: TileMatrixSet) -> Document:
    url, summary = f"{kind.url(layer)}/{matrices.name}", _summary(kind, layer, matrices)
    tiles = [
        link("item", f"{url}/{{tileMatrix}}/{{tileRow}}/{{tileCol}}{choices.kept(f=name)}", media_type, "The tiles")
        | {"templated": True}
        for name, media_type in kind.media_types.items()
    ]
    geodata = link(f"{_RELATIONS}geodata", _collection_url(layer), JSON, "The collection")
    west, south, east, north = matrices.bounds(layer.extent)
    described = {"id": layer.name, "title": layer.title, "dataType": kind.name}
    if kind is VECTOR:
        fields = {name: {"type": field_type.lower()} for name, field_type in layer.tile_fields().items()}
        schema = {"propertiesSchema": {"type": "object", "properties": fields}}
    else:
        schema = {}
    return summary | {
        "description": layer.abstract,
        "attribution": credit(layer)[0],
        "boundingBox": {"lowerLeft": [west, south], "upperRight": [east, north], "crs": CRS84},
        "layers": [described | schema],
        "links": [*own_links(f"{url}{choices.kept()}"), _scheme_link(matrices), geodata, *tiles],
    }


def matrix_set_list() -> Document:
    listed = [
        _identity(matrices) | {"links": [link("self", _scheme_url(matrices), JSON, matrices.title)]}
        for matrices in TILE_MATRIX_SETS.values()
    ]
    return {"tileMatrixSets": listed, "links": own_links(f"{root_url()}/tileMatrixSets")}


def matrix_set(matrices: TileMatrixSet) -> Document:
    levels = [
        {
            "id": str(level),
            "scaleDenominator": matrices.scale_denominator(level),
            "cellSize": matrices.cell_size(level),
            "cornerOfOrigin": "topLeft",
            "pointOfOrigin": [matrices.extent.west, matrices.extent.north],
            "tileWidth": TILE_PIXELS,
            "tileHeight": TILE_PIXELS,
            "matrixWidth": matrices.columns(level),
            "matrixHeight": matrices.rows(level),
        }
        for level in range(matrices.levels)
    ]
    document = _identity(matrices) | {"orderedAxes": list(matrices.axes)}
    if matrices.scale_set:
        document["wellKnownScaleSet"] = f"{_DEFINITIONS}/wkss/OGC/1.0/{matrices.scale_set}"
    return document | {"tileMatrices": levels, "links": own_links(_scheme_url(matrices))}


def _summary(kind: Kind, layer: Layer, matrices: TileMatrixSet) -> Document:
    identity, title = _identity(matrices), f"{layer.title} ({matrices.name})"
    itself = link("self", f"{kind.url(layer)}/{matrices.name}{choices.kept()}", JSON, title)
    return {
        "title": title,
        "dataType": kind.name,
        "crs": identity["crs"],
        "tileMatrixSetURI": identity["uri"],
        "links": [itself, _scheme_link(matrices)],
    }


def _identity(matrices: TileMatrixSet) -> Document:
    return {
        "id": matrices.name,
        "title": matrices.title,
        "uri": f"{_DEFINITIONS}/tilematrixset/OGC/1.0/{matrices.name}",
        "crs": f"{_DEFINITIONS}/crs/{'/'.join(matrices.crs)}",
    }


def _collection_url(layer: Layer) -> str:
    return f"{root_url()}/collections/{quote(data_collections.name_of(layer))}"


def _scheme_url(matrices: TileMatrixSet) -> str:
    return f"{root_url()}/tileMatrixSets/{matrices.name}"


def _scheme_link(matrices: TileMatrixSet) -> dict[str, str]:
    return link(f"{_RELATIONS}tiling-scheme", _scheme_url(matrices), JSON, matrices.title)
