"""A parameter that would change the answer is obeyed, or refused by name."""

import pytest

from support import bbox, like, operator, painted

FILTER = '<Filter xmlns:ogc="http://www.opengis.net/ogc" xmlns:gml="http://www.opengis.net/gml">{}</Filter>'
FISH, BIRDS = (FILTER.format(test) for test in (operator("EqualTo", "docid", "fish"), like("title", "Birds%")))


def clicked(wms, **given):
    response = wms.info(INFO_FORMAT="application/json", FEATURE_COUNT=9, **given)
    assert response.is_json, response.text
    return [feature["id"] for feature in response.json["features"]]


@pytest.mark.parametrize("layer", ["data_bounds", "search_bounds", "density"])
@pytest.mark.parametrize(
    ("given", "expected"),
    [
        ({"CQL_FILTER": "title = 'Birds; mostly'"}, ["birds"]),
        ({"CQL_FILTER": "BBOX(geometry, 25, 55, 26, 56)"}, ["fish"]),
        ({"CQL_FILTER": "INCLUDE"}, ["birds", "fish"]),
        ({"CQL_FILTER": "docid = 'secret'"}, []),
        ({"FILTER": BIRDS}, ["birds"]),
        ({"FILTER": f"({FILTER.format(bbox(25, 55, 26, 56))})"}, ["fish"]),
        ({"FILTER": BIRDS, "CQL_FILTER": "docid = 'fish'"}, []),
    ],
)
def test_a_filter_narrows_pictures_features_and_clicks_alike(wms, layer, given, expected):
    image = wms.picture(LAYERS=layer, TRANSPARENT="TRUE", **given)
    assert [
        name for name, pixel in {"birds": (190, 49), "fish": (205, 35)}.items() if painted(image, *pixel)
    ] == expected
    assert clicked(wms, LAYERS=layer, **given) == expected
    gml = wms.get_map(LAYERS=layer, FORMAT="application/vnd.ogc.gml", **given).text
    assert [name for name in ("birds", "fish", "secret") if f">{name}<" in gml] == expected


@pytest.mark.parametrize(
    ("given", "expected"),
    [
        ({"CQL_FILTER": "INCLUDE;docid='fish';docid='birds'"}, ["fish", "birds"]),
        ({"CQL_FILTER": ";;docid='birds'"}, ["birds", "fish", "birds"]),
        ({"CQL_FILTER": "docid='fish'"}, ["fish", "fish"]),
        ({"FILTER": f"()({FISH})({BIRDS})"}, ["fish", "birds"]),
        ({"FILTER": f"()({FISH})()"}, ["fish", "birds", "fish"]),
    ],
)
def test_each_layer_may_have_a_filter_of_its_own(wms, given, expected):
    assert clicked(wms, LAYERS="basemap,data_bounds,density", QUERY_LAYERS="data_bounds,density", **given) == expected


def test_a_layer_that_is_named_twice_has_the_features_of_both_filters(wms):
    assert clicked(wms, LAYERS="density,density", CQL_FILTER="docid='fish';docid='birds'") == ["birds", "fish"]


def test_a_repeated_parameter_applies_each_time(wms):
    assert clicked(wms, LAYERS="density", Q=["-title:birds", "-title:fish"]) == []
    assert clicked(wms, CQL_FILTER=["docid <> 'birds'", "docid <> 'fish'"]) == []


def test_a_filter_opens_no_private_record_on_the_public_layers(wms):
    accounts = wms.client.application.extensions["pygeoportal"].catalog.accounts
    accounts.add(name := f"root{wms.version}", "secret", True)
    wms.client = wms.client.application.test_client()
    wms.client.environ_base["HTTP_AUTHORIZATION"] = f"Bearer {accounts.issue_token(name)}"
    assert clicked(wms, LAYERS="search_bounds", CQL_FILTER="docid = 'secret'") == ["secret"]
    assert clicked(wms, LAYERS="data_bounds", CQL_FILTER="docid = 'secret'") == []


@pytest.mark.parametrize(
    ("name", "value", "layers"),
    [
        ("SLD", "https://styles.invalid/a.sld", None),
        ("SLD_BODY", "<StyledLayerDescriptor/>", None),
        ("SLD_BODY", "<StyledLayerDescriptor/>", "density"),
        ("FEATUREID", "birds", "density"),
        ("ANGLE", "45", "density"),
        ("CQL_FILTER", "title =", "density"),
        ("CQL_FILTER", "nonsense = 1", "density"),
        ("CQL_FILTER", "INCLUDE;INCLUDE", "density"),
        ("CQL_FILTER", "title = 'x'", "density,red"),
        ("CQL_FILTER", "title = 'x'", "basemap"),
        ("FILTER", "<Filter>", "density"),
        ("FILTER", FISH, "red"),
    ],
)
def test_what_cannot_be_obeyed_is_refused_by_name(wms, name, value, layers):
    assert name in wms.fault(wms.get_map(LAYERS=layers, **{name: value}))[1]
    if layers != "basemap":
        assert name in wms.fault(wms.info(LAYERS=layers, **{name: value}))[1]


def test_a_legend_refuses_a_style_from_outside(wms):
    assert "SLD_BODY" in wms.fault(wms.ask("GetLegendGraphic", LAYER="density", SLD_BODY="<a/>"))[1]


def test_what_clients_send_out_of_habit_is_no_fault(wms):
    habits = {"SLD": "", "CQL_FILTER": "", "ANGLE": "0.0", "OPACITIES": "255", "TILED": "true", "SLD_VERSION": "1.1.0"}
    assert wms.picture(EXCEPTIONS="application/vnd.ogc.se_xml", **habits) == wms.picture()
    assert wms.picture(EXCEPTIONS="text/html") == wms.picture()


def test_exceptions_come_as_json_when_asked_for(wms):
    (fault,) = wms.info(QUERY_LAYERS="none", EXCEPTIONS="application/json").json["exceptions"]
    assert (fault["code"], fault["locator"]) == ("LayerNotDefined", "QUERY_LAYERS")


@pytest.mark.parametrize(("buffer", "expected"), [(0, []), (None, ["birds"]), (10, ["birds", "fish"])])
def test_buffer_says_by_how_much_a_click_may_miss(wms, buffer, expected):
    assert clicked(wms, at=(188, 45), BUFFER=buffer) == expected
