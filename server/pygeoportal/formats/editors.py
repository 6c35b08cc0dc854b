"""The editors of the formats that have one, and new documents."""

from decimal import Decimal

from lxml import etree

from pygeoportal.errors import ConfigurationError
from pygeoportal.formats.form import SECTIONS, DocumentEditor, Form, Row
from pygeoportal.formats.reader import Reader
from pygeoportal.model.record import Record
from pygeoportal.model.text import markup
from pygeoportal.model.time import moments
from pygeoportal.model.time.notation import interval_ends
from pygeoportal.model.values.codes import ROLES
from pygeoportal.model.values.parts import Attribute

_GML = "http://www.opengis.net/gml/3.2"


class Editors:
    def __init__(self, reader: Reader) -> None:
        self._reader = reader

    def find(self, record: Record) -> DocumentEditor | None:
        """None if the record's format cannot be edited."""
        plugin = self._reader.format_named(record.format)
        return plugin.document_editor() if plugin else None

    def new_document(self, identifier: str, form: Form) -> bytes:
        """ISO 19139 with all that the form holds, whatever its keys. Raises FormError."""
        blank = _blank_document(identifier)
        editor = self.find(self._reader.read(blank))
        if editor is None:
            raise ConfigurationError("a record cannot be made: the format that reads ISO 19139 here has no editor")
        keyless = {name: tuple(Row(row.values) for row in rows) for name, rows in form.rows.items()}
        return editor.write(blank, Form(keyless))

    def form_of(self, record: Record) -> Form:
        """What a new document can take over from a record of any format. A shape becomes the box around it."""
        licence, described = record.licence, {attribute.name for attribute in record.attributes}
        attributes = [*record.attributes, *(Attribute(n) for n in record.attribute_names if n not in described)]
        values: dict[str, list[tuple[str, ...]]] = {
            "title": [(record.title,)],
            "abstract": [(record.abstract,)],
            "people": [
                (one.person, one.organisation, one.role if one.role in ROLES else "", one.email, one.orcid)
                for one in record.parties
            ],
            "keywords": [(word.text, word.uri, word.thesaurus) for word in record.all_keywords if word.kind != "place"],
            "places": [(place,) for place in record.places],
            "boxes": [tuple(format(Decimal(repr(side)), "f") for side in box) for box in record.footprint.all_boxes()],
            "periods": [interval_ends(interval) for interval in record.period.intervals],
            "licence": [(licence.name, licence.url)] if licence else [],
            "links": [(link.url, link.name or link.description, link.role) for link in record.links],
            "attributes": [(one.name, one.definition, one.unit) for one in attributes],
            "lineage": [(record.lineage,)],
        }
        return Form({name: _rows(name, rows) for name, rows in values.items()})


def _rows(section: str, rows: list[tuple[str, ...]]) -> tuple[Row, ...]:
    return tuple(Row(dict(zip(SECTIONS[section], row, strict=True))) for row in dict.fromkeys(rows) if any(row))


def _blank_document(identifier: str) -> bytes:
    """All that the schema demands, as unknown."""
    namespaces = {prefix: markup.NAMESPACES[prefix] for prefix in ("gmd", "gco", "gmx", "xlink")}
    root = etree.Element(markup.qualified("gmd:MD_Metadata"), nsmap={**namespaces, "gml": _GML})
    markup.add(root, "gmd:fileIdentifier/gco:CharacterString", identifier)
    markup.add(root, "gmd:contact", gco__nilReason="unknown")
    markup.add(root, "gmd:dateStamp/gco:DateTime", moments.iso_seconds(moments.now()))
    markup.add(root, "gmd:metadataStandardName/gco:CharacterString", "ISO 19115:2003/19139")
    info = markup.add(root, "gmd:identificationInfo/gmd:MD_DataIdentification")
    citation = markup.add(info, "gmd:citation/gmd:CI_Citation")
    for parent, name in ((citation, "title"), (citation, "date"), (info, "abstract"), (info, "language")):
        markup.add(parent, f"gmd:{name}", gco__nilReason="unknown")
    etree.indent(root)
    return markup.serialised(root) + b"\n"
