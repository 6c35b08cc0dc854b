"""Signing in and out in a browser."""

import re
import secrets
from urllib.parse import urlsplit

from flask import Blueprint, Response, g, request

from pygeoportal.errors import ThrottledError
from pygeoportal.model.time import moments
from pygeoportal.web import context
from pygeoportal.web.portal import pages
from pygeoportal.web.sign_in import COOKIE, has_form_token, signed_in

routes = Blueprint("sessions", __name__)
routes.before_request(pages.answer_errors_as_pages)

_LIFETIME = 14 * moments.DAY


@routes.get("/sign-in")
def form(problem: str = "", status: int = 200) -> Response:
    # Before anyone is signed in, the cookie serves only to bind the form to this browser.
    g.session = request.cookies.get(COOKIE) or secrets.token_urlsafe(32)
    page = pages.render(
        "sign_in.html", status, problem=problem, destination=_destination(), name=request.form.get("name", "")
    )
    return page if COOKIE in request.cookies else _with_cookie(page, g.session)


@routes.post("/sign-in")
def sign_in() -> Response:
    accounts, given = context.catalog().accounts, request.form
    if not has_form_token():
        return form("The form has expired, or cookies are off. Please try again.", 403)
    try:
        caller = accounts.by_password(
            given.get("name", "").strip(), given.get("password", ""), request.remote_addr or ""
        )
    except ThrottledError as error:
        return form(str(error), 429)
    if caller is None:
        return form("The name or the password is wrong.", 403)
    return _with_cookie(pages.see_other(_destination()), accounts.issue_token(caller.name, "browser", _LIFETIME))


@routes.post("/sign-out")
def sign_out() -> Response:
    name = signed_in().name
    if session := g.get("session"):
        context.catalog().accounts.revoke(name, session)
    return _with_cookie(pages.see_other(pages.link("/")), "")


def _destination() -> str:
    """A path of this site: browsers take two slashes, or a backslash, for the start of another."""
    wanted = request.values.get("next", "")
    return wanted if re.fullmatch(r"/(?!/)[!-\[\]-~]*", wanted) else pages.link("/")


def _with_cookie(response: Response, value: str) -> Response:
    base = urlsplit(context.base_url())
    lifetime, secure = _LIFETIME // 1000 if value else 0, base.scheme == "https"
    response.set_cookie(COOKIE, value, lifetime, path=base.path or "/", secure=secure, httponly=True, samesite="Lax")
    return response
