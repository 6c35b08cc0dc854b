"""Bands and variables, and the columns of a feature catalogue."""

from collections.abc import Collection, Iterator

from pygeoportal.plugin import xml
from pygeoportal.plugin.editing import Refusal, Values, remove
from pygeoportal.plugin.xml import Element, find, find_all
from pygeoportal_plugins.formats.iso.editing.document import IsoSection, remove_object
from pygeoportal_plugins.formats.iso.reading.attributes import unit_of
from pygeoportal_plugins.formats.iso.reading.properties import value


class Attributes(IsoSection):
    def rows(self) -> Iterator[tuple[Element, Values]]:
        for content in find_all(self.document.root, "contentInfo/*"):
            for band in find_all(content, "dimension/*") + find_all(content, "attributeGroup/*/attribute/*"):
                name = value(band, "sequenceIdentifier/*/aName") or value(band, "name/*/code")
                definition = value(band, "descriptor|description")
                yield band, {"name": name, "definition": definition, "unit": unit_of(find(band, "units"))}
            for feature_type in xml.descendants(content, "FC_FeatureType"):
                for column in find_all(feature_type, "carrierOfCharacteristics/*"):
                    values = {"name": value(column, "memberName"), "definition": value(column, "definition")}
                    yield column, values | {"unit": unit_of(find(column, "valueMeasurementUnit"))}

    def add(self, values: Values) -> None:
        path = "mrc:attribute/MD_SampleDimension" if self.document.is_part_3 else "mrc:dimension/MD_Band"
        self.change(self.document.add(self._table(), path), values, [name for name in values if values[name]])

    def change(self, element: Element, values: Values, changed: Collection[str]) -> None:
        document, is_column = self.document, find(element, "memberName") is not None
        if "name" in changed:
            document.write(self._name(element), values["name"])
        if "definition" in changed:
            of_band = "mrc:description" if document.is_part_3 else "mrc:descriptor"
            document.optional(element, "definition" if is_column else of_band, values["definition"])
        if "unit" in changed:
            self._set_unit(element, values["unit"])

    def remove(self, element: Element) -> None:
        remove_object(element)

    def _table(self) -> Element:
        """The last that has attributes, or a new one."""
        document = self.document
        path = "attributeGroup/*" if document.is_part_3 else ""
        tables = find_all(
            document.root, f"contentInfo/MD_CoverageDescription|MI_CoverageDescription/{path}".rstrip("/")
        )
        if tables:
            return tables[-1]
        table = document.add(document.root, "mdb:contentInfo/mrc:MD_CoverageDescription")
        document.unknown(document.add(table, "attributeDescription"))
        if document.is_part_3:
            table = document.add(table, "attributeGroup/MD_AttributeGroup")
        document.unknown(document.add(table, "contentType"))
        return table

    def _name(self, element: Element) -> Element:
        for path in ("memberName", "sequenceIdentifier/*/aName", "name/*/code"):
            if (holder := find(element, path)) is not None:
                return holder
        member = self.document.object(element, "mrc:sequenceIdentifier/gco:MemberName")
        self.document.unknown(self.document.ensure(member, "attributeType"))
        return self.document.add(member, "aName")

    def _set_unit(self, element: Element, text: str) -> None:
        if not xml.local_name(element).endswith(("Band", "SampleDimension")):
            raise Refusal("the unit of this kind of attribute cannot be edited", "unit")
        for old in find_all(element, "units"):
            remove(old)
        if text:
            unit = self.document.add(element, "mrc:units/gml:UnitDefinition")
            self.document.new_id(unit, "unit")
            self.document.add(unit, "identifier", text, codeSpace="unknown")
