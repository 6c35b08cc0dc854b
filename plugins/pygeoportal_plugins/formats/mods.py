"""The Metadata Object Description Schema, 3.x."""

import re

from pygeoportal.plugin import (
    DateKind,
    Document,
    Draft,
    Format,
    Funding,
    Identifier,
    Keyword,
    LinkRole,
    Relation,
    Resolution,
    xml,
)
from pygeoportal.plugin.codes import TOPICS, known_code, read_doi
from pygeoportal.plugin.text import is_safe, quoted
from pygeoportal.plugin.xml import find_all, first_text, text_of, texts
from pygeoportal_plugins.formats.dublincore.compass import read_named_bounds
from pygeoportal_plugins.formats.dublincore.languages import language_of, read_prose, read_titles, set_languages
from pygeoportal_plugins.formats.dublincore.rights import add_condition

_DATE_KINDS: dict[str, DateKind] = {
    "dateIssued": "issued",
    "dateCreated": "created",
    "copyrightDate": "copyright",
    "dateOther": "other",
}
# MARC's relator codes and terms. Any other is a contributor.
_RELATORS = {
    "originator": "cre,creator,aut,author,pht,photographer,ctg,cartographer,org,originator,art,artist,com,compiler",
    "principalInvestigator": "rth,research team head,principal investigator",
    "publisher": "pbl,publisher,isb,issuing body",
    "distributor": "dst,distributor",
    "editor": "edt,editor",
    "funder": "fnd,funder",
    "sponsor": "spn,sponsor",
    "rightsHolder": "cph,copyright holder",
    "custodian": "rps,repository,cur,curator",
    "pointOfContact": "mdc,metadata contact,prc,process contact",
}
_ROLES = {relator: role for role, relators in _RELATORS.items() for relator in relators.split(",")}
_RELATIONS = {
    "host": "IsPartOf",
    "series": "IsPartOf",
    "constituent": "HasPart",
    "preceding": "Continues",
    "succeeding": "IsContinuedBy",
    "original": "IsDerivedFrom",
    "otherFormat": "IsVariantFormOf",
    "isReferencedBy": "IsReferencedBy",
    "references": "References",
    "reviewOf": "Reviews",
}
_LINK_ROLES: dict[str, LinkRole] = {"preview": "thumbnail", "raw object": "download"}
_LINEAGE = re.compile(r"lineage|provenance|ownership|acquisition|methodology")
_SCALE = re.compile(r"\b1 ?: ?(\d{1,3}(?:[,. ]\d{3}){1,3}|\d{1,12})(?!\d)")
_EPSG = re.compile(r"EPSG:+(\d+)", re.IGNORECASE)


class Mods(Format):
    def accepts(self, document: Document) -> bool:
        return document.root_name == "mods"

    def read(self, document: Document, draft: Draft) -> None:
        root, record = xml.Branch(document.root), draft.record
        record.format_id = "http://www.loc.gov/mods/v3"
        record.type = first_text(root, "typeOfResource")
        record.edition = first_text(root, "originInfo/edition")
        record.data_formats = texts(root, "physicalDescription/internetMediaType|form")
        _read_identifiers(root, draft)
        _read_texts(root, draft)
        _read_subjects(root, draft)
        _read_rights(root, draft)
        _read_dates(root, draft)
        _read_parties(root, draft)
        _read_related_items(root, draft)
        _read_cartographics(root, draft)
        _read_places(root, draft)
        stated = [element for element in find_all(root, "subject/temporal") if text_of(element)]
        _read_periods(stated or find_all(root, "originInfo/dateValid|dateCaptured"), draft)


def _read_identifiers(root: xml.Parent, draft: Draft) -> None:
    """With the addresses, of which a DOI is an identifier too."""
    valid = [element for element in find_all(root, "identifier") if element.get("invalid") != "yes"]
    identifiers = [element for element in (*find_all(root, "recordInfo/recordIdentifier"), *valid) if text_of(element)]
    draft.record.id = text_of(identifiers[0]) if identifiers else ""
    for element in identifiers[1:]:
        draft.add_identifier(text_of(element), element.get("type", ""))
    for element in find_all(root, "location/url") + find_all(root, "location/holdingExternal/url"):
        url, role = text_of(element), _LINK_ROLES.get(element.get("access", ""))
        draft.add_link(
            url, "" if role else "WWW:LINK", element.get("displayLabel", ""), element.get("note", ""), role=role
        )
        if role != "thumbnail" and read_doi(url):
            draft.add_identifier(url, "doi")
    linked = {link.url for link in draft.record.links}
    for url in map(text_of, valid):
        if is_safe(url) and url not in linked:
            draft.add_link(url, "WWW:LINK")


