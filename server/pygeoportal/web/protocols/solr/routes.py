"""/solr/ and /solr/select."""

import time
from collections.abc import Iterator
from functools import partial
from typing import Any

from flask import Blueprint, Response, request
from werkzeug.datastructures import MultiDict

from pygeoportal import limits
from pygeoportal.errors import BusyError, RequestError, located
from pygeoportal.model.entry import Entry
from pygeoportal.query.fields import BY_NAME, Field, Kind
from pygeoportal.query.tree import Boost, Query, Scope, Sort, all_of, leaves
from pygeoportal.search.view import View
from pygeoportal.web import context
from pygeoportal.web.failures import status_of
from pygeoportal.web.matches import Matches
from pygeoportal.web.protocols.solr import responses
from pygeoportal.web.protocols.solr.cursor import Cursor
from pygeoportal.web.protocols.solr.parameters import Parameters
from pygeoportal.web.protocols.solr.summaries import Summaries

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
    filters = [parameters.query("fq", text) for text in parameters.all("fq")]
    # DataONE's clients ask for archived records with `archived=archived:*`.
    filters += [parameters.query("archived", t if ":" in t else f"archived:{t}") for t in parameters.all("archived")]
    filters.append(context.catalog().facets.drill_down(parameters.all("facet.q"), parameters.all("facet.any")))
    query = all_of([parameters.query("q", parameters.get("q")), *(Boost(part, 0) for part in filters)])
    asked = any(getattr(leaf, "field", None) is BY_NAME["archived"] for leaf in leaves(query))
    view = context.view(Scope.ALL if asked else Scope.UNARCHIVED)
    with located("q"):
        answer = _page(parameters, view, query)
    summaries = Summaries(parameters, view, query)
    if parameters.flag("facet"):
        answer["facet_counts"] = summaries.facets()
    if parameters.flag("stats"):
        answer["stats"] = summaries.stats()
    return answer


def _page(parameters: Parameters, view: View, query: Query) -> dict[str, Any]:
    start, rows = parameters.number("start", 0), parameters.number("rows", 10, most=limits.PAGE_SIZE)
    sort, fields, more = parameters.sort(), parameters.shown_fields(), {}
    if mark := parameters.get("cursorMark"):
        if start:
            raise RequestError("start must be 0 with a cursorMark", "start")
        cursor = Cursor(mark, sort or [Sort(None, descending=True)])
        entries = Matches(partial(view.search, all_of([query, cursor.remaining]), cursor.sort), cursor.offset, rows)
        total, more = view.count(query), {"nextCursorMark": cursor.next_mark(entries)}
    else:
        entries = Matches(partial(view.search, query, sort), start, rows)
        total = entries.total

    def documents() -> Iterator[dict[str, Any]]:
        for batch in entries.batches():
            scores = view.scores(query, batch) if None in fields.values() else {}
            yield from (_document(entry, fields, scores.get(entry.number, 1.0)) for entry in batch)

    return {"response": {"numFound": total, "start": start, "numFoundExact": True, "docs": documents()}, **more}


def _document(entry: Entry, fields: dict[str, Field | None], score: float) -> dict[str, Any]:
    document: dict[str, Any] = {}
    for name, field in fields.items():
        if field is None:
            document[name] = score
        elif values := field.values(entry):
            shown = [responses.Instant(field.shown(value)) if field.kind is Kind.DATE else value for value in values]
            document[name] = shown if field.multiple else shown[0]
    return document


def _as_csv(parameters: Parameters, answer: dict[str, Any]) -> Response:
    separator = parameters.get("csv.separator", ",")
    if len(separator) != 1 or separator in '"\r\n':
        raise RequestError("csv.separator must be one character, and no quote or line break", "csv.separator")
    names, header = list(parameters.shown_fields()), parameters.flag("csv.header", "true")
    return responses.as_csv(
        answer["response"]["docs"], names, header, separator, parameters.get("csv.mv.separator", separator)
    )
