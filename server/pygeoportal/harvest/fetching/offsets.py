"""Walking through a listing that is asked for by position, past the records that its server cannot give."""

from collections.abc import Callable, Iterator
from contextlib import nullcontext
from dataclasses import replace

from pygeoportal import limits
from pygeoportal.errors import HarvestError
from pygeoportal.harvest.fetching.answers import StatusError
from pygeoportal.harvest.fetching.source import Item, Source
from pygeoportal.model.entry import key_of

# Given a position from 0 and a number of records: their items, and the size of the whole listing if the site says.
AskPage = Callable[[int, int], tuple[list[Item], int | None]]
# These are no fault of a record.
_GENERAL_STATUSES = (401, 403, 404, 405, 407, 429, 503)


def by_offset(source: Source, ask: AskPage, size: int, name_at: Callable[[int], str] = lambda _: "") -> Iterator[Item]:
    """Sets the source's `total` and `steady`. `name_at` may tell the key of a record that cannot be had."""
    return _Walk(source, ask, size, name_at).items()


class _Walk:
    def __init__(self, source: Source, ask: AskPage, size: int, name_at: Callable[[int], str]) -> None:
        self._source, self._ask, self._size, self._name_at = source, ask, size, name_at
        self._paging, self._offset, self._width, self._fullest = source.paging(), 0, size, 1
        # By the hash of each key, that of its content.
        self._seen: dict[int, int] = {}
        self._first: list[str] = []
        # By position, the records that failed since the last page. They are told of once the server proves to work.
        self._failures: dict[int, HarvestError] = {}
        self._unserved, self._empty, self._has_moved = 0, 0, False

    def items(self) -> Iterator[Item]:
        source = self._source
        source.total = None
        while source.total is None or self._offset < source.total:
            try:
                with source.fetcher.without_retries() if 1 < self._width < self._size else nullcontext():
                    items, total = self._ask(self._offset, self._width)
            except HarvestError as error:
                self._narrow(error)
                continue
            yield from self._unserved_items()
            self._has_moved |= source.total not in (None, total)
            source.total = total
            yield from self._new(items)
            self._turn(items)
            # A site may count thousands that it shows to nobody.
            self._empty = 0 if items else self._empty + 1
            if not items and (total is None or self._empty >= limits.BARREN_PAGES):
                break
        yield from self._unserved_items()
        self._judge()

    def _narrow(self, error: HarvestError) -> None:
        if isinstance(error, StatusError) and error.answer.status in _GENERAL_STATUSES:
            raise error
        if self._width > 1:
            self._width = max(1, self._width // 4)
            return
        self._failures[self._offset] = error
        self._offset += 1
        if len(self._failures) > limits.FAILED_IN_A_ROW:
            raise next(iter(self._failures.values()))

    def _unserved_items(self) -> Iterator[Item]:
        for offset, error in self._failures.items():
            self._unserved, self._source.steady, name = self._unserved + 1, False, self._name_at(offset)
            cause = f"record {offset + 1} of the listing{f', {name},' if name else ''} cannot be had: {error}"
            yield Item(name or f"#{offset + 1}", error.url or self._source.url, error=cause)
        self._failures = {}

    def _new(self, items: list[Item]) -> Iterator[Item]:
        """Pages may overlap. Another record under a key that was seen is not lost in silence."""
        for item in items:
            content = hash(item.content)
            if self._seen.get(hash(item.key), content) != content:
                item = replace(item, key=f"{item.key} {key_of(repr(item.content))[:12]}")
            if hash(item.key) not in self._seen:
                self._seen[hash(item.key)] = content
                yield item

    def _turn(self, items: list[Item]) -> None:
        keys, total = [item.key for item in items], self._source.total
        if len(keys) > 1 and keys == self._first and len(keys) < (total or len(keys) + 1):
            raise HarvestError("it gives its first page whichever is asked for", "Check the site's paging.")
        self._first = self._first or keys
        self._paging.turn(str(self._offset), keys, total)
        # A server may give fewer than it was asked for, or leave out of a page those that it cannot write.
        self._fullest = max(self._fullest, len(items))
        self._offset += len(items) or min(self._width, self._fullest)
        self._width = min(self._size, self._width * 2)

    def _judge(self) -> None:
        source, listed = self._source, len(self._seen)
        if self._has_moved:
            source.steady = False
            source.remarks.warn("the site changed while it was listed; the next run catches up")
        elif source.total and listed + self._unserved < source.total:
            source.steady = False
            source.remarks.warn(f"the site counts {source.total:,} records, but its pages gave only {listed:,}")
