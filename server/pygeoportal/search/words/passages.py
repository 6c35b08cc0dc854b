"""Marking the words of a search in a record's text, and choosing the passage that shows most of them."""

import re
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import NamedTuple

from pygeoportal.model.text.strings import UNSPACED_SCRIPT, clean, fold
from pygeoportal.model.text.words import STEMMED_LANGUAGES, WORD, english_stem, is_stop_word, stems
from pygeoportal.query import patterns
from pygeoportal.query.tree import Fuzzy, Phrase, Query, Word, Words, leaves

# In characters.
_LENGTH, _BEFORE, _MOST_READ = 230, 60, 20_000
_SINGLE = UNSPACED_SCRIPT.pattern.strip("()")
_TOKEN = re.compile(rf"{_SINGLE}|(?:(?!{_SINGLE}){WORD.pattern.removesuffix('+')})+")
_ASCII_TOKEN = re.compile("[A-Za-z0-9]+")
_PATTERN_WORD = re.compile(rf"(?:{_TOKEN.pattern}|[{patterns.ANY}{patterns.ONE}])+")


class Piece(NamedTuple):
    text: str
    is_marked: bool = False


class _Mark(NamedTuple):
    start: int
    end: int
    # The word of the search that it shows.
    shows: str


class Highlighter:
    """Marks the inflections of the words too, and passes over stop words, unless it is to mark `literally`."""

    def __init__(self, understood: Query, literally: bool = False) -> None:
        self._literally = literally
        self._stem: Callable[[str], str] = str if literally else english_stem
        # By their first stem, the rows of stems that are sought, with the words that they stand for.
        self._rows: dict[str, dict[tuple[str, ...], str]] = {}
        self._single: dict[str, str] = {}
        self._patterns: dict[str, Callable[[str], bool]] = {}
        for leaf in leaves(understood, negated=False):
            match leaf:
                case Word(text, alternatives, labels, as_beginning=as_beginning) if not is_stop_word(text):
                    for one in (text, *alternatives, *labels):
                        self._seek(one, text)
                    if as_beginning:
                        self._seek_pattern(text + patterns.ANY)
                case Phrase(_, text, slop) if slop:
                    for word in _TOKEN.findall(text):
                        self._seek(word, word)
                case Fuzzy(_, text, distance):
                    self._patterns[text] = partial(patterns.within_edits, fold(text), edits=distance)
                case Phrase(_, text):
                    self._seek(text, text)
                case Words(_, pattern):
                    for word in (match[0] for match in _PATTERN_WORD.finditer(pattern)):
                        self._seek_pattern(word)
        self._shown = {*self._patterns, *(shows for rows in self._rows.values() for shows in rows.values())}

    def marked(self, text: str, language: str) -> list[Piece]:
        return list(_pieces(text, self._marks(text, language), 0, len(text)))

    def passage(self, texts: Sequence[str], language: str, title: str = "") -> tuple[int, list[Piece]]:
        """The first text, unless another shows more of the words that the title lacks; and its best stretch."""
        seen = {mark.shows for mark in self._marks(title, language)} if texts[0] else set()
        best: tuple[tuple[int, int], int, str, list[_Mark], int] = ((0, 0), 0, clean(texts[0][:_MOST_READ]), [], 0)
        for number, text in enumerate(clean(text[:_MOST_READ]) for text in texts):
            if number and best[0][0] >= len(self._shown - seen):
                break
            marks = self._marks(text, language)
            for start in [0, *(_opening(text, mark.start) for mark in marks[:50])] if marks else ():
                shown = {mark.shows for mark in marks if start <= mark.start and mark.end <= start + _LENGTH}
                if (worth := (len(shown - seen), 0 if number else len(shown))) > best[0]:
                    best = (worth, number, text, marks, start)
        _, number, text, marks, start = best
        end = start + _LENGTH
        end = len(text) if end >= len(text) else max(text.rfind(" ", start, end + 1), end - 30)
        pieces = [Piece("… " * (start > 0)), *_pieces(text, marks, start, end), Piece(" …" * (end < len(text)))]
        return number, [piece for piece in pieces if piece.text]

    def stretches(self, text: str, language: str, length: int) -> Iterator[list[Piece]]:
        """Stretches of whole words and of about this length, which between them show every mark."""
        marks, end = self._marks(text[:_MOST_READ], language), 0
        for mark in marks:
            if mark.start < end:
                continue
            start = max(end, min(mark.start - length // 3, len(text) - length))
            start = min(text.find(" ", start, mark.start) + 1 or mark.start, mark.start) if start else 0
            end = max(start + length, mark.end)
            end = len(text) if end >= len(text) else max(text.rfind(" ", mark.end, end + 1), mark.end)
            end = max(end, *(one.end for one in marks if one.start < end))
            yield list(_pieces(text, marks, start, end))

    def _seek(self, text: str, shows: str) -> None:
        if row := tuple(self._stem(fold(match[0])) for match in _TOKEN.finditer(text)):
            self._rows.setdefault(row[0], {})[row] = shows
            self._single |= {text: shows} if len(row) == 1 else {}

    def _seek_pattern(self, pattern: str) -> None:
        if not patterns.has_wildcards(pattern):
            if self._literally or not is_stop_word(pattern):
                self._seek(pattern, pattern)
        elif WORD.search(pattern):
            self._patterns[pattern.rstrip(patterns.ANY)] = patterns.matcher(fold(pattern))

    def _marks(self, text: str, language: str) -> list[_Mark]:
        if not (self._rows or self._patterns):
            return []
        tokens, language = (
            _ASCII_TOKEN if text.isascii() else _TOKEN,
            language if language in STEMMED_LANGUAGES else "en",
        )
        words = tokens.findall(text.lower() if text.isascii() else text)
        folded = words if text.isascii() else list(map(fold, words))
        row = list(map(self._stem, folded))
        # Each is the first word, the last word, and what they show.
        hits = [
            (at, at + len(sought) - 1, shows)
            for at, stem in enumerate(row)
            if stem in self._rows
            for sought, shows in self._rows[stem].items()
            if tuple(row[at : at + len(sought)]) == sought
        ]
        if not self._literally and (language != "en" or not text.isascii()):
            own = {stem: self._single[word] for word in self._single for stem in stems(word.lower(), language)}
            hits += [
                (at, at, own[s]) for at, word in enumerate(words) for s in stems(word.lower(), language) if s in own
            ]
        for shows, matches in self._patterns.items():
            hits += [(at, at, shows) for at, word in enumerate(folded) if matches(word)]
        found = list(tokens.finditer(text)) if hits else []
        return sorted({_Mark(found[first].start(), found[last].end(), shows) for first, last, shows in hits})


def _opening(text: str, mark: int) -> int:
    """Where to begin so as to show a mark: at its sentence if that is near, else at a word."""
    if mark <= _BEFORE:
        return 0
    if (stop := text.rfind(". ", mark - _BEFORE, mark)) >= 0:
        return stop + 2
    return text.find(" ", mark - _BEFORE, mark) + 1 or mark


def _pieces(text: str, marks: list[_Mark], start: int, end: int) -> Iterator[Piece]:
    spans: list[list[int]] = []
    for mark in sorted(one for one in marks if start <= one.start < end):
        if spans and mark.start <= spans[-1][1]:
            spans[-1][1] = max(spans[-1][1], min(mark.end, end))
        else:
            spans.append([mark.start, min(mark.end, end)])
    for first, last in spans:
        yield from (Piece(text[start:first]), Piece(text[first:last], True))
        start = last
    yield Piece(text[start:end])
