"""An entry's system metadata in version 2, written afresh: what was stored may be out of date, or invalid."""

import re
from dataclasses import dataclass
from datetime import UTC
from typing import Self

from pygeoportal.model.access import Rules
from pygeoportal.model.entry import Entry
from pygeoportal.model.text import xml
from pygeoportal.model.text.markup import add, add_each
from pygeoportal.model.text.xml import Element
from pygeoportal.model.time import moments
from pygeoportal.query.fields import BY_NAME
from pygeoportal.web.protocols.dataone.vocabulary import V2, allowed_identifier, new_document, node_identifier

_REPLICATION_STATES = ("queued", "requested", "completed", "failed", "invalidated")


@dataclass(frozen=True)
class ObjectInfo:
    """What every object must have. The values are those that a query finds."""

    identifier: str
    format_id: str
    size: int
    checksum: str
    algorithm: str
    modified: int

    @classmethod
    def of(cls, entry: Entry) -> Self:
        format_id, size, checksum, algorithm, modified = (
            BY_NAME[name].get(entry) for name in ("formatId", "size", "checksum", "checksumAlgorithm", "dateModified")
        )
        format_id = format_id or "application/octet-stream"
        return cls(allowed_identifier(entry.id), format_id, size or 0, checksum, algorithm, modified)


def system_metadata(entry: Entry) -> Element:
    info, system, rules, stored = ObjectInfo.of(entry), entry.system, entry.facts.rules, _stored(entry)
    root = new_document(V2, "systemMetadata")
    add(root, "serialVersion", _serial_version(stored))
    add(root, "identifier", info.identifier)
    add(root, "formatId", info.format_id)
    add(root, "size", info.size)
    add(root, "checksum", info.checksum, algorithm=info.algorithm)
    add_each(root, "submitter", BY_NAME["submitter"].values(entry))
    add(root, "rightsHolder", rules.rights_holder or node_identifier())
    _add_access_policy(root, rules)
    _add_replication_policy(root, xml.find(stored, "replicationPolicy"))
    add_each(root, "obsoletes", [allowed_identifier(system.obsoletes)])
    add_each(root, "obsoletedBy", [allowed_identifier(entry.facts.obsoleted_by)])
    add(root, "archived", str(system.archived).lower())
    add(root, "dateUploaded", moments.iso(BY_NAME["dateUploaded"].get(entry)))
    add(root, "dateSysMetadataModified", moments.iso(info.modified))
    add_each(root, "originMemberNode", [system.datasource])
    add_each(root, "authoritativeMemberNode", [system.authoritative_node])
    for replica in xml.find_all(stored, "replica"):
        _add_replica(root, replica)
    add_each(root, "seriesId", [allowed_identifier(system.series_id)])
    _add_media_type(root, xml.find(stored, "mediaType"))
    add_each(root, "fileName", BY_NAME["fileName"].values(entry))
    return root


def serial_version(entry: Entry) -> int:
    return _serial_version(_stored(entry))


def _stored(entry: Entry) -> Element | None:
    # It is kept as text, so the encoding that it declares no longer holds.
    text = re.sub(r"^\s*<\?xml\s[^>]*\?>", "", entry.facts.system_xml)
    return xml.parse(text.encode()) if text else None


def _serial_version(stored: Element | None) -> int:
    text = xml.first_text(stored, "serialVersion")
    return int(text) if re.fullmatch("[0-9]{1,19}", text) else 1


def _add_access_policy(root: Element, rules: Rules) -> None:
    granted = {"read": rules.read, "write": rules.write, "changePermission": rules.change}
    if not any(granted.values()):
        return
    policy = add(root, "accessPolicy")
    for permission, subjects in granted.items():
        for subject in subjects:
            allow = add(policy, "allow")
            add(allow, "subject", subject)
            add(allow, "permission", permission)


def _add_replication_policy(root: Element, stored: Element | None) -> None:
    if stored is None:
        return
    allowed, number = xml.attribute(stored, "replicationAllowed").lower(), xml.attribute(stored, "numberReplicas")
    policy = add(
        root,
        "replicationPolicy",
        replicationAllowed=allowed if allowed in ("true", "false", "1", "0") else None,
        numberReplicas=number if re.fullmatch("-?[0-9]{1,9}", number) else None,
    )
    for name in ("preferredMemberNode", "blockedMemberNode"):
        add_each(policy, name, xml.texts(stored, name))


def _add_replica(root: Element, stored: Element) -> None:
    node, state = xml.first_text(stored, "replicaMemberNode"), xml.first_text(stored, "replicationStatus")
    verified = moments.read_iso(xml.first_text(stored, "replicaVerified"))
    if node and verified and state in _REPLICATION_STATES:
        replica = add(root, "replica")
        add(replica, "replicaMemberNode", node)
        add(replica, "replicationStatus", state)
        add(replica, "replicaVerified", moments.iso(verified.start(UTC)))


def _add_media_type(root: Element, stored: Element | None) -> None:
    if name := xml.attribute(stored, "name"):
        media_type = add(root, "mediaType", name=name)
        for one in xml.find_all(stored, "property"):
            add(media_type, "property", xml.text_of(one), name=xml.attribute(one, "name"))
