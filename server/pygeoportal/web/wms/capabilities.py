"""The capabilities document, in both versions."""

from collections.abc import Iterable

from pygeoportal import limits
from pygeoportal.maps.layers import Layer
from pygeoportal.model.boxes import WORLD, Box
from pygeoportal.model.crs import find_crs
from pygeoportal.model.xml import Element
from pygeoportal.settings import ServiceSettings
from pygeoportal.web import markup
from pygeoportal.web.wms.parameters import IMAGE_FORMATS, NEW

_MERCATOR = 20037508.342789244
_EXTENTS = {
    "EPSG:4326": WORLD,
    "CRS:84": WORLD,
    "EPSG:3857": Box(-_MERCATOR, -_MERCATOR, _MERCATOR, _MERCATOR),
}
_SCHEMA = "http://www.opengis.net/wms http://schemas.opengis.net/wms/1.3.0/capabilities_1_3_0.xsd"
OLD_DOCTYPE = '<!DOCTYPE WMT_MS_Capabilities SYSTEM "http://schemas.opengis.net/wms/1.1.1/WMS_MS_Capabilities.dtd">'


class Capabilities:
    def __init__(self, version: str, url: str, service: ServiceSettings) -> None:
        self._version, self._url, self._service = version, url, service
        self._new = version == NEW

    def write(self, layers: Iterable[Layer]) -> Element:
        if self._new:
            root = markup.root("wms:WMS_Capabilities", "=wms", "xlink", "xsi", xsi__schemaLocation=_SCHEMA)
        else:
            root = markup.root("WMT_MS_Capabilities")
        root.set("version", self._version)
        self._write_service(self._add(root, "Service"))
        capability = self._add(root, "Capability")
        self._write_operations(self._add(capability, "Request"))
        self._add(capability, "Exception/Format", "XML" if self._new else "application/vnd.ogc.se_xml")
        top = self._add(capability, "Layer")
        self._add(top, "Title", self._service.title)
        for name in _EXTENTS:
            self._add(top, "CRS" if self._new else "SRS", name)
        self._write_extent(top)
        for layer in layers:
            self._write_layer(self._add(top, "Layer"), layer)
        return root

    def _add(self, parent: Element, path: str, text: object = None, **attributes: object) -> Element:
        path = "/".join(f"wms:{step}" for step in path.split("/")) if self._new else path
        return markup.add(parent, path, text, **attributes)

    def _link(self, parent: Element, path: str, url: str) -> None:
        # The DTD of 1.1.1 wants the xlink prefix declared on the very element.
        link = markup.root(f"{'wms:' * self._new}OnlineResource", "xlink", xlink__type="simple", xlink__href=url)
        (self._add(parent, path) if path else parent).append(link)

    def _write_service(self, element: Element) -> None:
        service = self._service
        self._add(element, "Name", "WMS" if self._new else "OGC:WMS")
        self._add(element, "Title", service.title)
        self._add(element, "Abstract", service.abstract)
        keywords = self._add(element, "KeywordList")
        for keyword in service.keywords:
            self._add(keywords, "Keyword", keyword)
        self._link(element, "", self._url)
        if service.email:
            self._add(element, "ContactInformation/ContactElectronicMailAddress", service.email)
        if self._new:
            self._add(element, "LayerLimit", limits.MAP_LAYERS)
            self._add(element, "MaxWidth", limits.MAP_PIXELS)
            self._add(element, "MaxHeight", limits.MAP_PIXELS)

    def _write_operations(self, element: Element) -> None:
        operations = {
            "GetCapabilities": ["text/xml" if self._new else "application/vnd.ogc.wms_xml"],
            "GetMap": list(IMAGE_FORMATS),
        }
        for name, formats in operations.items():
            operation = self._add(element, name)
            for media_type in formats:
                self._add(operation, "Format", media_type)
            self._link(operation, "DCPType/HTTP/Get", f"{self._url}?")

    def _write_extent(self, element: Element) -> None:
        if self._new:
            box = self._add(element, "EX_GeographicBoundingBox")
            self._add(box, "westBoundLongitude", WORLD.west)
            self._add(box, "eastBoundLongitude", WORLD.east)
            self._add(box, "southBoundLatitude", WORLD.south)
            self._add(box, "northBoundLatitude", WORLD.north)
        else:
            self._add(element, "LatLonBoundingBox", **_corners(WORLD))
        for name, (west, south, east, north) in _EXTENTS.items():
            swapped = self._new and find_crs(name).north_first
            corners = _corners(Box(south, west, north, east) if swapped else Box(west, south, east, north))
            self._add(element, "BoundingBox", **{"CRS" if self._new else "SRS": name}, **corners)

    def _write_layer(self, element: Element, layer: Layer) -> None:
        self._add(element, "Name", layer.name)
        self._add(element, "Title", layer.title)
        self._add(element, "Abstract", layer.abstract)
        self._write_extent(element)
        for style in layer.styles.values():
            entry = self._add(element, "Style")
            self._add(entry, "Name", style.name)
            self._add(entry, "Title", style.title)


def _corners(box: Box) -> dict[str, float]:
    return dict(zip(("minx", "miny", "maxx", "maxy"), box, strict=True))
