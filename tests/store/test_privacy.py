"""What was made private stays so, and a deleted record stays its owner's."""

import io
import shutil

import pytest

from pygeoportal.model.access import ANONYMOUS, OPERATOR
from pygeoportal.query.tree import EVERYTHING
from pygeoportal.store.terms import Terms
from support import iso, store, sysmeta, write_files

SITE = "https://site.example/"


def fgdc(title, abstract="Nests of rare birds."):
    return f"<metadata><idinfo><citation><citeinfo><title>{title}</title></citeinfo></citation><descript><abstract>{abstract}</abstract></descript></idinfo></metadata>".encode()


def titles(catalog, caller):
    return sorted(entry.title for entry in catalog.view(caller).every(EVERYTHING))


def hide(catalog, identifier):
    with catalog.edit() as editor:
        editor.set_visibility(identifier, "private")


def load(catalog, folder):
    return list(catalog.load([folder], Terms()))


@pytest.mark.parametrize("terms", [{}, {"source": SITE}])
def test_a_private_record_that_is_deleted_comes_back_private_until_it_is_published(catalog, terms):
    store(catalog, iso("a", "Nests"), **terms)
    hide(catalog, "a")
    with catalog.edit() as editor:
        editor.delete("a")
    store(catalog, iso("a", "Nests again"), **terms)
    assert (titles(catalog, ANONYMOUS), titles(catalog, OPERATOR)) == ([], ["Nests again"])
    with catalog.edit() as editor:
        editor.set_visibility("a", "public")
        editor.delete("a")
    store(catalog, iso("a", "Open"), **terms)
    assert titles(catalog, ANONYMOUS) == ["Open"]


def test_a_later_version_of_a_private_series_that_its_site_had_lost_is_private(catalog):
    store(catalog, sysmeta("s.1", seriesId="s"), source=SITE)
    hide(catalog, "s.1")
    with catalog.edit() as editor:
        editor.delete("s.1")
    store(catalog, sysmeta("s.2", seriesId="s"), source=SITE)
    with catalog.edit() as editor:
        assert not editor.require("s.2").rules.is_public


@pytest.mark.parametrize("loaded_between", [False, True])
def test_a_file_that_is_moved_and_edited_is_the_same_private_record(catalog, tmp_path, loaded_between):
    (first,) = load(catalog, write_files(tmp_path / "old", nests=fgdc("Nests")))
    hide(catalog, first.id)
    shutil.move(tmp_path / "old", tmp_path / "new")
    if loaded_between:
        load(catalog, tmp_path / "new")
    edited = fgdc("Corrected", "All new.") if loaded_between else fgdc("Corrected")
    (second,) = load(catalog, write_files(tmp_path / "new", nests=edited))
    assert (second.id, titles(catalog, ANONYMOUS), titles(catalog, OPERATOR)) == (first.id, [], ["Corrected"])


@pytest.mark.parametrize("edited", [{"nests": fgdc("Other", "Unlike.")}, {"renamed": fgdc("Nests", "Unlike.")}])
def test_what_may_be_an_edit_of_a_private_record_is_added_as_private_with_a_warning(catalog, tmp_path, edited):
    (first,) = load(catalog, write_files(tmp_path / "old", nests=fgdc("Nests")))
    hide(catalog, first.id)
    shutil.rmtree(tmp_path / "old")
    (second,) = load(catalog, write_files(tmp_path / "new", **edited))
    assert second.id != first.id and second.private and len(titles(catalog, OPERATOR)) == 2
    assert any(first.id in notice.message for notice in second.warnings)


def test_a_deleted_private_record_is_private_when_its_file_is_loaded_from_elsewhere(catalog, tmp_path):
    (first,) = load(catalog, write_files(tmp_path / "old", nests=fgdc("Nests")))
    hide(catalog, first.id)
    with catalog.edit() as editor:
        editor.delete(first.id)
    assert load(catalog, write_files(tmp_path / "new", nests=fgdc("Nests")))[0].private


def test_files_of_one_name_that_are_all_still_there_are_records_of_their_own(catalog, tmp_path):
    for number in range(3):
        (result,) = load(catalog, write_files(tmp_path / str(number), metadata=fgdc(f"Sheet {number}")))
        assert result.outcome == "added" and not any("edit of" in notice.message for notice in result.warnings)


def test_a_new_file_where_a_moved_one_was_does_not_replace_it(catalog, tmp_path):
    load(catalog, write_files(tmp_path / "a", sheet=fgdc("First")))
    shutil.move(tmp_path / "a", tmp_path / "b")
    load(catalog, tmp_path / "b")
    for title in ("Second", "Second, edited"):
        load(catalog, write_files(tmp_path / "a", sheet=fgdc(title)))
    assert titles(catalog, OPERATOR) == ["First", "Second, edited"]


