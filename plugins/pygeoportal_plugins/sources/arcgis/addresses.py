"""The parts of an address on an ArcGIS server."""

import re
from dataclasses import dataclass
from urllib.parse import quote, unquote, urlsplit

from pygeoportal.plugin import with_parameters
from pygeoportal_plugins.formats.arcgis_rest.descriptions import KINDS
from pygeoportal_plugins.formats.servers import server_name

_DIRECTORY = re.compile(r"/rest(?:/services(?=/|$)|$)", re.I)
_OTHER_KINDS = "GP|Geocode|Geometry|GeoData|Globe|Mobile|NA|Scene|Stream|Search|OGCFeature"
_SERVICE = re.compile(rf"(.*?[^/])/({'|'.join(KINDS)}|(?:{_OTHER_KINDS})Server)(?:/([0-9]+))?(/.*)?", re.I)
_SPELLINGS = {kind.lower(): kind for kind in KINDS}


@dataclass(frozen=True)
class Address:
    # The services directory; or what stands in for it, where a gateway hides `/rest/services`.
    root: str
    # Below that, the folder or the service's name, such as `Water/Rivers`.
    name: str = ""
    kind: str = ""
    layer: str = ""
    # What a gateway wants with every request.
    query: str = ""

    @property
    def key(self) -> str:
        return "/".join(filter(None, (self.name, self.kind, self.layer)))

    @property
    def url(self) -> str:
        return f"{self.root}/{quote(self.key, errors='replace')}" if self.key else self.root

    @property
    def identifier(self) -> str:
        """The server ignores case, and its own pages spell `/ArcGIS/` in two ways."""
        return f"arcgis:{server_name(self.root)}{urlsplit(self.root).path.lower()}/{self.key}"

    @property
    def is_standard(self) -> bool:
        return self.root.lower().endswith("/rest/services")

    def request(self, operation: str = "") -> str:
        return with_parameters(f"{self.url}{operation}?{self.query}", f="json")


def address_of(url: str) -> Address:
    """Of an operation, such as a query, that of its layer or service."""
    parts = urlsplit(with_parameters(url, f=None, token=None, callback=None))
    site, path = f"{parts.scheme}://{parts.netloc}", re.sub("//+", "/", parts.path).rstrip("/")
    if directory := _DIRECTORY.search(path):
        root, below = path[: directory.end()], path[directory.end() + 1 :]
        root += "" if root.lower().endswith("/services") else "/services"
    elif service := _SERVICE.fullmatch(path):
        root = service[1].rpartition("/")[0]
        below = path[len(root) + 1 :]
    else:
        root, below = path, ""
    if not (service := _SERVICE.fullmatch(unquote(below))):
        return Address(site + root, unquote(below), query=parts.query)
    name, kind, layer, operation = service.groups("")
    return Address(site + root, name, _SPELLINGS.get(kind.lower(), kind), layer, "" if operation else parts.query)
