"""Changing one property within a stored document, whatever its format."""

import re
from collections.abc import Iterator
from itertools import islice

from lxml import etree

from pygeoportal.errors import RequestError, quoted
from pygeoportal.formats.reader import Reader
from pygeoportal.model.entry import Entry, Facts
from pygeoportal.model.text import xml
from pygeoportal.model.text.markup import serialised
from pygeoportal.model.text.strings import clean
from pygeoportal.query.fields import ID, Field
from pygeoportal.query.parsers.ogc_filter import property_field

_DUBLIN_CORE = {"dc": "http://purl.org/dc/elements/1.1/", "dct": "http://purl.org/dc/terms/"}
_MOST_TRIES = 20


def amended(content: bytes, name: str, value: str, reader: Reader) -> bytes:
    """The document with a new value, or with none, for a queryable or for the elements at a path from its root."""
    if "/" in name.strip("/") and not name.strip("/").startswith("csw:Record/"):
        return _at_path(content, name, value)
    field = property_field(name)
    if field is ID or not (field.has_terms or field.has_words):
        raise RequestError(f"{quoted(name)} can be changed only by its path, or by sending the whole record")

    def values(document: bytes) -> list[str]:
        return list(field.values(Entry(Facts("", 0, 0), reader.read(document))))

    # Which element gives a field is known only to the format, so each likely edit is read back.
    for edited in islice(_edits(content, field, values(content), value), _MOST_TRIES):
        if values(edited) == [clean(value)] * bool(value):
            return edited
    raise RequestError(f"{quoted(name)} has no single place in this document; send the whole record")


def _edits(content: bytes, field: Field, old: list[str], value: str) -> Iterator[bytes]:
    root = xml.parse(content, verbatim=True)
    for element in [element for element in root.iter("*") if len(old) == 1 and xml.text_of(element) == old[0]][::-1]:
        if not len(element):
            before, code = element.text, element.get("codeListValue")
            _set(element, value)
            yield serialised(root)
            element.text = before
            element.attrib.update({"codeListValue": code} if code else {})
    for prefix, _, local in (alias.partition(":") for alias in field.aliases):
        if prefix in _DUBLIN_CORE:
            tag = f"{{{_DUBLIN_CORE[prefix]}}}{local}"
            etree.strip_elements(root, tag, with_tail=False)
            if value:
                root.insert(0, element := etree.Element(tag))
                element.text = value
            yield serialised(root)


def _at_path(content: bytes, path: str, value: str) -> bytes:
    root = xml.parse(content, verbatim=True)
    steps = [step.rpartition(":")[2] for step in path.strip("./").split("/")]
    steps = steps[1:] if steps[0] == xml.local_name(root) else steps
    plain = steps and all(re.fullmatch(r"\w+|\*", step) for step in steps)
    found = [element for element in xml.find_all(root, "/".join(steps)) if not len(element)] if plain else []
    if not found:
        raise RequestError(f"the path {quoted(path)} leads to no text; it is made of element names alone")
    for element in found:
        _set(element, value)
    return serialised(root)


def _set(element: xml.Element, value: str) -> None:
    element.text = value
    if element.get("codeListValue"):
        element.set("codeListValue", value)
