"""Telling what a STAC address is, and harvesting it as that."""

from collections.abc import Iterator
from functools import cached_property

from pygeoportal.plugin import Finding, HarvestError, Item, Probe, Source, resolved, with_parameters
from pygeoportal.plugin.data import objects_at, text_at
from pygeoportal_plugins.formats.stac import objects
from pygeoportal_plugins.formats.stac.objects import Json
from pygeoportal_plugins.sources.json_api.client import ACCEPT, Client, Request, bare, count_of, json_links, unexpected
from pygeoportal_plugins.sources.stac.api import Api, is_api
from pygeoportal_plugins.sources.stac.static import Tree


class StacSite(Source):
    title = "STAC catalogue"
    sets = "a Collection"
    has_items = True
    rank = 40

    def items(self) -> Iterator[Item]:
        yield from self._site.items()

    def find(self, key: str) -> Item | None:
        return self._site.find(key)

    @classmethod
    def recognise(cls, probe: Probe) -> Finding | None:
        value = probe.fields if probe.answer.status == 200 else {}
        if _is_top(value):
            return _finding(value)
        if not any(map(objects.is_object, objects.members(value) or [value])):
            return None
        # An Item, or a page of them, is a deep link into its catalogue.
        for link in (link for relation in ("collection", "parent", "root") for link in json_links(value, relation)):
            url = resolved(probe.answer.url, text_at(link, "href"))
            if url.split("/")[2:3] == probe.answer.url.split("/")[2:3] and _is_top(top := probe.at(url, ACCEPT).fields):
                return _finding(top, url)
        return None

    @classmethod
    def seek(cls, probe: Probe) -> Finding | None:
        """A server may answer in HTML unless it is asked for JSON, and a folder may hold a catalogue."""
        for url in (with_parameters(probe.url, f=None), f"{bare(probe.url).removesuffix('/index.html')}/catalog.json"):
            if _is_top(top := probe.at(url, ACCEPT).fields):
                return _finding(top, url)
        return None

    @cached_property
    def _site(self) -> Api | Tree:
        top, answer = Client(self).ask(Request(self.url))
        if is_api(top):
            return Api(self, top, answer.url)
        if not objects.is_object(top):
            raise unexpected("STAC landing page, Catalog or Collection", top, answer)
        if objects.is_item(top):
            raise HarvestError("the address is of one Item", "Give that of its Collection.", self.url)
        return Tree(self, top, answer)


def _is_top(value: Json) -> bool:
    if objects.is_object(value):
        return not objects.is_item(value)
    return any(map(objects.is_object, objects_at(value, "collections")))


def _finding(top: Json, url: str = "") -> Finding:
    return Finding(text_at(top, "title") or text_at(top, "id"), count_of(top), url)
