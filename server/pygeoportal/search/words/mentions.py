"""The places and periods among the words of a search."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import Enum
from itertools import takewhile

from pygeoportal.gazetteer.gazetteer import Gazetteer
from pygeoportal.gazetteer.place import Place
from pygeoportal.search.words.periods import Span, read_span
from pygeoportal.search.words.syntax import Term, edited, joined

# In terms.
_LONGEST_PERIOD, _LONGEST_PLACE = 6, 4
_PREPOSITIONS = frozenset("in of at on near from for during over around across off".split())
_UNITS = frozenset("m km ft mm cm nm meter meters metre metres feet hpa mb hz kg ha rpm".split())


class Force(Enum):
    # The words are only words.
    OFF = "off"
    # Also finds what lies there, after what has the words.
    ADDS = "adds"
    # Also finds what lies there or covers it, and ranks that first.
    LEADS = "leads"
    STRICT = "strict"


@dataclass(frozen=True)
class Mention:
    about: Place | Span
    force: Force
    terms: tuple[Term, ...]
    # Such as "in the", which no record needs to have.
    lead_in: tuple[Term, ...] = ()

    def forced(self, typed: str, force: Force) -> str:
        """What to type instead, for another force."""
        written = joined(self.terms)
        if force is Force.STRICT:
            written = f'+"{written}"' if " " in written else f"+{written}"
        if force is Force.OFF:
            written = " ".join(word if word == "-" else f'"{word}"' for word in written.removeprefix("the ").split())
        if force is Force.LEADS and isinstance(self.about, Place) and self.about.ambiguous:
            written = f"in {written}"
        return edited(typed, [((self.lead_in or self.terms)[0].start, self.terms[-1].end, written)])


def find_mentions(terms: Sequence[Term], gazetteer: Gazetteer, language: str) -> list[Mention]:
    """From left to right, the longest first."""
    found: list[Mention] = []
    start = free = 0
    while start < len(terms):
        lead_in = _lead_in(terms[free : start + 1])
        read = _strict(terms[start], gazetteer, language) or _quoted(terms[start:], gazetteer, language)
        read = read or _unmarked(terms[start:], lead_in, gazetteer, language)
        if read:
            found.append(read)
            free = start + len(read.terms)
        start = max(free, start + 1)
    return found


def _strict(term: Term, gazetteer: Gazetteer, language: str) -> Mention | None:
    """A plus makes a filter of a period or a place; of a minor one only with a capital, or `+forest` would be one."""
    if term.sign != "+":
        return None
    about = read_span(term.text) or gazetteer.prominent(term.text, language)
    if not about and not term.text.islower():
        about = next(iter(gazetteer.named(term.text, language)), None)
    return Mention(about, Force.STRICT, (term,)) if about else None


def _quoted(terms: Sequence[Term], gazetteer: Gazetteer, language: str) -> Mention | None:
    """Quotes make words of a place or a period."""
    run = tuple(takewhile(lambda term: term.quoted and not term.sign, terms[:_LONGEST_PERIOD]))
    for stretch in (run[:length] for length in range(len(run), 0, -1)):
        about = read_span(joined(stretch)) or gazetteer.prominent(joined(stretch), language)
        if about and not any(term.after_or for term in stretch[1:]):
            return Mention(about, Force.OFF, stretch)
    return None


def _unmarked(terms: Sequence[Term], lead_in: tuple[Term, ...], gazetteer: Gazetteer, language: str) -> Mention | None:
    breaks = (at for at, term in enumerate(terms[:_LONGEST_PERIOD]) if not term.is_plain or (at and term.after_or))
    for length in range(next(breaks, min(len(terms), _LONGEST_PERIOD)), 0, -1):
        stretch = tuple(terms[:length])
        text = joined(stretch)
        is_measure = length < len(terms) and terms[length].text.lower() in _UNITS
        if not is_measure and (span := read_span(text)):
            return Mention(span, Force.LEADS, stretch, lead_in)
        if length <= _LONGEST_PLACE and (place := gazetteer.prominent(text, language)):
            if not place.ambiguous or (lead_in and lead_in[0].text.lower() in ("in", "near")):
                return Mention(place, Force.LEADS, stretch, lead_in)
            return Mention(place, Force.OFF if text.islower() else Force.ADDS, stretch)
    return None


def _lead_in(terms: Sequence[Term]) -> tuple[Term, ...]:
    """A preposition, with or without "the", just before the last of some terms."""
    before = [term.text.lower() for term in terms[-3:-1]]
    length = 2 if before[1:] == ["the"] else 1
    lead = tuple(terms[-1 - length : -1])
    is_plain = all(term.is_plain for term in lead) and not any(term.after_or for term in (*lead[1:], terms[-1]))
    return lead if lead and is_plain and lead[0].text.lower() in _PREPOSITIONS else ()
