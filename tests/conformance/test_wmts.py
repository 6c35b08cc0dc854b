"""WMTS 1.0.0, with the official schemas."""

import pytest
from lxml import etree

from support import map_parameters, picture
from wms_support import HREF, map_service

PATH = "/wmts/1.0.0"
CAPABILITIES = {"SERVICE": "WMTS", "REQUEST": "GetCapabilities"}
# From 0° to 90° east and north.
PLACE = {"TileMatrixSet": "WorldCRS84Quad", "TileMatrix": "1", "TileRow": "0", "TileCol": "2"}
TILE = {"SERVICE": "WMTS", "REQUEST": "GetTile", "VERSION": "1.0.0", "LAYER": "search_bounds", "STYLE": "default"}
TILE |= {"FORMAT": "image/png", **{name.upper(): value for name, value in PLACE.items()}}
INFO = TILE | {"REQUEST": "GetFeatureInfo", "I": 43, "J": 128, "INFOFORMAT": "application/json", "FEATURE_COUNT": 9}


@pytest.fixture(scope="module")
def maps(tmp_path_factory):
    with map_service(tmp_path_factory.mktemp("wmts")) as client:
        yield client


@pytest.fixture(scope="module")
def valid(schemas):
    """Reads an answer. The schema of the capabilities takes in that of exception reports."""
    schema = etree.XMLSchema(file=str(schemas / "wmts/1.0/wmtsGetCapabilities_response.xsd"))

    def valid(response):
        assert response.mimetype == "application/xml"
        schema.assertValid(root := etree.fromstring(response.data))
        return root

    return valid


def ask(client, given):
    return client.get("/wmts", query_string={name: value for name, value in given.items() if value is not None})


def layers(capabilities):
    return {layer.findtext("{*}Identifier"): layer for layer in capabilities.iterfind("{*}Contents/{*}Layer")}


def test_the_capabilities_are_valid_and_list_the_layers_and_styles_of_the_wms(maps, valid):
    response = ask(maps, CAPABILITIES | {"AcceptVersions": "2.0.0,1.0.0"})
    assert response.data == maps.get(f"{PATH}/WMTSCapabilities.xml").data
    of_the_wms = etree.fromstring(maps.get("/wms?request=GetCapabilities").data).iterfind(".//{*}Layer[{*}Name]")
    assert {
        name: [style.text for style in layer.iterfind("{*}Style/{*}Identifier")]
        for name, layer in layers(valid(response)).items()
    } == {one.findtext("{*}Name"): [style.text for style in one.iterfind("{*}Style/{*}Name")] for one in of_the_wms}


def test_the_capabilities_are_valid_with_no_configuration(client, valid):
    assert "basemap" in layers(valid(ask(client, CAPABILITIES)))


def test_sections_are_chosen(maps, valid):
    root = valid(ask(maps, CAPABILITIES | {"Sections": "Contents,ServiceProvider"}))
    assert [etree.QName(part).localname for part in root] == ["ServiceProvider", "Contents", "ServiceMetadataURL"]


@pytest.mark.parametrize(
    ("name", "scale", "corner", "size"),
    [
        ("WebMercatorQuad", 69885283.0035897, [-20037508.3427892, 20037508.3427892], ["8", "8"]),
        ("WorldCRS84Quad", 34942641.5017948, [-180, 90], ["16", "8"]),
    ],
)
def test_the_matrix_sets_are_the_registered_ones(maps, valid, name, scale, corner, size):
    path = f"{{*}}Contents/{{*}}TileMatrixSet[{{*}}Identifier='{name}']/{{*}}TileMatrix[{{*}}Identifier='3']"
    matrix = valid(ask(maps, CAPABILITIES)).find(path)
    assert float(matrix.findtext("{*}ScaleDenominator")) == pytest.approx(scale, rel=1e-12)
    assert list(map(float, matrix.findtext("{*}TopLeftCorner").split())) == pytest.approx(corner, rel=1e-12)
    assert [matrix.findtext("{*}MatrixWidth"), matrix.findtext("{*}MatrixHeight")] == size


def test_every_address_of_a_layer_answers_in_its_format(maps, valid):
    for layer in layers(valid(ask(maps, CAPABILITIES))).values():
        for resource in layer.iterfind("{*}ResourceURL"):
            response = maps.get(resource.get("template").format(Style="default", I=0, J=0, **PLACE))
            assert (response.status_code, response.mimetype) == (200, resource.get("format"))
        assert maps.get(layer.find("{*}Style/{*}LegendURL").get(HREF)).mimetype == "image/png"


