"""Nobody changes how another's record is listed, cited, versioned or resolved."""

import pytest

from pygeoportal.model.entry import key_of
from pygeoportal.settings import Settings
from support import dublin_core, iso, resource_map, store, sysmeta


@pytest.fixture
def settings():
    return Settings()


@pytest.fixture
def send(client, user):
    accounts = {name: user(name) for name in ("ana", "eve")}

    def send(who, *documents):
        answers = [client.post("/records", data=document, headers=accounts[who]) for document in documents]
        assert all(answer.status_code < 300 for answer in answers), [answer.text for answer in answers]
        return " ".join(answers[-1].json["warnings"])

    send.accounts = accounts
    return send


def fields(client, name):
    return client.get(f"/records/{name}?f=json").json["fields"]


def test_a_series_address_stays_with_whoever_had_it_first(client, send):
    send("eve", sysmeta("older", holder="eve"))
    send("ana", sysmeta("v1", holder="ana", seriesId="s", dateUploaded="2001"))
    assert 'the series "s" is another' in send("eve", sysmeta("older", holder="eve", seriesId="s", dateUploaded="2030"))
    send("eve", iso("s"))
    assert fields(client, "s")["id"] == "v1"
    assert send("ana", sysmeta("v2", holder="ana", seriesId="s", dateUploaded="2002")) == ""
    client.delete("/records/v1", headers=send.accounts["ana"])
    assert fields(client, "s")["id"] == "v2"


def test_a_claim_to_a_series_does_not_put_a_record_in_its_packages(catalog, client, send):
    store(catalog, sysmeta("v1", seriesId="s"), iso("m"), resource_map("map", "m", "s"))
    send("eve", sysmeta("x", holder="eve", seriesId="s"), sysmeta("y", holder="eve", seriesId="m"))
    assert [fields(client, name).get("resourceMap") for name in ("v1", "x", "y")] == [["map"], None, None]


def test_anothers_resource_map_shows_from_its_own_side_only(client, send):
    send("ana", sysmeta("data", holder="ana"))
    before = client.get("/records/data?f=citation").text
    forged = dublin_core("<dc:identifier>m</dc:identifier><dc:title>Forged</dc:title><dc:creator>Eve</dc:creator>")
    assert 'has no effect on "data"' in send("eve", forged, resource_map("map", "m", "data"))
    assert client.get("/records/data?f=citation").text == before and "resourceMap" not in fields(client, "data")
    page = client.get("/records/map", headers=send.accounts["eve"]).text
    assert 'href="/records/data"' in page and "has no effect on" in page


def test_anothers_obsoleted_by_does_not_count_as_a_version(client, send):
    send("ana", iso("a"))
    assert 'obsoletedBy has no effect on "a"' in send("eve", sysmeta("x", holder="eve", obsoletedBy="a"))
    assert "Version" not in client.get("/records/a?f=citation").text
    send("ana", sysmeta("old", holder="ana", obsoletedBy="a"))
    assert "Version 1." in client.get("/records/a?f=citation").text


def test_a_short_name_cannot_be_captured(client, send):
    short = f"sha256:{key_of('a')}"
    send("eve", iso(short))
    assert fields(client, short)["id"] == short
    send("ana", iso("a"))
    assert fields(client, short)["id"] == "a"


def test_the_holder_of_one_loaded_record_or_a_site_retires_no_other(catalog, client, send):
    store(catalog, iso("a"), iso("b"), sysmeta("mine", holder="eve"))
    store(catalog, iso("theirs"), source="https://other.example/")
    assert 'obsoletes has no effect on "a"' in send("eve", sysmeta("mine", holder="eve", obsoletes="a"))
    store(
        catalog,
        iso("own"),
        *(sysmeta(f"new-{name}", obsoletes=name) for name in ("b", "theirs", "own")),
        source="https://site.example/",
    )
    assert [fields(client, name).get("obsoletedBy") for name in ("a", "b", "theirs", "own")] == [
        None,
        None,
        None,
        "new-own",
    ]


def test_a_relation_holds_once_its_author_may_change_the_other_record(catalog, client, send):
    send("ana", sysmeta("a", holder="ana"))
    send("eve", sysmeta("b", holder="eve", obsoletes="a"))
    send("ana", sysmeta("a", allow=[("public", "read"), ("eve", "write")], holder="ana"))
    assert "obsoletedBy" not in fields(client, "a")
    send("ana", sysmeta("a", allow=[("public", "read"), ("eve", "changePermission")], holder="ana"))
    assert fields(client, "a")["obsoletedBy"] == "b"


def test_a_warning_does_not_tell_of_a_private_record(catalog, send):
    store(catalog, sysmeta("secret", allow=[], seriesId="s"))
    assert send("eve", sysmeta("x", holder="eve", obsoletes="secret", seriesId="s")) == ""


def test_an_identifier_that_was_given_up_has_no_earlier_claim_than_a_series(client, send):
    send("eve", iso("s"))
    client.delete("/records/s", headers=send.accounts["eve"])
    send("ana", sysmeta("v1", holder="ana", seriesId="s"))
    assert "the name of another's series" in send("eve", iso("s"))
    assert fields(client, "s")["id"] == "v1"


@pytest.mark.parametrize("next_version", ["v1", "v2"])
def test_a_writer_who_deletes_a_record_does_not_win_its_series(client, send, next_version):
    send("ana", sysmeta("v1", holder="ana", seriesId="s", allow=[("public", "read"), ("eve", "write")]))
    assert client.delete("/records/v1", headers=send.accounts["eve"]).status_code == 204
    send("eve", sysmeta("claim", holder="eve", seriesId="s", dateUploaded="2099"))
    assert send("ana", sysmeta(next_version, holder="ana", seriesId="s")) == ""
    assert fields(client, "s")["id"] == next_version


def test_a_loaded_series_takes_its_address_from_an_earlier_claim(catalog, client, send):
    send("eve", sysmeta("claim", holder="eve", seriesId="s", dateUploaded="2099"))
    store(catalog, sysmeta("v1", holder="ana", seriesId="s", dateUploaded="2001"))
    send("eve", sysmeta("again", holder="eve", seriesId="s", dateUploaded="2099"))
    assert fields(client, "s")["id"] == "v1"
    send("ana", sysmeta("v2", holder="ana", seriesId="s", dateUploaded="2002"))
    assert fields(client, "s")["id"] == "v2"


def test_editing_a_loaded_document_does_not_borrow_the_operators_authority(catalog, client, send):
    def child(title):
        parent = b"<parentIdentifier><gco:CharacterString>parent</gco:CharacterString></parentIdentifier>"
        return iso("child", title).replace(b"</fileIdentifier>", b"</fileIdentifier>" + parent)

    rules = sysmeta("child", "http://www.isotc211.org/2005/gmd", holder="eve", obsoletes="old")
    store(catalog, iso("parent"), iso("old"), child("As loaded"), rules)
    assert "As loaded" in client.get("/records/parent").text
    assert client.put("/records/child", data=child("By Eve"), headers=send.accounts["eve"]).status_code == 200
    assert "By Eve" not in client.get("/records/parent").text
    assert fields(client, "old")["obsoletedBy"] == "child"
