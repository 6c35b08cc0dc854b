import json
import os
import subprocess
import sys

import pytest
from benchmarks.harness import free_port

from json_api_support import MockList
from pygeoportal.errors import RequestError
from pygeoportal.harvest.detection import detect
from pygeoportal.harvest.fetching.selection import Selection
from stac_support import encoded
from support import SHARED, need, titles, wait_until

ITEMS = "/api/collections/main/items"


def record(number, title="A title", updated=None):
    stamp = updated or f"2020-01-01T00:{number % 60:02}:00Z"
    properties = {"type": "dataset", "title": title, "updated": stamp}
    return {"type": "Feature", "id": f"r{number}", "geometry": None, "properties": properties}


def catalogue(site, size=35, others=(), **habits):
    listed = MockList("features", [record(number) for number in range(size)], **habits)
    main = {"id": "main", "itemType": "record", "links": []}
    site.files |= {
        "/api": encoded({"title": "Rivers", "links": [{"rel": "data", "href": "/api/collections"}]}),
        "/api/collections": encoded({"collections": [*others, main], "links": []}),
        "/api/collections/main": encoded(main),
        ITEMS: listed,
        **{f"{ITEMS}/r{number}": listed.one(f"r{number}") for number in range(size)},
    }
    return listed


@pytest.fixture
def run_once(site, harvest):
    return lambda **choices: harvest(f"{site.url}/api", "ogcapi", **choices)


@pytest.mark.parametrize(
    "habits",
    [
        {},
        {"link": "POST"},
        {"link": ""},
        {"link": "", "surplus": None},
        {"link": "", "position": "startindex"},
        {"position": "token", "surplus": None},
    ],
    ids=str,
)
def test_every_way_of_paging_gives_all_records(site, run_once, habits):
    catalogue(site, **habits)
    assert run_once().run.counts == {"added": 35}
    assert not [path for path, _ in site.served if path.startswith(f"{ITEMS}/")]
    assert run_once().run.counts == {"unchanged": 35}


@pytest.mark.parametrize("path", ["", "/collections", "/collections/main", "/collections/main/items?f=html&offset=20"])
def test_any_address_within_the_api_is_detected_and_harvested(site, settings, harvest, path):
    catalogue(site)
    found = detect(f"{site.url}/api{path}", settings.harvester, True)
    assert found.type == "ogcapi" and "35 records" in found.description
    assert harvest(found.url, "ogcapi").run.counts == {"added": 35}


def test_a_server_of_features_alone_is_no_catalogue(site, settings, run_once):
    catalogue(site)
    site.files["/api/collections"] = encoded({"collections": [{"id": "lakes", "itemType": "feature"}], "links": []})
    assert "no collection of records" in run_once().text()
    try:
        assert detect(f"{site.url}/api", settings.harvester, True).type != "ogcapi"
    except RequestError as error:
        assert "no known type" in str(error)


def test_a_record_in_two_collections_is_one_and_two_records_with_one_id_are_reported(site, run_once, client):
    catalogue(site, 3, [{"id": "part", "itemType": "record"}, {"id": "lakes", "itemType": "feature"}])
    members = [record(0) | {"links": [{"rel": "self", "href": "r0"}]}, record(1, "Another"), record(7)]
    site.files["/api/collections/part/items"] = MockList("features", members)
    report = run_once()
    assert report.run.counts == {"added": 4, "errors": 1, "passed": 1}
    assert "lakes" in report.text() and titles(client)["r1"] == "A title"


def test_a_set_is_one_collection(site, run_once, client):
    catalogue(site, 3)
    site.files["/api/collections/part"] = encoded({"id": "part", "itemType": "record"})
    site.files["/api/collections/part/items"] = MockList("features", [record(7)])
    run_once(selection=Selection(set="part"))
    assert set(titles(client)) == {"r7"}


def test_geonetwork_is_asked_for_geojson(site, run_once):
    listed = catalogue(site, link="", position="startindex")
    site.files[ITEMS] = lambda request: listed(request) if "f=geojson" in request.path else b'{"hits": {"hits": []}}'
    assert run_once().run.counts == {"added": 35}


@pytest.mark.parametrize("broken", ["r0", "r1", "r12", "r34"])
def test_a_page_that_throws_costs_one_record(site, run_once, client, broken):
    catalogue(site, broken=(broken,))
    assert run_once().run.counts == {"added": 34, "errors": 1}
    assert broken not in titles(client)


def test_bad_members_cost_no_others(site, run_once):
    catalogue(site, 5).members[1:3] = [7, {"id": "bare"}]
    assert run_once().run.counts == {"added": 3, "errors": 2}


