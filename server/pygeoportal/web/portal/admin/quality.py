"""/admin: what the catalogue's records lack, and what they were warned of."""

from flask import Blueprint, Response, request

from pygeoportal.errors import RequestError, quoted
from pygeoportal.model.notices import Concern
from pygeoportal.query.fields import BY_NAME, FOOTPRINT, TIMEPERIOD, TITLE, WARNING_KIND
from pygeoportal.query.tree import EVERYTHING, AnyValue, Exists, Not, Query, Sort
from pygeoportal.web import context
from pygeoportal.web.portal import pages

routes = Blueprint("admin_quality", __name__, url_prefix="/admin")
routes.before_request(pages.require_administrator)

_PAGE_SIZE = 25
_WANTED = {"place": FOOTPRINT, "period": TIMEPERIOD, "licence": BY_NAME["licence"], "link": BY_NAME["webUrl"]}
_LACKS = {name: Not(Exists(field)) for name, field in _WANTED.items()}


@routes.get("")
def overview() -> Response:
    view = context.view()
    return pages.render(
        "admin/quality.html",
        tab="/admin",
        total=view.count(),
        lacks={name: view.count(query) for name, query in _LACKS.items()},
        warnings=view.value_counts(WARNING_KIND, EVERYTHING),
    )


@routes.get("/records")
def records() -> Response:
    lack, kind = request.args.get("no", ""), request.args.get("warning", "")
    number = context.whole_number(request.args.get("page"), "page", 1, 1, 10**9)
    page = context.view().search(_query(lack, kind), [Sort(TITLE)], (number - 1) * _PAGE_SIZE, _PAGE_SIZE)
    paging = pages.Paging(page.total, number, _PAGE_SIZE, [("no", lack), ("warning", kind)], "/admin/records")
    return pages.render("admin/records.html", tab="/admin", lack=lack, kind=kind, entries=page.entries, paging=paging)


def _query(lack: str, kind: str) -> Query:
    if bool(lack) == bool(kind):
        raise RequestError("give either no or warning, as the links on the page of quality do")
    given, known = (lack, list(_LACKS)) if lack else (kind, [one.value for one in Concern])
    if given not in known:
        raise RequestError(f"{quoted(given)} is none of {', '.join(known)}")
    return _LACKS[lack] if lack else AnyValue(WARNING_KIND, (kind,))
