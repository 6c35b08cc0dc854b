import json

import pytest

from pygeoportal.model.access import ANONYMOUS
from pygeoportal.query.tree import EVERYTHING
from support import SAMPLES, eml, iso, ms, write_files


def titles(catalog):
    return sorted(entry.title for entry in catalog.view(ANONYMOUS).search(EVERYTHING, limit=100).entries)


def test_a_bad_file_is_refused_by_name_and_the_rest_load(run, tmp_path, catalog):
    folder = write_files(tmp_path / "in", good=iso("a"), bad=b"<a>\n<b></a>", empty=b"")
    (folder / "notes.txt").write_text("not metadata")
    status, printed = run("load", folder, tmp_path / "absent.xml")
    assert status == 1
    for said in (
        "bad.xml: not well-formed XML at line 2",
        "empty.xml: the document is empty",
        "absent.xml: No such",
    ):
        assert said in printed
    assert "skipped 1" in printed
    assert titles(catalog) == ["A title"]


def test_loading_again_updates(run, tmp_path, catalog):
    run("load", write_files(tmp_path / "in", a=iso("a", "Old"), b=iso("", "Old, no id"), c=iso("c", "Same")))
    status, printed = run("load", write_files(tmp_path / "in", a=iso("a", "New"), b=iso("", "New, no id")))
    assert (status, titles(catalog)) == (0, ["New", "New, no id", "Same"])
    assert "0 added, 2 updated, 1 unchanged" in printed


def test_the_same_bytes_with_no_identifier_are_stored_once(run, tmp_path, catalog):
    run("load", write_files(tmp_path / "in", a=iso(""), b=iso("")))
    run("load", write_files(tmp_path / "elsewhere", a=iso("")))
    assert titles(catalog) == ["A title"]


def test_a_clash_keeps_the_first_and_names_both(run, tmp_path, catalog):
    folder = write_files(tmp_path / "in", one=iso("a", "First"), two=iso("a", "Second"))
    for _ in range(2):
        status, printed = run("load", folder)
        assert (status, titles(catalog)) == (1, ["First"])
        assert "two.xml" in printed
        assert "one.xml, which was kept" in printed
    assert run("load", folder / "two.xml", "--owner", "other")[0] == 1


def test_reloading_never_publishes_what_was_made_private(run, tmp_path, catalog):
    run("load", write_files(tmp_path / "in", a=iso("a", "Old")))
    run("access", "a", "--private")
    assert "1 private" in run("load", write_files(tmp_path / "in", a=iso("a", "New")))[1]
    assert titles(catalog) == []
    run("access", "a", "--public")
    assert titles(catalog) == ["New"]


def test_private_beats_the_documents_own_rules(run, tmp_path, catalog):
    rules = "<access><allow><principal>public</principal><permission>all</permission></allow></access>"
    run("load", write_files(tmp_path / "in", a=eml(top=rules)), "--private")
    assert titles(catalog) == []


def test_delete_removes_what_it_can_and_names_the_rest(run, catalog):
    run("load", SAMPLES)
    status, printed = run("delete", "sample:chad-roads", "nothing")
    assert (status, len(titles(catalog))) == (1, 9)
    assert '"nothing"' in printed
    assert run("reindex")[0] == 0
    assert len(titles(catalog)) == 9


def test_inspect_prints_what_would_be_indexed_and_stores_nothing(run, data):
    shown = json.loads(run("inspect", SAMPLES / "bering-sea-ice.xml")[1])
    assert shown["boxes"] == [[165, 53, -160, 66]]
    assert shown["timeperiod"]["intervals"] == [[ms("2004-10-01"), "now"]]
    assert shown["fields"]["pubDate"] == "2024-03-12T00:00:00Z"
    assert not data.exists()


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("timperiod: {}", "did you mean timeperiod"),
        ("timeperiod: {max_intervals_per_document: lots}", "timeperiod.max_intervals_per_document"),
        ("timezone: Mars/Olympus", "Mars/Olympus"),
        ("database: ${NO_SUCH_VARIABLE}", "NO_SUCH_VARIABLE"),
        ("url: [", "line 1"),
        ("timezone: UTC\ntimezone: UTC", "twice"),
    ],
)
def test_a_bad_configuration_names_itself_and_stops_the_command(run, tmp_path, data, text, said):
    (tmp_path / "config.yml").write_text(text)
    status, printed = run("load", SAMPLES, "--config", tmp_path / "config.yml")
    assert status == 2
    assert said in printed
    assert not data.exists()
