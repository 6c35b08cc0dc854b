"""The catalogue as one caller may see it. This is the one place where access is applied to reading."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import Enum, auto

import tantivy

from pygeoportal import limits
from pygeoportal.catalog.index import columns
from pygeoportal.catalog.index.compiler import Compiler
from pygeoportal.catalog.index.ordering import Pager, sort_keys
from pygeoportal.catalog.index.snapshot import Snapshot
from pygeoportal.catalog.store import Store
from pygeoportal.errors import NotFoundError, RequestError, quoted
from pygeoportal.model.access import Caller
from pygeoportal.model.entry import SHORT_PREFIX, Entry, key_of
from pygeoportal.query.tree import EVERYTHING, Query, Sort, check_clauses, leaves


class Scope(Enum):
    LISTED = auto()  # current science metadata
    ALL = auto()


@dataclass(frozen=True)
class Page:
    total: int
    entries: list[Entry]


class View:
    """One unchanging state of the catalogue, holding only what the caller may read."""

    def __init__(self, snapshot: Snapshot, store: Store, caller: Caller, scope: Scope) -> None:
        self.caller = caller
        self.change = snapshot.change
        self._snapshot = snapshot
        self._store = store
        self._compiler = Compiler(snapshot)
        visible = [snapshot.flag(columns.LISTED if scope is Scope.LISTED else columns.LIVE)]
        if not caller.admin:
            visible.append(snapshot.any_term(columns.READERS, caller.subjects))
        self._visible = snapshot.unscored(snapshot.all_of(visible))

    def search(self, query: Query, sort: Sequence[Sort] = (), offset: int = 0, limit: int = 10) -> Page:
        """A page and the exact count. Unsorted, the order is relevance, else fit to a box, else identifier."""
        if len(sort) > limits.SORT_KEYS:
            raise RequestError(f"there are more than the limit of {limits.SORT_KEYS} sort keys", "sortby")
        total, found = Pager(self._snapshot).page(self._compile(query), sort_keys(query, sort), offset, limit)
        return Page(total, [self._snapshot.entry(address) for address in found])

    def count(self, query: Query = EVERYTHING) -> int:
        return self._snapshot.count(self._compile(query))

    def find(self, identifier: str) -> Entry | None:
        """The entry of an identifier, or of the short name that stands in for a long one."""
        keys = [key_of(identifier)]
        if identifier.startswith(SHORT_PREFIX) and identifier.isascii():
            keys.append(identifier.removeprefix(SHORT_PREFIX))
        for key in keys:
            wanted = self._snapshot.all_of([self._snapshot.term(columns.KEY, key), self._visible])
            if found := self._snapshot.addresses(wanted, 1):
                return self._snapshot.entry(found[0])
        return None

    def get(self, identifier: str) -> Entry:
        if entry := self.find(identifier):
            return entry
        raise NotFoundError(f"there is no record {quoted(identifier)}")

    def content(self, entry: Entry) -> bytes | None:
        """The original bytes; None if there are none, or if they were replaced a moment ago."""
        return self._store.content(entry.number, entry.facts.digest)

    def _compile(self, query: Query) -> tantivy.Query:
        if query == EVERYTHING:
            return self._visible
        check_clauses(sum(1 for _ in leaves(query)))
        return self._snapshot.all_of([self._compiler.compile(query), self._visible])
