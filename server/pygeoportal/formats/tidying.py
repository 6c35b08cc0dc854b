"""What every record goes through, whichever format filled it: one spelling for each value, and no placeholders."""

import re
from collections.abc import Callable

from msgspec import structs

from pygeoportal.errors import quoted
from pygeoportal.model.notices import Concern, Warn
from pygeoportal.model.record import Record
from pygeoportal.model.text.languages import three_letter_code
from pygeoportal.model.text.prose import is_placeholder, is_template, paragraphs, plain_line
from pygeoportal.model.text.strings import clean, distinct
from pygeoportal.model.values.codes import TOPICS, known_code, resource_type, status_code
from pygeoportal.model.values.identifiers import read_doi
from pygeoportal.model.values.keywords import split_keywords
from pygeoportal.model.values.licences import Licence, is_same_licence, known_licence, only_names
from pygeoportal.model.values.parts import Attribute, Party

_NAMES = ["keywords", "places", "projects", "scientific_names", "data_formats", "alternative_titles"]
_CODES = ["keyword_uris", "topics", "attribute_names", "relations"]
_PARTS = ["identifiers", "links", "reference_systems", "resolutions", "funding", "conformance", "related"]
_QUOTED_PLACEHOLDERS = 5


def tidy(record: Record, placeholders: "Placeholders", warn: Warn) -> None:
    record.id = record.id.strip()
    _tidy_texts(record, placeholders)
    _tidy_codes(record)
    _tidy_keywords(record)
    _tidy_parties(record, placeholders)
    _find_licence(record)
    record.doi = read_doi(record.doi) or _own_doi(record)
    for name in _PARTS:
        if len(parts := getattr(record, name)) > 1:
            setattr(record, name, list(dict.fromkeys(parts)))
    record.extras = {name: kept for name, found in record.extras.items() if (kept := distinct(map(clean, found)))}
    if found := [quoted(text, 60) for text in placeholders.found]:
        more = f" and {len(found) - _QUOTED_PLACEHOLDERS} more" if len(found) > _QUOTED_PLACEHOLDERS else ""
        warn(Concern.PLACEHOLDER, f"placeholders were left out: {', '.join(found[:_QUOTED_PLACEHOLDERS])}{more}")


def set_licence(record: Record, licence: Licence) -> None:
    """The first stands, but a second mention of it may add its version or address. Other words are conditions."""
    old, text = record.licence, licence.wording
    is_taken = old is None or (is_same_licence(old, licence) and (licence.spdx > old.spdx or not old.url))
    if old and not is_same_licence(old, licence):
        text = text or licence.name
    elif only_names(text, licence):
        text = ""
    if is_taken:
        record.licence = structs.replace(licence, wording="") if text else licence
    if text:
        record.rights.append(text)
        record.anchors |= {text: licence.url} if licence.url else {}


class Placeholders:
    def __init__(self) -> None:
        self.found: dict[str, None] = {}

    def without(self, text: str, test: Callable[[str], bool] = is_placeholder) -> str:
        if text and test(text):
            self.found[text] = None
            return ""
        return text


def _tidy_texts(record: Record, placeholders: Placeholders) -> None:
    without = placeholders.without
    # A work may be called "Unknown", and "None" is an answer to whether there are conditions.
    record.title = without(plain_line(record.title), is_template)
    for name in ("rights", "sources"):
        if texts := getattr(record, name):
            setattr(record, name, distinct(without(paragraphs(text), is_template) for text in texts))
    for name in ("abstract", "purpose", "lineage"):
        if text := getattr(record, name):
            setattr(record, name, without(paragraphs(text)))
    record.edition = without(clean(record.edition))
    for name in _NAMES:
        if texts := getattr(record, name):
            setattr(record, name, distinct(without(plain_line(text)) for text in texts))
    attributes = (
        Attribute(
            without(clean(name), is_template), without(plain_line(definition)), without(clean(unit)), clean(table)
        )
        for name, definition, unit, table in map(structs.astuple, record.attributes)
    )
    record.attributes = [attribute for attribute in dict.fromkeys(attributes) if attribute.name]
    record.attribute_names += [attribute.name for attribute in record.attributes]
    record.relations += [relation.target or relation.title for relation in record.related]


def _tidy_codes(record: Record) -> None:
    for name in _CODES:
        if codes := getattr(record, name):
            setattr(record, name, distinct(map(clean, codes)))
    record.topics = distinct(known_code(TOPICS, topic) or topic for topic in record.topics)
    written, record.type = clean(record.type), resource_type(record.type)
    record.written_type = record.written_type or ("" if written == record.type else written)
    record.status = status_code(record.status)
    record.language = three_letter_code(clean(record.language))
    record.data_languages = distinct(three_letter_code(clean(code)) for code in record.data_languages)
    record.translations = [one for one in record.translations if one.language != record.language]


def _tidy_keywords(record: Record) -> None:
    """A term with an address, or a place, is one however many commas it has; one from a thesaurus may have a few."""
    terms = (one for one in record.keyword_details if one.uri or (one.thesaurus and one.text.count(",") in (1, 2, 3)))
    whole = {*record.places, *(keyword.text for keyword in terms)}
    lists = {
        text: split_keywords(text) for text in record.keywords if ("," in text or ";" in text) and text not in whole
    }
    if any(words != [text] for text, words in lists.items()):
        record.written_keywords = record.keywords
        record.keywords = distinct(word for text in record.keywords for word in lists.get(text, [text]))
    kept = {*record.keywords, *record.places}
    details = (
        keyword if word == keyword.text else structs.replace(keyword, text=word, translations=())
        for keyword in record.keyword_details
        for word in lists.get(keyword.text, [keyword.text])
    )
    record.keyword_details = [keyword for keyword in dict.fromkeys(details) if keyword.text in kept]


def _tidy_parties(record: Record, placeholders: Placeholders) -> None:
    parties = (
        structs.replace(party, **dict.fromkeys(empty, ""))
        if (empty := _placeholders_in(party, placeholders))
        else party
        for party in record.parties
    )
    record.parties = [party for party in dict.fromkeys(parties) if party.name]


def _placeholders_in(party: Party, placeholders: Placeholders) -> list[str]:
    names = ("person", "organisation", "email", "position")
    return [name for name in names if (text := getattr(party, name)) and not placeholders.without(text)]


def _find_licence(record: Record) -> None:
    """Most formats have no place for a licence but among the conditions of use."""
    for text in record.rights[:]:
        anchor = record.anchors.get(text, "")
        if not (known := known_licence(anchor) or known_licence(text)):
            continue
        if record.licence and not is_same_licence(known, record.licence):
            continue
        stated = (url for url in re.findall(r"https?://[^\s<>\"]*[^\s<>\".,;)\]]", text) if known_licence(url) == known)
        url = anchor or next(stated, "") or known.url
        is_name = only_names(text, known)
        wording = text if is_name and text not in (known.name, url) else ""
        set_licence(record, Licence(known.name, url, known.spdx, wording))
        if is_name:
            record.rights.remove(text)


def _own_doi(record: Record) -> str:
    written = (text for identifier in record.identifiers for text in (identifier.value, identifier.url))
    return next(filter(None, map(read_doi, (*written, record.id))), "")
