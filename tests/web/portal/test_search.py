import csv
import io
import json
from urllib.parse import quote

import pytest
from lxml import etree, html

from pygeoportal import limits
from pygeoportal.catalog import Catalog
from pygeoportal.model.time import moments
from pygeoportal.settings import Settings
from pygeoportal.web.app import create_app
from support import identifiers, iso, map_parameters, painted, picture, resource_map, store, sysmeta

NASTY = '=1+1</script><video src=x onerror="alert(1)">\'"'


@pytest.fixture
def records(catalog):
    store(
        catalog,
        iso(
            "a",
            "Sea Levels: AND (more)",
            keywords=["Earth > Sea > Level"],
            boxes=[(170, 40, -170, 50)],
            periods=[("1990", "1994")],
            issued="1999",
        ),
        iso(
            "b", "Birds at sea", keywords=["Earth > Air"], boxes=[(0, 0, 5, 5)], periods=["1991", "2010"], issued="2011"
        ),
        iso("c", NASTY, NASTY, [NASTY], links=[("javascript:alert(1)", ""), ("https://example.org/data", "")]),
    )


def page(client, path="/", **query):
    return html.fromstring(client.get(path, query_string=query or None).data)


def found(document):
    return [anchor.get("href").rpartition("/")[2].partition("?")[0] for anchor in document.findall(".//h3/a")]


def test_an_empty_catalogue_says_how_to_fill_it(client):
    assert "pygeoportal load" in client.get("/").text


def test_the_newest_come_first_before_anything_is_typed(catalog, client, records, monkeypatch):
    monkeypatch.setattr(moments, "now", lambda: 4 * 10**12)
    store(catalog, iso("z"))
    assert found(page(client)) == ["z", "b", "a", "c"]


@pytest.mark.parametrize(
    ("query", "expected"),
    [
        ({"q": "Sea Levels: AND (more)"}, ["a"]),
        ({"q": "AND"}, ["a"]),
        ({"q": "bir* - sea"}, ["b"]),
        ({"q": "-title:sea", "syntax": "solr"}, ["c"]),
        ({"q": "-title:birds", "syntax": "solr", "from": "1990"}, ["a"]),
        ({"bbox": "175,41,-175,42"}, ["a"]),
        ({"from": "1991", "to": "1991", "sort": "title"}, ["b", "a"]),
        ({"from": "1980", "to": "2000", "time": "within"}, ["a"]),
        ({"to": "now", "facet.q": "keywordPath/Earth/Air"}, ["b"]),
        ({"skin": "ocean", "sort": "date"}, ["b", "a"]),
    ],
)
def test_the_page_its_files_and_its_service_urls_give_the_same_records(client, records, query, expected):
    shown = page(client, **query)
    assert found(shown) == expected
    urls = {name: shown.get_element_by_id(f"url-{name}").value for name in ("CSW", "Solr", "WMS")}
    assert sorted(identifiers(client.get(urls["CSW"]).data)) == sorted(expected)
    assert sorted(doc["id"] for doc in client.get(urls["Solr"]).json["response"]["docs"]) == sorted(expected)
    assert client.get(urls["WMS"]).mimetype == "image/png"
    drawn = picture(
        client.get(
            "/wms",
            query_string=map_parameters(
                LAYERS="search_bounds", **json.loads(shown.get_element_by_id("map").get("data-settings"))["search"]
            ),
        ).data
    )
    assert (painted(drawn, 355, 45), painted(drawn, 182, 88)) == ("a" in expected, "b" in expected)
    assert [
        feature["id"] for feature in client.get(shown.xpath("//a[.='GeoJSON']/@href")[0]).json["features"]
    ] == expected


def test_facets_drill_down_and_chips_take_each_filter_away(client, records):
    narrowed = page(client, page(client, q="sea").xpath("//a[@title='Air']/@href")[0])
    assert found(narrowed) == ["b"] and narrowed.xpath("//a[@aria-current]/@title") == ["Air"]
    assert sorted(found(page(client, narrowed.xpath("//a[contains(@aria-label, 'Earth › Air')]/@href")[0]))) == [
        "a",
        "b",
    ]


def test_each_bar_counts_what_its_link_finds_and_a_gap_has_none(client, records):
    bars = {bar.get("aria-label"): len(found(page(client, bar.get("href")))) for bar in page(client).xpath("//svg/a")}
    assert bars == {"1991: 2 records": 2, **{f"{year}: 1 record": 1 for year in (1990, 1992, 1993, 1994, 2010)}}


