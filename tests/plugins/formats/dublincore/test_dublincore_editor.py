"""Editing Dublin Core in place."""

import pytest

from editing_support import NEW, added, changed, editor_of, values
from pygeoportal.formats.form import Form, FormError, Row
from pygeoportal.model.text import xml
from support import CSW_SCHEMA, XMLNS, dublin_core, read, schema

TERMS = "<dc:identifier>https://example.org/a</dc:identifier><dc:title>Reeds</dc:title>"
SIMPLE = f'<o:dc xmlns:o="http://www.openarchives.org/OAI/2.0/oai_dc/" {XMLNS}>{TERMS}</o:dc>'.encode()


def filled(content):
    editor = editor_of(content)
    return editor.write(content, Form({name: (Row(NEW[name]),) for name in editor.read(content).fields}))


@pytest.mark.parametrize("root", [b"csw:Record", b"csw:SummaryRecord", b"csw:BriefRecord"])
def test_a_csw_record_stays_valid(root):
    content = filled(dublin_core(TERMS).replace(b"csw:Record", root))
    schema(CSW_SCHEMA).assertValid(xml.parse(content))
    assert values(content, "boxes") == [NEW["boxes"]]


def test_simple_dublin_core_gets_only_simple_terms_and_keeps_its_identifier():
    content = filled(SIMPLE)
    assert {term.prefix for term in xml.parse(content)} == {"dc"}
    assert read(content).id == "https://example.org/a"
    for name in ("places", "boxes", "periods", "licence", "links"):
        assert values(content, name) == [NEW[name]]


def test_a_box_keeps_its_order_of_axes():
    corners = "<ows:LowerCorner>1 2</ows:LowerCorner><ows:UpperCorner>3 4</ows:UpperCorner>"
    for crs, lower in (("urn:ogc:def:crs:OGC:1.3:CRS84", b">0 2<"), ("urn:ogc:def:crs:EPSG::4326", b">1 0<")):
        content = dublin_core(f'{TERMS}<ows:BoundingBox crs="{crs}">{corners}</ows:BoundingBox>')
        assert changed(content, "boxes", west="0") == content.replace(b">1 2<", lower)


def test_a_period_keeps_its_name():
    content = dublin_core(f"{TERMS}<dct:temporal>name=Drought; start=1998; end=1999</dct:temporal>")
    assert changed(content, "periods", end="2001") == content.replace(b"1999", b"2001")


def test_a_place_that_would_be_read_as_a_date_is_refused():
    with pytest.raises(FormError, match="name of a place"):
        added(SIMPLE, "places", text="1998")
