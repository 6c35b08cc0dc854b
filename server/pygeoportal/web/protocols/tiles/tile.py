"""One tile, by whichever protocol it is asked for. Errors name the part at fault as WMTS does."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

from flask import Response

from pygeoportal.errors import NotFoundError, RequestError, quoted
from pygeoportal.maps.layers.layer import Layer
from pygeoportal.maps.render.styles import DEFAULT
from pygeoportal.maps.render.viewport import Viewport
from pygeoportal.maps.tile_matrices import TILE_MATRIX_SETS, TileMatrixSet
from pygeoportal.web import context, pictures
from pygeoportal.web.protocols.tiles import choices

PICTURE_TYPES = {"png": "image/png", "webp": "image/webp"}
VECTOR_TYPES = {"mvt": pictures.VECTOR_TILE_TYPE}


@dataclass(frozen=True)
class Tile:
    change: int
    layer: Layer
    view: Viewport

    def answer(self, media_type: str, style_name: str = "") -> Response:
        """With the request's search, and its style unless one is named."""
        search, style = choices.search(self.layer), choices.style(self.layer, style_name)
        if media_type in PICTURE_TYPES.values():
            parts = [(self.layer, style, search)]
            return pictures.tagged(pictures.picture(self.change, parts, self.view, None, media_type))
        refuse_style_of_vectors(style.name)
        return pictures.tagged(pictures.vector_tile(self.change, self.layer, search, self.view))


def find_tile(layer: str, matrix_set: str, level: str, row: str, column: str, scale: int = 1) -> Tile:
    change, found, matrices = context.catalog().log.latest(), find_layer(layer), find_matrix_set(matrix_set)
    if level not in map(str, range(matrices.levels)):
        message = f"the zoom level must be from 0 to {matrices.levels - 1}, not {quoted(level)}"
        raise RequestError(message, "TILEMATRIX")
    zoom = int(level)
    down = position(row, matrices.rows(zoom), f"the row at level {zoom}", "TILEROW", "TileOutOfRange")
    across = position(column, matrices.columns(zoom), f"the column at level {zoom}", "TILECOL", "TileOutOfRange")
    return Tile(change, found, matrices.viewport(zoom, down, across, scale))


def find_layer(name: str) -> Layer:
    return context.map_layers().find([name], "LAYER")[0]


def find_matrix_set(name: str) -> TileMatrixSet:
    if name not in TILE_MATRIX_SETS:
        message = f"there is no tile matrix set {quoted(name)}; there are {' and '.join(TILE_MATRIX_SETS)}"
        raise RequestError(message, "TILEMATRIXSET")
    return TILE_MATRIX_SETS[name]


def position(text: str, count: int, what: str, parameter: str, code_if_outside: str) -> int:
    message = f"{what} must be a whole number from 0 to {count - 1}, not {quoted(text)}"
    if not re.fullmatch(r"-?[0-9]{1,30}", text):
        raise RequestError(message, parameter)
    if not 0 <= int(text) < count:
        raise RequestError(message, parameter, code_if_outside)
    return int(text)


def media_types(layer: Layer) -> dict[str, str]:
    """By the ending of a tile's name."""
    return PICTURE_TYPES | VECTOR_TYPES if layer.has_vector_tiles else PICTURE_TYPES


def chosen_type(name: str, offered: dict[str, str], parameter: str) -> str:
    if name not in offered:
        raise RequestError(f"there is no format {quoted(name)} here, only {', '.join(offered)}", parameter)
    return offered[name]


def refuse_style_of_vectors(name: str) -> None:
    if name != DEFAULT:
        raise RequestError(f"vector tiles are styled by the client, so they have no style {quoted(name)}", "STYLE")


@contextmanager
def in_the_path() -> Iterator[None]:
    """What is a wrong parameter in WMTS is an address that leads nowhere in the other protocols."""
    try:
        yield
    except RequestError as error:
        raise NotFoundError(str(error).removeprefix("LAYER: ")) from error
