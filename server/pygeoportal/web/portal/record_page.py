"""A record's page."""

from flask import Response

from pygeoportal.catalog import lineage
from pygeoportal.catalog.view import View
from pygeoportal.maps.atlas import layer_name
from pygeoportal.model import geodata
from pygeoportal.model.entry import Entry
from pygeoportal.model.text import distinct
from pygeoportal.query.facet_paths import write_path
from pygeoportal.query.tree import any_of
from pygeoportal.web import context, pages
from pygeoportal.web.output import geojson, schema_org
from pygeoportal.web.output.citations import Citation
from pygeoportal.web.output.links import is_safe, typed_links
from pygeoportal.web.portal.map_settings import map_settings

_MOST_RELATED = 200
_DOWNLOADS = {"iso": "ISO 19139", "dc": "Dublin Core", "datacite": "DataCite", "atom": "Atom", "geojson": "GeoJSON"}
_DOWNLOADS |= {"jsonld": "JSON-LD", "json": "JSON", "bibtex": "BibTeX", "ris": "RIS"}


def record_page(entry: Entry, view: View, citation: Citation) -> Response:
    record, rules = entry.record, entry.facts.rules
    packages = [*entry.facts.ties.maps[:50], entry.id]
    members = view.search(any_of(lineage.having("resourceMap", name) for name in packages), limit=_MOST_RELATED)
    originals = {"xml": "The data" if record.format == geodata.FORMAT else "Original"} if entry.facts.digest else {}
    originals |= {"sysmeta": "System metadata"} if entry.facts.system_xml else {}
    footprint = {"footprint": geojson.footprint_feature(entry)["geometry"], "box": record.footprint.envelope()}
    return pages.render(
        "record.html",
        entry=entry,
        record=record,
        citation=citation,
        dataset=schema_org.dataset(entry, citation),
        keywords=[(word, _keyword_link(word)) for word in distinct(record.keywords + record.topics)],
        links=[(link, is_safe(link.url)) for link in typed_links(entry)],
        packages=list(filter(None, map(view.find, entry.facts.ties.maps[:50]))),
        members=[member for member in members.entries if member.id != entry.id],
        more_members=members.total - len(members.entries),
        older=list(filter(None, map(view.find, lineage.ancestors(entry, view)[:_MOST_RELATED]))),
        newer=lineage.successors(entry, view, _MOST_RELATED),
        downloads=originals | _DOWNLOADS,
        map=map_settings(**footprint, data=layer_name(entry)) if record.footprint else None,
        may_write=bool(view.caller.name) and rules.may_write(view.caller),
        may_change=bool(view.caller.name) and rules.may_change(view.caller),
    )


def _keyword_link(word: str) -> str:
    facet = context.catalog().facets.by_name["keyword"].settings
    is_plain = (facet.index_key, facet.classifier.type) == ("keywords", "value")
    return pages.link("/", [("facet.q", write_path("keyword", [word])) if is_plain else ("q", word)])
