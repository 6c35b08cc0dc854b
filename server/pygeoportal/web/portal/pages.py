"""Rendering pages in the caller's skin."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any
from urllib.parse import quote, urlencode, urlsplit

from flask import Response, g, request
from jinja2 import Environment

from pygeoportal.errors import ForbiddenError, RequestError
from pygeoportal.model.entry import Entry
from pygeoportal.web import context
from pygeoportal.web.portal import wording
from pygeoportal.web.portal.translation import Translated
from pygeoportal.web.sign_in import form_token, is_from_another_site, signed_in

Pairs = list[tuple[str, str]]
# The endings of the names of fields that no page repeats.
_SECRETS = ("password", "token")


def link(path: str, pairs: Pairs | None = None, **more: object) -> str:
    """The address of a page, which keeps a skin and a language that the caller chose."""
    root, language, skin = g.link_parts if "link_parts" in g else g.setdefault("link_parts", _link_parts())
    given = [pair for pair in (*(pairs or ()), *more.items()) if pair[0] != "skin" and pair[1] not in ("", None)]
    given += [("lang", language)] if language and "lang" not in dict(given) else []
    given += [("skin", skin)] if skin else []
    return f"{root}{path}{'?' * bool(given)}{urlencode(given, safe=',:/')}"


def _link_parts() -> tuple[str, str, str]:
    skin = request.args.get("skin", "")
    # Without a host, a link works under every name of the server.
    return urlsplit(context.base_url()).path, chosen_language(), skin * (skin in context.services().skins)


def chosen_language() -> str:
    return request.args.get("lang", "")[:35]


def record_link(record: Entry | str, pairs: Pairs | None = None, **more: object) -> str:
    return link(f"/records/{quote(record if isinstance(record, str) else record.id, safe='')}", pairs, **more)


@dataclass(frozen=True)
class Paging:
    total: int
    number: int
    size: int
    pairs: Pairs
    path: str

    @property
    def last(self) -> int:
        return max(1, math.ceil(self.total / self.size))

    @property
    def nearby(self) -> list[int]:
        return sorted({1, self.last, *range(max(1, self.number - 2), min(self.last, self.number + 2) + 1)})

    def link(self, number: int) -> str:
        return link(self.path, [pair for pair in self.pairs if pair[0] != "page"], page=number if number > 1 else None)


def answer_errors_as_pages(wanted: bool = True) -> None:
    g.errors_as_pages = wanted


def require_account() -> Response | None:
    """Runs before the pages that are for those who have signed in."""
    answer_errors_as_pages()
    if request.method == "GET" and not context.caller().name:
        return see_other(sign_in_link())
    if not context.caller().name and request.form.get("csrf_token") and not is_from_another_site():
        return _expired()
    signed_in()
    return None


def _expired() -> Response:
    """A page that holds a form's values until its sender has signed in again."""
    given = [(name, value) for name, value in request.form.items(multi=True) if name != "csrf_token"]
    kept = [(name, value) for name, value in given if not name.endswith(_SECRETS)]
    has_files = any(file.filename for file in request.files.values())
    has_losses = has_files or any(value for name, value in given if name.endswith(_SECRETS))
    found = g.get("session") and context.catalog().accounts.by_token(g.session)
    action = link(quote(request.path), list(request.args.items(multi=True)))
    return render("expired.html", 403, action=action, fields=kept, has_losses=has_losses, name=found and found.name)


def require_administrator() -> Response | None:
    if (redirection := require_account()) or context.caller().admin:
        return redirection
    raise ForbiddenError("this page is for administrators")


def sign_in_link() -> str:
    here = link(quote(request.path), list(request.args.items(multi=True)))
    return link("/sign-in", next=here if request.method == "GET" and request.path != "/sign-in" else None)


def see_other(url: str) -> Response:
    return Response(status=303, headers={"Location": url})


def add_globals(templates: Environment) -> None:
    templates.globals |= {"link": link, "record_link": record_link, "sign_in_link": sign_in_link, "say": wording}
    templates.globals |= {"csrf_token": form_token, "translated": Translated, "chosen_language": chosen_language}


def render(template: str, status: int = 200, *, image_origins: Sequence[str] = (), **values: Any) -> Response:
    """`image_origins` go into the content security policy as they are."""
    settings, root = context.catalog().settings, urlsplit(context.base_url()).path
    try:
        skin = context.skin()
    except RequestError:
        # The page that tells of an unknown skin needs one too.
        skin = context.services().skins[settings.portal.skin]
    html = skin.templates.get_template(template).render(
        site=skin.settings.title or settings.service.title,
        settings=settings,
        skin=skin,
        caller=context.caller(),
        base=context.base_url(),
        static=f"{root}/static/{quote(skin.name)}",
        **values,
    )
    headers = {"Content-Security-Policy": _policy(image_origins), "Vary": "Accept-Language"}
    return Response(html, status, headers, mimetype="text/html")


def _policy(image_origins: Sequence[str]) -> str:
    tiles = context.catalog().settings.portal.tiles
    base_map = ["/".join(tiles.url.split("/")[:3]).replace("{s}", "*")] if tiles else []
    images = " ".join(["'self'", "data:", *base_map, *image_origins])
    rules = "object-src 'none'; base-uri 'none'; form-action 'self'; frame-ancestors 'self'"
    return f"default-src 'self'; img-src {images}; {rules}"
