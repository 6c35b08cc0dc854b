"""DataCite resources, as XML or as JSON."""

import re
from collections.abc import Iterable, Iterator
from typing import Any

from pygeoportal.plugin import Document, DocumentError, Draft, Format, Keyword, LinkRole, Part, Relation, xml
from pygeoportal.plugin.codes import TOPICS, doi_url, known_code, known_licence, read_doi
from pygeoportal.plugin.data import objects_at, text_at, texts_at, to_json
from pygeoportal.plugin.text import is_placeholder, is_safe
from pygeoportal.plugin.time import add_temporal
from pygeoportal_plugins.formats.datacite import vocabulary
from pygeoportal_plugins.formats.datacite.from_xml import fields_of
from pygeoportal_plugins.formats.datacite.parties import read_parties
from pygeoportal_plugins.formats.datacite.places import read_places
from pygeoportal_plugins.formats.datacite.texts import read_texts
from pygeoportal_plugins.formats.datacite.vocabulary import known

_KERNEL = "http://datacite.org/schema/kernel-"
_HANDLES = "https://hdl.handle.net/"
_RANGE = re.compile(r"\d/|\d{4}\s*[-\u2013]\s*\d{4}$")
_ACCESS = re.compile(r"info:eu-repo/semantics/(\w+?)Access|https?://purl\.org/coar/access_right/.*")


class DataCiteFormat(Format):
    title = "DataCite"
    syntaxes = ("xml", "json")
    suffixes = (".xml", ".json", ".jsonl")
    signs = ('"resourceTypeGeneral"', '"publicationYear"')

    def accepts(self, document: Document) -> bool:
        if document.element is not None:
            return _resource(document.root) is not None
        listed = _listed(document)
        return any(map(_attributes, listed[:10])) if listed is not None else bool(_attributes(document.data))

    def split(self, document: Document) -> Iterable[Part] | None:
        listed = _listed(document)
        return None if listed is None else _parts(listed)

    def read(self, document: Document, draft: Draft) -> None:
        record = draft.record
        if document.element is not None and (resource := _resource(document.root)) is not None:
            fields, record.format_id = fields_of(resource), xml.namespace(resource)
        else:
            fields, record.format_id = _attributes(document.data), "application/vnd.datacite.datacite+json"
            # Neither the same record in Base64 nor the description of its repository holds words to find it by.
            fields.pop("xml", None)
            document.fields.pop("included", None)
        record.edition, record.data_formats = known(text_at(fields, "version")), texts_at(fields, "formats")
        record.data_languages = texts_at(fields, "language")
        _read_type(fields, draft)
        _read_identifiers(fields, draft)
        read_texts(fields, draft)
        read_parties(fields, draft)
        read_places(fields, draft)
        _read_subjects(fields, draft)
        _read_dates(fields, draft)
        _read_rights(fields, draft)
        _read_relations(fields, draft)


def _resource(root: xml.Element) -> xml.Element | None:
    found = xml.find(root, "payload/resource") if xml.local_name(root) == "oai_datacite" else root
    if found is None or xml.local_name(found) != "resource":
        return None
    is_kernel = "datacite.org/schema/" in xml.namespace(found)
    return found if is_kernel or all(xml.find_all(found, path) for path in ("creators/creator", "titles")) else None


def _attributes(value: Any) -> dict[str, Any]:
    """The resource in an answer of the REST API, in one of its entries, or bare; empty if it is none."""
    if isinstance(value, dict) and isinstance(value.get("data"), dict):
        value = value["data"]
    if not isinstance(value, dict):
        return {}
    if isinstance(inner := value.get("attributes"), dict):
        return inner if value.get("type") == "dois" or _is_resource(inner) else {}
    return value if _is_resource(value) else {}


def _is_resource(value: dict[str, Any]) -> bool:
    # The schema.org that DataCite makes of a resource names the kernel too.
    if text_at(value, "schemaVersion").startswith(_KERNEL) and "@context" not in value:
        return True
    return bool(text_at(value, "titles", "title")) and any(key in value for key in ("publicationYear", "doi", "types"))


def _listed(document: Document) -> list[Any] | None:
    entries = document.fields.get("data", document.data)
    return entries if isinstance(entries, list) else None


def _parts(entries: list[Any]) -> Iterator[Part]:
    for number, entry in enumerate(entries, 1):
        if fields := _attributes(entry):
            yield Part(_own_identifier(fields) or text_at(entry, "id") or str(number), to_json(entry))
        else:
            yield Part(str(number), DocumentError("it is no DataCite resource"))


def _own_identifier(fields: dict[str, Any]) -> str:
    dois = (one for one in objects_at(fields, "identifiers") if text_at(one, "identifierType") == "DOI")
    written = [*texts_at(fields, "doi"), *texts_at(fields, "identifier", "identifier"), *texts_at(fields, "id")]
    written += [text_at(one, "identifier") for one in dois]
    return next((text for text in written if known(text) and not is_placeholder(text)), "")


def _read_type(fields: dict[str, Any], draft: Draft) -> None:
    """The free text counts only where it narrows the general type, as `series` does `Collection`."""
    general, detail = (text_at(fields, "types", key) for key in ("resourceTypeGeneral", "resourceType"))
    narrows = detail and (general in ("", "Other") or vocabulary.RESOURCE_TYPES.get(detail) == general)
    draft.record.type = detail if narrows else vocabulary.RECORD_TYPES.get(general, general)


