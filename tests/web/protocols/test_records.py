import hashlib
import io
from urllib.parse import parse_qs, quote

import pytest
from lxml import etree, html

from pygeoportal.accounts import accounts
from support import dublin_core, eml, iso, resource_map, store, sysmeta

ISO = "http://www.isotc211.org/2005/gmd"


def form(*contents):
    return {f"part{number}": (io.BytesIO(content), "a.xml") for number, content in enumerate(contents)}


@pytest.mark.parametrize("identifier", ["plain", "doi:10.5063/AA/x.1", "http://a//b?c#d", "/ไทย 100%"])
def test_a_posted_document_comes_back_unchanged_and_inert(client, user, identifier):
    document = iso(identifier).decode().encode("utf-16")
    created = client.post(
        "/records", data=document, headers=user("alice"), content_type="application/x-www-form-urlencoded"
    )
    assert (created.status_code, created.json["id"]) == (201, identifier)
    response = client.get(created.headers["Location"] + "?f=xml")
    assert response.data == document
    assert "sandbox" in response.headers["Content-Security-Policy"]
    assert response.headers["Content-Disposition"].startswith("attachment")


@pytest.mark.parametrize(
    ("name", "statuses"),
    [("stranger", [404, 404, 409, 404, 404]), ("reader", [200, 403, 403, 403, 403]), ("writer", [200, 200, 403, 403, 204]),
     ("changer", [200, 200, 200, 200, 204]), ("holder", [200, 200, 200, 200, 204])],
)  # fmt: skip
def test_each_permission_allows_just_what_it_should(client, user, name, statuses):
    allow = [("reader", "read"), ("writers", "write"), ("changer", "changePermission")]
    assert (
        client.post("/records", data=form(iso("own"), sysmeta("a", ISO, allow)), headers=user("alice")).status_code
        == 201
    )
    headers = user(name, *["writers"] * (name == "writer"))
    responses = [
        client.get("/records/a", headers=headers),
        client.put("/records/a", data=iso("own", "New"), headers=headers),
        client.post("/records", data=sysmeta("a", ISO, [*allow, ("friend", "read")]), headers=headers),
        client.patch("/records/a?access=public", headers=headers),
        client.delete("/records/a", headers=headers),
    ]
    assert [response.status_code for response in responses] == statuses


def test_a_writer_cannot_change_the_rules_through_the_document(client, user):
    def document(*grants):
        return eml(
            top="<access>"
            + "".join(
                f"<allow><principal>{who}</principal><permission>{what}</permission></allow>" for who, what in grants
            )
            + "</access>"
        )

    client.post("/records", data=document(("bob", "write")), headers=user("alice"))
    bob = user("bob")
    assert (
        client.put("/records/e.1", data=document(("bob", "write"), ("public", "read")), headers=bob).status_code == 403
    )
    assert client.put("/records/e.1", data=eml(), headers=bob).json["public"] is False


def test_nobody_takes_over_anothers_record(client, user, catalog):
    client.post("/records", data=iso("a", "Mine"), headers=user("alice"))
    bob = user("bob")
    client.post("/records", data=iso("b"), headers=bob)
    assert client.post("/records", data=iso("a", "Theirs"), headers=bob).status_code == 403
    assert client.put("/records/b", data=iso("a", "Theirs"), headers=bob).status_code == 400
    client.post("/records", data=sysmeta("c", ISO, checksum=hashlib.md5(iso("a", "Mine")).hexdigest()), headers=bob)
    assert client.get("/records/a?f=json").json["title"] == "Mine"


def test_writing_needs_right_credentials(client, user, run):
    headers = user("alice")
    assert client.post("/records", data=iso("a")).status_code == 401
    assert (
        client.post(
            "/records", data=iso("a"), auth=("alice", "secret"), headers={"Origin": "https://evil.invalid"}
        ).status_code
        == 401
    )
    assert client.post("/records?access=private", data=iso("a"), auth=("alice", "secret")).json["public"] is False
    assert client.post("/records", data=b"<a", headers=headers).status_code == 400
    assert run("user", "revoke", "alice")[0] == 0
    assert client.get("/solr/", headers=headers).status_code == 401


def test_the_slow_hash_is_paid_once_but_a_new_password_holds_at_once(client, run, monkeypatch):
    def give(command, password):
        monkeypatch.setattr("sys.stdin", io.StringIO(password + "\n"))
        assert run("user", command, "Zoë", "--password-stdin")[0] == 0

    checks, check = [], accounts.check_password_hash
    monkeypatch.setattr(accounts, "check_password_hash", lambda *given: checks.append(1) or check(*given))
    give("add", "pässword")
    assert [client.get("/solr/", auth=("Zoë", "pässword")).status_code for _ in range(3)] == [200] * 3
    assert len(checks) == 1
    give("change", "another")
    assert client.get("/solr/", auth=("Zoë", "pässword")).status_code == 401


def test_failed_sign_ins_are_throttled(client, user):
    user("alice")
    assert [client.get("/solr/", auth=("alice", "guess")).status_code for _ in range(6)] == [401] * 5 + [429]
    assert int(client.get("/solr/", auth=("alice", "secret")).headers["Retry-After"]) > 0
    assert client.get("/solr/", auth=("alice", "secret"), environ_base={"REMOTE_ADDR": "127.0.0.2"}).status_code == 200


@pytest.fixture
def cite(client, catalog):
    terms = "<dc:title>Salt &amp; {ice} &lt;b&gt;</dc:title><dc:creator>Roe, J.</dc:creator><dc:date>2011-05</dc:date>"
    terms += (
        "<dc:identifier>doi:10.1234/c</dc:identifier><dc:publisher>One</dc:publisher><dc:publisher>Two</dc:publisher>"
    )
    older = [
        sysmeta(name, obsoletedBy=newer)
        for name, newer in [("A1", "B1"), ("A2", "B1"), ("A3", "doi:10.1234/c"), ("Z", "doi:10.1234/c")]
    ]
    store(catalog, dublin_core(terms), sysmeta("doi:10.1234/c", ISO, obsoletes="B1"), sysmeta("B1"), *older)
    store(catalog, sysmeta("data"), resource_map("map", quote("doi:10.1234/c", safe=""), "data"))
    return lambda style, identifier="doi:10.1234/c": client.get(f"/records/{identifier}?f={style}").text


def test_a_citation_counts_all_ancestors_and_joins_publishers(cite):
    assert (
        cite("citation")
        == "Roe, J. (2011). Salt & {ice} <b>. Version 5. One; Two. doi:10.1234/c. https://doi.org/10.1234/c\n"
    )
    assert cite("citation", "data").startswith("Roe, J. (2011). Salt & {ice} <b>. One; Two. data.")


def test_each_style_of_citation_keeps_text_as_text(cite):
    assert r"title = {Salt \& \textbraceleft{}ice\textbraceright{} <b>}" in cite("bibtex")
    assert cite("ris").startswith("TY  - DATA\r\nAU  - Roe, J.\r\n")
    datacite = etree.fromstring(cite("datacite").encode())
    assert [datacite.findtext(f"{{*}}{name}") for name in ("identifier", "version", "publicationYear")] == [
        "10.1234/c",
        "5",
        "2011",
    ]
    assert parse_qs(html.fromstring(cite("coins")).get("title"))["rft.title"] == ["Salt & {ice} <b>"]
