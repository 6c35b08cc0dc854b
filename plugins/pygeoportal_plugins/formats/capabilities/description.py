"""What services and layers say in words: titles, keywords, people and conditions."""

import re

from pygeoportal.plugin import Draft, Keyword, xml
from pygeoportal.plugin.text import is_placeholder
from pygeoportal.plugin.xml import Element, find, find_all, first_text, local_name, prose_of
from pygeoportal_plugins.formats.capabilities.kinds import ABOUT, address_in

_LANGUAGE = "{http://www.w3.org/XML/1998/namespace}lang"


def read_texts(holder: Element, draft: Draft) -> None:
    """OWS repeats a title and an abstract for each language. What the record has already stays."""
    record = draft.record
    for tag, field in (("Title", "title"), ("Abstract", "abstract")):
        for number, element in enumerate(one for one in find_all(holder, tag) if xml.text_of(one)):
            language = element.get(_LANGUAGE, "")
            if not number:
                setattr(record, field, getattr(record, field) or prose_of(element))
                record.language = record.language or language
            elif language:
                draft.add_translation(language, **{field: prose_of(element)})


def read_keywords(holder: Element, draft: Draft) -> None:
    for group in find_all(holder, "KeywordList|Keywords"):
        thesaurus = xml.attribute(find(group, "Type"), "codeSpace")
        for word in find_all(group, "Keyword"):
            draft.add_keyword(Keyword(xml.text_of(word), thesaurus=word.get("vocabulary") or thesaurus))
        if not len(group):
            # Versions 1.0 have one text, which servers divide as they please.
            text = (group.text or "").strip()
            draft.record.keywords += re.split(r"[,;\n]", text) if re.search(r"[,;\n]", text) else text.split()


def read_conditions(root: Element, draft: Draft) -> None:
    for element in find_all(root, f"{ABOUT}/AccessConstraints|Fees"):
        if (text := prose_of(element)) and not is_placeholder(text):
            draft.record.rights.append(f"Fees: {text}" if local_name(element) == "Fees" else text)


def read_contacts(root: Element, draft: Draft) -> None:
    home = address_in(find(root, "Service/OnlineResource"))
    for contact in find_all(root, "Service/ContactInformation"):
        person, body = (first_text(contact, f"ContactPersonPrimary/Contact{one}") for one in ("Person", "Organization"))
        email, position = first_text(contact, "ContactElectronicMailAddress"), first_text(contact, "ContactPosition")
        draft.add_party("pointOfContact", person, body or ("" if person else email), email, position=position, url=home)
    for provider in find_all(root, "ServiceProvider"):
        details, body = find(provider, "ServiceContact"), first_text(provider, "ProviderName")
        person, position = first_text(details, "IndividualName"), first_text(details, "PositionName")
        email = first_text(details, "ContactInfo/Address/ElectronicMailAddress")
        home = address_in(find(provider, "ProviderSite")) or address_in(find(details, "ContactInfo/OnlineResource"))
        draft.add_party("pointOfContact", person, body or ("" if person else email), email, position=position, url=home)


def read_attribution(layer: Element, draft: Draft) -> None:
    for source in find_all(layer, "Attribution"):
        url = address_in(find(source, "OnlineResource"))
        draft.add_party("resourceProvider", organisation=first_text(source, "Title"), url=url)


def read_inspire(extension: Element, draft: Draft) -> None:
    """A service may hold its INSPIRE metadata itself."""
    for word in find_all(extension, "MandatoryKeyword|Keyword"):
        thesaurus = first_text(word, "OriginatingControlledVocabulary/Title")
        draft.add_keyword(Keyword(first_text(word, "KeywordValue"), thesaurus=thesaurus))
    for date in xml.texts(extension, "TemporalReference/DateOfPublication"):
        draft.add_date("issued", date)
    for date in xml.texts(extension, "TemporalReference/DateOfCreation"):
        draft.add_date("created", date)
    for date in xml.texts(extension, "TemporalReference/DateOfLastRevision"):
        draft.add_date("other", date, "revision")
    for contact in find_all(extension, "MetadataPointOfContact"):
        draft.add_party(
            "pointOfContact", "", first_text(contact, "OrganisationName"), first_text(contact, "EmailAddress")
        )
    if date := first_text(extension, "MetadataDate"):
        draft.set_modified(date)
