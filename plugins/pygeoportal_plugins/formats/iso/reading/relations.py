"""The parent, aggregates and associated resources."""

import re

from pygeoportal.plugin import Draft, Relation, xml
from pygeoportal_plugins.formats.iso.codes import ASSOCIATIONS
from pygeoportal_plugins.formats.iso.reading.citations import identifiers_of
from pygeoportal_plugins.formats.iso.reading.properties import address, code, href, value

_DATACITE_TYPE = re.compile(r"(?:[A-Z][a-z]+)+")


def add_parent(draft: Draft, identifier: str, url: str, title: str = "") -> None:
    record = draft.record
    record.parent_id = identifier
    if identifier and url:
        record.anchors[identifier] = url
    if identifier or url or title:
        record.related.append(Relation("IsPartOf", identifier or url, title))


def read_relations(info: xml.Branch, draft: Draft) -> None:
    for element in xml.find_all(info, "aggregationInfo/*") + xml.find_all(info, "associatedResource/*"):
        holders = xml.find_all(element, "aggregateDataSetName|name|metadataReference")
        titles = (value(holder, "*/title") or xml.attribute(holder, "title") for holder in holders)
        targets = [one.url or one.value for one in identifiers_of(element, "aggregateDataSetIdentifier")]
        title, target = next(filter(None, titles), ""), next(filter(None, [*targets, *map(_target, holders)]), "")
        written = code(element, "associationType", ASSOCIATIONS)
        kind = ASSOCIATIONS.get(written) or (written if _DATACITE_TYPE.fullmatch(written) else "")
        if title or target:
            draft.record.related.append(Relation(kind, target, title))


def _target(holder: xml.Element) -> str:
    """Of a citation, or of a reference to one."""
    return (
        next((one.url or one.value for one in identifiers_of(holder, "*/identifier")), "")
        or xml.attribute(holder, "uuidref")
        or href(holder)
        or address(holder, "*/title")
        or value(holder, "*/onlineResource/*/linkage")
        # ISO 19139 has no other place for a citation's address.
        or value(holder, "*/citedResponsibleParty/*/contactInfo/*/onlineResource/*/linkage")
    )
