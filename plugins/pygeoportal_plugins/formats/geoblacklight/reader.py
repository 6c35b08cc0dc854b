"""Reading GeoBlacklight's records, alone, in an array or in an answer of Solr."""

import re
from collections.abc import Iterable, Iterator
from typing import Any

from pygeoportal.plugin import Document, DocumentError, Draft, Format, Keyword, NoRecordError, Part, Relation
from pygeoportal.plugin.codes import TOPICS, known_code
from pygeoportal.plugin.data import as_list, read_json, text_at, texts_at, to_json, values_at
from pygeoportal.plugin.text import quoted
from pygeoportal_plugins.formats.access_levels import access_condition
from pygeoportal_plugins.formats.geoblacklight import coverage, vocabulary

AARDVARK = "https://opengeometadata.org/ogm-aardvark/"
_VERSION_1 = "https://opengeometadata.org/gbl-1.0/"
_SIGNS = ("gbl_mdVersion_s", "geoblacklight_version", "layer_slug_s", "gbl_resourceClass_sm", "dct_references_s")
_GLANCE = 20
_LONGEST_NAME = 100
_UNITS = {"B": 1, "KB": 10**3, "MB": 10**6, "GB": 10**9, "TB": 10**12}


def _bare(key: str) -> str:
    """Publishers vary the scheme and the last slash."""
    return re.sub(r"^https?://|/$", "", key.strip().lower())


_REFERENCES = {_bare(key): meaning for key, meaning in vocabulary.REFERENCES.items()}
_THEMES = {theme.lower(): topic for theme, topic in vocabulary.THEMES.items()}


class GeoBlacklight(Format):
    title = "GeoBlacklight"
    syntaxes = ("json",)
    suffixes = (".json",)
    signs = _SIGNS

    def accepts(self, document: Document) -> bool:
        is_empty_answer = "responseHeader" in document.fields and values_at(document.data, "response", "numFound") == [
            0
        ]
        return is_empty_answer or _is_record(document.data) or any(map(_is_record, _listed(document)[:_GLANCE]))

    def split(self, document: Document) -> Iterable[Part] | None:
        if _is_record(document.data):
            return None
        if not (records := _listed(document)):
            raise NoRecordError("it is an answer of Solr that found no records")
        return _parts(records)

    def read(self, document: Document, draft: Draft) -> None:
        fields = _as_aardvark(document.fields)
        draft.record.format_id = AARDVARK if "dct_title_s" in document.fields else _VERSION_1
        for step in (_read_description, _read_subjects, _read_parties, _read_rights, _read_relations, _read_links):
            step(fields, draft)
        coverage.read_footprint(fields, draft)
        coverage.read_periods(fields, draft)


def _is_record(value: Any) -> bool:
    if not isinstance(value, dict):
        return False
    has_place = ("dc_title_s" in value and "solr_geom" in value) or ("dct_title_s" in value and "id" in value)
    return has_place or any(text_at(value, sign) for sign in _SIGNS)


def _listed(document: Document) -> list[Any]:
    if isinstance(document.data, list):
        return document.data
    return values_at(document.data, "response", "docs") or values_at(document.data, "response", "document")


def _parts(records: list[Any]) -> Iterator[Part]:
    for number, fields in enumerate(records, 1):
        if _is_record(fields):
            yield Part(_identifier(_as_aardvark(fields)) or str(number), to_json(fields))
        else:
            yield Part(str(number), DocumentError(f"{quoted(fields, 60)} is no GeoBlacklight record"))


def _as_aardvark(fields: dict[str, Any]) -> dict[str, Any]:
    older = {
        name: [value for key in keys for value in as_list(fields.get(key))]
        for name, keys in vocabulary.OLDER_NAMES.items()
    }
    return fields | {name: found for name, found in older.items() if not fields.get(name)}


def _identifier(fields: dict[str, Any]) -> str:
    return text_at(fields, "id") or text_at(fields, "dct_identifier_sm")


def _read_description(fields: dict[str, Any], draft: Draft) -> None:
    record = draft.record
    record.id, record.title = _identifier(fields), text_at(fields, "dct_title_s")
    record.alternative_titles = texts_at(fields, "dct_alternative_sm")
    record.abstract = "\n\n".join([*texts_at(fields, "dct_description_sm"), *texts_at(fields, "gbl_displayNote_sm")])
    record.data_languages, record.data_formats = texts_at(fields, "dct_language_sm"), texts_at(fields, "dct_format_s")
    kind = text_at(fields, "gbl_resourceClass_sm")
    record.type = vocabulary.TYPES.get(kind, "" if kind == "Other" else kind)
    for identifier in texts_at(fields, "dct_identifier_sm"):
        draft.add_identifier(identifier)
    if issued := text_at(fields, "dct_issued_s"):
        draft.add_date("issued", issued)
    draft.set_modified(text_at(fields, "gbl_mdModified_dt"))


