"""Signing in through an OpenID Connect provider."""

import logging
from dataclasses import replace
from importlib import import_module
from typing import TYPE_CHECKING

from flask import Blueprint, Response, request
from flask.blueprints import BlueprintSetupState

from pygeoportal import limits
from pygeoportal.accounts.attempt import Attempt
from pygeoportal.errors import (
    ClashError,
    ConfigurationError,
    ForbiddenError,
    NotFoundError,
    ProviderError,
    quoted,
)
from pygeoportal.model.entry import key_of
from pygeoportal.web import context, heavy
from pygeoportal.web.portal import pages, sessions

if TYPE_CHECKING:
    from pygeoportal.accounts.provider import Provider

log = logging.getLogger(__name__)

_PATH = "/sign-in/oidc"
# Browsers drop a cookie of more than 4,096 bytes.
_LONGEST_COOKIE = 3900

routes = Blueprint("outside_sign_in", __name__, url_prefix=_PATH)


@routes.record
def _require_extra(state: BlueprintSetupState) -> None:
    if state.app.extensions["pygeoportal"].catalog.settings.oidc.issuer:
        try:
            import_module("pygeoportal.accounts.provider")
        except ImportError as error:
            raise ConfigurationError(f"oidc: {error}; install pygeoportal[oidc]") from error


@routes.before_request
def _require_provider() -> None:
    pages.answer_errors_as_pages()
    if not context.catalog().settings.oidc.issuer:
        raise NotFoundError("this catalogue has no outside provider to sign in with")


@routes.get("")
def begin() -> Response:
    """Reached by a link: `form-action` would stop a form at the provider, and at any host that it leads on to."""
    attempt, secret = Attempt(sessions.destination()), context.catalog().database.secret
    for shorter in (attempt.destination.partition("?")[0], pages.link("/")):
        if len(attempt.sealed(secret)) > _LONGEST_COOKIE:
            attempt = replace(attempt, destination=shorter)
    try:
        response = pages.see_other(_provider().sign_in_url(attempt))
    except ProviderError as error:
        return _failed(error, attempt)
    return _with_attempt(response, attempt, attempt.sealed(secret))


@routes.get("/callback")
def finish() -> Response:
    state = request.args.get("state", "")
    attempt = Attempt.opened(request.cookies.get(_cookie_name(state), ""), context.catalog().database.secret)
    if attempt is None or attempt.state != state:
        problem = "This sign-in took too long, or began in another browser, or cookies are off. Please try again."
        return sessions.form(problem, 400)
    try:
        response = sessions.start(_account(attempt), attempt.destination)
    except (ForbiddenError, ClashError) as error:
        response = sessions.form(f"You are not signed in: {error}.", 403, attempt.destination)
    except ProviderError as error:
        response = _failed(error, attempt)
    return _with_attempt(response, attempt, "")


def _account(attempt: Attempt) -> str:
    given, settings = request.args, context.catalog().settings.oidc
    if given.get("iss", settings.issuer) != settings.issuer:
        raise ProviderError(f"the answer came from {quoted(given['iss'])}")
    if "error" in given:
        reason = ": ".join(filter(None, (given["error"], given.get("error_description"))))
        raise ForbiddenError(f"{settings.label} refused, and said {quoted(reason, 300)}")
    if not given.get("code"):
        raise ProviderError("its answer has no code")
    return context.catalog().accounts.admit(_provider().identify(given["code"], attempt)).name


def _provider() -> "Provider":
    from pygeoportal.accounts.provider import Provider

    heavy.admit_sign_in()
    return Provider(context.catalog().settings.oidc, f"{context.base_url()}{_PATH}/callback")


def _failed(error: ProviderError, attempt: Attempt) -> Response:
    log.warning("oidc: %s", error)
    label = context.catalog().settings.oidc.label
    problem = f"Signing in with {label} failed: {error}. Try again, or tell the catalogue's administrator."
    return sessions.form(problem, 502, attempt.destination)


def _cookie_name(state: str) -> str:
    """Each attempt has its own, since several tabs may be signing in."""
    return f"pygeoportal_attempt_{key_of(state)[:12]}"


def _with_attempt(response: Response, attempt: Attempt, sealed: str) -> Response:
    response.headers["Cache-Control"] = "no-store"
    seconds = limits.PROVIDER_VISIT_SECONDS
    return sessions.with_cookie(response, _cookie_name(attempt.state), sealed, seconds, f"{_PATH}/callback")
