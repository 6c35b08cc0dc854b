"""The member node's answers, checked against the schemas that DataONE's Python library ships."""

import hashlib
import io
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from urllib.parse import quote

import pytest
from lxml import etree, html

from pygeoportal.model.access import OPERATOR
from support import dublin_core, eml, iso, store, sysmeta

NODE = "/d1/mn/v2"
EML = "eml://ecoinformatics.org/eml-2.1.1"
SCHEMAS = Path(find_spec("d1_common").origin).parent / "types" / "schemas"
FILES = {"": "dataoneErrors", "v1": "dataoneTypes", "v1.1": "dataoneTypes_v1.1", "v2.0": "dataoneTypes_v2.0"}


class Beside(etree.Resolver):
    def resolve(self, url, _, context):
        name = url.rpartition("/")[2]
        return self.resolve_filename(str(SCHEMAS / (f"{FILES[name]}.xsd" if name in FILES else name)), context)


@cache
def schema(version):
    (parser := etree.XMLParser()).resolvers.add(Beside())
    return etree.XMLSchema(etree.parse(str(SCHEMAS / f"{FILES[version]}.xsd"), parser))


def valid(response, status=200):
    assert (response.status_code, response.mimetype) == (status, "text/xml"), response.text
    root = etree.fromstring(response.data)
    schema((etree.QName(root).namespace or "").rpartition("/")[2]).assertValid(root)
    return root


def error_of(response):
    root = valid(response, response.status_code)
    assert root.get("name") == response.headers["DataONE-Exception-Name"]
    assert int(root.get("errorCode")) == response.status_code
    return response.status_code, root.get("name")


def listed(client, query=""):
    return valid(client.get(f"{NODE}/object?{query}")).xpath("objectInfo/identifier/text()")


@pytest.fixture
def versions(catalog):
    def version(id, year, **more):
        dates = dict.fromkeys(("dateUploaded", "dateSysMetadataModified"), f"{year}-01-01T00:00:00Z")
        return sysmeta(id, EML, seriesId="series", **dates, **more)

    table = sysmeta("table", dateSysMetadataModified="2000-01-01", authoritativeMemberNode="urn:node:FAR", archived=1)
    store(catalog, eml("v1"), version("v1", 2001), eml("v2"), version("v2", 2002, obsoletes="v1"), table)


@pytest.mark.parametrize("path", ["/d1/mn", "/d1/mn/", NODE, f"{NODE}/", f"{NODE}/node"])
def test_the_node_describes_itself(client, path):
    root = valid(client.get(path))
    assert (root.findtext("baseURL"), root.findtext("identifier")) == ("http://localhost/d1/mn", "urn:node:pygeoportal")


def test_the_engines_fields_and_themes_are_listed(client):
    assert valid(client.get(f"{NODE}/query")).xpath("queryEngine/text()") == ["solr"]
    assert "metacatui" in valid(client.get(f"{NODE}/views")).xpath("option/text()")
    fields = valid(client.get(f"{NODE}/query/solr"))
    assert fields.xpath("queryField[name='keywords']/multivalued/text()") == ["true"]
    for name in fields.xpath("queryField[sortable='true']/name/text()"):
        assert client.get(f"{NODE}/query/solr/?q=*:*&sort={name} asc").status_code == 200, name


QUERY = {"q": 'id:"a&b+c%41/é"', "fl": "id"}
ENCODED = f"q={quote(QUERY['q'], safe='')}&fl=id"


@pytest.mark.parametrize(
    ("method", "path", "body"),
    [
        ("GET", f"solr/?{ENCODED}", {}),
        ("GET", f"solr?{ENCODED}", {}),
        ("GET", f"solr/select/?{ENCODED}", {}),
        ("GET", f"solr/{ENCODED}", {}),
        ("GET", f"solr/{quote(ENCODED, safe='')}", {}),
        ("POST", f"solr/{ENCODED}", {}),
        ("POST", "solr/", {"data": QUERY}),
        ("POST", "solr", {"data": QUERY, "content_type": "multipart/form-data"}),
    ],
)
def test_a_query_comes_in_any_form_and_is_answered_in_xml(catalog, client, method, path, body):
    store(catalog, iso("a&b+c%41/é"), iso("other"))
    answer = client.open(f"{NODE}/query/{path}", method=method, **body)
    assert etree.fromstring(answer.data).xpath("result/doc/str/text()") == ["a&b+c%41/é"]


