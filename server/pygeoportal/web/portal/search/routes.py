"""/ and /suggest: the search page."""

from typing import Any

from flask import Blueprint, Response, jsonify, request

from pygeoportal import limits
from pygeoportal.errors import RequestError, quoted
from pygeoportal.model.text.strings import clean, distinct
from pygeoportal.query.fields import BY_NAME, TITLE
from pygeoportal.query.patterns import ANY, literal
from pygeoportal.query.tree import Words, all_of
from pygeoportal.search.histogram import histogram
from pygeoportal.web import context
from pygeoportal.web.portal import pages
from pygeoportal.web.portal.map_settings import map_settings
from pygeoportal.web.portal.search import downloads, filters
from pygeoportal.web.portal.search.form import SORTS, SearchForm

routes = Blueprint("search", __name__)

_PAGE = 10
# With more results than these, their outlines would hide the map, and then so would their points.
_FEW, _MANY = 100, 5000


@routes.get("/")
def search() -> Response:
    pages.answer_errors_as_pages()
    form, wanted = SearchForm.from_request(), request.args.get("f", "html")
    if wanted in downloads.FORMATS:
        return downloads.download(wanted, context.view(), form.query(), form.sorts())
    if wanted != "html":
        raise RequestError(f"f must be html, {' or '.join(downloads.FORMATS)}, not {quoted(wanted)}", "f")
    context.skin()
    try:
        return pages.render("search.html", form=form, sorts=SORTS, problem="", **_results(form))
    except RequestError as error:
        return pages.render("search.html", 400, form=form, sorts=SORTS, problem=str(error))


def _results(form: SearchForm) -> dict[str, Any]:
    view, query, comparisons = context.view(), form.query(), context.catalog().comparisons
    number = context.whole_number(request.args.get("page"), "page", 1, least=1)
    page = view.search(query, form.sorts(), (number - 1) * _PAGE, _PAGE)
    period = comparisons.period(form.start, form.end) if form.has_period else None
    shown = "Footprints" if page.total <= _FEW else "Points" if page.total <= _MANY else "Density"
    return {
        "entries": page.entries,
        "paging": pages.Paging(page.total, number, _PAGE, form.pairs(), "/"),
        "chips": filters.chips(form),
        "trees": filters.facet_trees(form, view, query),
        "bars": histogram(view, query, page.total, comparisons, period),
        "map": map_settings(search=form.wms_parameters(), box=form.box(), shown=shown),
        "is_empty": not page.total and not view.count(),
        "most_saved": limits.SAVED_RESULTS,
    }


@routes.get("/suggest")
def suggest() -> Response:
    """Keywords that begin with the text, and titles that have its words."""
    text, view, scope = clean(request.args.get("q", ""))[:200], context.view(), context.skin_query()
    if len(text) < 2:
        return jsonify([])
    keywords = [word for word, _ in view.value_counts(BY_NAME["keywords"], scope, text, 5)]
    titled = view.search(all_of([scope, Words(TITLE, literal(text) + ANY)]), limit=5).entries
    return jsonify(distinct([*keywords, *(entry.title for entry in titled)]))
