"""Answering the catalogue's questions from one state of Tantivy's files."""

from collections.abc import Iterator, Sequence
from operator import itemgetter

import numpy as np
from numpy.typing import NDArray
from tantivy import DocAddress
from tantivy import Query as IndexQuery

from pygeoportal.errors import RequestError
from pygeoportal.facets import categories
from pygeoportal.index.engine import Counting, Counts, Footprints, Page, Searcher
from pygeoportal.index.tantivy import columns
from pygeoportal.index.tantivy.counting import count_categories
from pygeoportal.index.tantivy.intervals import intervals_of
from pygeoportal.index.tantivy.ordering import Pager, sort_keys
from pygeoportal.index.tantivy.queries.compiler import Compiler, scans
from pygeoportal.index.tantivy.snapshot import Matches, Snapshot
from pygeoportal.model.entry import Entry
from pygeoportal.model.text.strings import fold
from pygeoportal.query.fields import TEXT, Field, IntervalBound
from pygeoportal.query.tree import Query, Sort, Word, fittings, leading_tests, leaves

_FEW, _LISTED = 50, 2000
_MOST_SPELLINGS = 10_000


class TantivySearcher(Searcher):
    def __init__(self, snapshot: Snapshot, readable: Query) -> None:
        self.change = snapshot.change
        self._index = snapshot
        self._compiler = Compiler(snapshot, readable)
        # A page, its facets and its histogram ask for the same things.
        self._counted: dict[Query, Matches] = {}
        self._listed: dict[Query, list[DocAddress]] = {}

    def page(self, query: Query, sort: Sequence[Sort], offset: int, limit: int) -> Page:
        pager, keys = Pager(self._index, self._compiler), sort_keys(query, sort)
        known = self._matches(query) if leading_tests(query) or fittings(query) else None
        total, found = pager.page(self._compiler.compile(query), keys, offset, limit, known)
        self._counted.setdefault(query, Matches(total, self._compiler.matching(query)))
        return Page(total, list(map(self._index.entry, found)))

    def count(self, query: Query) -> int:
        return self._matches(query).count

    def frequency(self, word: Word | None) -> int:
        return self._compiler.ranking.count(word, *([self._compiler.matching(word)] if word else []))

    def entries(self, query: Query, limit: int | None = None) -> Iterator[Entry]:
        return map(self._index.entry, self._index.addresses(self._matching(query), limit))

    def record_numbers(self, query: Query) -> NDArray[np.int64]:
        hits = self._index.top(self._matching(query), self.count(query), columns.NUMBER)[1]
        return np.fromiter(map(itemgetter(0), hits), np.int64, len(hits))

    def scores(self, query: Query, numbers: Sequence[int]) -> dict[int, float]:
        index = self._index
        hits = index.top(
            index.all_of([index.unscored(index.numbered(numbers)), self._compiler.compile(query)]), len(numbers)
        )[1]
        return dict(zip(index.numbers([address for _, address in hits]), (score for score, _ in hits), strict=True))

    def categories(self, wanted: Sequence[Counting], query: Query) -> list[Counts]:
        return count_categories(self._index, wanted, self._matches(query))

    def spelling(self, facet: str, path: tuple[str, ...], query: Query) -> str:
        known, key = self._index.spellings, (facet, path, query)
        if (spelling := known.get(key)) is None:
            if len(known) > _MOST_SPELLINGS:
                known.clear()
            spelling = known[key] = self._commonest_spelling(facet, path, query)
        return spelling

    def _commonest_spelling(self, facet: str, path: tuple[str, ...], query: Query) -> str:
        index, prefix = self._index, categories.spelling_term(facet, path)
        terms = sorted(term for term, _ in index.terms(columns.SPELLINGS, prefix))
        if len(terms) > 1:
            matches = self._matching(query)
            terms = [
                max(terms, key=lambda term: index.count(index.all_of([index.term(columns.SPELLINGS, term), matches])))
            ]
        return terms[0].removeprefix(prefix) if terms else path[-1]

    def text_counts(self, field: Field, query: Query, prefix: str, limit: int | None) -> list[tuple[str, int]]:
        terms = self._index.terms(columns.value_column(field), fold(prefix), self._matching(query), limit)
        return [(columns.value_of(term), count) for term, count in terms if count]

    def possible_words(self, beginning: str, others: Sequence[str]) -> list[str]:
        index, column = self._index, columns.word_column(TEXT)
        return index.words_beginning(beginning) + [word for word in others if index.has_term(column, word)]

    def table(self, fields: Sequence[Field], query: Query) -> NDArray[np.float64]:
        index = self._index
        for field in fields:
            if not field.is_number or (isinstance(field, IntervalBound) and field.number > index.intervals):
                raise RequestError(f"the values of {field.name} cannot be listed")
        rows = index.table(list(map(columns.value_column, fields)), self._addresses(query))
        return rows[~np.isnan(rows).any(axis=1)]

    def intervals(self, query: Query) -> NDArray[np.float64]:
        return intervals_of(self._index, self._addresses(query))

    def footprints(self, query: Query) -> Footprints:
        index, matches = self._index, self._matching(query)
        single = index.all_of([index.flag(columns.has_box(0))], [index.flag(columns.has_box(1))])
        simple = index.addresses(index.all_of([matches, single]))
        others = index.addresses(index.all_of([matches], [single]))
        numbers = np.array(index.numbers(simple), np.int64)
        return Footprints(numbers, index.table(columns.BOXES[0], simple), map(index.entry, others))

    def _matches(self, query: Query) -> Matches:
        """Where columns had to be read to find a few matches, their numbers find them again sooner."""
        if query not in self._counted:
            matching, is_slow = self._compiler.matching(query), any(map(scans, leaves(query)))
            count, hits = self._index.top(matching, _LISTED if is_slow else 1, columns.NUMBER)
            if is_slow and count <= _FEW:
                matching = self._index.numbered([number for number, _ in hits])
            if is_slow and count <= _LISTED:
                self._listed = {query: [address for _, address in hits]}
            self._counted[query] = Matches(count, matching)
        return self._counted[query]

    def _matching(self, query: Query) -> IndexQuery:
        return known.query if (known := self._counted.get(query)) else self._compiler.matching(query)

    def _addresses(self, query: Query) -> list[DocAddress]:
        """Only those of the last query are kept."""
        if query not in self._listed:
            expected = known.count if (known := self._counted.get(query)) else _LISTED
            self._listed = {query: self._index.addresses(self._matching(query), expected=expected)}
        return self._listed[query]
