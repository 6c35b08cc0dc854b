"""Solr's documents: entries with the fields that `fl` asks for."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from pygeoportal.model.entry import Entry
from pygeoportal.query.fields import Kind
from pygeoportal.query.tree import Query
from pygeoportal.search.view import View
from pygeoportal.web.protocols.solr.highlights import Highlights
from pygeoportal.web.protocols.solr.parameters import Parameters
from pygeoportal.web.protocols.solr.responses import DocList, Instant

# That of every match of a query that ranks nothing.
_EVEN_SCORE = 1.0


class Documents:
    def __init__(self, parameters: Parameters, view: View, query: Query, highlights: Highlights | None) -> None:
        self._fields, self._view, self._query = parameters.shown_fields(), view, query
        self._is_scored = None in self._fields.values()
        self._highlights = highlights

    def listed(self, batches: Iterable[Sequence[Entry]], total: int, start: int, among: Query) -> DocList:
        """A page of the `total` matches of `among`."""
        head: dict[str, Any] = {"numFound": total, "start": start}
        if self._is_scored:
            head["maxScore"] = (self._view.top_score(among) or _EVEN_SCORE) if total else 0.0
        documents = self._each(batches)
        # Passages are taken as the documents go by, and the answer needs them before it is written.
        return DocList(head, numFoundExact=True, docs=list(documents) if self._highlights else documents)

    def _each(self, batches: Iterable[Sequence[Entry]]) -> Iterator[dict[str, Any]]:
        for batch in batches:
            scores = self._view.scores(self._query, batch) if self._is_scored and batch else {}
            for entry in batch:
                if self._highlights:
                    self._highlights.add(entry)
                yield self._document(entry, scores.get(entry.number, _EVEN_SCORE))

    def _document(self, entry: Entry, score: float) -> dict[str, Any]:
        document: dict[str, Any] = {}
        for name, field in self._fields.items():
            if field is None:
                document[name] = score
            elif values := field.values(entry):
                shown = [Instant(field.shown(value)) for value in values] if field.kind is Kind.DATE else list(values)
                document[name] = shown if field.is_list else shown[0]
        return document
