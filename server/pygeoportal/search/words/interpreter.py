"""From typed words to the query that they ask for. This looks at no record, so it is the same for every caller."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import groupby, pairwise

from pygeoportal import limits
from pygeoportal.facets.thesauri import Thesauri
from pygeoportal.gazetteer.gazetteer import Gazetteer
from pygeoportal.gazetteer.place import Place
from pygeoportal.model.entry import key_of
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
    Boost,
    Fitted,
    HasKey,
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
    check_clauses,
    rewritten,
)
from pygeoportal.search.words.alternatives import with_alternatives
from pygeoportal.search.words.demands import FEW_WORDS, Demand, Need, either, meeting_all, meeting_most
from pygeoportal.search.words.mentions import Force, Mention, find_mentions
from pygeoportal.search.words.syntax import QUOTES, Term, read_terms

# What it adds, in rarities, that two typed words stand side by side; and in all, that they are a whole keyword.
_SIDE_BY_SIDE, _WHOLE_KEYWORD = 0.25, 5.0
# Numbers and "since" say little of a record.
_DATE_AS_WORDS = 0.25


@dataclass(frozen=True)
class Reading:
    terms: tuple[Term, ...]
    mentions: tuple[Mention, ...]
    # Of each plain term.
    words: dict[Term, list[Word]]
    # Whether terms were left out, for being too many.
    is_cut: bool = False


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
            found = meeting_most(demands) if step == "most" else meeting_all(demands)
            if closer := tuple(_closeness(reading)):
                found = Prefer(found, Or(closer))
            found = self._fitted(found, reading)
        # A pasted name finds its record first, whatever it seems to say; but among few words a sign is meant.
        is_signed = any(term.sign for term in reading.terms) and len(reading.terms) <= FEW_WORDS
        if is_signed or patterns.ANY in test.pattern:
            return found
        name = test.pattern.replace(patterns.ONE, "_").strip().strip(QUOTES)
        return Ahead(Or((found, named := Named(name_key(name)))), (HasKey(key_of(name)), named))

    def _demands(self, reading: Reading, as_beginnings: bool) -> Iterator[Demand]:
        """Those of a record, with the alternatives joined."""
        starting = {(one.lead_in or one.terms)[0]: one for one in reading.mentions if one.force is not Force.OFF}
        inside = {term for one in starting.values() for term in (*one.lead_in, *one.terms)}
        turned_off = {term for one in reading.mentions for term in one.terms if term.quoted} - inside
        groups: list[list[list[Demand]]] = []
        for term in (term for term in reading.terms if term in starting or term not in inside):
            own = [self._mention(starting[term], reading)] if term in starting else _term(term, reading)
            own = [replace(one, need=Need.FILTER) if term in turned_off else one for one in own]
            groups += [] if term.after_or else [[]]
            groups[-1].append([one.as_beginning() if as_beginnings else one for one in own])
        for group in groups:
            yield from group[0] if len(group) == 1 else [either(group)]

    def _mention(self, mention: Mention, reading: Reading) -> Demand:
        about = mention.about
        there = (
            LiesIn(about.box, self._gazetteer.pieces(about))
            if isinstance(about, Place)
            else self._comparisons.period(*about)
        )
        if mention.force is Force.STRICT:
            return Demand(there, Need.FILTER)
        words = [word for term in mention.terms for word in reading.words[term]]
        named = all_of(words)
        if mention.force is Force.ADDS:
            return Demand(Or((named, there)), Need.WANTED, typed=tuple(word.text for word in words))
        if isinstance(about, Place):
            return Demand(Or((named, there)), Need.WANTED, leads=there, confirms=named)
        return Demand(Or((Boost(named, _DATE_AS_WORDS), there)), Need.WANTED, leads=there)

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


def _term(term: Term, reading: Reading) -> list[Demand]:
    need = Need.INSISTED if term.quoted or term.sign else Need.WANTED
    if bare := bare_identifier(term.text.replace(patterns.ONE, "_")):
        named = Named(name_key(bare))
        found = [Demand(Or((Phrase(TEXT, bare), named)), Need.INSISTED, leads=named)]
    elif term.quoted and not patterns.has_wildcards(term.text):
        found = [Demand(Phrase(TEXT, term.text), need)]
    elif term.is_literal:
        found = [Demand(Words(TEXT, term.text), need)]
    elif term.sign == "-":
        # What is struck out is the word itself, not all that a thesaurus lists below it.
        found = [Demand(Word(" ".join(term.words)), need)]
    else:
        found = [Demand(word, need, typed=(word.text,)) for word in reading.words[term]]
    return [Demand(Not(all_of(one.query for one in found)), Need.FILTER)] if term.sign == "-" else found


def _closeness(reading: Reading) -> Iterator[Query]:
    """What makes a record better that has the words together."""
    for is_plain, run in groupby(reading.terms, lambda term: term.is_plain and not term.after_or):
        words = [word for term in run for word in term.words] if is_plain else []
        pairs = dict.fromkeys(" ".join(pair) for pair in pairwise(words) if not any(map(is_stop_word, pair)))
        yield from (Boost(Word(pair), _SIDE_BY_SIDE) for pair in pairs)
    if all(term.is_plain for term in reading.terms):
        yield Boost(Like(KEYWORDS, " ".join(term.text for term in reading.terms), match_case=False), _WHOLE_KEYWORD)
