"""The abstract tests of OGC API Features, part 1: core, GeoJSON, HTML and OpenAPI 3.0, on both collections."""

import json
from datetime import datetime

import lxml.html
import pytest
from jsonschema import Draft7Validator

BROWSER = {"Accept": "text/html,application/xhtml+xml,application/xml;q=0.9,*/*;q=0.8"}
COLLECTIONS = ["/ogcapi/collections/records", "/ogcapi/collections/footprints"]
WITH_LINKS = ["/ogcapi", "/ogcapi/conformance", "/ogcapi/collections"]
WITH_LINKS += [collection + end for collection in COLLECTIONS for end in ("", "/items", "/items/lake%2F1")]
PATHS = [*WITH_LINKS, "/ogcapi/openapi", f"{COLLECTIONS[0]}/queryables", f"{COLLECTIONS[1]}/sortables"]
ITEMS = f"{COLLECTIONS[0]}/items"
each_collection = pytest.mark.parametrize("collection", ["records", "footprints"])


def by_relation(document):
    return {link["rel"]: link for link in document["links"]}


def test_the_landing_page_leads_to_the_definition_the_classes_and_the_data(api):
    links = by_relation(api.get("/ogcapi").json)
    for relation in ("service-desc", "service-doc", "conformance", "data"):
        assert api.get(links[relation]["href"]).content_type.startswith(links[relation]["type"])
    declared = api.get(links["conformance"]["href"]).json["conformsTo"]
    for name in ("core", "geojson", "html", "oas30"):
        assert f"http://www.opengis.net/spec/ogcapi-features-1/1.0/conf/{name}" in declared


@pytest.mark.parametrize("path", WITH_LINKS)
def test_a_document_links_to_itself_and_to_its_page(api, path):
    document = api.get(path).json
    links = by_relation(document)
    assert api.get(links["self"]["href"]).content_type == links["self"]["type"]
    assert api.get(links["alternate"]["href"], headers=BROWSER).mimetype == links["alternate"]["type"] == "text/html"
    assert all(link["rel"] and link["type"] for link in document["links"])
    assert "/items" not in path or api.get(links["collection"]["href"]).json["id"] in path


def test_every_operation_of_the_definition_answers_in_each_of_its_media_types(api):
    definition = api.get("/ogcapi/openapi").json
    assert definition["openapi"].startswith("3.0.")
    tile = {
        "collectionId": "data_points",
        "tileMatrixSetId": "WorldCRS84Quad",
        "tileMatrix": 0,
        "tileRow": 0,
        "tileCol": 1,
    }
    for path, operations in definition["paths"].items():
        names = [one["name"] for one in operations["get"]["parameters"]]
        assert len(names) == len(set(names))
        for media_type in operations["get"]["responses"]["200"]["content"]:
            url = definition["servers"][0]["url"] + path.format(id="reef", **tile)
            response = api.get(url, headers={"Accept": media_type})
            assert response.status_code == 200 and response.content_type.startswith(media_type), (path, media_type)


def test_collections_are_the_same_in_the_list_which_has_pages(api):
    first = api.get("/ogcapi/collections?limit=1&bbox=0,0,1,1&datetime=2020").json
    second = api.get(by_relation(first)["next"]["href"]).json
    assert first["collections"] + second["collections"] == [api.get(path).json for path in COLLECTIONS]
    for collection in api.get("/ogcapi/collections").json["collections"]:
        types = {link["type"] for link in collection["links"] if link["rel"] == "items"}
        assert types == {"application/geo+json", "text/html"}
        assert collection["extent"]["spatial"]["bbox"] == [[-180, -90, 180, 90]]


@each_collection
def test_next_links_lead_through_every_item_once_in_valid_geojson(api, found, schemas, collection):
    validator = Draft7Validator(json.loads((schemas / "geojson" / "Feature.json").read_text()))
    link, seen = {"href": f"/ogcapi/collections/{collection}/items?limit=2"}, []
    while link:
        page = api.get(link["href"]).json
        assert page["type"] == "FeatureCollection" and datetime.fromisoformat(page["timeStamp"])
        assert 0 < page["numberReturned"] == len(page["features"]) <= 2
        for feature in page["features"]:
            validator.validate(feature)
            seen.append(feature["id"])
        link = by_relation(page).get("next")
    assert seen == found(collection, limit=10**9) and len(seen) == page["numberMatched"]


@each_collection
@pytest.mark.parametrize(
    ("parameters", "expected"),
    [
        ({"bbox": "11,41,20,45"}, ["lake/1"]),
        ({"bbox": "11,41,-100,20,45,100"}, ["lake/1"]),
        ({"bbox": "179,-30,-179,0"}, ["reef"]),
        ({"bbox": "5,50,5,50"}, ["mast"]),
        ({"bbox": "-180,85,180,90"}, []),
        ({"bbox": "41,11,45,20", "bbox-crs": "http://www.opengis.net/def/crs/EPSG/0/4326"}, ["lake/1"]),
        ({"datetime": "2015-06-01T14:00:00+02:00"}, ["mast", "reef"]),
        ({"datetime": "../2005-01-01T00:00:00Z"}, ["lake/1"]),
        ({"datetime": "2016-01-01T00:00:00Z/"}, ["reef"]),
    ],
)
def test_boxes_and_times_choose_items(found, collection, parameters, expected):
    assert found(collection, **parameters) == expected


