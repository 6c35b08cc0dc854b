from urllib.parse import parse_qsl, urlsplit

import pytest
import requests

from pygeoportal.catalog import Catalog
from pygeoportal.model.time import moments
from pygeoportal.settings import Settings
from support import (
    eml,
    harvest_list,
    iso,
    serving,
    store,
    sysmeta,
    titles,
)


def test_a_list_inserts_new_series_obsoletes_by_revision_and_skips_the_rest_unread(site, harvest, client):
    site.files = {"/one": eml("demo.1.2"), "/two": eml("demo.2.5")}
    site.files["/list"] = harvest_list((1, 2, f"{site.url}/one"), (2, 5, f"{site.url}/two"))
    assert harvest(f"{site.url}/list", "list").run.counts == {"added": 2}
    site.files |= {
        "/list": harvest_list((1, 10, f"{site.url}/one"), (2, 4, f"{site.url}/two")),
        "/one": eml("demo.1.10"),
    }
    site.served.clear()
    assert harvest(f"{site.url}/list").run.counts == {"updated": 1, "unchanged": 1}
    assert [path for path, _ in site.served] == ["/list", "/one"]
    assert set(titles(client)) == {"demo.1.10", "demo.2.5"}
    assert (
        client.get("/records/demo.1.2?f=json").json["fields"]["obsoletedBy"]
        == client.get("/records/demo.1?f=json").json["id"]
        == "demo.1.10"
    )


def test_a_faulty_row_is_reported_and_costs_no_record(site, harvest, client):
    site.files = {f"/{n}": eml(f"demo.{n}.1") for n in range(5)}
    rows = [(n, 1, f"{site.url}/{n}") for n in range(5)]
    site.files["/list"] = harvest_list(*rows[:4])
    harvest(f"{site.url}/list", "list")
    site.files["/list"] = harvest_list(("zero", 1, rows[0][2]), (1, 2, "ftp://example.org/1"), *rows[2:])
    text = harvest(f"{site.url}/list").text()
    assert '"zero" is no whole number' in text and "no http or https" in text and len(titles(client)) == 5


def test_a_listed_document_keeps_its_access_rules(site, harvest, client):
    closed = "<access><allow><principal>ana</principal><permission>read</permission></allow></access>"
    site.files = {"/list": harvest_list((1, 1, f"{site.url}/one")), "/one": eml("demo.1.1", top=closed)}
    assert (harvest(f"{site.url}/list", "list").run.counts, titles(client)) == ({"added": 1}, {})


def test_an_unchanged_folder_of_a_thousand_is_harvested_again_with_no_body_downloaded(site, harvest, client):
    site.files = {f"/waf/{n % 3}/{n}.xml": iso(f"urn:a:{n}") for n in range(1000)} | {"/outside.xml": iso("outside")}
    assert harvest(f"{site.url}/waf/").run.counts == {"added": 1000}
    site.served.clear()
    assert harvest(f"{site.url}/waf/").run.counts == {"unchanged": 1000}
    assert {status for path, status in site.served if path.endswith(".xml")} == {304}


def test_a_folders_edits_moves_and_removals_arrive(site, harvest, client):
    site.files = {f"/{name}.xml": iso(name, name) for name in "abcde"}
    harvest(f"{site.url}/")
    site.files = {
        "/a.xml": iso("a", "edited"),
        "/moved.xml": iso("b", "b"),
        "/c.xml": iso("renamed", "c"),
        "/d.xml": iso("d", "d"),
    }
    assert harvest(f"{site.url}/").is_clean
    assert titles(client) == {"a": "edited", "b": "b", "renamed": "c", "d": "d"}


