"""DataONE's Python client against a real server. It validates each document that it reads."""

import hashlib
import shutil
from datetime import UTC, datetime
from urllib.parse import quote

import pytest
from d1_client.mnclient_2_0 import MemberNodeClient_2_0
from d1_client.solr_client import SolrClient
from d1_common.types import exceptions
from lxml import etree, html

from support import serving

ROADS = "urn:x:roads/1"


def client_of(server):
    return MemberNodeClient_2_0(f"{server.url}/d1/mn")


@pytest.fixture
def node(small_server):
    return client_of(small_server)


def test_the_client_learns_what_the_node_offers(node):
    assert node.ping()
    assert node.getCapabilities().baseURL == node.base_url
    assert "title" in [field.name for field in node.getQueryEngineDescription("solr").queryField]
    assert "metacatui" in node.listViews().option


@pytest.mark.parametrize("do_post", [False, True])
@pytest.mark.parametrize("start", ["", "?"])
def test_the_client_queries(node, start, do_post):
    query = f"{start}q={quote('+title:Łódź && -id:a')}&fl=id"
    assert node.query("solr", f"{query}&wt=json", do_post=do_post)["response"]["docs"] == [{"id": "point"}]
    assert etree.fromstring(node.query("solr", query, do_post=do_post).content).findtext("result/doc/str") == "point"


def test_the_solr_client_finds_a_record(node):
    assert SolrClient(node.base_url).get_object(ROADS)["title"] == "Main Roads of Chad"


def test_the_client_lists_and_reads(node):
    assert node.listObjects(fromDate=datetime(2000, 1, 1, tzinfo=UTC), replicaStatus=False, count=2).total == 5
    content, system = node.get(ROADS).content, node.getSystemMetadata(ROADS)
    assert (system.size, system.checksum.value()) == (len(content), hashlib.sha256(content).hexdigest())
    assert node.getChecksum(ROADS, "SHA-1").value() == hashlib.sha1(content).hexdigest()
    assert node.describe(ROADS)["Content-Length"] == str(len(content))
    assert "Main Roads of Chad" in node.view("default", ROADS).text
    assert node.isAuthorized(ROADS, "read") and not node.isAuthorized(ROADS, "write")


def test_the_client_raises_each_error_by_its_name(node):
    for call in (node.get, node.describe, node.getSystemMetadata, node.getChecksum):
        with pytest.raises(exceptions.NotFound, match="there is no record"):
            call("ไม่มี/1")
    with pytest.raises(exceptions.InvalidRequest, match="titel"):
        node.query("solr", "q=titel:roads")
    with pytest.raises(exceptions.NotImplemented):
        node.create("new", b"a,b", node.getSystemMetadata(ROADS))


def test_the_client_reads_every_entry_of_the_corpus(corpus_server):
    node = client_of(corpus_server)
    listing = node.listObjects(count=5000)
    assert listing.total == len(listing.objectInfo) > 300
    for info in listing.objectInfo:
        name = info.identifier.value()
        system = node.getSystemMetadata(name)
        assert (system.identifier.value(), system.size, system.formatId) == (name, info.size, info.formatId)
        assert node.describe(name)["DataONE-Checksum"].endswith(info.checksum.value())
        assert html.fragment_fromstring(node.view("metacatui", name).text).get("id") == "Metadata"


def test_the_client_reads_the_corpus_pairs_as_they_were_stated(corpus, tmp_path):
    (folder := tmp_path / "pairs").mkdir()
    pairs = {}
    for system in (corpus / "sysmeta").glob("sm-*-?????.xml"):
        (document,) = (path for path in corpus.glob(f"*/*{system.name[3:]}") if path != system)
        shutil.copy(document, folder)
        shutil.copy(system, folder / f"{document.stem}.sysmeta.xml")
        pairs[document] = etree.parse(system)
    assert len(pairs) == 70
    with serving(tmp_path / "data", folder) as server:
        node = client_of(server)
        for document, stated in pairs.items():
            name = stated.findtext("identifier")
            if not stated.xpath("accessPolicy/allow[subject='public']"):
                with pytest.raises(exceptions.NotFound):
                    node.get(name)
                continue
            system = node.getSystemMetadata(name)
            assert node.get(name).content == document.read_bytes()
            assert system.checksum.value() == stated.findtext("checksum")
            assert system.serialVersion == int(stated.findtext("serialVersion"))
            assert system.rightsHolder.value() == stated.findtext("rightsHolder")
            assert system.dateUploaded == datetime.fromisoformat(stated.findtext("dateUploaded"))
            assert len(system.replica) == len(stated.findall("replica"))
