"""Every route answers a stranger alike, whether or not there are private records."""

import io
import json
import re
import zipfile
from contextlib import closing

import pytest

from pygeoportal.catalog import Catalog
from pygeoportal.model.time import moments
from pygeoportal.settings import Settings
from pygeoportal.web.app import create_app
from support import dublin_core, get_records, iso, like, map_parameters, resource_map, store, sysmeta

MARKER = "zebrafinch"
DATA = {
    "type": "Feature",
    "name": "Wells",
    "geometry": {"type": "Point", "coordinates": [50, 50]},
    "properties": {MARKER: MARKER},
}
DATA_LAYER = "wells_4c3812b0"
CSW = {"service": "CSW", "version": "2.0.2"}
SOLR_FIELDS = ["keywords", "id", "title", "resourceMap", "organisation", "obsoletedBy", "size", "harvestSite"]
# Tried on every route, so a new one is walked without being named here.
QUERIES = [
    {},
    {
        "q": "*:*",
        "facet": "true",
        "facet.field": SOLR_FIELDS,
        "stats": "true",
        "stats.field": ["size", "title"],
        "fl": "*",
    },
    {"q": "{!join from=resourceMap to=resourceMap}*:*", "fl": "id,score", "hl": "true", "hl.q": "zebraf*"},
    {"group": "true", "group.field": "title", "group.ngroups": "true", "group.limit": "-1"},
    {"q": "zebraf*"},
    {"q": "zebraf"},
    {"facets": "true"},
    {"more": "source"},
    {"modified_since": "2000-01-01", "page": "1"},
    *({"f": form} for form in ("dcat", "ttl", "dcat-us", "aardvark")),
    {"bbox": "-180,-90,180,90"},
    {"verb": "ListRecords", "metadataPrefix": "oai_dc"},
    {"verb": "ListSets"},
    {"verb": "ListIdentifiers", "metadataPrefix": "oai_dc", "set": "site", "from": "2000-01-01"},
    {"verb": "GetRecord", "metadataPrefix": "iso19139", "identifier": "hidden"},
    {"verb": "ListMetadataFormats", "identifier": "hidden"},
    {**CSW, "request": "GetCapabilities"},
    {**CSW, "request": "GetRecords", "typenames": "csw:Record", "resulttype": "results", "elementsetname": "full"},
    {**CSW, "request": "GetRecordById", "id": "hidden"},
    {**CSW, "request": "GetDomain", "propertyname": "dc:subject,dc:title,dc:date"},
    {"service": "WMS", "request": "GetCapabilities"},
    map_parameters(LAYERS="data_bounds,data_points,search_bounds,search_points,density"),
    map_parameters(LAYERS="data_bounds,search_bounds", FORMAT="application/vnd.ogc.gml", Q="title:*"),
    map_parameters(LAYERS="data_bounds,density", CQL_FILTER="docid = 'hidden'"),
    map_parameters(REQUEST="GetFeatureInfo", LAYERS="density", QUERY_LAYERS="density", I=230, J=40),
    map_parameters(LAYERS=DATA_LAYER, CQL_FILTER="colour = 1"),
    map_parameters(REQUEST="GetFeatureInfo", LAYERS=DATA_LAYER, QUERY_LAYERS=DATA_LAYER, I=230, J=40),
    *({"action": action} for action in ("read", "write", "changePermission")),
    {"identifier": "hidden"},
    {"checksumAlgorithm": "MD5"},
    {"action": "spatial_query", "xmin": -180, "xmax": 180, "ymin": -90, "ymax": 90},
    *({"f": form} for form in ("json", "xml", "html", "sysmeta", "citation", "bibtex", "ris", "datacite", "coins")),
]
# Values for the variable parts of routes. A route with a new kind of variable fails until it has some.
VARIABLES = {
    "identifier": ["hidden", "open", "cited", "1"],
    "lang": ["eng"],
    "collection": ["records", "footprints", DATA_LAYER],
    "stac_path": [
        f"{collection}{rest}"
        for collection in ("hidden", "open", "scenes")
        for rest in ("", "/items", "/items/hidden-scene", "/queryables")
    ],
    "layer": ["data_points", "data_bounds"],
    "skin": ["ocean"],
    "file": ["skin.css"],
    "number": ["1"],
    "action": ["run"],
    "theme": ["metacatui"],
    "query": ["q=*:*&fl=*"],
    "call": ["v2/archive/hidden", "v2/replica/hidden"],
}
# The routes of tiles have variables and queries of their own. Each tile holds the private footprints.
TILE_ROUTES = ("xyz", "wmts", "ogcapi_tiles")
TILE_VARIABLES = {
    "layer": ["data_bounds", "search_bounds", "search_points", "density", DATA_LAYER],
    "style": ["default"],
    "matrix_set": ["WebMercatorQuad"],
    "level": ["2"],
    "row": ["1"],
    "column": ["2"],
    "ending": ["png", "mvt"],
    "i": ["142"],
    "j": ["91"],
    "info_ending": ["json"],
}
WMTS_TILE = {"service": "WMTS", "version": "1.0.0", "layer": "search_bounds", "style": "", "format": "image/png"}
WMTS_TILE |= {"tileMatrixSet": "WebMercatorQuad", "tileMatrix": 2, "tileRow": 1, "tileCol": 2}
TILE_QUERIES = [{}, {"Q": "zebraf*"}, {"CQL_FILTER": "docid = 'hidden'"}]
OWN_QUERIES = {
    "xyz.tilejson": [*TILE_QUERIES, {"f": "mvt"}],
    "wmts.by_parameters": [
        {"service": "WMTS", "request": "GetCapabilities"},
        {**WMTS_TILE, "request": "GetTile"},
        {**WMTS_TILE, "request": "GetFeatureInfo", "i": 142, "j": 91, "infoFormat": "text/html"},
    ],
}
VARYING = re.compile(
    rb'pygeoportal_request\w*(_bucket|_sum|_created)\{.*|QTime"[:>]\d+|(timeStamp":|csrf_token" value=)"[^"]+'
)


