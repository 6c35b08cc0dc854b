"""A record as a DataCite resource."""

import re
from collections.abc import Iterable
from urllib.parse import quote

from pygeoportal.plugin import Attribute, Citation, Party, Publication, Record, Writer
from pygeoportal.plugin.codes import in_words, read_doi
from pygeoportal.plugin.text import distinct
from pygeoportal.plugin.xml import NAMESPACES, Element, add, new_root, set_attributes
from pygeoportal_plugins.formats import output_values as values
from pygeoportal_plugins.formats.datacite import vocabulary
from pygeoportal_plugins.formats.datacite.vocabulary import UNAVAILABLE

_XML_LANG = "{http://www.w3.org/XML/1998/namespace}lang"
_ORCID, _ROR = "https://orcid.org", "https://ror.org"
_SOUND_START = re.compile(r"urn:|\w+://(?:[^/?#@]*@)?[^/?#@:]+(?::\d{1,5})?(?:[/?#]|$)", re.I)


class DataCite(Writer):
    name = "datacite"
    media_type = "application/xml"
    title = "DataCite"
    namespace = NAMESPACES["datacite"]
    schema_location = "https://schema.datacite.org/meta/kernel-4/metadata.xsd"
    protocols = ("oaipmh",)

    def write(self, publication: Publication) -> Element:
        citation = publication.citation
        root, record = new_root("datacite:resource", "=datacite", "xsi"), citation.record
        set_attributes(root, {"xsi__schemaLocation": f"{self.namespace} {self.schema_location}"})
        _put(root, "identifier", citation.doi or publication.id, identifierType="DOI" if citation.doi else "Other")
        _add_creators(_put(root, "creators"), citation)
        _add_titles(_put(root, "titles"), citation)
        _add_publication(root, citation)
        _add_subjects(_put(root, "subjects"), record)
        _add_contributors(_put(root, "contributors"), citation)
        _add_dates(_put(root, "dates"), record)
        _add_identifiers(_put(root, "alternateIdentifiers"), publication)
        _add_relations(_put(root, "relatedIdentifiers"), _put(root, "relatedItems"), publication)
        _add_files(root, publication)
        _add_rights(_put(root, "rightsList"), record)
        _add_descriptions(_put(root, "descriptions"), record)
        _add_places(_put(root, "geoLocations"), record)
        _add_funding(_put(root, "fundingReferences"), record)
        root[:] = [child for child in root if len(child) or child.text is not None]
        return root


def _put(parent: Element, path: str, text: object = None, language: str = "", **attributes: str | None) -> Element:
    """A new child, with those of the attributes that are not empty."""
    element = add(parent, "/".join(f"datacite:{step}" for step in path.split("/")), text, **values.filled(attributes))
    if tag := values.language_tag(language):
        element.set(_XML_LANG, tag)
    return element


def _put_each(parent: Element, path: str, texts: Iterable[str], language: str = "", **attributes: str) -> None:
    for text in distinct(texts):
        _put(parent, path, text, language, **attributes)


def _uri(text: str) -> str:
    """As the schema's anyURI takes it: one that is malformed would make the whole resource invalid."""
    pieces = (quote(piece, safe="%/:?@!$&'()*+,;=") for piece in text.split("#", 1))
    uri = re.sub("%(?![0-9A-Fa-f]{2})", "%25", "#".join(pieces))
    return uri if _SOUND_START.match(uri) else ""


def _add_creators(creators: Element, citation: Citation) -> None:
    for party in citation.authors:
        _add_name(_put(creators, "creator"), "creatorName", party)
    if not len(creators):
        _put(creators, "creator/creatorName", UNAVAILABLE)


def _add_contributors(contributors: Element, citation: Citation) -> None:
    record, first = citation.record, dict[tuple[str, str], Party]()
    for party in record.parties:
        if party.role != "publisher":
            first.setdefault((vocabulary.CONTRIBUTOR_TYPES.get(party.role, "Other"), party.name), party)
    authors = record.author_parties
    for (kind, _), party in first.items():
        if party not in authors:
            _add_name(_put(contributors, "contributor", contributorType=kind), "contributorName", party)


