"""/stac. Stored Items are its Items, and every other record is a Collection."""

import re
from typing import Any
from urllib.parse import quote, urlencode

import msgspec
from flask import Blueprint, Response, request

from pygeoportal import limits
from pygeoportal.errors import GeoportalError, NotFoundError, quoted
from pygeoportal.query import patterns
from pygeoportal.query.fields import BY_NAME
from pygeoportal.query.tree import Exists, InCollection, Like, Not, Or, Query, Range, all_of
from pygeoportal.search.view import View
from pygeoportal.web import context, spooling
from pygeoportal.web.matches import Matches
from pygeoportal.web.protocols.ogcapi.change_times import with_change_time
from pygeoportal.web.protocols.ogcapi.routes import exception
from pygeoportal.web.protocols.stac import definition, queryables
from pygeoportal.web.protocols.stac.definition import JSON_TYPE, QUERYABLES_RELATION, SCHEMA_TYPE, link
from pygeoportal.web.protocols.stac.parameters import Search, read_search
from pygeoportal.web.publishing import json_of
from pygeoportal.web.responses import GEOJSON_TYPE

routes = Blueprint("stac", __name__, url_prefix="/stac")
routes.register_error_handler(GeoportalError, exception)

_IS_ITEM = Range(BY_NAME["isItem"], True, True)


@routes.get("/", strict_slashes=False)
def landing_page() -> Response:
    return _answer(definition.landing_page(context.base_url(), context.catalog().settings.service))


@routes.get("/conformance")
def conformance() -> Response:
    return _answer({"conformsTo": definition.CONFORMANCE})


@routes.get("/openapi")
def openapi() -> Response:
    return _answer(definition.openapi(_root(), context.catalog().settings.service), definition.OPENAPI_TYPE)


@routes.get("/queryables")
def all_queryables() -> Response:
    return _answer(queryables.schema(f"{_root()}/queryables"), SCHEMA_TYPE)


@routes.route("/search", methods=["GET", "POST"])
def search() -> Response:
    return _page(context.view(), _IS_ITEM, f"{_root()}/search", "features")


@routes.get("/collections", strict_slashes=False)
def collections() -> Response:
    described = link(QUERYABLES_RELATION, f"{_root()}/queryables", SCHEMA_TYPE)
    return _page(context.view(), Not(_IS_ITEM), f"{_root()}/collections", "collections", described)


@routes.get("/collections/<identifier:stac_path>")
def in_collection(stac_path: str) -> Response:
    """An identifier may itself have `/items` in it, so what is stored decides where it ends."""
    view = context.view()
    if collection := _collection(view, stac_path):
        return _answer(collection)
    identifier, _, last = stac_path.rpartition("/")
    if last in ("items", "queryables", "") and (collection := _collection(view, identifier)):
        url = _collection_url(collection["id"])
        if last == "items":
            return _page(view, _items_of(collection["id"], view), f"{url}/items", "features", link("collection", url))
        return _answer(queryables.schema(f"{url}/queryables"), SCHEMA_TYPE) if last else _answer(collection)
    for gap in re.finditer("/items(?=/)", stac_path[: limits.IDENTIFIER_CHARACTERS + len("/items/")]):
        entry = view.find(stac_path[gap.end() + 1 :])
        if entry and entry.record.is_item and entry.record.parent_id == stac_path[: gap.start()]:
            return _answer(json_of("stac", entry, view), GEOJSON_TYPE)
    raise NotFoundError(f"there is no Collection or Item at {quoted(stac_path)}")


def _collection(view: View, identifier: str) -> dict[str, Any] | None:
    if (entry := view.find(identifier)) and not entry.record.is_item:
        return json_of("stac", entry, view)
    is_possible = 0 < len(identifier) <= limits.IDENTIFIER_CHARACTERS
    return _stand_in(identifier) if is_possible and view.count(_items_of(identifier, view)) else None


def _stand_in(identifier: str) -> dict[str, Any]:
    """An Item must link to its Collection, whether or not that is here."""
    url = _collection_url(identifier)
    return {
        "type": "Collection",
        "stac_version": "1.1.0",
        "id": identifier,
        "description": "This catalogue has Items of this Collection, but no description of it.",
        "license": "other",
        "pygeoportal:standIn": True,
        "extent": {"spatial": {"bbox": [[-180, -90, 180, 90]]}, "temporal": {"interval": [[None, None]]}},
        "links": [
            link("self", url),
            link("root", _root()),
            link("parent", _root()),
            link("items", f"{url}/items", GEOJSON_TYPE),
            link(QUERYABLES_RELATION, f"{url}/queryables", SCHEMA_TYPE),
        ],
    }


def _items_of(identifier: str, view: View) -> Query:
    """Only its sender and the operator can add to a Collection that is stored."""
    claimed = all_of([_IS_ITEM, Like(BY_NAME["parentIdentifier"], patterns.literal(identifier))])
    entitled = Or((InCollection(), Not(Exists(BY_NAME["submitter"]))))
    return all_of([claimed, entitled]) if (entry := view.find(identifier)) and not entry.record.is_item else claimed


def _page(view: View, among: Query, url: str, key: str, *links: dict[str, Any]) -> Response:
    asked = read_search()
    query, media_type = all_of([asked.query, among]), GEOJSON_TYPE if key == "features" else JSON_TYPE
    matches = Matches(lambda offset, limit: view.search(query, asked.sort, offset, limit), asked.offset, asked.limit)
    document = {
        **({"type": "FeatureCollection"} if key == "features" else {}),
        "numberMatched": matches.total,
        "numberReturned": len(matches),
        "links": [*_page_links(asked, matches.total, url, media_type), link("root", _root()), *links],
        key: spooling.JSON_ITEMS,
    }
    members = (with_change_time(json_of("stac", entry, view), entry, asked.sort) for entry in matches)
    return spooling.json_answer(document, members, media_type)


def _page_links(asked: Search, total: int, url: str, media_type: str) -> list[dict[str, Any]]:
    offsets = {"self": asked.offset} | ({"prev": max(0, asked.offset - asked.limit)} if asked.offset else {})
    offsets |= {"next": asked.offset + asked.limit} if asked.offset + asked.limit < total else {}
    others = {name: value for name, value in asked.given.items() if name != "offset"}
    pages = {relation: others | ({"offset": offset} if offset else {}) for relation, offset in offsets.items()}
    if request.method == "POST":
        return [link(relation, url, media_type, method="POST", body=body) for relation, body in pages.items()]
    return [link(relation, f"{url}?{urlencode(page)}" if page else url, media_type) for relation, page in pages.items()]


def _root() -> str:
    return f"{context.base_url()}/stac"


def _collection_url(identifier: str) -> str:
    return f"{_root()}/collections/{quote(identifier, safe='')}"


def _answer(document: dict[str, Any], media_type: str = JSON_TYPE) -> Response:
    return Response(msgspec.json.encode(document), content_type=media_type)
