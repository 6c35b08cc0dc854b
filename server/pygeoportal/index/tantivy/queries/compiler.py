"""The one compiler from the query tree to an index query. Only words have a score."""

from collections.abc import Sequence
from dataclasses import replace

from tantivy import Query as IndexQuery

from pygeoportal.facets import categories
from pygeoportal.index.tantivy import columns
from pygeoportal.index.tantivy.queries.periods import TimeQueries
from pygeoportal.index.tantivy.queries.places import PlaceQueries
from pygeoportal.index.tantivy.queries.typed import TypedQueries
from pygeoportal.index.tantivy.queries.values import ValueQueries
from pygeoportal.index.tantivy.queries.words import WordQueries
from pygeoportal.index.tantivy.ranking import Ranking
from pygeoportal.index.tantivy.snapshot import Snapshot
from pygeoportal.model.time import moments
from pygeoportal.query import tree
from pygeoportal.query.fields import IntervalBound, Kind

_NARROW = (
    tree.Named,
    tree.Word,
    tree.Words,
    tree.Phrase,
    tree.Fuzzy,
    tree.InCategory,
    tree.Numbered,
    tree.Ahead,
    tree.Fitted,
)


class Compiler:
    def __init__(self, snapshot: Snapshot, readable: tree.Query) -> None:
        self._index = snapshot
        self.ranking = ranking = Ranking(snapshot, readable, lambda: self.compile(readable))
        self._words, self._typed = WordQueries(snapshot, ranking), TypedQueries(snapshot, ranking)
        self._values = ValueQueries(snapshot, self._words)
        self._places = PlaceQueries(snapshot)
        self._times = TimeQueries(snapshot, moments.query_time())
        # A page, its facets and its histogram ask for the same parts again and again.
        self._compiled: dict[tree.Query, IndexQuery] = {}

    def compile(self, query: tree.Query) -> IndexQuery:
        if (compiled := self._compiled.get(query)) is None:
            compiled = self._compiled[query] = self._compile(query)
        return compiled

    def matching(self, query: tree.Query) -> IndexQuery:
        """For counting, which needs no scores."""
        return self.compile(unranked(query))

    def _compile(self, query: tree.Query) -> IndexQuery:
        index = self._index
        match query:
            case tree.And(parts):
                return self._all_of(parts)
            case tree.Or(parts):
                return index.any_of([self.compile(part) for part in parts if not self.is_void(part)])
            case tree.Not(part):
                return index.all_of([], [self.compile(part)])
            case tree.Boost(tree.Word() as word, 0):
                return self._typed.matching(word)
            case tree.Boost(part, 0):
                return index.unscored(self.compile(part))
            case tree.Boost(part, factor):
                # A boost is a wish to rank by this test, even if it has no words.
                return IndexQuery.boost_query(self._scored(part), factor)
            case tree.Prefer(required, preferred):
                return index.all_of([self.compile(required)], preferring=[self._scored(preferred)])
            case tree.Ahead(part) | tree.Fitted(part):
                return self.compile(part)
            case tree.AtLeast(count, parts):
                return index.at_least(count, [self.compile(part) for part in parts])
            case tree.Word():
                return self._typed.word(query)
            case tree.Words(field, pattern):
                return self._words.words(field, pattern)
            case tree.Phrase(field, text, slop):
                return self._words.phrase(field, text, slop)
            case tree.Fuzzy(field, text, distance):
                return self._words.fuzzy(field, text, distance)
        return index.unscored(self._test(query))

    def ways(self, query: tree.Query) -> list[IndexQuery]:
        """The ways in which a record may match, each of which can be tried on single records."""
        match query:
            case tree.Or(parts):
                return [way for part in parts for way in self.ways(part)]
            case tree.InBox(box):
                return self._places.meeting(box)
            case tree.LiesIn(box, pieces):
                return self._places.lying_in(box, pieces)
            case tree.Period():
                return self._times.period(query)
        return [self.matching(query)]

    def narrowed(self, matches: IndexQuery, test: tree.Query) -> IndexQuery:
        """Those of some matches that pass a test, with their scores."""
        index = self._index
        if scans(test):
            return index.all_of([matches], [index.all_of([], self.ways(test))])
        return index.all_of([matches, index.unscored(self.matching(test))])

    def _all_of(self, parts: Sequence[tree.Query]) -> IndexQuery:
        """Tantivy scans whole columns for a union of ranges, but looks at single records for what it must exclude.

        So where a narrower part leads, "one of these ways" is put as "not none of them".
        """
        wanted, unwanted, preferred = [], [], list[IndexQuery]()
        leader = min(parts, key=_breadth, default=None)
        for part in parts:
            if isinstance(part, tree.Not):
                unwanted.append(self.matching(part.part))
            elif scans(part) and part is not leader:
                unwanted.append(self._index.all_of([], self.ways(part)))
                choices = part.parts if isinstance(part, tree.Or) else ()
                preferred += map(self.compile, filter(tree.is_ranked, choices))
            else:
                wanted.append(self.compile(part))
        return self._index.all_of(wanted, unwanted, preferred)

    def is_void(self, query: tree.Query) -> bool:
        """Whether it is a look-up that is sure to find nothing."""
        column = columns.NAMES if isinstance(query, tree.Named) else columns.KEY
        return isinstance(query, tree.Named | tree.HasKey) and not self._index.has_term(column, query.key)

    def _scored(self, query: tree.Query) -> IndexQuery:
        compiled = self.compile(query)
        return compiled if tree.is_ranked(query) else IndexQuery.const_score_query(compiled, 1)

    def _test(self, query: tree.Query) -> IndexQuery:
        match query:
            case tree.InCategory(facet, path):
                return self._index.term(columns.CATEGORIES, columns.coded_category(categories.term(facet, path))[0])
            case tree.Visible(scope, subjects):
                readable = [] if subjects is None else [self._index.any_term(columns.READERS, subjects)]
                return self._index.all_of([self._index.flag(scope.value), *readable])
            case tree.Sampled():
                return self._index.flag(columns.SAMPLED)
            case tree.Numbered(numbers):
                return self._index.numbered(list(numbers))
            case tree.HasKey(key):
                return self._index.term(columns.KEY, key)
            case tree.Named(key):
                return self._index.term(columns.NAMES, key)
            case tree.Withdrawn(since, until):
                return self._index.integers(columns.WITHDRAWN, since, until)
            case tree.InBox() | tree.LiesIn() | tree.Period():
                return self._index.any_of(self.ways(query))
            case tree.Spatial(relation, geometry):
                return self._places.related(relation, geometry)
            case tree.Range(IntervalBound() as field):
                return self._times.bound(field, query)
            case tree.Exists(field) if field.kind is Kind.PERIOD:
                return self._index.flag(columns.has_interval(0))
            case tree.Exists(field) if field.kind is Kind.GEOMETRY:
                return self._index.flag(columns.LOCATED)
            case tree.Exists(field):
                return self._values.exists(field)
            case tree.Range():
                return self._values.range(query)
            case tree.AnyValue(field, values):
                return self._index.any_term(columns.value_column(field), list(map(columns.term_of, values)))
            case tree.Like(field, pattern, match_case):
                return self._values.like(field, pattern, match_case)
            case tree.Satisfies(field, test):
                return self._values.satisfying(field, test)
        raise TypeError(f"no way to compile {query!r}")


