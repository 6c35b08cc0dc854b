"""The links of a folder's page, and what each leads to as far as its address tells."""

import re
from enum import Enum, auto
from urllib.parse import quote, unquote, urlsplit

from pygeoportal.plugin import resolved, xml

_ATTRIBUTES = {"a": "href", "area": "href", "frame": "src", "iframe": "src"}
_OTHER_METADATA = (".json", ".jsonld", ".rdf", ".ttl", ".yml", ".yaml")
_PAGES = re.compile(r"\.(s?html?|xhtml|php\d?|aspx?|ashx|jsp|cfm|cgi|do)$")
_FILE = re.compile(r"\.(?=\d?[a-z])[a-z0-9]{1,8}$")
# The column headings of Apache, nginx and Caddy.
_SORTING = re.compile(r"(?:(?:[CONMSDFV]|sort\w*|order|layout)=\w*[;&]?)+")
_REFRESH = re.compile(r"url\s*=\s*['\"]?([^'\"]+)", re.I)


class Kind(Enum):
    XML = auto()
    # A file of a type that may be metadata.
    CANDIDATE = auto()
    FOLDER = auto()
    # A web page, or a folder without its slash, or a document with no ending.
    UNKNOWN = auto()
    OTHER_FILE = auto()


def links_in(page: xml.Element, url: str) -> list[str]:
    """Those that a browser could follow over HTTP, once each."""
    base = resolved(url, next((one.get("href", "") for one in page.iter("base")), ""))
    texts = [one.get(_ATTRIBUTES[str(one.tag)], "") for one in page.iter(*_ATTRIBUTES)]
    refreshes = (one.get("content", "") for one in page.iter("meta") if one.get("http-equiv", "").lower() == "refresh")
    texts += [target for content in refreshes for target in _REFRESH.findall(content)]
    links = (resolved(base, text) for text in texts if text.strip())
    return list(dict.fromkeys(link for link in links if link.lower().startswith(("http://", "https://"))))


def kind_of(url: str) -> Kind:
    parts = urlsplit(url)
    name = unquote(parts.path).lower().rpartition("/")[2]
    if name.endswith(".xml"):
        return Kind.XML
    if name.endswith(_OTHER_METADATA):
        return Kind.CANDIDATE
    if not (name or parts.query):
        return Kind.FOLDER
    return Kind.OTHER_FILE if _FILE.search(name) and not _PAGES.search(name) else Kind.UNKNOWN


def is_web_page(url: str) -> bool:
    return bool(_PAGES.search(urlsplit(url).path.lower()))


def is_sorting(url: str) -> bool:
    return bool(_SORTING.fullmatch(urlsplit(url).query))


def normalised(url: str) -> str:
    """One spelling for the addresses that lead to one place, by http or https."""
    parts = urlsplit(url)
    host = re.sub(r":(80|443)$", "", parts.netloc.lower())
    segments: list[str] = []
    for segment in unquote(parts.path or "/", errors="surrogateescape").split("/")[1:]:
        segments = segments[:-1] if segment == ".." else segments if segment == "." else [*segments, segment]
    path = quote(re.sub("/+", "/", "/" + "/".join(segments)), errors="surrogateescape")
    return f"{host}{path}{'?' * bool(parts.query)}{parts.query}"
