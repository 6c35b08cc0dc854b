import re

import pytest

RELATIONS = "http://www.opengis.net/def/rel/ogc/1.0/"
TILESET = "/ogcapi/collections/search_bounds/map/tiles/WorldCRS84Quad"


def links(document, relation):
    return [link for link in document["links"] if link["rel"] in (relation, RELATIONS + relation)]


def follow(client, document, relation):
    response = client.get(links(document, relation)[0]["href"])
    assert response.status_code == 200
    return response.json


@pytest.mark.parametrize(("kind", "has_base_map"), [("map", True), ("vector", False)])
def test_links_lead_from_the_landing_page_to_the_tiles_of_every_layer(maps, kind, has_base_map):
    names = set()
    for summary in follow(maps, maps.get("/ogcapi").json, f"tilesets-{kind}")["tilesets"]:
        tileset = follow(maps, summary, "self")
        matrices, collection = follow(maps, tileset, "tiling-scheme"), follow(maps, tileset, "geodata")
        assert (tileset["dataType"], tileset["crs"], tileset["tileMatrixSetURI"]) == (
            kind,
            matrices["crs"],
            matrices["uri"],
        )
        assert summary in follow(maps, collection, f"tilesets-{kind}")["tilesets"]
        assert links(tileset, "item")
        for link in links(tileset, "item"):
            tile = maps.get(link["href"].format(tileMatrix=4, tileRow=7, tileCol=8))
            assert (tile.status_code, tile.mimetype, link["templated"]) == (200, link["type"], True)
        names.add(collection["id"])
    assert {"data_points", "search_bounds", "red"} <= names and ("basemap" in names) == has_base_map


def test_the_footprints_link_to_their_tiles(maps):
    tilesets = follow(maps, maps.get("/ogcapi/collections/footprints").json, "tilesets-vector")["tilesets"]
    [layer] = follow(maps, tilesets[0], "self")["layers"]
    assert (layer["id"], layer["propertiesSchema"]["properties"]["title"]) == ("search_bounds", {"type": "string"})


def test_the_matrix_sets_are_listed_and_defined(maps):
    listed = follow(maps, maps.get("/ogcapi").json, "tiling-schemes")["tileMatrixSets"]
    first = {one["id"]: follow(maps, one, "self")["tileMatrices"][0] for one in listed}
    assert {name: (matrix["cellSize"], matrix["matrixWidth"]) for name, matrix in first.items()} == {
        "WebMercatorQuad": (pytest.approx(156543.033928041), 1),
        "WorldCRS84Quad": (0.703125, 2),
    }


def test_links_keep_a_search_and_a_style(maps):
    listed = maps.get("/ogcapi/collections/search_bounds/map/tiles?Q=fish&style=warm").json
    template = links(follow(maps, listed["tilesets"][0], "self"), "item")[0]["href"]
    assert template.endswith("/{tileMatrix}/{tileRow}/{tileCol}?Q=fish&style=warm&f=png")


@pytest.mark.parametrize(
    ("query", "accepted", "expected"),
    [("", "*/*", "png"), ("", "image/webp,*/*;q=0.8", "webp"), ("?f=png", "image/webp", "png"), ("?f=image/webp", "", "webp")],
)  # fmt: skip
def test_the_format_is_named_or_negotiated(maps, query, accepted, expected):
    response = maps.get(f"{TILESET}/0/0/1{query}", headers={"Accept": accepted})
    assert response.mimetype == f"image/{expected}" and "Accept" in response.vary


def test_the_definition_lists_the_tiles_with_the_parts_of_their_paths(maps):
    assert (
        "http://www.opengis.net/spec/ogcapi-tiles-1/1.0/conf/core" in maps.get("/ogcapi/conformance").json["conformsTo"]
    )
    paths = {path: one["get"] for path, one in maps.get("/ogcapi/openapi").json["paths"].items() if "tile" in path}
    assert len(paths) == 10
    for path, operation in paths.items():
        assert set(re.findall(r"{(\w+)}", path)) == {
            one["name"] for one in operation["parameters"] if one["in"] == "path"
        }


@pytest.mark.parametrize(
    ("url", "status", "told"),
    [
        (f"{TILESET}/0/1/0", 404, "row"),
        (f"{TILESET}/0/0/2", 404, "column"),
        (f"{TILESET}/24/0/0", 404, "zoom"),
        (f"{TILESET}/0/0/0?f=gif", 400, "gif"),
        (f"{TILESET}/0/0/0?datetime=2001", 400, "datetime"),
        (f"{TILESET}?Q=(", 400, "Q"),
        (f"{TILESET}?SLD=x", 400, "SLD is not supported"),
        ("/ogcapi/collections/nothing/tiles", 404, "nothing"),
        ("/ogcapi/collections/basemap/tiles", 404, "no vector tiles"),
        ("/ogcapi/collections/basemap/tiles/WorldCRS84Quad/0/0/0", 404, "no vector tiles"),
        ("/ogcapi/collections/basemap/items", 404, "basemap"),
        ("/ogcapi/collections/basemap?Q=x", 400, "Q"),
        ("/ogcapi/collections/basemap/map/tiles/Nothing", 404, "Nothing"),
        ("/ogcapi/tileMatrixSets/Nothing", 404, "Nothing"),
        ("/ogcapi/tiles?Q=x", 400, "Q"),
    ],
)
def test_a_fault_is_named(maps, url, status, told):
    response = maps.get(url)
    assert response.status_code == status and told in response.json["description"]
