"""Finding out who is calling, and keeping what they are shown to themselves."""

from urllib.parse import urlsplit

from flask import Response, g, request

from pygeoportal.errors import SignInError
from pygeoportal.model.access import Caller
from pygeoportal.web import context


def identify() -> None:
    """Runs before every route. Wrong credentials are an error, never a silent fall back to the public view."""
    if "Authorization" not in request.headers:
        return
    credentials, accounts = request.authorization, context.catalog().accounts
    found = None
    if credentials and credentials.type == "bearer":
        found = accounts.by_token(credentials.token or "")
    elif credentials and credentials.type == "basic":
        # A browser sends the Basic credentials that it remembers along with any site's forms.
        if request.method not in ("GET", "HEAD") and is_from_another_site():
            raise SignInError("Basic credentials are not accepted from another site's pages")
        found = accounts.by_password(credentials.username or "", credentials.password or "", request.remote_addr or "")
    if found is None:
        raise SignInError("the credentials are wrong")
    g.caller = found


def is_from_another_site() -> bool:
    origin = request.headers.get("Origin")
    ours = {request.host, urlsplit(context.base_url()).netloc}
    return origin is not None and origin.partition("://")[2] not in ours


def signed_in() -> Caller:
    if not context.caller().name:
        raise SignInError("sign in first")
    return context.caller()


def protect(response: Response) -> Response:
    """Runs after every route."""
    response.headers["X-Content-Type-Options"] = "nosniff"
    response.headers.setdefault("Content-Security-Policy", "sandbox; default-src 'none'")
    response.headers.setdefault("Cache-Control", "no-cache")
    if context.caller().name:
        response.headers["Cache-Control"] = "private, no-store"
    return response
