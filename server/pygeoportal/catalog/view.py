"""The catalogue as one caller may see it. This is the one place where access is applied to reading."""

from collections import Counter
from collections.abc import Iterator, Sequence
from copy import copy
from dataclasses import dataclass
from enum import Enum
from operator import itemgetter
from typing import Any

import numpy as np
import tantivy
from numpy.typing import NDArray

from pygeoportal import limits
from pygeoportal.catalog.index import columns
from pygeoportal.catalog.index.compiler import Compiler
from pygeoportal.catalog.index.ordering import Pager, sort_keys
from pygeoportal.catalog.index.snapshot import Snapshot
from pygeoportal.catalog.store import Store
from pygeoportal.errors import NotFoundError, RequestError, quoted
from pygeoportal.model.access import Caller
from pygeoportal.model.entry import SHORT_PREFIX, Entry, key_of
from pygeoportal.model.text import fold
from pygeoportal.query.fields import BY_NAME, Field, IntervalBound, Kind
from pygeoportal.query.tree import EVERYTHING, Query, Range, Sort, check_clauses, is_ranked, leaves

# Up to one record in so many, facets are counted match by match; beyond that, category by category.
_FEW = 20


class Scope(Enum):
    LISTED = columns.LISTED  # current science metadata
    UNARCHIVED = columns.UNARCHIVED
    ALL = columns.LIVE


@dataclass(frozen=True)
class Page:
    total: int
    entries: list[Entry]


@dataclass(frozen=True)
class Withdrawal:
    """All that may be told of a record that was once public."""

    id: str
    time: int


