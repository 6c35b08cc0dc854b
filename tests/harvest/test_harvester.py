import ssl
import subprocess
import threading

import pytest
import trustme
from aiosmtpd.smtp import AuthResult
from benchmarks.harness import free_port

from pygeoportal.harvest.reports import mail
from pygeoportal.harvest.schedule import run_schedule
from pygeoportal.model.time import moments
from pygeoportal.settings import Settings
from support import COMMAND, XMLNS, iso, ms, serving, store, titles, wait_until


@pytest.fixture
def folder(site):
    site.files = {f"/{name}.xml": iso(name) for name in "abc"}
    return f"{site.url}/"


def test_bad_documents_neither_stop_the_rest_nor_lose_their_records(site, folder, harvest, client):
    harvest(folder)
    site.files |= {"/a.xml": b"<MD_Metadata>", "/b.xml": 500, "/d.xml": iso("d"), "/twin.xml": iso("c", "Twin")}
    assert harvest(folder).run.counts == {"added": 1, "unchanged": 1, "errors": 3}
    assert titles(client) == dict.fromkeys("abcd", "A title")


def test_a_site_overwrites_neither_anothers_record_nor_a_loaded_one(catalog, site, harvest, client):
    store(catalog, iso("loaded", "Loaded"))
    site.files = {
        "/one/a.xml": iso("urn:a:1", "First"),
        "/two/a.xml": iso("urn:a:1", "Second"),
        "/two/b.xml": iso("loaded"),
    }
    harvest(f"{site.url}/one/")
    assert f"already belongs to the harvest site {site.url}/one/" in harvest(f"{site.url}/two/").text()
    site.files = {}
    harvest(f"{site.url}/two/")
    assert titles(client) == {"loaded": "Loaded", "urn:a:1": "First"}


def test_losing_too_many_waits_for_an_administrator(site, folder, harvest, client, run):
    files = site.files
    harvest(folder)
    site.files = {}
    assert (harvest(folder).run.state, len(titles(client))) == ("held", 3)
    site.files = files
    assert harvest(folder).is_clean
    assert "0 deleted" in run("harvest", "confirm", "1")[1]
    site.files = {"/a.xml": files["/a.xml"]}
    harvest(folder)
    assert "2 deleted" in run("harvest", "confirm", folder)[1] and list(titles(client)) == ["a"]


def test_the_share_is_of_records_not_of_files(site, harvest):
    many = b"<GetRecordByIdResponse>" + b"".join(iso(f"r{n}") for n in range(9)) + b"</GetRecordByIdResponse>"
    site.files = {"/many.xml": many, "/one.xml": iso("one")}
    harvest(f"{site.url}/")
    del site.files["/many.xml"]
    assert "9 of 10 records are gone" in harvest(f"{site.url}/").text()


def test_confirming_spares_the_records_that_have_come_back(site, folder, harvest, client, run):
    files = site.files
    harvest(folder)
    site.files = {}
    harvest(folder)
    site.files = {"/new/a.xml": files["/a.xml"], "/other/": 503}
    harvest(folder)
    assert "2 deleted" in run("harvest", "confirm", "1")[1] and list(titles(client)) == ["a"]


@pytest.mark.parametrize("options", [{"timeout": 0.5}])
def test_a_site_that_hangs_fails_deletes_nothing_and_stays_due(site, folder, harvest, harvester, client):
    files = site.files
    site.files = {"/": site.hang}
    assert "timed out" in harvest(folder).text()
    site.files = files
    assert harvester.harvest(harvester.sites.all(), only_due=True)[0].run.counts == {"added": 3}
    assert harvester.harvest(harvester.sites.all(), only_due=True) == []
    site.files = {"/": site.hang}
    assert (harvest(folder).run.state, len(titles(client))) == ("failed", 3)


def test_a_killed_run_holds_the_site_until_it_dies_and_is_then_marked_failed(
    data, site, folder, harvester, run, client
):
    run("harvest", "add", folder, "--type", "waf")
    reached, real = threading.Event(), site.files["/c.xml"]
    site.files["/c.xml"] = lambda request: reached.set() or site.hang(request)
    with subprocess.Popen([*COMMAND, "harvest", "run", "--data", data]) as process:
        assert reached.wait(60)
        assert "left to another harvester" in run("harvest", "run")[1]
        process.kill()
    site.files["/c.xml"] = real
    assert run("harvest", "run")[0] == 0 and len(titles(client)) == 3
    assert [one.state for one in harvester.runs(harvester.sites.get(1), 5)] == ["done", "failed"]
    assert " 1 harvest " in run("harvest", "log")[1] and " 0 added " in run("harvest", "log")[1]


@pytest.mark.parametrize(("options", "trial"), [({}, True), ({"connect_to_catalog": False}, False)])
def test_a_dry_run_checks_but_stores_nothing(catalog, site, folder, harvest, harvester, trial):
    site.files["/bad.xml"] = b"<bad>"
    assert harvest(folder, trial=trial).run.counts == {"added": 3, "errors": 1}
    assert (catalog.log.latest(), harvester.runs(harvester.sites.get(1), 1)) == (0, [])


