"""/wms and /downloads: the operations, and the documents that their answers link to."""

from flask import Blueprint, Response, current_app, send_file

from pygeoportal import limits
from pygeoportal.errors import BusyError, NotFoundError, RequestError, quoted
from pygeoportal.maps.cache.archive import zipped
from pygeoportal.maps.layers.layer import Click, Layer
from pygeoportal.maps.render.canvas import IMAGE_FORMATS
from pygeoportal.maps.render.legend import draw_legend
from pygeoportal.maps.render.styles import DEFAULT
from pygeoportal.web import context, heavy, pictures
from pygeoportal.web.failures import status_of
from pygeoportal.web.protocols.wms import exceptions, features, gml_schemas, layer_metadata, searches
from pygeoportal.web.protocols.wms.capabilities import OLD_DOCTYPE, Capabilities
from pygeoportal.web.protocols.wms.parameters import NEW, Parameters
from pygeoportal.web.responses import xml_response

routes = Blueprint("wms", __name__)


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
        return exceptions.picture(error, parameters) or exceptions.report(error, parameters)
    except BusyError as error:
        report = exceptions.report(RequestError(str(error), code="NoApplicableCode"), parameters)
        return current_app.make_response((report, *status_of(error)))
    return pictures.tagged(response)


@routes.get("/wms/collection.xsd")
def collection_schema() -> Response:
    return xml_response(gml_schemas.collection_schema([layer.name for layer in _layers_to_describe()]))


@routes.get("/wms/features.xsd")
def feature_schema() -> Response:
    return xml_response(gml_schemas.feature_schema(_layers_to_describe()))


def _layers_to_describe() -> list[Layer]:
    return Parameters(context.ogc_parameters()).layers()


@routes.get("/wms/metadata/<layer>.xml")
def metadata(layer: str) -> Response:
    fixed = context.map_layers().lineup(with_records=False).layers
    if layer not in fixed:
        raise NotFoundError(f"there is no built-in or configured layer {quoted(layer)}")
    return xml_response(layer_metadata.describe(fixed[layer]), layer_metadata.MEDIA_TYPE)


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
    parameters.refuse_unsupported()
    change, layers = context.catalog().log.latest(), parameters.layers()
    styles, media_type = parameters.styles(layers), parameters.choice("FORMAT", [*IMAGE_FORMATS, *features.MAP_FORMATS])
    view = parameters.viewport()
    if media_type in features.MAP_FORMATS:
        box, by_name = view.lonlat_box(), searches.by_name(layers)
        heavy.admit_records(limits.PAGE_SIZE)
        found = {layer.name: layer.find(box, limits.PAGE_SIZE, by_name[layer.name]) if box else [] for layer in layers}
        return searches.with_warning(features.MAP_FORMATS[media_type](found, media_type), parameters, layers)
    parts = list(zip(layers, styles, searches.for_layers(layers), strict=True))
    response = pictures.picture(change, parts, view, parameters.background(media_type), media_type)
    return searches.with_warning(response, parameters, layers)


def _get_feature_info(parameters: Parameters) -> Response:
    parameters.refuse_unsupported()
    layers, view = parameters.layers("QUERY_LAYERS"), parameters.viewport()
    shown = parameters.layers() if parameters.get("LAYERS") else layers
    for layer in layers:
        if not layer.queryable:
            raise RequestError(f"QUERY_LAYERS: {layer.name} cannot be queried", "QUERY_LAYERS", "LayerNotQueryable")
        if layer.name not in [one.name for one in shown]:
            raise RequestError(f"QUERY_LAYERS: {layer.name} is not among LAYERS", "QUERY_LAYERS", "LayerNotDefined")
    media_type = parameters.choice("INFO_FORMAT", features.INFO_FORMATS, "text/plain")
    count = min(context.whole_number(parameters.get("FEATURE_COUNT"), "FEATURE_COUNT", 1) or 1, limits.PAGE_SIZE)
    pixel, wanted, found = parameters.pixel(view), searches.by_name(shown), features.Found()
    heavy.admit_records(count * len(layers))
    styles = dict(zip((layer.name for layer in shown), parameters.get("STYLES").split(","), strict=False))
    for layer in layers:
        # Clients often leave out or garble STYLES here, so an unknown one is no error.
        style = layer.styles.get(styles.get(layer.name, "").strip(), layer.styles[DEFAULT])
        found[layer.name] = layer.find_at(
            Click(view, *pixel, parameters.reach(layer)), style, count, wanted[layer.name]
        )
    return searches.with_warning(features.INFO_FORMATS[media_type](found, media_type), parameters, layers)


def _get_legend_graphic(parameters: Parameters) -> Response:
    parameters.refuse_unsupported()
    layer = parameters.layers("LAYER")[0]
    style, media_type = parameters.styles([layer], "STYLE")[0], parameters.choice("FORMAT", IMAGE_FORMATS, "image/png")
    canvas = draw_legend(style, layer.title, parameters.scale(), parameters.background(media_type))
    return Response(canvas.encode(media_type), mimetype=media_type)


_OPERATIONS = {
    "getcapabilities": _get_capabilities,
    "capabilities": _get_capabilities,
    "getmap": _get_map,
    "map": _get_map,
    "getfeatureinfo": _get_feature_info,
    "feature_info": _get_feature_info,
    "getlegendgraphic": _get_legend_graphic,
}
