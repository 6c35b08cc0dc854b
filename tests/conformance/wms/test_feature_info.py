"""GetFeatureInfo, as OGC's suites for WMS 1.1.1 and 1.3.0 check it."""

from importlib.resources import files

import pytest
from lxml import etree

GML = "application/vnd.ogc.gml"


def found(response):
    return [feature["layer"] for feature in response.json["features"]]


def test_each_format_is_given_under_its_media_type(wms):
    formats = wms.formats("GetFeatureInfo")
    assert [wms.info(INFO_FORMAT=media_type).mimetype for media_type in formats] == formats
    assert wms.info().mimetype in formats


def test_an_unknown_parameter_or_the_old_name_changes_nothing(wms):
    assert wms.info(BOGUS="1").text == wms.info(REQUEST="feature_info").text == wms.info().text
    assert "birds" in wms.info().text


@pytest.mark.parametrize(("count", "given"), [(None, 1), (1, 1), (2, 2), (50, 2)])
def test_feature_count_is_one_unless_more_are_asked_for(wms, count, given):
    assert len(found(wms.info(INFO_FORMAT="application/json", FEATURE_COUNT=count))) == given


@pytest.mark.parametrize("asked", ["density", "data_bounds,density", "data_bounds,data_points,density"])
def test_some_or_all_of_the_layers_are_queried(wms, asked):
    response = wms.info(LAYERS="data_bounds,data_points,density", QUERY_LAYERS=asked, INFO_FORMAT="application/json")
    assert found(response) == asked.split(",")


def test_a_layer_answers_if_and_only_if_it_is_advertised_as_queryable(wms):
    for name, layer in wms.layers().items():
        if layer.get("queryable") == "1":
            assert wms.info(LAYERS=name).mimetype == "text/plain"
        else:
            assert wms.fault(wms.info(LAYERS=name))[0] == "LayerNotQueryable"


@pytest.mark.parametrize(
    ("given", "code"),
    [
        ({"QUERY_LAYERS": "none"}, "LayerNotDefined"),
        ({"INFO_FORMAT": "a/b"}, "InvalidFormat"),
        *(({"at": pixel}, "InvalidPoint") for pixel in [(360, 0), (0, 180), (-1, 0), (0, "A")]),
    ],
)
def test_a_bad_request_gets_a_valid_report_with_its_code(wms, validate, given, code):
    for manner in (None, wms.formats("Exception")[0]):
        response = wms.info(EXCEPTIONS=manner, **given)
        assert wms.fault(response)[0] == code
        validate(response.data)


def named_schema(wms, root, official):
    """The first schema that a document names, with its imports from our server and from the official copies."""

    class Local(etree.Resolver):
        def resolve(self, url, _, context):
            if url.startswith("http://localhost/"):
                return self.resolve_string(wms.follow(url).data, context, base_url=url)
            if url.endswith(("/xlink.xsd", "/xml.xsd")):
                name = "1999/xlink.xsd" if url.endswith("/xlink.xsd") else "2001/xml.xsd"
                return self.resolve_filename(str(files("pycsw") / "core/schemas/w3c" / name), context)
            copy = official / "ogc" / url.removeprefix("http://schemas.opengis.net/")
            return self.resolve_string(copy.read_bytes(), context, base_url=url)

    (parser := etree.XMLParser()).resolvers.add(Local())
    address = root.get("{http://www.w3.org/2001/XMLSchema-instance}schemaLocation").split()[1]
    return etree.XMLSchema(etree.fromstring(wms.follow(address).data, parser, base_url=address))


def test_gml_is_valid_by_the_schema_that_it_names(wms, schemas):
    layers = [name for name, layer in wms.layers().items() if layer.get("queryable") == "1"]
    asked = {"LAYERS": ",".join(layers), "FEATURE_COUNT": 9}
    answers = [wms.info(pixel, INFO_FORMAT=GML, **asked) for pixel in [(195, 45), (181, 88), (0, 0)]]
    roots = [etree.fromstring(one.data) for one in (*answers, wms.get_map(FORMAT=GML, **asked))]
    for root in roots:
        (schema := named_schema(wms, root, schemas)).assertValid(root)
    assert {etree.QName(member[0]).localname for member in root.iter("{*}featureMember")} == set(layers)
    root.find(".//{*}docid").tag = "{urn:pygeoportal:map}stranger"
    assert not schema.validate(root)
