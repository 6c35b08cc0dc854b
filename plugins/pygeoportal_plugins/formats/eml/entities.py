"""The tables and other files of an EML resource: their addresses, columns and reference systems."""

import re

from pygeoportal.plugin import Attribute, Identifier, Resolution, xml
from pygeoportal.plugin.text import is_placeholder
from pygeoportal.plugin.xml import find, find_all, first_text
from pygeoportal_plugins.formats.eml.package import DataPackage
from pygeoportal_plugins.formats.free_text import is_page, read_size

_MEDIA_TYPE = re.compile(r"(?:application|text|image|audio|video)/[\w.+-]+")
_CSV, _TSV = ("CSV", "text/csv"), ("TSV", "text/tab-separated-values")
_BY_DELIMITER = {
    **dict.fromkeys((",", "comma", "#x2c", "0x2c"), _CSV),
    **dict.fromkeys(("\\t", "tab", "#x09", "#x9", "0x09"), _TSV),
}


def read_entities(package: DataPackage) -> None:
    for path in ("distribution", "implementation/distribution"):
        for distribution in package.find_all(package.resource, path):
            _read_distribution(package, distribution)
    for physical in find_all(package.gbif, "physical"):
        _read_file(package, physical, None)
    for entity in package.entities:
        for physical in package.find_all(entity, "physical"):
            _read_file(package, physical, entity)
        _read_attributes(package, entity)
        _read_reference_system(package, entity)
    package.draft.add_link(first_text(package.gbif, "resourceLogoUrl"), role="thumbnail")


def _read_distribution(package: DataPackage, distribution: xml.Element) -> None:
    """Of the resource as a whole. Most are home pages, though the schema's default is a download."""
    for online in find_all(distribution, "online"):
        for url in find_all(online, "url"):
            address = xml.text_of(url)
            protocol = "WWW:DOWNLOAD" if url.get("function") == "download" and not is_page(address) else "WWW:LINK"
            package.draft.add_link(address, protocol, description=package.text(online, "onlineDescription"))


def _read_file(package: DataPackage, physical: xml.Element, entity: xml.Parent) -> None:
    draft = package.draft
    name = package.text(entity, "entityName") or first_text(physical, "objectName")
    format, media_type = _format(physical, first_text(entity, "entityType"))
    draft.record.data_formats.append(format)
    for online in (one for way in package.find_all(physical, "distribution") for one in find_all(way, "online")):
        description = package.text(online, "onlineDescription") or package.text(entity, "entityDescription")
        for url in find_all(online, "url"):
            if url.get("function", "download") != "download":
                draft.add_link(xml.text_of(url), "WWW:LINK", name, description)
                continue
            written = find(physical, "size")
            size = read_size(draft, xml.text_of(written), xml.attribute(written, "unit") or "byte")
            draft.add_link(
                xml.text_of(url), "WWW:DOWNLOAD", name, description,
                role="download", media_type=media_type, size=size, format=format,
            )  # fmt: skip


def _format(physical: xml.Element, entity_type: str) -> tuple[str, str]:
    """In words, and as a media type."""
    if (text := find(physical, "dataFormat/textFormat")) is not None:
        delimiter = first_text(text, "simpleDelimited/fieldDelimiter").lower()
        name, media_type = _BY_DELIMITER.get(delimiter, ("Text", "text/plain"))
    else:
        name = first_text(physical, "dataFormat/externallyDefinedFormat/formatName")
        media_type = next(filter(_MEDIA_TYPE.fullmatch, (name, entity_type)), "")
    compression = first_text(physical, "compressionMethod")
    # What is fetched is then the archive.
    is_packed = compression and not is_placeholder(compression)
    return "" if is_placeholder(name) else name, "" if is_packed else media_type


def _read_attributes(package: DataPackage, entity: xml.Branch) -> None:
    table = package.text(entity, "entityName")
    for column in map(xml.Branch, package.find_all(entity, "attributeList/attribute")):
        definition = package.text(column, "attributeDefinition") or package.text(column, "attributeLabel")
        package.draft.add_extra("attributeLabel", package.text(column, "attributeLabel"))
        unit = first_text(column, "measurementScale/*/unit")
        package.draft.record.attributes.append(Attribute(first_text(column, "attributeName"), definition, unit, table))


def _read_reference_system(package: DataPackage, entity: xml.Branch) -> None:
    record = package.draft.record
    for system in package.find_all(entity, "spatialReference"):
        name = first_text(system, "horizCoordSysName") or xml.attribute(find(system, "horizCoordSysDef"), "name")
        names = [name, *xml.texts(system, "vertCoordSys/*/altitudeDatumName|depthDatumName")]
        record.reference_systems += [
            Identifier(one.replace("_", " ")) for one in names if one and not is_placeholder(one)
        ]
        # A cell's size is in the unit of the system, which only these names tell.
        unit = "deg" if name.startswith("GCS_") else "m" if "_UTM_" in name else ""
        size = first_text(entity, "cellSizeXDirection")
        if unit and re.fullmatch(r"\d{0,9}\.?\d{1,20}", size) and float(size):
            record.resolutions.append(Resolution(distance=float(size), unit=unit))
