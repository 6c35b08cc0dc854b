"""A place with all its names, on its way from a source into a place file."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from enum import IntEnum

from pygeoportal.model.place.boxes import Box


class Grade(IntEnum):
    """How surely a name means its place."""

    # Only after another name: the TX of "Paris, TX".
    CODE = 0
    OTHER = 1
    # The name of a minor place, or a name in a language that is not a main one.
    PROPER = 2
    LIKELY = 3
    CERTAIN = 4


@dataclass(eq=False, slots=True)
class Entry:
    name: str
    kind: str
    box: Box
    # In inhabitants, or what stands for them.
    importance: float
    # Of its name, its synonyms and its names in the main languages.
    grade: Grade = Grade.CERTAIN
    translations: dict[str, str] = field(default_factory=dict)
    synonyms: Sequence[str] = ()
    other_names: Sequence[str] = ()
    code: str = ""
    division: "Entry | None" = None
    country: "Entry | None" = None
    # For a place that lies in no other entry.
    within: str = ""
