"""The parts of a person's name."""

import re
from collections.abc import Sequence
from typing import NamedTuple

_PARTICLES = frozenset("van von de der den del della da das di do dos du la le ten ter al el bin".split())
_SUFFIX = re.compile(r",?\s+(?:[JS]r\.?|I{2,3}|IV|Ph\.?D\.?)$")


class PersonalName(NamedTuple):
    given: str
    surname: str


def split_name(name: str, stated_surnames: Sequence[str] = ()) -> PersonalName:
    """The surname is the one stated, else what precedes a comma, else the last word with its particles."""
    for surname in sorted(stated_surnames, key=len, reverse=True):
        if f" {name}".endswith(f" {surname}"):
            return PersonalName(name.removesuffix(surname).strip(), surname)
    surname, comma, given = _SUFFIX.sub("", name).partition(",")
    if comma:
        return PersonalName(given.strip(), surname.strip())
    words = surname.split()
    start = next((at for at, word in enumerate(words) if at and word.lower() in _PARTICLES), len(words) - 1)
    return PersonalName(" ".join(words[:start]), " ".join(words[start:]))
