import io
from contextlib import closing

import mapbox_vector_tile
import pytest
from PIL import Image

from pygeoportal.catalog import Catalog
from pygeoportal.settings import Settings
from pygeoportal.web.app import create_app
from support import painted, picture


@pytest.mark.parametrize(
    ("name", "kind", "side"),
    [("1.png", "PNG", 256), ("1.webp", "WEBP", 256), ("1@2x.png", "PNG", 512), ("1@2x.webp", "WEBP", 512)],
)
def test_pictures_come_in_two_formats_and_two_resolutions(maps, name, kind, side):
    response = maps.get(f"/tiles/data_bounds/2/2/{name}")
    assert (Image.open(io.BytesIO(response.data)).format, response.mimetype) == (kind, f"image/{kind.lower()}")
    image = picture(response.data)
    assert image.size == (side, side)
    assert (painted(image, side // 6, side * 7 // 16), painted(image, side // 2, side // 2)) == (True, False)


@pytest.mark.parametrize("layer", ["basemap", "data_bounds", "data_points", "density", "red"])
@pytest.mark.parametrize("place", ["24/0/0", "24/16777215/16777215", "24/9087658/6035000"])
def test_the_deepest_zoom_is_drawn(maps, layer, place):
    assert maps.get(f"/tiles/{layer}/{place}.png").status_code == 200


@pytest.mark.parametrize(
    ("path", "status", "told"),
    [
        ("data_bounds/1/2/0.png", 404, "column at level 1 must be a whole number from 0 to 1"),
        ("data_bounds/1/0/-1.mvt", 404, "row"),
        ("data_bounds/1/0/0.5.png", 404, "row"),
        (f"data_bounds/1/0/{'9' * 5000}.png", 404, "row"),
        ("data_bounds/25/0/0.png", 404, "from 0 to 24"),
        ("data_bounds/{z}/0/0.png", 404, "zoom"),
        ("data_bounds/0/0/0@3x.png", 404, "0@3x"),
        ("data_bounds/0/0/0@2x.mvt", 404, "double resolution"),
        ("data_bounds/0/0/0.gif", 404, "only png, webp, mvt"),
        ("basemap/0/0/0.mvt", 404, "only png, webp"),
        ("nothing/0/0/0.png", 404, 'no layer "nothing"'),
        ("data_bounds/0/0/0.png?style=warm&styles=outline", 400, "one style"),
        ("data_bounds/0/0/0.mvt?style=warm", 400, "styled by the client"),
        ("basemap/0/0/0.png?cql_filter=title='a'", 400, "cannot be filtered"),
        ("basemap/0/0/0.png?cql_filter=depth=1", 400, "cannot be filtered"),
        ("nothing/tilejson.json", 404, 'no layer "nothing"'),
        ("basemap/tilejson.json?f=mvt", 400, "only png, webp"),
        ("data_bounds/tilejson.json?format=mvt", 400, 'no parameter "format"'),
        ("data_bounds/tilejson.json?scale=3", 400, "scale"),
        ("data_bounds/tilejson.json?style=plaid", 400, "plaid"),
        ("search_bounds/tilejson.json?Q=(", 400, "Q"),
    ],
    ids=lambda value: str(value)[:50],
)
def test_a_fault_is_named(maps, path, status, told):
    response = maps.get(f"/tiles/{path}")
    assert response.status_code == status and told in response.json["error"]


def test_tilejson_keeps_the_search_and_the_style_in_its_address(maps):
    given = [("Q", "fish"), ("q", "title:{A TO Z}"), ("style", "warm")]
    document = maps.get("/tiles/search_bounds/tilejson.json", query_string=[*given, ("f", "webp"), ("scale", 2)]).json
    assert (document["tilejson"], document["tileSize"], "vector_layers" in document) == ("3.0.0", 256, False)
    [template] = document["tiles"]
    assert template.endswith("/{z}/{x}/{y}@2x.webp?Q=fish&q=title%3A%7BA%20TO%20Z%7D&style=warm")
    styled, plain = (maps.get(url.format(z=2, x=2, y=1)) for url in (template, template.removesuffix("&style=warm")))
    assert picture(styled.data) != picture(plain.data)


@pytest.mark.parametrize("layer", ["data_points", "red"])
def test_tilejson_of_vectors_names_the_layer_and_the_fields_of_its_tiles(maps, layer):
    document = maps.get(f"/tiles/{layer}/tilejson.json?f=mvt").json
    [described] = document["vector_layers"]
    tile = mapbox_vector_tile.decode(maps.get(document["tiles"][0].format(z=2, x=2, y=1)).data)
    assert set() < set(tile[described["id"]]["features"][0]["properties"]) <= set(described["fields"])


def test_tilejson_gives_bounds_and_credit(maps):
    red, base = (maps.get(f"/tiles/{layer}/tilejson.json").json for layer in ("red", "basemap"))
    assert (red["bounds"], red["attribution"]) == (pytest.approx([0, 0, 2, 2], abs=1e-3), "Euclid")
    assert red["center"] == pytest.approx([1, 1, 7])
    assert base["bounds"] == pytest.approx([-180, -85.0511, 180, 85.0511], abs=1e-4)
    assert "GSHHG" in base["attribution"]


def test_credit_stays_text_though_maps_show_it_as_html(tmp_path):
    with closing(Catalog(tmp_path, Settings.model_validate({"service": {"provider": "<b>Us</b>"}}))) as catalog:
        document = create_app(catalog).test_client().get("/tiles/density/tilejson.json").json
    assert document["attribution"] == "&lt;b&gt;Us&lt;/b&gt;"
