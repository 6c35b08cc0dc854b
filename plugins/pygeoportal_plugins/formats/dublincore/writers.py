"""Records in Dublin Core: CSW's brief, summary and full records, and OAI-PMH's."""

import re

from pygeoportal.plugin import Link, Publication, Record, Translation, Writer
from pygeoportal.plugin.text import distinct, language_code
from pygeoportal.plugin.time import EARLIEST, LATEST, instant_text
from pygeoportal.plugin.xml import NAMESPACES, Element, add, add_each, new_root
from pygeoportal_plugins.formats.dublincore import values
from pygeoportal_plugins.formats.dublincore.terms import TOPIC_SCHEME
from pygeoportal_plugins.formats.dublincore.values import TERMS

LINKS, NAMED_LINKS, BOX = "dct:references", "dc:URI", "ows:BoundingBox"
ELEMENT_SETS = {
    "brief": ("BriefRecord", [*list(TERMS)[:3], BOX]),
    "summary": ("SummaryRecord", [*list(TERMS)[:9], BOX]),
    "full": ("Record", [*TERMS, LINKS, NAMED_LINKS, BOX]),
}
# What a `scheme` may be, as it has to be a URI.
_SCHEME = re.compile(r"https?://[\w.-]+(?:/[\w./~:?=&+,-]*)?(?:#[\w./-]*)?", re.ASCII)
_LANGUAGE_TAG = re.compile(r"[a-z]{2,3}")
_XML_LANG = "{http://www.w3.org/XML/1998/namespace}lang"


class CswRecord(Writer):
    name = "dc"
    media_type = "application/xml"
    title = "Dublin Core"
    namespace = NAMESPACES["csw"]
    schema_location = "http://schemas.opengis.net/csw/2.0.2/record.xsd"
    oai_prefix = "csw-record"
    elements = tuple(ELEMENT_SETS["full"][1])

    def write(self, publication: Publication) -> Element:
        return _csw_record(publication, "csw")


class Csw3Record(Writer):
    name = "csw30"
    media_type = "application/xml"
    title = None
    namespace = NAMESPACES["csw30"]
    protocols = ("csw",)
    elements = CswRecord.elements

    def write(self, publication: Publication) -> Element:
        return _csw_record(publication, "csw30")


class OaiDc(Writer):
    name = "oai_dc"
    media_type = "application/xml"
    title = None
    namespace = NAMESPACES["oai_dc"]
    schema_location = "http://www.openarchives.org/OAI/2.0/oai_dc.xsd"
    protocols = ("oaipmh",)

    def write(self, publication: Publication) -> Element:
        """Only the fifteen simple elements, with boxes and periods in DCMI's notation."""
        location = f"{self.namespace} {self.schema_location}"
        root, record = new_root("oai_dc:dc", "oai_dc", "dc", "xsi", xsi__schemaLocation=location), publication.record
        add_each(root, "dc:identifier", distinct([*values.identifiers(publication), publication.url]))
        _add_texts(root, record)
        for name, texts in values.simple_terms(publication).items():
            add_each(root, name, distinct(texts))
        return root


def _add_texts(root: Element, record: Record) -> None:
    """What may be translated. The record's own language is marked only beside others."""
    own = record.language if record.translations else ""
    texts = [("dc:title", own, record.title), *(("dc:title", "", title) for title in record.alternative_titles)]
    texts += [("dc:title", one.language, one.title) for one in record.translations]
    for one in (Translation(own, record.title, record.abstract, record.purpose, record.lineage), *record.translations):
        texts += [("dc:description", one.language, one.abstract), ("dc:description", one.language, one.purpose)]
        texts += [("dc:source", one.language, one.lineage)]
    texts += [("dc:subject", "", word) for word in values.subjects(record)]
    texts += [("dc:subject", *translation) for word in record.keyword_details for translation in word.translations]
    for name, language, text in dict.fromkeys(texts):
        if text:
            element = add(root, name, text)
            if _LANGUAGE_TAG.fullmatch(tag := language_code(language)):
                element.set(_XML_LANG, tag)


def _csw_record(publication: Publication, csw: str) -> Element:
    """`csw` is the prefix of the version. Where elements are named, a full record is cut down to those."""
    element_set, only = publication.element_set, publication.elements
    tag, names = ELEMENT_SETS["full" if only else element_set]
    ows = "ows" if csw == "csw" else "ows20"
    record = new_root(f"{csw}:{tag}", csw, "dc", "dct", ows)
    for name in names:
        if only and name not in only:
            if name == "dc:identifier":
                add(record, name, publication.id)
        elif name == "dc:title" and not only:
            add(record, name, publication.record.title)
        elif name == "dc:subject":
            _add_subjects(record, publication.record)
        elif name == "dc:relation" and (only or element_set == "summary"):
            add_each(record, name, values.all_relations(publication.record))
        elif name == LINKS:
            for link in publication.links:
                add(record, LINKS, link.url, scheme=link.protocol)
        elif name == NAMED_LINKS:
            # The clients that need them speak 2.0.2, so a record of 3.0 stays valid.
            _add_named_links(record, publication.links if csw == "csw" or only else [])
        elif name == BOX:
            _add_boxes(record, publication, ows)
        else:
            add_each(record, name, TERMS[name](publication))
    if csw == "csw30" and element_set != "brief" and not only:
        _add_temporal_extents(record, publication)
    return record


def _add_subjects(parent: Element, record: Record) -> None:
    schemes = {
        word.text: word.thesaurus_uri for word in record.keyword_details if _SCHEME.fullmatch(word.thesaurus_uri)
    }
    for text in values.subjects(record):
        add(parent, "dc:subject", text, scheme=schemes.get(text) if text in record.keywords else TOPIC_SCHEME)


def _add_named_links(record: Element, links: list[Link]) -> None:
    """GeoNetwork's element. CSW's schemas lack it, so it is there only to say what `dct:references` cannot."""
    if not any(link.name or link.layer or link.role == "thumbnail" for link in links):
        return
    # Where there is one, TerriaJS reads no other links, and takes the name of the first to a service for its layer.
    for link in sorted(links, key=lambda link: not link.layer):
        # MapStore knows a thumbnail by this name.
        name = "thumbnail" if link.role == "thumbnail" else link.layer or link.name
        description = link.description or (link.name if link.name != name else "")
        add(record, NAMED_LINKS, link.url, protocol=link.protocol, name=name or None, description=description or None)


def _add_boxes(record: Element, publication: Publication, ows: str) -> None:
    # OGC's suite for 2.0.2 compares this name, as a string, with the one in its own records.
    written = publication.record.written_crs if ows == "ows" else ""
    for box in publication.record.footprint.all_boxes():
        element = add(record, f"{ows}:BoundingBox", crs=written or "urn:ogc:def:crs:EPSG::4326", dimensions=2)
        add(element, f"{ows}:LowerCorner", f"{box.south} {box.west}")
        add(element, f"{ows}:UpperCorner", f"{box.north} {box.east}")


def _add_temporal_extents(record: Element, publication: Publication) -> None:
    for interval in publication.record.period.intervals:
        extent = add(record, "csw30:TemporalExtent")
        for name, bound in (("begin", interval.lower), ("end", interval.upper)):
            if bound is not None and EARLIEST < bound < LATEST:
                add(extent, f"csw30:{name}", instant_text(bound))
