"""Where a Dublin Core record points: its links, and its relations to other resources."""

import re
from urllib.parse import unquote

from pygeoportal.plugin import Conformance, Draft, Funding, Relation, xml
from pygeoportal.plugin.codes import read_doi
from pygeoportal_plugins.formats.dublincore.terms import RELATIONS, URL, Terms, address_of, value_of

_PICTURE = re.compile(r"(?:^image/|\.)(?:png|jpe?g|gif|webp)$", re.IGNORECASE)
# How GeoNetwork marks the DOI under which it has published a resource.
_OWN_DOI = re.compile(r"doi|.*metadata-url", re.IGNORECASE)
_TITLE_AND_URL = re.compile(rf"(.{{1,500}}?)[:,]? \(?({URL.pattern}?)\)?", re.IGNORECASE)
_GRANT = "info:eu-repo/grantAgreement/"


def read_links(terms: Terms, draft: Draft) -> None:
    """A `dc:URI` says more of the `dct:references` that it repeats, and takes that one's place in the order."""
    uris: dict[tuple[str, str], list[xml.Element]] = {}
    for uri in terms.elements("URI"):
        uris.setdefault(_target(uri), []).append(uri)
    references: dict[tuple[str, str], list[xml.Element]] = {}
    for reference in filter(is_link, terms.elements("references")):
        references.setdefault(_target(reference), []).append(reference)
    for url, protocol in [*(target for target in uris if target not in references), *references]:
        is_uri_only = (url, protocol) not in references
        for element in uris.get((url, protocol)) or references[url, protocol]:
            name, description = element.get("name", ""), element.get("description")
            # GeoNetwork gives an overview no description, and at most its media type as protocol.
            is_overview = is_uri_only and description is None and _PICTURE.search(protocol or url)
            if name in ("thumbnail", "large_thumbnail"):
                draft.add_link(url, protocol, "", description or "", role="thumbnail")
            else:
                draft.add_link(url, protocol, name, description or "", role="thumbnail" if is_overview else None)
        if is_uri_only and _OWN_DOI.fullmatch(protocol) and read_doi(url):
            draft.add_identifier(url)
    for url in terms.texts("thumbnail"):
        draft.add_link(url, role="thumbnail")
    linked = {link.url for link in draft.record.links}
    for url in filter(URL.fullmatch, terms.texts("identifier")):
        if url not in linked:
            draft.add_link(url, "WWW:LINK")


def read_relations(terms: Terms, draft: Draft) -> None:
    record = draft.record
    for name, kind in RELATIONS.items():
        record.related += [_relation(kind, term) for term in terms.elements(name)]
    record.related += [_relation("References", term) for term in terms.elements("references") if not is_link(term)]
    typed = {relation.target or relation.title for relation in record.related}
    for term in terms.elements("relation"):
        if (text := value_of(term)).startswith(_GRANT):
            record.funding.append(_grant(text))
        elif text not in typed:
            record.related.append(_relation("", term))
    record.related = [relation for relation in record.related if relation.target or relation.title]
    for term in terms.elements("conformsTo"):
        if (standard := _relation("", term)) != Relation(""):
            url = standard.target if URL.fullmatch(standard.target) else ""
            record.conformance.append(Conformance(standard.title or standard.target, url, passed=True))


def _target(link: xml.Element) -> tuple[str, str]:
    return value_of(link), link.get("protocol") or link.get("scheme") or ""


def is_link(reference: xml.Element) -> bool:
    """With no protocol, a DOI or a sentence is a cited work."""
    url, protocol = _target(reference)
    return bool(protocol or (URL.fullmatch(url) and not read_doi(url)))


def _relation(kind: str, term: xml.Element) -> Relation:
    if len(term):
        target = address_of(term) or xml.first_text(term, "*/identifier")
        return Relation(kind, target, xml.first_text(term, "*/title|label") or ("" if target else xml.text_of(term)))
    text = xml.text_of(term)
    if address := address_of(term):
        return Relation(kind, address, "" if text == address else text)
    if match := _TITLE_AND_URL.fullmatch(text):
        return Relation(kind, match[2], match[1])
    return Relation(kind, title=text) if " " in text and not read_doi(text) else Relation(kind, text)


def _grant(text: str) -> Funding:
    """OpenAIRE's `Funder/Programme/Number/Jurisdiction/Name/Acronym`, of which the last three are optional."""
    funder, _, award, _, title, *_ = *map(unquote, text.removeprefix(_GRANT).split("/")), "", "", "", ""
    return Funding(funder, award, title)
