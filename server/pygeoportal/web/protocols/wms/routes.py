"""/wms and /downloads: choosing the operation, and reporting errors as each version specifies."""

import hashlib
import threading
from collections.abc import Callable
from contextlib import suppress

from cachetools import LRUCache
from flask import Blueprint, Response, current_app, request, send_file

from pygeoportal import limits
from pygeoportal.errors import BusyError, NotFoundError, RequestError, quoted
from pygeoportal.maps.cache.archive import zipped
from pygeoportal.maps.render.canvas import IMAGE_FORMATS, Canvas
from pygeoportal.maps.render.legend import draw_legend, draw_message
from pygeoportal.model.text import markup
from pygeoportal.web import context, heavy
from pygeoportal.web.failures import status_of
from pygeoportal.web.protocols.wms import features
from pygeoportal.web.protocols.wms.capabilities import OLD_DOCTYPE, Capabilities
from pygeoportal.web.protocols.wms.parameters import NEW, Parameters
from pygeoportal.web.responses import xml_response

routes = Blueprint("wms", __name__)

_KEPT_BYTES = 48 * 2**20
_keeping = threading.Lock()


@routes.route("/wms", methods=["GET", "POST"], strict_slashes=False)
def wms() -> Response:
    parameters = Parameters(context.ogc_parameters())
    try:
        if parameters.get("SERVICE", "WMS").upper() != "WMS":
            raise RequestError(f"SERVICE must be WMS, not {quoted(parameters.get('SERVICE'))}", "SERVICE")
        operation = parameters.require("REQUEST")
        if operation.lower() not in _OPERATIONS:
            raise RequestError(
                f"REQUEST: there is no operation {quoted(operation)}", "REQUEST", "OperationNotSupported"
            )
        response = _OPERATIONS[operation.lower()](parameters)
    except RequestError as error:
        return _exception_picture(error, parameters) or _exception_report(error, parameters.version)
    except BusyError as error:
        report = _exception_report(RequestError(str(error), code="NoApplicableCode"), parameters.version)
        return current_app.make_response((report, *status_of(error)))
    # Made of the content, it outlasts edits elsewhere and tells nothing of them.
    response.set_etag(hashlib.sha256(response.get_data()).hexdigest()[:32])
    response.make_conditional(request)
    return response


@routes.get("/downloads/<layer>.zip")
def download(layer: str) -> Response:
    cache = context.map_layers().cache
    if layer not in cache.files:
        raise NotFoundError("there are data_points.zip and data_bounds.zip")
    heavy.admit_records(context.view().count())
    return send_file(zipped(cache, layer), "application/zip", True, f"{layer}.zip")


def _get_capabilities(parameters: Parameters) -> Response:
    writer = Capabilities(parameters.version, f"{context.base_url()}/wms", context.catalog().settings.service)
    document = writer.write(context.map_layers().layers().values())
    if parameters.version == NEW:
        return xml_response(document, "text/xml")
    return xml_response(document, "application/vnd.ogc.wms_xml", doctype=OLD_DOCTYPE)


def _get_map(parameters: Parameters) -> Response:
    change, layers = context.catalog().log.latest(), parameters.layers()
    styles, media_type = parameters.styles(layers), parameters.choice("FORMAT", [*IMAGE_FORMATS, *features.MAP_FORMATS])
    view, search = parameters.viewport(), parameters.search(layers)
    if media_type in features.MAP_FORMATS:
        box = view.lonlat_box()
        heavy.admit_records(limits.PAGE_SIZE)
        found = {layer.name: layer.find(box, limits.PAGE_SIZE, search) if box else [] for layer in layers}
        return features.MAP_FORMATS[media_type](found, media_type)
    background = parameters.background(media_type)

    def draw() -> bytes:
        heavy.admit_picture(view.width, view.height)
        canvas = Canvas(view, background)
        for layer, style in zip(layers, styles, strict=True):
            layer.draw(canvas, style, search)
            heavy.return_memory()
            heavy.check_caller()
        return canvas.encode(media_type)

    # The search holds the caller, so no picture of one is ever given to another.
    looks = tuple((layer.name, style.name) for layer, style in zip(layers, styles, strict=True))
    return Response(_kept((change, looks, view, background, media_type, search, search.age), draw), mimetype=media_type)


