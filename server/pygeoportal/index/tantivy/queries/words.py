"""Index queries for words, phrases and wildcards, with their ranking."""

import re

from tantivy import Query

from pygeoportal.index.tantivy import columns
from pygeoportal.index.tantivy.snapshot import Snapshot
from pygeoportal.model.text.strings import UNSPACED_SCRIPT, fold, searchable
from pygeoportal.query import patterns
from pygeoportal.query.fields import BY_NAME, TEXT, TITLE, Field
from pygeoportal.query.patterns import ANY, ONE
from pygeoportal.query.tree import check_clauses

# Letters that no text has, so that wildcards pass through the tokenizer as part of their word.
_DISGUISE = str.maketrans({ANY: "\ua66e", ONE: "\ua6a0"})
_REVEAL = str.maketrans({"\ua66e": ANY, "\ua6a0": ONE})
_BOOSTS = ((TITLE, 3.0), (BY_NAME["keywords"], 1.0))
_UNSPACED_RUN = re.compile(UNSPACED_SCRIPT.pattern.strip("()") + "{2,}")


def tokens(pattern: str) -> list[str]:
    return [word.translate(_REVEAL) for word in columns.ANALYZER.analyze(searchable(pattern).translate(_DISGUISE))]


def as_regex(pattern: str) -> str:
    """A pattern in the syntax of Rust's regular expressions. Wildcards stop at the separator within a term."""
    wildcards = {ANY: r"[^\x1f]*", ONE: r"[^\x1f]"}
    return "".join(wildcards.get(char) or (char if char.isalnum() else rf"\x{{{ord(char):x}}}") for char in pattern)


class WordQueries:
    def __init__(self, index: Snapshot) -> None:
        self._index = index
        self._words_used = 0

    def words(self, field: Field, pattern: str) -> Query:
        index, found = self._index, self._tokens(pattern)
        wanted = [word for word in dict.fromkeys(found) if word != ANY]
        if not wanted:
            return index.unscored(index.flag(columns.LIVE) if found else Query.empty_query())
        required = [self.word(field, word) for word in wanted]
        required += [self._sequence(field, list(run)) for run in _UNSPACED_RUN.findall(fold(pattern))]
        plain = [word.strip(ANY) for word in found if not patterns.has_wildcards(word.strip(ANY)) and word != ANY]
        # A wildcard ranks as the word inside it does.
        preferred = [self._term(field, word) for word in dict.fromkeys(plain) if word not in wanted]
        if field is TEXT:
            for other, factor in _BOOSTS:
                preferred += [Query.boost_query(self._term(other, word), factor) for word in dict.fromkeys(plain)]
            if len(plain) > 1:
                preferred.append(Query.boost_query(self._sequence(TITLE, plain), 3))
        return index.all_of(required, preferring=preferred)

    def phrase(self, field: Field, text: str, slop: int) -> Query:
        words = self._tokens(patterns.literal(text))
        if not words:
            return Query.empty_query()
        boosts = _BOOSTS if field is TEXT else ()
        preferred = [Query.boost_query(self._sequence(other, words, slop), factor) for other, factor in boosts]
        return self._index.all_of([self._sequence(field, words, slop)], preferring=preferred)

    def fuzzy(self, field: Field, text: str, distance: int) -> Query:
        column, words = columns.word_column(field), self._tokens(patterns.literal(text))
        near = [Query.fuzzy_term_query(self._index.schema, column, word, distance) for word in words]
        return self._index.all_of(near or [Query.empty_query()], preferring=[self._term(field, w) for w in words])

    def word(self, field: Field, word: str) -> Query:
        if not patterns.has_wildcards(word):
            return self._term(field, word)
        index, choices = self._index, [self._matching(field, word)]
        # Clients send `sea_ice` with `_` as their wildcard, and in the text it parts two words.
        if len(pieces := [piece for piece in word.split(ONE) if piece.strip(ANY)]) > 1:
            bare = [piece.strip(ANY) for piece in pieces]
            if not any(map(patterns.has_wildcards, bare)):
                choices.append(self._sequence(field, bare))
        return index.unscored(index.any_of(choices))

    def _matching(self, field: Field, pattern: str) -> Query:
        index, column = self._index, columns.word_column(field)
        longest = max(pattern.replace(ONE, ANY).split(ANY), key=len)
        wide_open = field is TEXT and longest and not patterns.fixed_start(pattern)
        known = index.words_containing(longest) if wide_open else None
        if known is None:
            try:
                return Query.regex_query(index.schema, column, as_regex(pattern))
            except ValueError:  # Tantivy's automata are limited in size.
                known = {term for term, _ in index.terms(column, patterns.fixed_start(pattern))}
        return index.any_term(column, list(filter(patterns.matcher(pattern), known)))

    def _tokens(self, pattern: str) -> list[str]:
        words = tokens(pattern)
        self._words_used += len(words)
        check_clauses(self._words_used)
        return words

    def _term(self, field: Field, word: str) -> Query:
        return Query.term_query(self._index.schema, columns.word_column(field), word, "freq")

    def _sequence(self, field: Field, words: list[str], slop: int = 0) -> Query:
        if len(words) == 1:
            return self._term(field, words[0])
        return Query.phrase_query(self._index.schema, columns.word_column(field), list(words), slop)
