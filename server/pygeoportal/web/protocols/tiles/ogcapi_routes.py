"""The addresses of OGC API Tiles under /ogcapi."""

from flask import Blueprint, Response, request

from pygeoportal.errors import GeoportalError, NotFoundError, quoted
from pygeoportal.maps.layers.layer import Layer
from pygeoportal.web import context
from pygeoportal.web.portal import pages
from pygeoportal.web.protocols.ogcapi import answers, arguments, data_collections
from pygeoportal.web.protocols.ogcapi.answers import answer
from pygeoportal.web.protocols.ogcapi.routes import exception
from pygeoportal.web.protocols.ogcapi.service import root_url
from pygeoportal.web.protocols.tiles import choices, ogcapi_documents, tile
from pygeoportal.web.protocols.tiles.ogcapi_documents import KINDS, VECTOR, Kind

routes = Blueprint("ogcapi_tiles", __name__, url_prefix="/ogcapi")
routes.register_error_handler(GeoportalError, exception)


@routes.before_request
def _check_request() -> None:
    if request.endpoint != "ogcapi_tiles.one_tile":
        answers.check_form()
        pages.answer_errors_as_pages(answers.wants_page())
    if "layer" in (request.view_args or {}):
        choices.refuse_others((*arguments.EVERYWHERE, *choices.STYLE, *choices.SEARCH))
    else:
        arguments.refuse_others(arguments.EVERYWHERE)


@routes.after_request
def _vary(response: Response) -> Response:
    response.vary.add("Accept")
    return response


@routes.get("/tileMatrixSets")
def matrix_sets() -> Response:
    return answer(ogcapi_documents.matrix_set_list(), "document", "Tile matrix sets")


@routes.get("/tileMatrixSets/<matrix_set>")
def one_matrix_set(matrix_set: str) -> Response:
    with tile.in_the_path():
        matrices = tile.find_matrix_set(matrix_set)
    return answer(ogcapi_documents.matrix_set(matrices), "document", matrices.title)


def all_tilesets(kind: Kind) -> Response:
    layers = [layer for layer in context.map_layers().layers().values() if kind.suits(layer)]
    document = ogcapi_documents.tileset_list(f"{root_url()}/{kind.path}", kind, layers)
    return answer(document, "document", f"{kind.name.capitalize()} tiles")


def tilesets(kind: Kind, layer: str) -> Response:
    found = _checked_layer(kind, layer)
    return answer(ogcapi_documents.tileset_list(kind.url(found), kind, [found]), "document", found.title)


def one_tileset(kind: Kind, layer: str, matrix_set: str) -> Response:
    with tile.in_the_path():
        matrices = tile.find_matrix_set(matrix_set)
    document = ogcapi_documents.tileset(kind, _checked_layer(kind, layer), matrices)
    return answer(document, "document", document["title"])


def one_tile(kind: Kind, layer: str, matrix_set: str, level: str, row: str, column: str) -> Response:
    with tile.in_the_path():
        found = tile.find_tile(_layer_of(layer).name, matrix_set, level, row, column)
    _check_kind(kind, found.layer)
    offered = list(kind.media_types.values())
    form = arguments.single("f").lower() or request.accept_mimetypes.best_match(offered, offered[0])
    return found.answer(form if form in offered else tile.chosen_type(form, kind.media_types, "f"))


def _checked_layer(kind: Kind, name: str) -> Layer:
    """A fault in the search or the style is told here, once, and not by every tile."""
    layer = _layer_of(name)
    _check_kind(kind, layer)
    choices.search(layer)
    style = choices.style(layer)
    if kind is VECTOR:
        tile.refuse_style_of_vectors(style.name)
    return layer


def _layer_of(collection: str) -> Layer:
    if not (layer := data_collections.layer_of(collection)):
        raise NotFoundError(f"there is no layer {quoted(collection)}")
    return layer


def _check_kind(kind: Kind, layer: Layer) -> None:
    if not kind.suits(layer):
        raise NotFoundError(f"{layer.name} has no vector tiles, only map tiles")


for _kind in KINDS:
    _path = f"/collections/<layer>/{_kind.path}"
    routes.get(f"/{_kind.path}", defaults={"kind": _kind})(all_tilesets)
    routes.get(_path, defaults={"kind": _kind})(tilesets)
    routes.get(f"{_path}/<matrix_set>", defaults={"kind": _kind})(one_tileset)
    routes.get(f"{_path}/<matrix_set>/<level>/<row>/<column>", defaults={"kind": _kind})(one_tile)
