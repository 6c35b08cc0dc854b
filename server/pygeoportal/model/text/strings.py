"""Tidying text, and folding it so that case and accents do not matter."""

import re
import unicodedata
from collections.abc import Iterable

_MARKS = re.compile("[\u0300-\u036f\u0591-\u05c7\u064b-\u065f\u1ab0-\u1aff\u1dc0-\u1dff\ufe20-\ufe2f\u00ad]")
# Letters that Unicode does not decompose into a base letter and an accent.
_PLAIN_LETTERS = {"ł": "l", "ø": "o", "đ": "d", "ð": "d", "ħ": "h", "ı": "i", "æ": "ae", "œ": "oe", "þ": "th"}
_SPECIAL_LETTER = re.compile(f"[{''.join(_PLAIN_LETTERS)}]")
_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
UNSPACED_SCRIPT = re.compile("([\u0e00-\u0e7f\u3040-\u30ff\u3400-\u9fff\uf900-\ufaff])")


def clean(text: str | None) -> str:
    """Text on one line, with single spaces and composed accents."""
    if not text:
        return ""
    text = " ".join(text.split())
    return text if text.isascii() else unicodedata.normalize("NFC", text)


def fold(text: str) -> str:
    """Text in lower case without accents: `Łódź` becomes `lodz`."""
    if text.isascii():
        return text.lower()
    bare = _MARKS.sub("", unicodedata.normalize("NFKD", text).casefold())
    return unicodedata.normalize("NFC", _SPECIAL_LETTER.sub(lambda m: _PLAIN_LETTERS[m[0]], bare))


def searchable(text: str) -> str:
    """Folded text in which scripts written without spaces have one word for each character."""
    return text.lower() if text.isascii() else UNSPACED_SCRIPT.sub(r" \1 ", fold(text))


def xml_safe(text: str) -> str:
    """Text without the characters that XML cannot carry."""
    return _NOT_XML.sub("\ufffd", text)


def distinct(values: Iterable[str]) -> list[str]:
    """The values that are not empty, each once, in their order."""
    return list(dict.fromkeys(filter(None, values)))


def spreadsheet_safe(text: str) -> str:
    """A cell that a spreadsheet shows as text rather than running it as a formula."""
    text = xml_safe(text)
    return f"'{text}" if text.lstrip().startswith(("=", "+", "-", "@")) or text.startswith(("\t", "\r")) else text


def sort_text(text: str) -> str:
    """What text is ordered by: the folded text, a unit separator, and then the text itself if it differs."""
    folded = fold(text)
    return f"{folded}\x1f{'' if folded == text else text}"
