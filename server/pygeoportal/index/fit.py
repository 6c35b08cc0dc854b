"""How well a footprint fits a search box, and the time covered a period.

Fit is the share of the footprint that lies in the box, times a factor from 0.5 to 1 for how much of the
box it fills. So the box itself scores 1, a point in it 0.5, and the whole globe next to nothing. The fit of time is
the same in one dimension.
"""

import numpy as np
from numpy.typing import NDArray

from pygeoportal.model.place.boxes import Box

# Points and lines get this much width, so that they have a share inside.
_MARGIN = 1e-6
# What lies in a place may stick out of it by this share of its size, and by this many degrees of a small one.
_OVERHANG, _LEAST_OVERHANG = 0.15, 0.3


def reach(part: Box, place: Box) -> Box:
    """How far a box may go that lies in one part of a place."""
    wide, tall = (max(_OVERHANG * size, _LEAST_OVERHANG) for size in (place.width, place.north - place.south))
    return Box(part.west - wide, part.south - tall, part.east + wide, part.north + tall)


def area(box: Box) -> float:
    return (box.width + 2 * _MARGIN) * (box.north - box.south + 2 * _MARGIN)


def fits(envelopes: NDArray[np.float64], box: Box) -> NDArray[np.float64]:
    west, south, east, north = envelopes.T
    east = np.where(east < west, east + 360, east) + _MARGIN
    west, south, north = west - _MARGIN, south - _MARGIN, north + _MARGIN
    left, right = box.west - _MARGIN, box.west + box.width + _MARGIN
    wide = sum(
        np.clip(np.minimum(east + turn, right) - np.maximum(west + turn, left), 0, None) for turn in (-360, 0, 360)
    )
    tall = np.clip(np.minimum(north, box.north + _MARGIN) - np.maximum(south, box.south - _MARGIN), 0, None)
    shared = np.minimum(wide, np.minimum(east - west, right - left)) * tall
    fit: NDArray[np.float64] = shared / ((east - west) * (north - south)) * (0.5 + 0.5 * shared / area(box))
    return np.asarray(np.round(np.nan_to_num(fit, nan=-1), 7), np.float64)


def areas_that_can_reach(fit: float, box: Box) -> tuple[float, float]:
    """The range of areas outside which no footprint fits a box this well."""
    fit -= 1e-6
    return (2 * fit - 1) * area(box), area(box) / fit


def period_fits(intervals: NDArray[np.float64], count: int, low: int, high: int) -> NDArray[np.float64]:
    """For so many records, of which each interval is a row: the record's position, the start and the end."""
    records, starts, ends = intervals[:, 0].astype(np.int64), intervals[:, 1], intervals[:, 2]
    shared = np.bincount(records, np.clip(np.minimum(ends, high) - np.maximum(starts, low) + 1, 0, None), count)
    whole = np.maximum(np.bincount(records, ends - starts + 1, count), 1)
    return np.asarray(shared / whole * (0.5 + 0.5 * np.minimum(shared / (high - low + 1), 1)), np.float64)
