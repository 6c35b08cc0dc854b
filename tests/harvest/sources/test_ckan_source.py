import json
import re
from datetime import datetime
from urllib.parse import parse_qsl, urlsplit

import pytest

from pygeoportal.harvest.detection import detect
from pygeoportal.harvest.fetching.credentials import Credentials
from pygeoportal.plugin import Selection
from support import SHARED, need, titles


def package(number, **more):
    return {
        "id": f"p{number:02}",
        "name": f"name-{number}",
        "title": "A title",
        "type": "dataset",
        "state": "active",
        "metadata_modified": f"2020-01-{number + 1:02}T10:00:00.123456",
        "organization": {"name": "water" if number % 2 else "air"},
        "groups": [{"name": "maps"}] * (number < 2),
        "resources": [],
    } | more


def success(result):
    return json.dumps({"help": "help_show?name=package_show", "success": True, "result": result}).encode()


class Portal:
    """Under a path, and with at most five rows to a page."""

    def __init__(self, site, count=12):
        self.packages = {one["id"]: one for one in map(package, range(count))}
        self.url, self.given, self.broken, self.surplus, self.token = f"{site.url}/data", [], "", 0, None
        self.before_page = lambda _: None
        site.files |= {"/data/api/3/action/package_search": self.search, "/data/api/3/action/package_show": self.show}

    def matches(self, one, clauses):
        names = {("organization", one["organization"]["name"]), *(("groups", g["name"]) for g in one["groups"])}
        wanted = re.findall(r'(organization|groups):"(\w+)"', clauses)
        since = re.search(r"metadata_modified:\[(\S+)Z TO \*\]", clauses)
        return (
            (one["state"] == "active" and not one.get("private") and f"-dataset_type:{one['type']}" not in clauses)
            and (not wanted or names & set(wanted))
            and (not since or datetime.fromisoformat(one["metadata_modified"][:23]) >= datetime.fromisoformat(since[1]))
        )

    def search(self, request):
        asked = dict(parse_qsl(urlsplit(request.path).query))
        if request.headers["Authorization"] != self.token:
            return 403
        self.before_page(start := int(asked.get("start", 0)))
        found = [one for _, one in sorted(self.packages.items()) if self.matches(one, asked.get("fq", ""))]
        page = found[start : start + min(5, int(asked.get("rows", 10)))]
        if "fl" in asked:
            page = [{"id": one["id"]} for one in page]
        elif self.broken in [one["id"] for one in page]:
            return 500
        else:
            self.given += [one["id"] for one in page]
        return success({"count": len(found) + self.surplus, "results": page})

    def show(self, request):
        found = self.packages.get(dict(parse_qsl(urlsplit(request.path).query))["id"])
        return success(found) if found else 404


@pytest.fixture
def portal(site):
    return Portal(site)


def test_data_sets_of_any_type_are_listed_past_a_cap_on_rows(portal, harvest):
    portal.packages |= {"p12": package(12, type="showcase"), "p13": package(13, type="geodata")}
    assert harvest(portal.url, "ckan").run.counts == {"added": 13}


def test_later_runs_fetch_only_what_changed_and_notice_what_went(portal, site, harvest, client):
    harvest(portal.url, "ckan")
    site.served.clear()
    assert harvest(portal.url).run.counts == {"unchanged": 12} and len(site.served) == 2
    portal.given.clear()
    portal.packages["p03"] = package(3, title="Edited", metadata_modified="2021-01-01T00:00:00")
    portal.packages["p20"] = package(20, metadata_modified="1999-01-01T00:00:00")
    del portal.packages["p05"]
    assert harvest(portal.url).run.counts == {"added": 1, "updated": 1, "deleted": 1, "unchanged": 10}
    assert portal.given == ["p03", "p11"] and titles(client)["p03"] == "Edited"


