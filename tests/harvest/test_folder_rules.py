"""In a web folder, no document is public for want of its system metadata."""

import hashlib
import random
import tracemalloc

import pytest

from pygeoportal.model.access import ANONYMOUS
from pygeoportal.model.time import moments
from support import iso, store, sysmeta, titles

SECRET = iso("secret", "Secret")


def rules(identifier="secret", document=SECRET, allow=()):
    return sysmeta(identifier, "FGDC-STD-001", allow, checksum=hashlib.md5(document).hexdigest())


@pytest.fixture
def folder(site):
    return f"{site.url}/"


@pytest.fixture
def wait_days(monkeypatch):
    def wait_days(days):
        later = moments.now() + days * moments.DAY + 1
        monkeypatch.setattr(moments, "now", lambda: later)

    return wait_days


@pytest.mark.parametrize("identifier", ["secret", "paired-by-checksum"])
@pytest.mark.parametrize("path", ["/z.xml", "/z/deep/rules.xml"])
def test_no_document_is_public_before_its_rules_are_read(catalog, site, folder, harvest, client, identifier, path):
    site.files = {"/a.xml": SECRET, **{f"/m{n}.xml": iso(f"m{n}") for n in range(210)}, path: rules(identifier)}
    assert harvest(folder).is_clean and len(titles(client)) == 210
    # A record that had been public for a moment would have a time of withdrawal.
    assert catalog.view(ANONYMOUS).withdrawal("secret") is None
    with catalog.edit() as editor:
        assert editor.content(editor.require(identifier)) == SECRET


def test_documents_do_not_wait_in_memory(site, folder, harvest, monkeypatch):
    monkeypatch.setattr("pygeoportal.loading.contents._BYTES_IN_MEMORY", 2**16)
    padding, in_use = b"<!--%s-->" % random.Random(1).randbytes(200_000).hex().encode(), []
    site.files = {f"/{n}.xml": iso(f"r{n}") + padding for n in range(150)}
    site.files["/z.xml"] = lambda _: in_use.append(tracemalloc.get_traced_memory()[0]) or rules()
    tracemalloc.start()
    try:
        assert harvest(folder).run.counts == {"added": 151}
    finally:
        tracemalloc.stop()
    assert in_use[0] < 150 * 200_000 / 2


@pytest.mark.parametrize(
    ("path", "failure"),
    [
        *(("/z/rules.xml", one) for one in (500, 404, 403, b"", b"<html>Back soon</html>", rules()[:9], rules()[:99])),
        ("/z/", 503),
    ],
    ids=lambda value: str(value)[:16],
)
def test_a_document_waits_while_what_may_be_its_rules_cannot_be_read(
    catalog, site, folder, harvest, harvester, client, path, failure
):
    files = {"/a.xml": SECRET, "/b.xml": iso("open"), "/z/rules.xml": rules()}
    site.files = files | {path: failure}
    text = harvest(folder).text()
    assert titles(client) == {} and "2 held back" in text
    assert f"{folder}a.xml\n  held back" in text and f"{site.url}{path}\n  Cause: it may " in text
    site.files = files
    assert harvester.harvest(harvester.sites.all(), only_due=True)[0].is_clean
    assert list(titles(client)) == ["open"] and catalog.view(ANONYMOUS).withdrawal("secret") is None


@pytest.mark.parametrize("described", [False, True])
@pytest.mark.parametrize("path", ["/a.xml", "/moved.xml"])
def test_a_changed_document_waits_too_and_its_record_stays(site, folder, harvest, client, described, path):
    site.files = {"/a.xml": iso("secret", "Old"), "/b.xml": iso("b", "B"), "/c.xml": iso("c", "C")}
    site.files |= {"/z.xml": rules(document=site.files["/a.xml"], allow=[("public", "read")])} if described else {}
    harvest(folder)
    del site.files["/a.xml"]
    site.files |= {path: SECRET, "/z.xml": 500}
    assert harvest(folder).run.counts["held"] == 1
    assert titles(client) == {"secret": "Old", "b": "B", "c": "C"}


def test_a_document_whose_own_rules_were_read_does_not_wait(site, folder, harvest, client):
    public = [("public", "read")]
    site.files = {"/early.xml": rules("early", iso("e"), public)}
    harvest(folder)
    site.files |= {"/a.xml": iso("a"), "/a.sysmeta.xml": rules("a", iso("a"), public), "/e.xml": iso("e")}
    site.files |= {"/b.xml": iso("b"), "/x.xml": rules("b", b"", public), "/c.xml": iso("c"), "/dead.xml": 500}
    assert harvest(folder).run.counts["held"] == 1 and set(titles(client)) == {"a", "b", "early"}