def _add_name(parent: Element, tag: str, party: Party) -> None:
    _put(parent, tag, party.name, nameType="Personal" if party.person else "Organizational")
    if party.orcid:
        _put(parent, "nameIdentifier", party.orcid, nameIdentifierScheme="ORCID", schemeURI=_ORCID)
    if party.person and party.organisation:
        ror = {"affiliationIdentifier": party.ror, "affiliationIdentifierScheme": "ROR", "schemeURI": _ROR}
        _put(parent, "affiliation", party.organisation, **(ror if party.ror else {}))
    elif party.ror and not party.person:
        _put(parent, "nameIdentifier", party.ror, nameIdentifierScheme="ROR", schemeURI=_ROR)


def _add_titles(titles: Element, citation: Citation) -> None:
    record = citation.record
    _put(titles, "title", citation.title, record.language)
    _put_each(titles, "title", record.alternative_titles, titleType="AlternativeTitle")
    for translation in record.translations:
        _put_each(titles, "title", [translation.title], translation.language, titleType="TranslatedTitle")


def _add_publication(root: Element, citation: Citation) -> None:
    record, year = citation.record, citation.year or 0
    ror = next((party.ror for party in record.parties if party.ror and party.name == citation.publisher), "")
    identified = {"publisherIdentifier": ror, "publisherIdentifierScheme": "ROR", "schemeURI": _ROR} if ror else {}
    _put(root, "publisher", citation.publisher or UNAVAILABLE, **identified)
    _put(root, "publicationYear", f"{year:04}" if year > 0 else vocabulary.NO_YEAR)
    _put(root, "resourceType", record.type, resourceTypeGeneral=vocabulary.RESOURCE_TYPES.get(record.type, "Other"))
    _put_each(root, "language", values.resource_languages(record)[:1])
    _put_each(root, "version", [str(values.version_of(citation))])


def _add_subjects(subjects: Element, record: Record) -> None:
    for keyword in values.subjects(record):
        uris = {"schemeURI": _uri(keyword.thesaurus_uri), "valueURI": _uri(keyword.uri)}
        for language, text in (("", keyword.text), *keyword.translations):
            _put(subjects, "subject", text, language, subjectScheme=keyword.thesaurus, **uris)


def _add_dates(dates: Element, record: Record) -> None:
    for date in values.readable_dates(record):
        kind = vocabulary.DATE_TYPES.get(date.kind) or vocabulary.DATE_TYPES.get(date.event)
        _put(dates, "date", date.iso, dateType=kind or "Other", dateInformation="" if kind else in_words(date.event))
    _put_each(dates, "date", values.periods(record, ""), dateType="Coverage")


def _add_identifiers(identifiers: Element, publication: Publication) -> None:
    """The first is the record's page."""
    doi, kinds = publication.doi, {publication.url: "URL"}
    for one in values.other_identifiers(publication.record, doi):
        kinds.setdefault(
            one.value, "DOI" if read_doi(one.value) else one.scheme or vocabulary.identifier_type(one.value)
        )
    if not doi or read_doi(publication.id):
        # It is the resource's identifier already.
        kinds.pop(publication.id, None)
    else:
        kinds.setdefault(publication.id, "")
    for value, kind in kinds.items():
        _put_each(identifiers, "alternateIdentifier", [value], alternateIdentifierType=kind or "Local")


def _add_relations(identifiers: Element, items: Element, publication: Publication) -> None:
    related: dict[tuple[str, str], str | None] = {}
    for relation in values.relations(publication.citation.record):
        kind = relation.kind if relation.kind in vocabulary.RELATION_TYPES else vocabulary.ANY_RELATION
        is_identified = read_doi(relation.target) or vocabulary.identifier_type(relation.target)
        if is_identified:
            related[relation.target, kind] = None
        if relation.title or not is_identified:
            item = _put(items, "relatedItem", relatedItemType="Other", relationType=kind)
            _put_each(item, "relatedItemIdentifier", [relation.target])
            _put_each(item, "titles/title", [relation.title])
    for link in values.safe_links(publication):
        kind, general = vocabulary.LINK_TYPES[link.role]
        related.setdefault((link.url, kind), general)
    for (target, kind), general in related.items():
        # An address at a repository may hold the DOI and still lead to a file.
        doi = read_doi(target) if "doi.org/" in target or "://" not in target else ""
        if not doi or doi.lower() != publication.doi.lower():
            scheme = "DOI" if doi else vocabulary.identifier_type(target)
            types = {"relatedIdentifierType": scheme, "relationType": kind}
            _put(identifiers, "relatedIdentifier", doi or target, resourceTypeGeneral=general, **types)


