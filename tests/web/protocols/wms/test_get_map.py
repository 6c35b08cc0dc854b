import io

import numpy as np
import pytest
from lxml import etree
from PIL import Image
from pyproj import Transformer

from support import iso, map_parameters, painted, picture, store


@pytest.fixture(autouse=True)
def records(catalog):
    store(
        catalog,
        iso("box", "A box", boxes=[(10, 40, 30, 60)]),
        iso("pacific", boxes=[(170, -20, -170, -10)]),
        iso("point", boxes=[(-60, -30, -60, -30)]),
        iso("line", boxes=[(-120, 10.5, -100, 10.5)]),
        iso("triangle", polygons=[[(60, 0), (100, 0), (60, 40)]]),
    )
    store(catalog, iso("secret", boxes=[(-40, 0, -20, 20)]), private=True)


def get_map(client, **changes):
    return picture(client.get("/wms", query_string=map_parameters(**changes)).data)


@pytest.mark.parametrize(
    ("layer", "longitude", "latitude", "expected"),
    [
        ("data_bounds", 20, 50, True),
        ("data_bounds", 50, 20, False),
        ("data_bounds", 175, -15, True),
        ("data_bounds", -175, -15, True),
        ("data_bounds", 0, -15, False),
        ("data_bounds", -60, -30, False),
        ("data_bounds", -110, 11, True),
        ("data_bounds", 70, 10, True),
        ("data_bounds", 95, 35, False),
        ("data_bounds", -30, 10, False),
        ("data_points", -60, -30, True),
        ("data_points", 20, 50, True),
        ("data_points", 179, -15, True),
        ("data_points", 12, 42, False),
        ("data_points", -30, 10, False),
    ],
)
def test_footprints_are_drawn_where_they_lie(client, layer, longitude, latitude, expected):
    assert painted(get_map(client, LAYERS=layer), 180 + longitude, 90 - latitude) is expected


def test_each_version_and_crs_has_its_own_axis_order(client):
    reference = get_map(client, BBOX="0,30,60,70").tobytes()
    assert get_map(client, CRS="EPSG:4326", BBOX="30,0,70,60").tobytes() == reference
    assert get_map(client, VERSION="1.1.1", CRS=None, SRS="EPSG:4326", BBOX="0,30,60,70").tobytes() == reference
    assert get_map(client, CRS="EPSG:4326", BBOX="0,30,60,70").tobytes() != reference


def test_web_mercator_puts_the_edges_in_their_places(client):
    image = get_map(client, CRS="EPSG:3857", BBOX="0,0,10000000,10000000", WIDTH=100, HEIGHT=100)
    # 10°E..30°E is 1113..3340 km, and 40°N..60°N is 4866..8400 km.
    assert image.getchannel("A").crop((0, 0, 50, 100)).getbbox() == (11, 16, 34, 52)


@pytest.mark.parametrize(("box", "column"), [("100,-50,200,0", 85), ("-200,-50,-100,0", 15)])
def test_views_past_the_dateline_wrap(client, box, column):
    assert painted(get_map(client, BBOX=box, WIDTH=100, HEIGHT=50), column, 15)


@pytest.mark.parametrize(
    ("version", "root", "box"),
    [("1.3.0", "WMS_Capabilities", "-90.0"), ("1.1.1", "WMT_MS_Capabilities", "-180.0")],
)
def test_capabilities_give_boxes_in_the_order_of_their_version(client, version, root, box):
    document = etree.fromstring(client.get(f"/wms?service=WMS&request=GetCapabilities&version={version}").data)
    assert etree.QName(document).localname == root
    assert {"data_points", "data_bounds"} <= {name.text for name in document.iter("{*}Name")}
    assert document.xpath("//*[@CRS='EPSG:4326' or @SRS='EPSG:4326']/@minx")[0] == box


@pytest.mark.parametrize(
    ("changes", "code", "said"),
    [
        ({"LAYERS": "../../etc/passwd"}, "LayerNotDefined", "LAYERS"),
        ({"STYLES": "../points/default"}, "StyleNotDefined", "STYLES"),
        ({"CRS": "EPSG:0"}, "InvalidCRS", "CRS"),
        ({"VERSION": "1.1.1", "SRS": "+proj=longlat"}, "InvalidSRS", "SRS"),
        ({"FORMAT": "text/plain"}, "InvalidFormat", "FORMAT"),
        ({"BBOX": "10,0,0,10"}, "InvalidParameterValue", "BBOX"),
        ({"BBOX": "0,0,inf,10"}, "InvalidParameterValue", "BBOX"),
        ({"BBOX": None}, "MissingParameterValue", "BBOX"),
        ({"WIDTH": 5000}, "InvalidParameterValue", "WIDTH"),
        ({"REQUEST": "GetCoffee"}, "OperationNotSupported", "GetCoffee"),
    ],
)
def test_a_bad_request_gets_a_service_exception(client, changes, code, said):
    (report,) = etree.fromstring(client.get("/wms", query_string=map_parameters(**changes)).data)
    assert report.get("code") == code
    assert said in report.text


