"""/ and /suggest: the search page."""

from dataclasses import replace
from functools import partial
from typing import Any

from flask import Blueprint, Response, jsonify, request

from pygeoportal import limits
from pygeoportal.errors import RequestError, quoted
from pygeoportal.model.text.strings import clean, distinct
from pygeoportal.query.fields import BY_NAME, TITLE
from pygeoportal.query.patterns import ANY, literal
from pygeoportal.query.tree import Words, all_of
from pygeoportal.search.extent import extent
from pygeoportal.search.histogram import histogram
from pygeoportal.search.items import without_items
from pygeoportal.search.words.passages import Highlighter
from pygeoportal.web import context
from pygeoportal.web.portal import pages
from pygeoportal.web.portal.map_settings import map_settings, search_layers
from pygeoportal.web.portal.search import downloads, filters
from pygeoportal.web.portal.search.explanation import explain
from pygeoportal.web.portal.search.form import SORTS, SearchForm
from pygeoportal.web.portal.search.place_field import UnknownPlaceError
from pygeoportal.web.portal.search.results import excerpt
from pygeoportal.web.portal.search.search import Search

routes = Blueprint("search", __name__)

_PAGE = 10
# With more results than these, their outlines would hide the map, and then so would their points.
_FEW, _MANY = 100, 5000


@routes.get("/")
def search() -> Response:
    pages.answer_errors_as_pages()
    form, wanted = SearchForm.from_request(), request.args.get("f", "html")
    if wanted in downloads.FORMATS:
        view = context.view()
        return downloads.download(wanted, view, Search.of(form, view).ranked(view), form.sorts())
    if wanted != "html":
        raise RequestError(f"f must be html, {' or '.join(downloads.FORMATS)}, not {quoted(wanted)}", "f")
    context.skin()
    try:
        return pages.render("search.html", sorts=SORTS, problem="", **_results(form))
    except RequestError as error:
        near = error.near if isinstance(error, UnknownPlaceError) else []
        return pages.render("search.html", 400, form=form, sorts=SORTS, problem=str(error), near_places=near)


def _results(form: SearchForm) -> dict[str, Any]:
    view, comparisons = context.view(), context.catalog().comparisons
    search = Search.of(form, view)
    query, number = search.query(), context.whole_number(request.args.get("page"), "page", 1, least=1)
    page = view.search(search.ranked(view), form.sorts(), (number - 1) * _PAGE, _PAGE)
    period = comparisons.period(form.start, form.end) if form.has_period else None
    explanation, highlighter = explain(search, view), Highlighter(view.interpreter.understood(query))
    opened = filters.Opened(
        request.args.get("more", ""), clean(request.args.get("more.q")), request.args.get("unfold", "")
    )
    facets = filters.facet_trees(search, view, opened)
    shown = "Footprints" if page.total <= _FEW else "Points" if page.total <= _MANY else "Density"
    is_narrowed = replace(search, hides_items=False).query() != context.skin_query()
    focus = form.box() or explanation.box or (extent(view, query, page.total) if is_narrowed else None)
    return {
        "form": search,
        "entries": page.entries,
        "excerpt_of": partial(excerpt, highlighter=highlighter),
        "explanation": explanation,
        "paging": pages.Paging(page.total, number, _PAGE, form.pairs(), "/"),
        "chips": filters.chips(form),
        "facets": facets,
        "trees": [(tree.label, tree.branches) for tree in facets],
        "opened": opened,
        "hidden_items": search.hidden_items(view),
        "bars": histogram(view, query, page.total, comparisons, period),
        "map": map_settings(
            search=search.wms_parameters(), box=form.box(), focus=focus, shown=shown, **search_layers()
        ),
        "is_empty": not page.total and not view.count(),
        "most_saved": limits.SAVED_RESULTS,
    }


@routes.get("/suggest")
def suggest() -> Response:
    """Keywords that begin with the text, and titles that have its words."""
    text, view = clean(request.args.get("q", ""))[:200], context.view()
    scope = without_items(context.skin_query(), view)
    if len(text) < 2:
        return jsonify([])
    keywords = [word for word, _ in view.value_counts(BY_NAME["keywords"], scope, text, 5)]
    titled = view.search(all_of([scope, Words(TITLE, literal(text) + ANY)]), limit=5).entries
    return jsonify(distinct([*keywords, *(entry.title for entry in titled)]))
