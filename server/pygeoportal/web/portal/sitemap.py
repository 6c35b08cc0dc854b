"""/sitemap.xml and /robots.txt: the public records, for search engines."""

import math
from urllib.parse import urlsplit

from flask import Blueprint, Response, request

from pygeoportal import limits
from pygeoportal.model.access import ANONYMOUS
from pygeoportal.model.text import markup
from pygeoportal.model.text.markup import add
from pygeoportal.model.time import moments
from pygeoportal.query.tree import EVERYTHING
from pygeoportal.web import context
from pygeoportal.web.responses import xml_response

routes = Blueprint("sitemap", __name__)


@routes.get("/sitemap.xml")
def sitemap() -> Response:
    view, size = context.catalog().view(ANONYMOUS), limits.PAGE_SIZE
    if "page" not in request.args and view.count() > size:
        root = markup.new_root("sitemap:sitemapindex", "=sitemap")
        for number in range(math.ceil(view.count() / size)):
            add(root, "sitemap:sitemap/sitemap:loc", f"{context.base_url()}/sitemap.xml?page={number + 1}")
        return xml_response(root)
    root, number = (
        markup.new_root("sitemap:urlset", "=sitemap"),
        context.whole_number(request.args.get("page"), "page", 1, 1),
    )
    for entry in view.search(EVERYTHING, (), (number - 1) * size, size).entries:
        add(element := add(root, "sitemap:url"), "sitemap:loc", context.record_url(entry.id))
        add(element, "sitemap:lastmod", moments.iso_seconds(entry.facts.changed))
    return xml_response(root)


@routes.get("/robots.txt")
def robots() -> Response:
    """Searches are without end, and lead to nothing that the sitemap lacks."""
    base = context.base_url()
    return Response(
        f"User-agent: *\nDisallow: {urlsplit(base).path}/?\nSitemap: {base}/sitemap.xml\n", mimetype="text/plain"
    )
