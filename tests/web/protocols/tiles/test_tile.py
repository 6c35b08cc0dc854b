"""What holds for a tile by every protocol."""

import gzip
from contextlib import closing

import mapbox_vector_tile
import pytest

from pygeoportal.catalog import Catalog
from pygeoportal.settings import Settings
from pygeoportal.web.app import create_app
from support import iso, like, map_parameters, picture, store

# Each is the tile of zoom 2 that reaches from 0° to 90° east, and from the equator to 66° north.
PICTURES = {
    "xyz": "/tiles/{}/2/2/1.png?",
    "wmts": "/wmts?service=WMTS&request=GetTile&version=1.0.0&layer={}&style=&format=image/png"
    "&tileMatrixSet=WebMercatorQuad&tileMatrix=2&tileRow=1&tileCol=2&",
    "wmts-rest": "/wmts/1.0.0/{}/default/WebMercatorQuad/2/1/2.png?",
    "ogcapi": "/ogcapi/collections/{}/map/tiles/WebMercatorQuad/2/1/2?",
}
VECTORS = {"xyz-mvt": "/tiles/{}/2/2/1.mvt?", "ogcapi-mvt": "/ogcapi/collections/{}/tiles/WebMercatorQuad/2/1/2?"}
SIDE = 20037508.342789244 / 2


def each(urls):
    return pytest.mark.parametrize("url", urls.values(), ids=urls)


def of_the_wms(client, **given):
    given = {"CRS": "EPSG:3857", "BBOX": f"0,0,{SIDE},{SIDE}", "WIDTH": 256, "HEIGHT": 256} | given
    return client.get("/wms", query_string=map_parameters(**given))


def records_in(response):
    layers = mapbox_vector_tile.decode(response.data).values()
    return {feature["properties"]["docid"] for layer in layers for feature in layer["features"]}


@each(PICTURES)
@pytest.mark.parametrize("layer", ["basemap", "data_bounds", "search_points", "density", "red"])
def test_a_tile_is_the_wms_picture_of_its_place(maps, url, layer):
    tile = picture(maps.get(url.format(layer)).data)
    assert tile.getbbox() and tile == picture(of_the_wms(maps, LAYERS=layer).data)


@each(PICTURES)
def test_a_picture_shows_a_search(maps, url):
    found, everything = (picture(maps.get(url.format("search_bounds") + query).data) for query in ("q=fish", ""))
    assert everything != found == picture(of_the_wms(maps, LAYERS="search_bounds", Q="fish").data)


@each(VECTORS)
@pytest.mark.parametrize(
    ("query", "expected"),
    [
        ("Q=birds OR fish", {"birds", "fish"}),
        ("Q=fish", {"fish"}),
        ("TIME=1995", {"fish"}),
        ("cql_filter=title LIKE 'Bird%25'", {"birds"}),
        (f'FILTER=<ogc:Filter xmlns:ogc="http://www.opengis.net/ogc">{like("title", "F%25")}</ogc:Filter>', {"fish"}),
        ("Q=nothing", set()),
    ],
)
def test_a_vector_tile_holds_the_matches(maps, url, query, expected):
    response = maps.get(url.format("search_bounds") + query)
    assert (response.mimetype, records_in(response)) == ("application/vnd.mapbox-vector-tile", expected)


@each(PICTURES | VECTORS)
@pytest.mark.parametrize(
    ("query", "named"),
    [
        ("SLD_BODY=<a/>", "SLD_BODY"),
        ("sld=x", "SLD"),
        ("Q=title:(", "Q"),
        ("CQL_FILTER=nothing = 1", "CQL_FILTER"),
        ("FILTER=<", "FILTER"),
        ("TIME=never", "TIME"),
        ("facet.q=nothing/x", "nothing"),
        ("skin=nothing", "skin"),
        ("styles=plaid", "plaid"),
    ],
)
def test_a_bad_choice_is_refused_by_name(maps, url, query, named):
    response = maps.get(url.format("search_bounds") + query)
    assert response.status_code in (400, 404) and named in response.text


@each(PICTURES | VECTORS)
def test_a_private_record_shows_to_its_owner_alone_and_only_in_a_search(catalog, client, user, url):
    empty = {layer: client.get(url.format(layer)).data for layer in ("search_bounds", "data_bounds")}
    store(catalog, iso("secret", boxes=[(10, 10, 30, 30)]), owner="alice", private=True)
    alice, bob = user("alice"), user("bob")
    own = client.get(url.format("search_bounds"), headers=alice)
    assert own.data != empty["search_bounds"] and own.headers["Cache-Control"] == "private, no-store"
    assert client.get(url.format("data_bounds"), headers=alice).data == empty["data_bounds"]
    for headers in (bob, {}):
        assert client.get(url.format("search_bounds"), headers=headers).data == empty["search_bounds"]


@each(PICTURES | VECTORS)
def test_a_tile_is_asked_for_again_and_does_not_outlive_a_withdrawal(catalog, client, user, url):
    url, alice = url.format("data_bounds"), user("alice")
    empty = client.get(url).data
    store(catalog, iso("lake", boxes=[(10, 10, 30, 30)]), owner="alice")
    first = client.get(url)
    known = {"If-None-Match": first.headers["ETag"]}
    assert first.data != empty and first.headers["Cache-Control"] == "no-cache"
    assert client.get(url, headers=known).status_code == 304
    assert client.delete("/records/lake", headers=alice).status_code < 300
    after = client.get(url, headers=known)
    assert (after.status_code, after.data) == (200, empty)


@each(PICTURES | {"wms": "/wms?" + "&".join(f"{k}={v}" for k, v in map_parameters(LAYERS="{}").items())})
def test_anyone_may_keep_the_base_map_for_a_week(client, user, url):
    for headers in ({}, user("alice")):
        response = client.get(url.format("basemap"), headers=headers)
        assert response.headers["Cache-Control"] == "public, max-age=604800"
        assert response.headers["Access-Control-Allow-Origin"] == "*"


@pytest.mark.parametrize(
    "given", [{"LAYERS": "basemap,data_bounds"}, {"LAYERS": "basemap", "STYLES": "plaid", "EXCEPTIONS": "INIMAGE"}]
)
def test_a_base_map_with_records_or_an_error_on_it_is_not_kept(maps, given):
    response = of_the_wms(maps, **given)
    assert (response.mimetype, response.headers["Cache-Control"]) == ("image/png", "no-cache")


@each(VECTORS)
def test_a_vector_tile_is_compressed(catalog, client, url):
    store(catalog, *(iso(f"r{n}", f"Lake {n} " * 12, boxes=[(n * 4, 10, n * 4 + 3, 30)]) for n in range(20)))
    packed = client.get(url.format("data_bounds"), headers={"Accept-Encoding": "gzip"})
    assert gzip.decompress(packed.data) == client.get(url.format("data_bounds")).data


def test_without_maps_there_are_no_tiles(tmp_path):
    with closing(Catalog(tmp_path, Settings.model_validate({"spatial": {"enabled": False}}))) as catalog:
        app = create_app(catalog)
        assert [rule.rule for rule in app.url_map.iter_rules() if "tile" in rule.rule or "wmts" in rule.rule] == []
        for path in ("", "/conformance", "/openapi", "/collections"):
            assert "tile" not in app.test_client().get(f"/ogcapi{path}").text.lower()
        assert app.test_client().get("/ogcapi/collections/basemap").status_code == 404
