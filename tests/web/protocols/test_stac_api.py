import json

import pytest

from stac_support import collection, encoded, item
from support import iso, store

ODD = "https://x.example/collections/a/items/b"


@pytest.fixture(autouse=True)
def _stored(catalog):
    values = [
        collection(),
        item("clear", datetime="2020-03-01T00:00:00Z", platform="sat-1", title="Floods", **{"eo:cloud_cover": 0}),
        item("cloudy", box=(30, 30, 31, 31), platform="sat-2", **{"eo:cloud_cover": 80.5}),
        item("in/items/odd", ODD, (-9, -9, -8, -8), datetime="2021-01-01T00:00:00Z"),
        item("orphan", "elsewhere", (-9, -9, -8, -8), datetime="2019-01-01T00:00:00Z"),
        item("alone", "", (-9, -9, -8, -8), datetime="2018-01-01T00:00:00Z"),
    ]
    store(catalog, *map(encoded, values), iso(ODD, "Main Roads", boxes=[(50, 50, 51, 51)], periods=["1990"]))


def ids(response):
    assert response.status_code == 200, response.text
    return [one["id"] for one in response.json.get("features", response.json.get("collections"))]


def href(value, relation):
    return next((link["href"] for link in value["links"] if link["rel"] == relation), None)


@pytest.mark.parametrize(
    ("asked", "expected"),
    [
        ({"collections": ["scenes", "elsewhere"]}, ["clear", "cloudy", "orphan"]),
        ({"ids": ["alone", "scenes"]}, ["alone"]),
        ({"bbox": [29, 29, 0, 32, 32, 100]}, ["cloudy"]),
        ({"intersects": {"type": "Point", "coordinates": [20.5, 20.5]}}, ["clear"]),
        ({"datetime": "../2019-01-01T01:00:00+01:00"}, ["alone", "orphan"]),
        ({"q": ["flood", "nothing"]}, ["clear"]),
        ({"filter": "eo:cloud_cover < 10"}, ["clear"]),
        ({"filter": "collection = 'scenes' AND datetime > TIMESTAMP('2020-04-01T00:00:00Z')"}, ["cloudy"]),
        ({"filter": {"op": "=", "args": [{"property": "properties.platform"}, "sat-2"]}}, ["cloudy"]),
        ({"filter": {"op": "between", "args": [{"property": "eo:cloud_cover"}, [80, 81]]}}, ["cloudy"]),
        ({"sortby": ["-properties.datetime"], "limit": 3}, ["in/items/odd", "cloudy", "clear"]),
    ],
)
def test_items_are_found_alike_by_get_and_post(client, asked, expected):
    def in_address(value):
        return (
            ",".join(map(str, value))
            if isinstance(value, list)
            else json.dumps(value)
            if isinstance(value, dict)
            else value
        )

    assert ids(client.post("/stac/search", json=asked)) == expected
    assert (
        ids(client.get("/stac/search", query_string={name: in_address(one) for name, one in asked.items()})) == expected
    )


@pytest.mark.parametrize(
    ("query", "expected"),
    [
        ("", [ODD, "scenes"]),
        ("q=road", [ODD]),
        ("bbox=0,0,1,1", ["scenes"]),
        ("datetime=1990-05-01T00:00:00Z", [ODD]),
        ("filter=license='CC-BY-4.0'", ["scenes"]),
        ("sortby=-id&limit=1", ["scenes"]),
    ],
)
def test_every_record_but_an_item_is_a_collection_to_search(client, query, expected):
    assert ids(client.get(f"/stac/collections?{query}")) == expected


def test_the_links_of_every_item_lead_back_to_it(client):
    for feature in client.get("/stac/search").json["features"]:
        assert client.get(href(feature, "self")).json == feature
        assert feature["assets"]["red"]["x:own"] == 1
        if feature["id"] != "alone":
            parent = client.get(href(feature, "collection")).json
            assert parent["id"] == feature["collection"]
            assert feature["id"] in ids(client.get(href(parent, "items")))


def test_the_last_page_has_no_next(client):
    first = client.get("/stac/search?limit=3&sortby=datetime").json
    last = client.get(href(first, "next"))
    assert (first["numberMatched"], ids(last), href(last.json, "next")) == (5, ["cloudy", "in/items/odd"], None)


@pytest.mark.parametrize("path", ["nothing", "nothing/items", "clear", "scenes/items/orphan", "scenes/items/scenes"])
def test_what_is_not_there_is_not_found(client, path):
    assert client.get(f"/stac/collections/{path}").status_code == 404


@pytest.mark.parametrize(
    ("body", "cause"),
    [
        ([1], "JSON object"),
        ({"query": {"gsd": {"eq": 1}}}, "no parameter"),
        ({"filter": "depth > 1"}, "none of the queryables"),
        ({"filter": "id = 'a'", "filter-lang": "sql"}, "filter-lang"),
        ({"ids": [{}]}, "list of texts"),
        ({"bbox": [1, 2, 3, None]}, "no number"),
        ({"intersects": {"type": "Polygon", "coordinates": 3}}, "GeoJSON"),
        ({"datetime": "2020"}, "RFC 3339"),
        ({"sortby": [{"field": "id", "direction": "up"}]}, "asc or desc"),
        ({"sortby": [{"field": "description"}]}, "cannot be sorted"),
        ({"limit": 0}, "limit"),
    ],
)
def test_a_bad_search_is_refused_with_its_cause(client, body, cause):
    response = client.post("/stac/search", json=body)
    assert response.status_code == 400
    assert cause in response.json["description"]


def test_the_portal_links_to_it(client):
    assert '/stac">STAC<' in client.get("/").text
