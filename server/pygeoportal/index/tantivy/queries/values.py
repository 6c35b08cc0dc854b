"""Index queries that test whole values."""

from collections.abc import Callable

from tantivy import Query

from pygeoportal.index.tantivy import columns
from pygeoportal.index.tantivy.queries.words import WordQueries, as_regex, tokens
from pygeoportal.index.tantivy.snapshot import Snapshot
from pygeoportal.model.text.strings import fold
from pygeoportal.query import patterns
from pygeoportal.query.fields import ID, Field, IntervalBound, Kind
from pygeoportal.query.patterns import ANY, ONE
from pygeoportal.query.tree import Range


class ValueQueries:
    def __init__(self, index: Snapshot, words: WordQueries) -> None:
        self._index = index
        self._words = words

    def exists(self, field: Field) -> Query:
        if isinstance(field, IntervalBound):
            return self._index.flag(columns.has_interval(field.number))
        if field.kind is Kind.PROSE:
            return self._index.flag(columns.has_prose(field))
        return Query.exists_query(columns.value_column(field))

    def range(self, query: Range) -> Query:
        field, ends = query.field, (query.with_low, query.with_high)
        if field.is_number:
            build = self._index.floats if field.kind is Kind.FLOAT else self._index.integers
            return build(columns.range_column(field), query.low, query.high, *ends)
        if field is ID:
            low, high = (None if end is None else columns.order_of(end) for end in (query.low, query.high))
            return self._index.ordered(low, high, *ends)
        return self.satisfying(field, query.holds)

    def like(self, field: Field, pattern: str, match_case: bool) -> Query:
        if not field.has_terms:
            return self._like_prose(field, pattern, match_case)
        index, column = self._index, columns.value_column(field)
        if not patterns.has_wildcards(pattern):
            if match_case:
                return index.term(column, columns.term_of(pattern))
            return index.any_term(column, [term for term, _ in index.terms(column, columns.folded_prefix(pattern))])
        if not match_case:
            try:
                return Query.regex_query(index.schema, column, as_regex(fold(pattern)) + r"\x1f.*")
            except ValueError:  # Tantivy's automata are limited in size.
                pass
        matches = patterns.matcher(pattern if match_case else fold(pattern))
        part = columns.value_of if match_case else columns.folded_of
        known = index.terms(column, fold(patterns.fixed_start(pattern)))
        return index.any_term(column, [term for term, _ in known if matches(part(term))])

    def satisfying(self, field: Field, test: Callable[[str], bool], among: Query | None = None) -> Query:
        index, column = self._index, columns.value_column(field)
        if field.has_terms:
            return index.any_term(column, [term for term, _ in index.terms(column) if test(columns.value_of(term))])
        addresses = index.addresses(among or self.exists(field))
        if field.is_number and not (field.multiple or isinstance(field, IntervalBound)):
            values = index.searcher.fast_field_values(column, addresses)
            shown = {value: bool(value) if field.kind is Kind.BOOLEAN else field.shown(value) for value in set(values)}
            passing = {value for value, text in shown.items() if test(str(text))}
            return index.numbered(index.numbers([a for a, v in zip(addresses, values, strict=True) if v in passing]))
        entries = map(index.entry, addresses)
        return index.numbered([e.number for e in entries if any(test(str(field.shown(v))) for v in field.values(e))])

    def _like_prose(self, field: Field, pattern: str, match_case: bool) -> Query:
        """The words narrow the search, and then the stored values decide."""
        index = self._index
        pieces = [tokens(piece) for piece in pattern.replace(ONE, ANY).split(ANY)]
        clues = sorted({word for piece in pieces for word in piece}, key=len)[-3:]
        candidates = index.all_of([self.exists(field), *(self._words.word(field, ANY + c + ANY) for c in clues)])
        if not match_case and fold(pattern) == ANY + "".join(clues[:1]) + ANY:
            return candidates
        matches = patterns.matcher(pattern if match_case else fold(pattern))
        return self.satisfying(field, matches if match_case else lambda value: matches(fold(value)), candidates)
