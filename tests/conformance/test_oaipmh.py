"""OAI-PMH 2.0, as the Open Archives Initiative's validator checks it. Each answer is held against the grammar."""

import re
from contextlib import closing
from pathlib import Path

import pytest
from lxml import etree

from pygeoportal import limits
from pygeoportal.catalog import Catalog
from pygeoportal.settings import Settings
from pygeoportal.web.app import create_app
from pygeoportal.web.protocols.oaipmh.arguments import Listing
from support import CSW_SCHEMA, dublin_core, iso, schema, store

GRAMMAR = etree.RelaxNG(file=str(Path(__file__).with_name("oaipmh.rng")))
LOCATION = "{http://www.w3.org/2001/XMLSchema-instance}schemaLocation"
DC = "metadataPrefix=oai_dc"
SITE = "site:example.org~2F~7Eann~2Foai~3Fset~3Dmaps"
ODD_TYPE = "type:carte~20~C3~A0~20l~27~C3~A9chelle~201~3A50"


def typed(id, kind):
    return dublin_core(f"<dc:identifier>{id}</dc:identifier><dc:title>A title</dc:title><dc:type>{kind}</dc:type>")


def ask(client, query, method="GET", **more):
    place = {"query_string": query} if method == "GET" else {"data": query}
    response = client.open("/oaipmh", method=method, content_type="application/x-www-form-urlencoded", **place, **more)
    assert (response.status_code, response.mimetype) == (200, "text/xml")
    GRAMMAR.assertValid(root := etree.fromstring(response.data))
    return root


def texts(root, name):
    return [element.text for element in root.iter(f"{{http://www.openarchives.org/OAI/2.0/}}{name}")]


def code(root):
    return root.find("{*}error").get("code")


def listed(client, query, verb="ListIdentifiers", **more):
    """The identifiers of a whole list, with a dash before those that are deleted."""
    root, found = ask(client, f"verb={verb}&{DC}&{query}", **more), []
    while True:
        token = root.find("*/{*}resumptionToken")
        assert token is None or int(token.get("cursor")) == len(found)
        found += [f"{'-' if one.get('status') else ''}{one[0].text}" for one in root.iter("{*}header")]
        if token is None or not token.text:
            assert token is None or int(token.get("completeListSize")) == len(found)
            return found
        root = ask(client, f"verb={verb}&resumptionToken={token.text}", **more)


@pytest.fixture(scope="module")
def repository(tmp_path_factory):
    with closing(Catalog(tmp_path_factory.mktemp("oai") / "data", Settings())) as catalog:
        pathed = iso("b").replace(
            b"<MD_Metadata",
            b'<MD_Metadata xmlns:s="http://www.w3.org/2001/XMLSchema-instance" s:schemaLocation="http://www.isotc211.org/2005/gmd ../gmd.xsd"',
        )
        store(catalog, iso("a"), pathed, typed("c", "Carte à l'échelle 1:50"), typed("gone", "Software"))
        harvested = typed("d", "Dataset"), typed("e", "Service"), typed("f", "Service")
        store(catalog, *harvested, source="https://example.org/~ann/oai?set=maps&key=hush")
        store(catalog, typed("secret", "Sound"), source="https://hidden.example/csw", owner="alice", private=True)
        with catalog.edit() as editor:
            editor.delete("gone")
        catalog.accounts.add("alice", "secret")
        client = create_app(catalog).test_client()
        client.alice = {"Authorization": f"Bearer {catalog.accounts.issue_token('alice')}"}
        yield client


@pytest.mark.parametrize("method", ["GET", "POST"])
def test_each_verb_answers_and_repeats_its_arguments(repository, method):
    for query in (
        "verb=Identify",
        "verb=ListSets",
        "verb=ListMetadataFormats",
        "verb=ListMetadataFormats&identifier=a",
        f"verb=GetRecord&identifier=a&{DC}",
        f"verb=ListIdentifiers&{DC}&set=type",
        f"verb=ListRecords&{DC}&from=1969-01-01&until=9999-12-31",
    ):
        _, echo, answer = ask(repository, query, method)
        assert dict(echo.attrib) == dict(pair.split("=") for pair in query.split("&"))
        assert (echo.text, etree.QName(answer).localname) == ("http://localhost/oaipmh", echo.get("verb"))


@pytest.mark.parametrize(
    ("settings", "address"),
    [
        (Settings(), "postmaster@localhost.invalid"),
        (Settings(url="http://127.0.0.1:8000"), "postmaster@localhost.invalid"),
        (Settings(url="https://maps.example.org/geo"), "postmaster@maps.example.org"),
        (Settings(service={"email": "mailto:ada@example.org"}), "ada@example.org"),
    ],
)
def test_identify_gives_its_own_url_and_an_address_with_a_domain(client, address):
    root = ask(client, "verb=Identify")
    assert (texts(root, "adminEmail"), texts(root, "baseURL")) == ([address], texts(root, "request"))


def test_a_record_is_listed_from_and_until_its_own_datestamp(repository):
    (stamp,) = texts(ask(repository, f"verb=GetRecord&identifier=a&{DC}"), "datestamp")
    assert stamp >= texts(ask(repository, "verb=Identify"), "earliestDatestamp")[0]
    for bound in (stamp, stamp[:10]):
        assert "a" in listed(repository, f"from={bound}&until={bound}", "ListRecords")


