"""GetRecords and GetRecordById of CSW 2.0.2. Records are named by the first four digits of their UUIDs."""

import pytest

from csw_support import fault, names, select
from support import bbox, get_records, like, operator

CRS = "urn:x-ogc:def:crs:EPSG:6.11:4326"
ALL = {"1988", "1ef3", "66ae", "6a3d", "784e", "829b", "8824", "94bc", "9a66", "a06a", "ab42", "e933"}
STARS = 'wildCard="*" singleChar="?" escapeChar="\\"'
CHANNEL, NORWAY = bbox(47, -4.5, 52, 1, CRS), bbox(60, 12, 70, 20, CRS)
RECENT = operator("GreaterThan", "dc:date", "2006-01-01")
BY_ID = "/csw?service=CSW&version=2.0.2&request=GetRecordById"
LOREM = "urn:uuid:19887a8a-f6b0-4a63-ae56-7fba0e17801f"
KINDS = [("brief", "BriefRecord"), ("summary", "SummaryRecord"), ("full", "Record")]


def joined(name, *tests):
    return f"<ogc:{name}>{''.join(tests)}</ogc:{name}>"


def order(name, direction):
    key = f"<ogc:PropertyName>{name}</ogc:PropertyName><ogc:SortOrder>{direction}</ogc:SortOrder>"
    return joined("SortBy", joined("SortProperty", key))


def with_elements(body, *elements):
    written = "".join(f"<csw:ElementName>{name}</csw:ElementName>" for name in elements)
    return body.replace(b"<csw:ElementSetName>brief</csw:ElementSetName>", written.encode())


def short_names(records):
    return [record.findtext("{*}identifier")[9:13] for record in records]


def counts(results):
    return tuple(int(results.get(name)) for name in ("numberOfRecordsMatched", "numberOfRecordsReturned", "nextRecord"))


@pytest.fixture
def search(client, valid):
    return lambda body: valid(client.post("/csw", data=body)).find("{*}SearchResults")


@pytest.mark.parametrize("result_type", [b"", b'resultType="hits"'])
def test_records_are_only_counted_unless_results_are_asked_for(search, result_type):
    results = search(get_records().replace(b'resultType="results"', result_type))
    assert (counts(results)[:2], len(results)) == ((12, 0), 0)


@pytest.mark.parametrize(("element_set", "name"), KINDS)
def test_a_page_has_ten_records_of_the_element_set(search, element_set, name):
    results = search(get_records(element_set=element_set).replace(b'maxRecords="100"', b""))
    assert (counts(results), names(results)) == ((12, 10, 11), [name] * 10)


@pytest.mark.parametrize(("start", "size", "expected"), [(3, 5, (12, 5, 8)), (1, 0, (12, 0, 1)), (10, 3, (12, 3, 0))])
def test_a_page_names_the_next_record(search, start, size, expected):
    results = search(get_records(startPosition=start, maxRecords=size))
    assert (counts(results), short_names(results)) == (expected, sorted(ALL)[start - 1 :][:size])


def test_named_elements_come_alone(search):
    body = with_elements(get_records(RECENT), "dc:identifier", "dc:type", "dc:date")
    assert [sorted(names(record)) for record in search(body)] == [["date", "identifier", "type"]] * 2


def test_records_are_sorted_with_missing_values_last(search):
    assert short_names(search(get_records(sort=order("dc:identifier", "ASC")))) == sorted(ALL)
    assert short_names(search(get_records(sort=order("dc:date", "DESC"))))[:4] == ["784e", "94bc", "9a66", "e933"]


