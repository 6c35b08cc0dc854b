"""All that the capabilities advertise works."""

import pytest
from lxml import etree

from pygeoportal_plugins.formats.iso import writer
from support import CSW_SCHEMA, XMLNS, bbox, dublin_core, get_records, identifiers, iso, like, operator, schema, store

V2 = {"service": "CSW", "version": "2.0.2"}
GMD = "http://www.isotc211.org/2005/gmd"


@pytest.fixture(autouse=True)
def records(catalog):
    store(
        catalog,
        iso("a", "Alpha", keywords=["Hunting, fishing"], boxes=[(1, 1, 3, 3)]),
        iso("b", "beta 50%", boxes=[(-180, -90, 180, 90)]),
    )
    store(catalog, dublin_core("<dc:identifier>c</dc:identifier><dc:title>Alpha</dc:title>"))


def capabilities(client, version="2.0.2"):
    return etree.fromstring(
        client.get("/csw", query_string={**V2, "version": version, "request": "GetCapabilities"}).data
    )


def advertised(client, name):
    return capabilities(client).xpath(f"//*[@name='GetRecords']/*[@name='{name}']/*/text()")


def found(client, *arguments, **attributes):
    return identifiers(client.post("/csw", data=get_records(*arguments, **attributes)).data)


def test_answers_are_valid_by_the_schema(client):
    schema(CSW_SCHEMA).assertValid(capabilities(client))
    for element_set in ("brief", "summary", "full"):
        schema(CSW_SCHEMA).assertValid(
            etree.fromstring(client.post("/csw", data=get_records(element_set=element_set)).data)
        )
    domain = client.get("/csw", query_string={**V2, "request": "GetDomain", "propertyname": "dc:subject"})
    schema(CSW_SCHEMA).assertValid(root := etree.fromstring(domain.data))
    assert [value.text for value in root.iter("{*}Value")] == ["Hunting, fishing"]


def test_every_queryable_can_be_tested(client):
    names = [
        name
        for kind in ("SupportedDublinCoreQueryables", "SupportedISOQueryables", "AdditionalQueryables")
        for name in advertised(client, kind)
    ]
    assert {"apiso:RevisionDate", "apiso:Denominator", "apiso:Degree", "timeperiod.within"} <= set(names)
    for name in names:
        missing = f"<ogc:PropertyIsNull><ogc:PropertyName>{name}</ogc:PropertyName></ogc:PropertyIsNull>"
        assert sorted(found(client, missing) + found(client, f"<ogc:Not>{missing}</ogc:Not>")) == ["a", "b", "c"]


def test_every_spatial_operator_gives_its_answer(client):
    expected = {"BBOX": "ab", "Intersects": "ab", "Within": "a", "Contains": "ab", "Equals": "a", "DWithin": "ab"}
    expected |= dict.fromkeys(("Disjoint", "Beyond", "Touches", "Crosses", "Overlaps"), "")
    assert {element.get("name") for element in capabilities(client).iter("{*}SpatialOperator")} == set(expected)
    for name, names in expected.items():
        distance = '<ogc:Distance units="m">10</ogc:Distance>' * (name in ("DWithin", "Beyond"))
        test = bbox(1, 1, 3, 3, name=name).replace("</gml:Envelope>", f"</gml:Envelope>{distance}")
        assert "".join(sorted(found(client, test))) == names, name


def test_every_function_gives_its_answer(client):
    expected = {"length": "5", "lower": "alpha", "upper": "ALPHA", "trim": "Alpha", "ltrim": "Alpha", "rtrim": "Alpha"}
    assert {element.text for element in capabilities(client).iter("{*}FunctionName")} == set(expected)
    for name, value in expected.items():
        call = f'<ogc:Function name="{name}"><ogc:PropertyName>dc:title</ogc:PropertyName></ogc:Function>'
        assert found(
            client, f"<ogc:PropertyIsEqualTo>{call}<ogc:Literal>{value}</ogc:Literal></ogc:PropertyIsEqualTo>"
        ) == ["a", "c"]


def test_like_takes_the_declared_characters(client):
    assert found(client, like("dc:title", "B?TA*!%", 'wildCard="*" singleChar="?" escapeChar="!"')) == ["b"]
    assert found(client, like("dc:title", "B*", 'wildCard="*" singleChar="?" escapeChar="!" matchCase="true"')) == []


def test_every_record_comes_in_every_schema_and_format(client):
    for name in advertised(client, "outputSchema"):
        for media_type in advertised(client, "outputFormat"):
            response = client.post(
                "/csw", data=get_records(element_set="full", outputSchema=name, outputFormat=media_type)
            )
            assert (response.mimetype, response.data.count(b"Alpha")) == (media_type, 2)


def test_one_record_that_cannot_be_written_does_not_fail_the_page(client, monkeypatch):
    real = writer.generate_iso
    monkeypatch.setattr(
        writer, "generate_iso", lambda entry, *rest: 1 / 0 if entry.record.keywords else real(entry, *rest)
    )
    assert client.post("/csw", data=get_records(outputSchema=GMD)).data.count(b"<gmd:fileIdentifier>") == 3


def test_a_box_ranks_the_fitting_footprint_before_the_global_one(catalog, client):
    store(catalog, iso("z", boxes=[(0, 0, 4, 4)]))
    assert found(client, bbox(0, 0, 4, 4)) == ["z", "a", "b"]


@pytest.mark.parametrize(
    "space", ["http://schemas.xmlsoap.org/soap/envelope/", "http://www.w3.org/2003/05/soap-envelope"]
)
def test_soap_is_answered_in_its_own_version(client, space):
    def post(test):
        return client.post(
            "/csw", data=f'<s:Envelope xmlns:s="{space}"><s:Body>{get_records(test).decode()}</s:Body></s:Envelope>'
        ).data

    assert identifiers(post(operator("EqualTo", "dc:identifier", "a"))) == ["a"]
    assert (
        etree.fromstring(post(operator("EqualTo", "nonsense", "a"))).find(f"{{{space}}}Body/{{{space}}}Fault")
        is not None
    )


def test_version_3_does_not_claim_what_is_absent(client):
    claims = {
        element.get("name").rpartition("/")[2]: "".join(element.itertext())
        for element in capabilities(client, "3.0.0").iter("{*}Constraint")
    }
    assert [claims[name] for name in ("GetRecords-Async-XML", "GetRecords-Distributed-KVP", "Transaction")] == [
        "FALSE",
        "FALSE",
        "TRUE",
    ]
    assert b"OpenSearchDescription" in client.get(claims["OpenSearchDescriptionDocument"]).data


def test_iso_queryables_find_what_the_document_says(catalog, client):
    more = b"""<spatialResolution><MD_Resolution><equivalentScale><MD_RepresentativeFraction><denominator><gco:Integer>25000</gco:Integer>
      </denominator></MD_RepresentativeFraction></equivalentScale></MD_Resolution></spatialResolution><extent>"""
    store(
        catalog, iso("scaled", issued="2011-05-01").replace(b"<extent>", more, 1).replace(b"publication", b"revision")
    )
    assert found(client, "apiso:Denominator < 50000 AND apiso:RevisionDate > '2010'") == ["scaled"]


def test_a_response_handler_is_refused(client):
    body = f'<csw:GetRecords {XMLNS} service="CSW" version="2.0.2"><csw:ResponseHandler>mailto:x@example.org</csw:ResponseHandler></csw:GetRecords>'
    assert b"OptionNotSupported" in client.post("/csw", data=body).data
