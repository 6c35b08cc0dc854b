"""The sites of a user who has been removed."""

import io

import pytest
from sqlalchemy import delete

from pygeoportal.store.tables import users
from support import XMLNS, iso, titles


@pytest.fixture
def options():
    return {"allowed_hosts": ["127.0.0.1"]}


@pytest.fixture
def registered(site, harvester, user, smtp):
    user("ana")
    site.files = {"/a.xml": iso("a", "Old"), "/b.xml": iso("b", "B")}
    added = harvester.sites.add(f"{site.url}/", "waf", ["ana@example.invalid"], "1d", "ana", False)
    harvester.harvest([added], only_due=False)
    site.files["/a.xml"] = iso("a", "New")
    site.served.clear()
    smtp.messages.clear()
    return added


@pytest.mark.parametrize("trusted", [False, True])
def test_they_are_suspended_mail_nobody_and_keep_their_records(registered, harvester, site, smtp, run, client, trusted):
    harvester.sites.change(registered, requested=True, trusted=trusted)
    assert f"site 1, {registered.url}, is suspended" in run("user", "remove", "ana")[1]
    assert harvester.harvest([registered], only_due=False) == []
    assert [run("harvest", "run", *arguments)[0] for arguments in ([], ["--all"])] == [0, 0]
    status, said = run("harvest", "run", "1")
    assert status and "harvest take-over 1" in said
    assert "suspended" in run("harvest", "list")[1]
    assert (site.served, smtp.messages, titles(client)) == ([], [], {"a": "Old", "b": "B"})


def test_a_run_that_is_under_way_stops(catalog, registered, harvester, site, smtp, client):
    site.files["/a.xml"] = lambda _: catalog.accounts.remove("ana") or iso("a", "New")
    assert harvester.harvest([registered], only_due=False) == []
    assert (smtp.messages, titles(client)["a"]) == ([], "Old")


@pytest.mark.parametrize("by_an_earlier_release", [False, True])
def test_a_new_account_of_that_name_gets_neither_site_nor_records(
    catalog, registered, harvester, run, client, monkeypatch, by_an_earlier_release
):
    run("access", "b", "--private")
    if by_an_earlier_release:
        with catalog.database.writing() as connection:
            connection.execute(delete(users))
    else:
        run("user", "remove", "ana")
    assert harvester.harvest([registered], only_due=False) == []
    monkeypatch.setattr("sys.stdin", io.StringIO("secret"))
    run("user", "add", "ana", "--password-stdin")
    ana = ("ana", "secret")
    assert harvester.harvest([registered], only_due=False) == []
    assert [client.get(path, auth=ana).status_code for path in ("/harvest/sites/1", "/records/b")] == [404, 404]
    assert client.delete("/records/a", auth=ana).status_code == 403


def test_a_site_that_is_taken_over_carries_on_for_its_new_owner(registered, harvester, user, smtp, run, client):
    bo = user("bo")
    run("access", "b", "--private")
    assert "not suspended" in run("harvest", "take-over", "1", "--owner", "bo")[1]
    run("user", "remove", "ana")
    assert 'no user "ana"' in run("harvest", "take-over", "1", "--owner", "ana")[1]
    assert run("harvest", "take-over", "1", "--owner", "bo", "--email", "bo@example.invalid")[0] == 0
    assert harvester.harvest(harvester.sites.all(), only_due=False)[0].run.counts == {"updated": 1, "unchanged": 1}
    assert (titles(client), [to for to, _ in smtp.messages]) == ({"a": "New"}, [["bo@example.invalid"]])
    assert [client.get(path, headers=bo).status_code for path in ("/harvest/sites/1", "/records/b")] == [200, 200]


def test_administrators_see_it_and_can_take_it_over_on_its_page(registered, harvester, user, run, client):
    root, bo = user("root", admin=True), user("bo")
    run("user", "remove", "ana")
    assert "suspended" in client.get("/harvest", headers=root).text
    page = client.get("/harvest/sites/1", headers=root).text
    assert "Take over" in page and "Harvest now" not in page
    assert client.post("/harvest/sites/1/run", headers=root).status_code == 409
    body = f"""<csw:Harvest {XMLNS} service="CSW" version="2.0.2"><csw:Source>{registered.url}</csw:Source>
      <csw:ResourceType>urn:geoss:waf</csw:ResourceType></csw:Harvest>"""
    assert "suspended" in client.post("/csw", data=body, headers=root).text
    assert [client.post("/harvest/sites/1/take-over", headers=who).status_code for who in (bo, root)] == [404, 303]
    assert (harvester.sites.get(1).owner, harvester.sites.get(1).contacts) == ("root", "")


def test_it_can_be_removed_with_its_records(registered, run, client):
    run("user", "remove", "ana")
    assert (run("harvest", "remove", "1", "--delete-records")[0], titles(client)) == (0, {})


def test_the_operator_may_still_name_an_owner_who_has_no_account_yet(site, run, user, client):
    site.files = {"/a.xml": iso("a")}
    run("harvest", "add", f"{site.url}/", "--type", "waf", "--owner", "cy")
    assert "1 added" in run("harvest", "run")[1]
    assert client.get("/harvest/sites/1", headers=user("cy")).status_code == 200
