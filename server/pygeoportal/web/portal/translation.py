"""A record in the language of whoever reads the page."""

import re

from pygeoportal.model.entry import Entry
from pygeoportal.model.text.languages import language_code, language_name
from pygeoportal.web import context


class Translated:
    def __init__(self, entry: Entry) -> None:
        self._own = entry.record
        self.record = entry.record.translated(context.languages())
        self.title = self.record.title or entry.title

    def lang(self, text: str) -> str | None:
        """The `lang` attribute of `title`, `abstract` or another text; a translation may lack some of them."""
        is_own = getattr(self.record, text) == getattr(self._own, text)
        return _tag((self._own if is_own else self.record).language)

    def keyword(self, word: str) -> str:
        others = (dict(one.translations) for one in self._own.keyword_details if one.text == word)
        return next(others, {}).get(self.record.language, word)

    def languages(self) -> list[tuple[str, str, bool]]:
        """If there is a choice: each one's tag, its name, and whether it is the one shown."""
        if not self._own.translations:
            return []
        codes = [self._own.language, *(one.language for one in self._own.translations)]
        # `und` is the tag of an unknown language. No translation has it, so it leads to the record's own.
        return [
            (_tag(code) or "und", language_name(code) or "Original", code == self.record.language) for code in codes
        ]


def _tag(language: str) -> str | None:
    return code if re.fullmatch("[a-z]{2,3}", code := language_code(language)) else None
