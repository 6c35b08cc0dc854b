"""Where the names of places go on a map."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import IntEnum
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from pygeoportal.gazetteer.entry import Entry
from pygeoportal.gazetteer.place_file import PlaceFile

_POINT = np.dtype([("kind", "u1"), ("longitude", "f8"), ("latitude", "f8"), ("size", "f4")])
_NAMES = """
SELECT translations.name, labels.name FROM labels
LEFT JOIN translations ON translations.place = labels.place AND language = ? WHERE id = ?
"""


class Kind(IntEnum):
    CONTINENT = 0
    OCEAN = 1
    COUNTRY = 2
    # Lakes too.
    SEA = 3
    STATE = 4
    CAPITAL = 5
    TOWN = 6


@dataclass(frozen=True, slots=True)
class Label:
    name: str
    kind: Kind
    longitude: float
    latitude: float
    # Of a town, its people. Of an area, the side of a square as large, in degrees of latitude.
    size: float
    # Where its translations are. A village has none.
    entry: Entry | None = None


class Labels:
    """Those of a place file, each known by its position in `points`."""

    def __init__(self, file: PlaceFile) -> None:
        self._file = file

    @cached_property
    def points(self) -> NDArray[np.void]:
        """The `kind`, `longitude`, `latitude` and `size` of each."""
        return np.frombuffer(self._file.rows("SELECT points FROM label_points")[0][0], _POINT)

    def names(self, position: int, language: str) -> list[str]:
        """Its name in the language, if it has one, and its usual name."""
        return [name for name in self._file.rows(_NAMES, language, position)[0] if name]


def packed_points(labels: Sequence[Label]) -> bytes:
    return np.array([(one.kind, one.longitude, one.latitude, one.size) for one in labels], _POINT).tobytes()
