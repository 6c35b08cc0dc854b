"""A data folder and a backup as release 0.1.0 wrote them, from the files in documents/."""

import json
from pathlib import Path

import pytest
from fiona.io import ZipMemoryFile

from support import identifiers, iso, map_parameters, painted, picture, titles

HERE = Path(__file__).parent
DOCUMENTS = HERE / "documents"
TOKENS = json.loads((HERE / "stored" / "tokens.json").read_text())
SITE = "http://127.0.0.1:41819"
ROADS, WELLS = "urn:x:roads/1", "urn:uuid:100d0402-e4c6-5403-9ca1-6b02309eba37"
LISTED = {
    ROADS: "Roads of Łódź",
    "glacier": "Glacier outlines",
    "charts": "Charts across the dateline",
    "plants.2": "Alpine plants, second count",
    "demo.1.3": "Harvested tides",
    WELLS: "wells",
}
ORIGINALS = {
    f"{ROADS}?f=xml": "public/roads.xml",
    f"{WELLS}?f=xml": "public/wells.geojson",
    "glacier?f=xml": "public/glacier.xml",
    "charts?f=xml": "public/charts.xml",
    "plants.1?f=xml": "public/plants-1.xml",
    "plants.2?f=xml": "public/plants-2.xml",
    "package?f=xml": "public/package.xml",
    "team?f=xml": "public/team.xml",
    "nests?f=xml": "private/nests.xml",
    "demo.1.3?f=xml": "site/tides.xml",
    "plants.1?f=sysmeta": "public/plants-1.sysmeta.xml",
    "plants.2?f=sysmeta": "public/plants-2.sysmeta.xml",
    "package?f=sysmeta": "public/package.sysmeta.xml",
    "team?f=sysmeta": "public/team.sysmeta.xml",
    "table?f=sysmeta": "public/table.sysmeta.xml",
}


def bearer(name):
    return {"Authorization": f"Bearer {TOKENS[name]}"} if name else {}


def found(client, query, who=None):
    asked = {"q": query, "fl": "id", "rows": 100, "wt": "json"}
    answer = client.get("/solr/select", query_string=asked, headers=bearer(who))
    return {document["id"] for document in answer.json["response"]["docs"]}


def fields(client, identifier, *names):
    given = client.get(f"/records/{identifier}?f=json").json["fields"]
    return [given.get(name) for name in names]


def in_shapefile(client, layer):
    content = client.get(f"/downloads/{layer}.zip").data
    with ZipMemoryFile(content) as archive, archive.open(f"{layer}.shp") as features:
        return {feature.properties["docid"]: feature.properties["title"] for feature in features}


@pytest.fixture(params=["folder", "backup in sqlite", "backup in postgresql"])
def portal(request, unpack, configure, command, start):
    """The client of a server that was started on what the release stored."""
    if request.param == "folder":
        unpack("data")
    else:
        if request.param == "backup in postgresql":
            configure(database=request.getfixturevalue("postgresql").create())
        command("import", unpack("backup"))
    return start()


def test_records_keep_their_bytes_packages_and_versions(portal):
    assert titles(portal) == LISTED
    for address, file in ORIGINALS.items():
        assert portal.get(f"/records/{address}", headers=bearer("ana")).data == (DOCUMENTS / file).read_bytes(), file
    assert fields(portal, "plants.2", "resourceMap", "documents", "obsoletes") == [["package"], ["table"], "plants.1"]
    assert fields(portal, "plants.1", "obsoletedBy", "seriesId") == ["plants.2", "plants"]
    assert fields(portal, "table", "isDocumentedBy", "size", "fileName") == [["plants.2"], 4321, "plants.csv"]
    assert portal.get("/records/plants?f=json").json["id"] == "plants.2"
    assert fields(portal, "glacier", "dateUploaded")[0].startswith("2026-12-23T18:12:")
    assert portal.get("/records/gone?f=json", headers=bearer("chief")).status_code == 404
    assert 'status="deleted"' in portal.get("/oaipmh?verb=GetRecord&metadataPrefix=oai_dc&identifier=gone").text


