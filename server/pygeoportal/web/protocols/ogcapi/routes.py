"""/ogcapi: its addresses, and the parameters that each takes."""

from http import HTTPStatus
from itertools import chain
from typing import Any
from urllib.parse import quote, unquote, urlencode

import numpy as np
from flask import Blueprint, Response, g, jsonify, request
from pygeoapi.api import itemtypes

from pygeoportal import limits
from pygeoportal.errors import GeoportalError, NotFoundError, located, quoted
from pygeoportal.maps.layers.vectors import VectorLayer
from pygeoportal.model.place.boxes import WORLD
from pygeoportal.model.place.footprint import box_geometry
from pygeoportal.model.time import moments
from pygeoportal.query.fields import FOOTPRINT
from pygeoportal.query.tree import EVERYTHING, Exists, Query, Sort, all_of
from pygeoportal.web import context, heavy
from pygeoportal.web.failures import status_of
from pygeoportal.web.matches import parts
from pygeoportal.web.portal import pages
from pygeoportal.web.protocols.ogcapi import (
    answers,
    arguments,
    data_collections,
    data_items,
    definition,
    documents,
    parameters,
    shaping,
    systems,
)
from pygeoportal.web.protocols.ogcapi.answers import JSON, answer, link, own_links
from pygeoportal.web.protocols.ogcapi.properties import PROPERTIES
from pygeoportal.web.protocols.ogcapi.service import COLLECTIONS, Search, ask, collection_url, root_url
from pygeoportal.web.protocols.result_json import dimension_json
from pygeoportal.web.protocols.tiles import ogcapi_definition, ogcapi_documents
from pygeoportal.web.publishing import json_of
from pygeoportal.web.responses import GEOJSON_TYPE

routes = Blueprint("ogcapi", __name__, url_prefix="/ogcapi")

# Beyond those of every address. A list of items takes the name of any property too, so it checks its own.
_PARAMETERS = {
    "ogcapi.collections": ("bbox", "datetime", "limit", "offset"),
    "ogcapi.one_collection": ("profile",),
    "ogcapi.item": shaping.PARAMETERS,
}


@routes.before_request
def _check_request() -> Response | None:
    answers.check_form()
    pages.answer_errors_as_pages(answers.wants_page())
    collection = (request.view_args or {}).get("collection", "records")
    g.data_layer = data_collections.find(collection)
    if collection not in COLLECTIONS and not g.data_layer:
        if request.endpoint == "ogcapi.one_collection" and (found := ogcapi_documents.collection(collection)):
            arguments.refuse_others(arguments.EVERYWHERE)
            return answer(found, "document", found["title"])
        raise NotFoundError(f"there is no collection {quoted(collection)}; {root_url()}/collections lists them")
    if whole := _identifier_with_query():
        return pages.see_other(f"{collection_url(collection)}/items/{quote(whole, safe='')}")
    if request.endpoint != "ogcapi.items":
        arguments.refuse_others([*arguments.EVERYWHERE, *_PARAMETERS.get(request.endpoint or "", ())])
    return None


def _identifier_with_query() -> str:
    """QGIS does not escape identifiers, so the end of one with a question mark arrives as parameters."""
    if request.endpoint != "ogcapi.item" or g.data_layer or not request.args:
        return ""
    start, view = (request.view_args or {})["identifier"], context.view()
    whole = f"{start}?{unquote(request.query_string.decode(errors='replace'))}"
    return whole if view.find(whole) and not view.find(start) else ""


@routes.after_request
def _vary(response: Response) -> Response:
    response.vary.add("Accept")
    return response


@routes.errorhandler(GeoportalError)
def exception(error: GeoportalError) -> tuple[Response, int, dict[str, str]]:
    status, headers = status_of(error)
    if g.get("errors_as_pages"):
        return pages.render("error.html", heading=HTTPStatus(status).phrase, message=str(error)), status, headers
    code = getattr(error, "code", "NotFound" if status == 404 else "NoApplicableCode")
    return jsonify(code=code, type=code, description=str(error)), status, headers


