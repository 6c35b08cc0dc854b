"""GetCapabilities of CSW 3.0."""

import pytest
from lxml import etree

from csw_support import ATOM, NAMESPACES, fault, names, schema_3, select

ASK = "/csw?service=CSW&request=GetCapabilities&acceptVersions=3.0.0"
WHOLE = ["ServiceIdentification", "ServiceProvider", "OperationsMetadata", "Languages", "Filter_Capabilities"]


@pytest.fixture(scope="module")
def capabilities(client):
    return etree.fromstring(client.get(ASK).data)


def allowed(capabilities, operation, parameter):
    parameters = select(capabilities, f"//ows20:Operation[@name='{operation}']/ows20:Parameter")
    return {value for one in parameters if one.get("name").lower() == parameter for value in one.itertext()}


@pytest.mark.parametrize(
    ("url", "accept"),
    [
        (ASK, "application/xml"),
        (f"{ASK}&sections=All", "application/xml"),
        ("/csw?Request=GetCapabilities&SERVICE=CSW&acceptversions=3.0.0", "application/xml"),
        ("/csw", "*/*"),
        ("/csw", "text/html;q=0.5, application/xml"),
    ],
)
def test_the_whole_document_is_given(client, url, accept):
    schema_3().assertValid(root := etree.fromstring(client.get(url, headers={"Accept": accept}).data))
    assert (root.get("version"), names(root)) == ("3.0.0", WHOLE)


def test_each_listed_section_comes_alone(client, capabilities):
    sections = allowed(capabilities, "GetCapabilities", "sections")
    assert sections >= {"All", "Filter_Capabilities"}
    for section in sections - {"All"}:
        schema_3().assertValid(root := etree.fromstring(client.get(f"{ASK}&sections={section}").data))
        assert names(root) == [section]


def test_each_listed_format_is_given(client, capabilities):
    formats = allowed(capabilities, "GetCapabilities", "acceptformats")
    assert "text/xml" in formats
    assert {client.get(f"{ASK}&acceptFormats={name}").mimetype for name in formats} == formats


def test_the_basic_catalogue_is_described(capabilities):
    assert select(
        capabilities, "ows20:ServiceIdentification[ows20:ServiceType='CSW'][ows20:ServiceTypeVersion='3.0.0']"
    )
    assert "3.0.0" in allowed(capabilities, "GetCapabilities", "acceptversions")
    for operation in ("GetRecords", "GetRecordById"):
        assert select(capabilities, f"//ows20:Operation[@name='{operation}']//ows20:Get/@xlink:href")
        assert allowed(capabilities, operation, "outputschema") >= {NAMESPACES["csw30"], NAMESPACES["atom"]}
        assert allowed(capabilities, operation, "outputformat") >= {"application/xml", ATOM}


def test_every_conformance_class_is_claimed_or_denied(capabilities):
    claims = {one.get("name").rpartition("/")[2]: "".join(one.itertext()) for one in capabilities.iter("{*}Constraint")}
    both = ["GetDomain", "Harvest-Basic", "Harvest-Periodic"]
    claimed = ["OpenSearch", "Transaction", "GetCapabilities-XML", "GetRecordById-XML", "GetRecords-Basic-XML"]
    claimed += ["Filter-CQL", "Filter-FES-XML", "Filter-FES-KVP-Advanced", "ImplementsMinSpatialFilter"]
    claimed += [f"{name}-{encoding}" for name in both for encoding in ("XML", "KVP")]
    absent = ["GetRecords-Distributed", "GetRecords-Async", "Harvest-Async"]
    assert {claims[name] for name in claimed} == {"TRUE"}
    assert {claims[f"{name}-{encoding}"] for name in absent for encoding in ("XML", "KVP")} == {"FALSE"}


@pytest.mark.parametrize(
    ("url", "expected"),
    [
        (ASK.replace("GetCap", "getCap"), ("InvalidParameterValue", "request")),
        ("/csw?service=CSW&request=getcapabilities&version=3.0.0", ("InvalidParameterValue", "request")),
        (ASK.replace("service=CSW&", ""), ("MissingParameterValue", "service")),
        (ASK.replace("3.0.0", "4.5.6"), ("VersionNegotiationFailed", "acceptversions")),
        (f"{ASK}&acceptFormats=image/png", ("InvalidParameterValue", "acceptformats")),
    ],
)
def test_a_wrong_request_is_reported(client, url, expected):
    response = client.get(url)
    assert (response.status_code, fault(response)) == (400, expected)
    schema_3().assertValid(etree.fromstring(response.data))


@pytest.mark.parametrize("version", ["", "&version=2.0.2", "&acceptVersions=2.0.2,3.0.0"])
def test_the_letter_case_of_an_operation_is_free_outside_version_3(client, version):
    root = etree.fromstring(client.get(f"/csw?service=CSW&request=getCapabilities{version}").data)
    assert names([root]) == ["Capabilities"]
