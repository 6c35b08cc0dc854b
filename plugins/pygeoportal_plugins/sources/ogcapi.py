"""OGC API Records: the records in every collection of records."""

import re
from collections.abc import Iterator
from contextlib import suppress
from functools import cached_property, partial
from urllib.parse import quote, unquote

from pygeoportal.plugin import Finding, GoneError, HarvestError, Item, Probe, Source, resolved, with_parameters
from pygeoportal.plugin.data import objects_at, text_at, texts_at
from pygeoportal.plugin.text import distinct, quoted
from pygeoportal_plugins.formats.ogcrecord.reader import is_record
from pygeoportal_plugins.formats.stac.objects import Json, is_absolute
from pygeoportal_plugins.sources.json_api.changes import Harvest, listed_item
from pygeoportal_plugins.sources.json_api.client import ACCEPT, Client, Request, bare, count_of, json_links, unexpected
from pygeoportal_plugins.sources.json_api.pages import PagedList

_PATH = re.compile(r"(?P<root>.*?)/collections(?:/(?P<name>[^/]+)(?:/items(?:/.+)?)?)?")
_RECORD_CORE = "http://www.opengis.net/spec/ogcapi-records-1/1.0/conf/record-core"
# GeoNetwork's and pycsw's whole catalogues. Their other collections are parts of these.
_WHOLE = ("main", "metadata:main")


class OgcApiRecords(Source):
    title = "OGC API Records"
    sets = "a collection"

    def items(self) -> Iterator[Item]:
        yield from Harvest(self).items(self._lists)

    def find(self, key: str) -> Item | None:
        for listed in self._lists:
            # Some servers find an identifier with a slash only if that is escaped, and some only if it is not.
            for name in distinct([quote(key, safe=""), quote(key, safe="/:")]):
                with suppress(GoneError):
                    value, answer = listed.client.ask(Request(f"{bare(listed.start.url)}/{name}"))
                    if not text_at(value, "id"):
                        raise unexpected("record", value, answer)
                    return listed.item_of(value, answer.url)
        return None

    @classmethod
    def recognise(cls, probe: Probe) -> Finding | None:
        is_api = "links" in probe.fields or _PATH.fullmatch(bare(probe.url)) or re.search(r"[?&]f=html", probe.url)
        return _finding(probe) if is_api and "stac_version" not in probe.fields else None

    @classmethod
    def seek(cls, probe: Probe) -> Finding | None:
        """A landing page may answer in HTML unless it is asked for JSON."""
        return _finding(probe) if probe.page is not None else None

    @cached_property
    def _lists(self) -> list[PagedList]:
        client, (root, name) = Client(self, "json"), _place(self.url)
        if name and self.selection.set not in ("", name):
            cause = (
                f"the address is of the collection {quoted(name)}, but the filter names {quoted(self.selection.set)}"
            )
            raise HarvestError(cause, "Give the landing page, or take the set off the filter.", self.url)
        name, found = name or self.selection.set, []
        for collection, url in self._collections(client, root, name):
            if _holds_records(collection) or (name and "itemType" not in collection):
                usual = f"{url}/items"
                start = client.stated(collection, "items", url, usual).changed(f=None)
                found.append(PagedList(self._negotiated(start), start, "features", partial(_item, bare(start.url))))
            else:
                self.remarks.pass_over("collections that hold no records", text_at(collection, "id"))
        if not found:
            cause = f"{quoted(name)} is no collection of records" if name else "it has no collection of records"
            raise HarvestError(cause, "Give the address of a catalogue.", self.url)
        return found

    def _collections(self, client: Client, root: str, name: str) -> Iterator[tuple[Json, str]]:
        """Each with its address."""
        if name:
            url = f"{root}/collections/{quote(name, safe=':')}"
            yield client.ask(Request(url))[0], url
            return
        start = Request(f"{root}/collections")
        if root == bare(self.url):
            landing, answer = client.ask(Request(root))
            start = client.stated(landing, "data", answer.url, start.url)
        listed, paging = (
            PagedList(client, start, "collections", lambda one, url: Item(text_at(one, "id"), url)),
            self.paging(),
        )
        request: Request | None = start
        found: dict[str, Json] = {}
        while request:
            page = listed.page(request)
            paging.turn(repr(request), (item.key for item in page.items))
            found |= {text_at(one, "id") or text_at(one, "name"): one for one in objects_at(page.members)}
            request = listed.following(page)
        for key in sorted(found, key=lambda key: key not in _WHOLE):
            yield found[key], f"{bare(start.url)}/{quote(key, safe=':')}"

    def _negotiated(self, start: Request) -> Client:
        """For `f=json`, GeoNetwork gives the answer of its search engine."""
        with suppress(HarvestError), self.fetcher.without_retries():
            if "hits" in Client(self, "json").ask(start.changed(limit=1))[0]:
                return Client(self, "geojson")
        return Client(self, "json")


def _item(items_url: str, feature: Json, page_url: str) -> Item:
    name = text_at(feature, "id")
    url = f"{items_url}/{quote(name, safe='')}"
    if not isinstance(feature.get("properties"), dict):
        return Item(name, url, error=f"the record {quoted(name)} has no properties", embedded=True)
    if links := objects_at(feature, "links"):
        feature = feature | {"links": [_located(link, bare(page_url)) for link in links]}
    # Taken out of its collection, a sparse record could not be told from any other GeoJSON.
    if not is_record(feature):
        feature = feature | {"conformsTo": [*texts_at(feature, "conformsTo"), _RECORD_CORE]}
    return listed_item(name, url, feature)


def _located(link: Json, base: str) -> Json:
    href, mark, fragment = text_at(link, "href").partition("#")
    is_relative = href and not (is_absolute(href) or href.startswith("www."))
    return link | {"href": resolved(base, href) + mark + fragment} if is_relative else link


def _place(url: str) -> tuple[str, str]:
    """The landing page, and the collection if the address is within one."""
    match = _PATH.fullmatch(bare(url))
    return (match["root"], unquote(match["name"] or "")) if match else (bare(url), "")


def _holds_records(collection: Json) -> bool:
    if kinds := texts_at(collection, "itemType"):
        return "record" in map(str.lower, kinds)
    return "stac_version" not in collection and (collection.get("type") == "Catalog" or collection.get("id") in _WHOLE)


def _finding(probe: Probe) -> Finding | None:
    def ask(url: str, **parameters: object) -> Json:
        query = probe.url.partition("#")[0].partition("?")[2]
        asked = probe.at(with_parameters(f"{url}?{query}", f="json", offset=None, **parameters), ACCEPT)
        return asked.fields if asked.answer.status == 200 else {}

    (root, name), title = _place(probe.url), ""
    if name:
        collections = [ask(f"{root}/collections/{quote(name, safe=':')}")]
    else:
        if root == bare(probe.url):
            landing = ask(root)
            if not (json_links(landing, "data") or json_links(landing, "conformance")):
                return None
            title = text_at(landing, "title")
        collections = objects_at(ask(f"{root}/collections"), "collections")
    if not (catalogues := list(filter(_holds_records, collections))):
        return None
    if len(catalogues) > 1:
        return Finding(title)
    page = ask(f"{root}/collections/{quote(name or text_at(catalogues[0], 'id'), safe=':')}/items", limit=1)
    return Finding(title or text_at(catalogues[0], "title"), count_of(page))