@routes.get("/", strict_slashes=False)
def landing_page() -> Response:
    return answer(documents.landing_page(), "document", "OGC API")


@routes.get("/conformance")
def conformance() -> Response:
    classes = definition.CONFORMANCE + ogcapi_definition.conformance()
    document = {"conformsTo": classes, "links": own_links(f"{root_url()}/conformance")}
    return answer(document, "document", "Conformance classes")


@routes.get("/openapi")
def openapi() -> Response:
    layers = list(map(data_collections.name_of, data_collections.every()))
    document = definition.openapi(root_url(), context.catalog().settings.service, layers)
    document["paths"] |= ogcapi_definition.paths()
    return answer(document, "openapi", "The definition of the API", answers.OPENAPI)


@routes.get("/collections", strict_slashes=False)
def collections() -> Response:
    with located("bbox"):
        place = box_geometry(parameters.box(arguments.single("bbox")) if arguments.single("bbox") else WORLD)
    # No collection states a period, so any valid one meets it. Those of records span the world too.
    with located("datetime"):
        context.catalog().comparisons.interval(arguments.single("datetime"))
    layers = [layer for layer in data_collections.every() if place.intersects(box_geometry(layer.extent))]
    listed = [*((name, None) for name in COLLECTIONS), *((data_collections.name_of(one), one) for one in layers)]
    offset, limit = _page(limits.LIGHT_RECORDS)
    heavy.admit_records(len(shown := listed[offset : offset + limit]))
    found = [documents.collection(name, layer) for name, layer in shown]
    links = _page_links(f"{root_url()}/collections", offset, limit, len(listed), JSON)
    return answer({"collections": found, "links": links}, "collections", "Collections")


@routes.get("/collections/<collection>", strict_slashes=False)
def one_collection(collection: str) -> Response:
    is_catalog = collection == "records"
    arguments.check_profile("ogc-catalog" if is_catalog else None)
    found = documents.collection(collection, g.data_layer)
    return answer(found, "document", found["title"], answers.catalog_type() if is_catalog else JSON)


@routes.get("/collections/<collection>/queryables")
def queryables(collection: str) -> Response:
    return answer(
        documents.schema(collection, "queryables", g.data_layer), "schema", "What can be searched", answers.SCHEMA
    )


@routes.get("/collections/<collection>/sortables")
def sortables(collection: str) -> Response:
    return answer(
        documents.schema(collection, "sortables", g.data_layer), "schema", "What can be sorted by", answers.SCHEMA
    )


@routes.route("/collections/<collection>/items", methods=["GET", "POST"])
def items(collection: str) -> Response:
    return systems.labelled(_data_items(collection, g.data_layer) if g.data_layer else _record_items(collection))


@routes.get("/collections/<collection>/items/<identifier:identifier>")
def item(collection: str, identifier: str) -> Response:
    layer = g.data_layer
    return systems.labelled(
        _data_item(collection, layer, identifier) if layer else _record_item(collection, identifier)
    )


def _data_items(collection: str, layer: VectorLayer) -> Response:
    url, matches, (offset, limit) = collection_url(collection), data_items.matches(layer), _page()
    only_count = arguments.choice("resulttype", ("results", "hits")) == "hits"
    shown = matches[:0] if only_count else matches[offset : offset + limit]
    document = {
        "type": "FeatureCollection",
        "numberMatched": len(matches),
        "numberReturned": len(shown),
        "timeStamp": moments.iso_seconds(moments.now()),
        "links": [
            *_page_links(f"{url}/items", offset, limit, len(matches), GEOJSON_TYPE),
            link("collection", url, JSON, "The collection"),
        ],
    }
    return answers.list_answer(document, data_items.features(layer, shown), layer.title, "features")


def _data_item(collection: str, layer: VectorLayer, identifier: str) -> Response:
    (found,) = data_items.features(layer, np.array([data_items.position_of(layer, identifier)]))
    url = collection_url(collection)
    found["links"] = [
        *own_links(f"{url}/items/{identifier}", GEOJSON_TYPE),
        link("collection", url, JSON, "The collection"),
    ]
    return answer(found, "feature", f"{layer.title}: feature {identifier}", GEOJSON_TYPE)


