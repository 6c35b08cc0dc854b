"""Which URLs and network addresses the harvester may fetch from."""

from contextlib import suppress
from ipaddress import IPv4Address, IPv6Address, ip_address, ip_network

from urllib3.exceptions import LocationParseError
from urllib3.util import Url, parse_url

from pygeoportal import limits
from pygeoportal.errors import HarvestError, quoted

_NAT64, _IPV6_UNICAST = ip_network("64:ff9b::/96"), ip_network("2000::/3")
# Older releases of Python count parts of this as global.
_IETF = ip_network("192.0.0.0/24")
_LOCAL_DOMAINS = ("localhost", "localdomain", "local", "internal", "intranet", "lan", "home", "corp", "arpa")


def is_public(text: str) -> bool:
    """Whether an address is on the internet at large: not loopback, private, link-local or otherwise special."""
    address = ip_address(text.partition("%")[0])
    if isinstance(address, IPv6Address):
        translated = IPv4Address(int(address) & 0xFFFFFFFF) if address in _NAT64 else None
        if inner := address.ipv4_mapped or address.sixtofour or translated:
            return is_public(str(inner))
        return address in _IPV6_UNICAST and address.is_global and not address.teredo
    return address.is_global and not address.is_multicast and address not in _IETF


def is_local_name(host: str) -> bool:
    """Whether a name, by its form, is none of the internet at large."""
    *others, top = host.rstrip(".").split(".")
    return not others or top in _LOCAL_DOMAINS or not top[:1].isalpha()


def web_url(text: str) -> Url:
    """Raises HarvestError unless this is an http or https URL."""
    with suppress(LocationParseError):
        if len(text) <= limits.URL_CHARACTERS and text.isprintable():
            url = parse_url(text.strip())
            if url.auth:
                raise HarvestError(
                    "the URL holds a user name or a password", "Take them out, and give them apart from it."
                )
            if url.scheme in ("http", "https") and url.host:
                return url
    raise HarvestError(
        f"{quoted(text)} is no http or https URL", "Give a full address, starting with http:// or https://."
    )


def host_of(url: Url) -> str:
    return (url.host or "").strip("[]").lower()


def port_of(url: Url) -> int:
    return url.port or (443 if url.scheme == "https" else 80)


def is_same_server(own: Url, other: Url) -> bool:
    """With the same scheme, host and port, or moved up to https on the usual ports."""
    ways = [(url.scheme, port_of(url)) for url in (own, other)]
    return host_of(own) == host_of(other) and (ways[0] == ways[1] or ways == [("http", 80), ("https", 443)])