@pytest.mark.parametrize(
    "query",
    [{"q": "(", "syntax": "solr"}, {"from": "soon"}, {"bbox": "1,2"}, {"sort": "x"}, {"facet.q": "x/y"}, {"page": "0"}],
)
def test_a_mistake_is_explained_on_the_search_page(client, records, query):
    response = client.get("/", query_string=query)
    assert response.status_code == 400 and 'role="alert"' in response.text and 'name="q"' in response.text


def test_text_from_records_and_callers_stays_text(client, records):
    for shown in (page(client, q=NASTY), page(client, "/records/c"), page(client, bbox=NASTY)):
        assert shown.xpath("//*[@onerror] | //a[starts-with(@href, 'javascript')]") == []
    record = page(client, "/records/c")
    assert (
        record.findtext(".//h1")
        == json.loads(record.findtext(".//script[@type='application/ld+json']"))["name"]
        == NASTY
    )
    rows = list(csv.DictReader(io.StringIO(client.get("/?f=csv&sort=title").data.decode("utf-8-sig"))))
    assert (rows[0]["title"], rows[2]["east"]) == (f"'{NASTY}", "-170.0")
    assert "default-src 'self'" in client.get("/").headers["Content-Security-Policy"]


def test_a_records_page_has_its_package_versions_keywords_and_downloads(catalog, client, records):
    store(catalog, sysmeta("table"), sysmeta("a", "FGDC-STD-001", obsoletes="b"), resource_map("package", "a", "table"))
    shown = page(client, "/records/a")
    assert shown.xpath("//ul[contains(@class, 'stack')]//a/@href") == [
        "/records/package",
        "/records/table",
        "/records/b",
    ]
    assert page(client, "/records/b").xpath("//a[.='newer version']/@href") == ["/records/a"]
    assert found(page(client, shown.xpath("//a[.='Earth > Sea > Level']/@href")[0])) == ["a"] and shown.find_class(
        "Z3988"
    )
    for name in ("a", "table", "package"):
        assert {
            client.get(url).status_code
            for url in page(client, f"/records/{name}").xpath("//a[contains(@href, '?f=')]/@href")
        } == {200}


def test_only_its_owner_sees_a_records_warnings(catalog, client, user):
    store(catalog, iso("odd", boxes=[(1, 9, 2, 3)]), owner="ana")
    assert [
        "swapped" in client.get("/records/odd", headers=headers).text for headers in ({}, user("bo"), user("ana"))
    ] == [False, False, True]


def test_the_sitemap_lists_public_records_whoever_asks(catalog, client, records, user, monkeypatch):
    store(catalog, iso("hidden"), private=True)
    monkeypatch.setattr(limits, "PAGE_SIZE", 2)
    admin = user("root", admin=True)

    def locations(url):
        return [element.text for element in etree.fromstring(client.get(url, headers=admin).data).iter("{*}loc")]

    assert [url[-1] for part in locations("/sitemap.xml") for url in locations(part)] == ["a", "b", "c"]


def test_an_operators_skin_overrides_templates_styles_and_the_map(data, tmp_path, records):
    for name, text in {
        "skin.yml": "title: Alps\nextent: [5, 43, 17, 49]\nquery: title:birds",
        "static/skin.css": "body { color: red }",
        "templates/base.html": '{% extends "default/base.html" %}{% block footer %}Our own{% endblock %}',
    }.items():
        (tmp_path / "alps" / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / "alps" / name).write_text(text)
    portal = {"skin": "alps", "skins": [tmp_path / "alps"], "locations": {"Home": [1, 2, 3, 4]}}
    client = create_app(Catalog(data, Settings(portal=portal))).test_client()
    shown = page(client)
    assert (found(shown), shown.findtext(".//footer").strip()) == (["b"], "Our own")
    settings = json.loads(shown.get_element_by_id("map").get("data-settings"))
    assert (settings["extent"], settings["locations"]) == ([5, 43, 17, 49], [["Home", [1, 2, 3, 4]]])
    assert [client.get(f"/static/alps/{name}").status_code for name in ("base.css", "../skin.yml")] == [200, 404]
    assert "red" in client.get("/static/alps/skin.css").text and len(found(page(client, skin="default"))) == 3


def test_every_corpus_record_has_a_page(corpus, run, client):
    run("load", *(corpus / name for name in ("mods", "eml", "dryad", "sysmeta", "ore", "dublincore")))
    names = [doc["id"] for doc in client.get("/solr/select?q=*:*&fl=id&rows=9999&wt=json").json["response"]["docs"]]
    assert len(names) > 200 and {client.get(f"/records/{quote(name, safe='')}").status_code for name in names} == {200}
