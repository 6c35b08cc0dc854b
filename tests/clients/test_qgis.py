import json

import requests

from data_layer_support import write_waters
from support import run_in_qgis, serving


def test_metasearch_finds_by_words_and_box_reads_details_and_offers_the_wms(small_server, tmp_path):
    shown = run_in_qgis("metasearch.py", f"{small_server.url}/csw", "roads", "16", "39", "19", "42", home=tmp_path)
    assert (shown["warnings"], shown["titles"]) == ([], ["Main Roads of Chad"])
    assert shown["services"] == [{"wms": "https://example.org/ows?service=WMS"}]
    assert shown["outlines"] == ["17,40 : 18,41"]
    assert "Tracks too." in shown["details"][0]


def test_metasearch_lists_points_dateline_boxes_and_records_with_no_place(small_server, tmp_path):
    shown = run_in_qgis("metasearch.py", f"{small_server.url}/csw", "", "-180", "-90", "180", "90", home=tmp_path)
    assert shown["warnings"] == []
    assert len(shown["details"]) == 5 and "Łódź station" in shown["titles"]


def test_qgis_adds_renders_and_identifies_the_layers(small_server, tmp_path):
    footprints = ["data_bounds", "data_points", "search_bounds", "search_points", "density"]
    shown = run_in_qgis("wms.py", f"{small_server.url}/wms", "basemap", *footprints, home=tmp_path)
    assert shown.pop("basemap")["painted"] == [True, True]
    assert shown == {name: {"painted": [True, False], "clicked": ["Main Roads of Chad"]} for name in footprints}


def test_qgis_draws_the_wmts_in_both_matrix_sets_and_keeps_a_search(small_server, tmp_path):
    def source(layer, url, matrices="WebMercatorQuad", crs="EPSG:3857"):
        chosen = {"layers": layer, "styles": "default", "format": "image/png", "tileMatrixSet": matrices, "crs": crs}
        return chosen | {"url": f"{small_server.url}{url}"}

    by_parameters, by_path = "/wmts?SERVICE=WMTS&REQUEST=GetCapabilities", "/wmts/1.0.0/WMTSCapabilities.xml"
    sources = {
        "base": source("basemap", by_parameters),
        "mercator": source("data_bounds", by_path),
        "degrees": source("data_bounds", by_parameters, "WorldCRS84Quad", "OGC:CRS84"),
        "search": source("search_bounds", f"{by_parameters}&Q=chad"),
        "search by path": source("search_bounds", f'{by_path}?Q="roads elsewhere"'),
    }
    assert run_in_qgis("tiles.py", json.dumps(sources), home=tmp_path) == {
        "base": [True, True, True],
        "mercator": [True, True, False],
        "degrees": [True, True, False],
        "search": [True, False, False],
        "search by path": [False, True, False],
    }


def test_qgis_draws_the_vector_tiles(small_server, tmp_path):
    queries = {"data_bounds": "", "data_points": "", "search_bounds": "?Q=chad"}
    sources = {
        layer: {"type": "xyz", "url": f"{small_server.url}/tiles/{layer}/{{z}}/{{x}}/{{y}}.mvt{query}"}
        for layer, query in queries.items()
    }
    assert run_in_qgis("tiles.py", json.dumps(sources), home=tmp_path) == {
        "data_bounds": [True, True, False],
        "data_points": [True, True, False],
        "search_bounds": [True, False, False],
    }


def test_qgis_reads_and_filters_the_features_of_loaded_data(tmp_path):
    with serving(tmp_path / "data", write_waters(tmp_path / "waters.gpkg")) as server:
        name = requests.get(f"{server.url}/ogcapi/collections").json()["collections"][-1]["id"]
        shown = run_in_qgis("features.py", f"{server.url}/ogcapi", name, "EPSG:4326", "depth > 5", home=tmp_path)
    well = ["Old  well", 12.5, "Point (15 50)"]
    assert (len(shown["all"]), shown["all"][0], shown["filtered"]) == (4, well, [well])
