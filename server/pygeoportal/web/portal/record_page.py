"""A record's page."""

from dataclasses import dataclass

from flask import Response
from markupsafe import Markup

from pygeoportal.formats import geodata
from pygeoportal.formats.geodata import layer_name
from pygeoportal.formats.writer import Publication
from pygeoportal.formats.writers import as_bytes, write_json
from pygeoportal.model.entry import Entry
from pygeoportal.model.text.strings import distinct
from pygeoportal.model.values.links import is_safe
from pygeoportal.query.facet_paths import write_path
from pygeoportal.query.tree import any_of
from pygeoportal.search import related
from pygeoportal.search.view import View
from pygeoportal.web import context
from pygeoportal.web.portal import pages
from pygeoportal.web.portal.map_settings import map_settings
from pygeoportal.web.publishing import json_of, publish, shipped_writer

_MOST_RELATED = 200


@dataclass(frozen=True)
class PageCitation:
    """The citation as templates know it: its own attributes, and a method for each of its written forms."""

    publication: Publication

    def __getattr__(self, name: str) -> object:
        return getattr(self.publication.citation, name)

    def coins(self) -> Markup:
        return Markup(self._written("coins"))

    def bibtex(self) -> str:
        return self._written("bibtex")

    def ris(self) -> str:
        return self._written("ris")

    def _written(self, name: str) -> str:
        return as_bytes(shipped_writer(name).write(self.publication)).decode()


def record_page(entry: Entry, view: View) -> Response:
    record, rules, publication = entry.record, entry.facts.rules, publish(entry, view)
    packages = [*entry.facts.ties.maps[:50], entry.id]
    members = view.search(any_of(related.having("resourceMap", name) for name in packages), limit=_MOST_RELATED)
    originals = {"xml": "The data" if record.format == geodata.FORMAT else "Original"} if entry.facts.digest else {}
    originals |= {"sysmeta": "System metadata"} if entry.facts.system_xml else {}
    footprint = {"footprint": json_of("geojson", entry, view)["geometry"], "box": record.footprint.envelope()}
    return pages.render(
        "record.html",
        entry=entry,
        record=record,
        citation=PageCitation(publication),
        dataset=write_json(shipped_writer("jsonld"), publication),
        keywords=[(word, _keyword_link(word)) for word in distinct(record.keywords + record.topics)],
        links=[(link, is_safe(link.url)) for link in publication.links],
        packages=list(filter(None, map(view.find, entry.facts.ties.maps[:50]))),
        members=[member for member in members.entries if member.id != entry.id],
        more_members=members.total - len(members.entries),
        older=list(filter(None, map(view.find, related.ancestors(entry, view)[:_MOST_RELATED]))),
        newer=related.successors(entry, view, _MOST_RELATED),
        downloads=originals | context.catalog().writers.titles() | {"json": "JSON"},
        map=map_settings(**footprint, data=layer_name(entry)) if record.footprint else None,
        may_write=bool(view.caller.name) and rules.may_write(view.caller),
        may_change=bool(view.caller.name) and rules.may_change(view.caller),
    )


def _keyword_link(word: str) -> str:
    facet = context.catalog().facets.by_name["keyword"].settings
    is_plain = (facet.index_key, facet.classifier.type) == ("keywords", "value")
    return pages.link("/", [("facet.q", write_path("keyword", [word])) if is_plain else ("q", word)])