def _read_texts(root: xml.Parent, draft: Draft) -> None:
    infos = sorted(find_all(root, "titleInfo"), key=lambda info: (bool(info.get("type")), not info.get("usage")))
    # A language may be given both as a code and in words.
    languages = [
        text_of(min(terms, key=lambda term: term.get("type") != "code"))
        for language in find_all(root, "language")
        if (terms := [term for term in find_all(language, "languageTerm") if text_of(term)])
    ]
    set_languages(languages, infos, draft)
    # A title that is marked as a translation is never the main one, even in the record's language.
    main = [info for info in infos if not info.get("type")] or infos[:1]
    read_titles(main, _title, draft)
    for info in (info for info in infos if info not in main):
        language = language_of(info) if info.get("type") == "translated" else ""
        if language and language != draft.record.language:
            draft.add_translation(language, title=_title(info))
        else:
            draft.record.alternative_titles.append(_title(info))
    abstracts, notes = find_all(root, "abstract"), find_all(root, "note")
    read_prose("abstract", [one for one in abstracts if "purpose" not in _label(one)], draft)
    read_prose("purpose", [one for one in abstracts + notes if "purpose" in _label(one)], draft)
    read_prose("lineage", [note for note in notes if _LINEAGE.search(_label(note))], draft)
    draft.record.funding += [
        Funding(title=text) for note in notes if "funding" in _label(note) and (text := text_of(note))
    ]
    draft.record.language = draft.record.language or first_text(root, "recordInfo/languageOfCataloging/languageTerm")


def _label(element: xml.Element) -> str:
    return f"{element.get('type', '')} {element.get('displayLabel', '')}".lower()


def _title(info: xml.Element) -> str:
    title = " ".join(texts(info, "nonSort") + texts(info, "title"))
    return ". ".join([": ".join(filter(None, [title, *texts(info, "subTitle")])), *texts(info, "partNumber|partName")])


def _name(element: xml.Element) -> str:
    parts = [part for part in find_all(element, "namePart") if part.get("type") != "date"]
    parts.sort(key=lambda part: part.get("type") != "family")
    return ", ".join(filter(None, map(text_of, parts))) or first_text(element, "displayForm")


def _read_subjects(root: xml.Parent, draft: Draft) -> None:
    for subject in find_all(root, "subject"):
        terms = find_all(subject, "topic|genre|occupation|name|titleInfo|geographic")
        places = find_all(subject, "hierarchicalGeographic/*")
        # The address of a heading of several terms is that of none of them.
        is_alone = len(terms + places + find_all(subject, "temporal")) == 1
        for term in terms + places:
            is_place = term in places or xml.local_name(term) == "geographic"
            uri = term.get("valueURI") or (subject.get("valueURI", "") if is_alone else "")
            _add_term(term, uri, term if term.get("authority") else subject, "place" if is_place else "", draft)
    for genre in find_all(root, "genre"):
        _add_term(genre, genre.get("valueURI", ""), genre, "", draft)


def _add_term(term: xml.Element, uri: str, source: xml.Element, kind: str, draft: Draft) -> None:
    """`source` is the element that names the term's authority."""
    text, authority = text_of(term, skip=("role", "nameIdentifier")), source.get("authority", "")
    if "topiccategory" in authority.lower() and (topic := known_code(TOPICS, uri, text)):
        draft.record.topics.append(topic)
    draft.add_keyword(Keyword(text, uri if ":" in uri else "", authority, source.get("authorityURI", ""), kind))


def _read_rights(root: xml.Parent, draft: Draft) -> None:
    limits = [note for note in find_all(root, "note") if "use limitation" in _label(note)]
    for condition in find_all(root, "accessCondition") + limits:
        url = xml.attribute(condition, "href") or condition.get("valueURI", "")
        add_condition(xml.prose_of(condition), url, draft, is_licence="licen" in _label(condition))


