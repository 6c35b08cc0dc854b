"""/opensearch: OpenSearch with the Geo and Time extensions."""

from collections.abc import Iterator
from functools import partial
from urllib.parse import urlencode

import shapely
from flask import Blueprint, Response, request
from shapely.errors import ShapelyError

from pygeoportal import limits
from pygeoportal.errors import RequestError, located, quoted
from pygeoportal.formats.writers import write_element
from pygeoportal.model.text import markup
from pygeoportal.model.text.markup import add
from pygeoportal.query import places
from pygeoportal.query.comparisons import words
from pygeoportal.query.tree import Query, all_of, check_length
from pygeoportal.search.related import having
from pygeoportal.web import context, spooling
from pygeoportal.web.matches import Matches
from pygeoportal.web.protocols import atom_feed
from pygeoportal.web.publishing import publish, shipped_writer
from pygeoportal.web.responses import xml_response

routes = Blueprint("opensearch", __name__)

DESCRIPTION_TYPE = "application/opensearchdescription+xml"
_TEMPLATE = {
    "q": "searchTerms",
    "startIndex": "startIndex",
    "count": "count",
    "bbox": "geo:box",
    "geometry": "geo:geometry",
    "relation": "geo:relation",
    "lat": "geo:lat",
    "lon": "geo:lon",
    "radius": "geo:radius",
    "uid": "geo:uid",
    "start": "time:start",
    "end": "time:end",
}
# OpenSearch says how the query stands to the record; the query tree, how the record stands to the query.
_RELATIONS = {"intersects": "intersects", "overlaps": "intersects", "contains": "within", "disjoint": "disjoint"}


@routes.get("/opensearch/description.xml")
def description() -> Response:
    service, base = context.catalog().settings.service, context.base_url()
    root = markup.new_root("os:OpenSearchDescription", "=os", "geo", "time")
    add(root, "os:ShortName", service.title[:16])
    add(root, "os:LongName", service.title[:48])
    add(root, "os:Description", service.abstract[:1024])
    template = "&".join(f"{name}={{{meaning}?}}" for name, meaning in _TEMPLATE.items())
    add(
        root,
        "os:Url",
        type=atom_feed.MEDIA_TYPE,
        rel="results",
        indexOffset=1,
        template=f"{base}/opensearch?{template}",
    )
    add(root, "os:Url", type="text/html", template=f"{base}/?q={{searchTerms}}")
    add(root, "os:Url", type=DESCRIPTION_TYPE, rel="self", template=f"{base}/opensearch/description.xml")
    add(root, "os:Query", role="example", geo__box="-180,-90,180,90")
    add(root, "os:InputEncoding", "UTF-8")
    return xml_response(root, DESCRIPTION_TYPE)


@routes.get("/opensearch")
def search() -> Response:
    if not request.args:
        return description()
    # Some clients leave in the parts of the template that they do not fill.
    given = {name: text for name, text in context.ogc_parameters().items() if text and not text.endswith("?}")}
    size = min(context.whole_number(given.get("count"), "count", 10), limits.PAGE_SIZE)
    start = context.whole_number(given.get("startindex"), "startIndex", 1) or 1
    view = context.view()
    page = Matches(partial(view.search, all_of(_tests(given)), ()), start - 1, size)
    starts = {"self": start, "first": 1, "last": (max(page.total, 1) - 1) // max(size, 1) * size + 1}
    starts |= {"previous": max(1, start - size)} if start > 1 else {}
    starts |= {"next": start + size} if size and start + size <= page.total else {}
    others = [(name, text) for name, text in request.args.items(multi=True) if name.lower() != "startindex"]
    url = f"{context.base_url()}/opensearch"
    links = {relation: f"{url}?{urlencode([*others, ('startIndex', at)])}" for relation, at in starts.items()}
    feed = atom_feed.empty_feed(page.total, start, size, links)
    add(feed, "os:Query", role="request", searchTerms=given.get("q"), startIndex=start, count=size)
    entries = (write_element(shipped_writer("atom"), publish(entry, view)) for entry in page)
    return spooling.xml_answer(feed, entries, atom_feed.MEDIA_TYPE)


def _tests(given: dict[str, str]) -> Iterator[Query]:
    catalog = context.catalog()
    yield words(given.get("q", ""))
    yield catalog.facets.drill_down(request.args.getlist("facet.q"), request.args.getlist("facet.any"))
    if "uid" in given:
        yield having("id", given["uid"])
    if "start" in given or "end" in given:
        yield catalog.comparisons.period(given.get("start"), given.get("end"))
    if "time" in given:
        yield catalog.comparisons.interval(given["time"])
    relation = _RELATIONS.get(given.get("relation", "intersects").lower())
    if relation is None:
        raise RequestError(f"relation must be one of {', '.join(_RELATIONS)}, not {quoted(given['relation'])}")
    if "bbox" in given:
        yield places.relate(relation, places.read_box(given["bbox"], "bbox"))
    try:
        if "geometry" in given:
            check_length(given["geometry"], "geometry")
            shape = shapely.force_2d(shapely.from_wkt(given["geometry"]))
            yield places.relate(relation, places.Axes(True).geometry(shape, "CRS:84"))
        if "lat" in given or "lon" in given:
            with located("radius"):
                point = shapely.Point(float(given.get("lon", "")), float(given.get("lat", "")))
                yield places.relate(
                    "dwithin", places.Axes(True).geometry(point, "CRS:84"), float(given.get("radius", 0))
                )
    except (ValueError, ShapelyError, NotImplementedError) as error:
        raise RequestError(f"geometry must be WKT, and lat, lon and radius numbers: {error}") from error
