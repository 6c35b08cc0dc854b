from datetime import UTC, datetime, timedelta

import pytest
from lxml import etree

from pygeoportal import limits
from support import bbox, between, get_records, identifiers, iso, like, operator, store


@pytest.fixture(autouse=True)
def records(catalog):
    store(
        catalog,
        iso(
            "roads",
            "Main Roads of Chad",
            "Paved ways, by Méndez.",
            boxes=[(17, 40, 18, 41)],
            periods=[("2006", "2008")],
        ),
        iso(
            "decoy",
            "Soils",
            "Sampled near roads; sea_ice.",
            boxes=[(40, 17, 41, 18)],
            periods=["1990", "2010"],
        ),
        iso("pacific", "Map of soils in Kenya", boxes=[(170, 40, -170, 50)], periods=[("2015", "now")]),
        iso("bare", "海冰观测", keywords=["Hunting, fishing"]),
    )
    store(catalog, iso("secret", "Main Roads", boxes=[(17, 40, 18, 41)]), private=True)


def found(client, constraint, url="/csw"):
    return identifiers(client.post(url, data=get_records(constraint)).data)


def exception(response):
    report = etree.fromstring(response.data).find("{*}Exception")
    return report.get("exceptionCode"), report.get("locator"), "".join(report.itertext())


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("roads", ["roads", "decoy"]),
        ("%roads%", ["roads", "decoy"]),
        ("CHAD main", ["roads"]),
        ("roa% cha%", ["roads"]),
        ("%oad% %aved", ["roads"]),
        ("mendez", ["roads"]),
        ("Me\u0301ndez", ["roads"]),
        ("Map of soils in Kenya", ["pacific"]),
        ("Roads: Chad", ["roads"]),
        ("sea_ice", ["decoy"]),
        ("海冰", ["bare"]),
        ("冰海", []),
        ("oad", []),
        ("%", ["bare", "decoy", "pacific", "roads"]),
    ],
)
def test_any_text_takes_words_and_puts_the_best_first(client, text, expected):
    assert found(client, like("csw:AnyText", text)) == expected


@pytest.mark.parametrize(
    ("constraint", "expected"),
    [
        (like("dc:title", "roads"), []),
        (like("dc:title", "main%chad"), ["roads"]),
        (like("dc:title", "main%", 'matchCase="true"'), []),
        (like("dct:abstract", "paved ways, b_ m%"), ["roads"]),
        (like("dct:abstract", "%ways"), []),
        (operator("EqualTo", "dc:subject", "Hunting, fishing"), ["bare"]),
        (operator("NotEqualTo", "dc:subject", "x"), ["bare"]),
        (bbox(40, 17, 41, 18, "urn:ogc:def:crs:EPSG::4326"), ["roads"]),
        (bbox(17, 40, 18, 41), ["roads"]),
        (bbox(40, 17, 41, 18, None), ["roads"]),
        (bbox(174, 44, 176, 46, None), ["pacific"]),
        (bbox(1892000, 4866000, 2003000, 5012000, "EPSG:3857"), ["roads"]),
        (bbox(179, 0, -179, 60), ["pacific"]),
        (bbox(181, 0, 185, 200), ["pacific"]),
        (bbox(-5, 40, 5, 50), []),
        (f"<ogc:Not>{bbox(-180, -90, 180, 90)}</ogc:Not>", ["bare"]),
        (between("timeperiod", 2007, 2007), ["roads"]),
        (
            between("timeperiod.intersects", "<ogc:Literal>2020</ogc:Literal>", "<ogc:Literal>*</ogc:Literal>"),
            ["pacific"],
        ),
        (between("timeperiod", 1995, 2000), []),
        (between("timeperiod.within", 1990, 2010), ["decoy", "roads"]),
        (between("timeperiod.within", 2006, "2008-12-30"), []),
        (operator("GreaterThan", "timeperiod", "2006"), ["pacific"]),
        (operator("GreaterThanOrEqualTo", "timeperiod", "2006"), ["pacific", "roads"]),
        (operator("LessThan", "timeperiod", "2010"), ["roads"]),
        (operator("EqualTo", "timeperiod", "2006/2008"), ["roads"]),
        (operator("EqualTo", "timeperiod.meta", "hasUpperNow"), ["pacific"]),
        (operator("GreaterThan", "timeperiod.u.1", "2020-01-01"), ["pacific"]),
        (operator("EqualTo", "timeperiod.l.2", "1262304000000"), ["decoy"]),
        (
            "<ogc:PropertyIsNull><ogc:PropertyName>timeperiod</ogc:PropertyName></ogc:PropertyIsNull>",
            ["bare"],
        ),
        ("AnyText LIKE '%soils%' AND NOT (timeperiod BETWEEN '1990' AND '1991')", ["pacific"]),
    ],
)
def test_filters_find_the_right_records(client, constraint, expected):
    assert found(client, constraint) == expected