@pytest.mark.parametrize("path", ["/upload", "/records"])
def test_a_corrected_upload_under_the_same_name_replaces_its_private_record(catalog, client, user, path):
    ana, bob = user("ana"), user("bob")
    for who, title, access in ((ana, "Nests", "private"), (ana, "Corrected", "public"), (bob, "Of Bob", "public")):
        form = {"files": (io.BytesIO(fgdc(title, title)), "nests.xml"), "access": access}
        assert client.post(path, data=form, headers=who).status_code < 300
    assert (titles(catalog, ANONYMOUS), titles(catalog, OPERATOR)) == (["Of Bob"], ["Corrected", "Of Bob"])


def upload(client, who, *documents, access="public"):
    form = {"files": [(io.BytesIO(document), f"metadata{n}.xml") for n, document in enumerate(documents)]}
    return client.post("/records" + "?access=private" * (access == "private"), data=form, headers=who).json


def placed(title, west):
    sides = f"<westbc>{west}</westbc><eastbc>90</eastbc><northbc>10</northbc><southbc>0</southbc>"
    return fgdc(title, f"On {title}.").replace(
        b"</idinfo>", f"<spdom><bounding>{sides}</bounding></spdom></idinfo>".encode()
    )


def test_an_upload_with_another_identifier_does_not_replace_its_namesake(catalog, client, user):
    ana, rules = user("ana"), sysmeta("first", "http://www.isotc211.org/2005/gmd", holder="ana")
    upload(client, ana, iso("one", "First"), rules)
    assert upload(client, ana, iso("two", "Second"))["id"] == "two"
    assert upload(client, ana, iso("one", "First, corrected"))["id"] == "first"
    assert titles(catalog, OPERATOR) == ["First, corrected", "Second"]


def test_uploads_of_one_name_with_nothing_in_common_are_both_kept_with_a_warning(catalog, client, user):
    ana = user("ana")
    first = upload(client, ana, placed("Nests", 1), access="private")
    second = upload(client, ana, placed("Roads", 2))
    assert not second["public"] and any(first["id"] in message for message in second["warnings"])
    assert upload(client, ana, placed("Roads", 3))["id"] == second["id"]
    rewritten = upload(client, ana, placed("Eyries", 1))
    assert rewritten["id"] == first["id"] and any("another title" in message for message in rewritten["warnings"])
    assert titles(catalog, OPERATOR) == ["Eyries", "Roads"]


@pytest.mark.parametrize("back", [{"source": SITE}, {"source": SITE, "owner": "new"}, {"source": "https://b.example/"}])
def test_a_private_record_that_its_site_has_lost_is_not_anothers_to_publish(catalog, client, user, back):
    store(catalog, iso("a", "Nests"), source=SITE)
    hide(catalog, "a")
    with catalog.edit() as editor:
        editor.lose(editor.require("a"))
    assert client.post("/records", data=iso("a"), headers=user("bob")).status_code == 409
    store(catalog, iso("a", "Nests"), **back)
    assert (titles(catalog, ANONYMOUS), titles(catalog, OPERATOR)) == ([], ["Nests"])


@pytest.mark.parametrize("edited", [fgdc("Nests", "Corrected."), fgdc("Corrected")])
def test_a_nameless_upload_with_a_private_records_text_is_private_with_a_warning(client, user, edited):
    ana = user("ana")
    first = client.post("/records?access=private", data=fgdc("Nests"), headers=ana).json
    second = client.post("/records", data=edited, headers=ana).json
    assert not second["public"] and any(first["id"] in message for message in second["warnings"])
    assert client.post("/records", data=fgdc("Nests", "By Bob."), headers=user("bob")).json["public"]


def test_write_permission_does_not_become_ownership_by_delete_and_post(catalog, client, user):
    ana, bob, eve = user("ana"), user("bob"), user("eve")
    rules = sysmeta("a", "http://www.isotc211.org/2005/gmd", [("public", "read"), ("bob", "write")], "ana")
    assert (
        client.post(
            "/records", data={"a": (io.BytesIO(iso("a")), "a.xml"), "b": (io.BytesIO(rules), "b.xml")}, headers=ana
        ).status_code
        == 201
    )
    assert client.delete("/records/a", headers=bob).status_code == 204
    assert client.post("/records", data=iso("a"), headers=eve).status_code == 403
    assert client.post("/records", data=sysmeta("a", holder="bob"), headers=bob).status_code == 403
    assert client.post("/records", data=iso("a"), headers=bob).status_code == 201
    assert client.get("/records/a?f=json").json["fields"]["rightsHolder"] == "ana"
    assert client.patch("/records/a?access=private", headers=bob).status_code == 403
    assert [client.delete("/records/a", headers=who).status_code for who in (bob, bob, ana)] == [204, 404, 204]
    assert client.post("/records", data=iso("a"), headers=eve).status_code == 201
