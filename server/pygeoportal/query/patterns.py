"""Wildcard patterns. Inside the tree, two private-use characters stand for the wildcards of every syntax."""

import re
from collections.abc import Callable

from pygeoportal import limits
from pygeoportal.errors import RequestError

ANY = "\ue000"
ONE = "\ue001"
_WILDCARD = re.compile(f"[{ANY}{ONE}]")


def literal(text: str) -> str:
    """The pattern that matches just this text."""
    return _WILDCARD.sub("\ufffd", text).encode("utf-8", "replace").decode()


def read_pattern(text: str, many: str, one: str, escape: str) -> str:
    """A pattern from a syntax with these wildcard, single and escape characters."""
    signs = {sign: meaning for sign, meaning in ((one, ONE), (many, ANY)) if sign}
    alternatives = [f"{re.escape(escape)}(.)"] * bool(escape) + [re.escape(sign) for sign in signs]
    pattern = literal(text)
    if alternatives:
        pattern = re.sub("|".join(alternatives), lambda m: signs.get(m[0]) or m[1], pattern, flags=re.DOTALL)
    if has_wildcards(pattern) and len(pattern) > limits.PATTERN_CHARACTERS:
        raise RequestError(f"a pattern is longer than the limit of {limits.PATTERN_CHARACTERS:,} characters")
    return re.sub(f"{ANY}+", ANY, pattern)


def typed(text: str) -> str:
    """The pattern of the portal's search box. In a long pasted text, a star is punctuation."""
    return read_pattern(text, "*" * (len(text) <= limits.PATTERN_CHARACTERS), "", "")


def written(pattern: str) -> str:
    """The reverse of `typed`."""
    return pattern.replace("*", " ").replace(ANY, "*")


def has_wildcards(pattern: str) -> bool:
    return ANY in pattern or ONE in pattern


def fixed_start(pattern: str) -> str:
    return _WILDCARD.split(pattern, maxsplit=1)[0]


def matcher(pattern: str) -> Callable[[str], bool]:
    """A test of whole values. Atomic groups keep it from backtracking, however many wildcards there are."""
    first, *rest = (".".join(map(re.escape, piece.split(ONE))) for piece in pattern.split(ANY))
    middle = "".join(f"(?>.*?{piece})" for piece in rest[:-1])
    expression = re.compile(first + middle + (f".*{rest[-1]}" if rest else ""), re.DOTALL)
    return lambda value: expression.fullmatch(value) is not None


def within_edits(one: str, other: str, edits: int) -> bool:
    """An edit adds, drops or changes a letter, or swaps two."""
    if one == other or edits == 0 or abs(len(one) - len(other)) > edits:
        return one == other
    same = next((n for n, (a, b) in enumerate(zip(one, other, strict=False)) if a != b), min(len(one), len(other)))
    one, other = one[same:], other[same:]
    rests = [(one[1:], other), (one, other[1:]), (one[1:], other[1:])]
    rests += [(one[2:], other[2:])] if one[:2] == other[1::-1] else []
    return any(within_edits(*rest, edits - 1) for rest in rests)
