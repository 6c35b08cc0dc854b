"""The ways to a data set: each service's base, the data set's path, and the service's suffix."""

from contextlib import suppress
from urllib.parse import quote

from pygeoportal.plugin import Draft, LinkRole, resolved, with_parameters
from pygeoportal.plugin.text import is_safe, quoted
from pygeoportal.plugin.xml import Element, attribute, descendants, find, first_text, text_of
from pygeoportal_plugins.formats.thredds.stored import Catalog

# By the type of service: its protocol, its name for people, and its role.
_KINDS: dict[str, tuple[str, str, LinkRole]] = {
    "opendap": ("OPeNDAP:OPeNDAP", "OPeNDAP", "service"),
    "dods": ("OPeNDAP:OPeNDAP", "OPeNDAP", "service"),
    "dap4": ("OPeNDAP:DAP4", "DAP4", "service"),
    "httpserver": ("WWW:DOWNLOAD", "Download", "download"),
    "http": ("WWW:DOWNLOAD", "Download", "download"),
    "ftp": ("WWW:DOWNLOAD", "Download", "download"),
    "wms": ("OGC:WMS", "WMS", "service"),
    "wcs": ("OGC:WCS", "WCS", "service"),
    "wfs": ("OGC:WFS", "WFS", "service"),
    "netcdfsubset": ("UNIDATA:NCSS", "NetCDF Subset Service", "service"),
    "netcdfserver": ("UNIDATA:NCSS", "NetCDF Subset Service", "service"),
    "iso": ("WWW:LINK", "ISO 19115 metadata", "documentation"),
    "ncml": ("WWW:LINK", "NcML metadata", "documentation"),
    "uddc": ("WWW:LINK", "Metadata report", "documentation"),
}
_VERSIONS = {"WMS": "1.3.0", "WCS": "1.0.0"}
_BYTES = {"b": 1, "k": 10**3, "m": 10**6, "g": 10**9, "t": 10**12}


def simple_services(service: Element) -> list[Element]:
    """Itself, or those within a compound one."""
    return [one for one in descendants(service, "service") if attribute(one, "serviceType").lower() != "compound"]


def add_access_links(draft: Draft, catalog: Catalog, dataset: Element) -> None:
    for compound, name, path in catalog.accesses(dataset, dataset[:]):
        if compound is None:
            draft.warn(f"the path {quoted(path)} has no link, since the catalogue has no service {quoted(name)}")
            continue
        for service in simple_services(compound):
            escaped = quote(path, "%/:?@!$&'()*+,;=")
            written = attribute(service, "base") + escaped + attribute(service, "suffix")
            # Without a base, nothing would look at whether the address is sound.
            if is_safe(url := resolved(catalog.base or "file:", written)):
                _add_link(draft, url, attribute(service, "serviceType"), dataset)
            elif catalog.base or "://" in written:
                draft.warn(f"the address {quoted(written)} is none of the web, and has no link")
            else:
                draft.warn("the file does not name its server, so links to the data are missing; harvest its address")


def _add_link(draft: Draft, url: str, kind: str, dataset: Element) -> None:
    protocol, name, role = _KINDS.get(kind.lower(), (f"THREDDS:{kind}", kind, "service"))
    if protocol.startswith("OGC:") and "request=" not in url.lower():
        url = with_parameters(url, service=name, version=_VERSIONS.get(name), request="GetCapabilities")
    if role == "download":
        draft.add_link(url, protocol, name, role=role, size=_size(dataset), format=first_text(dataset, "dataFormat"))
    else:
        draft.add_link(url, protocol, name, role=role)


def _size(dataset: Element) -> int | None:
    stated = find(dataset, "dataSize")
    with suppress(ValueError, KeyError, OverflowError):
        size = round(float(text_of(stated)) * _BYTES[attribute(stated, "units")[:1].lower()])
        return size if 0 <= size < 2**63 else None
    return None
