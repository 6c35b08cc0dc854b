"""/solr/ and /solr/select."""

import time
from functools import partial
from typing import Any

from flask import Blueprint, Response, request
from werkzeug.datastructures import MultiDict

from pygeoportal import limits
from pygeoportal.errors import BusyError, RequestError, located
from pygeoportal.query.tree import Query, Sort, all_of
from pygeoportal.search.view import View
from pygeoportal.web import context
from pygeoportal.web.failures import status_of
from pygeoportal.web.matches import Matches
from pygeoportal.web.protocols.solr import responses, summaries
from pygeoportal.web.protocols.solr.cursor import Cursor
from pygeoportal.web.protocols.solr.documents import Documents
from pygeoportal.web.protocols.solr.groups import Groups
from pygeoportal.web.protocols.solr.highlights import Highlights
from pygeoportal.web.protocols.solr.parameters import Parameters
from pygeoportal.web.protocols.solr.selection import Selection

routes = Blueprint("solr", __name__)
_FORMS = ("application/x-www-form-urlencoded", "multipart/form-data")


@routes.route("/solr/", methods=["GET", "POST"], strict_slashes=False)
@routes.route("/solr/select", methods=["GET", "POST"], strict_slashes=False)
def select() -> Response:
    return answer(given_parameters())


def given_parameters() -> MultiDict[str, str]:
    """Those of the URL, the form and its files."""
    given: MultiDict[str, str] = MultiDict([*request.args.items(multi=True), *request.form.items(multi=True)])
    for name, part in request.files.items(multi=True):
        given.add(name, part.read(4 * limits.QUERY_CHARACTERS + 1).decode(errors="replace"))
    return given


def answer(given: MultiDict[str, str], default_format: str = "json") -> Response:
    started = time.monotonic()
    parameters = Parameters(given, context.catalog().comparisons)
    try:
        if request.content_length and request.mimetype not in _FORMS:
            raise RequestError(f"a POST must be a form, not {request.mimetype or 'untyped'}")
        parameters.check()
        style = parameters.choice("wt", ("json", "xml", "csv"), default_format)
        found = _answer(parameters)
        if style == "csv":
            return _as_csv(parameters, found)
        header = {} if parameters.flag("omitHeader") else _header(given, 0, started)
        if style == "xml":
            return responses.as_xml(header | found)
        return responses.as_json(header | found, parameters.choice("json.nl", ("flat", "map", "arrarr"), "flat"))
    except (RequestError, BusyError) as error:
        status, headers = status_of(error)
        failure = _header(given, status, started) | {"error": {"msg": str(error), "code": status}}
        is_xml = (given.get("wt") or default_format) == "xml"
        response = (responses.as_xml if is_xml else responses.as_json)(failure)
        response.status_code = status
        response.headers.update(headers)
        return response


def _header(given: MultiDict[str, str], status: int, started: float) -> dict[str, Any]:
    header: dict[str, Any] = {"status": status, "QTime": round((time.monotonic() - started) * 1000)}
    if given.get("echoParams") != "none":
        header["params"] = {name: values[0] if len(values) == 1 else values for name, values in given.lists()}
    return {"responseHeader": header}


def _answer(parameters: Parameters) -> dict[str, Any]:
    selection = Selection(parameters)
    view, query = context.view(selection.scope), selection.query
    highlights = Highlights(parameters, view, selection.main) if parameters.flag("hl") else None
    documents = Documents(parameters, view, query, highlights)
    with located("q"):
        if parameters.flag("group"):
            found = Groups(parameters, view, query, documents).answer()
        else:
            found = _page(parameters, view, query, documents)
    if parameters.flag("facet"):
        found["facet_counts"] = summaries.facets(parameters, view, selection)
    if parameters.flag("stats"):
        found["stats"] = summaries.stats(parameters, view, selection)
    return found | ({"highlighting": highlights.by_id} if highlights else {})


def _page(parameters: Parameters, view: View, query: Query, documents: Documents) -> dict[str, Any]:
    start, rows = parameters.number("start", 0), parameters.number("rows", 10, most=limits.PAGE_SIZE)
    sort, more = parameters.sort(), {}
    if mark := parameters.get("cursorMark"):
        if start:
            raise RequestError("start must be 0 with a cursorMark", "start")
        cursor = Cursor(mark, sort or [Sort(None, descending=True)])
        entries = Matches(partial(view.search, all_of([query, cursor.remaining]), cursor.sort), cursor.offset, rows)
        total, more = view.count(query), {"nextCursorMark": cursor.next_mark(entries)}
    else:
        entries = Matches(partial(view.search, query, sort), start, rows)
        total = entries.total
    return {"response": documents.listed(entries.batches(), total, start, query), **more}


def _as_csv(parameters: Parameters, answer: dict[str, Any]) -> Response:
    if "response" not in answer:
        raise RequestError("groups can be had as CSV only with group.main=true", "wt")
    separator = parameters.get("csv.separator", ",")
    if len(separator) != 1 or separator in '"\r\n':
        raise RequestError("csv.separator must be one character, and no quote or line break", "csv.separator")
    names, header = list(parameters.shown_fields()), parameters.flag("csv.header", "true")
    return responses.as_csv(
        answer["response"]["docs"], names, header, separator, parameters.get("csv.mv.separator", separator)
    )
