"""The columns and variables of the data, as the dimensions of a coverage: neither version has another place."""

from pygeoportal.plugin import Attribute, Record
from pygeoportal.plugin.xml import Element
from pygeoportal_plugins.formats.iso.generating.builder import Builder


def tables_of(record: Record) -> dict[str, list[Attribute]]:
    described = {attribute.name for attribute in record.attributes}
    tables: dict[str, list[Attribute]] = {}
    for attribute in (*record.attributes, *(Attribute(n) for n in record.attribute_names if n not in described)):
        tables.setdefault(attribute.table, []).append(attribute)
    return tables


def add_table(out: Builder, root: Element, name: str) -> Element:
    coverage = out.add(root, "mdb:contentInfo/mrc:MD_CoverageDescription")
    if name:
        out.add(coverage, "mrc:attributeDescription/gco:RecordType", name)
    else:
        out.missing(coverage, "mrc:attributeDescription")
    return coverage


def add_attribute(out: Builder, dimension: Element, attribute: Attribute, definition_name: str) -> None:
    member = out.add(dimension, "mrc:sequenceIdentifier/gco:MemberName")
    out.text(member, "gco:aName", attribute.name)
    out.missing(member, "gco:attributeType")
    out.text(dimension, definition_name, attribute.definition)
    if attribute.unit:
        unit = out.add(dimension, "mrc:units/gml:UnitDefinition", gml__id=out.new_id("unit"))
        out.add(unit, "gml:identifier", attribute.unit, codeSpace="unknown")
