"""The one compiler from the query tree to an index query. Only words have a score."""

from collections.abc import Sequence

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

_NARROW = (tree.Ahead, tree.Word, tree.Numbered, tree.Words, tree.Phrase, tree.Fuzzy, tree.InCategory)


class Compiler:
    def __init__(self, snapshot: Snapshot, readable: tree.Query) -> None:
        self._index = snapshot
        ranking = Ranking(snapshot, readable, lambda: self.compile(readable))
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

    def _compile(self, query: tree.Query) -> IndexQuery:
        index = self._index
        match query:
            case tree.And(parts):
                return self._all_of(parts)
            case tree.Or(parts):
                return index.any_of([self.compile(part) for part in parts])
            case tree.Not(part):
                return index.all_of([], [self.compile(part)])
            case tree.Boost(part, 0):
                return index.unscored(self.compile(part))
            case tree.Boost(part, factor):
                # A boost is a wish to rank by this test, even if it has no words.
                return IndexQuery.boost_query(self._scored(part), factor)
            case tree.Prefer(required, preferred):
                return index.all_of([self.compile(required)], preferring=[self._scored(preferred)])
            case tree.Ahead(part, _):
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

    def _all_of(self, parts: Sequence[tree.Query]) -> IndexQuery:
        """Tantivy scans whole columns for a union of ranges, but looks at single records for what it must exclude.

        So where a narrower part leads, "one of these ways" is put as "not none of them".
        """
        wanted, unwanted = [], []
        has_terms = any(isinstance(part, _NARROW) for part in parts)
        has_box = any(isinstance(part, tree.InBox) for part in parts)
        for part in parts:
            match part:
                case tree.Not(negated):
                    unwanted.append(self.compile(negated))
                case tree.InBox(box) if has_terms:
                    unwanted.append(self._index.all_of([], self._places.meeting(box)))
                case tree.Period("intersects") if has_terms or has_box:
                    unwanted.append(self._index.all_of([], self._times.period(part)))
                case _:
                    wanted.append(self.compile(part))
        return self._index.all_of(wanted, unwanted)

    def _scored(self, query: tree.Query) -> IndexQuery:
        compiled = self.compile(query)
        return compiled if tree.is_ranked(query) else IndexQuery.const_score_query(compiled, 1)

    def _test(self, query: tree.Query) -> IndexQuery:
        match query:
            case tree.InCategory(facet, path):
                return self._index.term(columns.CATEGORIES, categories.term(facet, path))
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
            case tree.InBox(box):
                return self._index.any_of(self._places.meeting(box))
            case tree.LiesIn(box):
                return self._index.any_of(self._places.lying_in(box))
            case tree.Spatial(relation, geometry):
                return self._places.related(relation, geometry)
            case tree.Period():
                return self._index.any_of(self._times.period(query))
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
            case tree.Like(field, pattern, match_case):
                return self._values.like(field, pattern, match_case)
            case tree.Satisfies(field, test):
                return self._values.satisfying(field, test)
        raise TypeError(f"no way to compile {query!r}")
