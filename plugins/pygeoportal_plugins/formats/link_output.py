"""Links as strict schemas want them."""

import re
from mimetypes import MimeTypes
from urllib.parse import quote

from pygeoportal.plugin import Link

# Python's own table, so that the machine's does not change what is written.
_BY_SUFFIX = MimeTypes().types_map[True] | {
    ".geojson": "application/geo+json",
    ".gml": "application/gml+xml",
    ".gpkg": "application/geopackage+sqlite3",
    ".gz": "application/gzip",
    ".kml": "application/vnd.google-earth.kml+xml",
    ".kmz": "application/vnd.google-earth.kmz",
    ".xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
}
_MEDIA_TYPE = re.compile(r"[-\w]+/[-\w]+(?:\.[-\w]+)*(?:\+[-\w]+)?", re.ASCII)


def as_uri(url: str) -> str:
    """With the characters escaped that no URI may hold."""
    url, mark, fragment = re.sub(r"%(?![0-9A-Fa-f]{2})", "%25", url).partition("#")
    host = re.match(r"\w+://\[[\da-fA-F:.]+\]|", url)
    kept = host[0] if host else ""
    return kept + mark.join(quote(part, "%/:?@!$&'()*+,;=", errors="replace") for part in (url[len(kept) :], fragment))


def media_type_of(link: Link) -> str:
    """Without parameters: as stated, or as the ending of a download shows it."""
    stated = link.media_type.partition(";")[0].strip()
    if _MEDIA_TYPE.fullmatch(stated):
        return stated
    return _BY_SUFFIX.get(f".{link.suffix}", "") if link.role == "download" else ""