def test_a_site_from_the_web_may_not_be_on_loopback(site, folder, harvest):
    assert "not allowed" in harvest(folder, trusted=False).text() and site.served == []


@pytest.mark.parametrize(("every", "due"), [("1d", "2026-02-01"), ("2w", "2026-02-14"), ("1m", "2026-02-28")])
def test_a_site_is_due_again_after_days_weeks_or_calendar_months(harvester, folder, every, due):
    assert harvester.sites.add(folder, "waf", [], every, "", True).due_after(ms("2026-01-31")) == ms(due)


@pytest.mark.parametrize(
    "wrong", [("--every", "100d"), ("--every", "0w"), ("--email", "a@b\nBcc: c@d"), ("--type", "ftp")]
)
def test_a_bad_registration_is_refused(run, folder, wrong):
    assert run("harvest", "add", folder, "--type", "waf", *wrong)[0] == 2


@pytest.mark.parametrize("options", [{"max_harvests": 3, "period": 1e-5, "delay": 1e-5}])
def test_the_daemon_makes_so_many_harvests_of_what_is_due(catalog, harvester, folder):
    harvester.sites.add(folder, "waf", [], "1d", "", True)
    run_schedule(catalog, (told := []).append)
    assert list(map(len, told)) == [1, 0, 0]


def test_a_server_with_several_workers_harvests_a_site_once(data, site, folder, run, harvester):
    run("harvest", "add", folder, "--type", "waf")
    with serving(data, "--workers", "2"):
        wait_until(lambda: "done" in run("harvest", "list")[1])
        harvester.sites.change(harvester.sites.get(1), requested=True)
        wait_until(lambda: "3 unchanged" in run("harvest", "list")[1])
    assert site.served.count(("/", 200)) == 2


def test_the_log_is_purged_after_its_period(folder, harvest, harvester, monkeypatch):
    first, later = harvest(folder).run, moments.now() + 91 * moments.DAY
    monkeypatch.setattr(moments, "now", lambda: later)
    second = harvest(folder).run
    assert [run.id for run in harvester.runs(harvester.sites.get(1), 5)] == [second.id]
    assert harvester.run_log.operations(first) == []


@pytest.mark.parametrize("options", [{"administrator": "root@example.org; ops@example.org"}])
def test_contacts_and_administrators_get_the_counts_and_then_each_error(site, folder, harvest, smtp):
    site.files["/gone.xml"] = 404
    harvest(folder, contacts="ana@example.org,bo@example.org")
    assert [to for to, _ in smtp.messages] == [
        ["ana@example.org", "bo@example.org"],
        ["root@example.org", "ops@example.org"],
    ]
    lines = smtp.messages[0][1].get_content().splitlines()
    assert lines[0] == "0 added, 0 updated, 0 unchanged, 0 deleted, 1 error, 3 held back."
    assert (
        lines[4:6] == [f"{site.url}/gone.xml", "  Cause: the server answered 404 Not Found"]
        and "What to do" in lines[6]
    )


@pytest.mark.parametrize("options", [{"smtp_port": free_port()}])
def test_a_mail_failure_is_logged_and_loses_nothing(folder, harvest, client, run):
    harvest(folder, contacts="ana@example.org")
    assert len(titles(client)) == 3 and " 1 mail " in run("harvest", "log")[1]


def test_mail_goes_over_starttls_with_a_login(folder, harvest, mail_server, tmp_path, monkeypatch):
    authority, context = trustme.CA(), ssl.create_default_context(ssl.Purpose.CLIENT_AUTH)
    authority.issue_cert("127.0.0.1").configure_cert(context)
    authority.cert_pem.write_to_path(tmp_path / "ca.pem")
    monkeypatch.setenv("SSL_CERT_FILE", str(tmp_path / "ca.pem"))
    server = mail_server(
        tls_context=context,
        require_starttls=True,
        auth_required=True,
        authenticator=lambda *given: AuthResult(success=given[-1].password == b"word"),
    )
    smtp = {
        "smtp_server": "127.0.0.1",
        "smtp_port": server.port,
        "smtp_starttls": True,
        "smtp_user": "u",
        "smtp_password": "word",
    }
    mail([harvest(folder)], ["ana@example.org"], Settings(harvester=smtp, service={"title": "Łódź"}))
    assert server.messages[0][1]["Subject"].startswith("[Łódź] Harvest: 3 added")


@pytest.mark.parametrize(
    ("options", "expected"), [({"allowed_hosts": ["127.0.0.1"]}, "<csw:totalInserted>1<"), ({}, "not allowed")]
)
def test_csw_harvest_is_for_administrators_and_keeps_the_address_rule(site, folder, client, user, expected):
    body = f"""<csw:Harvest {XMLNS} service="CSW" version="2.0.2"><csw:Source>{folder}a.xml</csw:Source>
      <csw:ResourceType>http://www.isotc211.org/2005/gmd</csw:ResourceType></csw:Harvest>"""
    assert [client.post("/csw", data=body, headers=headers).status_code for headers in ({}, user("ana"))] == [401, 403]
    assert site.served == []
    assert expected in client.post("/csw", data=body, headers=user("root", admin=True)).text
