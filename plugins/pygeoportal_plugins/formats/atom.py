"""Records as Atom entries, with GeoRSS boxes."""

from pygeoportal.plugin import Publication, Writer
from pygeoportal.plugin.text import is_safe
from pygeoportal.plugin.time import interval_ends, timestamp
from pygeoportal.plugin.xml import NAMESPACES, Element, add, add_each, new_root


class Atom(Writer):
    name = "atom"
    media_type = "application/xml"
    title = "Atom"
    namespace = NAMESPACES["atom"]
    protocols = ("csw",)

    def write(self, publication: Publication) -> Element:
        element, record = new_root("atom:entry", "atom", "dc", "georss"), publication.record
        url = publication.url
        add(
            element,
            "atom:id",
            publication.id if publication.id.startswith(("urn:", "http:", "https:", "doi:")) else url or publication.id,
        )
        add(element, "dc:identifier", publication.id)
        add(element, "atom:title", publication.title)
        add(element, "atom:updated", timestamp(publication.modified))
        add(element, "atom:summary", record.abstract)
        add_each(element, "atom:author/atom:name", record.authors)
        for word in record.keywords:
            add(element, "atom:category", term=word)
        if url:
            add(element, "atom:link", rel="alternate", type="text/html", href=url)
            add(element, "atom:link", rel="via", type="application/xml", href=f"{url}?f=xml")
        for link in publication.links:
            if is_safe(link.url):
                add(element, "atom:link", rel="related", href=link.url, title=link.name or link.protocol)
        if box := record.footprint.envelope():
            add(element, "georss:box", f"{box.south} {box.west} {box.north} {box.east}")
        for interval in record.period.intervals:
            add(element, "dc:date", "/".join(end.replace("now", "") for end in interval_ends(interval)))
        return element