def test_a_wrong_query_is_dataones_error_in_xml_and_solrs_in_json(client):
    answer = client.get(f"{NODE}/query/solr/?q=titel:x")
    assert error_of(answer) == (400, "InvalidRequest") and "titel" in answer.text
    assert "titel" in client.get(f"{NODE}/query/solr/?q=titel:x&wt=json").json["error"]["msg"]


@pytest.mark.parametrize(
    ("query", "wanted"),
    [
        ("", "table v1 v2"),
        ("start=1&count=1", "v1"),
        ("count=0", ""),
        ("start=9", ""),
        ("count=999999", "table v1 v2"),
        ("fromDate=2001-01-01T00:00:00Z", "v1 v2"),
        ("toDate=2001-01-01T00:00:00", "table"),
        ("fromDate=2001-01-01T01:00:00.000+01:00&toDate=2002", "v1"),
        ("formatId=text/csv", "table"),
        ("formatId=text/*", ""),
        ("identifier=v1", "v1"),
        ("identifier=series", "v1 v2"),
        ("identifier=none", ""),
        ("replicaStatus=false", "v1 v2"),
        ("replicaStatus=true", "table v1 v2"),
    ],
)
def test_the_list_obeys_its_parameters(client, versions, query, wanted):
    assert listed(client, query) == wanted.split()


def test_the_list_counts_its_page_and_the_whole(client, versions):
    assert dict(valid(client.get(f"{NODE}/object?start=2&count=5")).attrib) == {
        "count": "1",
        "start": "2",
        "total": "3",
    }


@pytest.mark.parametrize(
    ("path", "named"),
    [
        ("object?count=-1", "count"),
        ("object?start=99999999999", "start"),
        ("object?fromDate=yesterday", "fromDate"),
        ("object?replicaStatus=maybe", "replicaStatus"),
        ("object?nodeId=x", "nodeId"),
        ("object?formatId=a&formatId=b", "formatId"),
        ("object/v1?f=json", "f"),
        ("checksum/v1?checksumAlgorithm=CRC", "checksumAlgorithm"),
        ("checksum/table?checksumAlgorithm=SHA-1", "checksumAlgorithm"),
        ("isAuthorized/v1", "action"),
        ("isAuthorized/v1?action=%00", "action"),
    ],
)
def test_a_wrong_parameter_is_refused_by_name(client, versions, path, named):
    answer = client.get(f"{NODE}/{path}")
    assert error_of(answer) == (400, "InvalidRequest")
    assert named in answer.headers["DataONE-Exception-Description"]


@pytest.mark.parametrize(
    "id", ["doi:10.5/a//b", "/lead/", "https://x.example/?a=1#b", "ฉัน%2F+", "two words", "x" * 900]
)
def test_any_identifier_is_listed_validly_and_read(catalog, client, id):
    store(catalog, document := iso(id))
    (name,) = listed(client)
    assert name == id or (name.startswith("sha256:") and (" " in id or len(id) > 800))
    for path in {quote(id, safe=""), quote(id), quote(name)}:
        assert client.get(f"{NODE}/object/{path}").data == document
        assert valid(client.get(f"{NODE}/meta/{path}")).findtext("identifier") == name
    assert listed(client, f"identifier={quote(name)}") == [name]


def test_a_series_leads_to_its_newest_version(client, versions):
    assert client.get(f"{NODE}/object/series").data == eml("v2")
    assert valid(client.get(f"{NODE}/meta/series")).findtext("identifier") == "v2"


