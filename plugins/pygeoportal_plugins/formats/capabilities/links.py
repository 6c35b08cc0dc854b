"""Links to the service, to pictures and data from it, and to what else it names."""

import re

from pygeoportal.plugin import Draft, LinkRole, Relation, xml
from pygeoportal.plugin.xml import Element, find_all, first_text, local_name
from pygeoportal_plugins.formats.capabilities.addresses import is_document, request_to
from pygeoportal_plugins.formats.capabilities.boxes import Bounds
from pygeoportal_plugins.formats.capabilities.kinds import WMTS, Kind, address_in, operation_elements
from pygeoportal_plugins.formats.capabilities.scales import scale_limits

# With these protocols, a request to a service is not taken for the service, which QGIS would try to add.
_DOWNLOAD, _LEGEND = "WWW:DOWNLOAD-1.0-http--download", "WWW:LINK-1.0-http--image-legend"
_NAMED: dict[str, tuple[str, LinkRole]] = {
    "MetadataURL": ("Metadata", "documentation"),
    "MetadataUrl": ("Metadata", "documentation"),
    "Metadata": ("Metadata", "documentation"),
    "DataURL": ("Data", "download"),
    "FeatureListURL": ("List of features", "download"),
}
_THUMBNAIL_PIXELS = 300
# The scale of a picture with one degree in each pixel, which the standard takes to be 0.28 mm wide.
_SCALE_OF_A_DEGREE = 111_319.5 / 0.00028


def add_service_link(draft: Draft, kind: Kind, address: str, layer: str = "") -> None:
    """Add this last, since QGIS takes the last of a kind."""
    if not address or is_document(address) or (layer and kind is not WMTS):
        url = address
    elif kind is WMTS:
        # QGIS tells a WMTS by this parameter, and MetaSearch removes it if its name is all in one case.
        url = request_to(address, Service="WMTS", Request="GetCapabilities")
    else:
        url = request_to(address, service=kind.name, request="GetCapabilities")
    draft.add_link(url, kind.protocol, layer, draft.record.title, role="service", layer=layer)


def read_named_links(holder: Element, draft: Draft) -> None:
    for element in find_all(holder, "|".join(_NAMED)):
        (name, role), url = _NAMED[local_name(element)], address_in(element)
        protocol = _DOWNLOAD if re.search(r"request=get(?!capab)", url, re.I) else ""
        if role == "download" and _media_type(element) == "text/html":
            role = "page"
        draft.add_link(url, protocol, name, role=role, media_type=_media_type(element))
        draft.record.related += [Relation("HasMetadata", url)] if url and role == "documentation" else []


def read_legends(layer: Element, draft: Draft) -> None:
    for style in find_all(layer, "Style"):
        title = first_text(style, "Title") or first_text(style, "Name|Identifier")
        for legend in find_all(style, "LegendURL"):
            url, media_type = address_in(legend), _media_type(legend)
            draft.add_link(url, _LEGEND, "Legend", title, role="documentation", media_type=media_type)


def add_features_link(draft: Draft, address: str, version: str, name: str) -> None:
    named = {"typeNames" if version.startswith("2") else "typeName": name}
    url = request_to(address, service="WFS", version=version, request="GetFeature", **named)
    draft.add_link(url, _DOWNLOAD, "Features", role="download", format="GML")


def add_thumbnail(draft: Draft, root: Element, layer: Element, address: str, box: Bounds) -> None:
    """A map of the whole layer, if the service can draw one in degrees and shows the layer at that scale."""
    west, south, east, north = box
    offered = xml.texts(operation_elements(root).get("GetMap"), "Format")
    media_type = next((one for one in ("image/png", "image/jpeg") if one in offered), "")
    systems, is_new = {code.upper() for code in xml.texts(layer, "CRS|SRS")}, local_name(root) == "WMS_Capabilities"
    system = next((one for one in ("CRS:84", "EPSG:4326")[not is_new :] if one in systems), "")
    degrees = max(east - west, north - south) / _THUMBNAIL_PIXELS
    if not (media_type and system and west < east and south < north and _is_drawn(layer, degrees)):
        return
    corners = (south, west, north, east) if is_new and system == "EPSG:4326" else box
    view = {"crs" if is_new else "srs": system, "bbox": ",".join(f"{number:.10g}" for number in corners)}
    size = {"width": max(1, round((east - west) / degrees)), "height": max(1, round((north - south) / degrees))}
    request = {"service": "WMS", "version": root.get("version"), "request": "GetMap"}
    url = request_to(address, **request, layers=first_text(layer, "Name"), styles="", **view, **size, format=media_type)
    draft.add_link(url, role="thumbnail", media_type=media_type)


def _is_drawn(layer: Element, degrees_per_pixel: float) -> bool:
    largest = scale_limits(layer)[1]
    return largest is None or degrees_per_pixel * _SCALE_OF_A_DEGREE <= largest


def _media_type(element: Element) -> str:
    stated = first_text(element, "Format|MediaType") or xml.attribute(element, "format")
    return stated if "/" in stated else ""
