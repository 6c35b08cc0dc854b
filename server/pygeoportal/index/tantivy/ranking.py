"""Relevance that no record beyond the caller's reach can move.

Tantivy's BM25 takes the rarity of a word and the usual length of a text from all records, private and deleted ones
too. So every clause has a constant score instead, with BM25's three parts made another way: rarity is counted among
the readable records, how often a record has a word is indexed in a few levels, and its length is a fixed weight.
"""

import math
from collections import Counter
from collections.abc import Callable, Hashable, Iterable

from tantivy import Query

from pygeoportal.index.tantivy import columns
from pygeoportal.index.tantivy.snapshot import Snapshot
from pygeoportal.model.text.words import english_stem
from pygeoportal.query.fields import KEYWORDS, TITLE, Field

# What it adds, in rarities of a word, to have it in these fields.
BOOSTS = ((TITLE, 1.5), (KEYWORDS, 1.0))
# From so many times on, a word is worth this much more than once: BM25's curve, with k1 = 1.2.
_LEVELS = {2: 0.375, 3: 0.625, 5: 0.875, 9: 1.0}
_LEVEL_OF = {times: max(level for level in _LEVELS if level <= times) for times in range(2, max(_LEVELS) + 1)}
# In words: the lengths at which half of the advantage of being short is gone.
_USUAL_TEXT, _USUAL_TITLE = 300, 6
_MOST_CACHED = 20_000


def ranking_columns(stems: Iterable[str], title: str) -> tuple[str, float]:
    """For the stems of a record's text, the terms of those that are repeated, and the value that gives its weight."""
    counts = Counter(stems)
    repeats = " ".join([f"{_LEVEL_OF.get(times, 9)}:{word}" for word, times in counts.items() if times > 1])
    weight = (1 + 1 / (1 + counts.total() / _USUAL_TEXT)) * (1 + 0.5 / (1 + title.count(" ") / _USUAL_TITLE))
    # Tantivy multiplies a score by log2(2 + value).
    return repeats, 2**weight - 2


class Ranking:
    def __init__(self, index: Snapshot, audience: Hashable, readable: Callable[[], Query]) -> None:
        """`audience` stands for the `readable` records, whose counts are kept for as long as the snapshot."""
        self._index, self._audience, self._readable = index, audience, readable

    def rarity(self, field: Field, word: str) -> float:
        return self.rarity_of((field, word), self._index.term(columns.word_column(field), word))

    def rarity_of(self, name: Hashable, query: Query) -> float:
        """In steps that add up exactly, in whatever order a segment's clauses are summed."""
        total, having = self.count(None), self.count(name, query)
        return max(1, round(64 * math.log(1 + (total - having + 0.5) / (having + 0.5)))) / 64

    def repeats(self, word: str, rarity: float) -> list[Query]:
        index = self._index
        terms = ((f"{level}:{english_stem(word)}", more) for level, more in _LEVELS.items())
        return [Query.const_score_query(index.term(columns.REPEATS, term), rarity * more) for term, more in terms]

    def count(self, name: Hashable, *wanted: Query) -> int:
        """How many readable records match some queries, for which a name stands."""
        index, key = self._index, (self._audience, name)
        if (count := index.readable_counts.get(key)) is None:
            if len(index.readable_counts) > _MOST_CACHED:
                index.readable_counts.clear()
            count = index.readable_counts[key] = index.count(index.all_of([*wanted, self._readable()]))
        return count
