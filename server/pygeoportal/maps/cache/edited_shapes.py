"""The shapes of a shapefile as a settled bulk and the changes since, so that an edit copies little."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from pygeoportal.maps.shapes import Integers, Shapes
from pygeoportal.model.place.boxes import Box

_MOST_CHANGES = 2000


@dataclass(frozen=True)
class EditedShapes:
    settled: Shapes = field(default_factory=Shapes)
    # The records whose settled shapes no longer hold.
    gone: Integers = field(default_factory=lambda: np.empty(0, np.int64))
    recent: Shapes = field(default_factory=Shapes)

    def changed(self, removed: Integers, added: Shapes) -> "EditedShapes":
        """Without the shapes of some records, and then with some more."""
        recent = Shapes.joined([self.recent.without(removed), added])
        edited = EditedShapes(self.settled, np.union1d(self.gone, removed), recent)
        return edited if len(edited.gone) + recent.size <= _MOST_CHANGES else EditedShapes(edited.whole())

    def whole(self) -> Shapes:
        return Shapes.joined([self.settled.without(self.gone), self.recent])

    def near(self, parts: Sequence[Box]) -> Shapes:
        return Shapes.joined([self.settled.near(parts).without(self.gone), self.recent.near(parts)])
