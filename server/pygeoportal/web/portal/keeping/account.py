"""/account: one's own password and tokens."""

from flask import Blueprint, Response, request

from pygeoportal import limits
from pygeoportal.errors import RequestError, ThrottledError
from pygeoportal.model.text.strings import clean
from pygeoportal.web import context
from pygeoportal.web.portal import pages
from pygeoportal.web.portal.sessions import start
from pygeoportal.web.sign_in import signed_in

routes = Blueprint("account", __name__)
routes.before_request(pages.require_account)


@routes.get("/account")
def show(status: int = 200, faults: dict[str, str] | None = None, token: str = "") -> Response:
    accounts, name = context.catalog().accounts, signed_in().name
    return pages.render(
        "account.html",
        status,
        tokens=accounts.tokens(name),
        is_outside=accounts.is_outside(name),
        faults=faults or {},
        token=token,
        label=request.form.get("label", "") if faults else "",
        has_changed=request.args.get("done") == "password",
    )


@routes.post("/account")
def change() -> Response:
    accounts, name, given = context.catalog().accounts, signed_in().name, request.form
    match given.get("action"):
        case "password":
            return _change_password(name)
        case "token" if len(accounts.tokens(name)) >= limits.OWN_TOKENS:
            return show(400, {"label": f"you have the most that one may have, {limits.OWN_TOKENS}; revoke one first"})
        case "token":
            return show(token=accounts.issue_token(name, clean(given.get("label", ""))[:200]))
        case "revoke" if given.get("token"):
            accounts.revoke(name, given["token"])
            return pages.see_other(pages.link("/account"))
    raise RequestError("action must be password, token, or revoke with a token", "action")


def _change_password(name: str) -> Response:
    accounts, (old, new, again) = (
        context.catalog().accounts,
        (request.form.get(f"{one}_password", "") for one in ("old", "new", "repeated")),
    )
    faults = (
        {}
        if len(new) >= limits.LEAST_PASSWORD
        else {"new_password": f"give at least {limits.LEAST_PASSWORD} characters"}
    )
    faults |= {} if new == again else {"repeated_password": "this is not the same"}
    try:
        if not accounts.by_password(name, old, request.remote_addr or ""):
            faults["old_password"] = "this is not your password"
    except ThrottledError as error:
        faults["old_password"] = str(error)
    if faults:
        return show(400, faults)
    # That ends every session, and this one is to go on.
    accounts.change(name, new, None, None)
    return start(name, pages.link("/account", done="password"))
