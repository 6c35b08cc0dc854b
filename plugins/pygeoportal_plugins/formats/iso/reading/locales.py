"""Texts in several languages."""

import re

from pygeoportal.plugin import xml
from pygeoportal.plugin.text import clean, language_code
from pygeoportal_plugins.formats.iso.reading.properties import language_of


class Locales:
    """The languages that a document declares, to which its translations refer."""

    def __init__(self, root: xml.Branch, language: str) -> None:
        self._own = _short(language)
        self._declared = {
            locale.get("id", ""): language_of(xml.find(locale, "languageCode|language"))
            for name in ("locale", "defaultLocale", "otherLocale")
            for locale in xml.find_all(root, f"{name}/*")
        }

    def texts(self, holder: xml.Element | None) -> tuple[str, dict[str, str]]:
        """A property's prose in the record's own language, and its translations by language."""
        if holder is None or not len(holder):
            return xml.prose_of(holder), {}
        is_plain = not str(holder[0].tag).endswith("PT_FreeText")
        plain = xml.prose_of(holder[0]) if is_plain else ""
        if is_plain and len(holder) == 1:
            return plain, {}
        others = {
            self._language(element.get("locale", "")): text
            for element in xml.descendants(holder, "LocalisedCharacterString")
            if (text := xml.prose_of(element))
        }
        own = others.pop(self._own, "")
        unlabelled = others.pop("", "")
        # The plain text is meant to be in the record's language, but may be a copy of a translation.
        if own and clean(plain) in ("", *map(clean, others.values())):
            return own, others
        return plain or unlabelled or next(iter(others.values()), ""), others

    def text(self, holder: xml.Element | None) -> str:
        return self.texts(holder)[0]

    def own_strings(self, holder: xml.Element) -> list[xml.Element]:
        """Those of a property's translations that are in the record's own language."""
        strings = xml.descendants(holder, "LocalisedCharacterString")
        return [one for one in strings if self._own and self._language(one.get("locale", "")) == self._own]

    def _language(self, reference: str) -> str:
        """A locale that is not declared is usually named after its language: `#fra`, `#locale-fr`."""
        name = reference.strip().rpartition("#")[2]
        return _short((name and self._declared.get(name)) or re.sub(r"(?i)^locale[-_]?", "", name))


def _short(language: str) -> str:
    return language_code(language.partition(";")[0])
