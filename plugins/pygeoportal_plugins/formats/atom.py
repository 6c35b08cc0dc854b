"""Records as Atom entries, with GeoRSS for the place and Dublin Core for what Atom lacks."""

from pygeoportal.plugin import Party, Publication, Record, Writer
from pygeoportal.plugin.codes import doi_url
from pygeoportal.plugin.text import distinct
from pygeoportal.plugin.time import timestamp
from pygeoportal.plugin.xml import NAMESPACES, Element, add, add_each, new_root
from pygeoportal_plugins.formats import output_values as values

_DATES = {"issued": "dct:issued", "created": "dct:created", "copyright": "dct:dateCopyrighted"}
_RELATIONS = {
    "IsPartOf": "dct:isPartOf",
    "HasPart": "dct:hasPart",
    "IsDerivedFrom": "dct:source",
    "References": "dct:references",
    "Cites": "dct:references",
    "IsReferencedBy": "dct:isReferencedBy",
    "IsCitedBy": "dct:isReferencedBy",
    "IsVersionOf": "dct:isVersionOf",
    "HasVersion": "dct:hasVersion",
    "IsNewVersionOf": "dct:replaces",
    "Obsoletes": "dct:replaces",
    "IsPreviousVersionOf": "dct:isReplacedBy",
    "IsObsoletedBy": "dct:isReplacedBy",
    "Requires": "dct:requires",
    "IsRequiredBy": "dct:isRequiredBy",
}
_XML_LANG = "{http://www.w3.org/XML/1998/namespace}lang"


class Atom(Writer):
    name = "atom"
    media_type = "application/xml"
    title = "Atom"
    namespace = NAMESPACES["atom"]
    protocols = ("csw",)

    def write(self, publication: Publication) -> Element:
        entry, record = new_root("atom:entry", "atom", "dc", "dct", "georss"), publication.record
        _add_identifiers(entry, publication)
        add(entry, "atom:title", publication.title)
        add(entry, "atom:updated", timestamp(publication.modified))
        if publication.element_set == "brief":
            add_each(entry, "dc:type", [record.type])
            _add_own_links(entry, publication)
            _add_place(entry, record)
            return entry
        _add_texts(entry, record)
        _add_people(entry, record)
        _add_subjects(entry, record)
        _add_own_links(entry, publication)
        _add_links(entry, publication)
        _add_place(entry, record)
        _add_time(entry, record)
        return entry


def _add_identifiers(entry: Element, publication: Publication) -> None:
    is_uri = publication.id.startswith(("urn:", "http:", "https:", "doi:"))
    add(entry, "atom:id", publication.id if is_uri else publication.url or publication.id)
    # OpenSearch clients take dc:identifier for the one by which to ask for the record, so the others are dct's.
    add(entry, "dc:identifier", publication.id)
    others = (one.value for one in values.other_identifiers(publication.record, publication.doi))
    add_each(entry, "dct:identifier", [doi_url(publication.doi), *(one for one in others if one != publication.id)])


def _add_texts(entry: Element, record: Record) -> None:
    if language := values.language_tag(record.language):
        entry.set(_XML_LANG, language)
    add_each(entry, "atom:summary", [record.abstract])
    add_each(entry, "atom:rights", ["\n\n".join(distinct([values.licence_text(record), *record.rights]))])
    add_each(entry, "dct:alternative", record.alternative_titles)
    add_each(entry, "dct:description", [record.purpose])
    add_each(entry, "dct:provenance", [record.lineage])
    for translation in record.translations:
        texts = {
            "dct:title": translation.title,
            "dct:abstract": translation.abstract,
            "dct:description": translation.purpose,
            "dct:provenance": translation.lineage,
        }
        for name, text in values.filled(texts).items():
            add(entry, name, text).set(_XML_LANG, values.language_tag(translation.language))
    add_each(entry, "dc:type", [record.type])
    add_each(entry, "dc:format", record.data_formats)
    add_each(entry, "dc:language", values.resource_languages(record))


def _add_people(entry: Element, record: Record) -> None:
    named = set(record.authors)
    for party in record.author_parties:
        _add_person(add(entry, "atom:author"), party)
    for party in record.parties:
        if party.name not in named and party.role != "publisher":
            named.add(party.name)
            _add_person(add(entry, "atom:contributor"), party)
    add_each(entry, "dc:publisher", record.names("publisher"))


def _add_person(person: Element, party: Party) -> None:
    add(person, "atom:name", party.name)
    add_each(person, "atom:uri", [values.address(party.orcid if party.person else party.ror, party.url)])
    add_each(person, "atom:email", [values.email_of(party)])


def _add_subjects(entry: Element, record: Record) -> None:
    subjects = values.subjects(record)
    for term, scheme in dict.fromkeys((keyword.text, keyword.thesaurus_uri) for keyword in subjects):
        add(entry, "atom:category", term=term, scheme=scheme or None)
    add_each(entry, "dct:subject", distinct(keyword.uri for keyword in subjects))


def _add_own_links(entry: Element, publication: Publication) -> None:
    if url := publication.url:
        add(entry, "atom:link", rel="alternate", type="text/html", href=url)
        add(entry, "atom:link", rel="via", type="application/xml", href=f"{url}?f=xml")
    else:
        # Atom demands either an alternate link or content.
        add(entry, "atom:content", publication.record.abstract)


def _add_links(entry: Element, publication: Publication) -> None:
    record = publication.record
    if publication.doi:
        add(entry, "atom:link", rel="cite-as", href=doi_url(publication.doi))
    if record.licence and (terms := values.address(record.licence.url)):
        add(entry, "atom:link", rel="license", href=terms, title=record.licence.name)
    for link in values.safe_links(publication):
        title = link.layer or link.name or link.description or link.protocol
        details = values.filled({"title": title, "type": link.media_type, "length": link.size})
        add(entry, "atom:link", rel=values.LINK_RELATIONS[link.role], href=link.url, **details)
    for relation in values.relations(record):
        target = values.address(relation.target) or relation.target or relation.title
        add(entry, _RELATIONS.get(relation.kind, "dct:relation"), target)


def _add_place(entry: Element, record: Record) -> None:
    if not (box := record.footprint.envelope()):
        return
    add(entry, "georss:box", f"{box.south} {box.west} {box.north} {box.east}")
    # GeoRSS has room for one shape, so the parts of a scattered footprint are DCMI boxes.
    shapes, boxes = values.shapes(record), record.footprint.all_boxes()
    if len(boxes) > 1:
        add_each(entry, "dct:spatial", map(values.dcmi_box, boxes))
    elif box.is_point:
        add(entry, "georss:point", f"{box.south} {box.west}")
    elif len(shapes) == 1:
        name = "georss:polygon" if shapes[0].geom_type == "Polygon" else "georss:line"
        add(entry, name, values.latitudes_first(shapes[0]))


def _add_time(entry: Element, record: Record) -> None:
    # OpenSearch's time extension takes dc:date for the period covered.
    add_each(entry, "dc:date", values.periods(record, ""))
    for date in values.readable_dates(record):
        add(entry, _DATES.get(date.kind, "dct:modified" if date.event in values.REVISIONS else "dct:date"), date.iso)
