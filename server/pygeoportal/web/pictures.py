"""Drawing maps and tiles, keeping them in each worker, and telling clients how long they may."""

import hashlib
import threading
from collections.abc import Callable, Sequence

from cachetools import LRUCache
from flask import Response, current_app, request

from pygeoportal.maps.layers.basemap.layer import Basemap
from pygeoportal.maps.layers.layer import Layer
from pygeoportal.maps.layers.selection import Search
from pygeoportal.maps.render.canvas import Canvas
from pygeoportal.maps.render.styles import Style
from pygeoportal.maps.render.viewport import Viewport
from pygeoportal.web import heavy

VECTOR_TILE_TYPE = "application/vnd.mapbox-vector-tile"

_KEPT_BYTES = 48 * 2**20
_BASE_MAP_SECONDS = 7 * 86400
_keeping = threading.Lock()


def picture(
    change: int, parts: Sequence[tuple[Layer, Style, Search]], view: Viewport, background: str | None, media_type: str
) -> Response:
    """`change` is the catalogue's latest from before the layers were looked up, so nothing older is kept under it."""

    def draw() -> bytes:
        heavy.admit_picture(view.width, view.height)
        canvas = Canvas(view, background)
        for layer, style, search in parts:
            layer.draw(canvas, style, search)
            heavy.return_memory()
            heavy.check_caller()
        return canvas.encode(media_type)

    is_lasting = all(isinstance(layer, Basemap) for layer, _, _ in parts)
    # The search holds the caller, so no picture of one is ever given to another.
    looks = tuple((layer.name, style.name, style.symbology, search, search.age) for layer, style, search in parts)
    key = None if is_lasting else change, looks, view, background, media_type
    response = Response(_kept(key, draw), mimetype=media_type)
    if is_lasting:
        response.headers["Cache-Control"] = f"public, max-age={_BASE_MAP_SECONDS}"
    return response


def vector_tile(change: int, layer: Layer, search: Search, view: Viewport) -> Response:
    key = change, layer.name, search, search.age, view
    return Response(_kept(key, lambda: layer.vector_tile(view, search)), mimetype=VECTOR_TILE_TYPE)


def tagged(response: Response) -> Response:
    """With an ETag, or as a 304. Made of the content, the tag outlasts edits elsewhere and tells nothing of them."""
    response.set_etag(hashlib.sha256(response.get_data()).hexdigest()[:32])
    response.make_conditional(request)
    return response


def _kept(key: object, make: Callable[[], bytes]) -> bytes:
    with _keeping:
        if "pictures" not in current_app.extensions:
            current_app.extensions["pictures"] = LRUCache(_KEPT_BYTES, lambda content: len(content) + 4096)
        kept: LRUCache[object, bytes] = current_app.extensions["pictures"]
        if (content := kept.get(key)) is not None:
            return content
    content = make()
    if len(content) < _KEPT_BYTES // 16:
        with _keeping:
            kept[key] = content
    return content
