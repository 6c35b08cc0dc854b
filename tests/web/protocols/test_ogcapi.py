import itertools
import json
import re

import pytest

from pygeoportal.model.time import moments
from support import dublin_core, eml, iso, store

ITEMS = "/ogcapi/collections/records/items"


@pytest.fixture(autouse=True)
def records(catalog):
    store(
        catalog,
        iso(
            "a",
            "Sea Levels Online: Variations",
            keywords=["Sea > Level"],
            boxes=[(0, 0, 1, 1), (10, 10, 11, 11)],
            periods=[("2006", "2008")],
        ),
        iso("b/1", "Map of soils in Kenya", boxes=[(170, 40, -170, 50)], periods=[("1990", "now")]),
        dublin_core("<dc:identifier>c</dc:identifier><dc:title>Méndez</dc:title><dc:type>service</dc:type>"),
    )


@pytest.mark.parametrize(
    ("query", "expected"),
    [
        ({"q": "Sea Levels Online: Variations"}, ["a"]),
        ({"q": "mendez,kenya", "sortby": "id"}, ["b/1", "c"]),
        ({"bbox": "4,4,6,6"}, []),
        ({"bbox": "175,41,-175,42"}, ["b/1"]),
        ({"datetime": "2007"}, ["a", "b/1"]),
        ({"datetime": "2020-02-02T00:00:00Z/.."}, ["b/1"]),
        ({"timeperiod.within": "2000/2010"}, ["a"]),
        ({"type": "service"}, ["c"]),
        ({"sortby": "-title", "limit": 2, "offset": 1}, ["c", "b/1"]),
        ({"startindex": 3}, ["c"]),
        ({"facet.q": "keywordPath/Sea"}, ["a"]),
        ({"filter": "title LIKE 'Map%' OR (type = 'service' AND NOT title = 'x')"}, ["b/1", "c"]),
        ({"filter": "S_INTERSECTS(geometry, POINT(10.5 10.5))"}, ["a"]),
        (
            {"filter": json.dumps({"op": "in", "args": [{"property": "id"}, ["a", "c"]]}), "filter-lang": "cql2-json"},
            ["a", "c"],
        ),
    ],
)
def test_items_are_filtered_sorted_and_paged(client, query, expected):
    assert [feature["id"] for feature in client.get(ITEMS, query_string=query).json["features"]] == expected


@pytest.mark.parametrize(
    "query", ["bbox=1,2,3", "datetime=soon", "sortby=nonsense", "limit=0", "filter=(", "colour=red", "f=csv"]
)
def test_a_bad_parameter_is_named(client, query):
    response = client.get(f"{ITEMS}?{query}")
    assert response.status_code == 400
    assert re.search(rf"\b({query.partition('=')[0]}|nonsense)\b", response.json["description"])


def test_footprints_are_exact_where_records_are_rectangles(client):
    exact = client.get("/ogcapi/collections/footprints/items").json
    assert [feature["geometry"]["type"] for feature in exact["features"]] == ["MultiPolygon"] * 2
    assert client.get(f"{ITEMS}/a").json["geometry"]["coordinates"][0][:3:2] == [[0, 0], [11, 11]]


def test_facets_come_on_request_and_follow_the_query(client):
    assert "facets" not in client.get(ITEMS).json
    facets = {
        facet["name"]: facet["categories"] for facet in client.get(f"{ITEMS}?facets=true&datetime=2007").json["facets"]
    }
    assert [(one["value"], one["count"]) for one in facets["type"]] == [("dataset", 2)]


def test_every_link_of_the_api_leads_somewhere(client):
    pending, seen = (
        ["http://localhost/ogcapi", f"http://localhost{ITEMS}?limit=1", f"http://localhost{ITEMS}/b/1"],
        set(),
    )
    while pending:
        seen.add(url := pending.pop())
        response = client.get(url)
        assert response.status_code == 200, url
        if "f=html" in url:
            assert response.mimetype == "text/html"
            continue
        for holder in (response.json, *response.json.get("collections", ())):
            pending += [
                link["href"]
                for link in holder.get("links", ())
                if "/ogcapi" in link["href"] and link["href"] not in seen
            ]
    assert {url.partition("?")[0].rpartition("/")[2] for url in seen} >= {
        "conformance",
        "openapi",
        "queryables",
        "sortables",
        "footprints",
    }
    assert "timeperiod.within" in client.get("/ogcapi/collections/records/queryables").json["properties"]


def test_now_in_a_query_meets_now_in_a_record_though_the_clock_moves(catalog, client, monkeypatch):
    store(catalog, iso("instant", periods=["now"]))
    monkeypatch.setattr(moments, "now", itertools.count(moments.now()).__next__)
    assert [feature["id"] for feature in client.get(f"{ITEMS}?datetime=now").json["features"]] == ["b/1", "instant"]


def test_an_identifier_with_a_question_mark_is_found_though_it_is_not_escaped(catalog, client):
    store(catalog, iso(name := "http://example.org/?id=7"))
    store(catalog, iso("http://example.org/?id=8"), private=True)
    assert client.get(f"{ITEMS}/{name}", follow_redirects=True).json["id"] == name
    assert client.get(f"{ITEMS}/{name[:-1]}8").text == client.get(f"{ITEMS}/{name[:-1]}9").text


@pytest.mark.parametrize(
    ("written", "shown"),
    [
        ("ana@example.org", {"emails": [{"value": "ana@example.org"}]}),
        ("ana at example.org", {"contactInstructions": "ana at example.org"}),
        ("TBD", {}),
        ("\\", {}),
    ],
)
def test_only_an_address_is_given_as_a_contacts_email(catalog, client, written, shown):
    name = "<individualName><surName>Ana</surName></individualName>"
    store(catalog, eml(dataset=f"<contact>{name}<electronicMailAddress>{written}</electronicMailAddress></contact>"))
    (contact,) = client.get(f"{ITEMS}/e.1").json["properties"]["contacts"]
    assert contact == {"name": "Ana", "roles": ["pointOfContact"], **shown}


def test_a_page_shows_markup_as_text_and_makes_no_link_of_a_script(catalog, client):
    store(catalog, iso("javascript:x", "<script>x</script>", "javascript:y", ["<img src=x>"]))
    for path in (ITEMS, f"{ITEMS}/javascript:x"):
        assert not re.search('<script|<img src=x|href="javascript', client.get(f"{path}?f=html").text)
