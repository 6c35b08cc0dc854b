"""/wmts: WMTS 1.0.0, by parameters and by paths."""

from flask import Blueprint, Response, request

from pygeoportal import limits
from pygeoportal.errors import GeoportalError, RequestError, quoted
from pygeoportal.maps.layers.layer import Click, Layer, PublicFootprints
from pygeoportal.maps.tile_matrices import TILE_PIXELS
from pygeoportal.model.text import markup
from pygeoportal.web import context, heavy, pictures
from pygeoportal.web.failures import status_of
from pygeoportal.web.protocols.tiles import choices, tile, wmts_capabilities
from pygeoportal.web.protocols.tiles.tile import PICTURE_TYPES, Tile
from pygeoportal.web.protocols.tiles.wmts_capabilities import INFO_TYPES, SECTIONS, VERSION
from pygeoportal.web.protocols.wms import features
from pygeoportal.web.protocols.wms.parameters import Parameters
from pygeoportal.web.responses import xml_response

routes = Blueprint("wmts", __name__, url_prefix="/wmts")

_TILE_PATH = f"/{VERSION}/<layer>/<style>/<matrix_set>/<level>/<row>/<column>"
_PLACE = ("LAYER", "TILEMATRIXSET", "TILEMATRIX", "TILEROW", "TILECOL")
_IN_THE_PATH = (*_PLACE, "STYLE", "FORMAT", "INFOFORMAT", "I", "J")
_CODES = (
    "MissingParameterValue OperationNotSupported VersionNegotiationFailed TileOutOfRange PointIJOutOfRange "
    "NoApplicableCode"
).split()
_REPORT_SCHEMA = "http://www.opengis.net/ows/1.1 http://schemas.opengis.net/ows/1.1.0/owsExceptionReport.xsd"


@routes.get("", strict_slashes=False)
def by_parameters() -> Response:
    parameters = choices.parameters()
    if (service := parameters.require("SERVICE")).upper() != "WMTS":
        raise RequestError(f"SERVICE must be WMTS, not {quoted(service)}", "SERVICE")
    operation = parameters.require("REQUEST")
    if operation.lower() == "getcapabilities":
        return capabilities()
    if operation.lower() == "gettile":
        return _named_tile(parameters).answer(parameters.choice("FORMAT", PICTURE_TYPES.values()))
    if operation.lower() == "getfeatureinfo":
        found, media_type = _named_tile(parameters), parameters.choice("INFOFORMAT", features.INFO_FORMATS)
        return _feature_info(found, "", parameters.require("I"), parameters.require("J"), media_type)
    raise RequestError(f"there is no operation {quoted(operation)}", operation[:100], "OperationNotSupported")


@routes.get(f"/{VERSION}/WMTSCapabilities.xml")
def capabilities() -> Response:
    parameters = choices.parameters()
    if VERSION not in _listed(versions := parameters.get("ACCEPTVERSIONS", VERSION)):
        raise RequestError(f"the only version is {VERSION}, not {quoted(versions)}", code="VersionNegotiationFailed")
    sections = _listed(parameters.get("SECTIONS", "All"))
    if unknown := [name for name in sections if name not in (*SECTIONS, "All")]:
        raise RequestError(f"there is no section {quoted(unknown[0])}; there are {', '.join(SECTIONS)}", "SECTIONS")
    document = wmts_capabilities.write(_layers_offered(), SECTIONS if "All" in sections else sections)
    return pictures.tagged(xml_response(document))


@routes.get(f"{_TILE_PATH}.<ending>")
def tile_by_path(layer: str, style: str, matrix_set: str, level: str, row: str, column: str, ending: str) -> Response:
    found = tile.find_tile(layer, matrix_set, level, row, column)
    return found.answer(tile.chosen_type(ending, PICTURE_TYPES, "FORMAT"), style)


@routes.get(f"{_TILE_PATH}/<j>/<i>.<info_ending>")
def feature_info_by_path(style: str, j: str, i: str, info_ending: str, **place: str) -> Response:
    found = tile.find_tile(place["layer"], place["matrix_set"], place["level"], place["row"], place["column"])
    return _feature_info(found, style, i, j, tile.chosen_type(info_ending, INFO_TYPES, "INFOFORMAT"))


@routes.errorhandler(GeoportalError)
def exception_report(error: GeoportalError) -> tuple[Response, int, dict[str, str]]:
    (status, headers), code, locator = status_of(error), "NoApplicableCode", ""
    if isinstance(error, RequestError):
        # The WMS's own codes, such as LayerNotDefined, are unknown to WMTS.
        code, locator = error.code if error.code in _CODES else "InvalidParameterValue", error.parameter
        if request.view_args and (locator in _IN_THE_PATH or code == "OperationNotSupported"):
            status = 404
        elif code == "OperationNotSupported":
            status = 501
    root = markup.new_root(
        "ows11:ExceptionReport", "=ows11", "xsi", version=VERSION, xsi__schemaLocation=_REPORT_SCHEMA
    )
    exception = markup.add(root, "ows11:Exception", exceptionCode=code, locator=locator or None)
    markup.add(exception, "ows11:ExceptionText", error)
    return xml_response(root), status, headers


def _listed(text: str) -> list[str]:
    return [item.strip() for item in text.split(",")]


def _layers_offered() -> list[Layer]:
    """All share the addresses, and so a filter. Layers that would refuse it are left out."""
    registry = context.map_layers()
    choices.search(registry.fixed["search_bounds"])
    is_filtered = bool(choices.given(choices.FILTERS))
    return [layer for layer in registry.layers().values() if isinstance(layer, PublicFootprints) or not is_filtered]


def _named_tile(parameters: Parameters) -> Tile:
    if (version := parameters.require("VERSION")) != VERSION:
        raise RequestError(f"VERSION must be {VERSION}, not {quoted(version)}", "VERSION")
    # It must be there, but may be empty.
    if "style" not in parameters.given:
        parameters.require("STYLE")
    layer, matrix_set, level, row, column = map(parameters.require, _PLACE)
    return tile.find_tile(layer, matrix_set, level, row, column)


def _feature_info(found: Tile, style_name: str, i: str, j: str, media_type: str) -> Response:
    layer, parameters = found.layer, choices.parameters()
    if not layer.queryable:
        raise RequestError(f"{layer.name} cannot be queried", "GetFeatureInfo", "OperationNotSupported")
    search, style = choices.search(layer), choices.style(layer, style_name)
    column = tile.position(i, TILE_PIXELS, "I", "I", "PointIJOutOfRange")
    row = tile.position(j, TILE_PIXELS, "J", "J", "PointIJOutOfRange")
    count = min(context.whole_number(parameters.get("FEATURE_COUNT"), "FEATURE_COUNT", 1) or 1, limits.PAGE_SIZE)
    heavy.admit_records(count)
    hits = {layer.name: layer.find_at(Click(found.view, column, row, parameters.reach(layer)), style, count, search)}
    return pictures.tagged(features.INFO_FORMATS[media_type](hits, media_type))
