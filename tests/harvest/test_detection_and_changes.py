import io
import os
import pty
import subprocess
import sys
import time

import pytest

from mock_catalogues import MockCsw, MockRepository, numbered
from mock_site import running_site
from pygeoportal.errors import RequestError
from pygeoportal.harvest.detection import detect
from pygeoportal.harvest.fetching.credentials import Credentials
from pygeoportal.harvest.fetching.selection import Selection
from support import COMMAND, harvest_list, iso, titles


@pytest.mark.parametrize(
    ("path", "kind", "said"),
    [
        ("/csw", "csw", 'catalogue "Mock", with 3 records'),
        ("/csw?service=CSW&request=GetCapabilities", "csw", "Mock"),
        ("/oai", "oaipmh", 'repository "Mock"'),
        ("/oai?verb=ListRecords&metadataPrefix=oai_dc", "oaipmh", "Mock"),
        ("/list", "list", "with 1 record"),
        ("/waf/", "waf", "Web folder"),
        ("/waf/sub/a.xml", "document", '"Rivers"'),
    ],
)
def test_the_type_is_told_from_the_address(site, settings, path, kind, said):
    csw, oai = MockCsw(numbered(3)), MockRepository(numbered(3))
    site.files = {
        "/csw": lambda request: csw(request) if "service=CSW" in request.path else 400,
        "/oai": lambda request: oai(request) if "verb=" in request.path else 400,
        "/list": harvest_list((1, 1, f"{site.url}/one")),
        "/waf/sub/a.xml": iso("a", "Rivers"),
    }
    found = detect(site.url + path, settings.harvester, True)
    assert found.type == kind and said in found.description


@pytest.mark.parametrize(
    ("path", "kind", "endpoint"),
    [
        ("/", "csw", "/csw"),
        ("/csw", "csw", "/csw"),
        ("/oaipmh", "oaipmh", "/oaipmh"),
        ("/ogcapi", "ogcapi", "/ogcapi"),
        ("/stac", "stac", "/stac"),
        ("/catalog.ttl", "dcat", "/catalog.ttl"),
        ("/data.json", "dcat", "/data.json"),
        ("/sitemap.xml", "sitemap", "/sitemap.xml"),
        ("/wms", "wms", "/wms"),
    ],
)
def test_another_pygeoportal_is_found_from_any_of_its_doors(small_server, settings, path, kind, endpoint):
    assert detect(small_server.url + path, settings.harvester, True)[:2] == (kind, small_server.url + endpoint)


@pytest.mark.parametrize(
    ("answer", "trusted", "said"),
    [
        (b"<html><p>Hello</p></html>", True, "a web page"),
        (b"<rss/>", True, '"rss"'),
        (401, True, "password"),
        (b"", False, "not allowed"),
    ],
)
def test_an_address_of_no_known_type_is_refused_with_what_it_answered(site, settings, answer, trusted, said):
    site.files["/x"] = answer
    with pytest.raises(RequestError, match=said):
        detect(f"{site.url}/x", settings.harvester, trusted)


def test_a_site_is_added_by_its_address_and_password_alone(site, run, client, monkeypatch):
    mock = MockCsw(numbered(3))
    site.files["/csw"] = lambda r: (
        401 if "Authorization" not in r.headers else mock(r) if "=CSW" in r.path or r.body else 400
    )
    monkeypatch.setattr(sys, "stdin", io.StringIO("hunter2\n"))
    said = str(run("harvest", "add", f"{site.url}/csw", "--user", "ana", "--password-stdin"))
    assert "type csw" in said and "with a password" in said and "hunter2" not in said
    run("harvest", "run")
    assert len(titles(client)) == 3
    run("harvest", "change", "1", "--no-credentials")
    assert "401" in str(run("harvest", "run", "1"))