def stac_item(id, collection):
    item = {"type": "Feature", "stac_version": "1.0.0", "id": id, "collection": collection, "bbox": [40, 40, 60, 60]}
    return json.dumps(item | {"properties": {"title": MARKER, "datetime": "2001-01-01T00:00:00Z"}}).encode()


def with_doi(id, title):
    names = f"<dc:identifier>{id}</dc:identifier><dc:identifier>doi:10.5555/shared</dc:identifier>"
    return dublin_core(f"{names}<dc:title>{title}</dc:title>")


def urls(app, only_tiles):
    for rule in app.url_map.iter_rules():
        is_of_tiles = rule.endpoint.partition(".")[0] in TILE_ROUTES
        variables, queries = (TILE_VARIABLES, TILE_QUERIES) if is_of_tiles else (VARIABLES, QUERIES)
        paths = [rule.rule] if is_of_tiles or not only_tiles else []
        for name in sorted(rule.arguments - set(rule.defaults or ())):
            paths = [re.sub(rf"<(\w+:)?{name}>", value, path) for path in paths for value in variables[name]]
        for method in sorted(rule.methods - {"HEAD", "OPTIONS"}):
            yield from ((method, path, OWN_QUERIES.get(rule.endpoint, queries)) for path in paths)


def unpacked(body):
    if not body.startswith(b"PK"):
        return VARYING.sub(b"", body)
    with zipfile.ZipFile(io.BytesIO(body)) as archive:
        return b"".join(map(archive.read, archive.namelist()))


