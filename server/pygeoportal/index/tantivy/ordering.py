"""Pages in an exact order of several keys, where Tantivy sorts by just one.

The first key gives the page; each run of ties on it is then ordered by the remaining keys.
"""

import threading
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import groupby
from operator import itemgetter
from typing import Any

import numpy as np
from cachetools import LRUCache
from numpy.typing import NDArray
from tantivy import DocAddress, Query

from pygeoportal.errors import RequestError
from pygeoportal.index import fit
from pygeoportal.index.tantivy import columns
from pygeoportal.index.tantivy.intervals import intervals_of
from pygeoportal.index.tantivy.queries.compiler import Compiler
from pygeoportal.index.tantivy.snapshot import Matches, Snapshot
from pygeoportal.model.place.boxes import Box
from pygeoportal.model.time import moments
from pygeoportal.query import tree
from pygeoportal.query.fields import ID, Field, IntervalBound, Kind
from pygeoportal.query.tree import SAMPLE_RATE

Hits = list[tuple[Any, DocAddress]]
_ENVELOPE = ("westBoundCoord", "southBoundCoord", "eastBoundCoord", "northBoundCoord")
_NEAR, _DEEP = 8, 300
_FEW = 1000
_FIT_THRESHOLDS = (0.6, 0.52, 0.502, 0.5001)


# By a search and a place in it, an identifier from just before that place.
_bookmarks: LRUCache[tuple[int, int], str] = LRUCache(1000)
_marking = threading.Lock()


@dataclass(frozen=True)
class ColumnKey:
    column: str
    kind: Kind
    descending: bool = False


@dataclass(frozen=True)
class ScoreKey:
    descending: bool = True
    # What raises a score by how well the record fits it.
    boxes: tuple[Box, ...] = ()
    periods: tuple[tree.Period, ...] = ()


@dataclass(frozen=True)
class FitKey:
    box: Box


@dataclass(frozen=True)
class TestKey:
    """Those that pass come first."""

    test: tree.Query


Key = ColumnKey | ScoreKey | FitKey | TestKey
BY_ID = ColumnKey(columns.ORDER, Kind.STRING)


def sort_keys(query: tree.Query, sort: Sequence[tree.Sort]) -> list[Key]:
    """The keys asked for, or the default ones, ending in the identifier."""
    ranked = tree.is_ranked(query)
    keys: list[Key] = []
    fitted = tree.fittings(query)
    boxes, periods = (
        tuple(box for one in fitted for box in one.boxes),
        tuple(p for one in fitted for p in one.periods),
    )
    relevance: list[Key] = [*map(TestKey, tree.leading_tests(query)), ScoreKey(True, boxes, periods)]
    for wanted in sort:
        if wanted.field is ID:
            return [*keys, ColumnKey(columns.ORDER, Kind.STRING, wanted.descending)]
        if wanted.field:
            keys.append(_column_key(wanted.field, wanted.descending))
        elif ranked:
            keys += relevance if wanted.descending else [ScoreKey(descending=False)]
    if not sort and ranked:
        keys += relevance
    elif not sort:
        keys += [FitKey(box) for box in _boxes(query)][:1]
    return [*keys, BY_ID]


def _boxes(query: tree.Query) -> Iterator[Box]:
    for leaf in tree.leaves(query, negated=False):
        if isinstance(leaf, tree.InBox):
            yield leaf.box


def _column_key(field: Field, descending: bool) -> ColumnKey:
    if field.kind is Kind.GEOMETRY:
        return ColumnKey(columns.AREA, Kind.FLOAT, descending)
    if field.kind is Kind.PERIOD or (isinstance(field, IntervalBound) and field.number <= 1):
        bound = (field.upper, field.number) if isinstance(field, IntervalBound) else (False, 0)
        return ColumnKey(columns.bound_column(*bound), Kind.INTEGER, descending)
    if field.kind is Kind.PROSE or isinstance(field, IntervalBound):
        raise RequestError(f"results cannot be sorted by {field.name}", "sortby")
    kind = Kind.STRING if field.has_terms else Kind.FLOAT if field.kind is Kind.FLOAT else Kind.INTEGER
    return ColumnKey(columns.value_column(field), kind, descending)


def _best(values: NDArray[np.float64], addresses: list[DocAddress], needed: int) -> Hits:
    """At least so many hits, the last run of ties being whole."""
    order = np.argsort(-values, kind="stable")
    if len(order) > needed:
        order = order[values[order] >= values[order[needed - 1]]]
    return [(values[position], addresses[position]) for position in order]


