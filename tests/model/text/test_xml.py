import pytest

from pygeoportal.errors import DocumentError
from pygeoportal.model.text import xml
from support import iso, read, warnings_of


def test_a_syntax_error_names_its_line():
    with pytest.raises(DocumentError, match="line 3"):
        read(b'<?xml version="1.0"?>\n<metadata>\n<idinfo></metadata>')


def test_an_external_entity_is_not_read(tmp_path):
    (tmp_path / "secret").write_text("topsecret")
    doctype = f'<!DOCTYPE MD_Metadata [<!ENTITY x SYSTEM "file://{tmp_path}/secret">]>'.encode()
    record = read(doctype + iso("a", title="before MARK after").replace(b"MARK", b"&x;"))
    assert record.title == "before after"
    assert "topsecret" not in record.text
    assert "never read" in warnings_of(record)


def test_an_external_dtd_is_accepted_but_not_read(tmp_path):
    (tmp_path / "broken.dtd").write_text("this would not parse")
    assert read(f'<!DOCTYPE MD_Metadata SYSTEM "{tmp_path}/broken.dtd">'.encode() + iso("a")).id == "a"


def test_internal_entities_are_expanded_but_not_without_end():
    doctype = b'<!DOCTYPE a [<!ENTITY e0 "lake">' + b"".join(
        b'<!ENTITY e%d "%s">' % (n + 1, b"&e%d;" % n * 10) for n in range(9)
    )
    assert read(doctype + b"]>" + iso("a", title="MARK").replace(b"MARK", b"&e0;")).title == "lake"
    with pytest.raises(DocumentError, match="amplification"):
        read(doctype + b"]>" + iso("a", title="MARK").replace(b"MARK", b"&e9;"))


def test_an_unknown_root_is_named():
    with pytest.raises(DocumentError, match='root element "recipe"'):
        read(b"<recipe/>")


@pytest.mark.parametrize(
    ("path", "found"), [("a", "1 3"), ("a/c", "1"), ("*/c", "1 2"), ("a|b", "1 2 3"), ("b/*", "2"), ("c", "")]
)
def test_a_branch_finds_what_its_element_finds(path, found):
    root = xml.parse(b'<r xmlns:n="urn:n"><a><c>1</c></a><b><n:c>2</n:c></b><n:a>3</n:a></r>')
    assert xml.texts(xml.Branch(root), path) == xml.texts(root, path) == found.split()


def test_doubly_encoded_character_references_are_restored_too():
    said = []
    assert xml.parse(b"<a>Ni&#195;&#177;o &#60; &#233;</a>", lambda _, message: said.append(message)).text == "Niño < é"
    assert "doubly encoded" in said[0]
