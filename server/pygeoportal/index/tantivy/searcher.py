"""Answering the catalogue's questions from one state of Tantivy's files."""

from collections.abc import Iterator, Sequence
from operator import itemgetter

import numpy as np
from numpy.typing import NDArray
from tantivy import DocAddress

from pygeoportal.errors import RequestError
from pygeoportal.facets import categories
from pygeoportal.index.engine import Footprints, Page, Searcher
from pygeoportal.index.tantivy import columns
from pygeoportal.index.tantivy.intervals import intervals_of
from pygeoportal.index.tantivy.ordering import Pager, sort_keys
from pygeoportal.index.tantivy.queries.compiler import Compiler
from pygeoportal.index.tantivy.snapshot import Snapshot
from pygeoportal.model.entry import Entry
from pygeoportal.model.text.strings import fold
from pygeoportal.query.fields import TEXT, Field, IntervalBound
from pygeoportal.query.tree import Query, Sort

# Up to one record in so many, facets are counted match by match; beyond that, category by category.
_FEW = 20
_MOST_SPELLINGS = 10_000


class TantivySearcher(Searcher):
    def __init__(self, snapshot: Snapshot, readable: Query) -> None:
        self.change = snapshot.change
        self._index = snapshot
        self._compiler = Compiler(snapshot, readable)
        self._compile = self._compiler.compile
        # A page and its facets ask for the same things.
        self._counts: dict[Query, int] = {}
        self._tallies: dict[Query, dict[str, int] | None] = {}
        self._matches: dict[Query, list[DocAddress]] = {}

    def page(self, query: Query, sort: Sequence[Sort], offset: int, limit: int) -> Page:
        pager = Pager(self._index, self._compiler)
        total, found = pager.page(self._compile(query), sort_keys(query, sort), offset, limit, self._counts.get(query))
        self._counts[query] = total
        return Page(total, list(map(self._index.entry, found)))

    def count(self, query: Query) -> int:
        if query not in self._counts:
            self._counts[query] = self._index.count(self._compile(query))
        return self._counts[query]

    def entries(self, query: Query, limit: int | None = None) -> Iterator[Entry]:
        return map(self._index.entry, self._index.addresses(self._compile(query), limit))

    def record_numbers(self, query: Query) -> NDArray[np.int64]:
        hits = self._index.top(self._compile(query), self.count(query), columns.NUMBER)[1]
        return np.fromiter(map(itemgetter(0), hits), np.int64, len(hits))

    def scores(self, query: Query, numbers: Sequence[int]) -> dict[int, float]:
        index = self._index
        hits = index.top(index.all_of([index.unscored(index.numbered(numbers)), self._compile(query)]), len(numbers))[1]
        return dict(zip(index.numbers([address for _, address in hits]), (score for score, _ in hits), strict=True))

    def categories(self, facet: str, query: Query, depth: int, limit: int | None) -> dict[tuple[str, ...], int]:
        prefix = categories.term_prefix(facet, 1 if depth == 1 else None)
        if query not in self._tallies:
            few = self.count(query) <= self._index.searcher.num_docs // _FEW
            self._tallies[query] = self._index.tally(columns.CATEGORIES, self._compile(query)) if few else None
        if (tally := self._tallies[query]) is None:
            terms = self._index.terms(columns.CATEGORIES, prefix, self._compile(query), limit)
        else:
            own = (item for item in tally.items() if item[0].startswith(prefix))
            terms = sorted(own, key=lambda item: (-item[1], item[0]))[:limit]
        return {path: count for term, count in terms if count and 0 < len(path := categories.path_of(term)) <= depth}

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
            matches = self._compile(query)
            terms = [
                max(terms, key=lambda term: index.count(index.all_of([index.term(columns.SPELLINGS, term), matches])))
            ]
        return terms[0].removeprefix(prefix) if terms else path[-1]

    def text_counts(self, field: Field, query: Query, prefix: str, limit: int | None) -> list[tuple[str, int]]:
        terms = self._index.terms(columns.value_column(field), fold(prefix), self._compile(query), limit)
        return [(columns.value_of(term), count) for term, count in terms if count]

    def possible_words(self, beginning: str, others: Sequence[str]) -> list[str]:
        index, column = self._index, columns.word_column(TEXT)
        return [term for term, _ in index.terms(column, beginning)] + [w for w in others if index.has_term(column, w)]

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
        index, matches = self._index, self._compile(query)
        single = index.all_of([index.flag(columns.has_box(0))], [index.flag(columns.has_box(1))])
        simple = index.addresses(index.all_of([matches, single]))
        others = index.addresses(index.all_of([matches], [single]))
        numbers = np.array(index.numbers(simple), np.int64)
        return Footprints(numbers, index.table(columns.BOXES[0], simple), map(index.entry, others))

    def _addresses(self, query: Query) -> list[DocAddress]:
        """Only those of the last query are kept."""
        if query not in self._matches:
            self._matches = {query: self._index.addresses(self._compile(query), expected=self._counts.get(query, 2000))}
        return self._matches[query]
