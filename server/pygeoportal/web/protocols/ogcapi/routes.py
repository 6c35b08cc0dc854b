"""/ogcapi. pygeoapi makes the documents; their links are then cut down to what is served here."""

import re
from collections.abc import Iterator
from itertools import chain
from typing import Any
from urllib.parse import quote, urlencode

import msgspec
from flask import Blueprint, Response, g, jsonify, redirect, request
from pygeoapi import api
from pygeoapi.api import itemtypes
from werkzeug import Response as Redirect

from pygeoportal.errors import GeoportalError, NotFoundError, RequestError, quoted
from pygeoportal.query.fields import FIELDS, FOOTPRINT, Kind, find_field
from pygeoportal.query.tree import EVERYTHING, Exists, Query, all_of
from pygeoportal.web import context, spooling
from pygeoportal.web.failures import status_of
from pygeoportal.web.matches import parts
from pygeoportal.web.protocols.ogcapi import definition, parameters
from pygeoportal.web.protocols.ogcapi.change_times import with_change_time
from pygeoportal.web.protocols.ogcapi.service import COLLECTIONS, CRS84, Search, ask, root_url
from pygeoportal.web.protocols.result_json import dimension_json
from pygeoportal.web.publishing import json_of
from pygeoportal.web.responses import GEOJSON_TYPE

routes = Blueprint("ogcapi", __name__, url_prefix="/ogcapi")

_RELATIONS = "http://www.opengis.net/def/rel/ogc/1.0/"
_SERVED = {"self", "root", "about", "service-desc", "conformance", "data", "items", "collection"}
_SERVED |= {f"{_RELATIONS}queryables", f"{_RELATIONS}ogc-catalog"}
_SCHEMA = "application/schema+json"


@routes.before_request
def _check_request() -> Redirect | None:
    named, form = request.view_args or {}, request.args.get("f", "json")
    if named.get("collection", "records") not in COLLECTIONS:
        raise NotFoundError(f"there is no collection {quoted(named['collection'])}; there are records and footprints")
    if form == "html":
        return redirect(context.record_url(named["identifier"]) if "identifier" in named else f"{context.base_url()}/")
    if form.lower() not in ("json", "geojson", "application/json", GEOJSON_TYPE):
        raise RequestError(f"f must be json or html, not {quoted(form)}", "f")
    return None


@routes.errorhandler(GeoportalError)
def exception(error: GeoportalError) -> tuple[Response, int, dict[str, str]]:
    status, headers = status_of(error)
    code = getattr(error, "code", "NotFound" if status == 404 else "NoApplicableCode")
    return jsonify(code=code, type=code, description=str(error)), status, headers


@routes.get("/", strict_slashes=False)
def landing_page() -> Response:
    return _answer(_pruned(ask(api.landing_page)))


@routes.get("/conformance")
def conformance() -> Response:
    return _answer({"conformsTo": definition.CONFORMANCE})


@routes.get("/openapi")
def openapi() -> Response:
    document = definition.openapi(root_url(), context.catalog().settings.service)
    return _answer(document, "application/vnd.oai.openapi+json;version=3.0")


@routes.get("/collections", strict_slashes=False)
def collections() -> Response:
    found = _pruned(ask(api.describe_collections))
    return _answer({**found, "collections": list(map(_completed, found["collections"]))})


@routes.get("/collections/<collection>", strict_slashes=False)
def one_collection(collection: str) -> Response:
    return _answer(_completed(ask(api.describe_collections, collection)))


@routes.get("/collections/<collection>/queryables")
def queryables(collection: str) -> Response:
    return _answer(_described(ask(itemtypes.get_collection_queryables, collection)), _SCHEMA)


@routes.get("/collections/<collection>/sortables")
def sortables(collection: str) -> Response:
    schema = _described(ask(itemtypes.get_collection_queryables, collection))
    names = [field.name for field in FIELDS if field.kind not in (Kind.PROSE, Kind.GEOMETRY)]
    schema["properties"] = {name: schema["properties"][name] for name in (*names, "updated")}
    return _answer({**schema, "$id": f"{root_url()}/collections/{collection}/sortables"}, _SCHEMA)


