"""OWSLib, Sickle and GDAL against a real server."""

import json
import shutil
import subprocess

import pytest
from owslib import fes, fes2
from owslib.csw import CatalogueServiceWeb
from owslib.ogcapi.records import Records
from sickle import Sickle

from support import need

ROADS = "urn:x:roads/1"


def test_owslib_searches_and_asks_for_domains_in_csw_2(small_server):
    csw = CatalogueServiceWeb(f"{small_server.url}/csw")
    csw.getrecords2([[fes.PropertyIsLike("csw:AnyText", "roads"), fes.BBox([39, 16, 42, 19])]], esn="full")
    assert [(name, record.bbox.minx) for name, record in csw.records.items()] == [(ROADS, "17.0")]
    csw.getdomain("dc:subject", "property")
    assert csw.results["values"] == ["Transport"]
    csw.describerecord("gmd:MD_Metadata")
    assert b"MD_Metadata_Type" in csw.response


def test_owslib_searches_in_csw_3(small_server):
    csw = CatalogueServiceWeb(f"{small_server.url}/csw", version="3.0.0")
    csw.getrecords([fes2.PropertyIsLike("dc:title", "%chad")], esn="full")
    assert list(csw.records) == [ROADS]
    csw.getrecordbyid(["point"])
    assert b"station" in csw.response


def test_owslib_reads_records_as_qgis_needs_them(small_server):
    records = Records(f"{small_server.url}/ogcapi")
    assert records.records() == ["records"] and records.collection("records")["title"]
    assert "/collections/records/items" in records.api()["paths"]
    found = records.collection_items("records", limit=10, offset=0)
    assert (found["numberMatched"], found["numberReturned"]) == (5, 5)
    assert {feature["geometry"] and feature["geometry"]["type"] for feature in found["features"]} == {None, "Polygon"}
    assert records.collection_items("records", q="roads", bbox=[16, 39, 19, 42])["numberMatched"] == 1
    assert records.collection_item("records", ROADS)["links"][-1]["type"] == "OGC:WMS"


def test_sickle_harvests_the_whole_corpus(corpus_server):
    client = Sickle(f"{corpus_server.url}/oaipmh")
    total = Records(f"{corpus_server.url}/ogcapi").collection_items("records")["numberMatched"]
    harvested = [record for record in client.ListRecords(metadataPrefix="oai_dc") if not record.deleted]
    assert len({record.header.identifier for record in harvested}) == len(harvested) == total > 500
    assert all(record.metadata["identifier"][0] == record.header.identifier for record in harvested)


@pytest.mark.parametrize(
    ("source", "layer", "field"),
    [
        ("CSW:{}/csw", "records", "identifier"),
        ("OAPIF:{}/ogcapi", "footprints", "docid"),
        ("OAPIF:{}/ogcapi", "records", "id"),
    ],
)
def test_gdal_reads_what_lies_in_a_box(small_server, source, layer, field):
    need(shutil.which("ogr2ogr"), "GDAL (gdal-bin)")
    line = [
        "ogr2ogr",
        "-f",
        "GeoJSON",
        "/vsistdout/",
        source.format(small_server.url),
        layer,
        "-spat",
        "16",
        "39",
        "19",
        "42",
    ]
    features = json.loads(subprocess.run(line, capture_output=True, check=True).stdout)["features"]
    assert [feature["properties"][field] for feature in features] == [ROADS]
