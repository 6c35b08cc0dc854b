"""Codes in words: topics, formats, kinds of service and units."""

import re

from pygeoportal.model.values.codes import STATUSES, TOPICS, TYPES, in_words

_CODES = TOPICS | TYPES | STATUSES
# ISO 19119's, which INSPIRE demands as keywords: `infoMapAccessService`.
_SERVICE_CATEGORY = re.compile(r"(?:human|info|task|spatial|thematic|temporal|metadata|com)(?:[A-Z][a-z]+){2,}")
# By the name of the plugin that reads them.
_STANDARDS = {
    "iso19139": "ISO 19139",
    "iso19115-3": "ISO 19115-3",
    "fgdc": "FGDC",
    "eml": "EML",
    "mods": "MODS",
    "dublincore": "Dublin Core",
    "datacite": "DataCite",
    "dryad": "Dryad",
}
_MEDIA_TYPE = re.compile(
    r"(?:\S+/media-types/)?(?:application|text|image|audio|video)/(?:x-|vnd\.)?([\w.+-]+)(?:\s*;.*)?", re.I
)
# By the ending of a file or the subtype of a media type. Any other short one is written in capitals.
_FORMATS = {
    name: words
    for words, names in {
        "": "octet-stream unknown",
        "Atom": "atom",
        "Excel": "xls xlsx ms-excel openxmlformats-officedocument.spreadsheetml.sheet",
        "GeoJSON": "geojson geo+json",
        "GeoPackage": "gpkg geopackage",
        "GeoTIFF": "geotiff",
        "JPEG 2000": "jp2",
        "JPEG": "jpg",
        "KML": "google-earth.kml",
        "KMZ": "google-earth.kmz",
        "NetCDF": "nc netcdf",
        "Parquet": "parquet apache.parquet",
        "Plain text": "txt plain",
        "Shapefile": "shp shapefile esri-shape",
        "TIFF": "tif",
        "TSV": "tab-separated-values",
        "Word": "doc docx msword openxmlformats-officedocument.wordprocessingml.document",
        "ZIP": "zip-compressed",
    }.items()
    for name in names.split()
}
_SERVICES = [
    (re.compile(rf"(?<![a-z])(?:{signs})(?![a-z])", re.I), words)
    for signs, words in {
        "wmts": "Web Map Tile Service (WMTS)",
        "wms": "Web Map Service (WMS)",
        "wfs": "Web Feature Service (WFS)",
        "wcs": "Web Coverage Service (WCS)",
        "wps": "Web Processing Service (WPS)",
        "sos": "Sensor Observation Service (SOS)",
        "csw": "Catalogue service (CSW)",
        "ogc.?api": "OGC API",
        "opendap|dods|dodsc|dap": "OPeNDAP",
        "thredds": "THREDDS",
        "atom": "Atom feed",
        "featureserver": "ArcGIS feature service",
        "mapserver": "ArcGIS map service",
        "esri|arcgis": "ArcGIS service",
    }.items()
]
_INSPIRE_SERVICES = ("discovery", "view", "download", "transformation", "invoke", "other")
_UNITS = {"9001": "m", "9002": "ft", "9003": "US survey ft", "9036": "km", "9102": "degrees", "9122": "degrees"}
_UNITS |= {"9104": "arc seconds", "deg": "degrees"}


def keyword(word: str) -> str:
    """A keyword or a facet's category. Some are codes, such as `inlandWaters` or `text/csv`."""
    if word in _CODES or _SERVICE_CATEGORY.fullmatch(word):
        return in_words(word)
    return _STANDARDS.get(word) or (_MEDIA_TYPE.fullmatch(word) and data_format(word)) or word


def standard(format_name: str) -> str:
    return _STANDARDS.get(format_name, "")


def data_format(text: str) -> str:
    """`text/csv` and `csv` are `CSV`. Words stay as they are, and what says nothing becomes nothing."""
    if re.fullmatch(r"(?:OGC|ESRI):\S+", text):
        return service_type(text)
    media_type = _MEDIA_TYPE.fullmatch(text)
    name = media_type[1].lower() if media_type else text.rstrip("/").rpartition("/")[2] if "://" in text else text
    for key in (name.lower(), name.lower().partition("+")[0]):
        if key in _FORMATS:
            return _FORMATS[key]
    name = name.partition("+")[0] if media_type else name
    return name.upper() if len(name) <= 4 and name.islower() else name


def service_type(protocol: str, url: str = "") -> str:
    """By the protocol or the type that a record states, else by the address."""
    for text in (protocol, url):
        if found := next((words for pattern, words in _SERVICES if pattern.search(text)), ""):
            return found
    name = protocol.rstrip("/").rpartition("/")[2]
    if name.lower() in _INSPIRE_SERVICES:
        return f"{name.capitalize()} service"
    return "Service" if re.match(r"(?i)www:|https?$|$", name) else name.replace(":", " ")


def unit(text: str) -> str:
    """`urn:ogc:def:uom:EPSG::9001` is `m`, and `metersPerSecond` is three words, but `mS/cm` stays."""
    name = re.split("[:/#]", text)[-1] if re.match(r"(?i)urn:|https?://|epsg:|#", text) else text
    is_joined = re.fullmatch(r"[a-z]{3,}(?:[A-Z_][a-z]{2,})+", name)
    return _UNITS.get(name) or (in_words(name).replace("_", " ") if is_joined else name)
