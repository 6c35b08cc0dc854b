"""A search as the portal's address holds it, and the same search as other services take it."""

import re
from dataclasses import dataclass, replace
from urllib.parse import urlencode

from flask import request

from pygeoportal.errors import RequestError, located, quoted
from pygeoportal.model.place.boxes import Box
from pygeoportal.query.comparisons import words
from pygeoportal.query.facet_paths import split_paths
from pygeoportal.query.fields import BY_NAME
from pygeoportal.query.parsers.lucene import LuceneParser
from pygeoportal.query.places import read_box
from pygeoportal.query.tree import EVERYTHING, InBox, Query, Sort, all_of
from pygeoportal.web import context
from pygeoportal.web.portal import pages
from pygeoportal.web.portal.pages import Pairs

SORTS = {
    "relevance": ("Relevance", []),
    "added": ("Recently added", [Sort(BY_NAME["dateUploaded"], True), Sort(BY_NAME["date"], True)]),
    "date": ("Date, newest first", [Sort(BY_NAME["date"], True)]),
    "title": ("Title", [Sort(BY_NAME["title"])]),
}
# Solr lists every kind of entry.
_LISTED = "formatType:METADATA AND metadataFormat:* AND -obsoletedBy:*"


@dataclass(frozen=True)
class SearchForm:
    text: str
    in_solr: bool
    bbox: str
    start: str
    end: str
    within: bool
    paths: tuple[str, ...]
    sort: str

    @classmethod
    def from_request(cls) -> "SearchForm":
        def get(name: str) -> str:
            return request.args.get(name, "").strip()

        paths = tuple(dict.fromkeys(split_paths(request.args.getlist("facet.q"))))
        return cls(
            get("q"),
            get("syntax") == "solr",
            get("bbox"),
            get("from"),
            get("to"),
            get("time") == "within",
            paths,
            get("sort"),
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
        return read_box(self.bbox, "bbox") if self.bbox else None

    def during(self, start: str, end: str) -> "SearchForm":
        return replace(self, start=start, end=end)

    def pairs(self) -> Pairs:
        given = [("q", self.text), ("syntax", "solr" * self.in_solr), ("bbox", self.bbox), ("from", self.start)]
        given += [("to", self.end), ("time", "within" * (self.within and self.has_period)), ("sort", self.sort)]
        return [pair for pair in (*given, *(("facet.q", path) for path in self.paths)) if pair[1]]

    def link(self, **more: object) -> str:
        return pages.link("/", self.pairs(), **more)

    def query(self) -> Query:
        catalog, box = context.catalog(), self.box()
        with located("the search text"):
            text = LuceneParser(catalog.comparisons).parse(self.text) if self.in_solr else words(self.text)
        with located("the period"):
            period = catalog.comparisons.period(self.start, self.end, self.within) if self.has_period else EVERYTHING
        return all_of(
            [
                text,
                InBox(box) if box else EVERYTHING,
                period,
                catalog.facets.drill_down(self.paths),
                context.skin_query(),
            ]
        )

    def sorts(self) -> list[Sort]:
        if self.order not in SORTS:
            raise RequestError(f"sort must be one of {', '.join(SORTS)}, not {quoted(self.sort)}", "sort")
        return SORTS[self.order][1]

    def wms_parameters(self) -> dict[str, str]:
        return _filled(
            {"Q": self._solr(self._solr_text(), self._solr_box(), self._solr_period()), "facet.q": "&".join(self.paths)}
        )

    def service_urls(self) -> dict[str, str]:
        base, paths, plain = context.base_url(), {"facet.q": "&".join(self.paths)}, not self.in_solr
        csw = {"service": "CSW", "version": "2.0.2", "request": "GetRecords", "typeNames": "csw:Record"}
        csw |= {"resultType": "results", "elementSetName": "summary", "q": self.text * plain, "bbox": self.bbox}
        csw |= {"fq": self._solr(self.text * self.in_solr, self._solr_period()), **paths}
        solr = {"q": self.wms_parameters().get("Q", "*:*"), "fq": _LISTED, **paths, "wt": "json"}
        urls = {
            "CSW": f"{base}/csw?{urlencode(_filled(csw))}",
            "Solr": f"{base}/solr/select?{urlencode(_filled(solr))}",
        }
        return urls | ({"WMS": self.map_url("search_bounds,search_points")} if context.services().map_layers else {})

    def map_url(self, layers: str) -> str:
        wms = {"service": "WMS", "version": "1.3.0", "request": "GetMap", "layers": f"basemap,{layers}", "styles": ""}
        wms |= {"crs": "CRS:84", "bbox": "-180,-90,180,90", "width": "1024", "height": "512", "format": "image/png"}
        return f"{context.base_url()}/wms?{urlencode(wms | self.wms_parameters())}"

    def _solr(self, *clauses: str) -> str:
        given = list(filter(None, (*clauses, context.skin().settings.query)))
        return given[0] if len(given) == 1 else " AND ".join(f"({clause})" for clause in given)

    def _solr_text(self) -> str:
        """Escaped, spaces and all, plain words mean in Solr's syntax just what they mean here."""
        return self.text if self.in_solr or not self.text else "text:" + re.sub(r"([^\w*]|^[A-Z])", r"\\\1", self.text)

    def _solr_box(self) -> str:
        return "footprint:[{1},{0} TO {3},{2}]".format(*box) if (box := self.box()) else ""

    def _solr_period(self) -> str:
        ends = " TO ".join(end if end not in ("", "..") else "*" for end in (self.start, self.end)).replace(
            " now", " NOW"
        )
        return "" if not self.has_period else f"timeperiod:{{{ends}}}" if self.within else f"timeperiod:[{ends}]"


def _filled(parameters: dict[str, str]) -> dict[str, str]:
    return {name: value for name, value in parameters.items() if value}
