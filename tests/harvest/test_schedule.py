"""Nothing that one site or one address does ends the schedule."""

import pytest

from pygeoportal.errors import StorageError
from pygeoportal.harvest.run_log import RunLog
from pygeoportal.harvest.schedule import run_schedule
from pygeoportal.settings import Settings
from pygeoportal_plugins.sources.document import OneDocument
from support import iso, titles

BAD = "=?utf-8?q??=@example.invalid"


class Panic(BaseException):
    """As Rust's libraries raise."""


@pytest.fixture
def options():
    return {"max_harvests": 1, "administrator": "root@example.invalid"}


@pytest.fixture
def sites(site, harvester):
    site.files = {"/one.xml": iso("one"), "/two/a.xml": iso("two")}
    return [
        harvester.sites.add(site.url + path, kind, ["ana@example.invalid"], "1d", "", True)
        for path, kind in (("/one.xml", "document"), ("/two/", "waf"))
    ]


@pytest.mark.parametrize("address", [BAD, "=?utf-8?q?a=0Ab?=@example.invalid", "=?utf-8?q?bo?=@example.invalid"])
def test_an_address_that_mail_would_decode_is_refused(site, run, address):
    status, said = run("harvest", "add", site.url, "--type", "waf", "--email", address)
    assert status == 2 and "is no mail address" in said
    with pytest.raises(Exception, match="is no mail address"):
        Settings(harvester={"administrator": address})


def test_a_bad_address_that_is_stored_harms_only_its_own_mail(catalog, sites, harvester, smtp, run, client):
    harvester.sites.change(sites[0], contacts=f"{BAD}, bo@example.invalid")
    run_schedule(catalog, lambda _: None)
    assert [to for to, _ in smtp.messages] == [[f"{name}@example.invalid"] for name in ("bo", "ana", "root")]
    assert BAD in smtp.messages[-1][1].get_content() and len(titles(client)) == 2
    assert any(" 1 mail " in line and BAD in line for line in run("harvest", "log")[1].splitlines())


@pytest.mark.parametrize("error", [Panic, SystemExit])
def test_a_source_that_panics_fails_only_its_own_site(catalog, sites, monkeypatch, error):
    def items(_):
        raise error

    monkeypatch.setattr(OneDocument, "items", items)
    run_schedule(catalog, (told := []).extend)
    assert [report.run.state for report in told] == ["failed", "done"]


@pytest.mark.parametrize("error", [StorageError, OSError, Panic])
def test_a_site_that_was_given_up_is_tried_again_alone(catalog, sites, monkeypatch, error):
    def fail_once(*_):
        monkeypatch.undo()
        raise error

    monkeypatch.setattr(RunLog, "begin", fail_once)
    run_schedule(catalog, (told := []).append)
    assert [[report.site.id for report in reports] for reports in told] == [[2], [1]]
