"""Clients that page as CKAN and GeoNetwork do, and would delete whatever they did not see."""

import pytest
import requests
from lxml import etree
from owslib.csw import CatalogueServiceWeb
from owslib.fes import SortBy, SortProperty

from pygeoportal_plugins.formats.iso.schema import SCHEMAS
from support import get_records, iso_schemas, read

GMD = "http://www.isotc211.org/2005/gmd"


@pytest.fixture(scope="module")
def listed(corpus_server):
    query = {"q": "formatType:METADATA AND metadataFormat:* AND -obsoletedBy:*", "fl": "id", "rows": 5000, "wt": "json"}
    return {doc["id"] for doc in requests.get(f"{corpus_server.url}/solr/select", query).json()["response"]["docs"]}


@pytest.fixture(scope="module")
def validate():
    """As CKAN does, but for what describes a service, whose schema CKAN lacks."""
    data, service = iso_schemas(SCHEMAS, "gmx"), iso_schemas(SCHEMAS, "gmx", "srv")
    return lambda written: (service if b"SV_ServiceIdentification" in written else data).assertValid(
        etree.fromstring(written)
    )


def test_ckan_sees_every_record(corpus_server, listed):
    csw, seen, start = CatalogueServiceWeb(f"{corpus_server.url}/csw"), set(), 0
    while not start or start <= csw.results["matches"]:
        csw.getrecords2(
            esn="brief", outputschema=GMD, startposition=start, sortby=SortBy([SortProperty("dc:identifier")])
        )
        seen |= set(csw.records)
        start += 10
    assert seen == listed and len(listed) > 500


def test_geonetwork_sees_every_record_once_and_each_has_a_date(corpus_server, listed, validate):
    seen, start = [], 1
    while start:
        body = get_records(element_set="summary", outputSchema=GMD, maxRecords=20, startPosition=start)
        body = body.replace(b'"csw:Record"', f'"csw:Record gmd:MD_Metadata" xmlns:gmd="{GMD}"'.encode())
        results = etree.fromstring(requests.post(f"{corpus_server.url}/csw", body).content).find("{*}SearchResults")
        assert int(results.get("numberOfRecordsReturned")) == len(results)
        for record in results:
            validate(etree.tostring(record))
            assert record.findtext("{*}dateStamp/*")
            seen.append(record.findtext("{*}fileIdentifier/*"))
        start = int(results.get("nextRecord"))
    assert sorted(seen) == sorted(listed)


def test_every_full_iso_record_is_valid_and_keeps_its_places_periods_keywords_and_links(
    corpus_server, listed, validate
):
    body = get_records(element_set="full", outputSchema=GMD, maxRecords=5000)
    results = etree.fromstring(requests.post(f"{corpus_server.url}/csw", body).content).find("{*}SearchResults")
    assert len(results) == len(listed)
    with requests.Session() as session:
        for element in results:
            written = etree.tostring(element)
            assert element.tag == f"{{{GMD}}}MD_Metadata"
            validate(written)
            record = read(written)
            stored = session.get(f"{corpus_server.url}/records/{requests.utils.quote(record.id, '')}?f=json").json()
            assert {tuple(box) for box in stored["boxes"]} <= set(record.footprint.all_boxes()), record.id
            intervals = [["now" if end is None else end for end in (i.lower, i.upper)] for i in record.period.intervals]
            assert intervals == stored["timeperiod"]["intervals"], record.id
            assert set(stored["keywords"]) <= set(record.keywords), record.id
            assert len({link["url"] for link in stored["links"]}) == len({link.url for link in record.links}), record.id
    assert "Traceback" not in corpus_server.log.read_text()
