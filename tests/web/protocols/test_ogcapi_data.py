"""Layers of vector data as collections of OGC API Features, and the reference systems of all collections."""

import json
from contextlib import closing

import lxml.html
import pytest
from pyproj import Transformer

from data_layer_support import write_waters
from pygeoportal import limits
from pygeoportal.catalog import Catalog
from pygeoportal.formats import geodata
from pygeoportal.settings import Settings
from pygeoportal.web.app import create_app
from pygeoportal.web.heavy import lanes_of
from support import get_records, iso, store

ROOT = "/ogcapi/collections"
CRS84, EPSG = "http://www.opengis.net/def/crs/OGC/1.3/CRS84", "http://www.opengis.net/def/crs/EPSG/0/"
ISLES = [([179, -17], {"id": "x", "geometry": "round", "a,b": 1}), ([-179, -16], {"a,b": "two"}), ([0, -90], {})]


def points(features):
    made = [
        {"type": "Feature", "geometry": {"type": "Point", "coordinates": at}, "properties": p} for at, p in features
    ]
    return json.dumps({"type": "FeatureCollection", "features": made}).encode()


@pytest.fixture(scope="module")
def api(tmp_path_factory):
    folder = tmp_path_factory.mktemp("collections")
    (folder / "isles.geojson").write_bytes(points(ISLES))
    layers = [
        {"name": "waters", "path": write_waters(folder / "waters.gpkg")},
        {"name": "records", "path": folder / "isles.geojson"},
    ]
    with closing(Catalog(folder / "data", Settings(spatial={"layers": layers}))) as catalog:
        store(catalog, iso("lake", boxes=[(10, 40, 12, 42)]), iso("world", boxes=[(-180, -90, 180, 90)]))
        yield create_app(catalog).test_client()


def numbers(api, collection="waters", **parameters):
    response = api.get(f"{ROOT}/{collection}/items", query_string=parameters)
    assert response.status_code == 200, response.text
    return [feature["id"] for feature in response.json["features"]]


def test_a_feature_has_every_column_in_the_type_that_the_queryables_state(api):
    feature = api.get(f"{ROOT}/waters/items/1").json
    assert feature["geometry"]["coordinates"] == pytest.approx([15, 50])
    assert feature["properties"].pop("seen").startswith("2020-06-01T12:00:00")
    assert feature["properties"] == {
        "name": "Old  well",
        "depth": 12.5,
        "visits": 2**53 + 1,
        "open": True,
        "built": "1901-02-03",
        "photo": "00ff",
        "pH (lab)": 7.1,
        "pH [lab]": "<b>",
        "limit": 1,
        "fish": None,
        "table": "wells",
    }
    schemas = api.get(f"{ROOT}/waters/queryables").json["properties"]
    kinds = [schemas[name].get("format") or schemas[name]["type"] for name in list(schemas)[:8]]
    assert kinds == ["geometry-any", "integer", "string", "number", "integer", "boolean", "date", "date-time"]


@pytest.mark.parametrize(
    ("parameters", "expected"),
    [
        ({"bbox": "13.5,47.5,15.2,50.2"}, [1, 4]),
        ({"bbox": "47.5,13.5,50.2,15.2", "bbox-crs": f"{EPSG}4326"}, [1, 4]),
        # The box in degrees around this one holds the first well too.
        ({"bbox": "400000,5539000,900000,5700000", "bbox-crs": f"{EPSG}32633"}, [2]),
        ({"name": "Old  well"}, [1]),
        ({"name": "Old well"}, []),
        ({"visits": 2**53}, []),
        ({"open": "false", "table": "wells"}, [2]),
        ({"pH (lab)": "6"}, [2]),
        ({"datetime": "1950/2000"}, [2]),
        ({"datetime": "2020-06-01T11:00:00Z"}, [2]),
        ({"filter": "name = ''"}, [3]),
        ({"filter": "depth IS NULL"}, [2, 4]),
        ({"filter": "NOT (depth > 5)"}, [3]),
        ({"filter": "NOT (depth > 5 AND fish = 'pike')"}, [3, 4]),
        ({"filter": "visits <> 3"}, [1]),
        ({"filter": '"limit" IN (2, 9) OR id = 4'}, [2, 4]),
        ({"filter": "depth BETWEEN 3 AND 12.5 AND name NOT LIKE 'Old%'"}, [3]),
        ({"filter": "name LIKE 'mill%'"}, []),
        ({"filter": "CASEI(NAME) LIKE CASEI('mill%')"}, [4]),
        ({"filter": "upper(fish) = 'CARP'"}, [4]),
        ({"filter": "built < DATE('1999-12-31')"}, [1]),
        ({"filter": "S_CONTAINS(geometry, POINT(13.5 47.5))"}, [4]),
        ({"filter": "S_WITHIN(geometry, BBOX(13.5, 47, 15.7, 60))"}, [1, 2]),
        ({"filter": "S_DISJOINT(geometry, POINT(47.5 13.5))", "filter-crs": f"{EPSG}4326"}, [1, 2, 3]),
        ({"filter": '{"op": "=", "args": [{"property": "open"}, true]}', "filter-lang": "cql2-json"}, [1]),
        ({"sortby": "depth"}, [3, 1, 2, 4]),
        ({"sortby": "-depth,-id"}, [1, 3, 4, 2]),
        ({"sortby": "+seen"}, [2, 1, 3, 4]),
        ({"resulttype": "hits"}, []),
    ],
)
def test_parameters_choose_and_order_features(api, parameters, expected):
    assert numbers(api, **parameters) == expected


