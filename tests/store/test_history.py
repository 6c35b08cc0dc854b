import pytest

from pygeoportal import limits
from pygeoportal.errors import ForbiddenError, NotFoundError, RequestError
from pygeoportal.model.access import ANONYMOUS, OPERATOR, Caller
from pygeoportal.model.time import moments
from pygeoportal.query.tree import Scope
from support import iso, resource_map, store, sysmeta

ANA, BOB, EVE = Caller("ana"), Caller("bob", ("team",)), Caller("eve")


def send(catalog, caller, *documents, private=False):
    store(catalog, *documents, owner=caller.name, caller=caller, private=private)


def do(catalog, action, *arguments):
    with catalog.edit() as editor:
        return getattr(editor, action)(*arguments)


def title(catalog, caller=ANONYMOUS, name="a"):
    entry = catalog.view(caller).find(name)
    return entry and entry.title


def deleted(catalog, caller):
    return [one.title for one in catalog.history.deleted(caller)]


def test_each_change_is_kept_with_its_author_and_the_document_that_it_replaced(catalog):
    send(catalog, ANA, iso("a", "First"))
    do(catalog, "share", "a", "team", "write", ANA)
    send(catalog, BOB, iso("a", "Second"), iso("a", "Third"))
    send(catalog, BOB, iso("a", "Third"))
    third, second, shared = catalog.history.events("a", BOB)
    assert [(one.actor, one.has_document) for one in (third, second, shared)] == [
        ("bob", True),
        ("bob", True),
        ("ana", False),
    ]
    assert [catalog.history.document("a", one.change, ANA) for one in (third, second)] == [
        iso("a", "Second"),
        iso("a", "First"),
    ]
    assert (shared.before.rules.write, shared.after.rules.write) == ((), ("team",))
    for read in (lambda: catalog.history.events("a", EVE), lambda: catalog.history.document("a", third.change, EVE)):
        with pytest.raises(NotFoundError):
            read()


def test_only_the_latest_changes_are_kept(catalog, monkeypatch):
    monkeypatch.setattr(limits, "HISTORY_CHANGES", 2)
    for number in range(5):
        send(catalog, ANA, iso("a", f"Title {number}"), iso("b", f"Title {number // 4}"))
    oldest = catalog.history.events("a", ANA)[1:]
    assert [catalog.history.document("a", one.change, ANA) for one in oldest] == [iso("a", "Title 2")]
    assert len(catalog.history.events("b", ANA)) == 1


def test_a_deleted_record_comes_back_with_its_rules_its_ties_and_its_past(catalog):
    send(catalog, ANA, iso("a", "First"), resource_map("map", "a", "data"), private=True)
    send(catalog, ANA, iso("a", "Second"))
    do(catalog, "delete", "a", ANA)
    assert (title(catalog, ANA), deleted(catalog, ANA), deleted(catalog, EVE)) == (None, ["Second"], [])
    with pytest.raises(NotFoundError):
        do(catalog, "restore", "a", EVE)
    do(catalog, "restore", "a", ANA)
    entry = (view := catalog.view(ANA)).get("a")
    assert (view.content(entry), entry.facts.ties.maps, title(catalog)) == (iso("a", "Second"), ("map",), None)
    assert [one.after.deleted for one in catalog.history.events("a", ANA)] == [False, True, False]
    assert deleted(catalog, ANA) == []


def test_system_metadata_alone_come_back_too(catalog):
    store(catalog, sysmeta("table"))
    do(catalog, "delete", "table")
    do(catalog, "restore", "table")
    assert catalog.view(OPERATOR, Scope.ALL).get("table").facts.system


def test_a_writer_undoes_only_their_own_deletion(catalog):
    send(catalog, ANA, iso("a"))
    do(catalog, "share", "a", "bob", "write", ANA)
    do(catalog, "delete", "a", BOB)
    do(catalog, "restore", "a", BOB)
    do(catalog, "delete", "a", ANA)
    with pytest.raises(NotFoundError):
        do(catalog, "restore", "a", BOB)


def test_whoever_takes_a_freed_identifier_learns_nothing_of_its_past(catalog):
    send(catalog, ANA, iso("a", "Secret"), private=True)
    send(catalog, ANA, iso("a", "Still secret"))
    do(catalog, "delete", "a", ANA)
    send(catalog, EVE, iso("a", "Mine"))
    assert catalog.history.events("a", EVE) == [] == deleted(catalog, ANA)
    do(catalog, "delete", "a", EVE)
    assert (deleted(catalog, EVE), deleted(catalog, ANA)) == (["Mine"], [])


