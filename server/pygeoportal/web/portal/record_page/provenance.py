"""The site that a record was harvested from, and the other records that have its DOI."""

from collections.abc import Sequence
from dataclasses import dataclass

from pygeoportal import limits
from pygeoportal.model.entry import Entry
from pygeoportal.query.facet_paths import write_path
from pygeoportal.query.fields import BY_NAME, HARVEST_SITE, Field
from pygeoportal.query.parsers.lucene import write_equality
from pygeoportal.query.tree import Not, Numbered, all_of
from pygeoportal.search.related import having
from pygeoportal.web import context
from pygeoportal.web.portal import pages

_DOI = BY_NAME["doi"]


@dataclass(frozen=True)
class HarvestSite:
    name: str
    # To the search for its records.
    link: str


@dataclass(frozen=True)
class SameDoi:
    # Each with the name of its site, which is empty if it was not harvested.
    shown: Sequence[tuple[Entry, str]] = ()
    more: int = 0
    # To the search for all of them.
    link: str = ""


def harvest_site(entry: Entry) -> HarvestSite | None:
    if not (name := HARVEST_SITE.get(entry)):
        return None
    # An operator's facet may have taken the built-in one's name.
    for facet in context.catalog().facets.by_name.values():
        if facet.lists_sites:
            return HarvestSite(name, pages.link("/", [("facet.any", write_path(facet.name, [name]))]))
    return HarvestSite(name, _search_link(HARVEST_SITE, name))


def same_doi(entry: Entry, versions: Sequence[Entry]) -> SameDoi:
    """Those that a search would list, but for the `versions`, which the page shows anyway."""
    if not (doi := _DOI.get(entry)):
        return SameDoi()
    known = Numbered(tuple(one.number for one in (entry, *versions)))
    page = context.view().search(all_of([having(_DOI.name, doi), Not(known)]), limit=limits.SAME_DOI)
    shown = [(other, HARVEST_SITE.get(other)) for other in page.entries]
    return SameDoi(shown, page.total - len(shown), _search_link(_DOI, doi, items="true"))


def _search_link(field: Field, value: str, **more: str) -> str:
    return pages.link("/", [("q", write_equality(field.name, value)), ("syntax", "solr"), *more.items()])