@pytest.mark.parametrize("version", ["1.1.1", "1.3.0"])
@pytest.mark.parametrize(("code", "sign"), [(3413, 1), (3031, -1), (6931, 1), (3976, -1)])
def test_boxes_curve_round_the_poles(catalog, client, version, code, sign):
    south, north = sorted((sign * 70, sign * 80))
    store(catalog, iso("arc", boxes=[(120, south, -120, north)]), iso("cap", boxes=[(-180, sign * 87, 180, sign * 90)]))
    image = get_map(client, VERSION=version, CRS=f"EPSG:{code}", BBOX="-3e6,-3e6,3e6,3e6", WIDTH=300, HEIGHT=300)

    def shows(longitude, latitude):
        x, y = Transformer.from_crs(4326, code, always_xy=True).transform(longitude, sign * latitude)
        return painted(image, int(150 + x / 2e4), int(150 - y / 2e4))

    assert all(shows(*place) for place in [(180, 71), (150, 71), (-150, 79), (0, 89.9), (77, 88)])
    assert not any(shows(*place) for place in [(180, 69), (180, 81.5), (0, 75), (110, 75), (0, 85)])


@pytest.mark.parametrize(("code", "north_first"), [(3035, True), (32633, False), (4258, True), (4807, True)])
def test_any_epsg_code_has_its_own_axes_and_units(client, code, north_first):
    x, y = Transformer.from_crs(4326, code, always_xy=True).transform(10, 50)
    half = 1 if abs(x) < 400 else 1e5
    box = (y - half, x - half, y + half, x + half) if north_first else (x - half, y - half, x + half, y + half)
    image = get_map(client, CRS=f"EPSG:{code}", BBOX=",".join(map(str, box)), WIDTH=100, HEIGHT=100)
    assert (painted(image, 45, 50), painted(image, 55, 50)) == (False, True)


@pytest.mark.parametrize(
    ("media_type", "clear"),
    [("image/png", True), ("image/png; mode=8bit", True), ("image/webp", True), ("image/jpeg", False)],
)
def test_each_format_has_a_background_or_none(client, media_type, clear):
    response = client.get("/wms", query_string=map_parameters(FORMAT=media_type))
    assert Image.open(io.BytesIO(response.data)).get_format_mimetype() == response.mimetype
    assert painted(picture(response.data), 5, 5) is not clear
    assert get_map(client, FORMAT=media_type, TRANSPARENT="false", BGCOLOR="0xFF0000").getpixel(
        (5, 5)
    ) == pytest.approx((255, 0, 0, 255), abs=4)


@pytest.mark.parametrize("given", [{"DPI": 288}, {"MAP_RESOLUTION": 288}, {"FORMAT_OPTIONS": "dpi:288"}])
def test_a_higher_resolution_enlarges_symbols(client, given):
    assert not painted(get_map(client, LAYERS="data_points"), 127, 120)
    assert painted(get_map(client, LAYERS="data_points", **given), 127, 120)


def test_tiles_join_up(client):
    whole = get_map(client, LAYERS="data_bounds,density", BBOX="0,0,128,64", WIDTH=512, HEIGHT=256)
    right = get_map(client, LAYERS="data_bounds,density", BBOX="64,0,128,64", WIDTH=256, HEIGHT=256)
    difference = np.abs(np.asarray(whole)[:, 256:, 3].astype(int) - np.asarray(right)[..., 3])
    # Only along the triangle's slanted side may the smoothing differ.
    assert [(row, column) for row, column in np.argwhere(difference) if abs(row - column - 112) > 2] == []


def test_the_basemap_has_land_and_sea_in_their_places(client):
    image = get_map(client, LAYERS="basemap", BBOX="0,-90,360,90")
    sahara, brazil, antarctica, pacific = (image.getpixel(at) for at in [(12, 64), (310, 100), (60, 172), (215, 110)])
    assert sahara == brazil == antarctica != pacific


def test_an_etag_holds_until_the_picture_changes(catalog, client):
    def status():
        return client.get("/wms", query_string=map_parameters(), headers={"If-None-Match": tag}).status_code

    tag = client.get("/wms", query_string=map_parameters()).headers["ETag"]
    assert status() == 304
    with catalog.edit() as editor:
        editor.delete("box")
    assert status() == 200


def test_an_error_comes_as_a_picture_on_request(client):
    assert get_map(client, LAYERS="none", EXCEPTIONS="INIMAGE").getbbox()
    assert not get_map(client, LAYERS="none", EXCEPTIONS="application/vnd.ogc.se_blank").getbbox()


def test_every_advertised_style_draws_and_has_a_legend_of_its_size(client):
    for style in etree.fromstring(client.get("/wms?request=GetCapabilities").data).iter("{*}Style"):
        assert get_map(client, LAYERS=style.getparent().findtext("{*}Name"), STYLES=style.findtext("{*}Name")).getbbox()
        legend = style.find("{*}LegendURL")
        image = picture(client.get(legend[1].get("{http://www.w3.org/1999/xlink}href")).data)
        assert image.size == (int(legend.get("width")), int(legend.get("height"))) and len(image.getcolors(9999)) > 5


def test_a_box_across_the_dateline_has_no_line_down_its_middle(client):
    image = get_map(client, STYLES="outline", BBOX="160,-30,200,0", WIDTH=40, HEIGHT=30)
    assert [column for column in range(40) if painted(image, column, 15)] == [10, 29]
