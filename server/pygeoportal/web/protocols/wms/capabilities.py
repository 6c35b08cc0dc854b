"""The capabilities document, in both versions."""

from collections.abc import Iterable
from urllib.parse import urlencode

import numpy as np

from pygeoportal import limits
from pygeoportal.maps.layers.layer import Layer
from pygeoportal.maps.render.canvas import IMAGE_FORMATS
from pygeoportal.maps.render.legend import legend_size
from pygeoportal.model.place.boxes import WORLD, Box
from pygeoportal.model.place.crs import find_crs
from pygeoportal.model.text import markup
from pygeoportal.model.text.xml import Element
from pygeoportal.settings import ServiceSettings
from pygeoportal.web.protocols.wms import layer_metadata
from pygeoportal.web.protocols.wms.features import INFO_FORMATS, MAP_FORMATS
from pygeoportal.web.protocols.wms.parameters import NEW
from pygeoportal.web.protocols.wms.searches import ALL_TIME

_MERCATOR = 20037508.342789244
_SLACK = 1e-4
_POLAR = 4194304.0
_EXTENTS = {
    "EPSG:4326": WORLD,
    "CRS:84": WORLD,
    "EPSG:3857": Box(-_MERCATOR, -_MERCATOR, _MERCATOR, _MERCATOR),
    "EPSG:3413": Box(-_POLAR, -_POLAR, _POLAR, _POLAR),
    "EPSG:3031": Box(-_POLAR, -_POLAR, _POLAR, _POLAR),
}
# The periods of records are of any length and in any age, but clients want bounds and a step.
_TIMES = f"{ALL_TIME}/P1Y"
_SCHEMA = "http://www.opengis.net/wms http://schemas.opengis.net/wms/1.3.0/capabilities_1_3_0.xsd"
OLD_DOCTYPE = '<!DOCTYPE WMT_MS_Capabilities SYSTEM "http://schemas.opengis.net/wms/1.1.1/WMS_MS_Capabilities.dtd">'


