"""ISO 19115-3, which differs from ISO 19139 mostly in how the record describes itself."""

from pygeoportal.plugin import Document, Draft, Format, xml
from pygeoportal.plugin.codes import SCOPES
from pygeoportal.plugin.editing import DocumentEditor
from pygeoportal_plugins.formats.iso.editor import IsoEditor
from pygeoportal_plugins.formats.iso.reader import GMD
from pygeoportal_plugins.formats.iso.reading.body import read_body
from pygeoportal_plugins.formats.iso.reading.citations import dates_of
from pygeoportal_plugins.formats.iso.reading.properties import address, code, href, language_of, value
from pygeoportal_plugins.formats.iso.reading.relations import add_parent


class Iso19115Part3(Format):
    def document_editor(self) -> DocumentEditor:
        return IsoEditor()

    def accepts(self, document: Document) -> bool:
        if not document.root_name.endswith(("MD_Metadata", "MI_Metadata")):
            return False
        if document.root_namespace == GMD:
            return False
        return any("/19115/-3/" in xml.namespace(element) for element in (document.root, *document.root))

    def read(self, document: Document, draft: Draft) -> None:
        root, record = xml.Branch(document.root), draft.record
        record.format_id = document.root_namespace
        record.id = value(root, "metadataIdentifier/*/code")
        record.type = code(root, "metadataScope/*/resourceScope", SCOPES)
        record.language = language_of(xml.find(root, "defaultLocale/*/language"))
        parent = xml.find(root, "parentMetadata")
        identifier = xml.attribute(parent, "uuidref") or value(parent, "*/identifier/*/code")
        add_parent(draft, identifier, address(parent, "*/identifier/*/code") or href(parent), value(parent, "*/title"))
        dates = dict(dates_of(root, "dateInfo"))
        draft.set_modified(dates.get("revision") or dates.get("lastUpdate") or max(dates.values(), default=""))
        read_body(document, root, draft)
