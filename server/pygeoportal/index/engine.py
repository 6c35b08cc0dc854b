"""What the catalogue asks of a search engine, in terms of the query tree. An engine applies no access rule itself."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from pygeoportal.model.entry import Entry
from pygeoportal.query.fields import Field
from pygeoportal.query.tree import Query, Sort, Word
from pygeoportal.store.follower import Follower
from pygeoportal.store.store import Change


@dataclass(frozen=True)
class Page:
    total: int
    entries: list[Entry]


class Footprints(NamedTuple):
    """The numbers and boxes of the matches with just one box, which are quick to get, and the other matches."""

    numbers: NDArray[np.int64]
    boxes: NDArray[np.float64]
    others: Iterator[Entry]


class Counting(NamedTuple):
    """The categories of a facet down to a depth. With a `limit`, only the fullest ones; equal ones go by value."""

    facet: str
    depth: int
    limit: int | None


Counts = dict[tuple[str, ...], int]


class Searcher(ABC):
    """One unchanging state of the index, for the searches of one request. It holds deleted entries too."""

    # The last change that it holds.
    change: int

    @abstractmethod
    def page(self, query: Query, sort: Sequence[Sort], offset: int, limit: int) -> Page:
        """A page and the exact count. Unsorted, the order is relevance, else fit to a box; then identifier."""

    @abstractmethod
    def count(self, query: Query) -> int: ...

    @abstractmethod
    def frequency(self, word: Word | None) -> int:
        """How many of the readable entries have a word; with None, how many there are."""

    @abstractmethod
    def entries(self, query: Query, limit: int | None = None) -> Iterator[Entry]:
        """In no certain order."""

    @abstractmethod
    def record_numbers(self, query: Query) -> NDArray[np.int64]: ...

    @abstractmethod
    def scores(self, query: Query, numbers: Sequence[int]) -> dict[int, float]:
        """The relevance of the matches that have these numbers."""

    @abstractmethod
    def categories(self, wanted: Sequence[Counting], query: Query) -> list[Counts]:
        """How many matches are in each category."""

    @abstractmethod
    def spelling(self, facet: str, path: tuple[str, ...], query: Query) -> str:
        """The commonest way in which the matches write the last step of a category that some of them are in."""

    @abstractmethod
    def text_counts(self, field: Field, query: Query, prefix: str, limit: int | None) -> list[tuple[str, int]]:
        """How many matches have each value that starts with `prefix`, whatever its case and accents; most first."""

    @abstractmethod
    def possible_words(self, beginning: str, others: Sequence[str]) -> list[str]:
        """At least those words of any entry's text, folded, that have a beginning or are among some others."""

    @abstractmethod
    def table(self, fields: Sequence[Field], query: Query) -> NDArray[np.float64]:
        """A row for each match that has a value of all these numeric fields."""

    @abstractmethod
    def intervals(self, query: Query) -> NDArray[np.float64]:
        """A row for each interval that a match covers: a small number for the match, the start and the end."""

    @abstractmethod
    def footprints(self, query: Query) -> Footprints: ...


class Engine(Follower):
    """An index. As a follower, it applies the store's changes."""

    @abstractmethod
    def searcher(self, readable: Query) -> Searcher:
        """With at least every change committed before this call. No entry beyond `readable` may move a score."""

    @abstractmethod
    def refresh(self) -> None:
        """Catch up, and let go of what is no longer in use."""

    @abstractmethod
    def repair(self) -> bool:
        """Build the index again if it is damaged; tells whether a failed search is worth another try."""

    @abstractmethod
    def audit(self, changes: Iterable[Change]) -> Iterator[str]:
        """Each way in which the index differs from the store's rows. Later changes are passed over."""

    @abstractmethod
    def close(self) -> None:
        """End any work in the background. The engine can be used again afterwards, in a forked process too."""