def _read_dates(root: xml.Parent, draft: Draft) -> None:
    for text in texts(root, "originInfo/dateModified"):
        draft.add_date("other", text, "revision")
    dates = find_all(root, f"originInfo/{'|'.join(_DATE_KINDS)}")
    # The last date of a kind counts, and a range counts as its start; so the ends of ranges go first.
    for date in sorted(dates, key=lambda date: date.get("point") != "end"):
        draft.add_date(_DATE_KINDS[xml.local_name(date)], text_of(date))
    changed = first_text(root, "recordInfo/recordChangeDate") or first_text(root, "recordInfo/recordCreationDate")
    draft.set_modified(changed)


def _read_parties(root: xml.Parent, draft: Draft) -> None:
    groups: set[str] = set()
    for element in find_all(root, "name") + find_all(root, "originInfo/agent"):
        name, group = _name(element), element.get("altRepGroup", "")
        # The names of one group are one name in several scripts.
        if not name or group in groups:
            continue
        groups |= {group} - {""}
        names = ("", name) if element.get("type") == "corporate" else (name, first_text(element, "affiliation"))
        identifiers = [*texts(element, "nameIdentifier"), element.get("valueURI", ""), xml.attribute(element, "href")]
        for role in _roles(element):
            draft.add_party(role, *names, identifiers=identifiers)
            draft.record.funding += [Funding(name)] if role == "funder" else []
    for publisher in texts(root, "originInfo/publisher"):
        draft.add_party("publisher", organisation=publisher)


def _roles(name: xml.Element) -> list[str]:
    terms = find_all(name, "role/roleTerm")
    written = [text for term in terms if (text := text_of(term) or term.get("valueURI", "").rpartition("/")[2])]
    if known := [role for text in written if (role := _ROLES.get(text.lower().rstrip(".")))]:
        return known
    if written:
        return ["contributor"]
    return ["publisher" if xml.local_name(name) == "agent" else "originator"]


def _read_related_items(root: xml.Parent, draft: Draft) -> None:
    record = draft.record
    for item in find_all(root, "relatedItem"):
        title = first_text(item, "titleInfo/title")
        targets = [xml.attribute(item, "href"), *texts(item, "location/url"), *texts(item, "identifier")]
        target = next(filter(read_doi, targets), "") or next(filter(None, targets), "")
        record.relations.append(title)
        if title or target:
            record.related.append(Relation(_RELATIONS.get(item.get("type", ""), ""), target, title))
        if item.get("displayLabel", "").lower() == "project":
            record.projects.append(title)


def _read_cartographics(root: xml.Parent, draft: Draft) -> None:
    record = draft.record
    for text in texts(root, "subject/cartographics/scale"):
        denominators = [int(re.sub(r"\D", "", number)) for number in _SCALE.findall(text)]
        record.resolutions += [Resolution(number) for number in denominators if number]
        # "Scale not given" is the cataloguers' way of having none.
        if not any(denominators) and re.search(r"\d", text):
            draft.warn(f"the scale {quoted(text)} is no ratio such as 1:24000")
    for text in texts(root, "subject/cartographics/projection"):
        code = _EPSG.fullmatch(text)
        record.reference_systems.append(Identifier(f"EPSG:{code[1]}" if code else text))


def _read_places(root: xml.Parent, draft: Draft) -> None:
    written = texts(root, "subject/cartographics/coordinates")
    for text in written:
        if not read_named_bounds(text, draft):
            draft.add_place(text)
    # An extension's envelope repeats the coordinates where there are some. Its corners are longitude first.
    for extension in [] if written else find_all(root, "extension"):
        for envelope in xml.descendants(extension, "Envelope"):
            crs = xml.attribute(envelope, "srsName")
            corners = first_text(envelope, "lowerCorner"), first_text(envelope, "upperCorner")
            draft.add_corners(*corners, "CRS:84" if crs in ("", "EPSG:4326") else crs)


def _read_periods(elements: list[xml.Element], draft: Draft) -> None:
    """A range is two elements, marked `point="start"` and `point="end"`."""
    begin = None
    for element in elements:
        text, point = text_of(element), element.get("point")
        if begin is not None and point != "end":
            draft.add_period(begin, "", once=True)
        if point == "end":
            draft.add_period(begin or "", text, once=True)
        elif point != "start":
            draft.add_period(text, once=True)
        begin = text if point == "start" else None
    if begin is not None:
        draft.add_period(begin, "", once=True)