@pytest.mark.parametrize(
    "query",
    "colour=red q=well facets=true depth=deep geometry=1 filter=colour=1 filter=depth> filter=depth='x' bbox=1 "
    "filter=S_INTERSECTS(name,POINT(1+1)) sortby=colour sortby=geometry properties=colour datetime=soon limit=0 "
    f"crs={EPSG}27700 bbox-crs=x filter-crs=x filter-lang=sql skipGeometry=maybe profile=x resulttype=all".split(),
)
def test_what_cannot_be_obeyed_is_refused_by_name(api, query):
    response = api.get(f"{ROOT}/waters/items?{query}")
    assert response.status_code == 400 and query.partition("=")[0] in response.json["description"]


@pytest.mark.parametrize(
    "path", ["waters/items/0", "waters/items/5", "waters/items/01", "waters~data", "basemap/items"]
)
def test_what_is_no_feature_or_collection_is_not_found(api, path):
    assert api.get(f"{ROOT}/{path}").status_code == 404


def test_next_links_keep_a_posted_filter_the_order_and_the_properties(api):
    page = api.post(f"{ROOT}/waters/items?limit=2&sortby=-id&properties=name&skipGeometry=true", data="id > 1").json
    assert (page["numberMatched"], [one["id"] for one in page["features"]]) == (3, [4, 3])
    last = api.get(next(link["href"] for link in page["links"] if link["rel"] == "next")).json
    assert last["features"] == [{"type": "Feature", "id": 2, "geometry": None, "properties": {"name": "Źródło"}}]


def test_a_layer_with_the_name_of_a_collection_is_served_beside_it(api):
    assert [one["id"] for one in api.get(ROOT).json["collections"]] == [
        "records",
        "footprints",
        "waters",
        "records~data",
    ]
    assert numbers(api, "records") == ["lake", "world"]
    assert numbers(api, "records~data", bbox="178,-20,-178,0") == [1, 2]


@pytest.mark.parametrize("kind", ["map", "vector"])
def test_the_tiles_of_a_layer_with_the_name_of_a_collection_lead_back_to_its_own(api, kind):
    def target(document, relation):
        return next(link["href"] for link in document["links"] if link["rel"].endswith(relation))

    listed = api.get(target(api.get(f"{ROOT}/records~data").json, f"tilesets-{kind}")).json
    tileset = api.get(target(listed["tilesets"][0], "self")).json
    assert api.get(target(tileset, "geodata")).json["id"] == "records~data"
    assert api.get(target(tileset, "item").format(tileMatrix=0, tileRow=0, tileCol=0)).status_code == 200
    assert api.get(f"{ROOT}/records/tiles").status_code == 404


def test_columns_keep_names_that_are_otherwise_ours(api):
    assert numbers(api, "records~data", id="x", geometry="round", filter="BBOX(geometry_, 0, -20, 180, 0)") == [1]
    features = api.get(f"{ROOT}/records~data/items?properties=a,b&sortby=-a,b").json["features"]
    assert [one["properties"] for one in features] == [{"a,b": "two"}, {"a,b": "1"}, {"a,b": None}]


def test_collections_are_found_by_their_extent(api):
    assert [one["id"] for one in api.get(f"{ROOT}?bbox=14,49,15,50").json["collections"]][2:] == ["waters"]


