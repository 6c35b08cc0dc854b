"""The fields of what a record of OGC API Records shows, where that differs from what other formats show."""

import re

from pygeoportal.model.entry import Entry
from pygeoportal.model.text.languages import language_code, three_letter_code
from pygeoportal.model.text.strings import distinct
from pygeoportal.model.values.codes import resource_type
from pygeoportal.model.values.licences import known_licence
from pygeoportal.query.fields.field import P, S, several, single, spelled


def _keywords(entry: Entry) -> list[str]:
    record = entry.record
    return distinct([*record.keywords, *record.topics, *record.places, *record.scientific_names])


def _language_tag(language: str) -> str:
    code = language_code(language)
    return code if re.fullmatch("[a-z]{2,3}", code) else ""


def _spdx(text: str) -> str:
    known = known_licence(text)
    return known.spdx if known and known.spdx else text


def _identifiers(entry: Entry) -> list[str]:
    return distinct([entry.doi, *(one.value for one in entry.record.identifiers)])


def _qualified_identifiers(entry: Entry) -> list[str]:
    pairs = [("doi", entry.doi), *((one.scheme, one.value) for one in entry.record.identifiers)]
    return distinct(f"{scheme}:{end}" for scheme, value in pairs if scheme and value for end in (value, ""))


def _rights(entry: Entry) -> str:
    licence = entry.record.licence
    unlinked = [licence.name] if licence and not (licence.spdx or licence.url) else []
    return "\n\n".join(distinct([*unlinked, *entry.record.rights]))


# fmt: off
OGC_RECORD = (
    single("recordTitle", S, lambda e: e.title, "The title, else the file's name or the identifier"),
    spelled(single("recordType", S, lambda e: e.record.type or "dataset", "The kind of resource, else dataset"),
            resource_type),
    several("recordKeywords", S, _keywords, "Keywords, topics, places and taxa"),
    spelled(single("recordLanguage", S, lambda e: _language_tag(e.record.language), "The language's shortest code"),
            lambda text: _language_tag(three_letter_code(text)) or text),
    spelled(single("recordLicence", S, lambda e: e.record.licence and (e.record.licence.spdx or "other"),
                   "The licence's SPDX identifier, else other"), _spdx),
    single("recordRights", P, _rights, "The constraints, and a licence that has no address, as one text"),
    several("externalId", S, _identifiers, "The DOI and the other identifiers of the resource"),
    several("qualifiedExternalId", S, _qualified_identifiers, "Those that have a scheme, as scheme:value and scheme:"),
)
# fmt: on
