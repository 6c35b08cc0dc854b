"""/xml.search.facet: a search with its summary, in GeoNetwork's shapes or as JSON."""

from functools import partial

from flask import Blueprint, Response, request

from pygeoportal import limits
from pygeoportal.errors import BusyError, RequestError, located
from pygeoportal.model.entry import Entry
from pygeoportal.model.text import markup
from pygeoportal.model.text.markup import add, add_each
from pygeoportal.model.text.xml import Element
from pygeoportal.model.time import moments
from pygeoportal.query.comparisons import words
from pygeoportal.query.parsers.lucene import LuceneParser
from pygeoportal.query.tree import Query, all_of
from pygeoportal.search.summaries import Category, Dimension
from pygeoportal.web import context, spooling
from pygeoportal.web.failures import status_of
from pygeoportal.web.matches import Matches
from pygeoportal.web.protocols.result_json import dimension_json, outline
from pygeoportal.web.responses import xml_response

routes = Blueprint("facet_search", __name__)


@routes.route("/xml.search.facet", methods=["GET", "POST"])
@routes.route("/srv/<lang>/xml.search.facet", methods=["GET", "POST"])
def search(lang: str = "") -> Response:
    given, summaries, view = context.ogc_parameters(), context.catalog().summaries, context.view()
    as_json = _wants_json(given)
    try:
        summary, query = summaries.find(given.get("summarytype", "")), _query(given)
        first = context.whole_number(given.get("from"), "from", 1) or 1
        last = context.whole_number(given.get("to"), "to", first + 9, least=first - 1)
        page = Matches(partial(view.search, query, ()), first - 1, min(last - first + 1, limits.PAGE_SIZE))
    except (RequestError, BusyError) as error:
        if as_json:
            raise
        return _error_report(error)
    dimensions = summaries.dimensions(summary.items, view, query, context.languages(lang))
    span = {"from": first, "to": first + len(page) - 1}
    if as_json:
        counted = {"count": page.total, "dimensions": list(map(dimension_json, dimensions))}
        document = {**span, "summary": counted, "metadata": spooling.JSON_ITEMS}
        response = spooling.json_answer(document, map(outline, page), "application/json")
    else:
        root = markup.new_root("response", **span, selected=0)
        holder = add(root, "summary", count=page.total, type="local")
        for dimension in dimensions:
            (_add_dimension if summary.format == "DIMENSION" else _add_named)(holder, dimension)
        response = spooling.xml_answer(root, map(_metadata, page))
    response.vary.update(["Accept", "Accept-Language"])
    return response


def _error_report(error: RequestError | BusyError) -> Response:
    report = markup.new_root("error", id="bad-parameter" if isinstance(error, RequestError) else "service-unavailable")
    add(report, "message", error)
    add(report, "object", getattr(error, "parameter", ""))
    status, headers = status_of(error)
    response = xml_response(report, status=status)
    response.headers.update(headers)
    return response


def _wants_json(given: dict[str, str]) -> bool:
    named = given.get("f") or given.get("_content_type") or given.get("format")
    return (named or request.accept_mimetypes.best_match(["application/xml", "application/json"]) or "").endswith(
        "json"
    )


def _query(given: dict[str, str]) -> Query:
    catalog = context.catalog()
    with located("any"):
        plain = words(given.get("any", ""))
    with located("q"):
        written = LuceneParser(catalog.comparisons).parse(given.get("q", ""))
    categories = catalog.facets.drill_down(request.values.getlist("facet.q"), request.values.getlist("facet.any"))
    return all_of([plain, written, categories])


def _add_dimension(parent: Element, dimension: Dimension) -> None:
    def add_categories(holder: Element, categories: list[Category]) -> None:
        for one in categories:
            add_categories(add(holder, "category", value=one.value, label=one.label, count=one.count), one.children)

    add_categories(add(parent, "dimension", name=dimension.name, label=dimension.label), dimension.categories)


def _add_named(parent: Element, dimension: Dimension) -> None:
    """The older format, in which the facet's label and name are those of the elements."""

    def add_categories(holder: Element, categories: list[Category]) -> None:
        for one in categories:
            element = add(holder, markup.element_name(dimension.name), count=one.count, name=one.value, label=one.label)
            add_categories(element, one.children)

    add_categories(add(parent, markup.element_name(dimension.label)), dimension.categories)


def _metadata(entry: Entry) -> Element:
    metadata, values = markup.new_root("metadata"), outline(entry)
    for name in ("id", "title", "abstract", "url"):
        add(metadata, name, values[name])
    add_each(metadata, "keyword", values["keywords"])
    add_each(metadata, "geoBox", ("|".join(map(str, box)) for box in values["boxes"]))
    info = markup.new_root("geonet:info", "geonet")
    add(info, "uuid", entry.id)
    add(info, "schema", entry.record.format)
    add(info, "changeDate", moments.iso_seconds(entry.stamp))
    metadata.append(info)
    return metadata
