import json

import pytest

from pygeoportal.errors import DocumentError
from pygeoportal.formats import syntaxes
from support import iso, read, titles, warnings_of

RECORD = {"conformsTo": ["ogcapi-records"], "id": "a", "properties": {"title": "Côte"}}
TEXT = json.dumps(RECORD, ensure_ascii=False, indent=1)
MCF = "mcf:\n  version: 1.0\nidentification:\n  title: Côte\n"


@pytest.mark.parametrize("text", [TEXT, MCF, f"# Ours\n---\n{MCF}...\n"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_json_and_yaml_are_read_however_they_were_saved(text, encoding, line_end):
    assert read(text.replace("\n", line_end).encode(encoding)).title == "Côte"


def test_comments_and_last_commas_are_passed_over_with_a_warning_but_not_inside_text():
    record = read(b'// ours\n{"conformsTo": ["ogcapi-records",], /* x */ "properties": {"title": "a // b,]",},}')
    assert record.title == "a // b,]" and "comments or last commas" in warnings_of(record)


def test_half_a_surrogate_pair_and_nan_do_not_stop_a_record():
    assert read(TEXT.replace("Côte", "a\\ud800").replace('"id"', '"n": NaN, "id"').encode()).title == "a?"


def test_control_characters_are_replaced_but_an_escaped_backslash_is_kept():
    assert read(TEXT.replace("Côte", r"a\u0000b\\u0000\\b").encode()).title == "a\ufffdb\\u0000\\b"
    assert read(MCF.replace("Côte", r'"a\0"').encode()).title == "a\ufffd"


def test_json_lines_give_a_record_each(catalog):
    lines = "\n".join(json.dumps(RECORD | {"id": name}) for name in "ab")
    assert [one.id for one in catalog.reader.submissions(lines.encode(), "x")] == ["a", "b"]


def test_yaml_keeps_what_was_written_and_follows_aliases_and_merges():
    found = syntaxes.read_yaml("a: &x {n: NO, v: 1.10, e: ~, q: 'null'}\nb: {<<: *x, v: 2}")
    assert found["a"] == {"n": "NO", "v": "1.10", "e": None, "q": "null"} and found["b"] == found["a"] | {"v": "2"}


BOMB = "a0: &a0 [x, x, x]\n" + "".join(f"a{n + 1}: &a{n + 1} [{', '.join([f'*a{n}'] * 9)}]\n" for n in range(12))


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("[" * 100_000, "nested deeper than the limit"),
        ('{"a":' * 150 + "1" + "}" * 150, "nested deeper than the limit"),
        ("a: " + "[" * 100_000, "nested deeper than the limit"),
        (BOMB, "aliases repeat more than the limit"),
        ("a: &x [*x]", "no finished anchor"),
        ('{"a": 1 "b"}', "not well-formed JSON: .* line 1 column 9"),
        ("a: b\n\tc: d", "not well-formed YAML: .* line 2"),
        ('{"name": "app"}', "it is JSON, but none of: .*OGC API Records"),
        ("name: app", "it is YAML, but none of: .*MCF"),
        ("<!DOCTYPE html><p>Hello<br>", "it is HTML"),
        ("", "empty"),
    ],
    ids=range(11),
)
def test_a_file_is_refused_as_what_it_is(content, cause):
    with pytest.raises(DocumentError, match=cause):
        read(content.encode())


def test_stray_files_in_a_folder_are_passed_over_but_a_named_or_a_broken_record_is_refused(tmp_path, run, client):
    (folder := tmp_path / "project" / "node_modules").mkdir(parents=True)
    (folder / "pom.xml").write_text("<project/>")
    strays = {
        "package.json": '{"name": "app"}',
        "bad.json": "{oops",
        "ci.yml": "on: {{ push }",
        "index.html": "<html><p>Hi",
    }
    for name, text in (
        strays | {"notes.csv": "a,b\n1,2", "empty.json": "", "report.qmd": "---\ntitle: A\n---\nText"}
    ).items():
        (folder.parent / name).write_text(text)
    (folder.parent / "a.xml").write_bytes(iso("a"))
    status, printed = run("load", folder.parent)
    assert (status, list(titles(client))) == (0, ["a"]) and "skipped 7 files" in printed
    assert "it is JSON, but none of" in run("load", folder.parent / "package.json")[1]
    (folder.parent / "cut.json").write_text(TEXT[:-9])
    assert "cut.json: not well-formed JSON" in run("load", folder.parent)[1]


@pytest.mark.parametrize(
    ("comment", "rest", "syntax"),
    [("<!-- a -->\n", "<metadata/>", "xml"), ("# a\r\n", "lat,lon", "text"), ("/* a */\n", "var a", "text")],
)
def test_many_leading_comments_do_not_hold_up_the_telling_of_a_syntax(comment, rest, syntax):
    assert syntaxes.syntax_of((comment * 200 + rest).encode()) == syntax


@pytest.mark.parametrize("text", ['{"a": "' + '\\"x' * 200_000, "{" + "/* " * 200_000], ids=["string", "comment"])
def test_json_that_is_cut_short_is_refused_quickly(text):
    with pytest.raises(DocumentError, match="not well-formed JSON"):
        syntaxes.read_json(text)


def test_schema_org_that_names_the_kernel_of_datacite_is_still_schema_org():
    fields = {"@context": "http://schema.org", "@type": "Dataset", "name": "Reeds"}
    record = read(json.dumps(fields | {"schemaVersion": "http://datacite.org/schema/kernel-4"}).encode())
    assert (record.format, record.title) == ("schemaorg", "Reeds")


def test_a_yaml_key_that_stands_twice_is_named():
    record = read(f"{MCF}identification:\n  title: Other\n".encode())
    assert record.title == "Other" and 'only the last value was read: "identification"' in warnings_of(record)


@pytest.mark.parametrize("pasted", ["\x0b", "\x92"])
def test_a_control_character_pasted_into_yaml_does_not_stop_a_record(pasted):
    assert read(MCF.replace("Côte", f"a{pasted}b").encode()).title[::2] == "ab"


def test_parts_of_pages_and_other_rdf_in_a_folder_are_passed_over_but_unknown_xml_is_refused(tmp_path, run):
    (folder := tmp_path / "project").mkdir()
    (folder / "a.xml").write_bytes(iso("a"))
    (folder / "menu.html").write_text("<div>{{ title }}<br></div>")
    (folder / "foot.html").write_text("<p>Ours</p>")
    (folder / "people.rdf").write_text('<RDF xmlns="http://www.w3.org/1999/02/22-rdf-syntax-ns#"/>')
    status, printed = run("load", folder)
    assert status == 0 and "skipped 3 files" in printed
    (folder / "pom.xml").write_text("<project/>")
    assert "pom.xml: no known metadata format" in run("load", folder)[1]
