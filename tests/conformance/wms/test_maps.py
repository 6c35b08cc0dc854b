"""GetMap and its exceptions, as OGC's suites for WMS 1.1.1 and 1.3.0 check them."""

import io

import pytest
from PIL import Image

from support import painted
from wms_support import colours

RED, BLUE, WHITE = (255, 0, 0, 255), (0, 0, 255, 255), (255, 255, 255, 255)
SMALL = {"WIDTH": 40, "HEIGHT": 40}
SQUARES = {"BBOX": "0,0,4,4", **SMALL}


def is_empty(image):
    return {colour[3] for colour in colours(image)} == {0}


@pytest.mark.parametrize(
    "given",
    [
        {"BOGUS": "ignored"},
        {"request": "map"},
        {"SERVICE": None},
        {"BBOX": "-180.0,-90.0,180.0,90.0"},
        {"BBOX": "-1.8E2,-9e1,1.8E+2,900E-1"},
        {"STYLES": "default"},
        {"TRANSPARENT": "fAlSe"},
        {"ELEVATION": "500", "DIM_BAND": "3", "TIME": "1800"},
    ],
)
def test_other_ways_to_ask_give_the_same_map(wms, given):
    assert wms.picture(**given) == wms.picture()


def test_wmtver_stands_for_version(wms):
    assert wms.picture(VERSION=None, WMTVER=wms.version) == wms.picture()


def test_a_map_needs_a_version(wms):
    assert b"MissingParameterValue" in wms.get_map(VERSION=None).data


def test_escapes_and_plus_signs_are_decoded(wms):
    rest = f"VERSION={wms.version}&{wms.crs}=EPSG%3A4326&BBOX=0,0,4,4&WIDTH=8&HEIGHT=8&STYLES="
    response = wms.client.get(f"/wms?REQUEST=%47etMap&LAYERS=%72%65d&FORMAT=image%2Fpng%3B+mode%3D8bit&{rest}")
    assert response.content_type == "image/png; mode=8bit"


def test_each_layer_is_drawn_in_each_of_its_styles(wms):
    for name, layer in wms.layers().items():
        for style in layer.findall("{*}Style/{*}Name"):
            assert not is_empty(wms.picture(LAYERS=name, STYLES=style.text, TRANSPARENT="TRUE")), (name, style.text)


def test_each_layer_is_drawn_in_each_advertised_system(wms):
    for box in wms.capabilities().findall("*/{*}Layer/{*}BoundingBox"):
        place = {wms.crs: box.get(wms.crs), "BBOX": ",".join(map(box.get, ("minx", "miny", "maxx", "maxy")))}
        for name in wms.layers():
            assert wms.picture(LAYERS=name, **place, **SMALL).size == (40, 40)


@pytest.mark.parametrize("transparent", ["TRUE", "FALSE"])
def test_each_format_is_given_under_its_media_type(wms, transparent):
    for media_type in wms.formats("GetMap"):
        response = wms.get_map(FORMAT=media_type, TRANSPARENT=transparent)
        assert response.content_type.startswith(media_type)
        if media_type.startswith("image/"):
            assert Image.open(io.BytesIO(response.data)).get_format_mimetype() == response.mimetype


@pytest.mark.parametrize("styles", ["", ",,", "dark,warm,cool", "dark,,cool", ",warm,"])
def test_several_layers_take_named_and_default_styles(wms, styles):
    given = {"LAYERS": "basemap,data_bounds,data_points"}
    assert (wms.picture(STYLES=styles, **given) == wms.picture(**given)) == (not styles.strip(","))


def test_as_many_layers_as_advertised_are_drawn(wms):
    most = int(wms.capabilities(VERSION="1.3.0").findtext(".//{*}LayerLimit"))
    assert RED in colours(wms.picture(LAYERS=",".join(["red"] * most), **SQUARES))


@pytest.mark.parametrize(("layers", "top"), [("red,blue", BLUE), ("blue,red", RED)])
def test_the_first_layer_is_at_the_bottom(wms, layers, top):
    assert wms.picture(LAYERS=layers, **SQUARES).getpixel((15, 25)) == top


@pytest.mark.parametrize("size", [(8, 5), (16, 16), (1024, 768)])
def test_a_map_has_the_size_asked_for(wms, size):
    assert wms.picture(WIDTH=size[0], HEIGHT=size[1]).size == size


@pytest.mark.parametrize(("width", "height", "square"), [(4, 4, (1, 1, 3, 3)), (40, 8, (10, 2, 30, 6))])
def test_the_box_runs_around_the_pixels_and_stretches_the_map(wms, width, height, square):
    image = wms.picture(LAYERS="blue", BBOX="0,0,4,4", WIDTH=width, HEIGHT=height, TRANSPARENT="TRUE")
    assert image.getbbox() == square and colours(image.crop(square)) == {BLUE}


def test_epsg_4326_has_latitude_first_only_in_the_later_version(wms):
    box = "-90,-180,90,180" if wms.is_new else "-180,-90,180,90"
    assert wms.picture(BBOX=box, **{wms.crs: "EPSG:4326"}) == wms.picture()


