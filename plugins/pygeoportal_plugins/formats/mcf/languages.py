"""Texts by language, which MCF writes as `title: {en: …}` or, before version 1, as `title_en`."""

import re
from typing import Any

from pygeoportal.plugin.data import texts_at
from pygeoportal.plugin.text import language_code, three_letter_code


def by_language(section: Any, key: str, own: str) -> dict[str, list[str]]:
    """By short code, with the record's own language first if it is among them."""
    if not isinstance(section, dict):
        return {}
    given = section.get(key)
    forms = dict(given) if isinstance(given, dict) else {own: given}
    forms |= {name[len(key) + 1 :]: value for name, value in section.items() if re.fullmatch(f"{key}_[a-z]{{2}}", name)}
    found = {short_code(code): texts for code, value in forms.items() if (texts := texts_at(value))}
    return dict(sorted(found.items(), key=lambda item: item[0] != own))


def first(section: Any, key: str, own: str) -> str:
    return next(iter(by_language(section, key, own).values()), [""])[0]


def short_code(language: str) -> str:
    return language_code(three_letter_code(language))
