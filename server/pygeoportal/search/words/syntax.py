"""The syntax of a search box. Nothing is an error: what is no operator here is a word, or punctuation."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from pygeoportal.model.text.strings import UNSPACED_SCRIPT, fold
from pygeoportal.model.text.words import WORD
from pygeoportal.query import patterns

QUOTES = '"“”„«»'
# A mark straight after a digit means inches or seconds, unless a phrase is open.
_PHRASE = rf"(?<!\w)[{QUOTES}](?P<phrase>[^{QUOTES}]*)[{QUOTES}]"
# A minus before a number belongs to the number, but for a year.
_SIGN = rf"(?<!\S)(?P<sign>\+(?=\S)|-(?=[^\W\d]|[{QUOTES}]|\d{{4}}s?(?!\S)))"
_WITHOUT_OPERATORS = re.compile(rf"{_PHRASE}|(?P<plain>[^\s{QUOTES}]+)")
_WITH_OPERATORS = re.compile(rf"(?:{_SIGN})?(?:{_WITHOUT_OPERATORS.pattern})")
_POSSESSIVE = re.compile(r"(?<=[^\W\d]{2})['’]s\b")


@dataclass(frozen=True)
class Term:
    """What stands between spaces, or between quotes."""

    text: str
    # Where it is in what was typed, with its sign and quotes.
    start: int
    end: int
    quoted: bool = False
    sign: str = ""
    # Whether it is an alternative to the term before it.
    after_or: bool = False
    # Whether a dash stands alone before it.
    after_dash: bool = False

    @property
    def is_literal(self) -> bool:
        """Whether it has no inflections: with a wildcard, or in a script that is written without spaces."""
        return patterns.has_wildcards(self.text) or bool(UNSPACED_SCRIPT.search(self.text))

    @property
    def is_plain(self) -> bool:
        return not (self.quoted or self.sign or self.is_literal)

    @property
    def words(self) -> list[str]:
        return [word for word in WORD.findall(_POSSESSIVE.sub("", self.text.lower())) if fold(word)]


def read_terms(pattern: str, operators: bool) -> list[Term]:
    """With `operators`, OR, AND, a minus and a plus mean something."""
    found = [
        Term(match["plain"] or match["phrase"], *match.span(), not match["plain"], match.groupdict().get("sign") or "")
        for match in (_WITH_OPERATORS if operators else _WITHOUT_OPERATORS).finditer(pattern)
    ]
    dashes = [False, *(term.text in ("-", "–", "—") for term in found)]
    found = [replace(term, after_dash=dash) for term, dash in zip(found, dashes, strict=False)]
    found = [term for term in found if term.words or (patterns.has_wildcards(term.text) and not term.quoted)]
    if not operators:
        return found
    terms: list[Term] = []
    joining = ""
    for term, following in zip(found, [*found[1:], None], strict=False):
        is_between = terms and following and not joining and term.is_plain
        if is_between and term.text in ("OR", "AND"):
            joining = term.text
        else:
            terms.append(replace(term, after_or=joining == "OR"))
            joining = ""
    return terms


def joined(terms: Sequence[Term]) -> str:
    return " ".join(f"{'- ' * bool(at and term.after_dash)}{term.text}" for at, term in enumerate(terms))


def edited(text: str, changes: Iterable[tuple[int, int, str]]) -> str:
    """The text with something else for each of some stretches, which do not overlap."""
    for start, end, new in sorted(changes, reverse=True):
        text = text[:start] + new + text[end:]
    return " ".join(text.split())
