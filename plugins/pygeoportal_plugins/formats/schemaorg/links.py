"""Downloads, services, pages, and the conditions of their use."""

import re

from pygeoportal.plugin import Draft, LinkRole
from pygeoportal.plugin.text import quoted
from pygeoportal_plugins.formats.linked_data.graph import Node, Value, as_node
from pygeoportal_plugins.formats.schemaorg.things import name_of, url_of

_MEDIA_TYPE = re.compile(r"[a-z]+/[\w.+-]+(?:\s*;.*)?")
_SIZE = re.compile(r"(\d{1,15}(?:\.\d+)?)\s*(?:([kmgt])(i)?)?(?:b|bytes?)?", re.I | re.ASCII)


def read_links(dataset: Node, draft: Draft) -> None:
    for url in dataset.texts("schema:url"):
        draft.add_link(url, role="page")
    for one in dataset.values("schema:distribution"):
        _add(one, "download", draft)
    for one in dataset.values("schema:subjectOf"):
        if "schema:CreativeWork" not in as_node(one).types:
            _add(one, "page" if "schema:WebPage" in as_node(one).types else "documentation", draft)
    for one in dataset.values("schema:thumbnailUrl", "schema:thumbnail", "schema:image"):
        _add(one, "thumbnail", draft)
    for action in dataset.nodes("schema:potentialAction"):
        for target in action.values("schema:target"):
            entry, about = as_node(target), (name_of(action), action.first("schema:description"))
            url = url_of(target) or entry.first("schema:urlTemplate")
            draft.add_link(url, name_of(entry), *about, role="service", layer=entry.first("schema:identifier"))
    draft.record.data_formats += _formats(dataset)


def _formats(node: Node) -> list[str]:
    return node.texts("schema:encodingFormat", "schema:fileFormat")


def _add(value: Value, role: LinkRole, draft: Draft) -> None:
    node = as_node(value)
    formats = _formats(node)
    draft.record.data_formats += formats if role == "download" else []
    draft.add_link(
        node.first("schema:contentUrl", "schema:url") or url_of(value),
        name=name_of(node),
        description=node.first("schema:description"),
        role=role,
        media_type=next(filter(_MEDIA_TYPE.fullmatch, formats), ""),
        size=_size(node.first("schema:contentSize"), draft),
        format=next((one for one in formats if not _MEDIA_TYPE.fullmatch(one)), ""),
    )


def _size(text: str, draft: Draft) -> int | None:
    if match := _SIZE.fullmatch(text):
        power = " kmgt".index((match[2] or " ").lower())
        return min(round(float(match[1]) * (1024 if match[3] else 1000) ** power), 2**62)
    if text:
        draft.warn(f"the size {quoted(text)} is no number of bytes")
    return None


def read_rights(dataset: Node, draft: Draft) -> None:
    for node in [dataset, *dataset.nodes("schema:distribution")]:
        for licence in node.values("schema:license"):
            text = as_node(licence).first("schema:text", "schema:description")
            url = url_of(licence) or as_node(licence).first("schema:license")
            if url or not text:
                draft.add_licence(draft.stated(name_of(licence)), url)
            draft.record.rights += [text] if text else []
    for one in dataset.values("schema:conditionsOfAccess", "schema:usageInfo", "schema:copyrightNotice"):
        draft.record.rights += filter(None, [name_of(one) or url_of(one)])