def _read_identifiers(fields: dict[str, Any], draft: Draft) -> None:
    draft.record.id = own = _own_identifier(fields)
    if own:
        draft.add_identifier(own, "doi" if read_doi(own) else text_at(fields, "identifier", "identifierType"))
    is_handle = text_at(fields, "identifier", "identifierType") == "Handle" and own[:1].isdigit()
    for url in filter(
        is_safe, (text_at(fields, "url"), _HANDLES + own if is_handle else doi_url(read_doi(own)) or own)
    ):
        draft.add_link(url, role="page")
    for url in texts_at(fields, "contentUrl"):
        draft.add_link(url, role="download")
    others = [(one, "alternateIdentifier") for one in objects_at(fields, "alternateIdentifiers")]
    for one, key in others + [(one, "identifier") for one in objects_at(fields, "identifiers")]:
        text, scheme = known(text_at(one, key)), text_at(one, f"{key}Type")
        if text != own:
            draft.add_identifier(text, scheme)
        if scheme.upper() == "URL" and is_safe(text):
            draft.add_link(text)


def _read_subjects(fields: dict[str, Any], draft: Draft) -> None:
    draft.record.keywords += texts_at(fields, "subjects")
    for subject in objects_at(fields, "subjects"):
        text, scheme = known(text_at(subject, "subject")), text_at(subject, "subjectScheme")
        if re.search("19115|topic ?categor", scheme, re.I) and (topic := known_code(TOPICS, text)):
            draft.record.topics.append(topic)
        elif text:
            kind = "project" if scheme.lower() == "project" else ""
            draft.add_keyword(Keyword(text, text_at(subject, "valueUri"), scheme, text_at(subject, "schemeUri"), kind))


def _read_dates(fields: dict[str, Any], draft: Draft) -> None:
    dates = [(text_at(one, "dateType").capitalize(), text_at(one, "date")) for one in objects_at(fields, "dates")]
    dates = [(kind, text) for kind, text in dates if known(text)]
    kinds = {kind for kind, _ in dates}
    year = known(text_at(fields, "publicationYear"))
    # The last date of a kind is the one cited, and DataCite cites this year.
    dates.sort(key=lambda date: date[0] == "Issued" and date[1].startswith(year))
    for kind, text in dates:
        is_range = bool(_RANGE.search(text))
        if kind == "Coverage" or (kind == "Collected" and (is_range or "Coverage" not in kinds)):
            add_temporal(draft, text)
            continue
        date_kind, event = vocabulary.DATE_KINDS.get(kind, ("other", "" if kind == "Other" else kind.lower()))
        draft.add_date(date_kind, text, event)
        if kind == "Created" and is_range and not kinds & {"Coverage", "Collected"}:
            add_temporal(draft, text)
    is_dated = any(date.kind == "issued" and date.iso.startswith(year) for date in draft.record.dates)
    if year not in ("", vocabulary.NO_YEAR) and not is_dated:
        draft.add_date("issued", year)
    draft.set_modified(text_at(fields, "updated"))


def _read_rights(fields: dict[str, Any], draft: Draft) -> None:
    record = draft.record
    for one in objects_at(fields, "rightsList"):
        text, url, code = (known(text_at(one, key)) for key in ("rights", "rightsUri", "rightsIdentifier"))
        if access := _ACCESS.fullmatch(text) or _ACCESS.fullmatch(url):
            in_words = f"{access[1].capitalize()} access" if access[1] else url
            record.rights.append(text if text and not _ACCESS.fullmatch(text) else in_words)
        elif known_licence(url) or (url and re.search("licen[cs]e", f"{text} {url}", re.I)):
            draft.add_licence(text or code, url)
        elif by_code := known_licence(code):
            draft.add_licence(text or code, url or by_code.url)
        elif text or url:
            record.rights.append(text or url)
            record.anchors |= {text: url} if text and url else {}


def _read_relations(fields: dict[str, Any], draft: Draft) -> None:
    record, related = draft.record, dict[tuple[str, str], Relation]()
    for one in objects_at(fields, "relatedIdentifiers"):
        kind, target = text_at(one, "relationType"), _target(one, "relatedIdentifier")
        is_address = text_at(one, "relatedIdentifierType") == "URL" and is_safe(target)
        if is_address and (role := _link_role(kind, text_at(one, "resourceTypeGeneral"))):
            draft.add_link(target, role=role)
        elif target:
            related[kind, target] = Relation(kind, target)
        if kind == "IsPartOf" and not is_address:
            record.parent_id = record.parent_id or text_at(one, "relatedIdentifier")
    for item in objects_at(fields, "relatedItems"):
        kind, title = text_at(item, "relationType"), text_at(item, "titles", "title")
        targets = (_target(one, "relatedItemIdentifier") for one in objects_at(item, "relatedItemIdentifier"))
        if (target := next(targets, "")) or title:
            related[kind, target or title] = Relation(kind, target, title)
    record.related += related.values()


def _target(holder: dict[str, Any], key: str) -> str:
    text = known(text_at(holder, key))
    if text_at(holder, f"{key}Type") == "Handle" and text[:1].isdigit():
        return _HANDLES + text
    return text if "://" in text else doi_url(read_doi(text)) or text


def _link_role(kind: str, general: str) -> LinkRole | None:
    """Of an address that gives the resource or explains it. Other addresses are those of related works."""
    if kind == vocabulary.ANY_RELATION:
        return "service" if general == "Service" else "thumbnail" if general == "Image" else None
    return "download" if kind == "HasPart" else "documentation" if kind == "IsDocumentedBy" else None