@pytest.mark.parametrize("change", [{"state": "deleted"}, {"private": True}, {"organization": {"name": "air"}}])
def test_a_package_that_is_still_shown_but_withdrawn_is_deleted(portal, harvest, change):
    harvest(portal.url, "ckan", selection=Selection(set="water"))
    portal.packages["p03"] |= change
    assert harvest(portal.url).run.counts == {"deleted": 1, "unchanged": 5}


def test_a_stamp_in_the_future_hides_no_change(portal, harvest):
    portal.packages["p00"]["metadata_modified"] = "2999-01-01T00:00:00"
    harvest(portal.url, "ckan")
    portal.packages["p03"] |= {"title": "Edited", "metadata_modified": "2998-01-01T00:00:00"}
    assert harvest(portal.url).run.counts["updated"] == 1


def test_a_full_run_finds_a_change_with_no_new_stamp_and_ignores_visits(portal, harvest):
    harvest(portal.url, "ckan")
    portal.packages["p03"]["title"], portal.packages["p04"]["tracking_summary"] = "Edited", {"total": 9}
    assert harvest(portal.url, full=True).run.counts == {"updated": 1, "unchanged": 11}


def test_a_package_that_breaks_its_page_is_one_error_with_its_name(portal, harvest):
    portal.broken = "p07"
    report = harvest(portal.url, "ckan")
    assert report.run.counts == {"added": 11, "errors": 1} and "p07" in report.text()


def test_a_count_that_is_never_reached_is_a_warning(portal, harvest):
    portal.surplus = 1
    report = harvest(portal.url, "ckan")
    assert report.run.counts == {"added": 12} and "counts 13 records" in report.text()


def test_a_package_that_slips_between_two_pages_stays(portal, harvest, client):
    harvest(portal.url, "ckan")
    portal.before_page = lambda start: (
        start and portal.packages.pop("p00", 0) and portal.packages.update(p20=package(20))
    )
    harvest(portal.url, full=True)
    assert {"p05", "p20"} <= titles(client).keys()


def test_an_error_under_status_200_fails_the_run(portal, site, harvest, client):
    harvest(portal.url, "ckan")
    site.files["/data/api/3/action/package_search"] = b'{"success": false, "error": {"message": "Solr is down"}}'
    assert "Solr is down" in harvest(portal.url).text() and len(titles(client)) == 12


@pytest.mark.parametrize(
    ("path", "count"),
    [
        ("/", 12),
        ("/dataset/name-3", 12),
        ("/api/3", 12),
        ("/api/3/action/package_search?rows=1", 12),
        ("/organization/water", 6),
        ("/organization/about/water", 6),
        ("/dataset/?organization=water", 6),
        ("/group/maps", 2),
    ],
)
def test_any_address_of_a_portal_is_detected_and_harvested(portal, site, harvest, settings, path, count):
    site.files.setdefault(urlsplit(portal.url + path).path, b'<html><meta name="generator" content="ckan 2.11"></html>')
    found = detect(portal.url + path, settings.harvester, True)
    assert found.type == "ckan" and f"with {count} records" in found.description
    assert harvest(found.url, "ckan").run.counts == {"added": count}


def test_a_set_may_be_a_group_and_an_unknown_one_is_named(portal, harvest):
    assert harvest(portal.url, "ckan", selection=Selection(set="maps")).run.counts == {"added": 2}
    assert 'no data set is in "nil"' in harvest(f"{portal.url}/", "ckan", selection=Selection(set="nil")).text()


def test_a_token_is_sent_bare(portal, harvest):
    portal.token = "a-long-token"
    assert harvest(portal.url, "ckan", credentials=Credentials(token=portal.token)).run.counts == {"added": 12}


def test_a_real_answer_is_read(site, harvest, client):
    need((sample := SHARED / "formats" / "ckan" / "ckan-terria-01.json").is_file(), "the samples of formats")
    site.files["/api/3/action/package_search"] = sample.read_bytes()
    packages = json.loads(sample.read_bytes())["result"]["results"]
    harvest(site.url, "ckan")
    assert titles(client) == {one["id"]: one["title"].strip() for one in packages}