def test_a_count_that_is_never_reached_is_a_warning_and_deletions_go_on(site, run_once):
    listed = catalogue(site, surplus=1)
    assert "counts 36 records" in run_once().text()
    del listed.members[3]
    assert run_once().run.counts == {"unchanged": 34, "deleted": 1}


def test_a_record_that_slips_between_pages_stays(site, run_once, client):
    listed = catalogue(site)
    run_once()
    listed.after_page = lambda: (listed.members.pop(0), listed.members.append(record(40)))
    assert run_once().run.counts["deleted"] == 0
    assert "r10" in titles(client)


@pytest.mark.parametrize(
    ("answer", "cause"),
    [
        (b'{"code": "X", "description": "Index is down"}', "Index is down"),
        (b"<html>Closed</html>", "not well-formed JSON"),
        (encoded({"features": [record(0)], "links": [{"rel": "next", "href": "items?token=a"}]}), "circle"),
        (encoded({"features": [], "links": [{"rel": "next", "href": "http://other.invalid/2"}]}), "another host"),
    ],
    ids=["error", "page", "circle", "elsewhere"],
)
def test_a_listing_that_fails_says_why_and_deletes_nothing(site, run_once, client, answer, cause):
    catalogue(site, 5)
    run_once()
    site.files[ITEMS] = answer
    report = run_once()
    assert report.run.state == "failed" and cause in report.text() and len(titles(client)) == 5


def test_changes_are_read_newest_first_and_a_swap_is_noticed(site, run_once):
    listed = catalogue(site, sorts=True)
    run_once()
    listed.members[3] = record(3, "Edited", "2021-01-01T00:00:00Z")
    listed.members.append(record(40))
    listed.asked.clear()
    assert run_once().run.counts == {"added": 1, "updated": 1, "unchanged": 34}
    assert len(listed.asked) == 2
    listed.members[4] = record(41, updated="2022-01-01T00:00:00Z")
    assert run_once().run.counts == {"added": 1, "deleted": 1, "unchanged": 35}
    listed.members[5] = record(5, "Edited without a new stamp")
    assert run_once(full=True).run.counts["updated"] == 1


def test_a_server_that_ignores_the_order_is_listed_in_whole(site, run_once):
    listed = catalogue(site)
    listed.members[:10] = listed.members[9::-1]
    run_once()
    listed.members[20] = record(20, "Edited")
    assert run_once().run.counts == {"updated": 1, "unchanged": 34}


def test_a_stock_pygeoapi_is_harvested_whole(tmp_path, settings, harvest):
    need((folder := SHARED / "formats" / "ogcrecord").is_dir(), "the OGC API records (beside PYGEOPORTAL_CORPUS)")
    files_read = [json.loads(path.read_bytes()) for path in sorted(folder.glob("*.json"))]
    records = {one["id"]: one for value in files_read for one in value.get("features", [value]) if "id" in one}
    (tmp_path / "db").write_text(json.dumps({"_default": dict(enumerate(records.values(), 1))}))
    url = f"http://127.0.0.1:{(port := free_port())}"
    about = {"title": "Stock", "description": "Stock", "keywords": ["stock"], "url": url}
    provider = {"type": "record", "name": "TinyDBCatalogue", "data": str(tmp_path / "db"), "id_field": "id"}
    extents = {"spatial": {"bbox": [-180, -90, 180, 90]}}
    config = {
        "server": {"url": url, "languages": ["en-US"], "encoding": "utf-8", "limits": {"max_items": 5}},
        "logging": {"level": "CRITICAL"},
        "metadata": {"identification": about},
        "resources": {"cat": {"type": "collection", **about, "extents": extents, "providers": [provider]}},
    }
    (tmp_path / "config.yml").write_text(json.dumps(config))
    (tmp_path / "openapi.json").write_text("{}")
    files = {"PYGEOAPI_CONFIG": str(tmp_path / "config.yml"), "PYGEOAPI_OPENAPI": str(tmp_path / "openapi.json")}
    line = [sys.executable, "-m", "flask", "--app", "pygeoapi.flask_app:APP", "run", "--port", str(port)]

    def detected():
        assert peer.poll() is None
        try:
            return detect(f"{url}/?f=json", settings.harvester, True)
        except RequestError:
            return None

    with subprocess.Popen(line, env=os.environ | files) as peer:
        try:
            assert wait_until(detected).description == f'OGC API Records "Stock", with {len(records)} records'
            assert harvest(url, "ogcapi").run.counts == {"added": len(records)}
            assert harvest(url).run.counts == {"unchanged": len(records)}
        finally:
            peer.terminate()
