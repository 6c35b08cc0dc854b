"""Layers of data: what a click finds, their filters, and their default style."""

import json
from contextlib import closing

import lxml.html
import numpy as np
import pytest
import rasterio
import shapely
from lxml import etree
from rasterio.transform import from_bounds

from data_layer_support import write_waters
from pygeoportal.catalog import Catalog
from pygeoportal.settings import Settings
from pygeoportal.web.app import create_app
from support import map_parameters, painted, picture, store

# The pixel of each feature.
PIXELS = {1: (50, 50), 2: (55, 40), 3: (60, 30), 4: (35, 75)}
EQUAL = "<PropertyIsEqualTo><PropertyName>{}</PropertyName><Literal>{}</Literal></PropertyIsEqualTo>"


def write_bands(path):
    """Its western half lies before the dateline, and its eastern half has no data in the south."""
    grid = {"width": 2, "height": 2, "crs": "EPSG:4326", "transform": from_bounds(175, 45, 185, 55, 2, 2)}
    with rasterio.open(path, "w", count=2, dtype="float32", nodata=-1, **grid) as raster:
        raster.write(np.array([[[0.1, 2], [3, -1]], [[10, np.nan], [30, -1]]], "float32"))
        raster.descriptions, raster.scales = ("depth", "heat"), (1, 0.5)
    return path


@pytest.fixture(scope="module")
def ask(tmp_path_factory):
    folder = tmp_path_factory.mktemp("layers")
    shapes = {"speck": shapely.box(15, 50, 15.0001, 50.0001), "wide": shapely.box(-40, 20, 70, 70)}
    for name, shape in shapes.items():
        (folder / f"{name}.geojson").write_text(json.dumps(shape.__geo_interface__))
    paths = write_waters(folder / "waters.gpkg"), write_bands(folder / "bands.tif"), *folder.glob("*.geojson")
    settings = Settings(spatial={"layers": [{"name": path.stem, "path": path} for path in paths]})
    with closing(Catalog(folder / "data", settings)) as catalog:
        store(catalog, paths[1].read_bytes())
        client = create_app(catalog).test_client()
        loaded = client.get("/ogcapi/collections/records/items").json["features"][0]["links"][-1]["title"]

        def ask(layers="waters", at=None, **more):
            layers = loaded if layers == "loaded" else layers
            click = {"REQUEST": "GetFeatureInfo", "QUERY_LAYERS": layers, "I": at[0], "J": at[1]} if at else {}
            given = {"LAYERS": layers, "BBOX": "10,45,20,55", "WIDTH": 100, "HEIGHT": 100} | click | more
            return client.get("/wms", query_string=map_parameters(**given))

        yield ask


def test_every_format_gives_the_same_attributes(ask):
    expected = ["Źródło", "", "3", "false", "1999-12-31", "2020-06-01T13:00:00+02:00", "", "6.0", "", "2", "wells"]
    forms = "text/plain", "text/html", "application/vnd.ogc.gml", "application/json"
    text, page, gml, as_json = (ask(at=PIXELS[2], INFO_FORMAT=form) for form in forms)
    assert [line.partition(" = ")[2] for line in text.text.splitlines()[1:]] == expected
    assert [cell.text or "" for cell in lxml.html.fromstring(page.text).iter("td")] == expected
    member = etree.fromstring(gml.data).find(".//{*}waters")
    assert [one.text or "" for one in member[1:]] == expected and len({one.tag for one in member}) == len(member)
    (feature,) = as_json.json["features"]
    assert feature["id"] == member.get("fid") == "waters.2"
    assert list(feature["properties"].values())[:4] == ["Źródło", None, 3, False]


def test_a_feature_has_the_attributes_of_its_own_table(ask):
    assert ask(at=PIXELS[4]).text == "Layer 'waters'\n  name = Mill pond\n  fish = carp\n  table = ponds\n"


def test_of_several_points_a_click_finds_the_nearest(ask):
    assert "Źródło" in ask(at=PIXELS[2], BUFFER=50).text


@pytest.mark.parametrize(
    ("given", "expected"),
    [
        ({}, [1, 2, 3, 4]),
        ({"CQL_FILTER": "depth > 5 OR fish = 'carp'"}, [1, 4]),
        ({"CQL_FILTER": "BBOX(the_geom, 15.2, 40, 20, 60)"}, [2, 3]),
        ({"CQL_FILTER": "EXCLUDE"}, []),
        ({"FILTER": f"<Filter>{EQUAL.format('map:pH__lab_', '&lt;b>')}</Filter>"}, None),
        ({"FILTER": f"<Filter>{EQUAL.format('map:built', '1901-02-03')}</Filter>"}, [1]),
        ({"FILTER": '<Filter><FeatureId fid="waters.3"/><FeatureId fid="other.1"/></Filter>'}, [3]),
        ({"FILTER": f"<Filter>{EQUAL.format('table', 'wells')}</Filter>", "CQL_FILTER": "visits = 3"}, [2]),
        ({"CQL_FILTER": "title = 'x'"}, None),
    ],
)
def test_a_filter_chooses_what_is_drawn_and_what_a_click_finds(ask, given, expected):
    if expected is None:
        assert f"in {next(iter(given))}: the data have no attribute" in ask(**given).text
        return
    image = picture(ask(**given).data)
    assert [number for number, at in PIXELS.items() if painted(image, *at)] == expected
    assert [number for number, at in PIXELS.items() if "name =" in ask(at=at, **given).text] == expected


def test_one_filter_passes_over_a_raster_beside_data_but_is_refused_for_it_alone(ask):
    assert not painted(picture(ask("bands,waters", CQL_FILTER="id = 1").data), *PIXELS[2])
    assert "CQL_FILTER: bands cannot be filtered" in ask("bands", CQL_FILTER="id = 1").text


@pytest.mark.parametrize("layer", ["bands", "loaded"])
def test_a_raster_gives_the_values_of_its_bands(ask, layer):
    def values(*at):
        found = ask(layer, at, BBOX="170,40,190,60", INFO_FORMAT="application/json").json["features"]
        return [feature["properties"] for feature in found]

    assert values(49, 49) == [{"depth": 0.1, "heat": 5}]
    assert values(50, 49) == [{"depth": 2, "heat": None}]
    assert values(50, 50) == values(5, 5) == []


def test_an_area_too_small_to_see_is_drawn_larger(ask):
    image = picture(ask("speck").data)
    assert image.getchannel("A").point(lambda alpha: alpha > 64).histogram()[1] >= 9


@pytest.mark.parametrize("view", [{}, {"CRS": "EPSG:32633", "BBOX": "400000,5500000,500000,5600000"}])
def test_an_area_has_no_outline_where_the_picture_cuts_it(ask, view):
    image = picture(ask("wide", **view).data)
    assert painted(image, 50, 50) and len(image.getcolors()) == 1
