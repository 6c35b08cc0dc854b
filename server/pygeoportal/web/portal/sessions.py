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
def form(problem: str = "", status: int = 200, wanted: str = "") -> Response:
    # Before anyone is signed in, the cookie serves only to bind the form to this browser.
    g.session = request.cookies.get(COOKIE) or secrets.token_urlsafe(32)
    wanted, name = wanted or destination(), request.form.get("name", "")
    page = pages.render("sign_in.html", status, problem=problem, destination=wanted, name=name)
    return page if COOKIE in request.cookies else with_cookie(page, COOKIE, g.session)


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
    return start(caller.name, destination())


@routes.post("/sign-out")
def sign_out() -> Response:
    name = signed_in().name
    if session := g.get("session"):
        context.catalog().accounts.revoke(name, session)
    return with_cookie(pages.see_other(pages.link("/")), COOKIE, "")


def start(name: str, wanted: str) -> Response:
    """Signs the browser in, and leads it to a page."""
    session = context.catalog().accounts.issue_token(name, "browser", _LIFETIME)
    return with_cookie(pages.see_other(wanted), COOKIE, session)


def destination() -> str:
    """A path of this site: browsers take two slashes, or a backslash, for the start of another."""
    wanted = request.values.get("next", "")
    return wanted if re.fullmatch(r"/(?!/)[!-\[\]-~]*", wanted) else pages.link("/")


def with_cookie(
    response: Response, name: str, value: str, seconds: int = _LIFETIME // 1000, under: str = ""
) -> Response:
    """An empty value removes the cookie."""
    base = urlsplit(context.base_url())
    path, secure = base.path + under or "/", base.scheme == "https"
    response.set_cookie(name, value, seconds if value else 0, path=path, secure=secure, httponly=True, samesite="Lax")
    return response
