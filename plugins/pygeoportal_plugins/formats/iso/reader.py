"""ISO 19139, with gmi and national profiles. Elements are matched by local name, so GML versions are alike."""

from pygeoportal.plugin import Document, Draft, Format, xml
from pygeoportal.plugin.codes import SCOPES
from pygeoportal.plugin.editing import DocumentEditor
from pygeoportal_plugins.formats.iso.editor import IsoEditor
from pygeoportal_plugins.formats.iso.reading.body import read_body
from pygeoportal_plugins.formats.iso.reading.properties import address, code, language_of, value
from pygeoportal_plugins.formats.iso.reading.relations import add_parent

GMD = "http://www.isotc211.org/2005/gmd"


class Iso19139(Format):
    def document_editor(self) -> DocumentEditor:
        return IsoEditor()

    def accepts(self, document: Document) -> bool:
        if not document.root_name.endswith(("MD_Metadata", "MI_Metadata")):
            return False
        if document.root_namespace == GMD:
            return True
        # A profile has a root of its own but keeps the children.
        namespaces = {document.root_namespace, *map(xml.namespace, document.root.iterchildren("*"))}
        return GMD in namespaces or "http://www.isotc211.org/2005/gmi" in namespaces

    def read(self, document: Document, draft: Draft) -> None:
        root, record = xml.Branch(document.root), draft.record
        record.format_id = GMD
        record.id = value(root, "fileIdentifier")
        record.type = code(root, "hierarchyLevel", SCOPES)
        record.language = language_of(xml.find(root, "language"))
        add_parent(draft, value(root, "parentIdentifier"), address(root, "parentIdentifier"))
        draft.set_modified(value(root, "dateStamp"))
        read_body(document, root, draft)