def test_system_metadata_are_made_for_a_record_that_has_none(catalog, client):
    store(catalog, document := iso("plain"), owner="alice")
    root, head = valid(client.get(f"{NODE}/meta/plain")), client.head(f"{NODE}/object/plain")
    digest = hashlib.sha256(document).hexdigest()
    assert [root.findtext(name) for name in ("size", "checksum", "rightsHolder")] == [
        str(len(document)),
        digest,
        "alice",
    ]
    assert (head.headers["DataONE-Checksum"], head.content_length) == (f"SHA-256,{digest}", len(document))
    assert head.headers["DataONE-FormatId"] == root.findtext("formatId") == "http://www.isotc211.org/2005/gmd"


def test_system_metadata_have_todays_rules_and_successor(catalog, client, versions, user):
    assert valid(client.get(f"{NODE}/meta/v1")).findtext("obsoletedBy") == "v2"
    assert valid(client.get(f"{NODE}/meta/v2")).xpath("accessPolicy/allow/*/text()") == ["public", "read"]
    with catalog.edit() as editor:
        editor.set_visibility("v2", "private", OPERATOR)
    assert valid(client.get(f"{NODE}/meta/v2", headers=user("holder"))).find("accessPolicy") is None


def test_stored_system_metadata_keep_what_is_sound_and_lose_what_is_invalid(catalog, client):
    more = """<mediaType name="text/csv"><property name="header">présent</property></mediaType>
      <replica><replicaMemberNode>urn:node:A</replicaMemberNode></replica><serialVersion>7</serialVersion>
      <replicationPolicy numberReplicas="many" replicationAllowed="true"><blockedMemberNode/></replicationPolicy></d1:"""
    text = '<?xml version="1.0" encoding="UTF-16"?>' + sysmeta("odd", "", size="big").decode().replace("</d1:", more)
    store(catalog, text.encode("utf-16"))
    root = valid(client.get(f"{NODE}/meta/odd"))
    assert [root.findtext("serialVersion"), root.findtext("mediaType/property")] == ["7", "présent"]
    assert dict(root.find("replicationPolicy").attrib) == {"replicationAllowed": "true"}


@pytest.mark.parametrize(("asked", "name"), [("", "MD5"), ("SHA-1", "SHA-1"), ("sha256", "SHA-256")])
def test_a_checksum_is_that_of_the_bytes(client, versions, asked, name):
    root = valid(client.get(f"{NODE}/checksum/v1?checksumAlgorithm={asked}"))
    assert (root.get("algorithm"), root.text) == (name, hashlib.new(name.replace("-", ""), eml("v1")).hexdigest())


def test_an_object_whose_bytes_are_elsewhere_is_described_but_not_served(client, versions):
    assert client.head(f"{NODE}/object/table").content_length == 100
    assert valid(client.get(f"{NODE}/checksum/table")).text == "0"
    assert error_of(client.get(f"{NODE}/object/table")) == (404, "NotFound")


def test_a_download_has_its_file_name_and_cannot_run(catalog, client):
    store(catalog, eml("e"), sysmeta("e", EML, fileName='Łąka "1".xml'))
    headers = client.get(f"{NODE}/object/e").headers
    assert headers["Content-Disposition"].endswith("filename*=UTF-8''%C5%81%C4%85ka%20%221%22.xml")
    assert "sandbox" in headers["Content-Security-Policy"]


@pytest.mark.parametrize(("name", "statuses"), [("", "200 401 401"), ("bob", "200 200 401"), ("holder", "200 200 200")])
def test_each_permission_is_tested(catalog, client, user, name, statuses):
    store(catalog, sysmeta("t", allow=[("public", "write")]))
    headers = user(name) if name else {}
    actions = ("read", "write", "changePermission")
    answers = [client.get(f"{NODE}/isAuthorized/t?action={action}", headers=headers) for action in actions]
    assert [str(answer.status_code) for answer in answers] == statuses.split()
    for refusal in (answer for answer in answers if answer.status_code == 401):
        assert error_of(refusal) == (401, "NotAuthorized") and "Basic" not in refusal.headers["WWW-Authenticate"]