class View:
    """One unchanging state of the catalogue, holding only what the caller may read."""

    def __init__(self, snapshot: Snapshot, store: Store, caller: Caller, scope: Scope) -> None:
        self.caller = caller
        self.change = snapshot.change
        self.weight = 1
        # A page and its facets ask for the same things.
        self._counts: dict[Query, int] = {}
        self._tallies: dict[Query, dict[str, int] | None] = {}
        self._snapshot = snapshot
        self._store = store
        self._compiler = Compiler(snapshot)
        visible = [snapshot.flag(scope.value)]
        if not caller.admin:
            visible.append(snapshot.any_term(columns.READERS, caller.subjects))
        self._visible = snapshot.unscored(snapshot.all_of(visible))

    def sampled(self) -> "View":
        """A fixed sample of these records, in which each stands for `weight` of them."""
        sample = copy(self)
        sample._visible = self._snapshot.unscored(
            self._snapshot.all_of([self._snapshot.flag(columns.SAMPLED), self._visible])
        )
        sample.weight, sample._counts, sample._tallies = columns.SAMPLE_RATE, {}, {}
        return sample

    def search(self, query: Query, sort: Sequence[Sort] = (), offset: int = 0, limit: int = 10) -> Page:
        """A page and the exact count. Unsorted, the order is relevance, else fit to a box, else identifier."""
        if len(sort) > limits.SORT_KEYS:
            raise RequestError(f"there are more than the limit of {limits.SORT_KEYS} sort keys", "sortby")
        total, found = Pager(self._snapshot).page(self._compile(query), sort_keys(query, sort), offset, limit)
        self._counts[query] = total
        return Page(total, [self._snapshot.entry(address) for address in found])

    def every(self, query: Query) -> Iterator[Entry]:
        return map(self._snapshot.entry, self._snapshot.addresses(self._compile(query)))

    def record_numbers(self, query: Query) -> NDArray[np.int64]:
        hits = self._snapshot.top(self._compile(query), self.count(query), columns.NUMBER)[1]
        return np.fromiter(map(itemgetter(0), hits), np.int64, len(hits))

    def numbered(self, numbers: Sequence[int]) -> list[Entry]:
        """The entries with these numbers, in this order."""
        index = self._snapshot
        found = map(index.entry, index.addresses(index.all_of([index.numbered(numbers), self._visible])))
        by_number = {entry.number: entry for entry in found}
        return [by_number[number] for number in numbers if number in by_number]

    def footprints(self, query: Query) -> tuple[NDArray[np.int64], NDArray[np.float64], Iterator[Entry]]:
        """The numbers and boxes of the matches with just one box, which are quick to get, and the other matches."""
        index, matches = self._snapshot, self._compile(query)
        single = index.all_of([index.flag(columns.has_box(0))], [index.flag(columns.has_box(1))])
        simple, others = (
            index.addresses(index.all_of([matches, single])),
            index.addresses(index.all_of([matches], [single])),
        )
        return (
            np.array(index.numbers(simple), np.int64),
            index.table(columns.BOXES[0], simple),
            map(index.entry, others),
        )

    def changes(self, since: int, until: int, after: str, limit: int) -> tuple[int, list[Entry | Withdrawal]]:
        """How many records changed or were withdrawn in a time, and the first ones, by identifier beyond `after`."""
        index = self._snapshot
        changed = self._compile(Range(BY_NAME["dateChanged"], since, until))
        withdrawn = index.all_of([index.integers(columns.WITHDRAWN, since, until)], [self._visible])
        later = index.ordered(columns.order_of(after), None, with_low=False)
        count, hits = index.top(index.all_of([index.any_of([changed, withdrawn]), later]), limit, columns.ORDER, False)
        addresses = [address for _, address in hits]
        readable = index.addresses(index.all_of([index.numbered(index.numbers(addresses)), self._visible]))
        shown = set(index.numbers(readable))
        return count, [
            e if e.number in shown else Withdrawal(e.id, e.facts.withdrawn) for e in map(index.entry, addresses)
        ]

    def withdrawal(self, identifier: str) -> Withdrawal | None:
        index = self._snapshot
        found = index.addresses(index.all_of([index.term(columns.KEY, key_of(identifier))], [self._visible]), 1)
        time = index.entry(found[0]).facts.withdrawn if found else 0
        return Withdrawal(identifier, time) if time else None

    def count(self, query: Query = EVERYTHING) -> int:
        if query not in self._counts:
            self._counts[query] = self._snapshot.count(self._compile(query))
        return self._counts[query]

    def scores(self, query: Query, entries: Sequence[Entry]) -> dict[int, float]:
        """The relevance of some matches, by their numbers; none if the query ranks nothing."""
        if not is_ranked(query):
            return {}
        index = self._snapshot
        these = index.unscored(index.numbered([entry.number for entry in entries]))
        hits = index.top(index.all_of([these, self._compile(query)]), len(entries))[1]
        return dict(zip(index.numbers([address for _, address in hits]), (score for score, _ in hits), strict=True))

    def value_counts(
        self, field: Field, query: Query, prefix: str = "", limit: int | None = None
    ) -> list[tuple[Any, int]]:
        """How many matches have each value, most first. `prefix` narrows text, whatever its case and accents."""
        if field.has_terms:
            terms = self._snapshot.terms(columns.value_column(field), fold(prefix), self._compile(query), limit)
            return [(columns.value_of(term), count) for term, count in terms if count]
        values = self.numbers(field, query)
        return Counter((values if field.kind is Kind.FLOAT else values.astype(np.int64)).tolist()).most_common(limit)

    def category_counts(self, facet: str, query: Query, depth: int, limit: int | None) -> dict[tuple[str, ...], int]:
        """How many matches are in each category down to a depth. With a `limit`, only the fullest ones."""
        prefix = columns.category_prefix(facet, 1 if depth == 1 else None)
        if query not in self._tallies:
            few = self.count(query) <= self._snapshot.searcher.num_docs // _FEW
            self._tallies[query] = self._snapshot.tally(columns.CATEGORIES, self._compile(query)) if few else None
        if (tally := self._tallies[query]) is None:
            terms = self._snapshot.terms(columns.CATEGORIES, prefix, self._compile(query), limit)
        else:
            own = (item for item in tally.items() if item[0].startswith(prefix))
            terms = sorted(own, key=lambda item: (-item[1], item[0]))[:limit]
        return {path: count for term, count in terms if count and 0 < len(path := columns.path_of(term)) <= depth}

    def numbers(self, field: Field, query: Query) -> NDArray[np.float64]:
        """The values that the matches have of a numeric field."""
        if not field.is_number or (isinstance(field, IntervalBound) and field.number > self._snapshot.intervals):
            raise RequestError(f"the values of {field.name} cannot be listed")
        addresses = self._snapshot.addresses(self._compile(query))
        values = self._snapshot.table([columns.value_column(field)], addresses)[:, 0]
        return values[~np.isnan(values)]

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