class Pager:
    def __init__(self, index: Snapshot, compiler: Compiler) -> None:
        self._index = index
        self._compiler = compiler

    def page(
        self, query: Query, keys: Sequence[Key], offset: int, limit: int, known: Matches | None = None
    ) -> tuple[int, list[DocAddress]]:
        """The number of matches, and those from an offset on."""
        index, key = self._index, keys[0]
        if limit <= 0 or offset >= index.searcher.num_docs:
            return index.count(query), []
        if isinstance(key, TestKey):
            known = known or Matches(index.count(query), query)
            return known.count, self._by_test(query, known, key.test, keys[1:], offset, limit)
        if isinstance(key, ColumnKey) and key.column != columns.ORDER:
            present = Query.exists_query(key.column)
            count, found = self._by_column(index.all_of([query, index.unscored(present)]), key, keys[1:], offset, limit)
            missing = index.all_of([query], [present])
            rest, more = self.page(missing, keys[1:], max(0, offset - count), limit - len(found))
            return count + rest, found + more
        if isinstance(key, ColumnKey):
            return self._by_identifier(query, key, offset, limit)
        if isinstance(key, FitKey):
            count, hits = self._by_fit(query, key.box, offset + limit)
        elif key.boxes or key.periods:
            count, hits = self._by_score_and_fit(query, key, offset + limit, known)
        else:
            count, hits = self._by_score(query, key.descending, offset + limit)
        return count, self._break_ties(query, hits, keys[1:], offset, limit)

    def _by_test(
        self, query: Query, known: Matches, test: tree.Query, rest: Sequence[Key], offset: int, limit: int
    ) -> list[DocAddress]:
        index, compiler = self._index, self._compiler
        passing = compiler.narrowed(known.query, test)
        if (ahead := 0 if compiler.is_void(test) else index.count(passing)) in (0, known.count):
            return self.page(query, rest, offset, limit, known)[1]
        found = []
        if offset < ahead:
            found += self.page(compiler.narrowed(query, test), rest, offset, limit, Matches(ahead, passing))[1]
        if len(found) < limit:
            ways = compiler.ways(test)
            others = Matches(known.count - ahead, index.all_of([known.query], ways))
            found += self.page(index.all_of([query], ways), rest, max(0, offset - ahead), limit - len(found), others)[1]
        return found

    def _by_identifier(self, query: Query, key: ColumnKey, offset: int, limit: int) -> tuple[int, list[DocAddress]]:
        """Sorting text costs by the hit, so a page is reached from the one before it, or from the nearer end."""
        index, name = self._index, hash((repr(query), key))
        if offset <= 4 * _NEAR:
            count, found = self._by_column(query, key, (), offset, limit)
        elif (count := index.count(query)) <= offset:
            return count, []
        elif resumed := self._resumed(query, key, count, offset, limit, name):
            found = resumed
        elif offset > count // 2:
            beyond, reverse = count - offset - limit, replace(key, descending=not key.descending)
            found = self._by_column(query, reverse, (), max(beyond, 0), limit + min(beyond, 0))[1][::-1]
        else:
            found = self._by_column(query, key, (), offset, limit)[1]
        if found and offset + limit > 4 * _NEAR:
            with _marking:
                _bookmarks[name, (offset + limit) // _NEAR] = columns.order_of(
                    index.entry(found[max(len(found) - 2, 0)]).id
                )
        return count, found

    def _resumed(
        self, query: Query, key: ColumnKey, count: int, offset: int, limit: int, name: int
    ) -> list[DocAddress]:
        """A bookmark is only a hint: how many matches lie before it is always counted."""
        with _marking:
            value = _bookmarks.get((name, offset // _NEAR))
        if value is None:
            return []
        later = self._index.all_of([query, self._between(key, *((None, value) if key.descending else (value, None)))])
        rest, hits = self._index.top(later, limit + _NEAR, key.column, key.descending)
        ahead = offset - (count - rest)
        return [address for _, address in hits[ahead : ahead + limit]] if 0 <= ahead <= _NEAR else []

    def _by_column(
        self, query: Query, key: ColumnKey, rest: Sequence[Key], offset: int, limit: int
    ) -> tuple[int, list[DocAddress]]:
        index = self._index
        if offset > _DEEP and (later := self._landmark(query, key, offset)):
            skipped = index.count(index.all_of([query], [later]))
            if 0 < skipped <= offset:
                count, found = self._by_column(index.all_of([query, later]), key, rest, offset - skipped, limit)
                return count + skipped, found
        end = offset + limit
        count, hits = index.top(query, end + bool(rest), key.column, key.descending)
        if len(hits) <= end or hits[end][0] != hits[end - 1][0]:
            return count, self._break_ties(query, hits, rest, offset, limit)
        # The last run of ties goes on beyond what was fetched, so it is a search of its own.
        value = hits[end][0]
        settled = [hit for hit in hits if hit[0] != value]
        found = self._break_ties(query, settled, rest, offset, limit)
        tied = index.all_of([query, self._tied_at(key, value)])
        return count, found + self.page(tied, rest, max(0, offset - len(settled)), limit - len(found))[1]

    def _landmark(self, query: Query, key: ColumnKey, offset: int) -> Query | None:
        """The matches from a little before an offset onwards, as judged from a sample of them."""
        index = self._index
        if key.kind is Kind.STRING and key.column != columns.ORDER:
            return None
        expected = offset / SAMPLE_RATE
        sample = index.all_of([index.flag(columns.SAMPLED), query])
        hits = index.top(sample, int(expected - 2.5 * expected**0.5), key.column, key.descending)[1]
        if not hits:
            return None
        return self._between(key, *((None, hits[-1][0]) if key.descending else (hits[-1][0], None)))

    def _between(self, key: ColumnKey, low: Any, high: Any) -> Query:
        index = self._index
        if key.column == columns.ORDER:
            return index.unscored(index.ordered(low, high))
        return index.unscored((index.floats if key.kind is Kind.FLOAT else index.integers)(key.column, low, high))

    def _tied_at(self, key: ColumnKey, value: Any) -> Query:
        index = self._index
        if key.kind is not Kind.STRING:
            return self._between(key, value, value)
        return index.unscored(index.term(key.column, value))

    def _by_score(self, query: Query, descending: bool, needed: int) -> tuple[int, Hits]:
        """At least so many hits, the last run of ties being whole."""
        size = 2 * needed + 100 if descending else self._index.searcher.num_docs
        while True:
            count, hits = self._index.top(query, size)
            if len(hits) == count or hits[-1][0] != hits[needed - 1][0]:
                return count, hits if descending else hits[::-1]
            size *= 16

    def _by_score_and_fit(self, query: Query, key: ScoreKey, needed: int, known: Matches | None) -> tuple[int, Hits]:
        """A perfect fit of place doubles a score, and so does one of period; words that do not match count as 1."""
        index = self._index
        count, hits = index.top(query, known.count if known else index.count(query))
        best = 2 ** (bool(key.boxes) + bool(key.periods))
        least = hits[needed - 1][0] + 1 if len(hits) >= needed else 0
        addresses = [address for score, address in hits if (score + 1) * best >= least]
        scores = np.array([score for score, _ in hits[: len(addresses)]]) + 1
        if key.boxes:
            envelopes = index.table(_ENVELOPE, addresses)
            scores *= 1 + np.max([fit.fits(envelopes, box) for box in key.boxes], axis=0).clip(0)
        if key.periods:
            rows, now = intervals_of(index, addresses), moments.query_time()
            ends = [(one.low, max(one.low, min(one.high, now))) for one in key.periods]
            scores *= 1 + np.max([fit.period_fits(rows, len(addresses), *pair) for pair in ends], axis=0)
        return count, _best(scores.round(4), addresses, needed)

    def _by_fit(self, query: Query, box: Box, needed: int) -> tuple[int, Hits]:
        """At least so many hits, the last run of ties being whole. Only a likely area is worth a look."""
        index = self._index
        count, smallest = index.top(query, max(_FEW, needed), columns.AREA, descending=False)
        hits = self._fitted([address for _, address in smallest], box, needed)
        reached = hits[needed - 1][0] if len(hits) >= needed else 0
        if len(smallest) == count or (reached > 0.01 and smallest[-1][0] > fit.areas_that_can_reach(reached, box)[1]):
            return count, hits
        # Those found so far show that `reached` is within reach; where there are many more, a higher fit likely is.
        higher = [threshold for threshold in _FIT_THRESHOLDS if threshold > reached and count > 6 * _FEW]
        for threshold in higher + [reached] * int(reached > 0.01):
            likely = index.floats(columns.AREA, *fit.areas_that_can_reach(threshold, box))
            hits = self._fitted(index.addresses(index.all_of([likely, query]), expected=count), box, needed)
            if len(hits) >= needed and hits[needed - 1][0] >= threshold:
                return count, hits
        return count, self._fitted(index.addresses(query, expected=count), box, needed)

    def _fitted(self, addresses: list[DocAddress], box: Box, needed: int) -> Hits:
        return _best(fit.fits(self._index.table(_ENVELOPE, addresses), box), addresses, needed)

    def _break_ties(self, query: Query, hits: Hits, rest: Sequence[Key], offset: int, limit: int) -> list[DocAddress]:
        if not rest:
            return [address for _, address in hits[offset : offset + limit]]
        index, found, start = self._index, [], 0
        for _, run in groupby(hits, itemgetter(0)):
            tied = [address for _, address in run]
            skip, start = max(0, offset - start), start + len(tied)
            if skip < len(tied) and len(tied) == 1:
                found += tied
            elif skip < len(tied):
                among = index.numbered(index.numbers(tied))
                if any(isinstance(key, ScoreKey) for key in rest):
                    among = index.all_of([query, index.unscored(among)])
                found += self.page(among, rest, skip, min(limit - len(found), len(tied)))[1]
            if len(found) >= limit:
                break
        return found
