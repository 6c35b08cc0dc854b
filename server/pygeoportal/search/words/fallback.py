"""What the portal tries when no record has all the words."""

from dataclasses import dataclass, replace

from pygeoportal.model.text.words import WORD, is_stop_word
from pygeoportal.model.values.names import bare_identifier
from pygeoportal.query import patterns
from pygeoportal.query.tree import Asked, Query, all_of
from pygeoportal.search.view import View
from pygeoportal.search.words.demands import FEW_WORDS
from pygeoportal.search.words.interpreter import Reading
from pygeoportal.search.words.mentions import Force
from pygeoportal.search.words.spelling import correction
from pygeoportal.search.words.syntax import Term, edited

# In a text with more unknown words than these, they are no slips.
_MOST_CORRECTED = 4


@dataclass(frozen=True)
class Answer:
    """The search that is run in the end."""

    asked: Asked
    # The text with its spelling corrected, if it was.
    corrected: str = ""
    # The words that no record has.
    unknown: tuple[str, ...] = ()
    # Whether it has so many words that no record has all, and the score alone gives the order.
    is_question: bool = False


def answer(pattern: str, view: View, scope: Query) -> Answer:
    """The first step that finds something in a scope. Filters play no part, so narrowing a result keeps its step."""

    def finds(query: Query) -> bool:
        return view.count(all_of([query, scope])) > 0

    literal, reading = Asked(pattern, "all"), view.interpreter.read(pattern)
    terms = open_terms(reading)
    if not terms or finds(literal):
        return Answer(literal)
    if finds(begun := Asked(pattern, "beginnings")):
        return Answer(begun)
    words = dict.fromkeys(word for term in terms for word in reading.words[term] if not is_stop_word(word.text))
    missing = [word for word in words if not finds(word)]
    unknown = [word.text for word in missing if not finds(replace(word, as_beginning=True))]
    mended = {word: correction(word, view, scope) for word in unknown} if len(unknown) <= _MOST_CORRECTED else {}
    mended = {word: better for word, better in mended.items() if better}
    corrected = _replaced(pattern, terms, mended)
    for asked in (Asked(corrected, "all"), Asked(corrected, "beginnings")) if mended else ():
        if finds(asked):
            return Answer(asked, patterns.written(corrected))
    completed = {word.text: word.text + patterns.ANY for word in missing if word.text not in unknown}
    left = tuple(word for word in unknown if word not in mended)
    # Without the unknown words, a place or a period may be all that is left.
    has_setting = any(one.force is Force.LEADS for one in reading.mentions)
    for changes in (mended | completed, *[mended | completed | dict.fromkeys(left, "")] * has_setting):
        if finds(most := Asked(_replaced(pattern, terms, changes), "most")):
            return Answer(most, patterns.written(corrected) if mended else "", left, len(words) > FEW_WORDS)
    return Answer(literal, unknown=left)


def open_terms(reading: Reading) -> list[Term]:
    """The terms that a step may change: neither quoted nor signed, and no DOI, place or period."""
    mentions = (one for one in reading.mentions if one.force is not Force.OFF)
    taken = {term for one in mentions for term in (*one.lead_in, *one.terms)}
    return [term for term in reading.terms if term.is_plain and term not in taken and not bare_identifier(term.text)]


def as_typed(pattern: str, reading: Reading) -> str:
    """What to type so that no step is taken."""
    return edited(pattern, ((term.start, term.end, f'"{term.text}"') for term in open_terms(reading)))


def _replaced(pattern: str, terms: list[Term], new: dict[str, str]) -> str:
    texts = (WORD.sub(lambda word: new.get(word[0].lower(), word[0]), term.text) for term in terms)
    return edited(pattern, ((term.start, term.end, text) for term, text in zip(terms, texts, strict=True)))
