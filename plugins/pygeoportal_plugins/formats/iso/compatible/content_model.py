"""Which children each type of the ISO schemas may have, read from those schemas."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache

from lxml import etree

from pygeoportal.plugin.xml import NAMESPACES, Element
from pygeoportal_plugins.formats.iso.schema import SCHEMAS

_XS = "{http://www.w3.org/2001/XMLSchema}"


@dataclass(frozen=True)
class Slot:
    """A place among a type's children. Only a property has a `type` of its own; an object has that of its tag."""

    tag: str
    type: str
    required: bool
    repeatable: bool


class ContentModel:
    def __init__(self) -> None:
        self.types: dict[str, str] = {}
        self._heads: dict[str, str] = {}
        self._definitions: dict[str, Element] = {}
        self._slots: dict[str, list[Slot]] = {}
        for path in SCHEMAS.glob("*/*.xsd"):
            schema = etree.parse(path).getroot()
            space = schema.get("targetNamespace")
            for element in schema.iterchildren(f"{_XS}element"):
                self.types[tag := f"{{{space}}}{element.get('name')}"] = resolved(element, "type")
                self._heads[tag] = resolved(element, "substitutionGroup")
            # GML's types are too free for this, and are left to the validator.
            for definition in schema.iterchildren(f"{_XS}complexType") if space != NAMESPACES["gml"] else ():
                if definition.find(f"{_XS}simpleContent") is None:
                    self._definitions[f"{{{space}}}{definition.get('name')}"] = definition

    def has_children(self, kind: str) -> bool:
        return kind in self._definitions

    def is_choice(self, kind: str) -> bool:
        return self._definitions[kind].find(f"{_XS}choice") is not None

    def slots(self, kind: str) -> list[Slot]:
        if kind not in self._slots:
            self._slots[kind] = list(self._read_slots(kind)) if kind in self._definitions else []
        return self._slots[kind]

    def fits(self, tag: str, slot: Slot) -> bool:
        """Whether an element is the slot's, or may stand in for it."""
        while tag and tag != slot.tag:
            tag = self._heads.get(tag, "")
        return bool(tag)

    def _read_slots(self, kind: str) -> Iterator[Slot]:
        definition = self._definitions[kind]
        for extension in definition.iter(f"{_XS}extension"):
            yield from self.slots(resolved(extension, "base"))
        for element in definition.iter(f"{_XS}element"):
            tag = resolved(element, "ref") or f"{kind.partition('}')[0]}}}{element.get('name')}"
            required = "name" in element.attrib and element.get("minOccurs") != "0" and not self.is_choice(kind)
            yield Slot(tag, resolved(element, "type"), required, element.get("maxOccurs", "1") != "1")


def resolved(element: Element, attribute: str) -> str:
    """An attribute's qualified name, as lxml writes tags."""
    prefix, _, name = element.get(attribute, "").strip().rpartition(":")
    return name and f"{{{element.nsmap.get(prefix or None) or NAMESPACES.get(prefix)}}}{name}"


@cache
def content_model() -> ContentModel:
    return ContentModel()
