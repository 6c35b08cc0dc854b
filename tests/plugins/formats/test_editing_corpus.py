"""The editors on real records."""

from collections import Counter

import pytest
from lxml import etree
from msgspec import structs

from editing_support import NEW, editors
from pygeoportal.errors import DocumentError
from pygeoportal.formats.form import SECTIONS, SINGLE, Form, FormError, Row
from pygeoportal.model.text import xml
from support import ms, read

FOLDERS = ["iso19139", "iso19115-3", "eml", "fgdc", "dublincore"]
SAMPLE = 6
# Whether a Record shows the new row of a section.
SEEN = {
    "title": lambda record: record.title == NEW["title"]["text"],
    "abstract": lambda record: NEW["abstract"]["text"] in record.abstract,
    "people": lambda record: any("Quentin Quokka" in (one.person, one.organisation) for one in record.parties),
    "keywords": lambda record: "quokkas" in record.keywords,
    "places": lambda record: "Quokka Island" in record.places,
    "boxes": lambda record: (115.25, -32.5, 115.75, -31.5) in record.footprint.boxes,
    "periods": lambda record: ms("1871-03-04") in [one.lower for one in record.period.intervals],
    "licence": lambda record: record.licence and record.licence.spdx == "PDDL-1.0",
    "links": lambda record: NEW["links"]["url"] in [link.url for link in record.links],
    "attributes": lambda record: "quokka_count" in record.attribute_names,
    "lineage": lambda record: NEW["lineage"]["text"] in record.lineage,
}


def editable(folder):
    for path in sorted(folder.rglob("*.xml")):
        try:
            record = read(content := path.read_bytes())
        except DocumentError:
            continue
        if editor := editors().find(record):
            yield path.name, content, record, editor


def nodes(content):
    root = xml.parse(content, verbatim=True, comments=True)
    return [(node.tag, node.items(), node.text, node.tail) for node in root.iter()]


def edits(form, section):
    """Rows with one added, one changed and one removed, and by how many their number changes."""
    rows = form.rows[section]
    new = {name: text for name, text in NEW[section].items() if name in form.fields[section]}
    if not (rows and section in SINGLE):
        yield "add", (*rows, Row(new)), 1
    if rows:
        kept = {"role": rows[0].values["role"], "organisation": ""} if section == "people" else {}
        yield "change", (Row({**rows[0].values, **new, **kept}, rows[0].key), *rows[1:]), 0
        yield "remove", rows[:-1], -1


def contents(form):
    return {name: [dict(row.values) for row in rows] for name, rows in form.rows.items()}


def check_edit(content, editor, form, section, rows, growth):
    written = editor.write(content, Form({**form.rows, section: rows}))
    before, after = contents(form), contents(editor.read(written))
    old, new = before.pop(section), after.pop(section)
    assert after == before
    if growth < 0:
        assert new == old[:-1] or (section in SINGLE and written != content)
    else:
        assert len(new) == len(old) + growth
        assert all(row in new for row in old[1 - growth :])
        assert SEEN[section](read(written))
    return written


@pytest.mark.parametrize("folder", FOLDERS)
def test_a_new_title_changes_nothing_else_in_any_record(corpus, folder):
    count = 0
    for name, content, record, editor in editable(corpus / folder):
        form = editor.read(content)
        assert editor.write(content, form) == content, name
        if not form.rows["title"]:
            continue
        count += 1
        written = editor.write(content, Form({**form.rows, "title": (Row(NEW["title"], "title-1"),)}))
        after = read(written)
        assert after.title == NEW["title"]["text"], name
        # The text for searching holds the title, and so may warnings. Another title is listed if it differs.
        same = {one: getattr(record, one) for one in ("title", "text", "warnings", "alternative_titles")}
        if folder == "fgdc" and record.doi and not after.doi:
            # FGDC has no place for a DOI, so the reader takes that of a citation which has the record's title.
            same |= {"doi": record.doi, "identifiers": record.identifiers}
        assert structs.replace(after, **same) == record, name
        assert {record.title, *after.alternative_titles} == {record.title, *record.alternative_titles}, name
        differing = [new for old, new in zip(nodes(content), nodes(written), strict=True) if old != new]
        assert {text for _, _, text, _ in differing} == {NEW["title"]["text"]}, name
    assert count > 20


@pytest.mark.parametrize("folder", FOLDERS)
def test_a_row_can_be_added_changed_and_removed_in_every_section(corpus, folder):
    small = [one for one in editable(corpus / folder) if len(one[1]) < 40_000]
    done, refused = Counter(), Counter()
    for name, content, _, editor in small[:: len(small) // SAMPLE]:
        form = editor.read(content)
        for section in form.fields:
            for action, rows, growth in edits(form, section):
                try:
                    check_edit(content, editor, form, section, rows, growth)
                    done[section] += 1
                except FormError as error:
                    assert error.section == section
                    refused[section] += 1
                except AssertionError as error:
                    pytest.fail(f"{name}: {action} in {section}: {error}")
    assert set(done) >= set(SECTIONS) - {"attributes", "lineage"}
    assert refused.total() < done.total() / 3


@pytest.mark.parametrize("folder", [*FOLDERS, "mods", "dryad"])
def test_a_copy_has_what_the_form_of_its_record_holds(corpus, folder):
    for path in sorted((corpus / folder).rglob("*.xml"))[::8]:
        try:
            record = read(path.read_bytes())
        except DocumentError:
            continue
        content = editors().new_document("copy", editors().form_of(record))
        copy = read(content)
        assert etree.fromstring(content).prefix == "gmd"
        for name in ("title", "abstract"):
            assert getattr(copy, name).split() == getattr(record, name).split(), path
        assert set(copy.keywords) >= set(record.keywords), path
        assert set(copy.places) == set(record.places), path
        assert {one.name for one in copy.parties} == {one.name for one in record.parties}, path
        assert set(copy.footprint.boxes) == set(record.footprint.all_boxes()), path
        assert set(copy.period.intervals) == set(record.period.intervals), path
        assert (copy.licence and copy.licence.name) == (record.licence and record.licence.name), path
        assert len({link.url for link in copy.links}) == len({link.url for link in record.links}), path
