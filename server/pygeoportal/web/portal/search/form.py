"""A search as the portal's address holds it."""

from dataclasses import dataclass, replace

from flask import request

from pygeoportal.errors import RequestError, quoted
from pygeoportal.model.place.boxes import Box
from pygeoportal.query.facet_paths import split_paths
from pygeoportal.query.fields import BY_NAME
from pygeoportal.query.tree import Sort
from pygeoportal.web.portal import pages
from pygeoportal.web.portal.pages import Pairs
from pygeoportal.web.portal.search.place_field import read_place

SORTS = {
    "relevance": ("Relevance", []),
    "added": ("Recently added", [Sort(BY_NAME["dateUploaded"], True), Sort(BY_NAME["date"], True)]),
    "date": ("Date, newest first", [Sort(BY_NAME["date"], True)]),
    "title": ("Title", [Sort(BY_NAME["title"])]),
}


@dataclass(frozen=True)
class SearchForm:
    text: str
    in_solr: bool
    # The Place field.
    bbox: str
    start: str
    end: str
    within: bool
    # Those of `facet.q`, and those of `facet.any`.
    paths: tuple[str, ...]
    choices: tuple[str, ...]
    sort: str
    # The collection whose items are searched; and whether the items of all are listed too.
    parent: str
    with_items: bool

    @classmethod
    def from_request(cls) -> "SearchForm":
        def get(name: str) -> str:
            return request.args.get(name, "").strip()

        def paths(name: str) -> tuple[str, ...]:
            return tuple(dict.fromkeys(split_paths(request.args.getlist(name))))

        return cls(
            get("q"),
            get("syntax") == "solr",
            get("bbox"),
            get("from"),
            get("to"),
            get("time") == "within",
            paths("facet.q"),
            paths("facet.any"),
            get("sort"),
            get("parent"),
            get("items") == "true",
        )

    @property
    def has_period(self) -> bool:
        return bool(self.start or self.end)

    @property
    def order(self) -> str:
        """Relevance needs words or a box."""
        chosen = self.sort or "relevance"
        return "added" if chosen == "relevance" and not (self.text or self.bbox) else chosen

    def box(self) -> Box | None:
        return read_place(self.bbox).box if self.bbox else None

    def during(self, start: str, end: str) -> "SearchForm":
        return replace(self, start=start, end=end)

    def saying(self, text: str) -> "SearchForm":
        return replace(self, text=text)

    def at(self, place: str) -> "SearchForm":
        return replace(self, bbox=place)

    def pairs(self) -> Pairs:
        given = [("q", self.text), ("syntax", "solr" * self.in_solr), ("bbox", self.bbox), ("from", self.start)]
        given += [("to", self.end), ("time", "within" * (self.within and self.has_period)), ("sort", self.sort)]
        given += [("facet.q", path) for path in self.paths] + [("facet.any", path) for path in self.choices]
        given += [("parent", self.parent), ("items", "true" * self.with_items)]
        return [pair for pair in given if pair[1]]

    def link(self, **more: object) -> str:
        return pages.link("/", self.pairs(), **more)

    def sorts(self) -> list[Sort]:
        if self.order not in SORTS:
            raise RequestError(f"sort must be one of {', '.join(SORTS)}, not {quoted(self.sort)}", "sort")
        return SORTS[self.order][1]
