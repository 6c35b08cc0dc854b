import pytest
from lxml import etree, html

from pygeoportal.settings import Settings
from support import iso, map_parameters, store

BOX = "/metacat?action=spatial_query&xmin=4&xmax=6&ymin=4&ymax=6"


@pytest.fixture(autouse=True)
def records(catalog):
    store(catalog, *(iso(f"r{n:02}", f"<video>Plot</video> {n}", boxes=[(0, 0, 9, 9)]) for n in range(22)))
    store(catalog, iso("sea", "Marine life", boxes=[(0, 0, 20, 20)]), iso("around", boxes=[(0, 0, 1, 1), (8, 8, 9, 9)]))


def test_pages_list_the_records_whose_real_geometry_meets_the_box(client):
    first = html.fromstring(client.get(BOX).data)
    second = html.fromstring(client.get(first.find(".//a[@rel='next']").get("href")).data)
    assert first.findtext(".//h1") == "23 records"
    assert [anchor.text for anchor in second.findall(".//h3/a")] == [
        "<video>Plot</video> 20",
        "<video>Plot</video> 21",
        "Marine life",
    ]


def test_a_skin_gives_its_title_and_narrows_the_list(client):
    page = html.fromstring(client.get(f"{BOX}&skin=ocean").data)
    assert "Ocean data" in page.findtext(".//title")
    assert [anchor.get("href") for anchor in page.findall(".//h3/a")] == ["/records/sea?skin=ocean"]


def test_it_also_answers_in_xml_and_json(client):
    assert etree.fromstring(client.get(f"{BOX}&f=xml&pagesize=1").data).findtext("document/docid") == "r00"
    assert client.get(f"{BOX}&f=json").json["total"] == 23


@pytest.mark.parametrize(
    ("url", "said"),
    [
        (f"{BOX}&skin=../x", "no skin"),
        (BOX[:-7], "ymax"),
        (BOX.replace("=4", "=x"), "xmin"),
        ("/metacat", "spatial_query"),
    ],
)
def test_a_bad_parameter_is_named(client, url, said):
    assert (client.get(url).status_code, said in client.get(url).text) == (400, True)


@pytest.mark.parametrize("settings", [Settings(spatial={"enabled": False})])
def test_with_maps_off_there_is_no_wms_and_no_cache_but_search_by_place_works(client, data):
    assert (
        client.get("/wms", query_string=map_parameters()).status_code
        == client.get("/downloads/data_points.zip").status_code
        == 404
    )
    assert client.get(f"{BOX}&f=json").json["total"] == 23
    assert not (data / "shapefiles").exists()