@pytest.mark.parametrize("path", PATHS)
def test_an_unknown_parameter_is_refused_by_name_everywhere(api, path):
    response = api.get(f"{path}?colour=red")
    assert response.status_code == 400 and "colour" in response.json["description"] and response.json["code"]
    assert api.get(f"{path}?f=json&f=json&lang=fr").status_code == 200


@pytest.mark.parametrize(
    ("path", "query"),
    [
        *(
            (ITEMS, query)
            for query in (
                "limit=x limit=1&limit=2 offset=-1 startindex=2&offset=3 bbox=1,2,x,3,4,y bbox-crs=x crs=EPSG:3857 "
                "datetime=2020/2010 filter-lang=sql filter-crs=x resulttype=all skipGeometry=maybe properties=colour "
                "sortby=description sortby=--title profile=x facets=x f=json&f=html year=soon"
            ).split()
        ),
        *((f"{ITEMS}/reef", query) for query in ("crs=EPSG:3857", "bbox=0,0,1,1", "properties=colour", "profile=x")),
        *(("/ogcapi/collections", query) for query in ("bbox=1", "datetime=soon", "q=lake", "limit=0")),
        (f"{COLLECTIONS[1]}/items", "profile=ogc-record"),
    ],
)
def test_a_value_that_cannot_be_obeyed_is_refused(api, path, query):
    assert api.get(f"{path}?{query}").status_code == 400


def test_the_members_of_an_item_may_be_named_among_its_properties(api):
    response = api.get(f"{ITEMS}/mast?properties=id,geometry,time,links,conformsTo,linkTemplates,title")
    assert response.status_code == 200
    assert list(response.json["properties"]) == ["title"] and response.json["links"]


def test_an_item_is_shaped_alike_alone_and_in_a_list(api):
    query = "properties=title&properties=northBoundCoord&skipGeometry=TRUE"
    for item in (api.get(f"{ITEMS}/mast?{query}").json, *api.get(f"{ITEMS}?ids=mast&{query}").json["features"]):
        assert (item["geometry"], item["properties"]) == (None, {"title": "100% wind_speed", "northBoundCoord": 50})
    counted = api.get(f"{ITEMS}?resulttype=hits").json
    assert (counted["numberMatched"], counted["features"]) == (5, [])


@pytest.mark.parametrize(
    "path", ["/ogcapi/collections/x", "/ogcapi/collections/x/items", f"{ITEMS}/x", f"{ITEMS}/secret"]
)
def test_what_is_missing_or_private_is_not_found(api, path):
    assert [(one.status_code, one.mimetype) for one in (api.get(path), api.get(path, headers=BROWSER))] == [
        (404, "application/json"),
        (404, "text/html"),
    ]


@pytest.mark.parametrize("path", PATHS)
def test_a_browser_gets_a_page_of_our_own_with_a_link_to_the_json(api, path):
    response = api.get(path, headers=BROWSER)
    assert response.text.lstrip().startswith("<!doctype html>") and api.get(f"{path}?f=html").mimetype == "text/html"
    page = lxml.html.fromstring(response.text)
    assert all(url.startswith("/static/") for url in page.xpath("//@src | //link[@rel='stylesheet']/@href"))
    assert api.get(*page.xpath("//a[.='JSON']/@href"), headers=BROWSER).json


def texts_in(value):
    if isinstance(value, dict | list):
        inner = [one for key, one in value.items() if key != "links"] if isinstance(value, dict) else value
        return [text for one in inner for text in texts_in(one)]
    return [value] if isinstance(value, str) and value != "Feature" else []


@pytest.mark.parametrize("path", WITH_LINKS)
def test_a_page_holds_every_text_and_link_of_its_json(api, path):
    document, body = api.get(path).json, lxml.html.fromstring(api.get(path, headers=BROWSER).text).body
    document.pop("timeStamp", None)
    assert [text for text in texts_in(document) if text not in body.text_content()] == []
    anchors = {url.partition("?")[0] for url in body.xpath("//a/@href")}
    for holder in (document, *document.get("features", ()), *document.get("collections", ())):
        assert {link["href"].partition("?")[0] for link in holder.get("links", ())} <= anchors


@pytest.mark.parametrize("accepted", ["*/*", "text/html, image/gif, image/jpeg, *; q=.2, */*; q=.2", "text/html,*/*"])
def test_a_program_that_asks_for_nothing_in_particular_gets_json(api, accepted):
    assert api.get(ITEMS, headers={"Accept": accepted}).mimetype == "application/geo+json"
