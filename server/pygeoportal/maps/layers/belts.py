"""Boxes that go round the globe, whose centres would put a dot where no data are."""

import numpy as np

from pygeoportal.maps.shapes import Blocks, Floats, Integers, Shapes, among

# In degrees of longitude. The centre of such a box is no farther from Greenwich than the rest of the circle.
_BELT = 300
_NO_AREAS = np.zeros(0, bool)


def without_centres_of_belts(blocks: Blocks) -> Blocks:
    """The points alone. A record that also has smaller boxes keeps their centres."""
    belts = Shapes.joined([block.where(_NO_AREAS, block.bounds[2] - block.bounds[0] >= _BELT) for block in blocks])
    south, north = belts.bounds[1::2]
    has_belt, centres = among(belts.area_owners), np.sort(_key(belts.area_owners, (south + north) / 2))
    found = []
    for block in (one for one in blocks if len(one.points)):
        dropped = has_belt(block.owners[0])
        x, y = block.points[dropped].T
        keys = _key(block.owners[0][dropped], y)
        is_centre = centres.take(np.searchsorted(centres, keys), mode="clip") == keys
        dropped[dropped] = is_centre & (np.abs(x) <= 360 - _BELT)
        found.append(block.where(~dropped, _NO_AREAS))
    return found


def _key(owners: Integers, latitudes: Floats) -> Integers:
    return owners * 2**20 + np.round((latitudes + 90) * 1000).astype(np.int64)