def test_the_filter_takes_words_in_any_inflection_and_boxes_across_the_dateline(site, harvest, client):
    site.files = {
        "/1.xml": iso("1", "Rivers of Fiji", boxes=[(177, -19, 179, -16)]),
        "/2.xml": iso("2", "Samoa", abstract="One river", boxes=[(-173, -14, -171, -13)]),
        "/3.xml": iso("3", "Rivers of Peru", boxes=[(-81, -18, -68, 0)]),
        "/4.xml": iso("4", "Roads of Fiji", boxes=[(177, -19, 179, -16)]),
        "/5.xml": iso("5", "Rivers with no place"),
    }
    first = harvest(f"{site.url}/", selection=Selection("RIVER", (170, -30, -170, 0)))
    assert first.run.counts == {"added": 2, "passed": 3} and "outside the site's filter" in first.text()
    site.served.clear()
    assert harvest(f"{site.url}/").run.counts == {"unchanged": 2, "passed": 3} and set(titles(client)) == {"1", "2"}
    assert {status for path, status in site.served if path != "/"} == {304}


def test_a_change_keeps_records_and_history_and_the_next_run_follows_it(site, run, harvester, client):
    site.files = {f"/{n}.xml": iso(str(n), "River" if n else "Road", boxes=[(-9, 1, -8, 2)]) for n in range(4)}
    run("harvest", "add", f"{site.url}/", "--email", "a@example.org")
    run("harvest", "run")
    run("harvest", "change", "1", "--email", "", "--every", "3d", "--words", "river", "--box", "-10,0,5,5")
    changed = harvester.sites.get(1)
    assert (changed.contacts, changed.every, changed.selection) == ("", "3d", Selection("river", (-10, 0, 5, 5)))
    assert changed.due == changed.due_after(harvester.runs(changed, 9)[0].started) and len(titles(client)) == 4
    run("harvest", "run", "1")
    assert set(titles(client)) == {"1", "2", "3"}
    run("harvest", "change", "1", "--words", "")
    run("harvest", "run", "1")
    assert len(titles(client)) == 4 and len(harvester.runs(changed, 9)) == 3


def test_a_change_of_type_keeps_the_records(site, run, harvester, client):
    csw, oai = MockCsw(numbered(4)), MockRepository({f"oai:{name}": one for name, one in numbered(3).items()})
    site.files["/both"] = lambda request: (oai if "verb=" in request.path else csw)(request)
    run("harvest", "add", f"{site.url}/both", "--type", "csw")
    run("harvest", "run")
    run("harvest", "change", "1", "--type", "oaipmh")
    run("harvest", "run", "1")
    assert harvester.runs(harvester.sites.get(1), 1)[0].counts == {"unchanged": 3, "deleted": 1}


@pytest.mark.parametrize(
    ("choice", "said"),
    [
        ("--set=maps", "no sets"),
        ("--items", "only STAC"),
        ("--box=1,2", "west,south"),
        ("--every=0d", "1 to 99"),
        ("--user=a", "--password-stdin"),
    ],
)
def test_a_choice_that_cannot_be_obeyed_is_refused(site, run, harvester, choice, said):
    run("harvest", "add", f"{site.url}/", "--type", "waf")
    before = harvester.sites.get(1)
    assert said in str(run("harvest", "change", "1", choice)) and harvester.sites.get(1) == before


def test_a_terminal_shows_the_progress(site, run, data, tmp_path):
    site.files["/csw"] = mock = MockCsw(numbered(30))
    mock.before_page = lambda *_: time.sleep(0.6)
    run("harvest", "add", f"{site.url}/csw", "--type", "csw")
    ours, theirs = pty.openpty()
    environment = os.environ | {"TQDM_NCOLS": "150", "TQDM_NROWS": "20"}
    subprocess.run([*COMMAND, "harvest", "run", "--data", data], stderr=theirs, env=environment, check=True)
    os.close(theirs)
    assert "/30" in os.read(ours, 2**16).decode()
    os.close(ours)


def test_a_password_is_not_registered_for_another_server_that_the_address_leads_to(site, settings):
    with running_site() as other:
        site.files["/"] = (302, {"Location": f"{other.url}/"})
        other.files = {"/": b"<html><body>Portal</body></html>", "/csw": MockCsw({})}
        assert detect(site.url, settings.harvester, True).url == f"{other.url}/csw"
        with pytest.raises(RequestError, match=f"another server, {other.url}/csw"):
            detect(site.url, settings.harvester, True, Credentials("ana", "secret"))
