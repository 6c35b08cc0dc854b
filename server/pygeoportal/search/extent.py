"""Where a search's matches lie, for a map to show."""

import numpy as np
from numpy.typing import NDArray

from pygeoportal.model.place.boxes import Box, wrap
from pygeoportal.query.fields import BY_NAME
from pygeoportal.query.tree import Query
from pygeoportal.search.view import View

_SIDES = [BY_NAME[f"{side}BoundCoord"] for side in ("west", "south", "east", "north")]
# Beyond so many matches, a sample of them is enough.
_EXACT = 1000
# In degrees of longitude: what is wider would hide where the others lie.
_NEARLY_GLOBAL = 300


def extent(view: View, query: Query, total: int) -> Box | None:
    """None if no match is anywhere in particular."""
    counted = view if total <= _EXACT else view.sampled()
    boxes = counted.table(_SIDES, query)
    west, south, east, north = boxes.T
    is_local = np.where(east < west, 360, 0) + east - west < _NEARLY_GLOBAL
    # Failing those, a ring around a pole or the tropics is somewhere too.
    boxes = boxes[is_local if is_local.any() else north - south < _NEARLY_GLOBAL / 5]
    return _around(boxes) if len(boxes) else None


def _around(boxes: NDArray[np.float64]) -> Box:
    """It leaves out the widest stretch of longitude that no box has, be that at the dateline or not."""
    west, south, east, north = boxes[np.argsort(boxes[:, 0])].T
    east = np.where(east < west, east + 360, east)
    reach = np.maximum.accumulate(np.maximum(east, east.max() - 360))
    gaps = np.append(west[1:], west[0] + 360) - reach
    at = int(gaps.argmax())
    sides = (float(west[(at + 1) % len(west)]), wrap(float(reach[at]))) if gaps[at] > 0 else (-180.0, 180.0)
    return Box(sides[0], float(south.min()), sides[1], float(north.max()))
