import io
import struct
import zipfile

import fiona
import pytest
from lxml import etree, html

from support import iso, map_parameters, store

TITLE = "<script>alert(1)</script> & Łódź"


@pytest.fixture(autouse=True)
def records(catalog):
    store(
        catalog,
        iso("big", boxes=[(0, 0, 60, 60)]),
        iso("small", TITLE, boxes=[(10, 10, 20, 20), (170, -20, -170, -10)]),
    )
    store(catalog, iso("triangle", polygons=[[(0, 0), (25, 0), (0, 25)]]))


def info(client, **changes):
    usual = {
        "REQUEST": "GetFeatureInfo",
        "QUERY_LAYERS": "data_bounds",
        "INFO_FORMAT": "application/json",
        "FEATURE_COUNT": 10,
        "I": 191,
        "J": 79,
    }
    return client.get("/wms", query_string=map_parameters(**usual | changes))


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({}, ["small", "triangle", "big"]),
        ({"FEATURE_COUNT": None}, ["small"]),
        ({"I": 199, "J": 71}, ["small", "big"]),
        ({"VERSION": "1.1.1", "I": None, "J": None, "X": 230, "Y": 40}, ["big"]),
        ({"BBOX": "0,-90,360,90", "I": 185, "J": 105}, ["small"]),
        ({"LAYERS": "data_points", "QUERY_LAYERS": "data_points", "I": 212, "J": 61}, ["big"]),
        ({"LAYERS": "density", "QUERY_LAYERS": "density", "Q": "id:big"}, ["big"]),
        ({"I": 20}, []),
    ],
)
def test_a_click_finds_the_records_there_smallest_first(client, changes, expected):
    assert [feature["id"] for feature in info(client, **changes).json["features"]] == expected


def test_every_format_gives_the_title_as_text_and_a_link(client):
    url = "http://localhost/records/small"
    assert f"title = {TITLE}\n  url = {url}" in info(client, INFO_FORMAT="text/plain").text
    anchor = html.fromstring(info(client, INFO_FORMAT="text/html").data).find(".//a")
    assert (anchor.text, anchor.get("href")) == (TITLE, url)
    gml = etree.fromstring(info(client, INFO_FORMAT="application/vnd.ogc.gml").data)
    assert (gml.findtext(".//{*}title"), gml.findtext(".//{*}url")) == (TITLE, url)


@pytest.mark.parametrize(
    ("changes", "code"),
    [
        ({"I": 360}, b"InvalidPoint"),
        ({"LAYERS": "basemap", "QUERY_LAYERS": "basemap"}, b"LayerNotQueryable"),
        ({"INFO_FORMAT": "a/b"}, b"InvalidFormat"),
    ],
)
def test_a_bad_query_gets_its_code(client, changes, code):
    assert code in info(client, **changes).data


def test_gdal_reads_the_map_as_gml(client, tmp_path):
    (path := tmp_path / "map.gml").write_bytes(
        client.get("/wms", query_string=map_parameters(FORMAT="application/vnd.ogc.gml", BBOX="40,30,80,70")).data
    )
    with fiona.open(path) as layer:
        assert [(feature.properties["docid"], fiona.bounds(feature)) for feature in layer] == [("big", (0, 0, 60, 60))]


def test_kml_has_a_placemark_for_each_record_and_no_markup_of_theirs(client):
    kml = etree.fromstring(
        client.get("/wms", query_string=map_parameters(FORMAT="application/vnd.google-earth.kml+xml")).data
    )
    assert [len(mark.findall(".//{*}Polygon")) for mark in kml.iter("{*}Placemark")] == [3, 1, 1]
    assert "<script" not in "".join(kml.itertext())


def test_a_download_holds_no_trace_of_a_withdrawn_record(catalog, client, tmp_path):
    client.get("/downloads/data_bounds.zip").close()
    with catalog.edit() as editor:
        editor.set_visibility("small", "private")
    (path := tmp_path / "bounds.zip").write_bytes(client.get("/downloads/data_bounds.zip").data)
    with fiona.open(f"zip://{path}") as layer:
        assert (sorted(feature.properties["docid"] for feature in layer), len(layer), layer.bounds) == (
            ["big", "triangle"],
            2,
            (0, 0, 60, 60),
        )
    archive = zipfile.ZipFile(io.BytesIO(path.read_bytes()))
    assert b"small" not in archive.read("data_bounds.dbf") and struct.pack("<d", 170) not in archive.read(
        "data_bounds.shp"
    )
    assert len(archive.read("data_bounds.shp")) == 100 + 136 + 120
