"""Solr's highlighting: passages of each document, with the words of the query marked."""

from collections.abc import Callable, Iterator, Sequence
from html import escape

from pygeoportal.errors import RequestError, quoted
from pygeoportal.model.entry import Entry
from pygeoportal.model.text.strings import fold
from pygeoportal.query import patterns
from pygeoportal.query.fields import BY_NAME, TEXT, Field, Kind
from pygeoportal.query.tree import Like, Query, Word, all_of, leaves
from pygeoportal.search.view import View
from pygeoportal.search.words.passages import Highlighter, Piece
from pygeoportal.web.protocols.solr.parameters import Parameters

# The whole text of a document is searched but not kept, so these stand for it.
_TEXT_PARTS = [BY_NAME[name] for name in ("title", "abstract", "purpose", "keywords", "placeKey", "origin", "lineage")]


class Highlights:
    def __init__(self, parameters: Parameters, view: View, query: Query) -> None:
        if text := parameters.get("hl.q"):
            query = parameters.query("hl.q", text)
        tests = list(leaves(view.interpreter.understood(query), negated=False))
        names = parameters.fields_named("hl.fl", parameters.get("df", TEXT.name))
        self._markers = {
            name: _Marker(parameters, name, field, tests)
            for name, field in names.items()
            if field and (field.has_words or field.has_terms)
        }
        self.by_id: dict[str, dict[str, list[str]]] = {}

    def add(self, entry: Entry) -> None:
        self.by_id[entry.id] = {name: found for name, one in self._markers.items() if (found := one.snippets(entry))}


class _Marker:
    """Makes the snippets of one field."""

    def __init__(self, given: Parameters, name: str, field: Field, tests: Sequence[Query]) -> None:
        own = [test for test in tests if getattr(test, "field", TEXT).name == field.name]
        sought = own if given.flag("hl.requireFieldMatch", of=name) else tests
        self._field = field
        self._words = Highlighter(all_of(sought), literally=not any(isinstance(test, Word) for test in sought))
        self._wholes = [_whole_matcher(test) for test in own if isinstance(test, Like)]
        self._most, self._size = given.number("hl.snippets", 1, 1, of=name), given.number("hl.fragsize", 100, of=name)
        self._before = given.get("hl.tag.pre", given.get("hl.simple.pre", "<em>", name), name)
        self._after = given.get("hl.tag.post", given.get("hl.simple.post", "</em>", name), name)
        self._is_html = given.choice("hl.encoder", ("html", "none"), "html", name) == "html"
        self._summarises = given.flag("hl.defaultSummary", of=name)
        if (method := given.get("hl.method", "unified")) not in ("unified", "original", "fastVector"):
            raise RequestError(f"hl.method cannot be {quoted(method)}", "hl.method")

    def snippets(self, entry: Entry) -> list[str]:
        fields = _TEXT_PARTS if self._field is TEXT else [self._field]
        values = [value for field in fields for value in field.values(entry)]
        found = [one for value in values for one in self._stretches(value, entry.record.language)]
        if not found and values and self._summarises:
            found = [[Piece(values[0][: self._size or None])]]
        best = sorted(range(len(found)), key=lambda at: -len({fold(p.text) for p in found[at] if p.is_marked}))
        return ["".join(map(self._written, found[at])) for at in sorted(best[: self._most])]

    def _stretches(self, value: str, language: str) -> Iterator[list[Piece]]:
        if any(matches(value) for matches in self._wholes):
            yield [Piece(value, True)]
        elif self._field.kind is not Kind.STRING:
            yield from self._words.stretches(value, language, self._size or len(value))

    def _written(self, piece: Piece) -> str:
        text = escape(piece.text, quote=False) if self._is_html else piece.text
        return f"{self._before}{text}{self._after}" if piece.is_marked else text


def _whole_matcher(test: Like) -> Callable[[str], bool]:
    prepare = str if test.match_case else fold
    matches = patterns.matcher(prepare(test.pattern))
    return lambda value: matches(prepare(value))