def _record_items(collection: str) -> Response:
    properties, url = PROPERTIES[collection], collection_url(collection)
    search = _search(collection, parameters.query(properties), parameters.sort_order(properties))
    offset, limit = _page()
    kind = arguments.choice("resulttype", ("results", "hits"))
    spans = [(offset, limit)] if kind == "hits" else parts(offset, limit, lambda: search.view.count(search.query))
    lists = (ask(itemtypes.get_collection_items, collection, offset=at, limit=n, resulttype=kind) for at, n in spans)
    found = next(lists)
    features = chain(found["features"], chain.from_iterable(one["features"] for one in lists))
    found["timeStamp"] = moments.iso_seconds(moments.now())
    found["numberReturned"] += sum(size for _, size in spans[1:])
    if (wanted := arguments.single("facets", "false")) != "false":
        found["facets"] = _facets("" if wanted == "true" else wanted, search)
    found["links"] = [
        *_page_links(f"{url}/items", offset, limit, found["numberMatched"], GEOJSON_TYPE),
        link("collection", url, JSON, "The collection"),
        *([answers.profile_link("ogc-record")] if collection == "records" else []),
    ]
    return answers.list_answer(found, features, collection.capitalize())


def _record_item(collection: str, identifier: str) -> Response:
    _search(collection, EVERYTHING, {})
    found, url = ask(itemtypes.get_collection_item, collection, identifier), collection_url(collection)
    # pygeoapi does not escape the identifier in its own links.
    others = [one for one in found["links"] if not one["href"].startswith(root_url())]
    itself = f"{url}/items/{quote(found['id'], safe='')}"
    # A record names its page in the portal as its alternative.
    if collection == "records" and not answers.wants_page():
        links = [link("self", itself, GEOJSON_TYPE, "This record")]
    else:
        links = own_links(itself, GEOJSON_TYPE)
    found["links"] = [*links, link("collection", url, JSON, "The collection"), *others]
    return answer(found, "item", found["properties"].get("title") or found["id"], GEOJSON_TYPE)


def _search(collection: str, query: Query, order: dict[str, Sort]) -> Search:
    view, writer = context.view(), "ogcrecord" if collection == "records" else "geojson"
    query = query if collection == "records" else all_of([query, Exists(FOOTPRINT)])
    shape = shaping.read_shape(collection, order)
    search = Search(view, lambda entry: shape.of(json_of(writer, entry, view), entry), query, list(order.values()))
    g.search = search
    return search


def _facets(summary_type: str, search: Search) -> list[dict[str, Any]]:
    summaries = context.catalog().summaries
    wanted = summaries.find(summary_type).items
    return list(map(dimension_json, summaries.dimensions(wanted, search.view, search.query, context.languages())))


def _page(default_limit: int = 10) -> tuple[int, int]:
    offset, limit = parameters.page(default_limit)
    # A page is made in memory, unlike a list in JSON.
    return offset, min(limit, limits.LIGHT_RECORDS) if answers.wants_page() else limit


def _page_links(url: str, offset: int, limit: int, total: int, media_type: str) -> list[dict[str, str]]:
    posted = parameters.posted_filter()
    replaced = {"f", "offset", "startindex", *(["filter", "filter-lang"] if posted else [])}
    kept = [pair for pair in request.args.items(multi=True) if pair[0] not in replaced] + posted

    def at(start: int, **more: str) -> str:
        return f"{url}?{urlencode([*kept, ('offset', start), *more.items()])}"

    form, served = ({"f": "html"}, answers.HTML) if answers.wants_page() else ({"f": "json"}, media_type)
    links = own_links(at(offset), media_type)
    if offset:
        links.append(link("prev", at(max(0, offset - limit), **form), served, "Previous"))
    if offset + limit < total:
        links.append(link("next", at(offset + limit, **form), served, "Next"))
    return links
