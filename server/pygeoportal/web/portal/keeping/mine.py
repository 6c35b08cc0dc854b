"""/mine: the records that a person holds or may write, and changes to many at once."""

from contextlib import closing
from itertools import islice

from flask import Blueprint, Response, request

from pygeoportal import limits
from pygeoportal.errors import ForbiddenError, NotFoundError, RequestError, quoted
from pygeoportal.model.access import PUBLIC
from pygeoportal.query.fields import BY_NAME, TEXT, WARNING_KIND
from pygeoportal.query.patterns import literal
from pygeoportal.query.tree import EVERYTHING, Exists, Not, Query, Range, Scope, Sort, Words, all_of, any_of
from pygeoportal.search.related import having
from pygeoportal.web import context
from pygeoportal.web.portal import pages
from pygeoportal.web.portal.keeping.actions import ACTIONS, act
from pygeoportal.web.sign_in import signed_in

routes = Blueprint("mine", __name__)
routes.before_request(pages.require_account)

_PAGE = 50
_PUBLIC = Range(BY_NAME["isPublic"], True, True)
_LISTS = {"": "All", "private": "Private", "public": "Public", "warnings": "With warnings", "shared": "Shared with me"}


@routes.get("/mine")
def show(status: int = 200, done: str = "", failures: tuple[str, ...] = (), chosen: tuple[str, ...] = ()) -> Response:
    which, text = request.args.get("show", ""), request.args.get("q", "").strip()
    if which not in (*_LISTS, "deleted"):
        raise RequestError(f"there is no list {quoted(which)}", "show")
    view, number = context.view(Scope.ALL), context.whole_number(request.args.get("page", ""), "page", 1, 1)
    words = Words(TEXT, literal(text)) if text else EVERYTHING
    counts = {name: view.count(all_of([_listed(name), words])) for name in _LISTS}
    if which == "deleted":
        with closing(context.catalog().history.deleted(signed_in())) as every:
            deleted = list(islice(every, number * _PAGE + 1))
        entries, total, deleted = [], len(deleted), deleted[(number - 1) * _PAGE : number * _PAGE]
    else:
        newest = [Sort(BY_NAME["dateChanged"], descending=True)]
        page = view.search(all_of([_listed(which), words]), newest, (number - 1) * _PAGE, _PAGE)
        entries, total, deleted = page.entries, page.total, []
    return pages.render(
        "mine.html",
        status,
        lists={name: (label, counts[name]) for name, label in _LISTS.items()},
        which=which,
        text=text,
        entries=entries,
        deleted=deleted,
        paging=pages.Paging(total, number, _PAGE, [("show", which), ("q", text)], "/mine"),
        days=limits.DELETED_DAYS,
        done=done,
        failures=failures,
        chosen=chosen,
        given=request.form if failures else {},
    )


@routes.post("/mine")
def change_many() -> Response:
    """Each record by itself, so that one that may not be changed does not hold up the rest."""
    action, chosen = request.form.get("action", ""), tuple(dict.fromkeys(request.form.getlist("id")))
    if action not in ACTIONS:
        raise RequestError(f"action must be one of {', '.join(ACTIONS)}", "action")
    if not 0 < len(chosen) <= limits.LIGHT_RECORDS:
        return show(400, failures=(f"tick from 1 to {limits.LIGHT_RECORDS} records",))
    failed: dict[str, str] = {}
    with context.catalog().edit() as editor:
        for identifier in chosen:
            try:
                act(editor, action, identifier)
            except (ForbiddenError, NotFoundError, RequestError) as error:
                failed[identifier] = str(error)
    count = len(chosen) - len(failed)
    done = f"{count} record{'s' * (count != 1)} {ACTIONS[action]}." if count else ""
    return show(200 if count else 400, done, tuple(dict.fromkeys(failed.values())), tuple(failed))


def _listed(which: str) -> Query:
    subjects = [one for one in signed_in().subjects if one != PUBLIC]

    def granting(*fields: str) -> Query:
        return any_of(having(field, subject) for field in fields for subject in subjects)

    kept = granting("rightsHolder", "changePermission", "writePermission")
    if which == "shared":
        return all_of(
            [granting("changePermission", "writePermission", "readPermission"), Not(granting("rightsHolder"))]
        )
    return all_of(
        [kept, {"": EVERYTHING, "private": Not(_PUBLIC), "public": _PUBLIC, "warnings": Exists(WARNING_KIND)}[which]]
    )
