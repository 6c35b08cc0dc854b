"""From typed words to the query that they ask for. This looks at no record, so it is the same for every caller."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import groupby, pairwise

from pygeoportal import limits
from pygeoportal.facets.thesauri import Thesauri
from pygeoportal.gazetteer.gazetteer import Gazetteer
from pygeoportal.gazetteer.place import Place
from pygeoportal.model.text.languages import language_code
from pygeoportal.model.text.strings import searchable
from pygeoportal.model.text.words import WORD, is_stop_word
from pygeoportal.model.values.names import bare_identifier, name_key
from pygeoportal.query import patterns
from pygeoportal.query.comparisons import Comparisons
from pygeoportal.query.fields import KEYWORDS, TEXT
from pygeoportal.query.tree import (
    NOTHING,
    Ahead,
    Asked,
    AtLeast,
    Boost,
    Fitted,
    LiesIn,
    Like,
    Named,
    Not,
    Or,
    Phrase,
    Prefer,
    Query,
    Typed,
    Word,
    Words,
    all_of,
    any_of,
    check_clauses,
    rewritten,
)
from pygeoportal.search.words.alternatives import with_alternatives
from pygeoportal.search.words.mentions import Force, Mention, find_mentions
from pygeoportal.search.words.syntax import QUOTES, Term, read_terms

# What it adds, in rarities, that two typed words stand side by side; and in all, that they are a whole keyword.
_SIDE_BY_SIDE, _WHOLE_KEYWORD = 0.25, 5.0
# Up to so many words, having more of them beats any score. In a long question most words matter little.
FEW_WORDS = 4


@dataclass(frozen=True)
class Reading:
    terms: tuple[Term, ...]
    mentions: tuple[Mention, ...]
    # Of each plain term.
    words: dict[Term, list[Word]]
    # Whether terms were left out, for being too many.
    is_cut: bool = False


@dataclass(frozen=True)
class _Demand:
    """One thing that a record must have, or may lack if it has most of the others."""

    query: Query
    is_optional: bool = False
    # The words that it is in the form typed, and the place or period that ranks first.
    typed: tuple[str, ...] = ()
    leads: Query | None = None
    # A box takes in some of the neighbours too, so a record that names the place is surer to lie in it.
    confirms: Query | None = None


class Interpreter:
    def __init__(self, thesauri: Thesauri, gazetteer: Gazetteer, comparisons: Comparisons, language: str) -> None:
        self._language = language_code(language)
        self._thesauri, self._gazetteer, self._comparisons = thesauri, gazetteer, comparisons
        self.read = lru_cache(maxsize=256)(self._read)
        self._understood = lru_cache(maxsize=256)(self._understand)

    def understood(self, query: Query) -> Query:
        """The query in terms that an engine knows."""
        return rewritten(query, lambda test: self._understood(test) if isinstance(test, Typed | Asked) else test)

    def _read(self, pattern: str, in_portal: bool = True) -> Reading:
        terms = read_terms(pattern, in_portal)
        kept = _within_limit(terms) if in_portal else terms
        check_clauses(sum(len(term.words) for term in kept))
        words: dict[Term, list[Word]] = {}
        for run in _runs(kept):
            row = iter(with_alternatives([word for term in run for word in term.words], self._thesauri))
            words |= {term: [next(row) for _ in term.words] for term in run}
        mentions = find_mentions(kept, self._gazetteer, self._language) if in_portal else []
        return Reading(tuple(kept), tuple(mentions), words, kept != terms)

    def _understand(self, test: Typed | Asked) -> Query:
        step = test.step if isinstance(test, Asked) else "all"
        reading = self.read(test.pattern, isinstance(test, Asked))
        if not reading.terms:
            return NOTHING
        if not any(term.quoted or term.sign or term.after_or or not term.is_literal for term in reading.terms):
            found: Query = Words(TEXT, " ".join(term.text for term in reading.terms))
        else:
            demands = list(dict.fromkeys(self._demands(reading, as_beginnings=step == "beginnings")))
            found = _most(demands) if step == "most" else _all(demands)
            if closer := tuple(_closeness(reading)):
                found = Prefer(found, Or(closer))
            found = self._fitted(found, reading)
        # A pasted name finds its record first, whatever it seems to say; but among few words a sign is meant.
        is_signed = any(term.sign for term in reading.terms) and len(reading.terms) <= FEW_WORDS
        if is_signed or patterns.ANY in test.pattern:
            return found
        named = Named(name_key(test.pattern.replace(patterns.ONE, "_").strip().strip(QUOTES)))
        return Ahead(Or((found, named)), (named,))

    def _demands(self, reading: Reading, as_beginnings: bool) -> Iterator[_Demand]:
        """Those of a record, with the alternatives joined."""
        starting = {(one.lead_in or one.terms)[0]: one for one in reading.mentions if one.force is not Force.OFF}
        inside = {term for one in starting.values() for term in (*one.lead_in, *one.terms)}
        groups: list[list[list[_Demand]]] = []
        for term in reading.terms:
            if term in starting or term not in inside:
                own = [self._mention(starting[term], reading)] if term in starting else _term(term, reading)
                groups += [] if term.after_or else [[]]
                groups[-1].append([_as_beginning(one) if as_beginnings else one for one in own])
        for group in groups:
            if len(group) == 1:
                yield from group[0]
            else:
                leads = [one.leads for own in group for one in own if one.leads]
                is_optional = all(one.is_optional for own in group for one in own)
                either = Or(tuple(all_of(one.query for one in own) for own in group))
                yield _Demand(either, is_optional, leads=any_of(leads) if leads else None)

    def _mention(self, mention: Mention, reading: Reading) -> _Demand:
        about = mention.about
        there = LiesIn(about.box) if isinstance(about, Place) else self._comparisons.period(*about)
        if mention.force is Force.STRICT:
            return _Demand(there)
        words = [word for term in mention.terms for word in reading.words[term]]
        # Numbers and "since" say little of a record, so they add nothing to its score.
        named = all_of(words) if isinstance(about, Place) else Boost(all_of(words), _SIDE_BY_SIDE)
        either = Or((named, there))
        if mention.force is Force.ADDS:
            return _Demand(either, True, tuple(word.text for word in words))
        return _Demand(either, True, leads=there, confirms=named if isinstance(about, Place) else None)

    def _fitted(self, found: Query, reading: Reading) -> Query:
        meant = [one.about for one in reading.mentions if one.force in (Force.LEADS, Force.STRICT)]
        boxes = tuple(about.box for about in meant if isinstance(about, Place))
        periods = tuple(self._comparisons.period(*about) for about in meant if not isinstance(about, Place))
        return Fitted(found, boxes, periods) if meant else found


def _within_limit(terms: list[Term]) -> list[Term]:
    """In a script without spaces, each character is a word."""
    room = limits.SEARCH_WORDS
    for at, term in enumerate(terms):
        words = WORD.findall(searchable(term.text))
        if len(words) > room:
            return terms[:at] or [replace(term, text=" ".join(words[:room]))]
        room -= len(words) or 1
    return terms


def _runs(terms: Sequence[Term]) -> Iterator[list[Term]]:
    """The rows of terms whose words may belong together."""
    run: list[Term] = []
    for term in terms:
        if not term.is_plain or term.after_or:
            yield run
            run = []
        if term.is_plain:
            run.append(term)
        elif term.sign and not term.quoted and not term.is_literal:
            yield [term]
    yield run


def _term(term: Term, reading: Reading) -> list[_Demand]:
    if bare := bare_identifier(term.text.replace(patterns.ONE, "_")):
        named = Named(name_key(bare))
        found = [_Demand(Or((Phrase(TEXT, bare), named)), leads=named)]
    elif term.quoted and not patterns.has_wildcards(term.text):
        found = [_Demand(Phrase(TEXT, term.text))]
    elif term.is_literal:
        found = [_Demand(Words(TEXT, term.text), not (term.quoted or term.sign))]
    elif term.sign == "-":
        # What is struck out is the word itself, not all that a thesaurus lists below it.
        found = [_Demand(Word(" ".join(term.words)))]
    else:
        found = [_Demand(word, not term.sign, (word.text,)) for word in reading.words[term]]
    return [_Demand(Not(all_of(one.query for one in found)))] if term.sign == "-" else found


def _as_beginning(demand: _Demand) -> _Demand:
    if not (demand.is_optional and isinstance(word := demand.query, Word)) or is_stop_word(word.text):
        return demand
    return replace(demand, query=replace(word, as_beginning=True))


def _all(demands: Sequence[_Demand]) -> Query:
    typed = [word for one in demands for word in one.typed]
    tests = [one.leads for one in demands if one.leads][:FEW_WORDS]
    tests += [one.confirms for one in demands if one.confirms][:1]
    tests += [Words(TEXT, " ".join(typed))] if 0 < len(typed) <= limits.SEARCH_WORDS else []
    return Ahead(all_of(one.query for one in demands), tuple(tests))


def _most(demands: Sequence[_Demand]) -> Query:
    """Beside other words, a place or a period only ranks: all that lies in Alaska is no answer to `glaciers Alaska`."""
    required = [one.query for one in demands if not one.is_optional]
    optional = [one for one in demands if one.is_optional]
    telling = [
        one for one in optional if not (isinstance(one.query, Word) and is_stop_word(one.query.text))
    ] or optional
    settings = [one.query for one in telling if one.leads]
    wanted = tuple(one.query for one in telling if not one.leads) or tuple(settings)
    if not wanted:
        return all_of(required)
    if any(not isinstance(one, Not) for one in required):
        found: Query = Prefer(all_of(required), Or(wanted))
    else:
        found = all_of([Or(wanted), *required])
    counts = range(len(wanted), 1, -1) if len(wanted) <= FEW_WORDS else ()
    return Ahead(found, (*(AtLeast(count, wanted) for count in counts), *settings[:FEW_WORDS]))


def _closeness(reading: Reading) -> Iterator[Query]:
    """What makes a record better that has the words together."""
    for is_plain, run in groupby(reading.terms, lambda term: term.is_plain and not term.after_or):
        words = [word for term in run for word in term.words] if is_plain else []
        pairs = dict.fromkeys(" ".join(pair) for pair in pairwise(words) if not any(map(is_stop_word, pair)))
        yield from (Boost(Word(pair), _SIDE_BY_SIDE) for pair in pairs)
    if all(term.is_plain for term in reading.terms):
        yield Boost(Like(KEYWORDS, " ".join(term.text for term in reading.terms), match_case=False), _WHOLE_KEYWORD)