def walk(folder, with_private, name, only_tiles=False):
    with closing(Catalog(folder, Settings())) as catalog:
        store(catalog, iso("open", boxes=[(1, 1, 5, 5)], keywords=["Shared"], periods=["1990"]), owner="alice")
        store(catalog, with_doi("cited", "Cited"), owner="alice")
        if with_private:
            hidden = iso(
                "hidden",
                MARKER,
                MARKER,
                [MARKER, "Shared"],
                [(40, 40, 60, 60)],
                ["2001"],
                organisation=MARKER,
                issued="2001",
            )
            others = (
                resource_map(f"{MARKER}-map", "open", "hidden"),
                sysmeta(f"{MARKER}-next", holder="alice", obsoletes="open"),
                stac_item("hidden-scene", "open"),
                stac_item(f"{MARKER}-scene", "scenes"),
            )
            store(catalog, hidden, *others, owner="alice", private=True)
            store(catalog, with_doi("copy", MARKER), owner="alice", source=f"https://{MARKER}.example", private=True)
            store(catalog, json.dumps(DATA).encode(), owner="alice", private=True)
        headers = {}
        if name:
            catalog.accounts.add(name, "secret")
            headers = {"Authorization": f"Bearer {catalog.accounts.issue_token(name)}"}
        app, answers = create_app(catalog), {}
        client = app.test_client()
        for method, path, queries in urls(app, only_tiles):
            requests = [{"query_string": query} for query in queries]
            if method != "GET":
                requests = [
                    {},
                    {"data": get_records(like("AnyText", "%"))},
                    {"data": iso("")},
                    {"query_string": "access=public"},
                ]
            for number, request in enumerate(requests if name != "alice" or method == "GET" else []):
                response = client.open(path, method=method, headers=headers, **request)
                is_unimplemented = response.headers.get("DataONE-Exception-Name") == "NotImplemented"
                assert response.status_code < 500 or is_unimplemented, (path, request)
                body = unpacked(response.data)
                # That page names the caller's token, which is random, by its start.
                if name and path == "/account":
                    body = body.replace(catalog.accounts.tokens(name)[0].id.encode(), b"")
                answers[method, path, number] = response.status_code, body
        return answers


@pytest.mark.parametrize("name", ["", "bob"])
def test_private_records_leave_no_trace_on_any_route(tmp_path, monkeypatch, name):
    monkeypatch.setattr(moments, "now", lambda: 1_800_000_000_000)
    without, beside = walk(tmp_path / "without", False, name), walk(tmp_path / "beside", True, name)
    assert [key for key, (_, body) in beside.items() if MARKER.encode() in body] == []
    assert [key for key in beside if beside[key] != without[key]] == []


def test_the_walk_does_find_the_marker_for_its_owner(tmp_path):
    paths = {path for (_, path, _), (_, body) in walk(tmp_path, True, "alice").items() if MARKER.encode() in body}
    assert {
        "/csw",
        "/solr/select",
        "/d1/mn/v2/query/solr/",
        "/d1/mn/v2/query/solr/q=*:*&fl=*",
        "/d1/mn/v2/object",
        "/d1/mn/v2/object/hidden",
        "/d1/mn/v2/views/metacatui/hidden",
        "/records/hidden",
        "/records/cited",
        "/oaipmh",
        "/opensearch",
        "/catalog.rdf",
        "/catalog.ttl",
        "/catalog.jsonld",
        "/data.json",
        "/ogcapi/collections/records/items",
        "/stac/search",
        "/stac/collections",
        "/stac/collections/hidden",
        "/stac/collections/open/items",
        "/stac/collections/open/items/hidden-scene",
    } <= paths


def test_the_walk_does_find_the_private_footprints_in_their_owners_tiles(tmp_path):
    without, beside = (walk(tmp_path / str(private), private, "alice", only_tiles=True) for private in (False, True))
    assert {
        "/tiles/search_bounds/2/2/1.png",
        "/tiles/search_points/2/2/1.mvt",
        "/tiles/density/2/2/1.png",
        "/wmts/1.0.0/search_bounds/default/WebMercatorQuad/2/1/2.png",
        "/wmts/1.0.0/search_points/default/WebMercatorQuad/2/1/2/91/142.json",
        "/ogcapi/collections/search_bounds/map/tiles/WebMercatorQuad/2/1/2",
        "/ogcapi/collections/search_bounds/tiles/WebMercatorQuad/2/1/2",
    } <= {key[1] for key in beside if beside[key] != without[key]}
    assert [beside["GET", "/wmts", n] != without["GET", "/wmts", n] for n in range(3)] == [False, True, True]


def test_the_walk_names_the_layer_that_the_data_would_be_if_public(catalog, client):
    store(catalog, json.dumps(DATA).encode())
    assert MARKER in client.get(f"/ogcapi/collections/{DATA_LAYER}/items/1").text