def _kept(key: object, draw: Callable[[], bytes]) -> bytes:
    with _keeping:
        if "pictures" not in current_app.extensions:
            current_app.extensions["pictures"] = LRUCache(_KEPT_BYTES, lambda picture: len(picture) + 4096)
        pictures: LRUCache[object, bytes] = current_app.extensions["pictures"]
        if picture := pictures.get(key):
            return picture
    picture = draw()
    if len(picture) < _KEPT_BYTES // 16:
        with _keeping:
            pictures[key] = picture
    return picture


def _get_feature_info(parameters: Parameters) -> Response:
    layers, view = parameters.layers("QUERY_LAYERS"), parameters.viewport()
    shown = parameters.layers() if parameters.get("LAYERS") else layers
    for layer in layers:
        if not layer.queryable:
            raise RequestError(f"QUERY_LAYERS: {layer.name} cannot be queried", "QUERY_LAYERS", "LayerNotQueryable")
        if layer.name not in [one.name for one in shown]:
            raise RequestError(f"QUERY_LAYERS: {layer.name} is not among LAYERS", "QUERY_LAYERS", "LayerNotDefined")
    media_type = parameters.choice("INFO_FORMAT", features.INFO_FORMATS, "text/plain")
    count = min(context.whole_number(parameters.get("FEATURE_COUNT"), "FEATURE_COUNT", 1) or 1, limits.PAGE_SIZE)
    pixel, search = parameters.pixel(view), parameters.search(layers)
    heavy.admit_records(count * len(layers))
    around = {layer.name: view.lonlat_around(*pixel, layer.reach) for layer in layers}
    found = {layer.name: layer.find(box, count, search) if (box := around[layer.name]) else [] for layer in layers}
    return features.INFO_FORMATS[media_type](found, media_type)


def _get_legend_graphic(parameters: Parameters) -> Response:
    layer = parameters.layers("LAYER")[0]
    style, media_type = parameters.styles([layer], "STYLE")[0], parameters.choice("FORMAT", IMAGE_FORMATS, "image/png")
    canvas = draw_legend(style, layer.title, parameters.scale(), parameters.background(media_type))
    return Response(canvas.encode(media_type), mimetype=media_type)


def _exception_picture(error: RequestError, parameters: Parameters) -> Response | None:
    """If one is asked for, and the request is sound enough to make it."""
    manner = parameters.get("EXCEPTIONS").lower().removeprefix("application/vnd.ogc.se_")
    if manner in ("inimage", "blank") and parameters.get("REQUEST").lower() in ("getmap", "map"):
        with suppress(RequestError, BusyError):
            media_type, text = parameters.choice("FORMAT", IMAGE_FORMATS), str(error) * (manner == "inimage")
            heavy.admit_picture(*parameters.size())
            canvas = draw_message(text, *parameters.size(), parameters.background(media_type))
            return Response(canvas.encode(media_type), mimetype=media_type)
    return None


def _exception_report(error: RequestError, version: str) -> Response:
    if version == NEW:
        report = markup.new_root("ogc:ServiceExceptionReport", "=ogc", version=version)
        markup.add(report, "ogc:ServiceException", error, code=error.code, locator=error.parameter or None)
        return xml_response(report, "text/xml")
    report = markup.new_root("ServiceExceptionReport", version=version)
    markup.add(report, "ServiceException", error, code=error.code)
    return xml_response(report, "application/vnd.ogc.se_xml")


_OPERATIONS = {
    "getcapabilities": _get_capabilities,
    "capabilities": _get_capabilities,
    "getmap": _get_map,
    "getfeatureinfo": _get_feature_info,
    "getlegendgraphic": _get_legend_graphic,
}
