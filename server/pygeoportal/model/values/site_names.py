"""A harvest site's name for the public: its address without whatever may be a key."""

import re
from functools import lru_cache
from urllib.parse import unquote, unquote_plus

from pygeoportal.model.text.strings import clean, xml_safe

_ADDRESS = re.compile(
    r"(?P<scheme>https?)://(?:[^/?#]*@)?(?P<host>[^/?#]+)(?P<path>[^?#]*)(?P<query>[^#]*)", re.IGNORECASE
)
_USUAL_PORTS = {"http": ":80", "https": ":443"}
# The parameters that name a part of a site. Any other may be a key, whatever it is called.
_PARTS = frozenset(
    "set map collection collections organization group groups layer layers typename typenames dataset".split()
)
# A value with these is an address or a connection string, which may hold a key of its own.
_NO_PLAIN_NAME = re.compile(r"[?=@]|://")
_KEY = re.compile(
    r"([?&;](?!resumption)(?:[\w-]*(?:key|token|secret|password|passwd)|pwd|sig|signature)=)[^&;#\s\"]+", re.I
)


def without_keys(text: str) -> str:
    """For a site's keepers, who need its addresses in full but for the parameters that are named like a key."""
    return _KEY.sub(r"\1***", text) if "=" in text else text


@lru_cache(maxsize=1024)
def site_name(url: str) -> str:
    """`https://example.org/oai/?set=maps&key=1` is `example.org/oai?set=maps`. Only a web address has a name."""
    if not (match := _ADDRESS.match(url.strip())):
        return ""
    host = match["host"].lower().removesuffix(_USUAL_PORTS[match["scheme"].lower()])
    # Parameters also hide in paths, as in `/csw;jsessionid=1`, or after an encoded or forgotten question mark.
    path = re.sub(r"(?s);[^/]*|(?:\?|&[^/]*=).*", "", unquote(match["path"])).rstrip("/")
    parts = "&".join(_parts(match["query"]))
    return xml_safe(clean(f"{host}{path}?{parts}" if parts else host + path))


def _parts(query: str) -> list[str]:
    pairs = (pair.partition("=") for pair in re.split("[?&;]", query))
    values = ((name.lower(), unquote_plus(value)) for name, _, value in pairs if value and name.lower() in _PARTS)
    return sorted({f"{name}={value}" for name, value in values if not _NO_PLAIN_NAME.search(value)})
