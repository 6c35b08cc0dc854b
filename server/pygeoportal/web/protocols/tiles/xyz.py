"""/tiles: tiles in Web Mercator by zoom, column and row, and the TileJSON that describes them."""

import math
from typing import Any
from urllib.parse import quote

from flask import Blueprint, Response, jsonify
from markupsafe import Markup, escape

from pygeoportal.errors import RequestError
from pygeoportal.maps.layers.layer import Layer
from pygeoportal.maps.tile_matrices import TILE_PIXELS, WEB_MERCATOR
from pygeoportal.web import context, pictures
from pygeoportal.web.protocols.tiles import choices, tile
from pygeoportal.web.protocols.tiles.credit import credit
from pygeoportal.web.protocols.tiles.tile import VECTOR_TYPES

routes = Blueprint("xyz", __name__, url_prefix="/tiles")

_DOUBLE = "@2x"
_CLOSEST_START = 14


@routes.get("/<layer>/<level>/<column>/<row>.<ending>")
def one_tile(layer: str, level: str, column: str, row: str, ending: str) -> Response:
    scale = 2 if row.endswith(_DOUBLE) else 1
    with tile.in_the_path():
        found = tile.find_tile(layer, WEB_MERCATOR.name, level, row.removesuffix(_DOUBLE), column, scale)
        media_type = _media_type(found.layer, ending, scale)
    return found.answer(media_type)


@routes.get("/<layer>/tilejson.json")
def tilejson(layer: str) -> Response:
    with tile.in_the_path():
        found = tile.find_layer(layer)
    choices.refuse_others(("f", "scale", *choices.STYLE, *choices.SEARCH))
    parameters = choices.parameters()
    ending, scale = parameters.get("f", "png"), context.whole_number(parameters.get("scale"), "scale", 1, 1, 2)
    _media_type(found, ending, scale)
    # A fault is told here, once, and not by every tile.
    choices.search(found)
    style = choices.style(found)
    name = f"{{y}}{_DOUBLE}" if scale == 2 else "{y}"
    document = _described(found)
    document["tiles"] = [f"{context.base_url()}/tiles/{quote(layer)}/{{z}}/{{x}}/{name}.{ending}{choices.kept()}"]
    if ending in VECTOR_TYPES:
        tile.refuse_style_of_vectors(style.name)
        document["vector_layers"] = [{"id": found.name, "description": found.title, "fields": found.tile_fields()}]
    else:
        # Not in the specification, but without it MapLibre takes a picture to be 512 pixels wide.
        document["tileSize"] = TILE_PIXELS
    return pictures.tagged(jsonify(document))


def _media_type(layer: Layer, ending: str, scale: int) -> str:
    if ending in VECTOR_TYPES and scale != 1:
        raise RequestError("vector tiles have no double resolution", "scale")
    return tile.chosen_type(ending, tile.media_types(layer), "f")


def _described(layer: Layer) -> dict[str, Any]:
    west, south, east, north = bounds = WEB_MERCATOR.bounds(layer.extent)
    zoom = min(int(math.log2(360 / max(east - west, north - south))), _CLOSEST_START)
    name, url = credit(layer)
    return {
        "tilejson": "3.0.0",
        "name": layer.title,
        "description": layer.abstract,
        # Web maps show it as HTML.
        "attribution": str(Markup('<a href="{}">{}</a>').format(url, name) if url else escape(name)),
        "scheme": "xyz",
        "minzoom": 0,
        "maxzoom": WEB_MERCATOR.levels - 1,
        "bounds": list(bounds),
        "center": [(west + east) / 2, (south + north) / 2, zoom],
    }
