"""/wms: choosing the operation, and reporting errors as each version specifies."""

from flask import Blueprint, Response

from pygeoportal.errors import RequestError, quoted
from pygeoportal.maps.canvas import Canvas
from pygeoportal.maps.layers import Atlas
from pygeoportal.web import context, markup
from pygeoportal.web.wms.capabilities import OLD_DOCTYPE, Capabilities
from pygeoportal.web.wms.parameters import IMAGE_FORMATS, NEW, Parameters

routes = Blueprint("wms", __name__)


@routes.route("/wms", methods=["GET", "POST"], strict_slashes=False)
def wms() -> Response:
    parameters, atlas = Parameters(context.ogc_parameters()), context.services().atlas
    assert atlas is not None
    try:
        if parameters.get("SERVICE", "WMS").upper() != "WMS":
            raise RequestError(f"SERVICE must be WMS, not {quoted(parameters.get('SERVICE'))}", "SERVICE")
        operation = parameters.require("REQUEST")
        if operation.lower() not in _OPERATIONS:
            raise RequestError(
                f"REQUEST: there is no operation {quoted(operation)}", "REQUEST", "OperationNotSupported"
            )
        return _OPERATIONS[operation.lower()](parameters, atlas)
    except RequestError as error:
        return _exception_report(error, parameters.version)


def _get_capabilities(parameters: Parameters, atlas: Atlas) -> Response:
    writer = Capabilities(parameters.version, f"{context.base_url()}/wms", context.catalog().settings.service)
    document = writer.write(atlas.layers.values())
    if parameters.version == NEW:
        return markup.xml_response(document, "text/xml")
    return markup.xml_response(document, "application/vnd.ogc.wms_xml", doctype=OLD_DOCTYPE)


def _get_map(parameters: Parameters, atlas: Atlas) -> Response:
    layers = parameters.layers(atlas.layers)
    styles, media_type = parameters.styles(layers), parameters.choice("FORMAT", IMAGE_FORMATS)
    canvas = Canvas(parameters.viewport(), parameters.background())
    for layer, style in zip(layers, styles, strict=True):
        layer.draw(canvas, style)
    return Response(
        canvas.encode(IMAGE_FORMATS[media_type]), mimetype=media_type, headers={"Cache-Control": "no-cache"}
    )


def _exception_report(error: RequestError, version: str) -> Response:
    if version == NEW:
        report = markup.root("ogc:ServiceExceptionReport", "=ogc", version=version)
        markup.add(report, "ogc:ServiceException", error, code=error.code, locator=error.parameter or None)
        return markup.xml_response(report, "text/xml")
    report = markup.root("ServiceExceptionReport", version=version)
    markup.add(report, "ServiceException", error, code=error.code)
    return markup.xml_response(report, "application/vnd.ogc.se_xml")


_OPERATIONS = {"getcapabilities": _get_capabilities, "capabilities": _get_capabilities, "getmap": _get_map}
