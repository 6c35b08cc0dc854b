"""ISO output as CSW and OAI-PMH give it."""

import pytest
import requests
from lxml import etree
from sickle import Sickle

from pygeoportal import limits
from pygeoportal.settings import Settings
from support import case, dublin_core, eml, get_records, iso, read, store

GMD, GMI = "http://www.isotc211.org/2005/gmd", "http://www.isotc211.org/2005/gmi"
MDB, FGDC = "http://standards.iso.org/iso/19115/-3/mdb/2.0", "http://www.opengis.net/cat/csw/csdgm"
GML32 = "http://www.opengis.net/gml/3.2"
SERIES = iso("series", periods=[("2001", "2002")], gml=GML32).replace(b"<dateStamp>", b"<!-- kept --><dateStamp>")
IMAGERY = (
    iso("imagery")
    .replace(b"<MD_Metadata", f'<gmi:MI_Metadata xmlns:gmi="{GMI}"'.encode())
    .replace(b"</MD_Metadata", b"</gmi:MI_Metadata")
)
DATED = dublin_core("<dc:identifier>dated</dc:identifier><dct:temporal>1990s</dct:temporal>")
GEOJSON = b'{"type": "Feature", "geometry": {"type": "Point", "coordinates": [1, 2]}}'


def canonical(root, **options):
    root = etree.fromstring(root) if isinstance(root, bytes) else root
    return etree.canonicalize(
        etree.tostring(root, encoding="unicode", with_tail=False), with_comments=True, rewrite_prefixes=True, **options
    )


def by_id(client, identifier, schema=GMD, element_set="full", **more):
    asked = {"service": "CSW", "version": "2.0.2", "request": "GetRecordById", "id": identifier, "outputSchema": schema}
    return etree.fromstring(client.get("/csw", query_string={**asked, "elementSetName": element_set, **more}).data)[0]


def from_oai(client, identifier, prefix, **more):
    answer = client.get(
        "/oaipmh", query_string={"verb": "GetRecord", "identifier": identifier, "metadataPrefix": prefix, **more}
    )
    return etree.fromstring(answer.data).find("*/*/{http://www.openarchives.org/OAI/2.0/}metadata")[0]


@pytest.fixture
def records(catalog):
    store(
        catalog,
        SERIES,
        IMAGERY,
        eml("e.1"),
        case("fgdc-onlink"),
        case("service-record"),
        DATED,
    )


def test_every_real_record_is_its_file_as_an_original_and_as_its_own(corpus_server, real_documents):
    files = {canonical(content) for name, content in real_documents.items() if name.startswith("iso-")}
    body = get_records("metadataFormat = 'iso19139'", element_set="full", outputSchema=GMD, maxRecords=500)
    for url, asked in (
        (f"{corpus_server.url}/csw?iso=original", body),
        (f"{corpus_server.url}/csw", body.replace(GMD.encode(), b"own")),
    ):
        served = etree.fromstring(requests.post(url, asked).content).find("{*}SearchResults")
        assert (
            len(served) > 160 and [read(etree.tostring(one)).id for one in served if canonical(one) not in files] == []
        )
    # Sickle drops the white space between elements.
    files = {canonical(one, strip_text=True) for one in served}
    harvested = Sickle(f"{corpus_server.url}/oaipmh?iso=original").ListRecords(metadataPrefix="iso19139")
    assert sum(
        canonical(one.xml.find("{*}metadata")[0], strip_text=True) in files for one in harvested if not one.deleted
    ) == len(served)


def test_the_default_form_has_the_old_gml_and_the_original_its_own(client, records):
    for get in (by_id, lambda *given, **more: from_oai(*given, "iso19139", **more)):
        assert get(client, "series").find(".//{http://www.opengis.net/gml}TimePeriod") is not None
        assert get(client, "imagery").tag == f"{{{GMD}}}MD_Metadata"
        assert canonical(get(client, "series", iso="original")) == canonical(SERIES)
        assert canonical(get(client, "imagery", iso="original")) == canonical(IMAGERY)


def test_a_generated_original_has_gml_3_2(client, records):
    assert by_id(client, "dated", iso="original").find(f".//{{{GML32}}}TimePeriod") is not None


@pytest.mark.parametrize("settings", [Settings(csw={"iso": "original"})])
def test_the_operator_chooses_the_default_form(client, records):
    assert (by_id(client, "imagery").tag, by_id(client, "imagery", iso="compatible").tag) == (
        f"{{{GMI}}}MI_Metadata",
        f"{{{GMD}}}MD_Metadata",
    )


