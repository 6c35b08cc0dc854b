"""Records as Atom entries, with GeoRSS boxes."""

from collections.abc import Mapping

from pygeoportal.model import moments
from pygeoportal.model.entry import Entry
from pygeoportal.model.xml import Element
from pygeoportal.web import context, markup
from pygeoportal.web.markup import add
from pygeoportal.web.output.dates import interval_ends
from pygeoportal.web.output.links import is_safe, typed_links

MEDIA_TYPE = "application/atom+xml"


def atom_entry(entry: Entry) -> Element:
    element, record = markup.root("atom:entry", "atom", "dc", "georss"), entry.record
    url = context.record_url(entry.id)
    add(element, "atom:id", entry.id if entry.id.startswith(("urn:", "http:", "https:", "doi:")) else url)
    add(element, "dc:identifier", entry.id)
    add(element, "atom:title", entry.title)
    add(element, "atom:updated", moments.iso_seconds(entry.stamp))
    add(element, "atom:summary", record.abstract)
    markup.add_each(element, "atom:author/atom:name", record.authors)
    for word in record.keywords:
        add(element, "atom:category", term=word)
    add(element, "atom:link", rel="alternate", type="text/html", href=url)
    add(element, "atom:link", rel="via", type="application/xml", href=f"{url}?f=xml")
    for link in typed_links(entry):
        if is_safe(link.url):
            add(element, "atom:link", rel="related", href=link.url, title=link.name or link.protocol)
    if box := record.footprint.envelope():
        add(element, "georss:box", f"{box.south} {box.west} {box.north} {box.east}")
    for interval in record.period.intervals:
        add(element, "dc:date", "/".join(end.replace("now", "") for end in interval_ends(interval)))
    return element


def atom_feed(total: int, start: int, size: int, links: Mapping[str, str]) -> Element:
    """A page of OpenSearch results, yet without its entries. `links` are by relation, and hold `self`."""
    feed, service = markup.root("atom:feed", "=atom", "dc", "georss", "os"), context.catalog().settings.service
    add(feed, "atom:id", links["self"])
    add(feed, "atom:title", service.title)
    add(feed, "atom:updated", moments.iso_seconds(moments.now()))
    add(feed, "atom:author/atom:name", service.provider or service.title)
    description = f"{context.base_url()}/opensearch"
    add(feed, "atom:link", rel="search", type="application/opensearchdescription+xml", href=description)
    for relation, url in links.items():
        add(feed, "atom:link", rel=relation, type=MEDIA_TYPE, href=url)
    for name, number in (("totalResults", total), ("startIndex", start), ("itemsPerPage", size)):
        add(feed, f"os:{name}", number)
    return feed
