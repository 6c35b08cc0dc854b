"""An ArcGIS server's REST interface: its folders, their services, and the layers of those."""

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from functools import cached_property
from urllib.parse import urljoin

from pygeoportal.plugin import Finding, HarvestError, Item, Probe, Source, StatusError
from pygeoportal.plugin.data import objects_at, text_at, texts_at
from pygeoportal.plugin.text import quoted
from pygeoportal_plugins.formats.arcgis_rest.descriptions import (
    KINDS,
    DescribedService,
    Json,
    is_directory,
    is_layer,
    kind_of,
    members,
    number_of,
)
from pygeoportal_plugins.sources.arcgis.addresses import Address, address_of
from pygeoportal_plugins.sources.folder_walk import FolderWalk

_BAD_TOKEN = "498"
_CLOSED = ("401", "403", "499")
# Servers give code 400, 404 or 500 for what they do not have, by their version.
_MISSING = re.compile(r"not found|invalid url|does not exist|could not find", re.I)
_TOKEN_IN_ADDRESS = re.compile(r"[?&]token=", re.I)
_GIVE_TOKEN = "Give the site a valid token, on its page or with `harvest change`."
_CHECK = "Check that the address is of a services directory, a folder, a service or a layer."


class _EsriError(HarvestError):
    """An error under status 200."""

    def __init__(self, error: Json, url: str) -> None:
        self.code = text_at(error, "code")
        said = "; ".join(dict.fromkeys(texts_at(error, "message") + texts_at(error, "details")))
        advice = _GIVE_TOKEN if self.code in (_BAD_TOKEN, *_CLOSED) else "Check the address, and that the service runs."
        super().__init__(f"the server answered with the error {self.code} {quoted(said, 200)}", advice, url)


