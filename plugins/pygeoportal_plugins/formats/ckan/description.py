"""What a package says, in CKAN's own fields and in those of the spatial, DCAT and scheming extensions."""

import re

from pygeoportal.plugin import Attribute, Conformance, Draft, Funding, Identifier, Keyword, Relation, Rules
from pygeoportal.plugin.codes import STATUSES, TOPICS, known_code, read_doi
from pygeoportal.plugin.data import text_at, texts_at
from pygeoportal.plugin.text import is_safe, quoted
from pygeoportal_plugins.formats.ckan.coverage import read_dates, read_periods, read_places
from pygeoportal_plugins.formats.ckan.package import Package, by_language
from pygeoportal_plugins.formats.ckan.parties import read_parties
from pygeoportal_plugins.formats.ckan.resources import read_links

_TITLES = ("title_translated", "title")
_ABSTRACTS = ("notes_translated", "notes", "description")
_RIGHTS = ("access_constraints", "access_rights", "use_constraints", "rights", "attribution")
_RELATIONS = {"is_version_of": "IsVersionOf", "has_version": "HasVersion", "is_referenced_by": "IsReferencedBy"}
_RELATIONS |= {"related_resource": "", "related_datasets": "", "related_publications": "", "is_part_of": "IsPartOf"}
_NO_LICENCE = ("notspecified", "license not specified")
_MARKDOWN_LINK = re.compile(r"!?\[([^\[\]\n]{0,300})\]\((\w+:[^\s()]{1,2000})(?: \"[^\"\n]{0,300}\")?\)")
_MARKDOWN_MARKS = re.compile(r"(?<!\*)\*\*(?!\*)|^#{1,6} +", re.M)


def describe(package: Package, draft: Draft) -> None:
    record = draft.record
    record.id, record.format_id = text_at(package.given, "id") or text_at(package.given, "name"), "application/json"
    record.type = package.text("resource_type_general", "resource_type", "dcat_type") or "dataset"
    record.edition = package.text("version", "dcat_version")
    record.language = next(iter(package.languages), "") or package.text("metadata_language")
    record.data_languages = package.texts("language", "dataset_language")
    draft.set_status(package.text("progress") or known_code(STATUSES, package.text("status")))
    draft.set_update_frequency(package.text("frequency_of_update", "frequency", "update_frequency", "update_freq"))
    for read in (_read_access, _read_identifiers, _read_texts, _read_terms, _read_rights, _read_context):
        read(package, draft)
    for read in (read_parties, read_dates, read_periods, read_places, read_links):
        read(package, draft)


def _read_access(package: Package, draft: Draft) -> None:
    """Whatever is not plainly public is kept private."""
    state = text_at(package.given, "state").lower()
    if str(package.given.get("private") or "").strip().lower() not in ("", "false", "0", "no"):
        cause = "is marked private"
    elif state.startswith(("draft", "deleted", "pending")):
        cause = f"has the state {quoted(state)}"
    else:
        return
    draft.record.rules = Rules()
    draft.warn(f"the package {cause}, so the record is private")


def _read_identifiers(package: Package, draft: Draft) -> None:
    for name in ("doi", "identifier", "guid", "uri", "alternate_identifier"):
        for value in package.texts(name):
            draft.add_identifier(value, "doi" if read_doi(value) else "")
    draft.add_identifier(text_at(package.given, "name"), "ckan")


def _read_texts(package: Package, draft: Draft) -> None:
    record = draft.record
    record.title = package.text(*_TITLES, "name")
    record.alternative_titles = package.texts("alternate_title", "alternative_title", "subtitle")
    record.abstract = _without_markdown(package.text(*_ABSTRACTS))
    record.purpose = package.text("purpose")
    methods = package.text("lineage", "provenance", "methodology_other", "methodology")
    record.lineage = _without_markdown("\n\n".join(filter(None, (methods, package.text("caveats")))))
    for language, title in package.translations(*_TITLES).items():
        draft.add_translation(language, title=title)
    for language, abstract in package.translations(*_ABSTRACTS).items():
        draft.add_translation(language, abstract=_without_markdown(abstract))


def _without_markdown(text: str) -> str:
    text = _MARKDOWN_LINK.sub(lambda link: link[2] if link[1] in ("", link[2]) else f"{link[1]} ({link[2]})", text)
    return _MARKDOWN_MARKS.sub("", text)


def _read_terms(package: Package, draft: Draft) -> None:
    record = draft.record
    for name in ("tags", "keywords", "groups", "theme", "topic_category", "subject"):
        for value in package.values(name):
            for word in _labels(package, value):
                if code := name not in ("tags", "keywords") and known_code(TOPICS, word):
                    record.topics.append(code)
                else:
                    draft.add_keyword(Keyword(word, uri=word if is_safe(word) else ""))
    for field in package.values("sszFields"):
        if isinstance(field, list) and (texts := texts_at(field)):
            record.attributes.append(Attribute(*texts[:2]))


def _labels(package: Package, value: object) -> list[str]:
    if translated := by_language(value):
        return [word for words in translated.values() for word in words]
    if isinstance(value, dict):
        return [Package(value, package.languages).text("title_translated", "title", "display_name", "name", "label")]
    return texts_at(value)


def _read_rights(package: Package, draft: Draft) -> None:
    name, url = package.text("license_title", "license_id", "license"), package.text("license_url")
    if name.lower() not in _NO_LICENCE:
        draft.add_licence(name, url)
    for other in package.texts("licence"):
        draft.add_licence(other)
    draft.record.rights += [text for name in (*_RIGHTS, "license_other") for text in package.texts(name)]


def _read_context(package: Package, draft: Draft) -> None:
    record = draft.record
    record.sources = package.texts("source", "dataset_source")
    record.parent_id = package.text("parent_identifier", "collection_package_id")
    for name, kind in _RELATIONS.items():
        for line in filter(None, (line.strip(" *-\r") for text in package.texts(name) for line in text.split("\n"))):
            record.related.append(Relation(kind, title=line) if " " in line else Relation(kind, line))
    record.conformance += [Conformance(one, one if is_safe(one) else "") for one in package.texts("conforms_to")]
    for system in package.texts("spatial_reference_system", "reference_system", "crs"):
        record.reference_systems.append(Identifier(f"EPSG:{system}" if system.isdigit() else system))
    for grant in map(Package, package.objects("funding")):
        funder, award = grant.text("institution", "funder_name", "funder"), grant.text("grant_number", "award_number")
        if funder or award:
            record.funding.append(Funding(funder, award, funder_id=grant.text("institution_url", "funder_identifier")))