def test_advertised_addresses_and_resumption_tokens_keep_the_form(client, records, monkeypatch):
    capabilities = client.get("/csw?service=CSW&version=2.0.2&request=GetCapabilities&iso=original&axis=lonlat").data
    assert set(etree.fromstring(capabilities).xpath("//*[local-name() = 'Post']/@*[local-name() = 'href']")) == {
        "http://localhost/csw?axis=lonlat&iso=original"
    }
    assert "<baseURL>http://localhost/oaipmh?iso=original<" in client.get("/oaipmh?verb=Identify&iso=original").text
    monkeypatch.setattr(limits, "OAI_RECORDS", 1)
    page, later = client.get("/oaipmh?verb=ListRecords&metadataPrefix=iso19139&iso=original").data, b""
    while token := etree.fromstring(page).findtext("*/{*}resumptionToken"):
        later += (page := client.get("/oaipmh", query_string={"verb": "ListRecords", "resumptionToken": token}).data)
    assert b"MI_Metadata" in later


def test_an_unknown_form_is_refused(client, records):
    for path in ("/csw?service=CSW&request=GetCapabilities&", "/oaipmh?verb=Identify&", "/records/series?f=iso&"):
        assert "compatible or original" in client.get(f"{path}iso=raw").text


@pytest.mark.parametrize(
    ("identifier", "schema", "content"),
    [
        ("e.1", "eml://ecoinformatics.org/eml-2.1.1", eml("e.1")),
        ("03c-fgdc-onlink", FGDC, case("fgdc-onlink")),
        ("imagery", GMI, IMAGERY),
    ],
)
def test_a_record_is_unchanged_as_own_and_in_the_schema_that_it_is_stored_in(
    client, records, identifier, schema, content
):
    for found in (
        by_id(client, identifier, "own"),
        by_id(client, identifier, schema),
        from_oai(client, identifier, "own"),
    ):
        assert canonical(found) == canonical(content)
    page = etree.fromstring(client.post("/csw", data=get_records(outputSchema=schema)).data).find("{*}SearchResults")
    assert (page.get("numberOfRecordsMatched"), list(map(canonical, page))) == ("1", [canonical(content)])
    assert "is not stored in that schema" in "".join(by_id(client, "series", schema).itertext())


def test_only_the_schemas_of_readable_records_are_advertised(catalog, client, user):
    store(catalog, eml("e.1"), private=True)
    asked = "/csw?service=CSW&version=2.0.2&request=GetCapabilities"
    assert ["eml-2.1.1" in client.get(asked, headers=who).text for who in ({}, user("root", admin=True))] == [
        False,
        True,
    ]


def test_data_that_are_not_xml_come_as_iso_in_place_of_their_own(catalog, client):
    store(catalog, GEOJSON)
    page = etree.fromstring(client.post("/csw", data=get_records(outputSchema="own")).data).find("{*}SearchResults")
    assert [record.tag for record in page] == [f"{{{GMD}}}MD_Metadata"]


def test_every_record_can_be_had_as_iso_19115_3(client, records):
    page = etree.fromstring(client.post("/csw", data=get_records(element_set="full", outputSchema=MDB)).data).find(
        "{*}SearchResults"
    )
    assert [record.tag for record in page] == [f"{{{MDB}}}MD_Metadata"] * 6
    assert from_oai(client, "e.1", "iso19115-3").tag == f"{{{MDB}}}MD_Metadata"


@pytest.mark.parametrize("element_set", ["brief", "summary", "full"])
@pytest.mark.parametrize(("schema", "form"), [(GMD, "compatible"), (GMD, "original"), (MDB, "compatible")])
def test_a_service_stays_a_service(client, records, element_set, schema, form):
    found = by_id(client, "service", schema, element_set, iso=form).find(
        "{*}identificationInfo/{*}SV_ServiceIdentification"
    )
    assert "".join(found.find("{*}serviceType").itertext()).strip() == "view"


def test_the_date_stamp_keeps_its_written_form_until_the_record_changes(catalog, client):
    def stamps():
        return {by_id(client, "a", element_set=name).findtext("{*}dateStamp/*") for name in ("summary", "full")}

    store(catalog, iso("a", stamp="2020-02-02"))
    assert stamps() == {"2020-02-02"}
    store(catalog, iso("a", "Changed", stamp="2020-02-02"))
    (stamp,) = stamps()
    assert stamp > "2024" and "T" in stamp


def test_only_those_who_may_write_are_told_what_is_left_out(catalog, client, user):
    store(catalog, iso("a").replace(b"<dateStamp>", b"<colour>Blue</colour><dateStamp>"), owner="ana")
    ana = user("ana")
    assert any(
        'leaves out colour "Blue"' in message
        for message in client.get("/records/a?f=json", headers=ana).json["warnings"]
    )
    assert ["leaves out colour" in client.get("/records/a", headers=who).text for who in (ana, {})] == [True, False]
    assert "leaves out" not in client.get("/records/a?f=json").text
