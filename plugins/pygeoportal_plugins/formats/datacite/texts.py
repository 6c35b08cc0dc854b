"""The titles and descriptions of a DataCite resource, in each of its languages."""

import re
from collections import defaultdict
from typing import Any

from pygeoportal.plugin import Attribute, Draft, Identifier
from pygeoportal.plugin.data import objects_at, text_at
from pygeoportal.plugin.text import distinct, three_letter_code

# DataCite has no place for these, so our writer labels a description with them.
_LABELLED = re.compile(r"(Purpose|Status|Reference systems|Attributes): (.+)", re.S)
_ATTRIBUTE = re.compile(r"(.+?)(?: \(([^()]*)\))?(?:: (.*))?")


def read_texts(fields: dict[str, Any], draft: Draft) -> None:
    record = draft.record
    titles = [one for one in objects_at(fields, "titles") if text_at(one, "title")]
    main = next((one for one in titles if not text_at(one, "titleType")), titles[0] if titles else {})
    record.title = text_at(main, "title")
    record.language = _language(main) or three_letter_code(text_at(fields, "language"))
    by_language = _descriptions(fields, draft)
    for one in titles:
        is_translation = text_at(one, "titleType") in ("", "TranslatedTitle") and _language(one) != record.language
        if is_translation and _language(one) and "title" not in by_language[_language(one)]:
            by_language[_language(one)]["title"] = [text_at(one, "title")]
        elif one is not main:
            record.alternative_titles.append(text_at(one, "title"))
    joined = {
        language: {name: "\n\n".join(distinct(parts)) for name, parts in texts.items()}
        for language, texts in by_language.items()
    }
    own = joined.pop(record.language, {})
    record.abstract = own.get("abstract") or next(filter(None, (one.get("abstract") for one in joined.values())), "")
    record.purpose, record.lineage = own.get("purpose", ""), own.get("lineage", "")
    for language, texts in joined.items():
        draft.add_translation(language, **texts)


def _language(text: dict[str, Any]) -> str:
    return three_letter_code(text_at(text, "lang"))


def _descriptions(fields: dict[str, Any], draft: Draft) -> dict[str, dict[str, list[str]]]:
    """By language and by the record's field. Those with no field of their own follow the abstract."""
    found: dict[str, dict[str, list[str]]] = defaultdict(lambda: defaultdict(list))
    descriptions = objects_at(fields, "descriptions")
    for one in sorted(descriptions, key=lambda one: text_at(one, "descriptionType") != "Abstract"):
        kind, text = text_at(one, "descriptionType"), text_at(one, "description")
        texts, labelled = found[_language(one) or draft.record.language], _LABELLED.fullmatch(text)
        if labelled and kind == "Other" and labelled[1] == "Purpose":
            texts["purpose"].append(labelled[2])
        elif labelled and kind == "TechnicalInfo" and labelled[1] != "Purpose":
            _read_technical(labelled[1], labelled[2], draft)
        elif draft.stated(text):
            texts["lineage" if kind == "Methods" else "abstract"].append(text)
    return found


def _read_technical(label: str, text: str, draft: Draft) -> None:
    if label == "Status":
        draft.set_status(text)
    elif label == "Reference systems":
        draft.record.reference_systems += map(Identifier, text.split("; "))
    else:
        lines = filter(None, map(_ATTRIBUTE.fullmatch, text.splitlines()))
        draft.record.attributes += [Attribute(line[1], line[3] or "", line[2] or "") for line in lines]
