"""Index queries for words, phrases and wildcards, with their ranking."""

import re

from tantivy import Query

from pygeoportal.index.tantivy import columns
from pygeoportal.index.tantivy.ranking import BOOSTS, Ranking
from pygeoportal.index.tantivy.snapshot import Snapshot
from pygeoportal.model.text.strings import UNSPACED_SCRIPT, fold, searchable
from pygeoportal.query import patterns
from pygeoportal.query.fields import TEXT, TITLE, Field
from pygeoportal.query.patterns import ANY, ONE
from pygeoportal.query.tree import check_clauses

# Letters that no text has, so that wildcards pass through the tokenizer as part of their word.
_DISGUISE = str.maketrans({ANY: "\ua66e", ONE: "\ua6a0"})
_REVEAL = str.maketrans({"\ua66e": ANY, "\ua6a0": ONE})
_UNSPACED_RUN = re.compile(UNSPACED_SCRIPT.pattern.strip("()") + "{2,}")


def tokens(pattern: str) -> list[str]:
    return [word.translate(_REVEAL) for word in columns.ANALYZER.analyze(searchable(pattern).translate(_DISGUISE))]


def as_regex(pattern: str) -> str:
    """A pattern in the syntax of Rust's regular expressions. Wildcards stop at the separator within a term."""
    wildcards = {ANY: r"[^\x1f]*", ONE: r"[^\x1f]"}
    return "".join(wildcards.get(char) or (char if char.isalnum() else rf"\x{{{ord(char):x}}}") for char in pattern)


class WordQueries:
    def __init__(self, index: Snapshot, ranking: Ranking) -> None:
        self._index = index
        self._ranking = ranking
        self._words_used = 0

    def words(self, field: Field, pattern: str) -> Query:
        index, found = self._index, self._tokens(pattern)
        wanted = [word for word in dict.fromkeys(found) if word != ANY]
        if not wanted:
            return index.unscored(index.flag(columns.LIVE) if found else Query.empty_query())
        required = [index.unscored(self.word(field, word)) for word in wanted]
        required += [index.unscored(self._sequence(field, list(run))) for run in _UNSPACED_RUN.findall(fold(pattern))]
        # A wildcard ranks as the word inside it does.
        plain = [word.strip(ANY) for word in found if not patterns.has_wildcards(word.strip(ANY)) and word != ANY]
        preferred = [part for word in dict.fromkeys(plain) for part in self._scored(field, [word])]
        if field is TEXT and len(plain) > 1:
            preferred.append(Query.const_score_query(self._sequence(TITLE, plain), 3 * self._rarity(field, plain)))
        return index.all_of(required, preferring=preferred)

    def phrase(self, field: Field, text: str, slop: int) -> Query:
        words = self._tokens(patterns.literal(text))
        if not words:
            return Query.empty_query()
        itself, *preferred = self._scored(field, words, slop)
        return self._index.all_of([itself], preferring=preferred)

    def fuzzy(self, field: Field, text: str, distance: int) -> Query:
        column, words = columns.word_column(field), self._tokens(patterns.literal(text))
        near = [Query.fuzzy_term_query(self._index.schema, column, word, distance) for word in words]
        exact = [self._scored(field, [word])[0] for word in words]
        return self._index.all_of(
            [Query.const_score_query(one, 1) for one in near] or [Query.empty_query()], preferring=exact
        )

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

    def _scored(self, field: Field, words: list[str], slop: int = 0) -> list[Query]:
        """A word or a phrase in a field, and then each thing that makes a match of it better."""
        rarity = self._rarity(field, words)
        places = [(field, 1.0), *(BOOSTS if field is TEXT else ())]
        found = [Query.const_score_query(self._sequence(one, words, slop), rarity * factor) for one, factor in places]
        return found + (self._ranking.repeats(words[0], rarity) if field is TEXT and len(words) == 1 else [])

    def _rarity(self, field: Field, words: list[str]) -> float:
        return sum(self._ranking.rarity(field, word) for word in words)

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
        return Query.term_query(self._index.schema, columns.word_column(field), word, "basic")

    def _sequence(self, field: Field, words: list[str], slop: int = 0) -> Query:
        if len(words) == 1:
            return self._term(field, words[0])
        return Query.phrase_query(self._index.schema, columns.word_column(field), list(words), slop)