@pytest.mark.parametrize(
    ("query", "expected"),
    [
        ("junk", "badVerb"),
        ("verb=junk", "badVerb"),
        ("verb=Identify&verb=Identify", "badVerb"),
        (f"verb=GetRecord&{DC}", "badArgument"),
        ("verb=GetRecord&identifier=a", "badArgument"),
        (f'verb=GetRecord&identifier=no"such&{DC}', "idDoesNotExist"),
        (f"verb=GetRecord&identifier=secret&{DC}", "idDoesNotExist"),
        ("verb=GetRecord&identifier=a&metadataPrefix=marc", "cannotDisseminateFormat"),
        ("verb=ListRecords", "badArgument"),
        ("verb=ListRecords&metadataPrefix=a/b", "badArgument"),
        ("verb=ListIdentifiers&from=junk", "badArgument"),
        (f"verb=ListRecords&{DC}&from=junk", "badArgument"),
        (f"verb=ListRecords&{DC}&until=junk", "badArgument"),
        (f"verb=ListRecords&{DC}&until=2002-02-30", "badArgument"),
        (f"verb=ListRecords&{DC}&from=2002-02-05&until=2002-02-06T05:35:00Z", "badArgument"),
        (f"verb=ListRecords&{DC}&from=2003-01-01&until=2002-01-01", "badArgument"),
        (f"verb=ListRecords&{DC}&set=a/b", "badArgument"),
        (f"verb=ListRecords&{DC}&until=1969-01-01T00:00:00Z", "noRecordsMatch"),
        (f"verb=ListIdentifiers&{DC}&until=0001-01-01", "noRecordsMatch"),
        *((f"verb=ListRecords&{DC}&set={spec}", "noRecordsMatch") for spec in ("none", "type:none", "site:~FF~")),
        ("verb=ListRecords&resumptionToken=junk", "badResumptionToken"),
        (f"verb=ListRecords&resumptionToken={Listing('oai_dc', 0, 2**63).token()}", "badResumptionToken"),
        ("verb=ListSets&resumptionToken=junk", "badResumptionToken"),
        ("verb=ListIdentifiers&resumptionToken=junk&until=2000-02-05", "badArgument"),
    ],
)
def test_a_bad_request_gets_its_code(repository, query, expected):
    root = ask(repository, query)
    assert code(root) == expected
    assert bool(root[1].attrib) == (expected not in ("badVerb", "badArgument"))


def test_each_payload_names_the_advertised_schema_even_when_it_is_cut_out(repository):
    formats = {one[0].text: (one[2].text, one[1].text) for one in ask(repository, "verb=ListMetadataFormats")[2]}
    del formats["own"]
    for prefix, (namespace, location) in formats.items():
        ask(repository, query := f"verb=ListRecords&metadataPrefix={prefix}")
        payloads = re.findall(rb"(?s)<metadata>(.*?)</metadata>", repository.get(f"/oaipmh?{query}").data)
        assert len(payloads) == 6
        for root in map(etree.fromstring, payloads):
            assert (etree.QName(root).namespace, root.get(LOCATION)) == (namespace, f"{namespace} {location}")
            if prefix == "csw-record":
                schema(CSW_SCHEMA).assertValid(root)


def test_dublin_core_leads_to_the_records_page(repository):
    root = ask(repository, f"verb=GetRecord&identifier=a&{DC}")
    assert [one.text for one in root.findall(".//{*}dc/{*}identifier")] == ["a", "http://localhost/records/a"]


def test_there_is_a_set_for_each_type_and_site_that_the_caller_may_read(repository):
    public = ["type", ODD_TYPE, "type:dataset", "type:service", "site", SITE]
    root = ask(repository, "verb=ListSets")
    assert texts(root, "setSpec") == public
    assert texts(root, "setName")[-1] == "Harvested from example.org/~ann/oai?set=maps"
    own = texts(ask(repository, "verb=ListSets", headers=repository.alice), "setSpec")
    assert set(own) - set(public) == {"type:sound", "site:hidden.example~2Fcsw"}


def test_a_set_lists_just_the_records_whose_headers_name_it(repository):
    headers = ask(repository, f"verb=ListIdentifiers&{DC}")[2]
    sets = {one[0].text: texts(one, "setSpec") for one in headers}
    assert texts(ask(repository, f"verb=GetRecord&identifier=d&{DC}"), "setSpec") == sets["d"] == ["type:dataset", SITE]
    for spec in texts(ask(repository, "verb=ListSets"), "setSpec"):
        members = [name for name, own in sets.items() if any(f"{one}:".startswith(f"{spec}:") for one in own)]
        assert members and listed(repository, f"set={spec}") == [*members, "-gone"]


def test_a_private_set_answers_as_one_that_does_not_exist(repository):
    for more in ("", "&from=2000-01-01"):
        assert listed(repository, f"set=type:sound{more}") == listed(repository, f"set=type:none{more}")
    assert listed(repository, "set=type:sound", headers=repository.alice) == ["-gone", "secret"]


def test_a_harvester_hears_that_the_last_record_of_its_set_is_gone(repository):
    assert listed(repository, "set=type:software&from=2000-01-01") == ["-gone"]


@pytest.mark.parametrize(("query", "expected"), [("", [*"abcdef", "-gone"]), (f"set={SITE}", [*"def", "-gone"])])
def test_resumption_keeps_to_the_set_and_counts_right(repository, monkeypatch, query, expected):
    monkeypatch.setattr(limits, "OAI_RECORDS", 2)
    assert listed(repository, query, "ListRecords") == expected
