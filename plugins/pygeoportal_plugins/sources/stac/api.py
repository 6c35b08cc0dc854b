"""A STAC API, or one of its Collections."""

from collections.abc import Iterator
from contextlib import suppress
from urllib.parse import quote

from pygeoportal.plugin import GoneError, HarvestError, Item, Source, StatusError, resolved
from pygeoportal.plugin.data import text_at, texts_at
from pygeoportal.plugin.text import quoted
from pygeoportal_plugins.formats.stac import objects
from pygeoportal_plugins.formats.stac.objects import Json
from pygeoportal_plugins.sources.json_api.changes import Harvest, listed_item
from pygeoportal_plugins.sources.json_api.client import Client, Request, bare, json_links, unexpected
from pygeoportal_plugins.sources.json_api.pages import PagedList, Walk
from pygeoportal_plugins.sources.stac.addresses import placed_at

# Another pygeoportal answers with one of these for a Collection of which it has only Items.
_STAND_IN = "pygeoportal:standIn"


class Api:
    """A Collection's key is its id, and an Item's is `collection/id`, each part escaped."""

    def __init__(self, source: Source, top: Json, url: str) -> None:
        self._source, self._client, self._top, self._url = source, Client(source), top, url
        self._only, self._version = source.selection.set, text_at(top, "stac_version") or "1.0.0"
        if "extent" in top:
            self._only, self._collections = text_at(top, "id"), Request(bare(url).rpartition("/")[0])
        elif "id" not in top:
            self._collections = Request(bare(url))
            self._top = self._landing_page()
        else:
            self._collections = self._client.stated(top, "data", url, f"{bare(url)}/collections")

    def items(self) -> Iterator[Item]:
        if self._source.selection.set not in ("", self._only):
            cause = f"the address is of the Collection {quoted(self._only)}, but the filter names another"
            raise HarvestError(cause, "Give the landing page, or take the set off the filter.", self._url)
        if self._only:
            collection = self._one_collection()
            yield from () if _STAND_IN in collection else [self._collection_item(collection, self._url)]
            lists = [self._items_of(collection)] if self._source.selection.items else []
        else:
            collections = PagedList(self._client, self._collections, "collections", self._collection_item)
            lists = [collections, *(self._item_lists(collections) if self._source.selection.items else ())]
        yield from Harvest(self._source).items(lists)

    def find(self, key: str) -> Item | None:
        collection, is_item, name = key.partition("/")
        if (is_item and not self._source.selection.items) or (self._only and collection != _escaped(self._only)):
            return None
        base = bare(self._collections.url)
        if not collection:
            found = self._client.ask(Request(f"{base.rpartition('/')[0]}/search?ids={name}"))[0].get("features")
            return self._item(found[0], base) if found else None
        with suppress(GoneError):
            value, answer = self._client.ask(Request(f"{base}/{collection}" + (f"/items/{name}" if is_item else "")))
            if not text_at(value, "id"):
                raise unexpected("STAC object", value, answer)
            return None if _STAND_IN in value else (self._item if is_item else self._collection_item)(value, answer.url)
        return None

    def _landing_page(self) -> Json:
        with suppress(HarvestError):
            return self._client.ask(Request(bare(self._url).rpartition("/")[0]))[0]
        return {}

    def _one_collection(self) -> Json:
        if "extent" in self._top:
            return self._top
        try:
            value, answer = self._client.ask(Request(self._collection_url(self._only)))
        except GoneError as error:
            raise HarvestError(f"it has no Collection {quoted(self._only)}", "Check the filter.", self._url) from error
        if not text_at(value, "id"):
            raise unexpected("Collection", value, answer)
        return value

    def _item_lists(self, collections: PagedList) -> list[PagedList]:
        """One search for all, unless the API has none, or wants to be told the Collections."""
        if json_links(self._top, "search"):
            usual = f"{bare(self._collections.url).rpartition('/')[0]}/search"
            search = PagedList(
                self._client, self._client.stated(self._top, "search", self._url, usual), "features", self._item
            )
            with suppress(StatusError), self._source.fetcher.without_retries():
                search.page(search.start.changed(limit=1))
                return [search]
        members = (one for page in Walk(collections).pages() for one in page.members if text_at(one, "id"))
        return list({text_at(one, "id"): self._items_of(one) for one in members}.values())

    def _items_of(self, collection: Json) -> PagedList:
        name = text_at(collection, "id")
        url = self._collection_url(name)
        start = self._client.stated(collection, "items", url, f"{url}/items")
        return PagedList(
            self._client, start, "features", lambda one, page: self._item({"collection": name} | one, page)
        )

    def _collection_item(self, value: Json, page_url: str) -> Item:
        name = text_at(value, "id")
        return self._listed(_escaped(name), self._collection_url(name), {"type": "Collection"} | value, page_url)

    def _item(self, value: Json, page_url: str) -> Item:
        collection, name = objects.collection_of(value), text_at(value, "id")
        key, url = (
            f"{_escaped(collection)}/{_escaped(name)}",
            f"{self._collection_url(collection)}/items/{_escaped(name)}",
        )
        return self._listed(key, url, value, page_url, f"{collection}/{name}")

    def _listed(self, key: str, usual: str, value: Json, page_url: str, identifier: str = "") -> Item:
        stated = (resolved(bare(page_url), text_at(link, "href")) for link in json_links(value, "self"))
        url = objects.own_address(value) or next(stated, usual)
        # Early APIs stated the version once for all.
        return listed_item(key, url, placed_at({"stac_version": self._version} | value, url), identifier)

    def _collection_url(self, name: str) -> str:
        return f"{bare(self._collections.url)}/{_escaped(name)}"


def is_api(top: Json) -> bool:
    """Of a landing page, a Collection, or a page of Collections."""
    if "extent" in top:
        return bool(json_links(top, "items")) and not (json_links(top, "child") or json_links(top, "item"))
    if "id" not in top:
        return isinstance(top.get("collections"), list)
    classes = " ".join(texts_at(top, "conformsTo"))
    has_list = bool(json_links(top, "data")) or "/collections" in classes or "/ogcapi-features" in classes
    return has_list and objects.is_object(top)


def _escaped(name: str) -> str:
    return quote(name, safe="")
