"""Editing in place whatever the format, and new documents."""

import pytest

from editing_support import NEW, added, changed, editor_of, editors, removed, values
from pygeoportal.errors import DocumentError
from pygeoportal.formats.form import Form, FormError, Row
from support import iso, read, warnings_of

AWKWARD = """<?xml version='1.0' encoding='{}'?>\r
<!DOCTYPE metadata [<!ENTITY who "Zoë > <!-- -->"> <!-- it's <odd> -->]>\r
<?style href="a>b"?>\r
<metadata  a = '>'>\r
\t<idinfo><citation><citeinfo><origin>&who;</origin><edition></edition>\r
\t\t<title ><!-- kept -->Old</title ></citeinfo></citation>\r
\t\t<descript><abstract><![CDATA[<b> é]]>&#233;</abstract></descript>\r
\t\t<keywords><theme>\r
\t\t\t<themekt>None</themekt>\r
\t\t\t<!-- about reed -->\r
\t\t\t<themekey>reed</themekey>\r
\t\t\t<themekey>rush</themekey>\r
\t\t</theme></keywords>\r
\t</idinfo>\r
</metadata>\r
<!-- end -->"""


@pytest.mark.parametrize(
    ("encoding", "title"), [("utf-8", "Ł &amp; b"), ("utf-16", "Ł &amp; b"), ("iso-8859-1", "&#321; &amp; b")]
)
def test_only_the_bytes_of_the_edit_change(encoding, title):
    text = AWKWARD.format(encoding)
    assert changed(text.encode(encoding), "title", text="Ł & b") == text.replace("Old", title).encode(encoding)


def test_rows_come_and_go_with_their_lines_and_comments_stay():
    content = AWKWARD.format("utf-8").encode()
    assert removed(content, "keywords") == content.replace(b"\r\n\t\t\t<themekey>reed</themekey>", b"")
    more = b"rush</themekey>\r\n\t\t\t<themekey>sedge</themekey>"
    assert added(content, "keywords", text="sedge") == content.replace(b"rush</themekey>", more)


def test_a_document_whose_entities_hold_elements_is_refused():
    content = b'<!DOCTYPE metadata [<!ENTITY i "<idinfo/>">]><metadata>&i;</metadata>'
    with pytest.raises(DocumentError, match="cannot be edited in place"):
        editor_of(content).read(content)


def test_the_line_ends_of_a_browser_are_no_edit():
    content = iso("a", abstract="One\n      two\n\n   three")
    assert changed(content, "abstract", text="One\r\ntwo\r\n\r\nthree\r\n") == content


def test_a_section_that_is_not_mentioned_stays_and_an_empty_row_is_none():
    content = iso("a", keywords=["reed"])
    assert editor_of(content).write(content, Form({"people": (Row({"role": "author"}),)})) == content
    assert values(changed(content, "keywords", text=""), "keywords") == []


@pytest.mark.parametrize(
    ("section", "rows", "position", "field", "words"),
    [
        ("keywords", [Row({"text": "a"}, "keywords-9")], 0, "", "not in the document"),
        ("keywords", [Row({"text": "a"}, "keywords-1"), Row({"text": "b"}, "keywords-1")], 1, "", "repeated"),
        ("keywords", [Row({"text": "a"}), Row({"text": "a\x00"})], 1, "text", "control character"),
        ("keywords", [Row({"text": "a", "colour": "red"})], 0, "colour", "no place"),
        ("colours", [Row({"text": "red"})], 0, "", "no place"),
        ("title", [], 0, "text", "needs a title"),
        ("title", [Row({"text": "a"}, "title-1"), Row({"text": "b"})], 1, "", "only one"),
        ("people", [Row({"email": "a@example.org"})], 0, "name", "give a name"),
        ("people", [Row({"name": "A", "role": "king"})], 0, "role", "king"),
        ("people", [Row({"name": "A", "orcid": "0000-0002-1825-0098"})], 0, "orcid", "ORCID"),
        ("boxes", [Row({**NEW["boxes"], "north": "91"})], 0, "north", "-90 to 90"),
        ("boxes", [Row({**NEW["boxes"], "east": ""})], 0, "east", "number"),
        ("boxes", [Row({**NEW["boxes"], "south": "80"})], 0, "south", "north of"),
        ("periods", [Row({"begin": "1999-02-29"})], 0, "begin", "calendar"),
        ("periods", [Row({"begin": "soon"})], 0, "begin", "no date"),
        ("periods", [Row({"begin": "1999-02", "end": "1998"})], 0, "end", "before it begins"),
        ("links", [Row({"url": "https://example.org:/a"})], 0, "url", "does not take"),
        ("links", [Row({"url": "javascript://%0Aalert(1)"})], 0, "url", "no web address"),
    ],
)
def test_a_mistake_is_named_with_its_place(section, rows, position, field, words):
    content = iso("a", keywords=["reed"])
    with pytest.raises(FormError, match=words) as caught:
        editor_of(content).write(content, Form({section: tuple(rows)}))
    assert (caught.value.section, caught.value.position, caught.value.field) == (section, position, field)


def test_a_data_file_has_no_editor_but_can_be_copied():
    record = read(
        b'{"type": "FeatureCollection", "features": [{"type": "Feature", "properties": {"area": 1},'
        b'"geometry": {"type": "Point", "coordinates": [0.00001, 2]}}]}'
    )
    assert editors().find(record) is None
    copy = read(editors().new_document("copy", editors().form_of(record)))
    assert (copy.id, copy.attribute_names, copy.footprint.boxes) == ("copy", ["area"], ((0.00001, 2, 0.00001, 2),))


def test_a_new_document_with_only_a_title_says_nothing_else():
    record = read(editors().new_document("a", Form({"title": (Row({"text": "Reeds"}, "any key"),)})))
    assert (record.title, record.language, record.parties, record.dates) == ("Reeds", "", [], [])
    assert warnings_of(record) == "the record has no footprint"
