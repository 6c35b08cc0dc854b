import json
import sqlite3
from contextlib import closing

import pytest
from sqlalchemy import text

from pygeoportal.catalog import Catalog
from pygeoportal.cli.main import main
from pygeoportal.harvest.harvester import Harvester
from pygeoportal.settings import Settings
from pygeoportal.web.app import create_app
from support import ROOT, iso, place, resource_map, store, sysmeta, titles


@pytest.fixture
def settings(database):
    return Settings(database=database)


@pytest.fixture
def filled(catalog, site, user):
    store(
        catalog,
        iso("open", "Łódź", boxes=[(1, 2, 3, 4)]),
        iso("gone"),
        sysmeta("table"),
        resource_map("map", "open", "table"),
    )
    store(catalog, iso("hidden", boxes=[(5, 6, 7, 8)]), owner="ana", private=True)
    with catalog.edit() as editor:
        editor.delete("gone")
    site.files["/a.xml"], harvester = iso("harvested"), Harvester(catalog)
    harvester.harvest([harvester.sites.add(site.url, "waf", [], "2w", "ana", True)], only_due=False)
    return user("ana", "team")


@pytest.mark.parametrize("to_postgresql", [False, True])
def test_a_backup_restores_records_rules_accounts_and_sites_into_either_database(
    request, tmp_path, run, client, filled, site, to_postgresql
):
    database = request.getfixturevalue("postgresql").create() if to_postgresql else None
    assert run("export", tmp_path / "backup")[0] == 0
    assert main(["import", str(tmp_path / "backup"), *place(tmp_path / "restored", database)]) == 0
    with closing(Catalog(tmp_path / "restored", Settings(database=database))) as restored:
        other, harvester = create_app(restored).test_client(), Harvester(restored)
        for path in ("/records/open?f=xml", "/records/hidden?f=json", "/records/table?f=json", "/records/gone?f=json"):
            assert all(other.get(path, headers=who).data == client.get(path, headers=who).data for who in ({}, filled))
        assert restored.accounts.by_password("ana", "secret", "").groups == ("team",)
        assert harvester.harvest(harvester.sites.all(), only_due=False)[0].run.counts == {"unchanged": 1}
        assert harvester.sites.add(f"{site.url}/other", "waf", [], "1d", "", True).id == 2


def test_a_backup_is_never_mixed_with_other_data_or_taken_in_damaged(tmp_path, run, filled):
    run("export", backup := tmp_path / "backup")
    assert "not empty" in run("export", backup)[1] and "not empty" in run("import", backup)[1]
    (backup / "users.jsonl").write_text("")
    assert "users.jsonl has changed" in run("import", backup)[1]


@pytest.mark.parametrize(
    ("harm", "said"),
    [
        ("DELETE FROM documents WHERE number = 1", 'store: the document of "open"'),
        ("""UPDATE records SET facts = replace(facts, '"public"', '"ana"') WHERE number = 1""", 'index: "open"'),
        ("""UPDATE records SET facts = replace(facts, '"public"', '"ana"') WHERE number = 1""", 'data_bounds: "open"'),
        ("DELETE FROM records WHERE number = 1", "data_points: record number 1"),
    ],
)
def test_check_finds_a_disagreement(catalog, run, filled, harm, said):
    assert run("check") == (0, "store, index and shapefiles agree\n")
    with catalog.database.writing() as connection:
        connection.execute(text(harm))
    status, printed = run("check")
    assert status == 1 and said in printed


def test_data_of_format_version_1_open_whole(data):
    data.mkdir()
    with closing(sqlite3.connect(data / "catalog.sqlite")) as connection:
        connection.executescript((ROOT / "tests" / "released" / "format-1.sql").read_text())
    with closing(Catalog(data, Settings())) as catalog:
        client, ana = create_app(catalog).test_client(), {"auth": ("ana", "secret")}
        assert titles(client) == {"open": "Łódź", "demo.1.2": "An EML title"}
        assert client.get("/records/open?f=xml").data.startswith(b"<MD_Metadata")
        assert [client.get("/records/hidden", **who).status_code for who in ({}, ana)] == [404, 200]
        assert client.get("/records/table?f=json").json["fields"]["isDocumentedBy"] == ["open"]
        assert client.get("/records/demo.1.1?f=json").json["fields"]["obsoletedBy"] == "demo.1.2"
        assert 'status="deleted"' in client.get("/oaipmh?verb=GetRecord&metadataPrefix=oai_dc&identifier=gone").text
        (site,) = (harvester := Harvester(catalog)).sites.all()
        assert (site.every, json.dumps(harvester.runs(site, 1)[0].counts), harvester.held(site)) == (
            "2w",
            '{"updated": 1}',
            [],
        )
    assert main(["check", "--data", str(data)]) == 0
