"""Dublin Core, simple and qualified: csw:Record, oai_dc, DataONE's, and any other root that holds its terms."""

import re

from pygeoportal.plugin import DateKind, Document, Draft, Format, xml
from pygeoportal_plugins.formats.dublincore import dcmi

_NAMESPACES = ("http://purl.org/dc/elements/1.1/", "http://purl.org/dc/terms/")
_CSW = "http://www.opengis.net/cat/csw/"
_ROOTS = {"Record", "SummaryRecord", "BriefRecord", "dc", "qualifieddc", "simpledc", "metadata", "record"}
_ROLES = {"creator": "originator", "publisher": "publisher", "contributor": "contributor"}
_DATE_KINDS: dict[str, DateKind] = {
    "date": "issued",
    "issued": "issued",
    "available": "issued",
    "created": "created",
    "dateCopyrighted": "copyright",
    "dateSubmitted": "other",
    "dateAccepted": "other",
    "valid": "other",
}
_URL = re.compile(r"(?:https?|ftp)://\S+", re.IGNORECASE)


class DublinCore(Format):
    def accepts(self, document: Document) -> bool:
        if document.root_name == "RDF":
            titled = bool(xml.find_all(document.root, "*/title"))
            return titled and len(document.root) == 1 and not list(xml.descendants(document.root, "describes"))
        if document.root_name not in _ROOTS:
            return False
        terms = xml.find_all(document.root, "*") + xml.find_all(document.root, "simpleDc|dcTerms/*")
        return any(xml.namespace(term) in _NAMESPACES for term in terms)

    def read(self, document: Document, draft: Draft) -> None:
        draft.record.format_id = document.root_namespace or _NAMESPACES[0]
        read_terms(document.root, draft)


def read_terms(root: xml.Element, draft: Draft) -> None:
    record = draft.record
    terms: dict[str, list[xml.Element]] = {}
    for element in root.iter("*"):
        terms.setdefault(xml.local_name(element), []).append(element)

    def texts(*names: str) -> list[str]:
        found = (element for name in names for element in terms.get(name, ()))
        return [text for element in found if (text := xml.text_of(element) or xml.attribute(element, "resource"))]

    identifiers, titles = texts("identifier"), texts("title")
    record.id = identifiers[0] if identifiers else ""
    record.title = titles[0] if titles else ""
    record.alternative_titles = titles[1:] + texts("alternative")
    record.abstract = " ".join(dict.fromkeys(texts("abstract") or texts("description")))
    record.type = next(iter(texts("type")), "")
    record.language = next(iter(texts("language")), "")
    record.keywords = texts("subject")
    record.keyword_uris = [xml.attribute(subject, "href") for subject in terms.get("subject", ())]
    record.data_formats = texts("format")
    record.rights = texts("rights", "accessRights", "license")
    record.sources = texts("source")
    record.relations = texts("relation", "isPartOf", "hasPart", "isFormatOf", "isReferencedBy")
    record.scientific_names = texts("scientificName")
    for identifier in identifiers[1:]:
        draft.add_identifier(identifier)
    for name, role in _ROLES.items():
        for party in texts(name):
            draft.add_party(role, *(("", party) if name == "publisher" else (party, "")))
    # The last date of a kind wins, so the most exact term comes last.
    for name in sorted(_DATE_KINDS, key=lambda name: name == "issued"):
        for date in terms.get(name, ()):
            draft.add_date(_DATE_KINDS[name], xml.text_of(date))
    for modified in texts("modified"):
        draft.set_modified(modified)
    for link in terms.get("URI", []) + terms.get("references", []):
        protocol = link.get("protocol") or link.get("scheme") or ""
        if xml.local_name(link) == "URI" or protocol or _URL.fullmatch(xml.text_of(link)):
            draft.add_link(xml.text_of(link), protocol, link.get("name", ""), link.get("description", ""))
    linked = {link.url for link in record.links}
    for url in filter(_URL.fullmatch, identifiers):
        if url not in linked:
            draft.add_link(url, "WWW:LINK")
    _read_extent(terms, draft)
    dcmi.read_places(texts("spatial"), draft)
    for text in texts("coverage"):
        dcmi.read_coverage(text, draft)
    for text in texts("temporal"):
        dcmi.read_period(text, draft)


def _read_extent(terms: dict[str, list[xml.Element]], draft: Draft) -> None:
    for name, usual_crs in (("BoundingBox", ""), ("WGS84BoundingBox", "CRS:84")):
        for box in terms.get(name, ()):
            lower, upper = xml.first_text(box, "LowerCorner"), xml.first_text(box, "UpperCorner")
            draft.add_corners(lower, upper, usual_crs or box.get("crs", ""))
    for extent in terms.get("TemporalExtent", ()):
        if xml.namespace(extent).startswith(_CSW):
            draft.add_period(xml.first_text(extent, "begin"), xml.first_text(extent, "end"))
