"""A page of results as an Atom feed."""

from collections.abc import Mapping

from pygeoportal.model.text import markup
from pygeoportal.model.text.markup import add
from pygeoportal.model.text.xml import Element
from pygeoportal.model.time import moments
from pygeoportal.web import context

MEDIA_TYPE = "application/atom+xml"


def empty_feed(total: int, start: int, size: int, links: Mapping[str, str]) -> Element:
    """A page of OpenSearch results, yet without its entries. `links` are by relation, and hold `self`."""
    feed, service = markup.new_root("atom:feed", "=atom", "dc", "georss", "os"), context.catalog().settings.service
    add(feed, "atom:id", links["self"])
    add(feed, "atom:title", service.title)
    add(feed, "atom:updated", moments.iso_seconds(moments.now()))
    # Atom demands one, and entries that have no author inherit it.
    add(feed, "atom:author/atom:name", "Unknown")
    description = f"{context.base_url()}/opensearch"
    add(feed, "atom:link", rel="search", type="application/opensearchdescription+xml", href=description)
    for relation, url in links.items():
        add(feed, "atom:link", rel=relation, type=MEDIA_TYPE, href=url)
    for name, number in (("totalResults", total), ("startIndex", start), ("itemsPerPage", size)):
        add(feed, f"os:{name}", number)
    return feed
