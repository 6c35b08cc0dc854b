"""Links, and what each leads to."""

import re
from typing import Literal
from urllib.parse import parse_qsl

from msgspec import Struct, structs

from pygeoportal.model.values.identifiers import doi_url, read_doi

LinkRole = Literal["download", "service", "page", "documentation", "thumbnail"]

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
    ("ESRI:ArcGIS:MapServer", re.compile(r"/rest/services/.{1,200}/MapServer(/\d+)?/?$", re.I)),
    ("ESRI:ArcGIS:FeatureServer", re.compile(r"/rest/services/.{1,200}/FeatureServer(/\d+)?/?$", re.I)),
]
_USUAL_PROTOCOLS = {"download": "WWW:DOWNLOAD", "thumbnail": "WWW:LINK-1.0-http--image-thumbnail"}
_NOT_A_SERVICE = re.compile(r"thumbnail|image|download", re.I)
_SAFE = re.compile(r"(?:https?|ftp)://[^\s/]|mailto:", re.I)
_OTHER_SERVICE = re.compile(
    r"^(?:ogc|esri)\b(?!.*(?:kml|gml|gpkg))|opendap|thredds|\b(?:dods|dap)\b"
    r"|\b(?:sos|csw|wps|atom)\b|ogc ?api|arcgis|serviceType/",
    re.I,
)
_OTHER_SERVICE_ADDRESS = re.compile(
    r"[?&]service=(?:csw|sos|wps)\b|/dodsC/|/opendap/|/thredds/catalog|/rest/services/.{1,200}Server\b", re.I
)
_THUMBNAIL = re.compile(r"thumbnail|browse ?graphic", re.I)
_DOCUMENTATION = re.compile(r"read ?me|\b(?:documentation|manual|user'?s? guide|data dictionary)\b|--publication", re.I)
_MEDIA_TYPE = re.compile(r"\b(?:application|text|image|audio|video)/[\w.+-]+")
_DATA_SUFFIXES = frozenset(
    "7z asc bz2 csv dbf e00 fgb gdb geojson gml gpkg gpx grb grib gz h5 hdf kml kmz las laz mdb nc ods parquet rar shp "
    "tar tgz tif tiff tsv xls xlsx zip".split()
)


class Link(Struct, frozen=True, array_like=True):
    url: str
    protocol: str = ""
    name: str = ""
    description: str = ""
    role: LinkRole = "page"
    media_type: str = ""
    # In bytes.
    size: int | None = None
    # Of a service: the layer or feature type that has these data.
    layer: str = ""
    # Of a download: its format in the document's words.
    format: str = ""

    @property
    def suffix(self) -> str:
        """The ending of the file that the address names, such as `zip`."""
        path = re.split("[?#]", self.url)[0].partition("://")[2].partition("/")[2]
        return match[1].lower() if (match := re.search(r"\.(\w{1,7})$", path)) else ""


def is_safe(url: str) -> bool:
    """Whether a browser may be given this address as a link."""
    return _SAFE.match(url) is not None


def full_address(text: str) -> str:
    """An address in which the scheme was left out, such as `www.example.org` or `doi:10.5555/x`, made whole."""
    if "://" in text[:8]:
        return text
    return doi_url(read_doi(text)) or (f"http://{text}" if re.fullmatch(r"www\.[\w-]+\.\S+", text, re.I) else text)


def with_role(link: Link, role: LinkRole | None) -> Link:
    """With what its protocol and address tell. A service or a thumbnail is one whatever the document calls it."""
    is_service = _is_service(link)
    if role == "thumbnail" or _THUMBNAIL.search(link.protocol):
        role = "thumbnail"
    elif is_service:
        role = "service"
    elif role in (None, "page") and link.suffix in _DATA_SUFFIXES:
        role = "download"
    elif role is None and _DOCUMENTATION.search(f"{link.protocol} {link.name}"):
        role = "documentation"
    elif role is None:
        role = "download" if re.search(r"download|^file:|^ftp", link.protocol, re.I) else "page"
    stated = _MEDIA_TYPE.search(link.protocol) if "/" in link.protocol and "def/" not in link.protocol else None
    layer = link.layer or (_layer(link) if is_service else "")
    return structs.replace(link, role=role, media_type=link.media_type or (stated[0] if stated else ""), layer=layer)


def client_protocol(link: Link) -> str:
    """The protocol as QGIS and other clients spell it."""
    if link.role == "thumbnail":
        return link.protocol if _THUMBNAIL.search(link.protocol) else _USUAL_PROTOCOLS["thumbnail"]
    for name, pattern in _IN_PROTOCOL:
        if pattern.search(link.protocol):
            return name
    # A ready-made request for a picture or for data is what it says; anything else is the service.
    if not (_NOT_A_SERVICE.search(link.protocol) and re.search(r"request=get(?!capab)", link.url, re.I)):
        for name, pattern in _IN_ADDRESS:
            if pattern.search(link.url):
                return name
    return link.protocol or _USUAL_PROTOCOLS.get(link.role, "WWW:LINK")


def _is_service(link: Link) -> bool:
    protocol = client_protocol(link)
    return bool(_OTHER_SERVICE.search(protocol) or _OTHER_SERVICE_ADDRESS.search(link.url))


def _layer(link: Link) -> str:
    """Catalogues put it in the link's name, where a title has spaces and a layer none."""
    if client_protocol(link) not in dict(_SERVICES):
        return ""
    given = {name.lower(): value for name, value in parse_qsl(link.url.partition("?")[2])}
    named = next(filter(None, map(given.get, ("layers", "layer", "typename", "typenames", "coverageid"))), "")
    is_label = " " in link.name or "://" in link.name or re.fullmatch(r"(?:OGC[\W_]?)?W\w+S", link.name, re.I)
    return named or ("" if is_label else link.name)
