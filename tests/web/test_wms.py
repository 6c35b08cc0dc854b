import pytest
from lxml import etree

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