def test_accounts_sign_in_and_keep_their_rights(portal, command, submit):
    everyone = {*LISTED, "plants.1", "package", "table"}
    for who, more in {None: [], "ben": ["team"], "ana": ["team", "nests"], "chief": ["team", "nests"]}.items():
        assert found(portal, "*:*", who) == {*everyone, *more}, who
        statuses = {name: portal.get(f"/records/{name}", headers=bearer(who)).status_code for name in ("team", "nests")}
        assert statuses == {name: 200 if name in more else 404 for name in statuses}, who
    assert found(portal, "rightsHolder:ana", "chief") == {*everyone, "team", "nests"}
    assert portal.delete("/records/glacier", headers=bearer("ben")).status_code == 403
    passwords = ("ben-secret", "ana-secret")
    assert [portal.get("/records/team", auth=("ben", word)).status_code for word in passwords] == [200, 401]
    assert submit("/sign-in", name="ana", password="ana-secret").status_code == 303
    assert portal.get("/records/nests").status_code == 200
    accounts = command("user", "list")
    assert [text for text in ("field-team", "scripts", TOKENS["ben"][:8]) if text not in accounts] == []


def test_records_are_found_and_mapped_and_pass_the_check(portal, command):
    queries = {
        "text:moraines": {"glacier"},
        "title:lodz": {ROADS},
        "timeperiod:[1900 TO 1997]": {"charts", "glacier"},
        "footprint:[-16,-179 TO -15,-175]": {"charts"},
        "attributeName:depth": {WELLS},
        "text:withdrawn OR text:eagles": set(),
    }
    assert {query: found(portal, query) for query in queries} == queries
    csw = "/csw?service=CSW&version=2.0.2&request=GetRecords&typeNames=csw:Record&resultType=results"
    assert identifiers(portal.get(f"{csw}&elementSetName=brief&q=tides").data) == ["demo.1.3"]
    drilled = portal.get("/xml.search.facet?f=json&facet.q=keywordPath/Land/Roads").json["metadata"]
    assert [record["id"] for record in drilled] == [ROADS]

    image = picture(portal.get("/wms", query_string=map_parameters()).data)
    places = {"roads": (22, 45), "glacier": (-70, -45), "nests": (-115, 35), "gone": (-35, 5)}
    assert [name for name, (x, y) in places.items() if painted(image, 180 + x, 90 - y)] == ["roads", "glacier"]
    links = portal.get(f"/records/{WELLS}?f=json").json["links"]
    layer = next(link["name"] for link in links if link["protocol"].startswith("OGC:WMS"))
    assert painted(picture(portal.get("/wms", query_string=map_parameters(LAYERS=layer)).data), 310, 115)
    assert in_shapefile(portal, "data_bounds") == in_shapefile(portal, "data_points") == LISTED
    command("check")


def test_the_harvest_site_keeps_its_schedule_owner_and_log(portal, command):
    sites = command("harvest", "list")
    assert [
        text for text in (f"{SITE}/list.xml", "2 weeks", "2027-01-06", "ana@example.org") if text not in sites
    ] == []
    log = command("harvest", "log")
    for line in (f"0 added {SITE}/tides.xml demo.1.3", f"1 fetch {SITE}/missing.xml the server answered 404 Not Found"):
        assert f"2026-12-23T18:12:23Z {line}" in log
    assert [portal.get("/harvest/sites/1", headers=bearer(who)).status_code for who in ("ana", "ben")] == [200, 404]
    assert "demo.1.3" in titles(portal)
    command("harvest", "remove", "1", "--delete-records")
    assert set(LISTED) - set(titles(portal)) == {"demo.1.3"}


def test_it_can_be_written_to(portal, command, site, tmp_path):
    ana, box = bearer("ana"), [(1, 2, 3, 4)]
    assert portal.post("/records", data=iso("new", "Added", boxes=box), headers=ana).status_code == 201
    assert portal.put(f"/records/{ROADS}", data=iso(ROADS, "Replaced", boxes=box), headers=ana).status_code == 200
    assert portal.delete("/records/glacier", headers=bearer("chief")).status_code == 204
    command("load", DOCUMENTS / "private", DOCUMENTS / "public" / "gone.xml", "--owner", "ana")
    assert "nests" not in titles(portal), "what was made private stays so when it is loaded again"
    command("access", "nests", "--public")
    site.files["/one.xml"] = iso("harvested", "From a new site", boxes=box)
    command("harvest", "add", f"{site.url}/one.xml", "--type", "document")
    command("harvest", "run", f"{site.url}/one.xml")
    token = command("user", "token", "ben").strip()
    assert portal.get("/records/team", headers={"Authorization": f"Bearer {token}"}).status_code == 200

    expected = {name: title for name, title in LISTED.items() if name != "glacier"}
    expected |= {"new": "Added", ROADS: "Replaced", "harvested": "From a new site"}
    expected |= {"gone": "Withdrawn survey", "nests": "Nests of rare eagles"}
    assert titles(portal) == in_shapefile(portal, "data_bounds") == expected
    command("check")
    command("export", tmp_path / "again")
