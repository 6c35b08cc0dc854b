"""What the answers of several protocols share."""

from flask import Response
from lxml import etree

from pygeoportal.model.text.xml import Element

GEOJSON_TYPE = "application/geo+json"


def xml_response(
    element: Element, media_type: str = "application/xml", status: int = 200, doctype: str | None = None
) -> Response:
    body = etree.tostring(element, encoding="UTF-8", xml_declaration=True, doctype=doctype)
    return Response(body, status, mimetype=media_type)
