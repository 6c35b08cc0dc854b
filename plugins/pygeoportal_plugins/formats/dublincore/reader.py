"""Dublin Core, simple and qualified: csw:Record, oai_dc, DataONE's, and any other root that holds its terms."""

import re

from pygeoportal.plugin import Document, Draft, Format, Keyword, xml
from pygeoportal.plugin.codes import TOPICS
from pygeoportal.plugin.editing import DocumentEditor
from pygeoportal_plugins.formats.dcat.reader import is_dcat_xml
from pygeoportal_plugins.formats.dublincore import dcmi
from pygeoportal_plugins.formats.dublincore.editor import DublinCoreEditor
from pygeoportal_plugins.formats.dublincore.languages import read_prose, read_titles, set_languages
from pygeoportal_plugins.formats.dublincore.links import read_links, read_relations
from pygeoportal_plugins.formats.dublincore.rights import read_rights
from pygeoportal_plugins.formats.dublincore.terms import (
    DATES,
    ORCID,
    PARTY_ROLES,
    URL,
    Terms,
    address_of,
    scheme_of,
    value_of,
)

_NAMESPACES = ("http://purl.org/dc/elements/1.1/", "http://purl.org/dc/terms/")
_CSW = "http://www.opengis.net/cat/csw/"
_ROOTS = {"Record", "SummaryRecord", "BriefRecord", "dc", "qualifieddc", "simpledc", "metadata", "record"}
_EMBARGO_END = "info:eu-repo/date/embargoEnd/"
# The names that every client reads latitude first, as not all do a bare EPSG:4326.
_LATITUDE_FIRST = re.compile(r"(urn:(x-)?ogc:def:crs:EPSG:[0-9.]*:|http://www\.opengis\.net/def/crs/EPSG/[0-9.]+/)4326")


class DublinCore(Format):
    version = 2

    def document_editor(self) -> DocumentEditor:
        return DublinCoreEditor()

    def accepts(self, document: Document) -> bool:
        if document.root_name == "RDF":
            titled = bool(xml.find_all(document.root, "*/title"))
            is_other = bool(list(xml.descendants(document.root, "describes"))) or is_dcat_xml(document.root)
            return titled and len(document.root) == 1 and not is_other
        if document.root_name not in _ROOTS:
            return False
        terms = xml.find_all(document.root, "*") + xml.find_all(document.root, "simpleDc|dcTerms/*")
        return any(xml.namespace(term) in _NAMESPACES for term in terms)

    def read(self, document: Document, draft: Draft) -> None:
        # OAI-PMH's `metadata` is only the envelope of bare terms.
        is_bare = document.root_namespace in ("", xml.NAMESPACES["oai"])
        draft.record.format_id = _NAMESPACES[0] if is_bare else document.root_namespace
        read_terms(document.root, draft)


def read_terms(root: xml.Element, draft: Draft) -> None:
    record, terms = draft.record, Terms(root)
    record.id = next(filter(None, map(value_of, xml.descendants(root, "identifier"))), "")
    for identifier in terms.elements("identifier"):
        value, url = value_of(identifier), address_of(identifier)
        if value != record.id or url:
            draft.add_identifier(value, scheme_of(identifier), url)
    set_languages(terms.texts("language"), terms.elements("title"), draft)
    read_titles(terms.elements("title"), value_of, draft)
    record.alternative_titles += terms.texts("alternative")
    read_prose("abstract", terms.elements("abstract", "description"), draft)
    read_prose("lineage", terms.elements("provenance"), draft)
    record.type = next(iter(terms.texts("type")), "")
    record.data_formats = terms.texts("format", "medium")
    record.sources = [xml.prose_of(source) or address_of(source) for source in terms.elements("source")]
    record.scientific_names = terms.texts("scientificName")
    for read in (_read_subjects, _read_parties, _read_dates, read_rights, read_links, read_relations, _read_extent):
        read(terms, draft)
    dcmi.read_places(terms.texts("spatial"), draft)
    for text in terms.texts("coverage"):
        dcmi.read_coverage(text, draft)
    for text in terms.texts("temporal"):
        dcmi.read_period(text, draft)


def _read_subjects(terms: Terms, draft: Draft) -> None:
    for subject in terms.elements("subject"):
        text, uri, scheme = xml.text_of(subject), address_of(subject), scheme_of(subject)
        if "TopicCategory" in scheme and text in TOPICS:
            draft.record.topics.append(text)
        elif uri or scheme:
            name, address = ("", scheme) if URL.fullmatch(scheme) else (scheme, "")
            draft.add_keyword(Keyword(text or uri, uri, name, address))
        else:
            draft.record.keywords.append(text)


def _read_parties(terms: Terms, draft: Draft) -> None:
    """An ORCID may be in any attribute, or beside the name."""
    for name, role in PARTY_ROLES.items():
        for party in terms.elements(name):
            text = xml.first_text(party, "*/name") or value_of(party)
            identifiers = [*party.values(), address_of(party), *ORCID.findall(text)]
            text = ORCID.sub("", text).strip(" ,;") or text
            names = ("", text) if name in ("publisher", "rightsHolder") else (text, "")
            draft.add_party(role, *names, identifiers=identifiers)


def _read_dates(terms: Terms, draft: Draft) -> None:
    """A plain `date` or `available` is that of issue, unless a more exact term says what it is."""
    qualified = set(terms.texts(*DATES))
    # The last date of a kind wins, so the plain ones come first.
    for text in map(xml.text_of, terms.elements("date")):
        if text.startswith(_EMBARGO_END):
            draft.add_date("other", text.removeprefix(_EMBARGO_END), "released")
        elif text not in qualified:
            draft.add_date("issued", text)
    for name, (kind, event) in DATES.items():
        for text in map(xml.text_of, terms.elements(name)):
            if name == "available" and not terms.texts("issued"):
                draft.add_date("issued", text)
            else:
                draft.add_date(kind, text, event)
    for modified in terms.texts("modified"):
        draft.set_modified(modified)


def _read_extent(terms: Terms, draft: Draft) -> None:
    for name, usual_crs in (("BoundingBox", ""), ("WGS84BoundingBox", "CRS:84")):
        for box in terms.elements(name):
            lower, upper = xml.first_text(box, "LowerCorner"), xml.first_text(box, "UpperCorner")
            draft.add_corners(lower, upper, usual_crs or box.get("crs", ""))
            if not usual_crs and _LATITUDE_FIRST.fullmatch(crs := xml.attribute(box, "crs")):
                draft.record.written_crs = crs
    for extent in terms.elements("TemporalExtent"):
        if xml.namespace(extent).startswith(_CSW):
            draft.add_period(xml.first_text(extent, "begin"), xml.first_text(extent, "end"))
