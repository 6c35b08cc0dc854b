"""DataONE system metadata, versions 1 and 2."""

from pygeoportal.plugin import Document, DocumentError, Draft, Format, Rules, SystemMetadata, xml
from pygeoportal.plugin.text import distinct, quoted
from pygeoportal.plugin.xml import find_all, first_text, texts


class SystemMetadataFormat(Format):
    def accepts(self, document: Document) -> bool:
        return document.root_name == "systemMetadata"

    def read(self, document: Document, draft: Draft) -> None:
        root = document.root
        draft.record.id = first_text(root, "identifier")
        if not draft.record.id:
            raise DocumentError("the system metadata has no identifier")
        size = first_text(root, "size")
        is_size = size.isdecimal() and len(size) < 19
        if size and not is_size:
            draft.warn(f"the size {quoted(size)} is no number of bytes")
        replicas = [r for r in find_all(root, "replica") if first_text(r, "replicationStatus") in ("completed", "")]
        draft.record.system = SystemMetadata(
            format_id=first_text(root, "formatId"),
            size=int(size) if is_size else None,
            checksum=first_text(root, "checksum"),
            algorithm=xml.attribute(xml.find(root, "checksum"), "algorithm"),
            submitter=first_text(root, "submitter"),
            rules=_rules(root),
            uploaded=draft.instant(first_text(root, "dateUploaded")),
            modified=draft.instant(first_text(root, "dateSysMetadataModified")),
            series_id=first_text(root, "seriesId"),
            obsoletes=first_text(root, "obsoletes"),
            obsoleted_by=first_text(root, "obsoletedBy"),
            archived=first_text(root, "archived").lower() in ("true", "1"),
            datasource=first_text(root, "originMemberNode"),
            authoritative_node=first_text(root, "authoritativeMemberNode"),
            replica_nodes=tuple(distinct(first_text(replica, "replicaMemberNode") for replica in replicas)),
            file_name=first_text(root, "fileName"),
        )


def _rules(root: xml.Element) -> Rules:
    grants = [(texts(allow, "permission"), texts(allow, "subject")) for allow in find_all(root, "accessPolicy/allow")]
    read, write, change = (
        tuple(distinct(subject for permissions, subjects in grants if name in permissions for subject in subjects))
        for name in ("read", "write", "changePermission")
    )
    return Rules(read, write, change, first_text(root, "rightsHolder"))