def test_a_tile_in_degrees_and_in_a_style_is_the_wms_picture_of_its_place(maps):
    same = map_parameters(LAYERS="search_bounds", STYLES="warm", BBOX="0,0,90,90", WIDTH=256, HEIGHT=256)
    expected = picture(maps.get("/wms", query_string=same).data)
    assert picture(ask(maps, TILE | {"STYLE": "warm"}).data) == expected != picture(ask(maps, TILE).data)
    assert picture(maps.get(f"{PATH}/search_bounds/warm/WorldCRS84Quad/1/0/2.png").data) == expected


@pytest.mark.parametrize("search", [{"Q": "fish"}, {"TIME": "1995"}, {"CQL_FILTER": "title = 'Fish'"}])
def test_the_addresses_keep_a_search(maps, valid, search):
    root, expected = valid(ask(maps, CAPABILITIES | search)), ask(maps, TILE | search).data
    template = layers(root)["search_bounds"].find("{*}ResourceURL").get("template")
    start = root.find(".//{*}Operation[@name='GetTile']//{*}Get").get(HREF)
    assert maps.get(template.format(Style="default", **PLACE)).data == expected != ask(maps, TILE).data
    assert maps.get(start + "&".join(f"{name}={value}" for name, value in TILE.items())).data == expected
    assert ("basemap" in layers(root)) == ("CQL_FILTER" not in search)


def test_feature_info_lists_the_matches_at_a_pixel(maps):
    def found(response):
        return [feature["id"] for feature in response.json["features"]]

    assert found(ask(maps, INFO)) == ["birds", "fish"]
    assert found(ask(maps, INFO | {"I": 128, "J": 43})) == []
    assert found(maps.get(f"{PATH}/search_bounds/default/WorldCRS84Quad/1/0/2/128/43.json?Q=fish")) == ["fish"]


@pytest.mark.parametrize(
    ("given", "status", "code", "locator"),
    [
        *((TILE | {name: None}, 400, "MissingParameterValue", name) for name in TILE),
        *((TILE | {name: "x"}, 400, "InvalidParameterValue", name) for name in TILE if name != "REQUEST"),
        *((INFO | {name: None}, 400, "MissingParameterValue", name) for name in ("I", "J", "INFOFORMAT")),
        (TILE | {"REQUEST": "GetMap"}, 501, "OperationNotSupported", "GetMap"),
        (TILE | {"TILEROW": 2}, 400, "TileOutOfRange", "TILEROW"),
        (TILE | {"TILECOL": -1}, 400, "TileOutOfRange", "TILECOL"),
        (TILE | {"TIME": "never"}, 400, "InvalidParameterValue", "TIME"),
        (INFO | {"J": 256}, 400, "PointIJOutOfRange", "J"),
        (INFO | {"LAYER": "basemap"}, 501, "OperationNotSupported", "GetFeatureInfo"),
        (CAPABILITIES | {"AcceptVersions": "2.0.0"}, 400, "VersionNegotiationFailed", None),
        (CAPABILITIES | {"Sections": "Nothing"}, 400, "InvalidParameterValue", "SECTIONS"),
        (CAPABILITIES | {"Q": "("}, 400, "InvalidParameterValue", "Q"),
        ("nothing/default/WorldCRS84Quad/0/0/0.png", 404, "InvalidParameterValue", "LAYER"),
        ("basemap/plaid/WorldCRS84Quad/0/0/0.png", 404, "InvalidParameterValue", "STYLE"),
        ("basemap/default/WorldCRS84Quad/0/0/0.gif", 404, "InvalidParameterValue", "FORMAT"),
        ("basemap/default/WorldCRS84Quad/0/1/0.png", 404, "TileOutOfRange", "TILEROW"),
        ("density/default/WorldCRS84Quad/0/0/0.png?Q=(", 400, "InvalidParameterValue", "Q"),
    ],
)
def test_a_fault_gets_the_standards_code_and_status(maps, valid, given, status, code, locator):
    response = maps.get(f"{PATH}/{given}") if isinstance(given, str) else ask(maps, given)
    [exception] = valid(response)
    assert (response.status_code, exception.get("exceptionCode"), exception.get("locator")) == (status, code, locator)