@pytest.mark.parametrize("collection", ["records", "footprints", "waters"])
def test_geometry_is_given_in_each_system_that_is_listed_in_its_order_of_axes(api, collection):
    def first(feature):
        point = feature["geometry"]["coordinates"]
        return point if feature["geometry"]["type"] == "Point" else point[0][0]

    listed, plain = api.get(f"{ROOT}/{collection}").json["crs"], api.get(f"{ROOT}/{collection}/items")
    assert listed == [CRS84, f"{EPSG}4326", f"{EPSG}3857", *[f"{EPSG}32633"] * (collection == "waters")]
    assert plain.headers["Content-Crs"] == f"<{CRS84}>"
    feature = plain.json["features"][0]
    for crs in listed:
        move = Transformer.from_crs(CRS84, crs).transform
        page, alone = (api.get(f"{ROOT}/{collection}/items{end}?crs={crs}") for end in ("", f"/{feature['id']}"))
        assert page.headers["Content-Crs"] == alone.headers["Content-Crs"] == f"<{crs}>"
        assert first(page.json["features"][0]) == first(alone.json) == pytest.approx(move(*first(feature)))
        if "bbox" in feature:
            assert alone.json["bbox"] == pytest.approx([*move(10, 40), *move(12, 42)])


def test_the_definition_describes_operations_that_answer(api):
    paths = [
        path for path in api.get("/ogcapi/openapi").json["paths"] if "{collectionId}" in path and "/tiles" not in path
    ]
    assert len(paths) == 5
    for path in ("/openapi", "/collections", *paths):
        url = "/ogcapi" + path.format(collectionId="waters", featureId=1)
        assert (api.get(url).status_code, api.get(f"{url}?f=html").status_code) == (200, 200)


def test_a_page_is_a_table_whose_texts_stay_texts(api):
    page = lxml.html.fromstring(api.get(f"{ROOT}/waters/items?f=html").text)
    assert len(page.xpath("//tbody/tr")) == 4 and "<b>" in page.text_content() and not page.xpath("//b")


def test_many_features_wait_for_a_turn(api, monkeypatch):
    monkeypatch.setattr(limits, "LIGHT_RECORDS", 3)
    monkeypatch.setattr(limits, "HEAVY_QUEUE", 1 - limits.HEAVY_PAGES)
    with lanes_of(api.application).records.turn():
        assert [api.get(f"{ROOT}/waters/items?limit={limit}").status_code for limit in (3, 4)] == [200, 503]


def test_loaded_data_are_a_collection_that_their_record_links_to_until_it_is_private(run, client, tmp_path):
    (folder := tmp_path / "in").mkdir()
    write_waters(folder / "waters.gpkg")
    (folder / "waters.gpkg.xml").write_text(
        '<oai_dc:dc xmlns:oai_dc="http://www.openarchives.org/OAI/2.0/oai_dc/" xmlns="http://purl.org/dc/elements/1.1/">'
        "<title>Waters</title><rights>https://creativecommons.org/licenses/by/4.0/</rights></oai_dc:dc>"
    )
    run("load", folder)
    (record,) = client.get(f"{ROOT}/records/items").json["features"]
    url, wms = (link["href"] for link in record["links"][-2:])
    assert "service=WMS" in wms and url in client.get(f"/records/{record['id']}?f=html").text
    assert url in client.post("/csw", data=get_records(element_set="full")).text
    collection = client.get(url).json
    links = {link["rel"]: link["href"] for link in collection["links"]}
    assert client.get(links["describedby"]).json["id"] == record["id"] and f"{EPSG}32633" in collection["crs"]
    assert (collection["license"], links["license"]) == ("CC-BY-4.0", "https://creativecommons.org/licenses/by/4.0/")
    assert collection["extent"]["spatial"]["bbox"] == [pytest.approx([13, 47, 16, 52])]
    paths = [url + end for end in ("", "/items", "/items/1", "/queryables", "/sortables")]
    assert {client.get(path).status_code for path in paths} == {200}
    run("access", record["id"], "--private")
    missing = client.get(f"{ROOT}/absent").text.replace("absent", collection["id"])
    assert {client.get(path).text for path in paths} == {missing}
    assert collection["id"] not in client.get(ROOT).text + client.get("/ogcapi/openapi").text


def test_collections_are_listed_without_reading_their_data(catalog, client, monkeypatch):
    store(catalog, points(ISLES))
    monkeypatch.delattr(geodata, "read_tables")
    assert len(client.get(ROOT).json["collections"]) == 3 and client.get("/ogcapi/openapi").status_code == 200
