"""The records that are most like one, among those that a caller may read."""

import math
from collections import Counter

from pygeoportal.model.entry import Entry
from pygeoportal.model.text.strings import fold
from pygeoportal.model.text.words import WORD, english_stem, is_stop_word
from pygeoportal.query.tree import AtLeast, Fitted, Not, Numbered, Query, Word, all_of
from pygeoportal.search.view import View

# So many of a record's words are counted in the catalogue, so many are sought, and so many must be shared.
_WEIGHED, _SOUGHT, _SHARED = 30, 12, 3
_MOST_READ = 3000


def similar(entry: Entry, view: View, scope: Query, limit: int) -> list[Entry]:
    """By the words that the record stresses and few others have, and by place."""
    total, weights = view.count(), {}
    for word, stress in _stressed(entry):
        if 1 < (having := view.count(Word(word))) <= max(total // 2, _SOUGHT):
            weights[word] = math.sqrt(stress) * math.log(1 + total / having)
    sought = tuple(Word(word) for word in sorted(weights, key=lambda word: -weights[word])[:_SOUGHT])
    if len(sought) < _SHARED - 1:
        return []
    alike: Query = AtLeast(min(_SHARED, max(2, len(sought) // 2)), sought)
    if (box := entry.record.footprint.envelope()) and box.width < 180:
        alike = Fitted(alike, (box,))
    return view.search(all_of([alike, Not(Numbered((entry.number,))), scope]), limit=limit).entries


def _stressed(entry: Entry) -> list[tuple[str, int]]:
    """One form of each of the words that it uses most, those of its title and keywords counting for more."""
    record, forms, counts = entry.record, dict[str, str](), Counter[str]()
    for text, stress in ((record.title, 3), (" ".join(record.keywords), 2), (record.abstract, 1)):
        for word in WORD.findall(text[:_MOST_READ].lower()):
            if len(word) > 2 and not (word.isdigit() or is_stop_word(word)):
                counts[forms.setdefault(english_stem(fold(word)), word)] += stress
    return counts.most_common(_WEIGHED)