def _read_subjects(fields: dict[str, Any], draft: Draft) -> None:
    record = draft.record
    record.places = texts_at(fields, "dct_spatial_sm")
    for subject in texts_at(fields, "dct_subject_sm"):
        # 1.0 has no other place for ISO's topics.
        if record.format_id != AARDVARK and "/" not in subject and (topic := known_code(TOPICS, subject)):
            record.topics.append(topic)
        else:
            record.keywords.append(subject)
    for theme in texts_at(fields, "dcat_theme_sm"):
        if topic := _THEMES.get(theme.lower()) or known_code(TOPICS, theme):
            record.topics.append(topic)
        else:
            draft.add_keyword(Keyword(theme, kind="theme"))
    record.keywords += [*texts_at(fields, "dcat_keyword_sm"), *texts_at(fields, "gbl_resourceType_sm")]


def _read_parties(fields: dict[str, Any], draft: Draft) -> None:
    for key, role in vocabulary.PARTIES.items():
        for name in texts_at(fields, key):
            if role == "rightsHolder" and len(name) > _LONGEST_NAME:
                draft.record.rights.append(name)
            elif role == "originator" and re.fullmatch(r"[^\s,]+, [^\s,]+(?: \w\.?)*(?:, [\d?-]+)?\.?", name):
                draft.add_party(role, person=name)
            else:
                draft.add_party(role, organisation=name)


def _read_rights(fields: dict[str, Any], draft: Draft) -> None:
    for licence in texts_at(fields, "dct_license_sm"):
        draft.add_licence(licence)
    level = text_at(fields, "dct_accessRights_s")
    if level and level.lower() != "public":
        draft.record.rights.append(access_condition(level))
    draft.record.rights += texts_at(fields, "dct_rights_sm")


def _read_relations(fields: dict[str, Any], draft: Draft) -> None:
    record = draft.record
    for key, kind in vocabulary.RELATIONS.items():
        # In 1.0 a collection is named by its title.
        record.related += [
            Relation(kind, title=text) if " " in text else Relation(kind, text) for text in texts_at(fields, key)
        ]
    parents = [one.target for one in record.related if one.kind == "IsPartOf" and record.format_id == AARDVARK]
    if any(str(flag).lower() == "true" for flag in values_at(fields, "gbl_suppressed_b")):
        parents += texts_at(fields, "dct_source_sm")
        draft.warn("its own catalogue hides this record from search results (it is suppressed); here it is listed")
    record.parent_id = next(filter(None, parents), "")


def _read_links(fields: dict[str, Any], draft: Draft) -> None:
    layer = text_at(fields, "gbl_wxsIdentifier_s")
    for key, value in _references(fields.get("dct_references_s"), draft).items():
        role, protocol, name = _REFERENCES.get(_bare(key), (None, "", ""))
        is_the_file = _bare(key) == _bare(vocabulary.DOWNLOAD) and len(as_list(value)) == 1
        for one in as_list(value):
            draft.add_link(
                text_at(one) or text_at(one, "url"),
                protocol,
                text_at(one, "label") or name,
                role=role,
                layer=layer if protocol.startswith("OGC:") else "",
                size=_size(text_at(fields, "gbl_fileSize_s")) if is_the_file else None,
                format=text_at(fields, "dct_format_s") if is_the_file else "",
            )


def _references(value: Any, draft: Draft) -> dict[str, Any]:
    """They are JSON within a text."""
    try:
        found = read_json(value)[0] if isinstance(value, str) else value
    except DocumentError:
        found = value
    if found and not isinstance(found, dict):
        draft.warn(f"the references {quoted(value, 80)} were left out: they are no JSON object")
    return found if isinstance(found, dict) else {}


def _size(text: str) -> int | None:
    """A bare number is taken for no size, since catalogues differ on its unit."""
    match = re.fullmatch(r"(\d{1,15}(?:\.\d+)?) ?([KMGT]?B)", text.upper())
    return round(float(match[1]) * _UNITS[match[2]]) if match else None