def _add_files(root: Element, publication: Publication) -> None:
    files = [link for link in publication.links if link.role == "download"]
    sizes = _put(root, "sizes")
    for file in files:
        if file.size is not None:
            _put(sizes, "size", f"{file.size} bytes")
    formats = [*publication.record.data_formats, *(file.media_type or file.format for file in files)]
    _put_each(_put(root, "formats"), "format", formats)


def _add_rights(rights: Element, record: Record) -> None:
    if licence := record.licence:
        spdx = {
            "rightsIdentifier": licence.spdx,
            "rightsIdentifierScheme": "SPDX",
            "schemeURI": "https://spdx.org/licenses/",
        }
        _put(
            rights,
            "rights",
            licence.name,
            rightsURI=_uri(values.address(licence.url)),
            **(spdx if licence.spdx else {}),
        )
    for text in record.rights:
        _put(rights, "rights", text, rightsURI=_uri(values.address(record.anchors.get(text, ""))))


def _add_descriptions(descriptions: Element, record: Record) -> None:
    texts = [(one.language, one.abstract, one.purpose, one.lineage) for one in record.translations]
    for language, abstract, purpose, lineage in [
        (record.language, record.abstract, record.purpose, record.lineage),
        *texts,
    ]:
        parts = abstract, f"Purpose: {purpose}" if purpose else "", lineage
        for kind, text in zip(("Abstract", "Other", "Methods"), parts, strict=True):
            _put_each(descriptions, "description", [text], language, descriptionType=kind)
    technical = {
        "Status": in_words(record.status),
        "Reference systems": "; ".join(system.value for system in record.reference_systems),
        "Attributes": "\n".join(map(_attribute_text, record.attributes)) or "\n".join(record.attribute_names),
    }
    for label, text in values.filled(technical).items():
        _put(descriptions, "description", f"{label}: {text}", descriptionType="TechnicalInfo")


def _attribute_text(attribute: Attribute) -> str:
    name = f"{attribute.name} ({attribute.unit})" if attribute.unit else attribute.name
    return f"{name}: {attribute.definition}" if attribute.definition else name


def _add_places(places: Element, record: Record) -> None:
    for box in record.footprint.all_boxes():
        if box.is_point:
            _add_point(_put(places, "geoLocation/geoLocationPoint"), box.west, box.south)
            continue
        bounds = _put(places, "geoLocation/geoLocationBox")
        _put(bounds, "westBoundLongitude", box.west)
        _put(bounds, "eastBoundLongitude", box.east)
        _put(bounds, "southBoundLatitude", box.south)
        _put(bounds, "northBoundLatitude", box.north)
    for shape in values.shapes(record):
        if shape.geom_type == "Polygon":
            polygon = _put(places, "geoLocation/geoLocationPolygon")
            for longitude, latitude in values.outline(shape):
                _add_point(_put(polygon, "polygonPoint"), longitude, latitude)
    _put_each(places, "geoLocation/geoLocationPlace", record.places)


def _add_point(point: Element, longitude: float, latitude: float) -> None:
    _put(point, "pointLongitude", longitude)
    _put(point, "pointLatitude", latitude)


def _add_funding(references: Element, record: Record) -> None:
    for funding in record.funding:
        reference = _put(references, "fundingReference")
        _put(reference, "funderName", funding.funder or UNAVAILABLE)
        kind = vocabulary.funder_identifier_type(funding.funder_id)
        _put_each(reference, "funderIdentifier", [funding.funder_id], funderIdentifierType=kind)
        uri = _uri(values.address(funding.url))
        if funding.award or uri:
            _put(reference, "awardNumber", funding.award or UNAVAILABLE, awardURI=uri)
        _put_each(reference, "awardTitle", [funding.title])
