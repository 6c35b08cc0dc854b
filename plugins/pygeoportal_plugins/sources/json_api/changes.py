"""Harvesting some lists: only their changes where they can be sorted by a change time, and else in whole."""

import json
from collections.abc import Generator, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from datetime import UTC, datetime
from hashlib import sha256
from itertools import pairwise
from typing import Any, NamedTuple

from pygeoportal.plugin import HarvestError, Item, Source
from pygeoportal.plugin.data import text_at, to_json
from pygeoportal_plugins.formats.stac.objects import Json
from pygeoportal_plugins.sources.json_api.pages import PAGE_SIZE, Page, PagedList, Walk

# pygeoportal's own time, which moves on every change. `updated` is only what a record says of itself.
_EXACT = "dateChanged"
_SORT_KEYS = (_EXACT, "updated", "properties.updated")
_GLANCE = 10


class Mark(NamedTuple):
    """How a list stood at the last run. With no sort key, its changes cannot be asked for."""

    size: int
    sort_key: str = ""
    newest: float = 0


class Harvest:
    def __init__(self, source: Source) -> None:
        self._source, self._marks = source, dict[str, Mark]()
        # By the hash of each key so far, that of what its record says.
        self._seen: dict[int, int] = {}
        self._sort_keys = list(_SORT_KEYS)

    def items(self, lists: Sequence[PagedList]) -> Iterator[Item]:
        source = self._source
        marks = {url: Mark(*mark) for url, mark in json.loads(source.cursor or "{}").items()}
        is_known = marks.keys() == {one.start.url for one in lists} and any(one.sort_key for one in marks.values())
        if is_known and (yield from self._changes(lists, marks)):
            source.complete = False
        else:
            for one in lists:
                try:
                    yield from self._whole(one)
                except HarvestError as error:
                    source.unread[one.start.url] = error
        if source.unread:
            raise next(iter(source.unread.values()))
        source.cursor = json.dumps(self._marks) if any(one.sort_key for one in self._marks.values()) else ""

    def _changes(self, lists: Sequence[PagedList], marks: dict[str, Mark]) -> Generator[Item, None, bool]:
        """Whether that was all. It is not if a list's size is other than its new records explain."""
        for one in lists:
            before, keys = marks[one.start.url], set[str]()
            try:
                now = yield from (self._newest if before.sort_key else self._unsorted)(one, before, keys)
            except HarvestError:
                return False
            if now.size != before.size + len(keys - self._source.held.keys()):
                return False
            self._marks[one.start.url] = now
        return True

    def _unsorted(self, listed: PagedList, _: Mark, keys: set[str]) -> Generator[Item, None, Mark]:
        for page in Walk(listed).pages():
            keys.update(item.key for item in page.items)
            yield from self._unseen(page.items)
        return Mark(len(keys))

    def _newest(self, listed: PagedList, before: Mark, keys: set[str]) -> Generator[Item, None, Mark]:
        """Raises HarvestError if the list is no longer in order, or moves."""
        paging, key = self._source.paging(), before.sort_key
        page = listed.page(request := _sorted(listed, key).start.changed(limit=_GLANCE))
        now = _mark(page, key)
        while now and page.total == now.size and (times := _descending_times(page, key)):
            # A record's own stamp may be a whole day, in which it can change again.
            fresh = sum(time > before.newest or (time == before.newest and key != _EXACT) for time in times)
            keys.update(item.key for item in page.items[:fresh])
            yield from self._unseen(page.items[:fresh])
            paging.turn(repr(request), (item.key for item in page.items), page.total)
            if fresh < len(times) or paging.count >= now.size:
                return now
            if not (following := listed.following(page)):
                break
            request = following if "page" in following.parameters else following.changed(limit=PAGE_SIZE)
            page = listed.page(request)
        raise HarvestError("its changes cannot be listed")

    def _whole(self, listed: PagedList) -> Iterator[Item]:
        mark, keys, pages, is_sound = self._first_mark(listed), set[int](), 0, True
        earlier = len(self._seen) if self._marks else 0
        for page in Walk(listed).pages():
            self._source.total = page.total and earlier + page.total
            keys.update(hash(item.key) for item in page.items)
            pages += 1
            if mark and mark.sort_key != _EXACT:
                # A server may have ignored the order, or put last the records that have no stamp.
                times = (_time(member, mark.sort_key) for member in page.members)
                is_sound &= all(time is not None and time <= mark.newest for time in times)
            yield from self._unseen(page.items)
        # One page is as quickly had in whole, and then no stamp need be trusted.
        is_useful = mark and is_sound and mark.size == len(keys) and (pages > 1 or mark.sort_key == _EXACT)
        self._marks[listed.start.url] = mark if mark and is_useful else Mark(len(keys))

    def _first_mark(self, listed: PagedList) -> Mark | None:
        """Taken before the list is read, so that the next run has what changes meanwhile."""
        for key in self._sort_keys:
            with suppress(HarvestError), self._source.fetcher.without_retries():
                if mark := _mark(listed.page(_sorted(listed, key).start.changed(limit=_GLANCE)), key):
                    self._sort_keys = [key]
                    return mark
        return None

    def _unseen(self, items: list[Item]) -> Iterator[Item]:
        """Pages and lists may overlap. Another record under a key that was seen goes on, to be reported."""
        for item in items:
            gist = hash(item.stamp)
            if self._seen.get(hash(item.key), gist) != gist:
                item = replace(item, key=f"{item.key} {item.stamp}")
            if hash(item.key) not in self._seen:
                self._seen[hash(item.key)] = gist
                yield item


def _without_change_time(member: Json) -> Json:
    """It comes only in a list that is sorted by it, and is no part of the record."""
    own = {key: value for key, value in member.items() if key != _EXACT}
    if isinstance(properties := own.get("properties"), dict):
        own["properties"] = {key: value for key, value in properties.items() if key != _EXACT}
    return own


def listed_item(key: str, url: str, member: Json, identifier: str = "") -> Item:
    """Its stamp leaves out the links, which differ between the lists that hold one record."""
    member = _without_change_time(member)
    gist = sha256(to_json([member.get(name) for name in ("properties", "geometry", "title", "description")]))
    return Item(key, url, to_json(member), gist.hexdigest()[:12], identifier=identifier, embedded=True)


def _sorted(listed: PagedList, key: str) -> PagedList:
    order = f"-{key}" if listed.start.body is None else [{"field": key, "direction": "desc"}]
    return replace(listed, start=listed.start.changed(sortby=order))


def _mark(page: Page, key: str) -> Mark | None:
    if page.total is None or not (times := _descending_times(page, key)):
        return None
    # A stamp in the future would hide every change until then.
    is_ahead = key != _EXACT and page.time is not None and times[0] > page.time + 1
    return None if is_ahead else Mark(page.total, key, times[0])


def _descending_times(page: Page, key: str) -> list[float]:
    """Empty unless every member has one, and they are in order."""
    times = [time for member in page.members if (time := _time(member, key)) is not None]
    return times if len(times) == len(page.members) and all(a >= b for a, b in pairwise(times)) else []


def _time(member: Any, key: str) -> float | None:
    name = key.removeprefix("properties.")
    with suppress(ValueError, OverflowError):
        moment = datetime.fromisoformat(text_at(member, "properties", name) or text_at(member, name))
        return moment.replace(tzinfo=moment.tzinfo or UTC).timestamp()
    return None