@pytest.mark.parametrize("kind", ["csw", "oaipmh"])
def test_another_pygeoportal_is_followed_through_updates_and_withdrawals(tmp_path, harvest, client, kind):
    other = Catalog(tmp_path / "other", Settings())
    store(other, *(iso(f"urn:a:{n}", boxes=[(1, 2, 3, 4)], periods=["2001"]) for n in range(205)), eml("a,b/c"))
    with serving(tmp_path / "other") as server:
        assert harvest(f"{server.url}/{kind}", kind).run.counts == {"added": 206}
        store(other, iso("urn:a:1", "Edited"), iso("old", stamp="1941-01-01"))
        with other.edit() as editor:
            editor.delete("urn:a:2")
            editor.set_visibility("urn:a:3", "private")
        assert harvest(f"{server.url}/{kind}").run.counts == {"added": 1, "updated": 1, "deleted": 2, "unchanged": 203}
        assert harvest(f"{server.url}/{kind}", full=True).run.counts == {"unchanged": 205}
    assert titles(client)["urn:a:1"] == "Edited"
    assert client.get("/ogcapi/collections/records/items?bbox=0,0,5,5&datetime=2001").json["numberMatched"] == 202


def test_a_repository_is_asked_only_for_changes_and_its_untold_deletions_are_noticed(site, harvest, client):
    def repository(request):
        asked.append(given := dict(parse_qsl(urlsplit(request.path).query)))
        heads = {
            name: f"<header><identifier>{name}</identifier><datestamp>2020-01-01</datestamp></header>" for name in names
        }
        answers = {
            "Identify": "<deletedRecord>no</deletedRecord><granularity>YYYY-MM-DD</granularity>",
            "ListRecords": "".join(
                f"<record>{head}<metadata>{iso('').decode()}</metadata></record>"
                for head in heads.values()
                if "from" not in given
            ),
            "ListIdentifiers": "".join(heads.values()),
            "GetRecord": "",
        }
        answer = f"<{given['verb']}>{answers[given['verb']]}</{given['verb']}>"
        return f'<OAI-PMH xmlns="http://www.openarchives.org/OAI/2.0/"><responseDate>2026-01-02T03:04:05Z</responseDate>{answer}</OAI-PMH>'.encode()

    site.files["/oai"], names, asked = repository, ["oai:x:1", "oai:x:2", "oai:x:3"], []
    harvest(url := f"{site.url}/oai?metadataPrefix=iso&set=maps", "oaipmh")
    names.pop()
    assert harvest(url).run.counts == {"unchanged": 2, "deleted": 1}
    assert {"verb": "ListRecords", "metadataPrefix": "iso", "set": "maps", "from": "2026-01-02"} in asked
    assert list(titles(client)) == names


@pytest.fixture
def series(site):
    """Publishes a revision of one series; gives the list's URL."""

    def series(revision):
        site.files = {"/list": harvest_list((1, revision, f"{site.url}/one")), "/one": eml(f"demo.1.{revision}")}
        return f"{site.url}/list"

    return series


def test_a_record_made_private_stays_so_in_its_next_revision(series, harvest, client, run):
    harvest(series(1), "list")
    run("access", "demo.1.1", "--private")
    assert (harvest(series(2)).run.counts, titles(client)) == ({"updated": 1}, {})


def test_a_list_that_is_registered_again_keeps_its_older_revisions(series, harvest, harvester, client):
    for revision in (1, 2):
        harvest(series(revision), "list")
    harvester.sites.remove(harvester.sites.get(1))
    assert harvest(series(2), "list").run.counts == {"unchanged": 1}
    assert harvest(series(3)).run.counts == {"updated": 1} and list(titles(client)) == ["demo.1.3"]


@pytest.mark.parametrize("identifier", ["own", "other"])
def test_system_metadata_in_a_folder_governs_its_document(site, harvest, client, identifier):
    site.files = {"/a.xml": iso("own"), "/a.sysmeta.xml": sysmeta(identifier, "FGDC-STD-001", allow=[("bo", "read")])}
    assert (harvest(f"{site.url}/").run.counts, titles(client)) == ({"added": 1}, {})
    site.files["/a.sysmeta.xml"] = sysmeta(identifier, "FGDC-STD-001")
    assert (harvest(f"{site.url}/").run.counts, list(titles(client))) == ({"updated": 1}, [identifier])