@pytest.mark.parametrize("bad", [b"<urlset/>", b'<?xml version="1.0"?><!-- <html> --><MD_Metadata>', b"PK\x03\x04"])
def test_a_bad_file_that_is_plainly_something_else_holds_nothing_back(site, folder, harvest, bad):
    site.files = {"/a.xml": iso("a"), "/bad.xml": bad}
    assert harvest(folder).run.counts == {"added": 1, "errors": 1}


@pytest.mark.parametrize(
    ("failure", "has_rules", "opens_at"), [(404, False, 1), (500, False, 3), (410, True, 3), (403, True, None)]
)
def test_a_link_that_stays_dead_is_given_up(site, folder, harvest, client, wait_days, failure, has_rules, opens_at):
    site.files = {"/a.xml": iso("a"), "/dead.xml": failure} | ({"/z.xml": rules()} if has_rules else {})
    seen = []
    for days in (0, 0, 6, 1, 400):
        wait_days(days)
        harvest(folder)
        seen.append("a" in titles(client))
    assert seen == [opens_at is not None and number >= opens_at for number in range(5)]


def test_each_failure_has_its_own_time(site, folder, harvest, client, wait_days):
    site.files = {"/a/": 403, "/b/": b"<p>Empty</p>"}
    harvest(folder)
    wait_days(8)
    site.files |= {"/b/": 403, "/1.xml": iso("1")}
    assert harvest(folder).run.counts["held"] == 1
    site.files |= {"/a/": b"<p>Empty</p>", "/b/": b"<p>Empty</p>"}
    assert harvest(folder).is_clean
    site.files |= {"/a/": 403, "/2.xml": iso("2")}
    assert (harvest(folder).run.counts["held"], list(titles(client))) == (1, ["1"])


def test_the_operator_may_excuse_the_failures_of_one_run_for_good(site, folder, harvest, client, run, wait_days):
    site.files = {"/a.xml": iso("a"), "/broken.xml": rules()[:99]}
    harvest(folder)
    wait_days(400)
    assert "harvest run 1 --ignore-unread" in harvest(folder).text() and titles(client) == {}
    run("harvest", "run", "1", "--ignore-unread")
    site.files["/b.xml"] = iso("b")
    harvest(folder)
    site.files |= {"/c.xml": iso("c"), "/other.xml": 500}
    harvest(folder)
    assert list(titles(client)) == ["a", "b"]


@pytest.mark.parametrize("options", [{"deletion_share": 1}])
@pytest.mark.parametrize("identifier", ["secret", "paired-by-checksum"])
@pytest.mark.parametrize("path", ["/a.sysmeta.xml", "/z.xml"])
@pytest.mark.parametrize(
    "later",
    [
        [{"/a.xml": SECRET}, {"/a.xml": iso("secret", "Edited")}],
        [{"/moved.xml": iso("secret", "Edited")}] * 2,
        [{}, {"/a.xml": SECRET}, {"/a.xml": SECRET}],
        [{"/a.xml": iso("secret", "Edited"), "/a.sysmeta.xml": 404, "/z.xml": 404}] * 3,
    ],
    ids=["edited", "moved and edited", "gone and back", "dead"],
)
def test_rules_that_the_site_loses_publish_nothing(site, folder, harvest, client, wait_days, identifier, path, later):
    site.files = {"/a.xml": SECRET, path: rules(identifier)}
    harvest(folder)
    for site.files in later:
        wait_days(8)
        harvest(folder)
        assert titles(client) == {}
    site.files = {"/a.xml": SECRET, path: rules(identifier, allow=[("public", "read")])}
    harvest(folder)
    assert titles(client) == {identifier: "Secret"}


def test_rules_that_are_refused_still_keep_their_document_from_the_public(catalog, site, folder, harvest, client):
    store(catalog, iso("taken"))
    site.files = {"/a.xml": SECRET, "/z.xml": rules("taken")}
    assert "1 held back" in harvest(folder).text() and list(titles(client)) == ["taken"]


def test_a_dry_run_holds_back_only_what_a_real_one_would(site, folder, harvest):
    site.files = {"/a.xml": SECRET, "/z.xml": rules(), **{f"/m{n}.xml": sysmeta(f"m{n}") for n in range(3)}}
    assert harvest(folder, trial=True).is_clean
