"""The addresses in a DIF, and the works that it names."""

import re

from pygeoportal.plugin import Draft, LinkRole, Relation, xml
from pygeoportal.plugin.codes import doi_url, read_doi
from pygeoportal.plugin.text import is_safe, quoted
from pygeoportal.plugin.xml import Branch, find_all, first_text, texts
from pygeoportal_plugins.formats.free_text import addresses_in, dois_in

_OGC_SERVICE = re.compile(r"\((W(?:MT|M|F|C)S)\)")
# By the type and subtype of an address. The first that matches counts.
_ROLES: tuple[tuple[str, LinkRole], ...] = (
    (r"OPENDAP|THREDDS|SERVICE", "service"),
    (r"EARTHDATA SEARCH|MIRADOR|GIOVANNI|SSW|ORDER|LANDING PAGE|HOME PAGE|WEB TOOL", "page"),
    (r"^GET DATA", "download"),
    (r"RELATED INFORMATION|EXTENDED METADATA", "documentation"),
)
_ASSOCIATIONS = {"Parent": "IsPartOf", "Child": "HasPart", "Input": "IsDerivedFrom", "Dependent": "IsRequiredBy"}


def read_links(root: Branch, citations: list[xml.Element], draft: Draft) -> None:
    for related in find_all(root, "Related_URL"):
        kind = " ".join(texts(related, "URL_Content_Type/*") or texts(related, "URL_Content_Type")).upper()
        role = next((role for sign, role in _ROLES if re.search(sign, kind)), None)
        service = _OGC_SERVICE.search(kind)
        protocol = f"OGC:{service[1]}" if service else "OPeNDAP" if "OPENDAP" in kind else ""
        name, description = first_text(related, "Title"), first_text(related, "Description")
        for url in _addresses(related, "URL", draft):
            draft.add_link(url, protocol, name, description, role=role, media_type=first_text(related, "Mime_Type"))
    listed = {link.url for link in draft.record.links}
    for url in (url for citation in citations for url in _addresses(citation, "Online_Resource", draft)):
        if url not in listed:
            draft.add_link(url, role="page")
    for sample in find_all(root, "Multimedia_Sample"):
        for url in _addresses(sample, "URL", draft):
            is_picture = not re.search(r"\.(?:pdf|html?|mp4|mpe?g|mov|avi)$", url, re.I)
            caption, description = first_text(sample, "Caption"), first_text(sample, "Description")
            draft.add_link(url, "", caption, description, role="thumbnail" if is_picture else "documentation")


def _addresses(parent: xml.Element, path: str, draft: Draft) -> list[str]:
    found = []
    for text in filter(draft.stated, texts(parent, path)):
        addresses = [text] if is_safe(text) and " " not in text else addresses_in(text)
        if not addresses:
            draft.warn(f"the link {quoted(text)} was left out: it is no address on the web")
        found += addresses
    return found


def read_relations(root: Branch, draft: Draft) -> None:
    record = draft.record
    record.related += [Relation("IsPartOf", parent) for parent in texts(root, "Parent_DIF")]
    for association in find_all(root, "Metadata_Association"):
        if target := first_text(association, "Entry_ID/Short_Name") or first_text(association, "Entry_ID"):
            record.related.append(Relation(_ASSOCIATIONS.get(first_text(association, "Type"), ""), target))
    record.parent_id = next((one.target for one in record.related if one.kind == "IsPartOf"), "")
    for work in find_all(root, "Reference"):
        title = draft.stated(first_text(work, "Title"))
        doi = read_doi(first_text(work, "DOI") or first_text(work, "Persistent_Identifier/Identifier"))
        if (target := doi_url(doi) or first_text(work, "Online_Resource")) or title:
            record.related.append(Relation("References", target, title))
        else:
            record.related += [Relation("References", doi_url(one)) for one in dois_in(xml.text_of(work))]
