"""The form in which names are compared."""

import re

from pygeoportal.model.text.strings import fold

_APOSTROPHE = re.compile("['`´‘’ʻʼʿ]")
_WORD = re.compile(r"[^\W_]+")
_DOT_OF_INITIAL = re.compile(r"(?<=\b\w)\.(?=\w\b)")
_UMLAUT = re.compile("[äöüøåÄÖÜØÅ]")
_UMLAUTS = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue", "ø": "oe", "å": "aa"})
_SAME_WORDS = {"st": "saint", "saint": "st", "mt": "mount", "mount": "mt"}


def key_of(text: str) -> str:
    """Words without case, accents and punctuation: `Côte d'Ivoire` is `cote divoire`, and `U.S.A.` is `usa`."""
    if text.isascii() and text.replace(" ", "").isalpha():
        return " ".join(text.lower().split())
    if "." in text:
        text = _DOT_OF_INITIAL.sub("", text)
    return " ".join(_WORD.findall(fold(_APOSTROPHE.sub("", text).replace("&", " and "))))


def keys_of(name: str) -> set[str]:
    """The keys of each way to type a name: `München` has `munchen` and `muenchen`."""
    if name.isalpha() and name.isascii():
        return {name.lower()}
    key = key_of(name)
    keys = {key}
    if _UMLAUT.search(name):
        keys.add(key_of(name.lower().translate(_UMLAUTS)))
    if _APOSTROPHE.search(name):
        keys.add(key_of(_APOSTROPHE.sub(" ", name)))
    first, _, rest = key.partition(" ")
    if rest and first in _SAME_WORDS:
        keys.add(f"{_SAME_WORDS[first]} {rest}")
    return keys - {""}
