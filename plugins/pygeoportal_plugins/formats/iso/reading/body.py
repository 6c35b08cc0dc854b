"""All of a record but the few lines in which it describes itself."""

from pygeoportal.plugin import Document, Draft, Resolution, xml
from pygeoportal.plugin.codes import STATUSES, TOPICS, read_doi
from pygeoportal.plugin.text import is_safe
from pygeoportal_plugins.formats.iso.reading.attributes import read_attributes, unit_name
from pygeoportal_plugins.formats.iso.reading.citations import dates_of, identifiers_of, typed_date
from pygeoportal_plugins.formats.iso.reading.constraints import read_constraints
from pygeoportal_plugins.formats.iso.reading.extents import read_extents
from pygeoportal_plugins.formats.iso.reading.keywords import read_keywords
from pygeoportal_plugins.formats.iso.reading.links import read_links
from pygeoportal_plugins.formats.iso.reading.locales import Locales
from pygeoportal_plugins.formats.iso.reading.parties import read_funding, read_parties
from pygeoportal_plugins.formats.iso.reading.properties import (
    code_of,
    href,
    language_of,
    positive_number,
    value,
    value_of,
    values,
)
from pygeoportal_plugins.formats.iso.reading.quality import read_conformance, read_lineage
from pygeoportal_plugins.formats.iso.reading.relations import read_relations
from pygeoportal_plugins.formats.iso.reading.services import read_service


def read_body(document: Document, root: xml.Branch, draft: Draft) -> None:
    record = draft.record
    locales = Locales(root, record.language)
    elements = xml.find_all(root, "identificationInfo/*")
    # The first is that of the resource. Any others are mostly of the services that offer it.
    infos = [xml.Branch(element) for element in elements] or [xml.Branch(None)]
    main = infos[0]
    _read_description(main, locales, draft)
    _read_status(main, draft)
    _read_resolutions(main, draft)
    _read_identifiers(root, main, draft)
    read_constraints(infos, locales, draft)
    read_relations(main, draft)
    read_parties(root, infos, draft)
    read_funding(main, draft)
    read_links(root, infos, draft)
    read_extents(document.root, infos, draft)
    for element, info in zip(elements, infos, strict=False):
        read_keywords(info, locales, draft)
        if "ServiceIdentification" in xml.local_name(element):
            read_service(info, draft)
            record.type = "service" if info is main else record.type
    record.type = record.type or "dataset"
    read_lineage(root, locales, draft)
    read_conformance(root, draft)
    read_attributes(root, draft)
    record.reference_systems = identifiers_of(root, "referenceSystemInfo/*/referenceSystemIdentifier")
    _link_to_resource(value(root, "dataSetURI"), draft)


def _read_description(info: xml.Branch, locales: Locales, draft: Draft) -> None:
    record, citation = draft.record, xml.Branch(xml.find(info, "citation/*"))
    for name, parent in (("title", citation), ("abstract", info), ("purpose", info)):
        found = [texts for texts in map(locales.texts, xml.find_all(parent, name)) if texts[0]]
        own = [text for text, _ in found]
        if name == "title":
            own, record.alternative_titles = own[:1], own[1:]
        setattr(record, name, "\n\n".join(own))
        for language, text in found[0][1].items() if found else ():
            draft.add_translation(language, **{name: text})
    record.alternative_titles += values(citation, "alternateTitle")
    record.edition = value(citation, "edition")
    record.topics = [code_of(holder, TOPICS) for holder in xml.find_all(info, "topicCategory")]
    record.dates += [typed_date(*date, draft) for date in dates_of(citation)]
    paths = ("language", "defaultLocale/*/language", "otherLocale/*/language")
    record.data_languages = [language_of(holder) for path in paths for holder in xml.find_all(info, path)]


def _read_status(info: xml.Branch, draft: Draft) -> None:
    statuses = [code_of(holder, STATUSES) for holder in xml.find_all(info, "status")]
    # A series may be both completed in part and ongoing.
    for status in sorted(statuses, key=lambda status: status != "onGoing"):
        draft.set_status(status)


def _read_resolutions(info: xml.Branch, draft: Draft) -> None:
    resolutions = draft.record.resolutions
    for resolution in xml.find_all(info, "spatialResolution/*"):
        for text in values(resolution, "equivalentScale/*/denominator"):
            if scale := positive_number(text.removeprefix("1:"), "scale", draft):
                resolutions.append(Resolution(denominator=max(1, round(scale))))
        for measure in xml.find_all(resolution, "distance|angularDistance/*"):
            if distance := positive_number(xml.text_of(measure), "resolution", draft):
                resolutions.append(Resolution(distance=distance, unit=unit_name(measure.get("uom", ""))))
                draft.add_extra("distanceUnit", measure.get("uom", ""))


def _read_identifiers(root: xml.Branch, info: xml.Branch, draft: Draft) -> None:
    record = draft.record
    record.identifiers += identifiers_of(info, "citation/*/identifier")
    for holder in xml.find_all(info, "citation/*/ISBN|ISSN"):
        draft.add_identifier(value_of(holder), xml.local_name(holder).lower())
    for details in filter(read_doi, values(info, "citation/*/otherCitationDetails")):
        draft.add_identifier(details, "doi")
    for holder in xml.find_all(root, "dataSetURI"):
        text = value_of(holder) or href(holder)
        known = {read_doi(written) or written for one in record.identifiers for written in (one.value, one.url)}
        if (read_doi(text) or text) not in known:
            draft.add_identifier(text, url=href(holder))


def _link_to_resource(uri: str, draft: Draft) -> None:
    if is_safe(uri) and not read_doi(uri) and all(link.url != uri for link in draft.record.links):
        draft.add_link(uri)
