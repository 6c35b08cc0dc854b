"""The fields of a package, wherever and however a site keeps them."""

import html
import re
from typing import Any

from pygeoportal.plugin import DocumentError
from pygeoportal.plugin.data import as_list, objects_at, read_json, text_at, texts_at
from pygeoportal.plugin.text import language_code

_LANGUAGE = re.compile(r"[a-z]{2}(?:[-_][\w-]{2,12})?")
_JSON = re.compile(r"\s*(?:\{\s*(?:[\"}]|&quot;)|\[\s*(?:[\"{\[\]]|&quot;))")


class Package:
    """Also of a resource. Extras are fields like any other, and `contact-email` is `contact_email`."""

    def __init__(self, given: dict[str, Any], languages: tuple[str, ...] = ()) -> None:
        extras = given.get("extras")
        listed = ((text_at(one, "key"), one.get("value")) for one in objects_at(extras))
        self.given = given
        self._fields: dict[str, list[Any]] = {}
        for key, value in (*given.items(), *(extras.items() if isinstance(extras, dict) else listed)):
            if value not in (None, "", "null") and not self._fields.get(_key(key)):
                self._fields[_key(key)] = as_list(decoded(value))
        self.languages = languages or self._own_languages()

    def values(self, *names: str) -> list[Any]:
        """Of the first of these fields that has any."""
        return next(filter(None, (self._fields.get(_key(name)) for name in names)), [])

    def objects(self, *names: str) -> list[dict[str, Any]]:
        return objects_at(self.values(*names))

    def texts(self, *names: str) -> list[str]:
        found = ([text for value in self.values(name) for text in self.in_own_language(value)] for name in names)
        return next(filter(None, found), [])

    def text(self, *names: str) -> str:
        return next(iter(self.texts(*names)), "")

    def translations(self, *names: str) -> dict[str, str]:
        """By language."""
        found = (by_language(value) for name in names for value in self.values(name))
        return {language: texts[0] for language, texts in next(filter(None, found), {}).items()}

    def in_own_language(self, value: Any) -> list[str]:
        if translated := by_language(value):
            return translated[next((code for code in self.languages if code in translated), next(iter(translated)))]
        return texts_at(decoded(value))

    def _own_languages(self) -> tuple[str, ...]:
        """Best first: that of the plain title, those stated, English, and then any that has a title."""
        titles, plain = self.translations("title_translated", "title"), text_at(self.values("title"))
        stated = [language_code(one) for one in texts_at(self.values("metadata_language", "language"))]
        same = [code for code, title in titles.items() if title == plain]
        ranked = [code for code in (*stated, "en", *titles) if code in titles]
        return tuple(dict.fromkeys([*(code for code in ranked if code in same), *ranked]))


def by_language(value: Any) -> dict[str, list[str]]:
    """Of a multilingual value, such as `{"en": "Lakes", "fr": "Lacs"}`; else empty."""
    value = decoded(value)
    if not isinstance(value, dict) or value.keys() == {"id"} or not all(map(_LANGUAGE.fullmatch, value)):
        return {}
    return {language_code(code): texts for code, inner in value.items() if (texts := texts_at(inner))}


def decoded(value: Any) -> Any:
    """Sites keep JSON as text, and DKAN escapes it as HTML too."""
    if isinstance(value, str) and _JSON.match(value):
        try:
            return read_json(value if '"' in value else html.unescape(value))[0]
        except DocumentError:
            return value
    return value


def _key(name: str) -> str:
    return re.sub(r"[\W_]", "", name.lower())
