"""A page of results as an Atom feed."""

from collections.abc import Mapping
from urllib.parse import urlencode

from flask import request

from pygeoportal.model.text import markup, xml
from pygeoportal.model.text.markup import add
from pygeoportal.model.text.xml import Element
from pygeoportal.model.time import moments
from pygeoportal.web import context

MEDIA_TYPE = "application/atom+xml"


def empty_feed(total: int, start: int, size: int, links: Mapping[str, str], words: str) -> Element:
    """A page of OpenSearch results, yet without its entries. `links` are by relation, and hold `self`."""
    feed, service = markup.new_root("atom:feed", "=atom", "dc", "georss", "os"), context.catalog().settings.service
    add(feed, "atom:id", links["self"])
    add(feed, "atom:title", service.title)
    add(feed, "atom:updated", moments.iso_seconds(moments.now()))
    # Entries that have no author inherit this one.
    with_author(feed)
    description = f"{context.base_url()}/opensearch"
    add(feed, "atom:link", rel="search", type="application/opensearchdescription+xml", href=description)
    for relation, url in links.items():
        add(feed, "atom:link", rel=relation, type=MEDIA_TYPE, href=url)
    for name, number in (("totalResults", total), ("startIndex", start), ("itemsPerPage", size)):
        add(feed, f"os:{name}", number)
    add(feed, "os:Query", role="request", searchTerms=words or None, startIndex=start, count=size)
    return feed


def with_author(document: Element) -> Element:
    """Atom demands one of a feed, and of an entry that stands alone."""
    if xml.find(document, "author") is None:
        add(document, "atom:author/atom:name", "Unknown")
    return document


def page_links(path: str, total: int, start: int, size: int, start_parameter: str) -> dict[str, str]:
    """By relation, the addresses of this request's page and of those around it."""
    starts = {"self": start, "first": 1, "last": (max(total, 1) - 1) // max(size, 1) * size + 1}
    starts |= {"previous": max(1, start - size)} if start > 1 else {}
    starts |= {"next": start + size} if size and start + size <= total else {}
    replaced = (start_parameter.lower(), "startpage")
    others = [(name, text) for name, text in request.values.items(multi=True) if name.lower() not in replaced]
    url = f"{context.base_url()}/{path}"
    return {relation: f"{url}?{urlencode([*others, (start_parameter, at)])}" for relation, at in starts.items()}
