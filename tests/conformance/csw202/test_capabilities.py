"""GetCapabilities and DescribeRecord of CSW 2.0.2."""

import pytest

from csw_support import NAMESPACES, fault, names, select
from support import XMLNS

ASK = "/csw?service=CSW&request=GetCapabilities&AcceptVersions=2.0.2"
WHOLE = ["ServiceIdentification", "ServiceProvider", "OperationsMetadata", "Filter_Capabilities"]
XSD = "http://www.w3.org/XML/Schema"


@pytest.mark.parametrize(
    "url",
    [
        ASK,
        "/csw?SERVICE=CSW&REQUEST=GetCapabilities&ACCEPTVERSIONS=2.0.2,2.0.0",
        "/csw?sErViCe=CSW&reQuest=GetCapabilities&acceptversions=2.0.2",
        f"{ASK}&unheard-of=1",
        f"{ASK}&acceptFormats=image/png",
        f"{ASK}&sections=All",
    ],
)
def test_the_whole_document_is_given(client, valid, url):
    root = valid(client.get(url))
    assert (root.get("version"), names(root)) == ("2.0.2", WHOLE)


@pytest.mark.parametrize(("sections", "optional"), [("", []), ("OperationsMetadata,ServiceIdentification", WHOLE[::2])])
def test_only_the_sections_asked_for_are_given(client, valid, sections, optional):
    assert names(valid(client.get(f"{ASK}&sections={sections}"))) == [*optional, "Filter_Capabilities"]


@pytest.mark.parametrize("media_type", ["text/xml", "application/xml"])
def test_an_accepted_format_is_used(client, media_type):
    assert client.get(f"{ASK}&acceptFormats=image/png,{media_type}").mimetype == media_type


@pytest.mark.parametrize(
    ("query", "expected"),
    [
        ("service=CSW&AcceptVersions=1999.1.1", ("VersionNegotiationFailed", "acceptversions")),
        ("AcceptVersions=2.0.2", ("MissingParameterValue", "service")),
        ("service=WMS&AcceptVersions=2.0.2", ("InvalidParameterValue", "service")),
    ],
)
def test_a_wrong_request_is_reported(client, query, expected):
    assert fault(client.get(f"/csw?request=GetCapabilities&{query}")) == expected


def test_the_mandatory_bindings_and_operators_are_listed(client, valid):
    root = valid(client.get(ASK))
    methods = {"GetCapabilities": "Get", "DescribeRecord": "Post", "GetRecords": "Post", "GetRecordById": "Get"}
    for name, method in methods.items():
        assert select(root, f"//ows:Operation[@name='{name}']//ows:{method}/@xlink:href") == ["http://localhost/csw"]
    assert "XML" in select(root, "*/ows:Constraint[@name='PostEncoding']/*/text()")
    assert select(root, "//ogc:SpatialOperator[@name='BBOX']") and select(root, "//ogc:LogicalOperators")
    comparisons = "EqualTo NotEqualTo LessThan GreaterThan LessThanEqualTo GreaterThanEqualTo Like"
    assert set(select(root, "//ogc:ComparisonOperator/text()")) >= set(comparisons.split())


def test_the_mandatory_values_of_parameters_are_listed(client, valid):
    listed = {
        (value.getparent().getparent().get("name", ""), value.getparent().get("name").lower(), value.text)
        for value in select(valid(client.get(ASK)), "//ows:Parameter/ows:Value")
    }
    wanted = {("", "service", "CSW"), ("", "version", "2.0.2"), ("GetRecords", "typenames", "csw:Record")}
    wanted |= {("DescribeRecord", "typename", "csw:Record"), ("DescribeRecord", "schemalanguage", XSD)}
    wanted |= {("GetCapabilities", "sections", name) for name in WHOLE}
    wanted |= {(name, "outputformat", "application/xml") for name in ("DescribeRecord", "GetRecords", "GetRecordById")}
    wanted |= {(name, "outputschema", NAMESPACES["csw"]) for name in ("GetRecords", "GetRecordById")}
    wanted |= {("GetRecords", "resulttype", name) for name in ("hits", "results", "validate")}
    wanted |= {("GetRecordById", "elementsetname", name) for name in ("brief", "summary", "full")}
    assert not wanted - listed


def describe(client, attributes="", type_name=""):
    inner = type_name and f"<csw:TypeName>{type_name}</csw:TypeName>"
    body = f'<csw:DescribeRecord {XMLNS} service="CSW" version="2.0.2" {attributes}>{inner}</csw:DescribeRecord>'
    return client.post("/csw", data=body)


@pytest.mark.parametrize(
    ("attributes", "type_name"),
    [("", ""), (f'schemaLanguage="{XSD}"', "csw:Record"), ('schemaLanguage="XMLSCHEMA"', "csw:Record")],
)
def test_the_record_is_described(client, valid, attributes, type_name):
    root = valid(describe(client, attributes, type_name))
    assert "Record" in select(root, f"csw:SchemaComponent[@targetNamespace='{NAMESPACES['csw']}']/*/*/@name")


@pytest.mark.parametrize(
    ("attributes", "type_name", "locator"),
    [
        ('outputFormat="text/plain"', "csw:Record", "outputformat"),
        ('schemaLanguage="http://relaxng.org/ns/structure/1.0"', "csw:Record", "schemalanguage"),
        ("", "Record", "typename"),
    ],
)
def test_a_description_that_cannot_be_given_is_refused(client, valid, attributes, type_name, locator):
    valid(response := describe(client, attributes, type_name))
    assert fault(response) == ("InvalidParameterValue", locator)
