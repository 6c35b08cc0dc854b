"""A document of the API as JSON, or as a page in the portal's skin. pygeoapi's pages load scripts from other hosts."""

from collections.abc import Iterable
from typing import Any

import msgspec
from flask import Response, request

from pygeoportal.errors import RequestError, quoted
from pygeoportal.model.values.links import is_safe
from pygeoportal.web import spooling
from pygeoportal.web.portal import pages
from pygeoportal.web.protocols.ogcapi import arguments
from pygeoportal.web.protocols.ogcapi.service import root_url
from pygeoportal.web.responses import GEOJSON_TYPE

JSON, HTML = "application/json", "text/html"
CATALOG, SCHEMA = "application/ogc-catalog+json", "application/schema+json"
OPENAPI = "application/vnd.oai.openapi+json;version=3.0"
_JSON_FORMS = ("json", "geojson", JSON, GEOJSON_TYPE, CATALOG)


def wants_page() -> bool:
    if form := _form():
        return form in ("html", HTML)
    accepted = request.accept_mimetypes
    # Java's HTTP client asks for HTML and GIF when its program has said nothing.
    if "image/gif" in accepted.values():
        return False
    return accepted[HTML] > max(accepted[one] for one in (JSON, GEOJSON_TYPE, CATALOG, SCHEMA, OPENAPI))


def check_form() -> None:
    if _form() not in ("", "html", HTML, *_JSON_FORMS):
        raise RequestError(f"f must be json or html, not {quoted(arguments.single('f'))}", "f")


def catalog_type() -> str:
    accepted = request.accept_mimetypes
    is_asked_for = CATALOG in accepted.values() and 0 < accepted[CATALOG] >= accepted[JSON]
    return CATALOG if _form() == CATALOG or is_asked_for else JSON


def _form() -> str:
    # An unescaped plus arrives as a space.
    return arguments.single("f").lower().replace(" ", "+")


def link(relation: str, url: str, media_type: str, title: str) -> dict[str, str]:
    return {"rel": relation, "type": media_type, "title": title, "href": url}


def own_links(url: str, media_type: str = JSON) -> list[dict[str, str]]:
    """To a document in the form that is being served, and in the other."""
    start = f"{url}{'&' if '?' in url else '?'}f="
    forms = [(f"{start}json", media_type, "This document as JSON"), (f"{start}html", HTML, "This document as a page")]
    served, other = forms[::-1] if wants_page() else forms
    return [link("self", *served), link("alternate", *other)]


def profile_link(name: str) -> dict[str, str]:
    return link("profile", f"{arguments.PROFILES}{name}", HTML, "The profile that this document follows")


def answer(document: dict[str, Any], template: str, heading: str, media_type: str = JSON) -> Response:
    if wants_page():
        return page(document, template, heading)
    return Response(_encoded(document), content_type=media_type)


def list_answer(
    document: dict[str, Any], features: Iterable[dict[str, Any]], heading: str, template: str = "items"
) -> Response:
    if wants_page():
        return page(document | {"features": list(features)}, template, heading)
    written = (msgspec.Raw(_encoded(feature)) for feature in features)
    return spooling.json_answer(document | {"features": spooling.JSON_ITEMS}, written, GEOJSON_TYPE)


def page(document: dict[str, Any], template: str, heading: str) -> Response:
    values: dict[str, Any] = {"heading": heading, "api": root_url(), "given": request.args, "is_safe": is_safe}
    collection = (request.view_args or {}).get("collection", "")
    plain = msgspec.to_builtins(document, enc_hook=str)
    return pages.render(f"ogcapi/{template}.html", 200, document=plain, collection=collection, **values)


def _encoded(document: dict[str, Any]) -> bytes:
    # QGIS drops a layer for a text that ends in a backslash, and garbles quotes, unless both are written by number.
    written = msgspec.json.encode(document, enc_hook=str)
    return written.replace(rb"\\", rb"\u005c").replace(rb"\"", rb"\u0022")
