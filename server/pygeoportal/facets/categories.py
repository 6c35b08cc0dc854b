"""A category as one term of an index: its facet, its depth, and its path."""

import re
import unicodedata
from functools import lru_cache

from pygeoportal.model.text.strings import fold

_SEPARATOR, _SPELLED = "\x1f", "\x1e"
# What parts or signs a number tells it from another: 1.5 is not 15, nor -10 10.
_NOT_A_WORD = re.compile(r"(?P<kept>(?<=\d)\W+(?=\d)|(?<!\w)-(?=\d)|[#%])|[\W_]")


def term_prefix(facet: str, depth: int | None = None) -> str:
    """The start of the terms of a facet's categories, or of those at one depth."""
    return f"{facet}{_SEPARATOR}{'' if depth is None else f'{depth}{_SEPARATOR}'}"


def term(facet: str, path: tuple[str, ...]) -> str:
    return term_prefix(facet, len(path)) + _SEPARATOR.join(path)


def spelling_term(facet: str, path: tuple[str, ...], spelling: str = "") -> str:
    """The term for one way of writing a category's last step. With no `spelling`, the start of all those terms."""
    return f"{term(facet, path)}{_SPELLED}{spelling}"


@lru_cache(maxsize=4096)
def without_spelling(text: str) -> str:
    """What is left of a category without its case, accents, spaces and punctuation. Symbols, as in `C++`, stay."""
    folded = fold(text)
    return (_NOT_A_WORD.sub(_kept, folded) or folded)[: len(text) * 3]


def _kept(match: re.Match[str]) -> str:
    if match["kept"]:
        return re.sub("[\u2010-\u2015]", "-", match[0].replace(" ", "")) or " "
    return "" if unicodedata.category(match[0])[0] in "PZC" else match[0]
