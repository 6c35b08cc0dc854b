"""Links typed and ordered so that clients can use them."""

import re

from msgspec import structs

from pygeoportal.formats.geodata import layer_name
from pygeoportal.model.entry import Entry
from pygeoportal.model.record import Link

# QGIS offers "Add Data" only for these exact protocols, and never looks at the address.
_SERVICES = (
    ("OGC:WMTS", r"wmts|web map tile"),
    ("OGC:WMS", r"wms|web map service"),
    ("OGC:WFS", r"wfs|web feature service"),
    ("OGC:WCS", r"wcs|web coverage service"),
)
_IN_PROTOCOL = [(name, re.compile(rf"(?<![a-z])(?:{words})(?![a-z])", re.I)) for name, words in _SERVICES]
_IN_ADDRESS = [
    *((name, re.compile(rf"[?&]service={name[4:]}(&|$)|/{name[4:]}(server)?/?(\?|$)", re.I)) for name, _ in _SERVICES),
    ("ESRI:ArcGIS:MapServer", re.compile(r"/rest/services/.+/MapServer(/\d+)?/?$", re.I)),
    ("ESRI:ArcGIS:FeatureServer", re.compile(r"/rest/services/.+/FeatureServer(/\d+)?/?$", re.I)),
]
_NOT_A_SERVICE = re.compile(r"thumbnail|image|download", re.I)
_SAFE = re.compile(r"(?:https?|ftp)://[^\s/]|mailto:", re.I)


def is_safe(url: str) -> bool:
    """Whether a browser may be given this address as a link."""
    return _SAFE.match(url) is not None


def typed_links(entry: Entry, wms: str) -> list[Link]:
    """A record's links. QGIS takes the last of a kind and counts WMTS as WMS, so WMS comes last."""
    typed = [structs.replace(link, protocol=_protocol(link)) for link in entry.record.links]
    if wms and (layer := layer_name(entry)):
        url = f"{wms}?service=WMS&request=GetCapabilities"
        typed.append(Link(url, "OGC:WMS", layer, "These data as a map layer"))
    return sorted(typed, key=lambda link: link.protocol == "OGC:WMS")


def _protocol(link: Link) -> str:
    for name, pattern in _IN_PROTOCOL:
        if pattern.search(link.protocol):
            return name
    # A ready-made request for a picture or for data is what it says; anything else is the service.
    if not (_NOT_A_SERVICE.search(link.protocol) and re.search(r"request=get(?!capab)", link.url, re.I)):
        for name, pattern in _IN_ADDRESS:
            if pattern.search(link.url):
                return name
    return link.protocol or "WWW:LINK"
