"""The search that is run for a form, and the same search as other services take it."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, fields, replace
from urllib.parse import urlencode

from pygeoportal.errors import located
from pygeoportal.query import patterns
from pygeoportal.query.parsers.lucene import IN_COLLECTION, LuceneParser, write_asked, write_equality
from pygeoportal.query.tree import EVERYTHING, Fitted, InBox, InCollection, Not, Prefer, Query, all_of, is_ranked
from pygeoportal.search import items
from pygeoportal.search.related import having
from pygeoportal.search.similar import feedback
from pygeoportal.search.view import View
from pygeoportal.search.words.fallback import Answer, answer
from pygeoportal.web import context
from pygeoportal.web.portal.search.form import SearchForm

# Solr lists every kind of entry.
_LISTED = "formatType:METADATA AND metadataFormat:* AND -obsoletedBy:*"


@dataclass(frozen=True)
class Search(SearchForm):
    """Templates know this as the form. The page, its files, its map and its facets all take their query from it."""

    # None without words, and in Solr's syntax.
    answer: Answer | None = None
    hides_items: bool = False

    @classmethod
    def of(cls, form: SearchForm, view: View) -> "Search":
        given = {field.name: getattr(form, field.name) for field in fields(SearchForm)}
        has_words = form.text and not form.in_solr
        search = cls(
            **given, answer=answer(patterns.typed(form.text), view, context.skin_query()) if has_words else None
        )
        return search if form.with_items else replace(search, hides_items=items.hides_items(search.query(), view))

    def hidden_items(self, view: View) -> int:
        """How many more records would be listed with the items of collections."""
        return view.count(all_of([replace(self, hides_items=False).query(), InCollection()])) if self.hides_items else 0

    def query(self, choices: Iterable[str] | None = None) -> Query:
        """With other `choices` than those of the form, if they are given."""
        catalog, box = context.catalog(), self.box()
        with located("the search text"):
            text = self.answer.asked if self.answer else LuceneParser(catalog.comparisons).parse(self.text)
        with located("the period"):
            period = catalog.comparisons.period(self.start, self.end, self.within) if self.has_period else EVERYTHING
        categories = catalog.facets.drill_down(self.paths, self.choices if choices is None else choices)
        parts = [text, InBox(box) if box else EVERYTHING, period, categories, context.skin_query()]
        parts += [having("parentIdentifier", self.parent)] if self.parent else []
        return all_of([*parts, *[Not(InCollection())] * self.hides_items])

    def ranked(self, view: View) -> Query:
        """Where words give the order, the fit of the place and the period have their say in it."""
        query, box = self.query(), self.box()
        if self.answer and self.answer.is_question:
            query = Prefer(query, feedback(all_of([self.answer.asked, context.skin_query()]), view))
        periods = (context.catalog().comparisons.period(self.start, self.end),) if self.has_period else ()
        return Fitted(query, (box,) if box else (), periods) if (box or periods) and is_ranked(query) else query

    def wms_parameters(self) -> dict[str, str]:
        return _filled({"Q": self._solr(self._solr_text(), self._solr_box(), self._solr_period()), **self._facets()})

    def service_urls(self) -> dict[str, str]:
        base, box = context.base_url(), self.box()
        csw = {"service": "CSW", "version": "2.0.2", "request": "GetRecords", "typeNames": "csw:Record"}
        csw |= {"resultType": "results", "elementSetName": "summary", "items": "true" * self.with_items}
        csw |= {"bbox": ",".join(f"{side:.15g}" for side in box) if box else ""}
        csw |= {"fq": self._solr(self._solr_text(), self._solr_period()), **self._facets()}
        solr = {"q": self.wms_parameters().get("Q", "*:*"), "fq": _LISTED, **self._facets(), "wt": "json"}
        urls = {
            "CSW": f"{base}/csw?{urlencode(_filled(csw))}",
            "Solr": f"{base}/solr/select?{urlencode(_filled(solr))}",
        }
        return urls | ({"WMS": self.map_url("search_bounds,search_points")} if context.services().map_layers else {})

    def map_url(self, layers: str) -> str:
        wms = {"service": "WMS", "version": "1.3.0", "request": "GetMap", "layers": f"basemap,{layers}", "styles": ""}
        wms |= {"crs": "CRS:84", "bbox": "-180,-90,180,90", "width": "1024", "height": "512", "format": "image/png"}
        return f"{context.base_url()}/wms?{urlencode(wms | self.wms_parameters())}"

    def _facets(self) -> dict[str, str]:
        return {"facet.q": "&".join(self.paths), "facet.any": "&".join(self.choices)}

    def _solr(self, *clauses: str) -> str:
        parent = write_equality("parentIdentifier", self.parent) if self.parent else ""
        listed = f"{IN_COLLECTION}:false" * self.hides_items
        given = list(filter(None, (*clauses, parent, listed, context.skin().settings.query)))
        return given[0] if len(given) == 1 else " AND ".join(f"({clause})" for clause in given)

    def _solr_text(self) -> str:
        return write_asked(self.answer.asked) if self.answer else self.text

    def _solr_box(self) -> str:
        return "footprint:[{1},{0} TO {3},{2}]".format(*box) if (box := self.box()) else ""

    def _solr_period(self) -> str:
        ends = re.sub(
            " now", " NOW", " TO ".join(end if end not in ("", "..") else "*" for end in (self.start, self.end))
        )
        return "" if not self.has_period else f"timeperiod:{{{ends}}}" if self.within else f"timeperiod:[{ends}]"


def _filled(parameters: dict[str, str]) -> dict[str, str]:
    return {name: value for name, value in parameters.items() if value}
