"""What may stand for each of a row of words: compounds, either way, and the terms of the thesauri."""

import re
from collections.abc import Iterator, Sequence

from pygeoportal.facets.thesauri import Thesauri
from pygeoportal.model.text.strings import distinct, fold
from pygeoportal.model.text.words import english_stem, is_stop_word, stem_key
from pygeoportal.query.tree import Word

_SHORTEST_PART, _LONGEST_COMPOUND, _LONGEST_CODE = 3, 40, 3
# In words.
_LONGEST_LABEL = 8
_LETTERS_OR_DIGITS = re.compile(r"\d+|\D+")


def with_alternatives(words: Sequence[str], thesauri: Thesauri) -> list[Word]:
    """What stands for several words stands for each of them."""
    compounds = [list(_splits(word)) for word in words]
    for at in range(len(words) - 1):
        if compound := _compound(words[at], words[at + 1]):
            compounds[at].append(compound)
            compounds[at + 1].append(compound)
    labels, concepts = ([list[str]() for _ in words] for _ in range(2))
    for start, end, label in _labels(words, compounds, thesauri):
        texts, uris = thesauri.expansion(label)
        for at in range(start, end):
            labels[at] += texts
            concepts[at] += uris
    return list(map(_word, words, compounds, labels, concepts))


def _word(text: str, compounds: list[str], labels: list[str], concepts: list[str]) -> Word:
    """Stemmed, the ship Investigator would find each investigation; and in all text, `COM` each web address."""
    codes = [label.lower() for label in labels if label.isupper() and len(label) <= _LONGEST_CODE]
    plain = [form for label in labels if label.lower() not in codes for form in _singular_and_plural(label.lower())]
    return Word(
        text, tuple(distinct(compounds)), tuple(distinct(plain)), tuple(distinct(codes)), tuple(distinct(concepts))
    )


def _singular_and_plural(label: str) -> list[str]:
    forms = [f"{label}s", f"{label}es", f"{label[:-1]}ies", label[:-1], label[:-2], f"{label[:-3]}y"]
    is_plural = label.endswith("s")
    return [label, *(form for form in (forms[3:] if is_plural else forms[:3]) if stem_key(form) == stem_key(label))]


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
