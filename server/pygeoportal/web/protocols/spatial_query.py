"""/metacat?action=spatial_query: the records whose footprints meet a box."""

from functools import partial
from typing import Any

from flask import Blueprint, Response

from pygeoportal import limits
from pygeoportal.errors import RequestError, quoted
from pygeoportal.model.text import markup
from pygeoportal.model.text.markup import add, add_each
from pygeoportal.model.text.xml import Element
from pygeoportal.query.places import read_box
from pygeoportal.query.tree import InBox, all_of
from pygeoportal.search.words.passages import Highlighter
from pygeoportal.web import context, spooling
from pygeoportal.web.matches import Matches
from pygeoportal.web.portal import pages
from pygeoportal.web.portal.search.results import excerpt
from pygeoportal.web.protocols.result_json import outline

routes = Blueprint("spatial_query", __name__)

_SIDES = ("xmin", "ymin", "xmax", "ymax")


@routes.route("/metacat", methods=["GET", "POST"])
def spatial_query() -> Response:
    given = context.ogc_parameters()
    form = given.get("f") or given.get("format") or given.get("qformat") or "html"
    pages.answer_errors_as_pages(form == "html")
    if given.get("action") != "spatial_query":
        raise RequestError(f"action must be spatial_query, not {quoted(given.get('action', ''))}", "action")
    if form not in ("html", "xml", "json"):
        raise RequestError(f"f must be html, xml or json, not {quoted(form)}", "f")
    if missing := [side for side in _SIDES if not given.get(side, "").strip()]:
        raise RequestError(f"the parameter {missing[0]} is missing", missing[0])
    box = read_box(",".join(given[side] for side in _SIDES), ",".join(_SIDES))
    number = context.whole_number(given.get("page"), "page", 1, least=1)
    size = context.whole_number(given.get("pagesize"), "pagesize", 20, 1, limits.PAGE_SIZE)
    query = all_of([InBox(box), context.skin_query()])
    page = Matches(partial(context.view().search, query, ()), (number - 1) * size, size)
    if form == "html":
        paging = pages.Paging(page.total, number, size, context.pairs(), "/metacat")
        excerpt_of = partial(excerpt, highlighter=Highlighter(query))
        return pages.render("spatial_query.html", box=box, entries=list(page), paging=paging, excerpt_of=excerpt_of)
    outlines, counts = map(outline, page), {"total": page.total, "page": number, "pagesize": size}
    if form == "json":
        return spooling.json_answer({**counts, "records": spooling.JSON_ITEMS}, outlines, "application/json")
    return spooling.xml_answer(markup.new_root("resultset", **counts), map(_document, outlines))


def _document(record: dict[str, Any]) -> Element:
    add(document := markup.new_root("document"), "docid", record["id"])
    for name in ("title", "abstract", "url"):
        add(document, name, record[name])
    add_each(document, "keyword", record["keywords"])
    for found in record["boxes"]:
        add(document, "box", **dict(zip(_SIDES, found, strict=True)))
    return document
