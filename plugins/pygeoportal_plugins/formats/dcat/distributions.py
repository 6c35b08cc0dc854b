"""Links and rights, most of which DCAT gives for each distribution."""

import re

from pygeoportal.plugin import Draft, LinkRole
from pygeoportal.plugin.text import quoted
from pygeoportal_plugins.formats.dcat.labels import address, code, label, text_in
from pygeoportal_plugins.formats.linked_data.graph import Node, as_node

_PAGES: dict[str, LinkRole | None] = {
    "dcat:landingPage": "page",
    "foaf:homepage": "page",
    "foaf:page": "documentation",
    "foaf:thumbnail": "thumbnail",
    "foaf:depiction": "thumbnail",
}
_MEDIA_TYPE = re.compile(r"\b(?:application|text|image|audio|video|model|multipart)/[\w.+-]+")
_OGC_SERVICE = re.compile(r"(?<![a-z])(wmts|wms|wfs|wcs|csw|sos|wps)(?![a-z])", re.I)
_CODED_RIGHTS = re.compile(r"/access-right/|/LimitationsOnPublicAccess/|/ConditionsApplyingToAccessAndUse/")
# ISO's codes, which converters give as licences.
_RESTRICTIONS = {"copyright", "license", "licence", "otherRestrictions", "restricted", "intellectualPropertyRights"}


def read_links(resource: Node, draft: Draft) -> None:
    for value in resource.values("dcat:distribution", "adms:sample"):
        if as_node(value).properties:
            _read_distribution(as_node(value), draft)
        elif value.text:
            draft.warn(f"the distribution {quoted(value.text)} is not described in the file")
    for url in resource.texts("dcat:endpointURL"):
        draft.add_link(url, protocol_of(resource), role="service")
    for url in filter(None, map(address, resource.values("dcat:endpointDescription"))):
        draft.add_link(url, role="documentation")
    for name, role in _PAGES.items():
        for page in resource.values(name):
            url = page.text or as_node(page).first("foaf:Document", "dcat:accessURL")
            draft.add_link(url, "", *_about(as_node(page), draft), role=role)
    draft.record.data_formats += map(code, resource.values("dct:format"))


def protocol_of(node: Node) -> str:
    """Of a service, or of a distribution whose format is one."""
    protocols = node.values("geodcatap:serviceProtocol", "adms:representationTechnique", "dct:conformsTo", "dct:format")
    for value in protocols:
        if match := _OGC_SERVICE.search(f"{value.text} {label(value)}"):
            return f"OGC:{match[1].upper()}"
    return next((label(one) or one.text for one in node.values("geodcatap:serviceProtocol")), "")


def _about(node: Node, draft: Draft) -> tuple[str, str]:
    language = draft.record.language
    return text_in(node, language, "dct:title", "rdfs:label"), text_in(node, language, "dct:description")


def _read_distribution(node: Node, draft: Draft) -> None:
    formats = node.values("dcat:mediaType", "dct:format")
    media_type = next((match[0] for one in formats if (match := _MEDIA_TYPE.search(f"{one.text} {label(one)}"))), "")
    words = (label(one, draft.record.language) or code(one) for one in node.values("dct:format"))
    written = next((word for word in words if word and word not in media_type), "")
    draft.record.data_formats += filter(None, [written or media_type])
    services = node.nodes("dcat:accessService")
    protocol = next(filter(None, map(protocol_of, [node, *services])), "")
    downloads = dict.fromkeys(node.texts("dcat:downloadURL"))
    endpoints = dict.fromkeys(url for service in services for url in service.texts("dcat:endpointURL"))
    urls = dict.fromkeys([*downloads, *node.texts("dcat:accessURL"), *endpoints])
    (name, description), size = _about(node, draft), _size(node.first("dcat:byteSize"), draft)
    for url in urls:
        role: LinkRole | None = "download" if url in downloads else "service" if url in endpoints else None
        if downloads and url not in downloads:
            draft.add_link(url, protocol if role else "", name, description, role=role)
            continue
        if role is None and not protocol and (written or media_type) and "html" not in f"{written}{media_type}".lower():
            role = "download"
        layer = name if protocol and re.fullmatch(r"[\w.-]+[:_][\w.:-]+", name) else ""
        draft.add_link(
            url, protocol, name, description, role=role, media_type=media_type, size=size, layer=layer, format=written
        )


def _size(text: str, draft: Draft) -> int | None:
    if match := re.fullmatch(r"(\d{1,18})(?:\.0*)?", text, re.ASCII):
        return int(match[1])
    if text:
        draft.warn(f"the size {quoted(text)} is no number of bytes")
    return None


def read_rights(resource: Node, draft: Draft) -> None:
    record = draft.record
    for node in [resource, *resource.nodes("dcat:distribution")]:
        licences = dict.fromkeys(node.values("dct:license"))
        for value in [*licences, *node.values("dct:accessRights", "dct:rights", "dc:rights")]:
            url = address(value)
            text = draft.stated(label(value, record.language) or ("" if url else value.text))
            is_coded = _CODED_RIGHTS.search(url) is not None or text in _RESTRICTIONS
            if value in licences and not is_coded and (url or len(text) < 100):
                draft.add_licence(text, url)
            elif text := text or (_in_words(code(value)) if is_coded else url):
                record.rights.append(text)
                record.anchors |= {text: url} if url and url != text else {}


def _in_words(name: str) -> str:
    """`NON_PUBLIC` is `Non public`, and `noLimitations` is `No limitations`."""
    words = re.sub(r"(?<=[a-z])(?=[A-Z\d])|_", " ", name)
    return words if words.startswith("INSPIRE") else words.capitalize()