class ArcGisServer(Source):
    title = "ArcGIS REST"
    sets = "a folder"
    rank = 30

    @classmethod
    def token_headers(cls, token: str) -> dict[str, str]:
        return {"X-Esri-Authorization": f"Bearer {token}"}

    @classmethod
    def recognise(cls, probe: Probe) -> Finding | None:
        address = address_of(probe.url)
        if not (address.is_standard or address.kind or is_directory(probe.fields)):
            return None
        # The address is shown to others, so a token must not stay in it.
        return _finding(probe, address, address.url if _TOKEN_IN_ADDRESS.search(probe.url) else "")

    @classmethod
    def seek(cls, probe: Probe) -> Finding | None:
        """From a server's home page, a portal's, or the address of a service's SOAP interface."""
        url = probe.answer.url.partition("?")[0]
        guesses = [f"{url.rstrip('/')}/rest/services", *(urljoin(url, f"/{one}/rest") for one in ("arcgis", "server"))]
        if re.search(r"/services/.+/(Map|Image)Server/?$", url):
            guesses = [url.replace("/services/", "/rest/services/", 1)]
        elif not re.fullmatch(r"\w+://[^/]+(/(arcgis|server|portal|gis)(/home)?)?/?(index\.html)?", url, re.I):
            return None
        findings = (_finding(probe, address, address.url) for address in map(address_of, guesses))
        return next(filter(None, findings), None)

    @cached_property
    def _top(self) -> Address:
        address, folder = address_of(self.url), self.selection.set.strip("/")
        if not folder or address.name.lower() == folder.lower():
            return address
        if address.kind:
            raise HarvestError("a set is a folder, but the address is of a service", "Remove the set.", self.url)
        return replace(address, name=f"{address.name}/{folder}".lstrip("/"))

    def items(self) -> Iterator[Item]:
        self._failed: set[str] = set()
        self._asked_again: dict[Address, dict[str, Item]] = {}
        if _TOKEN_IN_ADDRESS.search(self.url):
            self.remarks.warn(f"the token in the site's address is not sent. {_GIVE_TOKEN}")
        top = self._top
        if top.kind and top.kind not in KINDS:
            raise HarvestError(f"a {top.kind} has no data to describe", f"Give a {', '.join(KINDS)}.", top.url)
        if top.kind:
            yield from self._service(replace(top, layer=""), top.layer)
            return
        for found in self._services(top):
            if isinstance(found, Item):
                yield found
                continue
            try:
                yield from self._service(found)
            except HarvestError as error:
                yield self._failure(found, error)

    def find(self, key: str) -> Item | None:
        if any(f"{key}/".startswith(f"{failed}/") for failed in self._failed):
            raise HarvestError("its folder or service cannot be read")
        name, _, kind = re.sub(r"/[0-9]+$", "", key).rpartition("/")
        top = self._top
        service = replace(top, name=name, kind=kind, layer="")
        is_selected = service == replace(top, layer="") if top.kind else not top.name or key.startswith(f"{top.name}/")
        if kind not in KINDS or not is_selected:
            return None
        if service not in self._asked_again:
            try:
                self._asked_again[service] = {item.key: item for item in self._service(service, top.layer)}
            except _EsriError as error:
                # A secured server asks for a token rather than admit that it has no such service.
                if error.code not in ("404", *_CLOSED) and not _MISSING.search(str(error)):
                    raise
                self._asked_again[service] = {}
        return self._asked_again[service].get(key)

    def _services(self, top: Address) -> Iterator[Address | Item]:
        """And an Item for each folder or entry that cannot be read."""
        walk, listed = FolderWalk(self, top.key, top), set[str]()
        for folder in walk:
            try:
                if not is_directory(listing := self._get(folder)) and "services" not in listing:
                    raise HarvestError("the answer is no list of services", _CHECK, folder.url)
            except HarvestError as error:
                if folder is top:
                    raise
                yield self._failure(folder, error)
                continue
            for entry in objects_at(listing, "services"):
                service = replace(_below(folder, text_at(entry, "name")), kind=text_at(entry, "type"))
                if (stated := _stated(entry)) and stated.kind == service.kind and folder.is_standard:
                    service = replace(service, name=stated.name)
                if not (text_at(entry, "name") and service.kind):
                    yield Item(f"#{folder.key}", folder.url, error=f"the entry {quoted(entry)} lacks a name or a type")
                elif service.kind not in KINDS:
                    self.remarks.pass_over("services of other kinds", service.key)
                elif service.key not in listed:
                    listed.add(service.key)
                    yield service
            for inner in (_below(folder, name) for name in texts_at(listing, "folders")):
                walk.add(inner.key, inner.url, inner)

    def _service(self, address: Address, only_layer: str = "") -> Iterator[Item]:
        """Raises HarvestError, before any item, if the service itself cannot be read."""
        description = self._get(address)
        if not (kind_of(description) or members(description)):
            raise HarvestError("the answer describes no service", _CHECK, address.url)
        layers = [one for one in members(description) if only_layer in ("", number_of(one))]
        if only_layer and not layers:
            raise HarvestError(f"the service has no layer {only_layer}", "Check the address.", address.url)
        url = self._landed(address).url
        # So that the service's record names no layer that has none.
        shown = description | {"layers": layers, "tables": []} if only_layer else description
        service = DescribedService(shown, address.kind, address.identifier, url, address.name.rpartition("/")[2])
        yield Item(address.key, url, service.stored(), embedded=True)
        details = self._all_layers(address) if layers and not only_layer else {}
        for layer in layers:
            at = replace(address, layer=number_of(layer))
            if not at.layer:
                yield Item(f"#{address.key}", url, error=f"the layer {quoted(layer)} has no number as its id")
                continue
            try:
                content = service.stored_layer(layer | (details.get(at.layer) or self._layer(at)))
                yield Item(at.key, f"{url}/{at.layer}", content, embedded=True)
            except HarvestError as error:
                yield self._failure(at, error)

    def _all_layers(self, service: Address) -> dict[str, Json]:
        """Empty for an older server, and for one that fails on a single layer; each is then asked for alone."""
        try:
            with self.fetcher.without_retries():
                found = members(self._get(service, "/layers"))
        except HarvestError:
            return {}
        return {number_of(layer): layer for layer in found if "fields" in layer or "extent" in layer}

    def _layer(self, address: Address) -> Json:
        if number_of(layer := self._get(address)) != address.layer:
            raise HarvestError("the answer does not describe this layer", _CHECK, address.url)
        return layer

    def _landed(self, address: Address) -> Address:
        """Links lead to where the site has moved, though identifiers stay as they were."""
        landing = address_of(self.fetcher.landing or self.url)
        return replace(address, root=landing.root) if landing.is_standard and address.is_standard else address

    def _get(self, address: Address, operation: str = "") -> Json:
        try:
            value = self.parse_json(self.fetcher.get(address.request(operation)))
        except StatusError as error:
            if str(error.answer.status) in (_BAD_TOKEN, "499"):
                raise _EsriError({"code": error.answer.status, "message": "no valid token"}, address.url) from error
            raise
        if not isinstance(value, dict):
            raise HarvestError("the answer is no description", _CHECK, address.url)
        if errors := objects_at(value, "error"):
            raise _EsriError(errors[0], address.url)
        if value.get("status") == "error":
            raise _EsriError({"code": value.get("code"), "message": value.get("messages")}, address.url)
        return value

    def _failure(self, address: Address, error: HarvestError) -> Item:
        """Nothing at or below it is deleted, but a stopped service does not keep the others' losses for ever."""
        self._failed.add(address.key)
        # A steady listing would have what lies below deleted after some days.
        self.steady = False
        is_closed = isinstance(error, _EsriError) and error.advice == _GIVE_TOKEN
        return Item(address.key, address.url, error=f"{error}; it needs a valid token" if is_closed else str(error))


def _below(folder: Address, name: str) -> Address:
    """Most servers repeat the folder in the names of what it holds."""
    if folder.name or not folder.is_standard:
        name = f"{folder.name}/{name.strip('/').rpartition('/')[2]}"
    return replace(folder, name=name.strip("/"))


def _stated(entry: Json) -> Address | None:
    """ArcGIS Online gives each service's address, which keeps its first name when it is renamed."""
    with suppress(ValueError):
        if (address := address_of(text_at(entry, "url"))).is_standard:
            return address
    return None


def _finding(probe: Probe, address: Address, url: str) -> Finding | None:
    value = probe.at(address.request()).fields
    if is_directory(value):
        return Finding(address.name, url=url)
    if address.layer and is_layer(value):
        return Finding(text_at(value, "name"), 2, url)
    if address.kind in KINDS and kind_of(value):
        service = DescribedService(value, address.kind, name=address.name.rpartition("/")[2])
        return Finding(service.title, 1 + len(members(value)), url)
    is_closed = text_at(value, "error", "code") in (_BAD_TOKEN, "499")
    return Finding(address.name, url=url) if is_closed else None
