"""GetRecords and GetRecordById of CSW 3.0, by GET."""

import pytest
import requests
from lxml import etree

from csw_support import ATOM, NAMESPACES, check_entry, check_feed, fault, names, schema_3, select
from support import identifiers

V3 = {"service": "CSW", "version": "3.0.0"}
SEARCH = {**V3, "request": "GetRecords", "typeNames": "Record"}
FETCH = {**V3, "request": "GetRecordById", "id": "urn:x:reeds"}
KINDS = [("", "SummaryRecord"), ("brief", "BriefRecord"), ("summary", "SummaryRecord"), ("full", "Record")]
INVALID = "InvalidParameterValue"


def valid(response):
    assert response.status_code == 200, response.text
    schema_3().assertValid(root := etree.fromstring(response.data))
    return root


@pytest.fixture
def search(client):
    return lambda **more: valid(client.get("/csw", query_string=SEARCH | more)).find("{*}SearchResults")


@pytest.mark.parametrize(("element_set", "name"), KINDS)
def test_records_come_in_the_element_set(client, search, element_set, name):
    assert names(search(elementSetName=element_set)) == [name] * 8
    record = valid(client.get("/csw", query_string=FETCH | {"elementSetName": element_set}))
    assert select(record, f"/csw30:{name}/dc:identifier/text()") == ["urn:x:reeds"]


def test_names_take_the_prefixes_that_the_request_declares(search):
    declared = f"xmlns(a={NAMESPACES['csw30']}),xmlns(b={NAMESPACES['dc']})"
    results = search(namespace=declared, typeNames="a:Record", elementName="b:title")
    assert [names(record) for record in results] == [["identifier", "title"]] * 8


@pytest.mark.parametrize(
    ("parameters", "expected"),
    [
        ({"q": "beds"}, ["urn:x:reeds"]),
        ({"q": "Reed Plants"}, ["urn:x:reeds"]),
        ({"q": "qzxwvk"}, []),
        ({"bbox": "11,41,21,42"}, ["lake-1", "lake-2"]),
        ({"bbox": "41,11,42,21,urn:ogc:def:crs:EPSG::4326"}, ["lake-1", "lake-2"]),
        ({"bbox": "1224000,5012000,1300000,5100000,EPSG:3857"}, ["lake-1"]),
        ({"bbox": "11,41,12,42", "q": "Lake"}, ["lake-1"]),
        ({"recordIds": "lake-1,urn:x:reeds,secret"}, ["lake-1", "urn:x:reeds"]),
    ],
)
def test_words_boxes_and_identifiers_find_their_records(search, parameters, expected):
    results = search(**parameters)
    assert sorted(select(results, "*/dc:identifier/text()")) == expected
    assert results.get("numberOfRecordsMatched") == str(len(expected))


@pytest.mark.parametrize(("start", "size", "following"), [(3, 2, "5"), (1, 0, "1")])
def test_a_page_names_the_next_record(search, start, size, following):
    results = search(q="water", startPosition=start, maxRecords=size)
    assert (len(results), results.text, results.get("numberOfRecordsReturned")) == (size, None, str(size))
    assert (results.get("numberOfRecordsMatched"), results.get("nextRecord")) == ("7", following)


@pytest.mark.parametrize(("more", "accept"), [({"outputFormat": ATOM}, "application/xml"), ({}, ATOM)])
def test_atom_is_chosen_by_the_parameter_or_else_by_the_header(client, more, accept):
    page = client.get(
        "/csw", query_string=SEARCH | more | {"startPosition": 3, "maxRecords": 2}, headers={"Accept": accept}
    )
    check_feed(feed := etree.fromstring(page.data))
    assert select(feed, "os:startIndex/text() | os:itemsPerPage/text()") == ["3", "2"]
    assert identifiers(page.data) == ["lake-3", "lake-4"]
    assert identifiers(client.get(select(feed, "atom:link[@rel='next']/@href")[0]).data) == ["lake-5", "lake-6"]
    one = client.get("/csw", query_string=FETCH | more, headers={"Accept": accept})
    check_entry(entry := etree.fromstring(one.data))
    assert select(entry, "/atom:entry/dc:identifier/text()") == ["urn:x:reeds"]
    assert (page.mimetype, one.mimetype, "Accept" in one.vary) == (ATOM, ATOM, True)


@pytest.mark.parametrize(
    ("more", "accept"),
    [
        ({"outputFormat": "application/xml"}, ATOM),
        ({"outputSchema": NAMESPACES["csw30"]}, ATOM),
        ({}, f"{ATOM};q=0.5, application/xml"),
        ({}, "application/json, */*"),
    ],
)
def test_the_header_yields_to_parameters_and_to_xml(client, more, accept):
    assert names([valid(client.get("/csw", query_string=FETCH | more, headers={"Accept": accept}))]) == [
        "SummaryRecord"
    ]


@pytest.mark.parametrize(
    ("parameters", "status", "expected"),
    [
        (SEARCH | {"outputFormat": "image/png"}, 400, (INVALID, "outputformat")),
        (SEARCH | {"outputSchema": "urn:x:none"}, 400, (INVALID, "outputschema")),
        (SEARCH | {"typeNames": "Lake"}, 400, (INVALID, "typenames")),
        (SEARCH | {"elementSetName": "tiny"}, 400, (INVALID, "elementsetname")),
        (SEARCH | {"elementName": "depth"}, 400, (INVALID, "elementname")),
        (SEARCH | {"elementName": "dc:subject", "elementSetName": "brief"}, 400, ("NoApplicableCode", "elementname")),
        (SEARCH | {"bbox": "400000,5000000,500000,5100000,urn:ogc:def:crs:EPSG::0000"}, 400, (INVALID, "bbox")),
        (FETCH | {"outputFormat": "image/png"}, 400, (INVALID, "outputformat")),
        (FETCH | {"outputSchema": "urn:x:none"}, 400, (INVALID, "outputschema")),
        (FETCH | {"id": None}, 400, ("MissingParameterValue", "id")),
        (FETCH | {"id": "absent"}, 404, ("NotFound", "id")),
        (FETCH | {"id": "secret"}, 404, ("NotFound", "id")),
    ],
)
def test_a_wrong_request_is_reported(client, parameters, status, expected):
    response = client.get("/csw", query_string=parameters)
    assert (response.status_code, fault(response)) == (status, expected)
    schema_3().assertValid(etree.fromstring(response.data))


def test_version_2_takes_element_names_beside_an_element_set(client):
    both = {"version": "2.0.2", "resultType": "results", "elementName": "dc:subject", "elementSetName": "brief"}
    root = etree.fromstring(client.get("/csw", query_string=SEARCH | both).data)
    assert names(select(root, "*/csw:Record[1]/*")) == ["identifier", "subject"]


def test_every_real_record_is_valid_in_full_and_as_atom(corpus_server):
    everything = SEARCH | {"elementSetName": "full", "maxRecords": "unlimited"}
    root = etree.fromstring(requests.get(f"{corpus_server.url}/csw", everything, timeout=300).content)
    assert len(select(root, "*/csw30:Record")) > 500
    schema_3().assertValid(root)
    feed = requests.get(f"{corpus_server.url}/csw", everything | {"outputFormat": ATOM}, timeout=300)
    check_feed(etree.fromstring(feed.content))
