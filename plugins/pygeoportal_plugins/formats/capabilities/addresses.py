"""A service's address: cut from any request to it, checked against the one harvested, and made into identifiers."""

import ipaddress
import re
import uuid
from urllib.parse import SplitResult, parse_qsl, unquote_plus, urlencode, urlsplit

from pygeoportal.plugin import resolved
from pygeoportal.plugin.xml import Element
from pygeoportal_plugins.formats.capabilities.kinds import WMTS, Kind

# What belongs to one request. Any other parameter is the vendor's, and may choose the service.
_OF_A_REQUEST = re.compile(
    r"service|request|version|wmtver|accept(versions|formats)|sections|updatesequence|exceptions|_"
    r"|layers?|styles?|[cs]rs|bbox|width|height|format|transparent|bgcolor|time|elevation|dim_.*|sld(_body|_version)?"
    r"|query_layers|info_?format|feature_count|[xyij]|tile(matrix|matrixset|row|col)"
    r"|typenames?|namespaces|outputformat|maxfeatures|count|startindex|srsname|(cql_)?filter|propertyname|sortby"
    r"|featureid|resourceid|resulttype|storedquery_id|tiled|tilesorigin|dpi|map_resolution|format_options",
    re.I,
)
_SECRET = re.compile(r"(api|auth|access|subscription|user)?[-_]?(key|token)|pass(word|wd)?|pwd", re.I)
_RESTFUL_TAIL = re.compile(r"(/tile)?/1\.0\.0(/.*)?$|/WMTSCapabilities\.xml$", re.I)
_SESSION = re.compile(r";jsessionid=[^/?]*", re.I)
_LOCAL_NAME = re.compile(r"[^.]*|.*\.(localhost|localdomain|local|internal|lan)")


def parts_of(url: str) -> SplitResult:
    """Empty ones if it is no web address."""
    try:
        parts = urlsplit(url)
        is_sound = parts.scheme in ("http", "https") and parts.hostname and parts.port != 0
    except ValueError:
        is_sound = False
    return parts if is_sound else urlsplit("")


def parameters_of(url: str) -> dict[str, str]:
    return {name.lower(): value for name, value in parse_qsl(parts_of(url).query)}


def _without(url: str, names: re.Pattern[str]) -> str:
    """The other parameters stay as they are written."""
    base, _, query = url.partition("#")[0].partition("?")
    kept = [pair for pair in query.split("&") if pair and not names.fullmatch(unquote_plus(pair.partition("=")[0]))]
    return f"{base}?{'&'.join(kept)}" if kept else base


def endpoint_of(url: str) -> str:
    return _without(_SESSION.sub("", url), _OF_A_REQUEST)


def public_endpoint_of(url: str) -> str:
    return _without(endpoint_of(url), _SECRET)


def request_to(endpoint: str, **parameters: object) -> str:
    return f"{endpoint}{'&' if '?' in endpoint else '?'}{urlencode(parameters, safe=':,/')}"


def is_document(url: str) -> bool:
    return parts_of(url).path.lower().endswith(".xml")


def restful_base(url: str) -> str:
    """The address of a WMTS, from that of its capabilities or of a tile."""
    base, mark, query = url.partition("?")
    return _RESTFUL_TAIL.sub("", base).rstrip("/") + mark + query


def is_local(url: str) -> bool:
    """Whether it is no address, or one that means something only on the server's own network."""
    host = parts_of(url).hostname or ""
    try:
        return not ipaddress.ip_address(host).is_global
    except ValueError:
        return _LOCAL_NAME.fullmatch(host) is not None


def _server(url: str) -> str:
    parts = parts_of(url)
    return (parts.hostname or "").removeprefix("www.") + ("" if parts.port in (None, 80, 443) else f":{parts.port}")


def _place(url: str) -> str:
    return _server(url) + _SESSION.sub("", parts_of(url).path).rstrip("/")


def service_identifier(kind: Kind, url: str, *further: str) -> str:
    """The same for any request to the service, by http or https, and with any key."""
    endpoint = public_endpoint_of(restful_base(url) if kind is WMTS else url)
    name = [kind.name, _place(endpoint), urlencode(sorted(parameters_of(endpoint).items())), *further]
    return uuid.uuid5(uuid.NAMESPACE_URL, " ".join(name)).urn


def layer_identifier(service: str, name: str) -> str:
    return uuid.uuid5(uuid.NAMESPACE_URL, f"{service} {name}").urn


def is_wrong(stated: str, harvested: str) -> bool:
    """Whether the address that a service states cannot be that of the one which answered."""
    if not parts_of(stated).netloc or (is_local(stated) and _server(stated) != _server(harvested)):
        return True
    given, own = parameters_of(public_endpoint_of(harvested)), parameters_of(stated)
    if _place(stated) == _place(harvested):
        return not given.items() <= own.items()
    return "map" in own and "map" in given and own["map"] != given["map"]


def mend_addresses(root: Element, stated: str, harvested: str, stand_in: str) -> None:
    """Makes the document's links absolute, takes our key out of them, and moves them to the `stand_in`, if any."""
    secrets = [re.escape(name) for name in parameters_of(harvested) if _SECRET.fullmatch(name)]
    ours = re.compile("|".join(secrets), re.I)

    def mended(url: str) -> str:
        url = _SESSION.sub("", url.strip())
        if url.startswith(("/", "?", "./", "../")):
            url = resolved(harvested, url)
        url = _moved(url, stated, stand_in) if stand_in else url
        return _without(url, ours) if secrets else url

    for element in root.iter():
        for name, value in element.items():
            if name.rpartition("}")[2] in ("href", "onlineResource", "template"):
                element.set(name, mended(value))
        if str(element.tag).endswith(("OnlineResource", "URL")) and (element.text or "").strip():
            element.text = mended(element.text or "")


def _moved(url: str, stated: str, stand_in: str) -> str:
    parts, target = parts_of(url), parts_of(stand_in)
    if not parts.netloc or _server(url) != _server(stated):
        return url
    if _place(url) == _place(stated):
        own = _without(url, re.compile("|".join(map(re.escape, parameters_of(stand_in))), re.I))
        return target._replace(query="&".join(filter(None, (target.query, parts_of(own).query)))).geturl()
    return parts._replace(scheme=target.scheme, netloc=target.netloc).geturl() if is_local(url) else url
