"""The bounds of areas in the pixels of an upright view."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from pygeoportal.maps.render.viewport import Viewport
from pygeoportal.maps.shapes import Integers, Shapes

# Four rows: the left, bottom, right and top sides. Far from the picture they are rough, which does not show.
Sides = NDArray[np.float32]


def sides_in_view(block: Shapes, view: Viewport, turns: list[float]) -> Iterator[tuple[Integers, Sides]]:
    """For each copy of the world: the positions among the block's `bounds` of those near the view, and their sides."""
    window, (west, south, east, north) = view.window, block.bounds
    if window is None or not len(west):
        return
    at_latitude = (south <= window.north) & (north >= window.south)
    (left, per_degree), up = axes_of(view)
    for turn in turns:
        rows = np.flatnonzero(at_latitude & (west <= window.east - turn) & (east >= window.west - turn))
        if not len(rows):
            continue
        low, high = block.northings if view.crs.code == 3857 else (south, north)
        across = left - turn, per_degree
        sides = np.empty((4, len(rows)), np.float32)
        for side, values, (origin, scale) in zip(sides, (west, low, east, high), (across, up) * 2, strict=True):
            np.multiply((values if len(rows) == len(west) else values.take(rows)) - origin, scale, out=side)
        yield rows, sides


def axes_of(view: Viewport) -> tuple[tuple[float, float], tuple[float, float]]:
    """The longitude at the left and the pixels for a degree; the northing at the bottom and the pixels for a unit."""
    (left, bottom, right, top), degrees = view.extent, view.degrees_per_pixel
    return (left / (right - left) * view.width * degrees, 1 / degrees), (bottom, view.height / (top - bottom))


def lengths_of(width: NDArray[np.floating], height: NDArray[np.floating]) -> NDArray[np.floating]:
    """How large areas look: as their longer side, unless they are thin."""
    return np.asarray(np.minimum(np.maximum(width, height), 8 * np.minimum(width, height)))
