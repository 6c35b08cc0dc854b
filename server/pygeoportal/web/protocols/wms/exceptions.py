"""Errors, in the manner that EXCEPTIONS asks for."""

from contextlib import suppress

from flask import Response, jsonify

from pygeoportal.errors import BusyError, RequestError
from pygeoportal.maps.render.canvas import IMAGE_FORMATS
from pygeoportal.maps.render.legend import draw_message
from pygeoportal.model.text import markup
from pygeoportal.web import heavy
from pygeoportal.web.protocols.wms.parameters import NEW, Parameters
from pygeoportal.web.responses import xml_response

_SCHEMA = "http://www.opengis.net/ogc http://schemas.opengis.net/wms/1.3.0/exceptions_1_3_0.xsd"
_OLD_DOCTYPE = '<!DOCTYPE ServiceExceptionReport SYSTEM "http://schemas.opengis.net/wms/1.1.1/exception_1_1_1.dtd">'
# Clients mix the spellings of the versions, so any of these may come first.
_PREFIXES = ("application/vnd.ogc.se_", "application/vnd.ogc.", "application/", "text/", "wms_", "se_")


def _manner(parameters: Parameters) -> str:
    manner = parameters.get("EXCEPTIONS", "xml").lower()
    for prefix in _PREFIXES:
        manner = manner.removeprefix(prefix)
    return manner


def picture(error: RequestError, parameters: Parameters) -> Response | None:
    """If one is asked for, and the request is sound enough to make it."""
    manner = _manner(parameters)
    if manner in ("inimage", "blank") and parameters.get("REQUEST").lower() in ("getmap", "map"):
        with suppress(RequestError, BusyError):
            media_type, text = parameters.choice("FORMAT", IMAGE_FORMATS), str(error) if manner == "inimage" else ""
            heavy.admit_picture(*parameters.size())
            canvas = draw_message(text, *parameters.size(), parameters.background(media_type))
            return Response(canvas.encode(media_type), mimetype=media_type)
    return None


def report(error: RequestError, parameters: Parameters) -> Response:
    version, locator = parameters.version, error.parameter or None
    if _manner(parameters) == "json":
        # In GeoServer's form, which is what the clients that ask for it read.
        return jsonify(version=version, exceptions=[{"code": error.code, "locator": locator, "text": str(error)}])
    if version == NEW:
        root = markup.new_root(
            "ogc:ServiceExceptionReport", "=ogc", "xsi", version=version, xsi__schemaLocation=_SCHEMA
        )
        markup.add(root, "ogc:ServiceException", error, code=error.code, locator=locator)
        return xml_response(root, "text/xml")
    root = markup.new_root("ServiceExceptionReport", version=version)
    markup.add(root, "ServiceException", error, code=error.code)
    return xml_response(root, "application/vnd.ogc.se_xml", doctype=_OLD_DOCTYPE)