def unranked(query: tree.Query) -> tree.Query:
    """The same matches, with nothing that only ranks them."""
    match query:
        case tree.And(parts) | tree.Or(parts) | tree.AtLeast(_, parts):
            return replace(query, parts=tuple(map(unranked, parts)))
        case tree.Ahead(part) | tree.Fitted(part) | tree.Prefer(part) | tree.Boost(part):
            return unranked(part)
    return tree.Boost(query, 0) if isinstance(query, tree.Word) else query


def scans(query: tree.Query) -> bool:
    """Whether its matches are found by reading columns."""
    match query:
        case tree.Or(parts):
            return any(map(scans, parts))
        case tree.Period(operation):
            return operation == "intersects"
    return isinstance(query, tree.InBox | tree.LiesIn)


def _breadth(query: tree.Query) -> int:
    """A guess at how many records a part leaves: least for words, then for a place, a period, and the rest."""
    match query:
        case tree.Or(parts) if parts:
            return max(map(_breadth, parts))
        case tree.And(parts) if parts:
            return min(map(_breadth, parts))
        case tree.Prefer(part) | tree.Boost(part):
            return _breadth(part)
        case tree.InBox() | tree.LiesIn():
            return 1
    return 0 if isinstance(query, _NARROW) else 2 if scans(query) else 3
