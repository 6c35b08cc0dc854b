"""Walking through one list: by its `next` links, and by position where it has none or a page throws."""

from collections.abc import Callable, Iterator
from contextlib import nullcontext, suppress
from dataclasses import dataclass, replace
from typing import Any

from pygeoportal.plugin import HarvestError, Item, StatusError, by_offset
from pygeoportal.plugin.data import text_at, to_json
from pygeoportal_plugins.formats.stac.objects import Json
from pygeoportal_plugins.sources.json_api.client import Client, Request, count_of, json_links, unexpected

PAGE_SIZE = 200
_POSITIONS = ("offset", "startindex", "startIndex")
# No smaller page would fare better.
_GENERAL_STATUSES = (401, 403, 404, 405, 407, 429, 503)


@dataclass(frozen=True)
class Page:
    members: list[Any]
    items: list[Item]
    total: int | None
    next: Request | None
    # By the server's clock, in seconds since 1970.
    time: float | None


@dataclass(frozen=True)
class PagedList:
    client: Client
    start: Request
    # The key under which a page has its members.
    holder: str
    # Given a member that has an id, and the address of its page.
    item_of: Callable[[Json, str], Item]

    def page(self, request: Request) -> Page:
        value, answer = self.client.ask(request)
        if not isinstance(members := value.get(self.holder), list):
            raise unexpected(f"list of {self.holder}", value, answer)
        items = [self._item(member, answer.url) for member in members]
        following = next((request.after(link, answer.url) for link in json_links(value, "next")), None)
        return Page(members, items, count_of(value), following, answer.time())

    def following(self, page: Page) -> Request | None:
        if page.next and not self.client.source.is_inside(page.next.url):
            advice = "Have the site's own address corrected in its settings, or register that host."
            raise HarvestError("its next page is on another host, and was not fetched", advice, page.next.url)
        return page.next

    def _item(self, member: Any, url: str) -> Item:
        if isinstance(member, dict) and text_at(member, "id"):
            return self.item_of(member, url)
        start = to_json(member).decode()[:200]
        return Item(f"#{start}", url, error=f"a member of the list has no id: {start}")


class Walk:
    """All of a list. A record may come twice."""

    def __init__(self, listed: PagedList) -> None:
        self._list, self._source = listed, listed.client.source
        self._size = self._width = PAGE_SIZE
        # The parameter that names a position, and its value for the first record.
        self._position: tuple[str, int] | None = None
        self._first_key = ""

    def pages(self) -> Iterator[Page]:
        paging, totals, offset = self._source.paging(), set[int](), 0
        request: Request | None = self._list.start.changed(limit=self._size)
        while request:
            if (page := self._narrowed(request, is_first=not offset)) is None:
                yield from self._by_position()
                return
            yield page
            paging.turn(repr(request), (item.key for item in page.items), page.total)
            self._first_key = self._first_key or "".join(item.key for item in page.items[:1])
            totals |= set() if page.total is None else {page.total}
            offset += len(page.items)
            if request := self._list.following(page):
                self._note_position(request, offset)
            elif self._may_go_on(page, offset) and self._find_position():
                yield from self._by_position()
                return
        self._judge(totals, paging.count, offset)

    def _may_go_on(self, page: Page, offset: int) -> bool:
        """A server that gives no link and no count may have cut its only page at a limit of its own."""
        return offset < page.total if page.total is not None else offset == len(page.items) > 1 and offset % 10 == 0

    def _narrowed(self, request: Request, is_first: bool) -> Page | None:
        """None where asking by position may get past the fault."""
        while True:
            is_narrow = self._width < self._size
            try:
                with self._source.fetcher.without_retries() if is_narrow and self._width > 1 else nullcontext():
                    page = self._list.page(
                        request.changed(limit=self._width) if self._size < PAGE_SIZE or is_narrow else request
                    )
            except HarvestError as error:
                status = error.answer.status if isinstance(error, StatusError) else 0
                # A numbered page of another size would begin somewhere else.
                if status in _GENERAL_STATUSES or "page" in request.parameters:
                    raise
                if self._position or (self._width == 1 and is_first and self._find_position()):
                    return None
                if self._width == 1:
                    raise
                self._width = max(1, self._width // 4)
                self._size = self._width if is_first and status in (400, 422) else self._size
            else:
                if not (page.next and "page" in page.next.parameters):
                    self._width = min(self._size, self._width * 2)
                return page

    def _note_position(self, request: Request, offset: int) -> None:
        for name in _POSITIONS:
            if (value := text_at(request.parameters, name)).isdecimal() and not self._position:
                self._position = name, int(int(value) == offset + 1)

    def _find_position(self) -> bool:
        """GeoNetwork and early pycsw know only `startindex`, and many servers ignore what they do not know."""
        for name in () if self._position else _POSITIONS[:2]:
            with suppress(HarvestError), self._source.fetcher.without_retries():
                items = self._list.page(self._list.start.changed(limit=1, **{name: 1})).items
                if items and items[0].key != self._first_key:
                    self._position = name, 0
                    break
        return self._position is not None

    def _by_position(self) -> Iterator[Page]:
        assert self._position
        (name, first), latest = self._position, [Page([], [], None, None, None)]

        def ask(offset: int, limit: int) -> tuple[list[Item], int | None]:
            latest[0] = page = self._list.page(self._list.start.changed(limit=limit, **{name: first + offset}))
            return page.items, page.total

        for item in by_offset(self._source, ask, self._size):
            yield replace(latest[0], items=[item])
            latest[0] = replace(latest[0], members=[])

    def _judge(self, totals: set[int], different: int, listed: int) -> None:
        source, url = self._source, self._list.start.url
        if len(totals) > 1:
            source.steady = False
            source.remarks.warn("the site changed while it was listed; the next run catches up", url)
        elif different < (total := max(totals, default=listed)):
            source.steady = False
            source.remarks.warn(f"the site counts {total:,} records, but its pages gave only {different:,}", url)
