"""The languages in which places are named."""

from collections.abc import Iterable

from pygeoportal.model.text.languages import language_code

# Names in these are recognised among other words, whatever the language of the caller.
MAIN_LANGUAGES = ("en", "de", "fr", "es", "it", "pt", "nl")
LANGUAGES = (*MAIN_LANGUAGES, *"ar ca cs da el fi hu id ja ko nb pl ro ru sv tr uk zh".split())
_NORWEGIAN = {"no": "nb", "nn": "nb"}


def best_language(asked: Iterable[str]) -> str:
    """The first that there are names in, or else English."""
    codes = (_NORWEGIAN.get(code, code) for code in map(language_code, asked))
    return next((code for code in codes if code in LANGUAGES), "en")
