"""What may stand for each of a row of words: compounds, either way, and the terms of the thesauri."""

import re
from collections.abc import Iterator, Sequence

from pygeoportal.facets.thesauri import Thesauri
from pygeoportal.model.text.strings import distinct, fold
from pygeoportal.model.text.words import english_stem, is_stop_word
from pygeoportal.query.tree import Word

_SHORTEST_PART, _LONGEST_COMPOUND = 3, 40
# In words.
_LONGEST_LABEL = 8
_LETTERS_OR_DIGITS = re.compile(r"\d+|\D+")


def with_alternatives(words: Sequence[str], thesauri: Thesauri) -> list[Word]:
    """What stands for several words stands for each of them."""
    others, concepts = [list(_splits(word)) for word in words], [list[str]() for _ in words]
    for at in range(len(words) - 1):
        if compound := _compound(words[at], words[at + 1]):
            others[at].append(compound)
            others[at + 1].append(compound)
    for start, end, label in _labels(words, others, thesauri):
        labels, uris = thesauri.expansion(label)
        for at in range(start, end):
            others[at] += labels
            concepts[at] += uris
    return [Word(word, tuple(distinct(others[at])), tuple(distinct(concepts[at]))) for at, word in enumerate(words)]


def _splits(word: str) -> Iterator[str]:
    """`groundwater` as `ground water` among others, and `oco2` as `oco 2`. The engine knows which of them exist."""
    if len(word) > _LONGEST_COMPOUND:
        return
    if len(runs := _LETTERS_OR_DIGITS.findall(word)) > 1:
        yield " ".join(runs)
        yield from (f"{''.join(runs[:at])} {''.join(runs[at:])}" for at in range(1, len(runs)))
    elif not word.isdigit():
        cuts = range(_SHORTEST_PART, len(word) - _SHORTEST_PART + 1)
        yield from (f"{word[:at]} {word[at:]}" for at in cuts if not is_stop_word(word[:at]))


def _compound(first: str, second: str) -> str:
    if first[-1].isdigit() or second[0].isdigit():
        return "" if first[-1].isdigit() and second[0].isdigit() else first + second
    # `loch ness` must not become an inflection of `loch`.
    is_ending = len(second) < _SHORTEST_PART or len(english_stem(fold(first + second))) <= len(first)
    return "" if is_ending or is_stop_word(second) else first + second


def _labels(words: Sequence[str], compounds: list[list[str]], thesauri: Thesauri) -> Iterator[tuple[int, int, str]]:
    """The stretches of words that are a label, but for those inside a longer one: `sea ice` is no kind of `sea`."""
    reached = 0
    for start in range(len(words) if thesauri.labels else 0):
        for end in range(min(start + _LONGEST_LABEL, len(words)), max(start, reached), -1):
            stretch = words[start:end]
            spellings = [" ".join(stretch), *(["".join(stretch)] if len(stretch) == 2 else [])]
            spellings += [one for one in compounds[start] if len(stretch) == 1 and " " in one]
            if not all(map(is_stop_word, stretch)) and (labels := list(filter(thesauri.has_label, spellings))):
                yield from ((start, end, label) for label in labels)
                reached = end
                break