@pytest.mark.parametrize(("given", "colour"), [({}, WHITE), ({"BGCOLOR": "0x0000FF"}, BLUE)])
def test_a_box_beside_the_layer_shows_only_the_background(wms, given, colour):
    assert colours(wms.picture(LAYERS="red", BBOX="10,10,20,20", **given)) == {colour}
    assert is_empty(wms.picture(LAYERS="red", BBOX="10,10,20,20", TRANSPARENT="TRUE", **given))


@pytest.mark.parametrize("box", ["-10,90,10,110", "-10,-110,10,-90", "-10,100,10,120"])
def test_each_layer_is_empty_beyond_the_poles(wms, box):
    for name in wms.layers():
        assert is_empty(wms.picture(LAYERS=name, BBOX=box, TRANSPARENT="TRUE", **SMALL)), name


def test_the_base_map_ends_at_the_pole(wms):
    assert wms.picture(LAYERS="basemap", BBOX="-10,80,10,100", TRANSPARENT="TRUE", **SMALL).getbbox() == (0, 20, 40, 40)


def test_the_base_map_ends_with_the_globe_in_a_projection(wms):
    equal_earth = {wms.crs: "EPSG:8857", "BBOX": "-18000000,-9000000,18000000,9000000"}
    image = wms.picture(LAYERS="basemap", TRANSPARENT="TRUE", **equal_earth)
    assert [painted(image, *pixel) for pixel in [(5, 10), (355, 170), (20, 90), (180, 90)]] == [
        False,
        False,
        True,
        True,
    ]


def test_the_sea_fills_an_azimuthal_globe(wms):
    europe = {wms.crs: "EPSG:3035", "BBOX": "-10000000,-10000000,20000000,20000000", **SMALL}
    image = wms.picture(LAYERS="basemap", TRANSPARENT="TRUE", **europe)
    assert colours(image.crop((10, 12, 28, 30)).getchannel("A")) == {255} and not painted(image, 0, 0)


def test_a_map_spans_the_dateline(wms):
    image = wms.picture(BBOX="160,-30,200,10", TRANSPARENT="TRUE", **SMALL)
    assert painted(image, 15, 25) and painted(image, 25, 25)


def test_a_map_without_time_warns_of_the_default_and_is_the_map_of_the_default(wms):
    default = wms.layers()["search_bounds"].find("*[@default]").get("default")
    without, named = (wms.get_map(LAYERS="basemap,search_bounds", TIME=time) for time in (None, default))
    assert without.headers["Warning"] == f"99 Default value used: TIME={default} ISO8601"
    assert without.data == named.data
    assert "Warning" not in named.headers and "Warning" not in wms.get_map().headers


@pytest.mark.parametrize(
    ("time", "expected"),
    [
        ("2007-01-01T00:00:00Z", [True, True, False]),
        ("1990-01-01T00:00:00Z/1995-01-01T00:00:00Z", [False, True, False]),
        ("1970,1980/1985", [False, False, False]),
        ("1970/1975,2006/2007", [True, True, False]),
        ("current", [False, True, False]),
        ("2007-01-01/current", [True, True, False]),
        (None, [True, True, True]),
    ],
)
def test_time_takes_instants_intervals_and_lists(wms, time, expected):
    image = wms.picture(LAYERS="search_bounds", TIME=time, TRANSPARENT="TRUE")
    assert [painted(image, *pixel) for pixel in [(190, 49), (205, 35), (125, 125)]] == expected


@pytest.mark.parametrize(
    ("given", "code"),
    [
        *(({"BBOX": box}, "InvalidParameterValue") for box in ("1,0,0,1", "1,0,1,1", "0,1,1,0", "0,1,1,1")),
        *(({"LAYERS": names}, "LayerNotDefined") for names in ("none", "none,red", "red,none")),
        *(({"LAYERS": "red,blue", "STYLES": s}, "StyleNotDefined") for s in ("none", "none,default", "default,none")),
        ({"FORMAT": "image/none"}, "InvalidFormat"),
        ({"LAYERS": "density", "TIME": "never"}, "InvalidDimensionValue"),
        ({"BGCOLOR": "red"}, "InvalidParameterValue"),
        ({"request": "GetTea"}, "OperationNotSupported"),
    ],
)
def test_a_bad_request_gets_a_valid_report_with_its_code(wms, validate, given, code):
    response = wms.get_map(**given)
    assert wms.fault(response)[0] == code
    validate(response.data)


def test_an_unknown_system_is_named_as_the_version_names_it(wms):
    assert wms.fault(wms.get_map(**{wms.crs: "EPSG:0"}))[0] == f"Invalid{wms.crs}"


def test_exceptions_come_in_each_advertised_manner(wms):
    as_xml, in_image, blank = ({"EXCEPTIONS": manner, "LAYERS": "none"} for manner in wms.formats("Exception"))
    assert wms.fault(wms.get_map(**as_xml))[0] == "LayerNotDefined"
    assert len(colours(wms.picture(**in_image))) > 1
    assert colours(wms.picture(**blank, TRANSPARENT="FALSE", BGCOLOR="0xFF0000")) == {RED}
    assert is_empty(wms.picture(**blank, TRANSPARENT="TRUE"))
    assert {wms.get_map(**manner, FORMAT="image/jpeg").mimetype for manner in (in_image, blank)} == {"image/jpeg"}
