"""Finding more of the same: the records most like one, and the words that a search's best results share."""

import math
from collections import Counter
from collections.abc import Sequence

from pygeoportal.model.entry import Entry
from pygeoportal.model.text.strings import fold
from pygeoportal.model.text.words import WORD, english_stem, is_stop_word
from pygeoportal.query.tree import And, AtLeast, Boost, Fitted, Not, Numbered, Or, Query, Word, all_of
from pygeoportal.search.view import View

# So many words are counted in the catalogue, so many are sought, and so many must be shared.
_WEIGHED, _SOUGHT, _SHARED = 24, 10, 3
_MOST_READ = 3000
# So many results give feedback to so many, and their most telling word counts for this much of a typed one.
_BEST, _REORDERED, _FEEDBACK = 3, 30, 0.5


def similar(entry: Entry, view: View, scope: Query, limit: int) -> list[Entry]:
    """By the words that the record stresses and few others have, and by place."""
    sought = tuple(map(Word, _telling([entry], view)))
    if len(sought) < _SHARED - 1:
        return []
    alike: Query = AtLeast(min(_SHARED, max(2, len(sought) // 2)), sought)
    if (box := entry.record.footprint.envelope()) and box.width < 180:
        alike = Fitted(alike, (box,))
    return view.search(all_of([alike, Not(Numbered((entry.number,))), scope]), limit=limit).entries


def feedback(query: Query, view: View) -> Query:
    """To be preferred among a question's results: the best of them know the subject's words better than it does."""
    leading = view.search(query, limit=_REORDERED).entries
    weights = _telling(leading[:_BEST], view)
    most = max(weights.values(), default=1)
    # In steps that add up exactly.
    words = (Boost(Word(word), math.ceil(16 * _FEEDBACK * one / most) / 16) for word, one in weights.items())
    return And((Numbered(tuple(entry.number for entry in leading)), Or(tuple(words))))


def _telling(entries: Sequence[Entry], view: View) -> dict[str, float]:
    """Some words with their stress, the most telling first. Earlier records count for more."""
    forms, stresses = dict[str, str](), dict[str, float]()
    for rank, counts in enumerate((_stressed(entry, forms) for entry in entries), 1):
        for word, count in counts.items():
            stresses[word] = stresses.get(word, 0) + count / counts.total() / math.sqrt(rank)
    total, worth = view.frequency(None), {}
    for word in sorted(stresses, key=lambda word: -stresses[word])[:_WEIGHED]:
        if 1 < (having := view.frequency(Word(word))) <= max(total // 2, _SOUGHT):
            worth[word] = stresses[word] * math.log(1 + total / having)
    return {word: stresses[word] for word in sorted(worth, key=lambda word: -worth[word])[:_SOUGHT]}


def _stressed(entry: Entry, forms: dict[str, str]) -> Counter[str]:
    """How much it uses each word, its title and keywords counting for more. `forms` keeps one form of each stem."""
    record, counts = entry.record, Counter[str]()
    for text, stress in ((record.title, 3), (" ".join(record.keywords), 2), (record.abstract, 1)):
        for word in WORD.findall(text[:_MOST_READ].lower()):
            if len(word) > 2 and not (word.isdigit() or is_stop_word(word)):
                counts[forms.setdefault(english_stem(fold(word)), word)] += stress
    return counts
