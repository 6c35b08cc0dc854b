"""Index queries for words as people type them: in any of their forms, and with what may stand for them."""

from collections.abc import Sequence

from tantivy import Query

from pygeoportal.index.tantivy import columns
from pygeoportal.index.tantivy.queries.words import as_regex, tokens
from pygeoportal.index.tantivy.ranking import BOOSTS, Ranking
from pygeoportal.index.tantivy.snapshot import Snapshot
from pygeoportal.model.text.words import STEMMED_LANGUAGES, english_stem, stems
from pygeoportal.query import tree
from pygeoportal.query.fields import BY_NAME, KEYWORDS, TEXT, TITLE, Field

_TEXT_STEMS = columns.STEMS[TEXT]
# What it adds, in rarities of the word, to have it just as it was typed.
_AS_TYPED = 0.1
# From so many letters on, few words begin with them.
_SELECTIVE = 3


class TypedQueries:
    def __init__(self, index: Snapshot, ranking: Ranking) -> None:
        self._index = index
        self._ranking = ranking
        self._rows: dict[tree.Word, list[tuple[str, ...]]] = {}

    def matching(self, word: tree.Word) -> Query:
        index, found = self._index, self._within(TEXT, word)
        if word.concepts:
            uris = [columns.term_of(concept) for concept in word.concepts]
            found = index.any_of([found, index.any_term(columns.value_column(BY_NAME["keywordUri"]), uris)])
        return index.unscored(found)

    def word(self, word: tree.Word) -> Query:
        """All that stands for a word shares one rarity, so that a rare synonym does not outrank the word itself."""
        index, found = self._index, self.matching(word)
        rarity = self._ranking.rarity_of(word, found)
        better = [Query.const_score_query(self._within(field, word), rarity * more) for field, more in BOOSTS]
        if len(typed := tokens(word.text)) == 1:
            better.append(Query.const_score_query(index.term(columns.word_column(TEXT), typed[0]), rarity * _AS_TYPED))
            better += self._ranking.repeats(typed[0], rarity)
        return index.all_of([Query.const_score_query(found, rarity)], preferring=better)

    def _find_rows(self, word: tree.Word) -> list[tuple[str, ...]]:
        """The terms, and the rows of terms, that are a match. Those that no record can have are left out."""
        index, texts = self._index, (word.text, *word.alternatives)
        languages = ["en", *(code for code in STEMMED_LANGUAGES if index.in_use(columns.has_stems(code)))]
        rows: set[tuple[str, ...]] = set()
        for text, parts in zip(texts, map(tokens, texts), strict=True):
            rows.add(tuple(map(english_stem, parts)))
            if len(parts) == 1:
                rows.update((stem,) for stem in stems(text, "en"))
                rows.update((columns.stem_term(stem, code),) for code in languages for stem in stems(text, code))
        return sorted(row for row in rows if row and all(index.has_term(_TEXT_STEMS, term) for term in row))

    def _within(self, field: Field, word: tree.Word) -> Query:
        if (rows := self._rows.get(word)) is None:
            rows = self._rows[word] = self._find_rows(word)
        index, column = self._index, columns.STEMS[field]
        ways = [Query.phrase_query(index.schema, column, list(row)) for row in rows if len(row) > 1]
        ways += [index.term(column, row[0]) for row in rows if len(row) == 1]
        ways += self._written(field, word.labels)
        ways += [
            way for own in ((TITLE, KEYWORDS) if field is TEXT else (field,)) for way in self._written(own, word.codes)
        ]
        if word.as_beginning and len(typed := tokens(word.text)) == 1:
            ways.append(self._beginning(columns.word_column(field), typed[0]))
        return index.any_of(ways)

    def _written(self, field: Field, texts: Sequence[str]) -> list[Query]:
        index, column = self._index, columns.word_column(field)
        rows = [row for row in map(tokens, texts) if row and all(index.has_term(column, word) for word in row)]
        phrases = [Query.phrase_query(index.schema, column, list(row)) for row in rows if len(row) > 1]
        return [*phrases, *(index.term(column, row[0]) for row in rows if len(row) == 1)]

    def _beginning(self, column: str, beginning: str) -> Query:
        """An automaton takes longer to build than a few words take to list."""
        index = self._index
        if len(beginning) < _SELECTIVE:
            return Query.regex_query(index.schema, column, as_regex(beginning) + ".*")
        return index.any_term(column, [term for term, _ in index.terms(column, beginning)])
