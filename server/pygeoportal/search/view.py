"""The catalogue as one caller may see it. This is the one place where access is applied to reading."""

from collections import Counter
from collections.abc import Iterator, Sequence
from copy import copy
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from pygeoportal import limits
from pygeoportal.errors import NotFoundError, RequestError, quoted
from pygeoportal.index.engine import Counting, Counts, Engine, Footprints, Page
from pygeoportal.model.access import Caller
from pygeoportal.model.entry import SHORT_PREFIX, Entry, key_of
from pygeoportal.model.time.moments import LATEST
from pygeoportal.query.fields import BY_NAME, ID, Field, Kind, Unfilled
from pygeoportal.query.tree import (
    EVERYTHING,
    NOTHING,
    SAMPLE_RATE,
    And,
    AnyValue,
    Boost,
    HasKey,
    InCollection,
    Joined,
    Not,
    Numbered,
    Or,
    Query,
    Range,
    Sampled,
    Scope,
    Sort,
    Visible,
    Withdrawn,
    Word,
    check_clauses,
    is_ranked,
    leaves,
    rewritten,
)
from pygeoportal.search.collections import Collections
from pygeoportal.search.words.interpreter import Interpreter
from pygeoportal.store.store import Store


@dataclass(frozen=True)
class Withdrawal:
    """All that may be told of a record that was once public."""

    id: str
    time: int


