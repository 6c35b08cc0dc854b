"""One unchanging state of the index, and the few kinds of Tantivy query from which all others are built."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

import msgspec
import numpy as np
import tantivy
from numpy.typing import NDArray
from tantivy import DocAddress, FieldType, Occur, Query

from pygeoportal.index.tantivy import columns
from pygeoportal.index.tantivy.vocabulary import Vocabulary
from pygeoportal.model.entry import Entry
from pygeoportal.query.fields import TEXT

_decode_entry = msgspec.json.Decoder(Entry).decode
_LARGEST = 2**63 - 1


@dataclass(frozen=True)
class Matches:
    """How many there are, and the quickest query for them, whose scores mean nothing."""

    count: int
    query: Query


class Snapshot:
    def __init__(self, index: tantivy.Index, change: int, intervals: int, vocabulary: Vocabulary) -> None:
        self.change = change
        self.intervals = intervals
        self.schema = index.schema
        self.searcher = index.searcher()
        self._index = index
        self._vocabulary = vocabulary
        # Footprints by record number, for the searches that need Shapely.
        self.geometries: dict[int, Any] = {}
        self.readable_counts: dict[object, int] = {}
        self.spellings: dict[object, str] = {}
        self._flag_counts: dict[str, int] = {}

    # Building queries

    def term(self, column: str, value: str) -> Query:
        return Query.term_query(self.schema, column, value, "basic")

    def any_term(self, column: str, values: Sequence[Any]) -> Query:
        if len(values) == 1:
            return self.term(column, values[0])
        return Query.term_set_query(self.schema, column, values) if values else Query.empty_query()

    def flag(self, name: str) -> Query:
        return self.term(columns.FLAGS, name)

    def numbered(self, numbers: Sequence[int]) -> Query:
        return self.any_term(columns.NUMBER, numbers)

    def floats(
        self,
        column: str,
        low: float | None,
        high: float | None,
        with_low: bool = True,
        with_high: bool = True,
    ) -> Query:
        # Tantivy orders -0.0 before 0.0, so a bound of zero must take the side that includes or excludes both.
        low = None if low is None else float(low) or (-0.0 if with_low else 0.0)
        high = None if high is None else float(high) or (0.0 if with_high else -0.0)
        if low is None and high is None:
            return Query.exists_query(column)
        inclusive = with_low or low is None, with_high or high is None
        return Query.range_query(self.schema, column, FieldType.Float, low, high, *inclusive)

    def integers(
        self,
        column: str,
        low: float | None,
        high: float | None,
        with_low: bool = True,
        with_high: bool = True,
    ) -> Query:
        first = -_LARGEST if low is None else math.ceil(low) if with_low else math.floor(low) + 1
        last = _LARGEST if high is None else math.floor(high) if with_high else math.ceil(high) - 1
        first, last = max(first, -_LARGEST), min(last, _LARGEST)
        if first > last:
            return Query.empty_query()
        return Query.range_query(self.schema, column, FieldType.Integer, first, last)

    def ordered(self, low: str | None, high: str | None, with_low: bool = True, with_high: bool = True) -> Query:
        """A range of values of the ORDER column. Only Tantivy's parser makes ranges of text."""
        bounds = f"{'[' if with_low else '{'}{low or '*'} TO {high or '*'}{']' if with_high else '}'}"
        return self._index.parse_query(f"{columns.ORDER}:{bounds}")

    @staticmethod
    def all_of(parts: Sequence[Query], without: Iterable[Query] = (), preferring: Iterable[Query] = ()) -> Query:
        clauses = [(Occur.Must, part) for part in parts or [Query.const_score_query(Query.all_query(), 0)]]
        clauses += [(Occur.MustNot, part) for part in without] + [(Occur.Should, part) for part in preferring]
        return clauses[0][1] if len(clauses) == 1 else Query.boolean_query(clauses)

    @staticmethod
    def any_of(parts: Sequence[Query]) -> Query:
        if len(parts) < 2:
            return parts[0] if parts else Query.empty_query()
        return Query.boolean_query([(Occur.Should, part) for part in parts])

    @staticmethod
    def at_least(count: int, parts: Sequence[Query]) -> Query:
        return Query.boolean_query([(Occur.Should, part) for part in parts], count)

    @staticmethod
    def unscored(query: Query) -> Query:
        return Query.const_score_query(query, 0)

    # Running them

    def in_use(self, flag: str) -> bool:
        """Whether any record may have a flag, so that queries can leave out what cannot match."""
        if flag not in self._flag_counts:
            self._flag_counts[flag] = self.searcher.doc_freq(columns.FLAGS, flag)
        return self._flag_counts[flag] > 0

    def has_term(self, column: str, term: str) -> bool:
        """Whether any record may have it, be that a private or a deleted one."""
        return self.searcher.doc_freq(column, term) > 0

    def count(self, query: Query) -> int:
        return self.top(query, 1, columns.NUMBER)[0]

    def top(
        self, query: Query, limit: int, column: str | None = None, descending: bool = True
    ) -> tuple[int, list[tuple[Any, DocAddress]]]:
        """The count, and the first values and addresses by a column, or else by score."""
        order = tantivy.Order.Desc if descending else tantivy.Order.Asc
        limit = max(1, min(limit, self.searcher.num_docs))
        result: Any = self.searcher.search(
            query, limit, order_by_field=column, order=order, weight_by_field=None if column else columns.WEIGHT
        )
        return result.count, result.hits

    def addresses(self, query: Query, limit: int | None = None, expected: int = 1000) -> list[DocAddress]:
        count, hits = self.top(query, limit or expected, columns.NUMBER)
        if limit is None and count > len(hits):
            hits = self.top(query, count, columns.NUMBER)[1]
        return [address for _, address in hits]

    def numbers(self, addresses: list[DocAddress]) -> list[int]:
        found: list[Any] = self.searcher.fast_field_values(columns.NUMBER, addresses)
        return found

    def table(self, names: Sequence[str], addresses: list[DocAddress]) -> NDArray[np.float64]:
        """Numeric columns as one row for each address, with NaN for no value."""
        values = [self.searcher.fast_field_values(name, addresses) for name in names]
        return np.array(values, dtype=np.float64).reshape(len(names), len(addresses)).T

    def terms(
        self, column: str, prefix: str = "", among: Query | None = None, limit: int | None = None
    ) -> list[tuple[str, int]]:
        """Terms with their counts, most frequent first. Without `among`, deleted records may still count."""
        return self.searcher.terms_with_prefix(column, prefix, among, limit)

    def words_containing(self, piece: str) -> set[str] | None:
        return self._vocabulary.containing(piece, self.change, self._all_words)

    def words_beginning(self, start: str) -> list[str]:
        return self._vocabulary.beginning(start, self.change, self._all_words)

    def _all_words(self) -> Iterable[str]:
        return (term for term, _ in self.terms(columns.word_column(TEXT)))

    def entry(self, address: DocAddress) -> Entry:
        return _decode_entry(self.searcher.doc(address)[columns.ENTRY][0])