@pytest.mark.parametrize(
    ("test", "expected"),
    [
        (operator("EqualTo", "dc:title", "Fuscé vitae ligulä"), {"e933"}),
        (operator("EqualTo", "dc:subject", "physioGRAPHY"), set()),
        (operator("EqualTo", "dc:subject", "physioGRAPHY", 'matchCase="false"'), {"ab42"}),
        (operator("NotEqualTo", "dc:title", "Fuscé vitae ligulä"), ALL - {"e933", "1ef3", "8824", "ab42"}),
        (
            operator("NotEqualTo", "dc:subject", "physioGRAPHY", 'matchCase="false"'),
            ALL - {"ab42", "1ef3", "829b", "a06a"},
        ),
        (operator("GreaterThan", "dc:date", "2004-01-01"), {"784e", "94bc", "9a66"}),
        (operator("GreaterThanOrEqualTo", "dc:date", "2006-03-26"), {"784e", "94bc"}),
        (operator("LessThan", "dc:date", "2006-05-01"), {"94bc", "9a66", "e933"}),
        (operator("LessThanOrEqualTo", "dc:date", "2005-10-24"), {"9a66", "e933"}),
        (like("dc:title", "Lorem ipsum*", STARS), {"1988", "a06a"}),
        (joined("Not", like("dc:title", "Lorem ipsum*", STARS)), ALL - {"1988", "a06a"}),
        (like("csw:AnyText", "*lorem*", STARS), {"1988", "8824", "94bc", "a06a", "ab42"}),
        (CHANNEL, {"94bc", "9a66"}),
        (joined("Not", NORWAY), ALL - {"1ef3"}),
        (joined("Or", CHANNEL, RECENT), {"784e", "94bc", "9a66"}),
        (joined("And", CHANNEL, RECENT), {"94bc"}),
        (
            joined(
                "Or",
                like("dc:format", "application/*xml", STARS),
                operator("EqualTo", "dc:type", "http://purl.org/dc/dcmitype/Image"),
            ),
            {"1988", "66ae", "829b", "a06a"},
        ),
        (
            joined(
                "And",
                like("dc:format", "image/*", STARS),
                operator("EqualTo", "dc:relation", "urn:uuid:9a669547-b69b-469f-a11f-2d875366bbdc"),
            ),
            {"829b"},
        ),
        (
            joined(
                "And",
                joined("Not", bbox(40, -9, 50, -5, CRS)),
                operator("EqualTo", "dc:type", "HTTP://PURL.org/dc/dcmitype/dataset", 'matchCase="false"'),
            ),
            {"8824", "94bc"},
        ),
    ],
)
def test_a_filter_finds_exactly_its_records(search, test, expected):
    assert set(short_names(search(get_records(test)))) == expected


def test_a_record_shows_the_values_that_it_was_found_by(search):
    (record,) = search(get_records(like("dc:format", "image/jp2"), element_set="summary"))
    assert select(record, "dc:type/text() | dc:format/text() | dc:relation/text()") == [
        "http://purl.org/dc/dcmitype/Image",
        "image/jp2",
        "urn:uuid:9a669547-b69b-469f-a11f-2d875366bbdc",
    ]


def test_a_box_comes_back_as_it_was_written(search):
    results = search(with_elements(get_records(joined("And", CHANNEL, RECENT)), "dc:date", "ows:BoundingBox"))
    assert select(results, "*/dc:date/text()") == ["2006-03-26"]
    assert select(results, "*/ows:BoundingBox/@crs") == [CRS]
    assert select(results, "*/ows:BoundingBox/*/text()") == ["47.595 -4.097", "51.217 0.889"]


def test_a_request_to_validate_is_acknowledged(client, valid):
    root = valid(client.post("/csw", data=get_records(CHANNEL, resultType="validate")))
    assert select(root, "/csw:Acknowledgement/csw:EchoedRequest/csw:GetRecords")


@pytest.mark.parametrize(
    ("body", "locator"),
    [
        (get_records(CHANNEL.replace("ows:BoundingBox", "dct:spatial")), "constraint"),
        (
            get_records(
                joined(
                    "PropertyIsEqualTo",
                    joined("PropertyName", "dc:title"),
                    '<ogc:Function name="unheard"><ogc:Literal>x</ogc:Literal></ogc:Function>',
                )
            ),
            "constraint",
        ),
        (get_records().replace(b"csw:Record", b"SummaryRecord"), "typenames"),
        (get_records().replace(b"csw:Record", b"BriefRecord"), "typenames"),
        (get_records(outputFormat="text/html"), "outputformat"),
        (get_records(outputSchema="urn:x:none"), "outputschema"),
    ],
)
def test_a_wrong_search_is_reported(client, valid, body, locator):
    valid(response := client.post("/csw", data=body))
    assert fault(response) == ("InvalidParameterValue", locator)


@pytest.mark.parametrize(("element_set", "name"), [("", "SummaryRecord"), *KINDS])
def test_a_record_is_fetched_and_an_unknown_one_left_out(client, valid, element_set, name):
    root = valid(client.get(f"{BY_ID}&ID=urn:x:none,{LOREM}&ElementSetName={element_set}"))
    assert (names(root), short_names(root)) == ([name], ["1988"])


def test_an_unknown_identifier_gives_an_empty_answer(client, valid):
    root = valid(client.get(f"{BY_ID}&id=urn:x:none"))
    assert (names([root]), len(root)) == (["GetRecordByIdResponse"], 0)


@pytest.mark.parametrize(
    ("query", "expected"),
    [
        ("", ("MissingParameterValue", "id")),
        (f"id={LOREM}&outputFormat=text/html", ("InvalidParameterValue", "outputformat")),
        (f"id={LOREM}&outputSchema=urn:x:none", ("InvalidParameterValue", "outputschema")),
    ],
)
def test_a_wrong_fetch_is_reported(client, valid, query, expected):
    valid(response := client.get(f"{BY_ID}&{query}"))
    assert fault(response) == expected
