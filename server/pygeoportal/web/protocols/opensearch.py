"""/opensearch: OpenSearch with the Geo and Time extensions."""

from functools import partial

from flask import Blueprint, Response, request

from pygeoportal import limits
from pygeoportal.errors import NotFoundError, RequestError, quoted
from pygeoportal.formats.writers import write_element
from pygeoportal.web import context, spooling
from pygeoportal.web.matches import Matches
from pygeoportal.web.protocols import atom_feed, opensearch_description
from pygeoportal.web.protocols.csw.criteria import written_order
from pygeoportal.web.protocols.search_parameters import SearchParameters
from pygeoportal.web.publishing import publish, shipped_writer

routes = Blueprint("opensearch", __name__)


@routes.get("/opensearch/description.xml")
def description() -> Response:
    return opensearch_description.description()


@routes.get("/opensearch")
def search() -> Response:
    if not request.args:
        return description()
    given, view = SearchParameters.read(context.pairs()), context.view()
    size = min(context.whole_number(given.get("count"), "count", 10), limits.PAGE_SIZE)
    start, query = _start(given, size), given.query()
    if given.lacks_record():
        raise NotFoundError(f"there is no record {quoted(given.get('uid'))}")
    page = Matches(partial(view.search, query, written_order(given.get("sortby"))), start - 1, size)
    links = atom_feed.page_links("opensearch", page.total, start, size, "startIndex")
    feed = atom_feed.empty_feed(page.total, start, size, links, " ".join(given.values.get("q", ())))
    entries = (write_element(shipped_writer("atom"), publish(entry, view)) for entry in page)
    return spooling.xml_answer(feed, entries, atom_feed.MEDIA_TYPE)


def _start(given: SearchParameters, size: int) -> int:
    index = context.whole_number(given.get("startindex"), "startIndex", 1) or 1
    page = context.whole_number(given.get("startpage"), "startPage", 1, least=1, most=2**31)
    if index > 1 and page > 1:
        raise RequestError("give either startIndex or startPage", "startPage")
    return index + (page - 1) * size
