"""What the template of a record's page is given. Skins depend on every name."""

from dataclasses import dataclass

from flask import Response
from markupsafe import Markup

from pygeoportal.formats import geodata
from pygeoportal.formats.writer import Publication
from pygeoportal.formats.writers import as_bytes, write_json
from pygeoportal.model.entry import Entry
from pygeoportal.model.record import Record
from pygeoportal.model.text.strings import fold
from pygeoportal.model.values.identifiers import doi_url, read_doi
from pygeoportal.model.values.links import is_safe
from pygeoportal.query.facet_paths import write_path
from pygeoportal.query.tree import InCollection, all_of, any_of
from pygeoportal.search import related
from pygeoportal.search.items import without_items
from pygeoportal.search.similar import similar
from pygeoportal.search.view import View
from pygeoportal.web import context
from pygeoportal.web.portal import pages, wording
from pygeoportal.web.portal.map_settings import data_layer, map_settings
from pygeoportal.web.portal.record_page.data_links import data_links
from pygeoportal.web.portal.record_page.other_hosts import OtherHosts
from pygeoportal.web.portal.record_page.provenance import harvest_site, same_doi
from pygeoportal.web.portal.record_page.relations import MOST_RELATED, references, served_data
from pygeoportal.web.portal.translation import Translated
from pygeoportal.web.publishing import json_of, publish, shipped_writer

_FIRST_DOWNLOADS = ("ISO 19139", "ISO 19115-3", "Dublin Core", "DataCite")
_SIMILAR = 5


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
    members = view.search(any_of(related.having("resourceMap", name) for name in packages), limit=MOST_RELATED)
    listed = (
        related.members(entry, view, MOST_RELATED)
        if entry.facts.package and not entry.facts.ties.maps
        else members.entries
    )
    footprint = {"footprint": json_of("geojson", entry, view)["geometry"], "box": record.footprint.envelope()}
    map_ = map_settings(**footprint, **data_layer(entry)) if record.footprint else None
    other_hosts = OtherHosts(entry, has_map=map_ is not None)
    may_write = bool(view.caller.name) and rules.may_write(view.caller)
    older = list(filter(None, map(view.find, related.ancestors(entry, view)[:MOST_RELATED])))
    newer = related.successors(entry, view, MOST_RELATED)
    return pages.render(
        "record.html",
        image_origins=other_hosts.origins,
        entry=entry,
        record=record,
        shown=Translated(entry),
        citation=PageCitation(publication),
        dataset=write_json(shipped_writer("jsonld"), publication),
        doi_url=doi_url(entry.doi),
        identifiers=[one for one in record.identifiers if one.value != entry.id and not _is_doi(one.value, entry)],
        keywords=[(word, _keyword_link(word)) for word in _keywords(record)],
        links=[(link, is_safe(link.url)) for link in publication.links],
        data=data_links(publication),
        other_hosts=other_hosts,
        references=references(entry, view),
        served=served_data(entry, view),
        packages=list(filter(None, map(view.find, entry.facts.ties.maps[:50]))),
        members=[member for member in listed if member.id != entry.id],
        more_members=members.total - len(members.entries),
        relation_warnings=related.warnings(entry, view) if may_write else [],
        older=older,
        newer=newer,
        harvest_site=harvest_site(entry),
        same_doi=same_doi(entry, older + newer),
        similar=similar(entry, view, without_items(context.skin_query(), view), _SIMILAR) if entry.record.title else [],
        item_count=view.count(all_of([related.having("parentIdentifier", entry.id), InCollection()])),
        downloads=_downloads(entry),
        map=map_,
        output_warnings=context.catalog().writers.warnings(publication) if may_write else [],
        may_write=may_write,
        may_change=bool(view.caller.name) and rules.may_change(view.caller),
    )


def _is_doi(text: str, entry: Entry) -> bool:
    return bool(entry.doi) and read_doi(text) == entry.doi


def _downloads(entry: Entry) -> dict[str, str]:
    """The labels of the record's own forms, by their names, with the most wanted first."""
    original = "The data" if geodata.holds_data(entry.record) else "Original"
    titles = context.catalog().writers.titles()
    first = {name: title for wanted in _FIRST_DOWNLOADS for name, title in titles.items() if title == wanted}
    found = ({"xml": original} if entry.facts.digest else {}) | first | titles | {"json": "JSON"}
    return found | ({"sysmeta": "System metadata"} if entry.facts.system_xml else {})


def _keywords(record: Record) -> list[str]:
    """Each once, though a topic is often repeated as a keyword in words."""
    found: dict[str, str] = {}
    for word in record.keywords + record.topics:
        found.setdefault(fold(wording.keyword(word)), word)
    return list(found.values())


def _keyword_link(word: str) -> str:
    facet = context.catalog().facets.by_name["keyword"].settings
    is_plain = (facet.index_key, facet.classifier.type) == ("keywords", "value")
    return pages.link("/", [("facet.q", write_path("keyword", [word])) if is_plain else ("q", word)])
