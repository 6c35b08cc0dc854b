import pytest
from lxml import etree

from pygeoportal import limits
from pygeoportal.model.time import moments
from support import iso, ms, store, sysmeta


@pytest.fixture
def ask(client):
    return lambda verb, **given: etree.fromstring(client.get("/oaipmh", query_string={"verb": verb, **given}).data)


@pytest.fixture
def set_clock(monkeypatch):
    return lambda date: monkeypatch.setattr(moments, "now", lambda: ms(date))


def headers(answer):
    return [(header[0].text, header[1].text[:10], header.get("status")) for header in answer.iter("{*}header")]


def test_from_and_until_go_by_our_change_time_not_by_the_documents(catalog, ask, set_clock):
    set_clock("2025-01-01")
    store(catalog, iso("early", stamp="2026-06-01"))
    set_clock("2026-06-01T12:00:00Z")
    store(catalog, iso("late", stamp="1941-01-01"))
    assert headers(ask("ListIdentifiers", metadataPrefix="oai_dc", **{"from": "2026-05-31"})) == [
        ("late", "2026-06-01", None)
    ]
    assert len(headers(ask("ListIdentifiers", metadataPrefix="oai_dc", until="2026-06-01"))) == 2


def test_withdrawn_records_show_as_deleted_and_later_private_edits_do_not_show(catalog, ask, set_clock):
    set_clock("2025-01-01")
    store(catalog, iso("gone"), iso("hidden", "Secret"), iso("old"))
    store(catalog, iso("never"), private=True)
    set_clock("2025-02-01")
    with catalog.edit() as editor:
        editor.delete("gone")
        editor.delete("never")
        editor.set_visibility("hidden", "private")
    store(catalog, sysmeta("new", obsoletes="old"))
    set_clock("2025-03-01")
    store(catalog, iso("hidden", "More secret"))
    answer = ask("ListRecords", metadataPrefix="iso19139")
    assert headers(answer) == [(name, "2025-02-01", "deleted") for name in ("gone", "hidden", "old")]
    assert b"ecret" not in etree.tostring(answer)
    assert headers(ask("GetRecord", metadataPrefix="oai_dc", identifier="hidden")) == [
        ("hidden", "2025-02-01", "deleted")
    ]
    assert (
        ask("GetRecord", metadataPrefix="oai_dc", identifier="never").find("{*}error").get("code") == "idDoesNotExist"
    )


def test_resumption_gives_each_record_once_despite_edits(catalog, ask, monkeypatch):
    monkeypatch.setattr(limits, "OAI_RECORDS", 2)
    store(catalog, *map(iso, "abcde"))
    answer, seen = ask("ListRecords", metadataPrefix="oai_dc"), []
    store(catalog, iso("a", "Edited"), iso("e", "Edited"))
    while True:
        seen += [name for name, _, _ in headers(answer)]
        if not (token := answer.findtext("*/{*}resumptionToken")):
            break
        answer = ask("ListRecords", resumptionToken=token)
    assert seen == list("abcde")


def test_the_repository_describes_itself(ask):
    assert ask("Identify").findtext("*/{*}deletedRecord") == "persistent"
    assert "oai_dc" in [element.text for element in ask("ListMetadataFormats").iter("{*}metadataPrefix")]


@pytest.mark.parametrize(
    ("verb", "given", "code"),
    [
        ("Nothing", {}, "badVerb"),
        ("Identify", {"x": "1"}, "badArgument"),
        ("ListRecords", {}, "badArgument"),
        ("ListRecords", {"metadataPrefix": "oai_dc", "from": "2020", "until": "x"}, "badArgument"),
        ("ListRecords", {"metadataPrefix": "marc"}, "cannotDisseminateFormat"),
        ("ListRecords", {"metadataPrefix": "oai_dc"}, "noRecordsMatch"),
        ("ListRecords", {"resumptionToken": "é"}, "badResumptionToken"),
        ("ListSets", {}, "noSetHierarchy"),
    ],
)
def test_errors_have_the_protocols_codes(ask, verb, given, code):
    assert ask(verb, **given).find("{*}error").get("code") == code
