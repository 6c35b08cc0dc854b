"""A static catalogue: files that lead to each other by `child` and `item` links."""

import posixpath
from collections import deque
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from urllib.parse import quote, unquote, urljoin, urlsplit

from pygeoportal.plugin import Answer, GoneError, HarvestError, Item, Source, limits, resolved
from pygeoportal.plugin.data import objects_at, text_at, to_json
from pygeoportal.plugin.text import quoted
from pygeoportal_plugins.formats.stac import objects
from pygeoportal_plugins.formats.stac.objects import Json
from pygeoportal_plugins.sources.json_api.client import ACCEPT, json_links, unexpected
from pygeoportal_plugins.sources.stac.addresses import placed_at


@dataclass(frozen=True)
class _File:
    url: str
    is_item: bool
    depth: int
    # Whether it is within the Collection that the filter names, if there is one.
    is_wanted: bool


class Tree:
    """A file's key is its path from the first one's folder, so that it stays if the site moves to https."""

    def __init__(self, source: Source, top: Json, answer: Answer) -> None:
        self._source, self._top, self._answer = source, top, answer
        self._seen, self._pending = {self._key(answer.url)}, deque[_File]()
        self._catalogues, self._has_set = 0, not source.selection.set

    def items(self) -> Iterator[Item]:
        source = self._source
        yield from self._visit(_File(self._answer.url, False, 0, self._has_set), self._top, self._answer)
        while self._pending:
            file = self._pending.popleft()
            try:
                answer = source.fetcher.get(file.url, {"Accept": ACCEPT, **self._conditions(file)})
                value = None if answer.status == 304 else self._object(answer)
            except HarvestError as error:
                if file.is_item:
                    yield Item(self._key(file.url), file.url, error=str(error), embedded=True)
                else:
                    source.unread[file.url] = error
                continue
            if value is None:
                self._has_set = True
                yield Item(key := self._key(file.url), file.url, stamp=source.held[key])
            else:
                yield from self._visit(file, value, answer)
        if source.unread:
            raise next(iter(source.unread.values()))
        if not self._has_set:
            raise HarvestError(f"it has no Collection {quoted(source.selection.set)}", "Check the filter.", source.url)
        source.cursor = "conditional"

    def find(self, key: str) -> Item | None:
        url, selection = urljoin(self._answer.url, f"./{key}"), self._source.selection
        with suppress(GoneError):
            value = self._object(answer := self._source.fetcher.get(url, {"Accept": ACCEPT}))
            is_item = objects.is_item(value)
            collection = objects.collection_of(value) if is_item else text_at(value, "id")
            if (selection.items or not is_item) and selection.set in ("", collection):
                return self._item(key, value, answer)
        return None

    def _conditions(self, file: _File) -> dict[str, str]:
        name, _, value = self._source.held.get(self._key(file.url), "").partition(" ")
        return {name: value} if self._source.cursor and name.startswith("If-") else {}

    def _object(self, answer: Answer) -> Json:
        if not objects.is_object(value := self._source.parse_json(answer)):
            raise unexpected("STAC object", value if isinstance(value, dict) else {}, answer)
        return dict(value)

    def _visit(self, file: _File, value: Json, answer: Answer) -> Iterator[Item]:
        key, selection = self._key(file.url), self._source.selection
        if (landed := self._key(answer.url)) != key and landed in self._seen:
            return
        self._seen.add(landed)
        is_item, is_collection = objects.is_item(value), "extent" in value
        if is_collection and text_at(value, "id") == selection.set:
            file, self._has_set = replace(file, is_wanted=True), True
        has_links = not is_item and self._follow(file, value, answer.url)
        if file.is_wanted and (is_collection or (is_item and selection.items)):
            # A file that leads to others is fetched every time, for its links.
            stamp = "" if has_links else "".join(f"{name} {tag}" for name, tag in answer.conditions().items())
            yield replace(self._item(key, value, answer), stamp=stamp)

    def _follow(self, file: _File, value: Json, base: str) -> bool:
        """Whether it has any link that counts."""
        source, remarks, has_links = self._source, self._source.remarks, False
        self._catalogues += 1
        if file.depth > limits.FOLDER_DEPTH or self._catalogues > limits.SITE_FOLDERS:
            cause = (
                f"its catalogues go beyond the limit of {limits.FOLDER_DEPTH} levels "
                f"or of {limits.SITE_FOLDERS:,} in all"
            )
            raise HarvestError(cause, "Look for a link that leads in a circle.", base)
        if json_links(value, "data") or (source.selection.items and json_links(value, "items")):
            remarks.pass_over("lists of an API, which can be registered as a site of its own", base)
        for link in objects_at(value, "links"):
            relation, url = objects.relation_of(link), resolved(base, text_at(link, "href"))
            if relation not in ("child", "item", "next") or (relation == "item" and not file.is_wanted):
                continue
            if relation == "item" and not source.selection.items:
                remarks.pass_over("Items, which are harvested only when asked for", url)
                continue
            has_links = True
            if not (url.startswith(("http:", "https:")) and source.is_inside(url)):
                remarks.pass_over("links to other hosts", url or text_at(link, "href"))
            elif (key := self._key(url)) not in self._seen:
                self._seen.add(key)
                self._pending.append(_File(url, relation == "item", file.depth + (relation != "next"), file.is_wanted))
        return has_links

    def _item(self, key: str, value: Json, answer: Answer) -> Item:
        name, collection = text_at(value, "id"), objects.collection_of(value)
        # Parameters may hold a key to the site, and so stay out of the record.
        placed = placed_at(value, url := answer.url.partition("?")[0])
        identifier = f"{collection}/{name}" if collection else key.removesuffix(".json")
        return Item(key, url, to_json(placed), identifier=identifier, embedded=True)

    def _key(self, url: str) -> str:
        folder = posixpath.dirname(urlsplit(self._answer.url).path) or "/"
        parts = urlsplit(url)
        path = quote(posixpath.relpath(unquote(parts.path) or "/", unquote(folder)), safe="/:=,+@")
        return f"{path}?{parts.query}" if parts.query and url != self._answer.url else path
