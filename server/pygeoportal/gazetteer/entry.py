"""A place with all its names, on its way from a source into a place file."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from pygeoportal.model.place.boxes import Box


@dataclass(eq=False, slots=True)
class Entry:
    name: str
    kind: str
    box: Box
    # In inhabitants, or what stands for them.
    importance: float
    # Whether its usual names mean it, however small it is and however short they are.
    famous: bool = True
    translations: dict[str, str] = field(default_factory=dict)
    synonyms: Sequence[str] = ()
    other_names: Sequence[str] = ()
    code: str = ""
    division: "Entry | None" = None
    country: "Entry | None" = None
    # For a place that lies in no other entry.
    within: str = ""
