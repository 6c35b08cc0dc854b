"""Finding out who is calling, and keeping what they are shown to themselves."""

import hmac
from urllib.parse import urlsplit

from flask import Response, g, request

from pygeoportal.errors import ForbiddenError, SignInError
from pygeoportal.model.access import Caller
from pygeoportal.web import context

COOKIE = "pygeoportal_session"
_SAFE_METHODS = ("GET", "HEAD", "OPTIONS")


def identify() -> None:
    """Runs before every route. Wrong credentials are an error, never a silent fall back to the public view."""
    if "Authorization" in request.headers:
        g.caller = _by_credentials()
    elif (session := request.cookies.get(COOKIE)) and (found := context.catalog().accounts.by_token(session)):
        g.session = session
        # A browser sends the cookie along with any site's forms, but only our pages know the token.
        if request.method in _SAFE_METHODS or has_form_token():
            g.caller = found


def _by_credentials() -> Caller:
    credentials, accounts, found = request.authorization, context.catalog().accounts, None
    if credentials and credentials.type == "bearer":
        found = accounts.by_token(credentials.token or "")
    elif credentials and credentials.type == "basic":
        # The same goes for the Basic credentials that it remembers.
        if request.method not in _SAFE_METHODS and is_from_another_site():
            raise SignInError("Basic credentials are not accepted from another site's pages")
        found = accounts.by_password(credentials.username or "", credentials.password or "", request.remote_addr or "")
    if found is None:
        raise SignInError("the credentials are wrong")
    return found


def form_token() -> str:
    """Shows that a form was made for the holder of this cookie."""
    session = g.get("session") or request.cookies.get(COOKIE, "")
    return hmac.digest(context.catalog().database.secret.encode(), session.encode(), "sha256").hex() if session else ""


def has_form_token() -> bool:
    if request.mimetype != "multipart/form-data":
        # Kept for the routes that want the body as it came.
        request.get_data(cache=True)
    given = request.headers.get("X-CSRF-Token") or request.form.get("csrf_token", "")
    return bool(given) and hmac.compare_digest(given.encode(), form_token().encode())


def is_from_another_site() -> bool:
    origin = request.headers.get("Origin")
    ours = {request.host, urlsplit(context.base_url()).netloc}
    return origin is not None and origin.partition("://")[2] not in ours


def signed_in() -> Caller:
    if context.caller().name:
        return context.caller()
    if g.get("session"):
        raise ForbiddenError("the form is not one of ours, or has expired; load its page again")
    raise SignInError("sign in first")


def protect(response: Response) -> Response:
    """Runs after every route."""
    response.headers["X-Content-Type-Options"] = "nosniff"
    response.headers.setdefault("Content-Security-Policy", "sandbox; default-src 'none'")
    response.headers.setdefault("Cache-Control", "no-cache")
    is_for_all = request.blueprint == "static_files" or response.cache_control.public
    if (context.caller().name or g.get("session")) and not is_for_all:
        response.headers["Cache-Control"] = "private, no-store"
    return response