def test_a_closed_folder_fails_the_listing_but_hides_no_other_for_long(site, harvest, client, monkeypatch):
    site.files, later = {"/a/": 403, "/b/1.xml": iso("b")}, moments.now() + 8 * moments.DAY
    assert (harvest(f"{site.url}/").run.state, list(titles(client))) == ("failed", [])
    monkeypatch.setattr(moments, "now", lambda: later)
    assert (harvest(f"{site.url}/").run.state, list(titles(client))) == ("failed", ["b"])


def test_files_may_exchange_or_change_identifiers_even_beside_a_bad_one(site, harvest, client):
    site.files = {"/1.xml": iso("a"), "/2.xml": iso("b"), "/3.xml": iso("c"), "/sitemap.xml": b"<urlset/>"}
    harvest(f"{site.url}/")
    site.files |= {"/1.xml": iso("b", "B"), "/2.xml": iso("a", "A"), "/3.xml": iso("d", "D")}
    assert harvest(f"{site.url}/").run.counts == {"updated": 2, "added": 1, "deleted": 1, "errors": 1}
    assert titles(client) == {"a": "A", "b": "B", "d": "D"}


def test_a_repository_of_changes_overwrites_nothing_and_its_refused_records_are_tried_again(
    catalog, site, harvest, client, run
):
    def repository(request):
        given = dict(parse_qsl(urlsplit(request.path).query))
        names = [given["identifier"]] if "identifier" in given else changed
        records = (
            f"<record><header><identifier>{n}</identifier></header><metadata>{documents[n].decode()}</metadata></record>"
            for n in names
        )
        inner = "<deletedRecord>persistent</deletedRecord>" if given["verb"] == "Identify" else "".join(records)
        return f'<OAI-PMH xmlns="http://www.openarchives.org/OAI/2.0/"><responseDate>2026-01-02T03:04:05Z</responseDate><{given["verb"]}>{inner}</{given["verb"]}></OAI-PMH>'.encode()

    store(catalog, iso("x", "Loaded"))
    site.files["/oai"], documents, changed = (
        repository,
        {"1": iso("a", "First"), "2": iso("b"), "3": iso("x", "Theirs")},
        "123",
    )
    url = f"{site.url}/oai?metadataPrefix=iso"
    assert harvest(url, "oaipmh").run.counts == {"added": 2, "errors": 1}
    run("delete", "x")
    documents, changed = documents | {"4": iso("a", "Second"), "2": iso("renamed", "Renamed")}, "42"
    harvest(url)
    assert titles(client) == {"a": "First", "renamed": "Renamed", "x": "Theirs"}


@pytest.mark.parametrize("kind", ["csw", "oaipmh"])
def test_a_copy_of_the_corpus_has_the_same_titles_boxes_and_periods(corpus_server, harvest, client, kind):
    def facts(get):
        fields = "id,title,northBoundCoord,southBoundCoord,eastBoundCoord,westBoundCoord,beginDate,timeperiod.num"
        found = get(f"/solr/select?q=formatType:METADATA -obsoletedBy:*&rows=2000&wt=json&fl={fields}")
        # ISO demands a title, and an untitled record is shown by its identifier.
        return {one["id"]: {"title": one["id"]} | one for one in found["response"]["docs"]}

    report = harvest(f"{corpus_server.url}/{kind}", kind)
    theirs, ours = (
        facts(lambda path: requests.get(corpus_server.url + path).json()),
        facts(lambda path: client.get(path).json),
    )
    assert report.is_clean and len(ours) > 700
    assert [(one, theirs[name]) for name, one in ours.items() if one != theirs[name]] == []
