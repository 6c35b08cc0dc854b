"""Editing ISO in place."""

import pytest

from editing_support import NEW, ORCID, added, changed, editor_of, editors, removed, values
from pygeoportal.formats.form import SINGLE, Form, FormError, Row
from pygeoportal.model.text import xml
from support import iso, read

FULL = NEW | {
    "people": {"name": "Ann Ng", "organisation": "Reed Inc", "role": "owner", "email": "a@example.org", "orcid": ORCID},
    "keywords": {"text": "reed", "uri": "https://example.org/reed", "thesaurus": "Plants"},
    "periods": {"begin": "1998-05", "end": "now"},
    "links": {"url": "https://example.org/a", "name": "Guide", "role": "documentation"},
    "attributes": {"name": "height", "definition": "Of stems", "unit": "m"},
}


def new(rows):
    return editors().new_document("a", Form({name: (Row(row),) for name, row in rows.items()}))


@pytest.mark.parametrize("rows", [{"title": NEW["title"]}, FULL])
def test_a_new_document_is_valid_and_holds_its_form(validators, rows):
    content = new(rows)
    validators["2007"].assertValid(xml.parse(content))
    assert {name: values(content, name)[0] for name in rows} == rows
    assert [one.message for one in read(content).warnings] == (
        [] if "boxes" in rows else ["the record has no footprint"]
    )


@pytest.mark.parametrize("folder", ["iso19139", "iso19115-3"])
def test_a_valid_record_stays_valid_when_all_is_replaced_or_removed(corpus, validators, folder):
    checked = 0
    for path in sorted((corpus / folder).glob("*.xml"))[:: 8 if folder == "iso19139" else 1]:
        root = xml.parse(content := path.read_bytes())
        valid = [one for one in validators.values() if one.validate(root)]
        if valid and xml.local_name(root).endswith("_Metadata"):
            checked += 1
            editor = editor_of(content)
            old = editor.read(content).rows
            more = {name: (*(() if name in SINGLE else old[name]), Row(row)) for name, row in FULL.items()}
            for rows in (more, {name: () for name in FULL if name != "title"}):
                written = xml.parse(editor.write(content, Form(rows)))
                assert any(one.validate(written) for one in valid), (path, valid[0].error_log)
    assert checked > 1


def test_a_title_keeps_its_translations():
    french = (
        b'<PT_FreeText><textGroup><LocalisedCharacterString locale="#fr">Roseaux</LocalisedCharacterString>'
        b"</textGroup></PT_FreeText></title>"
    )
    record = read(changed(iso("a").replace(b"</title>", french), "title", text="Reeds"))
    assert (record.title, record.translations[0].title) == ("Reeds", "Roseaux")


def test_an_anchor_loses_its_link_only_with_its_text():
    anchor = b'<gmx:Anchor xlink:href="https://example.org/inc">Reed Inc</gmx:Anchor>'
    content = new(FULL).replace(b"<gco:CharacterString>Reed Inc</gco:CharacterString>", anchor)
    renamed = changed(content, "people", name="Ann Wu")
    assert renamed == content.replace(b"Ann Ng", b"Ann Wu")
    assert b"example.org/inc" not in changed(content, "people", organisation="Rush Inc")


def test_a_keyword_joins_the_group_of_its_thesaurus_and_leaves_the_others():
    content = added(new(FULL), "keywords", text="rush", thesaurus="Plants")
    assert content.count(b"<gmd:thesaurusName>") == 1
    content = changed(content, "keywords", thesaurus="Grasses")
    assert values(content, "keywords") == [
        {"text": "rush", "thesaurus": "Plants"},
        FULL["keywords"] | {"thesaurus": "Grasses"},
    ]
    assert b"Plants" not in removed(content, "keywords")


def test_a_polygon_outlives_the_box_beside_it():
    content = removed(iso("a", boxes=[(0, 0, 9, 9)], polygons=[[(1, 1), (2, 5), (3, 1)]]), "boxes")
    assert (len(read(content).footprint.shapes), values(content, "boxes")) == (1, [])


def test_an_instant_becomes_a_period():
    content = changed(iso("a", periods=["1998"]), "periods", end="now")
    assert values(content, "periods") == [{"begin": "1998", "end": "now"}]
    assert read(content).period.intervals[0].upper is None


@pytest.mark.parametrize("role", ["download", "service", "page", "thumbnail"])
def test_a_link_takes_another_role(role):
    assert read(changed(new(FULL), "links", role=role)).links[0].role == role


def test_a_role_that_the_address_contradicts_is_refused():
    with pytest.raises(FormError, match="to be a service"):
        changed(iso("a", links=[("https://example.org/wms", "OGC:WMS")]), "links", role="page")
