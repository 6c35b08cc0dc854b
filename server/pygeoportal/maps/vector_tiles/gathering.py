"""Fewer features for a crowded tile: those of like size at the same place are taken together."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from pygeoportal.maps.render.pixel_boxes import Sides
from pygeoportal.maps.shapes import Integers

TILE_PIXELS = 256
# How far a tile reaches into its neighbours, so that no client draws an edge or half a symbol at its border.
BUFFER = 8
MOST_FEATURES = 2500
# Those that cover all of a tile look alike, and would be in every one.
_MOST_AROUND = 250
# From fine to coarse, as powers of 2: the pixels of the smallest cells, and how many cells span a larger feature.
_STAGES = ((1, 3), (2, 2), (2, 1), (3, 0), (4, 0), (5, 0), (6, 0))
_SIZES = 11
# The cells line up with those of the next tile.
_ORIGIN = 64


def meeting_tile(sides: Sides) -> Integers:
    return np.flatnonzero((sides[2:] >= -BUFFER).all(axis=0) & (sides[:2] < TILE_PIXELS + BUFFER).all(axis=0))


def clipped(sides: Sides) -> Sides:
    return np.clip(sides, -BUFFER, TILE_PIXELS + BUFFER)


def groupings(sides: Sides) -> Iterator[tuple[Integers, Integers]]:
    """Ever coarser ways to group some clipped boxes: the group of each, and the size of each group."""
    count = sides.shape[1]
    is_around = (sides[:2] <= 0).all(axis=0) & (sides[2:] >= TILE_PIXELS).all(axis=0)
    if count <= MOST_FEATURES and is_around.sum() <= _MOST_AROUND:
        yield np.arange(count), np.ones(count, np.int64)
    if is_around.any() and count - is_around.sum() < MOST_FEATURES:
        yield _numbered(np.where(is_around, 0, np.arange(1, count + 1)))
    powers = np.frexp(np.maximum(np.maximum(sides[2] - sides[0], sides[3] - sides[1]), 1))[1].astype(np.int16)
    powers[is_around] = _SIZES - 1
    x, y = ((sides[:2] + sides[2:]) / 2 + _ORIGIN).astype(np.int16)
    # The finest stages would not be enough for a great crowd, and each takes time.
    for least, parts in _STAGES[0 if count < 20 * MOST_FEATURES else 2 :]:
        shift, width = np.maximum(powers - parts, least), (TILE_PIXELS + 2 * _ORIGIN) >> least
        keys = (np.maximum(powers, least) * np.intp(width) + (y >> shift)) * width + (x >> shift)
        if np.count_nonzero(np.bincount(keys)) <= MOST_FEATURES:
            yield _numbered(keys)


def _numbered(keys: NDArray[np.integer]) -> tuple[Integers, Integers]:
    sizes = np.bincount(keys)
    return (np.cumsum(sizes > 0) - 1).take(keys), sizes[sizes > 0]