def test_a_deleted_record_is_forgotten_after_thirty_days(catalog, monkeypatch):
    for text in ("First", "Second"):
        send(catalog, ANA, iso("a", text), iso("kept", text))
    do(catalog, "delete", "a", ANA)
    start = moments.now()
    for days, expected in ((29, ["Second"]), (31, [])):
        monkeypatch.setattr(moments, "now", lambda days=days: start + days * moments.DAY)
        assert deleted(catalog, ANA) == expected
        catalog.history.expire()
    assert catalog.history.purge() == 1


def test_a_harvested_document_is_not_kept(catalog):
    for text in ("First", "Second"):
        store(catalog, iso("a", text), source="https://example.org/csw")
    assert [(one.harvested, one.has_document) for one in catalog.history.events("a", OPERATOR)] == [(True, False)]


def test_the_operator_lists_restores_and_purges(catalog, run):
    store(catalog, iso("a", "Reeds"), iso("b", "Oaks"))
    run("delete", "a", "b")
    assert "\ta\tReeds" in run("restore")[1]
    assert run("purge")[0] == 2 and run("purge", "--deleted", "--older-than", "1")[1] == "0 changes forgotten\n"
    assert run("purge", "b")[1] == "1 changes forgotten\n"
    assert run("restore", "a", "b")[0] != 0 and title(catalog) is None
    assert run("restore", "a") == (0, "1 restored\n") and title(catalog) == "Reeds"


def test_sharing_outlasts_a_new_load_and_a_deletion(catalog, run):
    store(catalog, iso("a"), private=True)
    assert run("access", "a", "--grant", "team:read", "--grant", "uid=eve:x:write")[1].splitlines() == [
        "a is private",
        "  team may read",
        "  uid=eve:x may write",
    ]
    run("delete", "a")
    store(catalog, iso("a", "Again"))
    assert [title(catalog, caller) for caller in (BOB, EVE)] == ["Again", None]
    run("access", "a", "--revoke", "team")
    assert title(catalog, BOB) is None


def test_what_system_metadata_grant_can_be_taken_away(catalog):
    store(catalog, iso("a"), sysmeta("a", holder="ana", allow=[("bob", "read")]))
    assert title(catalog, BOB)
    do(catalog, "share", "a", "bob", None, ANA)
    store(catalog, sysmeta("a", holder="ana", allow=[("bob", "read"), ("eve", "read")]))
    assert [bool(title(catalog, caller)) for caller in (BOB, EVE)] == [False, True]


def test_making_a_record_private_ends_a_grant_to_all_who_sign_in(catalog):
    send(catalog, ANA, iso("a"), private=True)
    do(catalog, "share", "a", "authenticatedUser", "read", ANA)
    assert title(catalog, EVE)
    do(catalog, "share", "a", "public", None, ANA)
    assert title(catalog, EVE) is None


@pytest.mark.parametrize(
    ("subject", "permission"), [("public", "write"), ("Public", "read"), ("ana", "read"), ("x", None), (" ", "read")]
)
def test_a_grant_that_means_nothing_is_refused(catalog, subject, permission):
    send(catalog, ANA, iso("a"))
    with pytest.raises(RequestError):
        do(catalog, "share", "a", subject, permission, ANA)


def test_a_writer_may_not_share(catalog):
    send(catalog, ANA, iso("a"))
    do(catalog, "share", "a", "bob", "write", ANA)
    with pytest.raises(ForbiddenError):
        do(catalog, "share", "a", "eve", "read", BOB)


def test_purging_the_deleted_spares_the_record_that_has_taken_an_identifier_since(catalog):
    send(catalog, ANA, iso("a", "Gone"))
    do(catalog, "delete", "a", ANA)
    send(catalog, BOB, iso("a", "First"), iso("a", "Second"))
    assert catalog.history.purge(only_deleted=True) == 1
    (edit,) = catalog.history.events("a", BOB)
    assert catalog.history.document("a", edit.change, BOB) == iso("a", "First")


def test_deleting_what_another_has_just_deleted_leaves_the_way_back(catalog):
    send(catalog, ANA, iso("a", "Reeds"))
    do(catalog, "share", "a", "bob", "write", ANA)
    do(catalog, "delete", "a", BOB)
    do(catalog, "delete", "a", ANA)
    # The last word was the holder's.
    assert (deleted(catalog, ANA), deleted(catalog, BOB)) == (["Reeds"], [])
    with pytest.raises(NotFoundError):
        do(catalog, "restore", "a", BOB)
    do(catalog, "restore", "a", ANA)
    assert title(catalog) == "Reeds"
