"""/admin/users: accounts and groups. Names go in the query, since they may hold anything."""

from collections.abc import Mapping
from typing import Any

from flask import Blueprint, Response, request

from pygeoportal.errors import ClashError, NotFoundError, RequestError, quoted
from pygeoportal.harvest.ownership import disown_suspended
from pygeoportal.harvest.sites import Sites
from pygeoportal.model.text.strings import fold
from pygeoportal.web import context
from pygeoportal.web.portal import pages

_PATH = "/admin/users"
_PAGE_SIZE = 50
# By `done` in the address, so that a link cannot make the page say anything else.
_DONE = {
    "added": "The account was added.",
    "changed": "The account was changed.",
    "revoked": "The token was revoked.",
    "ended": "All its sessions and tokens were ended.",
    "removed": "The account was removed.",
    "suspended": "The account was removed, and its harvest sites are suspended.",
    "joined": "The member was added.",
    "left": "The member was removed.",
}

routes = Blueprint("admin_users", __name__, url_prefix=_PATH)
routes.before_request(pages.require_administrator)

Faults = Mapping[str, str]


@routes.get("")
def overview(faults: Faults | None = None) -> Response:
    accounts, words = context.catalog().accounts, request.args.get("q", "").strip()
    found = [user for user in accounts.everyone() if fold(words) in fold(user.name)]
    number = context.whole_number(request.args.get("page"), "page", 1, 1)
    return _render(
        "admin/users.html",
        faults,
        words=words,
        names=_names(),
        users=[(user, accounts.is_outside(user.name)) for user in found[(number - 1) * _PAGE_SIZE :][:_PAGE_SIZE]],
        paging=pages.Paging(len(found), number, _PAGE_SIZE, [("q", words)], _PATH),
        groups={group: members for group, members in accounts.groups().items() if fold(words) in fold(group)},
    )


@routes.post("")
def add() -> Response:
    catalog, given = context.catalog(), request.form
    name = given.get("name", "").strip()
    # An earlier release, or a removal that was cut short, may have left them to this name.
    disown_suspended(catalog, name)
    try:
        catalog.accounts.add(name, given.get("password", ""), "admin" in given, _groups())
    except ClashError as error:
        return overview({"name": str(error)})
    except RequestError as error:
        return overview({error.parameter: str(error)})
    return _done("/account", "added", name)


@routes.get("/account")
def account(faults: Faults | None = None) -> Response:
    catalog = context.catalog()
    user = catalog.accounts.get(_name())
    return _render(
        "admin/user.html",
        faults,
        user=user,
        identity=catalog.accounts.identity(user.name),
        tokens=catalog.accounts.tokens(user.name),
        sessions=catalog.accounts.session_count(user.name),
        sites=[site for site in Sites(catalog.database).all() if site.owner == user.name and not site.suspended],
    )


@routes.post("/account")
def change() -> Response:
    password, admin = request.form.get("password") or None, "admin" in request.form
    try:
        context.catalog().accounts.change(_name(), password, admin, _groups(), keep_an_admin=True)
    except RequestError as error:
        return account({error.parameter: str(error)})
    return _done("/account", "changed", _name())


@routes.post("/revoke")
def revoke() -> Response:
    token = request.form.get("token")
    if not context.catalog().accounts.revoke(_name(), token) and token is not None:
        raise NotFoundError(f"{quoted(_name())} has no such token")
    return _done("/account", "ended" if token is None else "revoked", _name())


@routes.post("/remove")
def remove() -> Response:
    try:
        context.catalog().accounts.remove(_name(), keep_an_admin=True)
    except RequestError as error:
        return account({"remove": str(error)})
    return _done("", "suspended" if disown_suspended(context.catalog(), _name()) else "removed")


@routes.get("/group")
def group(faults: Faults | None = None) -> Response:
    if not _name():
        raise RequestError("name is missing: which group?", "name")
    members = context.catalog().accounts.groups().get(_name(), [])
    return _render("admin/group.html", faults, group=_name(), members=members, names=_names())


@routes.post("/join")
def join() -> Response:
    """From a group's page, or with the group typed on the overview."""
    chosen, page = (_name(), group) if _name() else (request.form.get("group", "").strip(), overview)
    try:
        context.catalog().accounts.set_member(chosen, request.form.get("member", "").strip(), True)
    except NotFoundError as error:
        return page({"member": str(error)})
    except RequestError as error:
        return page({"group": str(error)})
    return _done("/group", "joined", chosen)


@routes.post("/leave")
def leave() -> Response:
    context.catalog().accounts.set_member(_name(), request.form.get("member", ""), False)
    return _done("/group", "left", _name())


def _name() -> str:
    return request.args.get("name", "")


def _names() -> list[str]:
    return [user.name for user in context.catalog().accounts.everyone()]


def _groups() -> list[str]:
    """One on each line, since a name such as CN=staff,DC=example holds commas."""
    return [line.strip() for line in request.form.get("groups", "").splitlines() if line.strip()]


def _done(page: str, what: str, name: str = "") -> Response:
    return pages.see_other(pages.link(_PATH + page, name=name, done=what))


def _render(template: str, faults: Faults | None, **values: Any) -> Response:
    values |= {
        "tab": _PATH,
        "faults": faults or {},
        "given": request.form,
        "done": _DONE.get(request.args.get("done", "")),
    }
    return pages.render(template, 400 if faults else 200, **values)
