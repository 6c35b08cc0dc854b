import io

import pytest
from lxml import html

from pygeoportal.harvest.fetching.harvest_list import read_harvest_list
from pygeoportal.harvest.harvester import Harvester
from pygeoportal.settings import Settings
from support import harvest_list, iso, titles


@pytest.fixture
def settings():
    return Settings(harvester={"allowed_hosts": ["127.0.0.1"], "retries": 0})


def test_a_site_is_registered_harvested_and_unregistered_by_its_owner_alone(
    catalog, client, site, user, sign_in, submit
):
    site.files, harvester = {"/a.xml": iso("a"), "/<b>.xml": 404}, Harvester(catalog)
    sign_in("ana")
    assert "1 to 99" in submit("/harvest", url=site.url, type="waf", count="0", unit="w").text
    assert "type must be" in submit("/harvest", url=site.url, type="os.path:join", count="1", unit="w").text
    assert "every 2 weeks" in submit("/harvest", url=site.url, type="waf", count="2", unit="w").text
    assert "waiting to start" in submit("/harvest/sites/1/run").text
    harvester.harvest(harvester.sites.all(), only_due=True)
    page = client.get("/harvest/sites/1").text
    assert "404 Not Found" in page and "&lt;b&gt;" in page and "waiting" not in page
    assert "1 held back" in page and titles(client) == {}
    harvester.harvest(harvester.sites.all(), only_due=True)
    stranger = user("bo")
    assert [
        client.get("/harvest/sites/1", headers=stranger).status_code,
        client.post("/harvest/sites/1/unregister", headers=stranger).status_code,
    ] == [404, 404]
    assert submit("/harvest/sites/1/confirm").status_code == 403
    assert "no sites yet" in submit("/harvest/sites/1/unregister").text and list(titles(client)) == ["a"]


def test_a_list_is_opened_changed_checked_and_downloaded(sign_in, submit):
    def fields(response):
        page = html.fromstring(response.data)
        return {
            name: page.xpath(f"//input[@name='{name}']/@value")
            for name in ("scope", "identifier", "revision", "type", "url")
        }

    sign_in("ana")
    opened = submit(
        "/harvest/editor",
        file=(io.BytesIO(harvest_list((1, 1, "https://example.org/1"), (2, "x", "https://example.org/2"))), "list.xml"),
    )
    assert "Row 2: the revision" in opened.text
    rows = fields(
        submit(
            "/harvest/editor", action="add", **fields(submit("/harvest/editor", action="remove-1", **fields(opened)))
        )
    )
    assert "documentURL is missing" in submit("/harvest/editor", action="download", **rows).text
    rows["url"][1] = "https://example.org/?a=1&b=2"
    saved = read_harvest_list(submit("/harvest/editor", action="download", **rows).data)
    assert [(row.series, row.url, row.faults()) for row in saved] == [
        ("demo.1", "https://example.org/1", {}),
        ("demo.2", rows["url"][1], {}),
    ]