class View:
    """One unchanging state of the catalogue, holding only what the caller may read."""

    def __init__(
        self,
        engine: Engine,
        store: Store,
        interpreter: Interpreter,
        collections: Collections,
        caller: Caller,
        scope: Scope,
    ) -> None:
        self._visible: Query = Visible(scope, None if caller.admin else caller.subjects)
        self._searcher = engine.searcher(self._visible)
        self._store = store
        self._members = partial(collections.members, self._searcher, self._visible)
        self._sample_of: View | None = None
        self._joins: dict[Joined, Query] = {}
        self.interpreter = interpreter
        self.caller = caller
        self.change = self._searcher.change
        self.weight = 1

    def sampled(self) -> "View":
        """A fixed sample of these records, in which each stands for `weight` of them."""
        sample = copy(self)
        sample._visible, sample.weight = And((Sampled(), self._visible)), SAMPLE_RATE
        sample._sample_of = self
        return sample

    def search(self, query: Query, sort: Sequence[Sort] = (), offset: int = 0, limit: int = 10) -> Page:
        """A page and the exact count. Unsorted, the order is relevance, else fit to a box, else identifier."""
        if len(sort) > limits.SORT_KEYS:
            raise RequestError(f"there are more than the limit of {limits.SORT_KEYS} sort keys", "sortby")
        if any(isinstance(key.field, Unfilled) for key in sort):
            sort = [key for key in sort if not isinstance(key.field, Unfilled)] or [Sort(ID)]
        return self._searcher.page(self._readable(query), sort, offset, limit)

    def every(self, query: Query) -> Iterator[Entry]:
        return self._searcher.entries(self._readable(query))

    def record_numbers(self, query: Query) -> NDArray[np.int64]:
        return self._searcher.record_numbers(self._readable(query))

    def numbered(self, numbers: Sequence[int]) -> list[Entry]:
        """The entries with these numbers, in this order."""
        by_number = {entry.number: entry for entry in self.every(Numbered(tuple(numbers)))}
        return [by_number[number] for number in numbers if number in by_number]

    def footprints(self, query: Query) -> Footprints:
        return self._searcher.footprints(self._readable(query))

    def changes(
        self, since: int, until: int, after: str, limit: int, query: Query = EVERYTHING
    ) -> tuple[int, list[Entry | Withdrawal]]:
        """How many matches changed, or records were withdrawn, in a time; and the first by identifier past `after`."""
        changed = self._readable(And((query, Range(BY_NAME["dateChanged"], since, until))))
        withdrawn = And((Withdrawn(since, until), Not(self._visible)))
        page = self._searcher.page(And((Or((changed, withdrawn)), Range(ID, after, with_low=False))), (), 0, limit)
        shown = set(self.record_numbers(Numbered(tuple(entry.number for entry in page.entries))).tolist())
        return page.total, [e if e.number in shown else Withdrawal(e.id, e.facts.withdrawn) for e in page.entries]

    def last_change(self) -> int:
        """When one of these records last changed, or a public one was withdrawn; 0 if never."""
        newest_first = [Sort(BY_NAME["dateChanged"], descending=True)]
        last = max((entry.facts.changed for entry in self.search(EVERYTHING, newest_first, 0, 1).entries), default=0)
        # A withdrawn record may have changed again in private, which must not show.
        while later := self._searcher.page(Withdrawn(last + 1, LATEST), newest_first, 0, 1).entries:
            last = later[0].facts.withdrawn
        return last

    def withdrawal(self, identifier: str) -> Withdrawal | None:
        hidden = next(self._searcher.entries(And((HasKey(key_of(identifier)), Not(self._visible))), 1), None)
        return Withdrawal(identifier, hidden.facts.withdrawn) if hidden and hidden.facts.withdrawn else None

    def count(self, query: Query = EVERYTHING) -> int:
        return self._searcher.count(self._readable(query))

    def frequency(self, word: Word | None) -> int:
        """Like `count`, of the word or of all, but kept for other requests."""
        return self._searcher.frequency(word)

    def scores(self, query: Query, entries: Sequence[Entry]) -> dict[int, float]:
        """The relevance of some matches, by their numbers; none if the query ranks nothing."""
        if not is_ranked(query):
            return {}
        return self._searcher.scores(self._readable(query), [entry.number for entry in entries])

    def top_score(self, query: Query) -> float | None:
        """None if nothing matches, or if the query ranks nothing."""
        # Under a boost, the order is by score alone.
        best = self.search(Boost(query, 1), limit=1).entries if is_ranked(query) else []
        return max(self.scores(query, best).values(), default=None)

    def value_counts(
        self, field: Field, query: Query, prefix: str = "", limit: int | None = None
    ) -> list[tuple[Any, int]]:
        """How many matches have each value, most first. `prefix` narrows text, whatever its case and accents."""
        if isinstance(field, Unfilled):
            return []
        if field.has_terms:
            return self._searcher.text_counts(field, self._readable(query), prefix, limit)
        values = self.numbers(field, query)
        return Counter((values if field.kind is Kind.FLOAT else values.astype(np.int64)).tolist()).most_common(limit)

    def possible_words(self, beginning: str, others: Sequence[str]) -> list[str]:
        """Words to try. They come from all records, so one may be used only once a search has found it."""
        return self._searcher.possible_words(beginning, others)

    def category_counts(self, wanted: Sequence[Counting], query: Query) -> list[Counts]:
        """How many matches are in each category."""
        return self._searcher.categories(wanted, self._readable(query))

    def spelling(self, facet: str, path: tuple[str, ...]) -> str:
        """The commonest way of writing the last step of a category that `category_counts` gave."""
        return self._searcher.spelling(facet, path, self._visible)

    def numbers(self, field: Field, query: Query) -> NDArray[np.float64]:
        """The values that the matches have of a numeric field."""
        return self.table([field], query)[:, 0]

    def table(self, fields: Sequence[Field], query: Query) -> NDArray[np.float64]:
        """A row for each match that has a value of all these numeric fields."""
        if any(isinstance(field, Unfilled) for field in fields):
            return np.empty((0, len(fields)))
        return self._searcher.table(fields, self._readable(query))

    def intervals(self, query: Query) -> NDArray[np.float64]:
        """A row for each interval that a match covers: a small number for the match, the start and the end."""
        return self._searcher.intervals(self._readable(query))

    def find(self, identifier: str) -> Entry | None:
        """The entry of an identifier, or of the short name that stands in for a long one."""
        keys = [key_of(identifier)]
        if identifier.startswith(SHORT_PREFIX) and identifier.isascii():
            # First, or a record could be given another's short name for its identifier.
            keys.insert(0, identifier.removeprefix(SHORT_PREFIX))
        return next((entry for key in keys for entry in self._searcher.entries(self._readable(HasKey(key)), 1)), None)

    def get(self, identifier: str) -> Entry:
        if entry := self.find(identifier):
            return entry
        raise NotFoundError(f"there is no record {quoted(identifier)}")

    def content(self, entry: Entry) -> bytes | None:
        """The original bytes; None if there are none, or if they were replaced a moment ago."""
        return self._store.content(entry.number, entry.facts.digest)

    def _readable(self, query: Query) -> Query:
        if query == EVERYTHING:
            return self._visible
        check_clauses(sum(1 for _ in leaves(query)))
        return And((rewritten(self.interpreter.understood(query), self._resolved), self._visible))

    def _resolved(self, test: Query) -> Query:
        if isinstance(test, InCollection):
            return self._members()
        if isinstance(test, Joined):
            return self._joined(test)
        return NOTHING if isinstance(getattr(test, "field", None), Unfilled) else test

    def _joined(self, join: Joined) -> Query:
        """Only what the caller may read leads to anything, and in a sample all of that does."""
        if join not in self._joins:
            values = tuple(value for value, _ in (self._sample_of or self).value_counts(join.source, join.part))
            self._joins[join] = self._resolved(AnyValue(join.target, values))
        return self._joins[join]