class Capabilities:
    def __init__(self, version: str, url: str, service: ServiceSettings) -> None:
        self._version, self._url, self._service = version, url, service
        self._new = version == NEW

    def write(self, layers: Iterable[Layer]) -> Element:
        if self._new:
            root = markup.new_root("wms:WMS_Capabilities", "=wms", "xlink", "xsi", xsi__schemaLocation=_SCHEMA)
        else:
            root = markup.new_root("WMT_MS_Capabilities")
        root.set("version", self._version)
        self._write_service(self._add(root, "Service"))
        capability = self._add(root, "Capability")
        self._write_operations(self._add(capability, "Request"))
        exceptions = self._add(capability, "Exception")
        for manner in ("XML", "INIMAGE", "BLANK"):
            self._add(exceptions, "Format", manner if self._new else f"application/vnd.ogc.se_{manner.lower()}")
        top = self._add(capability, "Layer")
        self._add(top, "Title", self._service.title)
        for name in _EXTENTS:
            self._add(top, "CRS" if self._new else "SRS", name)
        self._write_extent(top, WORLD)
        # Each layer that names nobody else inherits it.
        self._write_attribution(top, self._service.provider, self._service.website)
        for layer in layers:
            self._write_layer(self._add(top, "Layer"), layer)
        return root

    def _add(self, parent: Element, path: str, text: object = None, **attributes: object) -> Element:
        path = "/".join(f"wms:{step}" for step in path.split("/")) if self._new else path
        return markup.add(parent, path, text, **attributes)

    def _link(self, parent: Element, path: str, url: str) -> None:
        # The DTD of 1.1.1 wants the xlink prefix declared on the very element.
        link = markup.new_root(f"{'wms:' * self._new}OnlineResource", "xlink", xlink__type="simple", xlink__href=url)
        (self._add(parent, path) if path else parent).append(link)

    def _write_service(self, element: Element) -> None:
        service = self._service
        self._add(element, "Name", "WMS" if self._new else "OGC:WMS")
        self._add(element, "Title", service.title)
        self._add(element, "Abstract", service.abstract)
        self._write_keywords(element, service.keywords)
        self._link(element, "", service.website or self._url)
        self._write_contact(element)
        if self._new:
            self._add(element, "LayerLimit", limits.MAP_LAYERS)
            self._add(element, "MaxWidth", limits.MAP_PIXELS)
            self._add(element, "MaxHeight", limits.MAP_PIXELS)

    def _write_keywords(self, element: Element, keywords: Iterable[str]) -> None:
        holder = self._add(element, "KeywordList")
        for keyword in keywords:
            self._add(holder, "Keyword", keyword)

    def _write_contact(self, parent: Element) -> None:
        """A person and an address must have all their parts, so those that are not known stay empty."""
        service, contact = self._service, self._service.contact
        element = self._add(parent, "ContactInformation")
        if contact.name or service.provider:
            person = self._add(element, "ContactPersonPrimary")
            self._add(person, "ContactPerson", contact.name)
            self._add(person, "ContactOrganization", service.provider)
        if contact.position:
            self._add(element, "ContactPosition", contact.position)
        parts = {
            "Address": contact.address,
            "City": contact.city,
            "StateOrProvince": contact.region,
            "PostCode": contact.postcode,
            "Country": contact.country,
        }
        if any(parts.values()):
            address = self._add(element, "ContactAddress")
            for name, text in {"AddressType": "postal", **parts}.items():
                self._add(address, name, text)
        if contact.phone:
            self._add(element, "ContactVoiceTelephone", contact.phone)
        if service.email:
            self._add(element, "ContactElectronicMailAddress", service.email)
        if not len(element):
            parent.remove(element)

    def _write_attribution(self, parent: Element, title: str, url: str) -> None:
        if title or url:
            self._add(element := self._add(parent, "Attribution"), "Title", title or url)
            if url:
                self._link(element, "", url)

    def _write_time(self, element: Element) -> None:
        if self._new:
            declared = {"default": ALL_TIME, "multipleValues": 1, "current": 1}
            self._add(element, "Dimension", _TIMES, name="time", units="ISO8601", **declared)
        else:
            self._add(element, "Dimension", name="time", units="ISO8601")
            self._add(element, "Extent", _TIMES, name="time", default=ALL_TIME)

    def _write_operations(self, element: Element) -> None:
        operations = {
            "GetCapabilities": ["text/xml" if self._new else "application/vnd.ogc.wms_xml"],
            "GetMap": [*IMAGE_FORMATS, *MAP_FORMATS],
            "GetFeatureInfo": list(INFO_FORMATS),
        }
        # In 1.3.0 it is an extension, which the schema does not allow here; each style links to its legend.
        operations |= {} if self._new else {"GetLegendGraphic": list(IMAGE_FORMATS)}
        for name, formats in operations.items():
            operation = self._add(element, name)
            for media_type in formats:
                self._add(operation, "Format", media_type)
            self._link(operation, "DCPType/HTTP/Get", f"{self._url}?")

    def _write_extent(self, element: Element, extent: Box) -> None:
        # Clients cannot zoom to a box that crosses the dateline, or has no area.
        west, south, east, north = extent if extent.west <= extent.east else extent._replace(west=-180.0, east=180.0)
        extent = Box(
            *np.clip(
                [west - _SLACK, south - _SLACK, east + _SLACK, north + _SLACK], WORLD[:2] * 2, WORLD[2:] * 2
            ).tolist()
        )
        extents = _EXTENTS if extent == WORLD else dict.fromkeys(("EPSG:4326", "CRS:84"), extent)
        if self._new:
            box = self._add(element, "EX_GeographicBoundingBox")
            self._add(box, "westBoundLongitude", extent.west)
            self._add(box, "eastBoundLongitude", extent.east)
            self._add(box, "southBoundLatitude", extent.south)
            self._add(box, "northBoundLatitude", extent.north)
        else:
            self._add(element, "LatLonBoundingBox", **_corners(extent))
        for name, (west, south, east, north) in extents.items():
            swapped = self._new and find_crs(name).north_first
            corners = _corners(Box(south, west, north, east) if swapped else Box(west, south, east, north))
            self._add(element, "BoundingBox", **{"CRS" if self._new else "SRS": name}, **corners)

    def _write_layer(self, element: Element, layer: Layer) -> None:
        self._add(element, "Name", layer.name)
        self._add(element, "Title", layer.title)
        self._add(element, "Abstract", layer.abstract)
        self._write_keywords(element, layer.provenance.keywords or self._service.keywords)
        element.set("queryable", str(int(layer.queryable)))
        self._write_extent(element, layer.extent)
        if layer.follows_search:
            self._write_time(element)
        self._write_attribution(element, layer.provenance.attribution, layer.provenance.attribution_url)
        metadata = self._add(element, "MetadataURL", type="ISO19115:2003" if self._new else "TC211")
        self._add(metadata, "Format", layer_metadata.MEDIA_TYPE)
        self._link(metadata, "", layer_metadata.address(layer))
        for style in layer.styles.values():
            entry = self._add(element, "Style")
            self._add(entry, "Name", style.name)
            self._add(entry, "Title", style.title)
            width, height = legend_size(style, layer.title)
            self._add(legend := self._add(entry, "LegendURL", width=width, height=height), "Format", "image/png")
            asked = {"service": "WMS", "version": self._version, "request": "GetLegendGraphic", "format": "image/png"}
            self._link(legend, "", f"{self._url}?{urlencode({**asked, 'layer': layer.name, 'style': style.name})}")


def _corners(box: Box) -> dict[str, float]:
    return dict(zip(("minx", "miny", "maxx", "maxy"), box, strict=True))