@pytest.mark.parametrize("method", ["GET", "HEAD"])
@pytest.mark.parametrize("call", ["object/{}", "meta/{}", "checksum/{}", "views/x/{}", "isAuthorized/{}?action=write"])
@pytest.mark.parametrize("name", ["ลับ", "series"])
def test_a_private_record_answers_as_a_missing_one_headers_and_all(catalog, client, method, call, name):
    def answer():
        response = client.open(f"{NODE}/{call.format(quote(name))}", method=method)
        return response.status_code, list(response.headers), response.data

    missing = answer()
    store(catalog, eml("ลับ"), sysmeta("ลับ", EML, allow=(), seriesId="series"))
    assert answer() == missing and missing[0] == 404


def test_a_view_has_the_mark_that_metacatui_needs_and_keeps_text_as_text(catalog, client):
    text = "<img src=x onerror=alert(1)>"
    links = [("javascript:alert(1)", ""), ('https://example.org/"onclick="x', "")]
    document = iso(
        "v", "Tides", "Of the bay", ["a<b"], [(1, 2, 3, 4)], ["1990"], organisation="Fish & Game", links=links
    )
    store(catalog, document, dublin_core("<dc:identifier>&lt;img/src=x/onerror=alert(1)&gt;</dc:identifier>"))
    answer = client.get(f"{NODE}/views/metacatui/v")
    page = html.fragment_fromstring(answer.text)
    assert 'id="Metadata"' in answer.text and answer.mimetype == "text/html"
    assert all(words in page.text_content() for words in ("Tides", "Of the bay", "a<b", "Fish & Game", "1990"))
    assert page.xpath("//*[@class='northBoundingCoordinate']/@data-value") == ["4.0"]
    assert all(url.startswith("http") for url in page.xpath("//@href")) and not page.xpath("//@onclick")
    page = html.fragment_fromstring(client.get(f"{NODE}/views/unknown/{quote(text.replace(' ', '/'))}").text)
    assert "<img" in page.text_content() and not page.xpath("//img")


@pytest.mark.parametrize(
    "call",
    ["POST object", "PUT object/v1", "DELETE object/v1", "PUT meta", "PUT archive/v1", "POST generate", "GET log"],
)
def test_writing_is_not_implemented(client, versions, user, call):
    method, path = call.split()
    data = {"pid": "new", "object": (io.BytesIO(eml("new")), "content.bin")}
    answer = client.open(f"{NODE}/{path}", method=method, data=data, headers=user("root", admin=True))
    assert error_of(answer) == (501, "NotImplemented")
    assert listed(client) == ["table", "v1", "v2"]


@pytest.mark.parametrize(
    "path", [f"{NODE}/nonsense", f"{NODE}/query/sql", "/d1/mn/v1/node", f"{NODE}/meta/a%0D%0Ab%00"]
)
def test_an_unknown_address_is_not_found(client, path):
    assert error_of(client.get(path)) == (404, "NotFound")


def test_wrong_credentials_are_an_invalid_token(client):
    assert error_of(client.get(f"{NODE}/object", headers={"Authorization": "Bearer no"})) == (401, "InvalidToken")


def test_other_sites_may_read_answers_and_their_headers(client, versions, user):
    for path, header in (("object/v1", "DataONE-Checksum"), ("object/none", "DataONE-Exception-Name")):
        headers = client.get(f"{NODE}/{path}").headers
        assert headers["Access-Control-Allow-Origin"] == "*" and header in headers["Access-Control-Expose-Headers"]
    asked = client.options(f"{NODE}/query/solr/")
    assert asked.status_code == 200 and "POST" in asked.headers["Access-Control-Allow-Methods"]
    assert "Access-Control-Allow-Origin" not in client.get(f"{NODE}/object/v1", headers=user("bob")).headers
