import io
import threading
import time

import pytest
from lxml import html

from mock_catalogues import MockCsw, numbered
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


def test_a_site_is_detected_and_changed_on_its_page_which_never_shows_its_password(catalog, site, sign_in, submit):
    site.files, sites = {"/a.xml": iso("a")}, Harvester(catalog).sites
    sign_in("ana")
    refused = submit("/harvest", url=f"{site.url}/none", count="1", unit="w", user="bo", password="hunter2").text
    assert "404 Not Found" in refused and "hunter2" not in refused
    page = submit("/harvest", url=f"{site.url}/", count="1", unit="w", user="bo", password="hunter2").text
    assert "Found here: Web folder" in page and "with a password" in page and "hunter2" not in page
    fields = dict(html.fromstring(page).xpath("//form[contains(@action, '/change')]")[0].form_values())
    del fields["csrf_token"]
    refused = submit("/harvest/sites/1/change", **fields | {"box": "1,2", "words": "<b>"}).text
    assert "west,south,east,north" in refused and 'value="&lt;b&gt;"' in refused
    submit("/harvest/sites/1/change", **fields | {"unit": "never", "email": "a@example.org", "words": "river"})
    changed = sites.get(1)
    assert (changed.every, changed.contacts, changed.selection.words) == ("never", "a@example.org", "river")
    assert changed.credentials.password == "hunter2"
    submit("/harvest/sites/1/change", **fields, forget="on")
    assert sites.get(1).credentials.kind == ""


def test_the_page_shows_how_far_a_run_is(catalog, client, site, sign_in, submit):
    def pause(start, _):
        time.sleep(1.1 * (start == 11))
        if start == 21:
            reached.set()
            looked.wait(30)

    site.files["/csw"] = mock = MockCsw(numbered(25))
    mock.before_page, reached, looked, harvester = pause, threading.Event(), threading.Event(), Harvester(catalog)
    sign_in("ana")
    submit("/harvest", url=f"{site.url}/csw", type="csw", count="1", unit="w")
    (work := threading.Thread(target=harvester.harvest, args=(harvester.sites.all(), False))).start()
    reached.wait(30)
    bar = html.fromstring(client.get("/harvest/sites/1").text).xpath("//progress")[0]
    looked.set()
    work.join()
    assert 10 < int(bar.get("value")) <= 20 and bar.get("max") == "25"
