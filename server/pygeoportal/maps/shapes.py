"""Footprints as arrays, ready to be drawn."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Integers = NDArray[np.int64]


@dataclass(frozen=True)
class Shapes:
    """In longitude and latitude, none crossing the dateline."""

    points: Floats = field(default_factory=lambda: np.empty((0, 2)))
    boxes: Floats = field(default_factory=lambda: np.empty((0, 4)))
    # Shapely polygons that are not boxes.
    polygons: NDArray[np.object_] = field(default_factory=lambda: np.empty(0, dtype=object))

    @staticmethod
    def joined(parts: Sequence["Shapes"]) -> "Shapes":
        return Shapes(
            np.concatenate([part.points for part in parts]),
            np.concatenate([part.boxes for part in parts]),
            np.concatenate([part.polygons for part in parts]),
        )


def spread(counts: Integers) -> tuple[Integers, Integers]:
    """For items in groups of these sizes: each item's group, and its place in that."""
    groups = np.repeat(np.arange(len(counts)), counts)
    return groups, np.arange(len(groups)) - np.repeat(np.cumsum(counts) - counts, counts)
