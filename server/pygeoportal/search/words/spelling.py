"""Correcting a word from the words of the records that a caller may read."""

from rapidfuzz import process
from rapidfuzz.distance import OSA

from pygeoportal.model.text.strings import fold
from pygeoportal.query.fields import TEXT
from pygeoportal.query.tree import Boost, Query, Words, all_of
from pygeoportal.search.view import View

# In letters: a shorter word is too like too many others, and from the second length on it may have two slips.
_SHORTEST, _LONG, _LONGEST = 4, 8, 40
_FIRST_LETTERS = "abcdefghijklmnopqrstuvwxyz"


def correction(word: str, view: View, scope: Query) -> str:
    """The nearest word and, of those equally near, the commonest; or nothing. Numbers and codes are left alone."""
    word = fold(word)
    if not (_SHORTEST <= len(word) <= _LONGEST and word.isalpha()):
        return ""
    # Slips in the first letter are rare, so they are sought only where the rest is right.
    otherwise = [word[1:], word[1] + word[0] + word[2:]]
    otherwise += [letter + rest for letter in _FIRST_LETTERS for rest in (word, word[1:])]
    known = view.possible_words(word[0], otherwise)
    near = process.extract(word, known, scorer=OSA.distance, score_cutoff=1 + (len(word) >= _LONG), limit=None)
    for distance in (1, 2):
        candidates = [one for one, edits, _ in near if edits == distance and one.isalpha()]
        counts = {one: view.count(all_of([Boost(Words(TEXT, one), 0), scope])) for one in sorted(set(candidates))}
        if any(counts.values()):
            return max(counts, key=counts.__getitem__)
    return ""
