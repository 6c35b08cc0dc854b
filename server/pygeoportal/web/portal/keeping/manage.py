"""/manage and /sharing: changing, sharing, replacing or deleting one record."""

from flask import Blueprint, Response, request

from pygeoportal.errors import DocumentError, RequestError
from pygeoportal.model.access import AUTHENTICATED, PUBLIC
from pygeoportal.query.tree import Scope
from pygeoportal.store.terms import Terms, check_may_change
from pygeoportal.web import context
from pygeoportal.web.portal import pages
from pygeoportal.web.portal.keeping.actions import act
from pygeoportal.web.protocols.records.uploads import read_upload, replacing
from pygeoportal.web.sign_in import signed_in

routes = Blueprint("manage", __name__)
routes.before_request(pages.require_account)


@routes.post("/manage")
def manage() -> Response:
    identifier, action = request.args.get("id", ""), request.args.get("action", "")
    if action == "replace":
        return _replace(identifier)
    with context.catalog().edit() as editor:
        act(editor, action, identifier)
    return pages.see_other(pages.link("/mine", show="deleted") if action == "delete" else pages.record_link(identifier))


@routes.get("/sharing")
def sharing(fault: str = "") -> Response:
    entry = context.view(Scope.ALL).get(request.args.get("id", ""))
    check_may_change(entry.facts, signed_in())
    granted = {name: one for name, one in entry.facts.rules.permissions().items() if name != PUBLIC}
    known = {AUTHENTICATED, *(subject for one in context.catalog().accounts.everyone() for subject in one.subjects)}
    given = request.form if fault else {}
    return pages.render(
        "sharing.html",
        400 if fault else 200,
        entry=entry,
        granted=granted,
        unknown=granted.keys() - known,
        fault=fault,
        given=given,
    )


@routes.post("/sharing")
def share() -> Response:
    identifier, action = request.args.get("id", ""), request.form.get("action", "")
    if action not in ("share", "unshare", "public", "private"):
        raise RequestError("action must be share, unshare, public or private", "action")
    try:
        with context.catalog().edit() as editor:
            act(editor, action, identifier)
            facts = editor.find(identifier)
    except RequestError as error:
        return sharing(str(error))
    # One may give up one's own permission.
    may_go_on = facts and facts.rules.may_change(signed_in())
    return pages.see_other(pages.link("/sharing", id=identifier) if may_go_on else pages.link("/mine"))


def _replace(identifier: str) -> Response:
    caller, entry = signed_in(), context.view(Scope.ALL).get(identifier)
    try:
        file = request.files.get("file")
        found = read_upload(file.read(), file.filename or "") if file else []
        if len(found) != 1:
            raise DocumentError("send a file with just one record")
        with context.catalog().edit() as editor:
            editor.put(replacing(editor.require(identifier, caller), found[0]), Terms(caller.name, caller=caller))
    except DocumentError as error:
        return pages.render("editor/not_editable.html", 400, entry=entry, harvest_site=None, problem=str(error))
    return pages.see_other(pages.record_link(identifier))