def test_the_default_axis_order_can_be_turned_round_in_the_url(client):
    assert found(client, bbox(17, 40, 18, 41, None), "/csw?axis=lonlat") == ["roads"]
    capabilities = client.get("/csw?axis=lonlat&service=CSW&version=2.0.2&request=GetCapabilities").text
    assert 'href="http://localhost/csw?axis=lonlat"' in capabilities


def test_filters_nest_up_to_the_limit(client):
    def nested(depth):
        return "<ogc:Not>" * depth + like("AnyText", "chad") + "</ogc:Not>" * depth

    assert found(client, nested(limits.QUERY_DEPTH)) == ["roads"]
    assert "limit of 100" in exception(client.post("/csw", data=get_records(nested(limits.QUERY_DEPTH + 1))))[2]


def test_a_filter_can_come_by_get(client):
    query = {"service": "CSW", "version": "2.0.2", "request": "GetRecords", "typeNames": "csw:Record"}
    written = f'<ogc:Filter xmlns:ogc="http://www.opengis.net/ogc">{like("AnyText", "chad")}</ogc:Filter>'
    query |= {"resultType": "results", "constraintLanguage": "FILTER", "constraint": written}
    assert identifiers(client.get("/csw", query_string=query).data) == ["roads"]


def test_a_private_record_answers_as_a_missing_one(client):
    url = "/csw?service=CSW&version=2.0.2&request=GetRecordById&id="
    assert identifiers(client.get(url + "roads,secret,bare").data) == ["roads", "bare"]
    assert client.get(url + "secret").data == client.get(url + "absent").data


def test_the_period_queryables_are_advertised_and_the_record_described(client):
    capabilities = client.get("/csw?service=CSW&version=2.0.2&request=GetCapabilities").text
    for name in ("timeperiod", "timeperiod.intersects", "timeperiod.within"):
        assert f">{name}<" in capabilities
    assert "SummaryRecordType" in client.get("/csw?service=CSW&version=2.0.2&request=DescribeRecord").text


@pytest.mark.parametrize(
    ("body", "locator", "said"),
    [
        (get_records(between("timeperiod", 2010, 2000)), "constraint", "ends before"),
        (get_records(between("timeperiod", "soon", 2000)), "constraint", "soon"),
        (get_records(like("dc:titel", "x")), "constraint", "nearest is title"),
        (get_records(bbox(1, 5, 2, 4)), "constraint", "south"),
        (get_records(bbox(1, 2, 3, 4, "EPSG:99999")), "constraint", "99999"),
        (get_records(bbox("x", 2, 3, 4)), "constraint", "x 2"),
        (get_records("<ogc:Near/>"), "constraint", "Near"),
        (get_records("title LIKE"), "constraint", "position"),
        (get_records(maxRecords="many"), "maxrecords", "many"),
        (get_records(outputSchema="urn:x"), "outputschema", "urn:x"),
        (b"<csw:GetRecords", "request", "line 1"),
        (
            get_records().replace(
                b"<csw:Query",
                b"<csw:ResponseHandler>mailto:a@example.invalid</csw:ResponseHandler><csw:Query",
            ),
            "responsehandler",
            "not sent",
        ),
    ],
)
def test_a_bad_request_gets_a_report_that_names_the_parameter(client, body, locator, said):
    _, named, text = exception(client.post("/csw", data=body))
    assert named == locator
    assert said in text


def test_an_incremental_harvest_finds_a_new_record_with_an_old_stamp_by_its_date_of_change(client):
    yesterday = (datetime.now(UTC) - timedelta(days=1)).date()
    assert found(client, f"Modified >= '{yesterday}'") == []
    assert found(client, f"dateChanged >= '{yesterday}'") == ["bare", "decoy", "pacific", "roads"]
