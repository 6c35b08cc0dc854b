"""Bands and variables, and the columns of a feature catalogue that lies inside the record."""

from urllib.parse import unquote

from pygeoportal.plugin import Attribute, Draft, xml
from pygeoportal_plugins.formats.iso.reading.properties import href, value

_EPSG_UNITS = {"9001": "m", "9002": "ft", "9036": "km", "9102": "deg", "9122": "deg"}


def read_attributes(root: xml.Branch, draft: Draft) -> None:
    attributes = draft.record.attributes
    for content in xml.find_all(root, "contentInfo/*"):
        table = value(content, "attributeDescription")
        for band in xml.find_all(content, "dimension/*") + xml.find_all(content, "attributeGroup/*/attribute/*"):
            name = value(band, "sequenceIdentifier/*/aName") or value(band, "name/*/code")
            definition, unit = value(band, "descriptor|description"), unit_of(xml.find(band, "units"))
            attributes.append(Attribute(name or definition, definition if name else "", unit, table))
        for feature_type in xml.descendants(content, "FC_FeatureType"):
            table = value(feature_type, "typeName")
            for column in xml.find_all(feature_type, "carrierOfCharacteristics/*"):
                unit = unit_of(xml.find(column, "valueMeasurementUnit"))
                attributes.append(Attribute(value(column, "memberName"), value(column, "definition"), unit, table))


def unit_name(reference: str) -> str:
    """A unit is often given by its address in a dictionary: `…/gmxUom.xml#m`, `urn:ogc:def:uom:EPSG::9001`."""
    if "epsg" in reference.lower():
        return _EPSG_UNITS.get(reference[-4:], reference)
    name = unquote(reference.rpartition("#")[2]).strip()
    # As in `#xpointer(//*[@gml:id='m'])`.
    return name.split("'")[1] if name.startswith("xpointer") and "'" in name else name


def unit_of(holder: xml.Element | None) -> str:
    named = xml.first_text(holder, "*/name") or xml.first_text(holder, "*/identifier")
    return named or xml.text_of(holder) or unit_name(href(holder))
