"""What the rows of one data set say."""

import re
from typing import Any

from pygeoportal.plugin import (
    Attribute,
    Conformance,
    DateKind,
    Draft,
    Funding,
    Identifier,
    Keyword,
    Relation,
    Resolution,
)
from pygeoportal.plugin.codes import SCOPES, TOPICS, known_code, read_doi
from pygeoportal.plugin.data import text_at, texts_at
from pygeoportal.plugin.text import distinct, is_safe, quoted
from pygeoportal_plugins.formats.spreadsheet.extents import add_periods, add_places
from pygeoportal_plugins.formats.spreadsheet.links import add_links
from pygeoportal_plugins.formats.spreadsheet.parts import identifier_of, values_of

_DATES: dict[str, tuple[DateKind, str]] = {"issued": ("issued", ""), "created": ("created", "")}
_DATES["updated"] = ("other", "revision")
_ORGANISATIONS = {"publisher": "publisher", "owner": "owner", "provider": "resourceProvider"}
_RELATIONS = {"parent": "IsPartOf", "relation": "", "replaces": "Obsoletes", "replaced_by": "IsObsoletedBy"}
_RELATIONS["version_of"] = "IsVersionOf"
_SCALE = re.compile(r"(?:1\s*:\s*)(\d{1,3}(?:[ ,.']?\d{3}){0,3})")
_DISTANCE = re.compile(r"(\d{1,9}(?:[.,]\d{1,2}|\.\d+)?)\s*(km|cm|m|deg|°)(?:et(?:er|re)s?|rees?)?", re.I)


class _Rows:
    def __init__(self, rows: list[dict[str, Any]]) -> None:
        self.rows = rows

    def all(self, field: str) -> list[str]:
        """Of an object, its name."""
        values = (value for row in self.rows for value in values_of(row, field))
        return distinct(text_at(value) or text_at(value, "name") or text_at(value, "title") for value in values)

    def first(self, field: str) -> str:
        return next(iter(self.all(field)), "")


def describe(found: list[dict[str, Any]], draft: Draft) -> None:
    rows, record = _Rows(found), draft.record
    record.id, record.format_id = identifier_of(found[0]), "application/json"
    for identifier in rows.all("identifiers"):
        draft.add_identifier(identifier)
    for doi in rows.all("doi"):
        draft.add_identifier(doi, "doi" if read_doi(doi) else "")
    record.type = known_code(SCOPES, *rows.all("type")) or rows.first("type") or "dataset"
    record.edition = rows.first("edition")
    record.data_languages = rows.all("language")
    draft.set_status(rows.first("status"))
    draft.set_update_frequency(rows.first("frequency"))
    for read in (_read_texts, _read_terms, _read_parties, _read_dates, _read_rights, _read_relations, _read_quality):
        read(rows, draft)
    add_places(found, draft)
    add_periods(found, draft)
    for row in found:
        add_links(row, draft)


def _read_texts(rows: _Rows, draft: Draft) -> None:
    record = draft.record
    record.title, *others = rows.all("title") or [""]
    record.alternative_titles = others + rows.all("alternative_title")
    record.abstract, record.purpose = "\n\n".join(rows.all("abstract")), "\n\n".join(rows.all("purpose"))
    record.lineage = "\n\n".join(rows.all("lineage"))
    for language in distinct(field.partition("@")[2] for row in rows.rows for field in row):
        title, abstract = rows.first(f"title@{language}"), rows.first(f"abstract@{language}")
        if title and not record.title:
            record.title, record.language = title, language
        record.abstract = record.abstract or abstract
        draft.add_translation(language, title=title, abstract=abstract)


def _read_terms(rows: _Rows, draft: Draft) -> None:
    record = draft.record
    for word in rows.all("keywords"):
        draft.add_keyword(Keyword(word, uri=word if is_safe(word) else ""))
    for word in rows.all("topics"):
        code = known_code(TOPICS, word, re.sub(r"\band\b", "", word))
        (record.topics if code else record.keywords).append(code or word)
    record.projects += rows.all("projects")
    record.attributes += [Attribute(name) for name in rows.all("attributes")]
    record.data_formats += rows.all("format")


def _read_parties(rows: _Rows, draft: Draft) -> None:
    for field, role in (("creator", "originator"), ("contributor", "contributor")):
        for name in rows.all(field):
            draft.add_party(role, name)
    for field, role in _ORGANISATIONS.items():
        for name in rows.all(field):
            draft.add_party(role, organisation=name)
    name, organisation, email = (rows.first(field) for field in ("contact", "contact_organisation", "contact_email"))
    if not email and re.fullmatch(r"[^\s@]+@[^\s@]+", name):
        name, email = "", name
    organisation = organisation or ("" if name or not email else rows.first("publisher") or email)
    draft.add_party("pointOfContact", name, organisation, email, position=rows.first("contact_position"))
    draft.record.funding += [Funding(name) for name in rows.all("funder")]


def _read_dates(rows: _Rows, draft: Draft) -> None:
    for field, (kind, event) in _DATES.items():
        for text in rows.all(field):
            draft.add_date(kind, text, event)
    draft.set_modified(rows.first("modified") or rows.first("updated"))


def _read_rights(rows: _Rows, draft: Draft) -> None:
    names, address = rows.all("licence"), rows.first("licence_url")
    draft.add_licence(names[0] if names else "", address)
    for name in names[1:]:
        draft.add_licence(name)
    draft.record.rights += rows.all("rights")


def _read_relations(rows: _Rows, draft: Draft) -> None:
    record = draft.record
    record.parent_id, record.sources = rows.first("parent"), rows.all("source")
    for field, kind in _RELATIONS.items():
        record.related += [
            Relation(kind, title=text) if " " in text else Relation(kind, text) for text in rows.all(field)
        ]


def _read_quality(rows: _Rows, draft: Draft) -> None:
    record = draft.record
    record.conformance += [Conformance(text, text if is_safe(text) else "") for text in rows.all("conforms_to")]
    for text in rows.all("crs"):
        record.reference_systems.append(Identifier(re.sub(r"(?i)^(?:EPSG\W*)?(?=\d{4,6}$)", "EPSG:", text)))
    for row in rows.rows:
        columns = row.get("resolution")
        for heading, values in columns.items() if isinstance(columns, dict) else ():
            for text in texts_at(values):
                _add_resolution(draft, f"{text} m" if re.search(r"(?i)met(?:er|re)s|\(m\)", heading) else text)


def _add_resolution(draft: Draft, text: str) -> None:
    if scale := _SCALE.fullmatch(text):
        draft.record.resolutions.append(Resolution(int(re.sub(r"\D", "", scale[1]))))
    elif distance := _DISTANCE.fullmatch(text):
        unit = distance[2].lower().replace("°", "deg")
        draft.record.resolutions.append(Resolution(None, float(distance[1].replace(",", ".")), unit))
    else:
        draft.warn(f"the resolution {quoted(text)} is no scale or distance")
