"""ISO 19115-3, which differs from ISO 19139 mostly in how the record describes itself."""

from pygeoportal.plugin import Document, Draft, Format, xml
from pygeoportal_plugins.formats.iso.reader import GMD, read_body, value


class Iso19115Part3(Format):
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
        parent = xml.find(root, "parentMetadata")
        record.parent_id = xml.attribute(parent, "uuidref") or value(parent, "*/identifier/*/code")
        record.type = value(root, "metadataScope/*/resourceScope")
        record.language = value(root, "defaultLocale/*/language")
        dates = {value(date, "dateType"): value(date, "date") for date in xml.find_all(root, "dateInfo/*")}
        draft.set_modified(dates.get("revision") or dates.get("lastUpdate") or max(dates.values(), default=""))
        read_body(document, root, draft)
