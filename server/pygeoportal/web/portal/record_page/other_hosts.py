"""A record's pictures and map layers. They lie on other hosts, which learn of each reader who loads them."""

import re
from dataclasses import dataclass
from fnmatch import fnmatchcase
from urllib.parse import quote

from flask import request

from pygeoportal.model.entry import Entry
from pygeoportal.model.text.strings import distinct
from pygeoportal.model.values.links import Link, client_protocol
from pygeoportal.web import context
from pygeoportal.web.portal import pages

# Stricter than any URL parser: a browser must see the same host, and the match goes into the policy header.
_ORIGIN = re.compile(r"https?://((?:[a-z0-9-]{1,63}\.){0,8}[a-z0-9-]{1,63})(?::\d{1,5})?(?=[/?#]|\Z)", re.I | re.ASCII)
_MOST_PICTURES, _MOST_LAYERS = 3, 12
# What the map's script sets for each tile. Others, such as MapServer's `map`, belong to the service's address.
_WMS_PARAMETERS = frozenset(
    "service request version layer layers styles format transparent width height srs crs bbox exceptions".split()
)


@dataclass(frozen=True)
class Remote:
    link: Link
    origin: str
    host: str

    @property
    def endpoint(self) -> str:
        """Of a layer: its service's address, without the request that the record made of it."""
        path, _, query = self.link.url.partition("#")[0].partition("?")
        kept = [pair for pair in query.split("&") if pair and pair.partition("=")[0].lower() not in _WMS_PARAMETERS]
        # Leaflet would take braces for a template.
        return quote(f"{path}?{'&'.join(kept)}" if kept else path, safe="%/:?&=+,;@")


class OtherHosts:
    """What may load, because the operator allows its host or the reader has asked by `load=HOST`."""

    def __init__(self, entry: Entry, has_map: bool) -> None:
        self._entry = entry
        links = entry.record.links
        pictures = {link.url: link for link in links if link.role == "thumbnail"}
        layers = {(link.url.partition("?")[0], link.layer): link for link in links if has_map and _is_layer(link)}
        self._pictures = _remotes(list(pictures.values()))[:_MOST_PICTURES]
        self._layers = _remotes(list(layers.values()))[:_MOST_LAYERS]
        # A link on another site is not the reader's wish.
        asked = [] if request.headers.get("Sec-Fetch-Site") == "cross-site" else request.args.getlist("load")
        self.asked = distinct(one.host for one in self._pictures + self._layers if one.host in asked)
        self.pictures = list(filter(self._may_load, self._pictures))
        self.layers = list(filter(self._may_load, self._layers))

    @property
    def origins(self) -> list[str]:
        return distinct(one.origin for one in self.pictures + self.layers)

    def picture_offers(self) -> dict[str, str]:
        return self._offers(self._pictures)

    def layer_offers(self) -> dict[str, str]:
        return self._offers(self._layers)

    def _offers(self, remotes: list[Remote]) -> dict[str, str]:
        """By each host that is still barred, the address of this page with it."""
        return {
            one.host: pages.record_link(self._entry, [("load", host) for host in (*self.asked, one.host)])
            for one in remotes
            if not self._may_load(one)
        }

    def _may_load(self, remote: Remote) -> bool:
        allowed = context.catalog().settings.portal.allowed_hosts
        return remote.host in self.asked or any(fnmatchcase(remote.host, pattern) for pattern in allowed)


def _is_layer(link: Link) -> bool:
    return bool(link.layer) and client_protocol(link) == "OGC:WMS"


def _remotes(links: list[Link]) -> list[Remote]:
    return [Remote(link, match[0].lower(), match[1].lower()) for link in links if (match := _ORIGIN.match(link.url))]