@routes.route("/collections/<collection>/items", methods=["GET", "POST"])
def items(collection: str) -> Response:
    search, (offset, limit) = _search(collection, parameters.query()), parameters.page()
    passed = {name: request.args[name] for name in parameters.PASSED_ON if name in request.args}
    only_hits = passed.get("resulttype") == "hits"
    spans = [(offset, limit)] if only_hits else parts(offset, limit, lambda: search.view.count(search.query))
    pages = (ask(itemtypes.get_collection_items, collection, offset=at, limit=size, **passed) for at, size in spans)
    found = next(pages)
    features = chain(found["features"], chain.from_iterable(page["features"] for page in pages))
    found["numberReturned"] += sum(size for _, size in spans[1:])
    if (wanted := request.args.get("facets", "false")) != "false":
        summaries, languages = context.catalog().summaries, context.languages()
        summary = summaries.find("" if wanted == "true" else wanted)
        dimensions = summaries.dimensions(summary.items, search.view, search.query, languages)
        found["facets"] = list(map(dimension_json, dimensions))
    found["links"] = _page_links(collection, offset, limit, found["numberMatched"])
    return spooling.json_answer({**found, "features": spooling.JSON_ITEMS}, _with_properties(features), GEOJSON_TYPE)


@routes.get("/collections/<collection>/items/<identifier:identifier>")
def item(collection: str, identifier: str) -> Response:
    _search(collection, EVERYTHING)
    found, url = ask(itemtypes.get_collection_item, collection, identifier), f"{root_url()}/collections/{collection}"
    # pygeoapi does not escape the identifier in its own links.
    own = [link for link in found["links"] if not link["href"].startswith(root_url())]
    itself = _link("self", f"{url}/items/{quote(identifier, safe='')}")
    return _answer({**found, "links": [itself, _link("collection", url, "application/json"), *own]}, GEOJSON_TYPE)


def _search(collection: str, query: Query) -> Search:
    view, writer = context.view(), "ogcrecord" if collection == "records" else "geojson"
    query = query if collection == "records" else all_of([query, Exists(FOOTPRINT)])
    order = parameters.sort_order()
    search = Search(view, lambda entry: with_change_time(json_of(writer, entry, view), entry, order), query, order)
    g.search = search
    return search


def _with_properties(features: Iterator[dict[str, Any]]) -> Iterator[dict[str, Any]]:
    names = [name for name in request.args.get("properties", "").split(",") if name]
    for feature in features:
        if names:
            feature["properties"] = {name: value for name, value in feature["properties"].items() if name in names}
        yield feature


def _page_links(collection: str, offset: int, limit: int, total: int) -> list[dict[str, str]]:
    url = f"{root_url()}/collections/{collection}"
    others = [pair for pair in request.args.items(multi=True) if pair[0] not in ("offset", "startindex")]
    if request.method == "POST" and (body := request.get_data().decode(errors="replace").strip()):
        others = [pair for pair in others if pair[0] != "filter-lang"]
        others += [("filter", body), ("filter-lang", "cql2-json" if body.startswith("{") else "cql2-text")]
    offsets = {"self": offset} | ({"prev": max(0, offset - limit)} if offset else {})
    offsets |= {"next": offset + limit} if offset + limit < total else {}
    pages = [_link(rel, f"{url}/items?{urlencode([*others, ('offset', at)])}") for rel, at in offsets.items()]
    return [*pages, _link("collection", url, "application/json")]


def _link(relation: str, url: str, media_type: str = GEOJSON_TYPE) -> dict[str, str]:
    return {"rel": relation, "type": media_type, "href": url}


def _pruned(document: dict[str, Any]) -> dict[str, Any]:
    links = [link for link in document["links"] if link["rel"] in _SERVED]
    in_json = [link for link in links if link["rel"] == "about" or re.search(r"(?<!ld\+)json", link["type"])]
    return {**document, "links": in_json}


def _completed(collection: dict[str, Any]) -> dict[str, Any]:
    pruned = _pruned(collection)
    url = f"{root_url()}/collections/{collection['id']}"
    pruned["links"].append(_link(f"{_RELATIONS}sortables", f"{url}/sortables", _SCHEMA))
    return pruned | ({"type": "Catalog"} if collection["id"] == "records" else {"crs": [CRS84]})


def _described(schema: dict[str, Any]) -> dict[str, Any]:
    for name, queryable in schema["properties"].items():
        queryable["description"] = find_field(name).about
    return schema


def _answer(document: dict[str, Any], media_type: str = "application/json") -> Response:
    return Response(msgspec.json.encode(document), content_type=media_type)
