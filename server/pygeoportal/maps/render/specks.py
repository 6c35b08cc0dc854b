"""Areas too small to show their shape. Most of a large catalogue's are, and only their centres need be counted."""

import numpy as np

from pygeoportal.maps.render.pixel_boxes import axes_of
from pygeoportal.maps.render.tracing import Grid
from pygeoportal.maps.render.viewport import Viewport
from pygeoportal.maps.shapes import Shapes


class Specks:
    """Squares of one size in an upright view."""

    def __init__(self, view: Viewport, side: int) -> None:
        self._view, self._side = view, side
        # By its upper right pixel, after a row and a column of zeros: how many lie there, and later the sums of those.
        self._corners: Grid = np.zeros((view.height + side, view.width + side), np.int32)
        self._is_summed = False

    def take(self, block: Shapes) -> bool:
        """Count the areas of a block, if all are small enough."""
        view, side, is_mercator = self._view, self._side, self._view.crs.code == 3857
        (left, per_degree), (bottom, per_unit) = axes_of(view)
        widest, tallest = block.greatest_sides
        if max(widest * per_degree, (block.greatest_northing_span if is_mercator else tallest) * per_unit) >= side - 1:
            return False
        (south, north), (rows, columns) = block.northings if is_mercator else block.bounds[1::2], self._corners.shape
        y = (south + north) * (per_unit / 2) + ((side + 1) / 2 - bottom * per_unit)
        x = (block.bounds[0] + block.bounds[2]) * (per_degree / 2) + ((side + 1) / 2 - left * per_degree)
        at_latitude = (y >= 1) & (y < rows)
        for shift in (turn * per_degree for turn in view.turns()):
            kept = (at_latitude & (x >= 1 - shift) & (x < columns - shift)).nonzero()[0]
            across, up = (x, y) if len(kept) == len(x) else (x.take(kept), y.take(kept))
            np.add.at(
                self._corners.ravel(), up.astype(np.intp) * columns + (across + shift).astype(np.intp), np.int32(1)
            )
        return True

    def cover(self, inset: int = 0) -> Grid:
        """How many cover each pixel, without so many pixels of their rims. No more can be taken after this."""
        if not self._is_summed:
            np.cumsum(np.cumsum(self._corners, axis=1, out=self._corners), axis=0, out=self._corners)
            self._is_summed = True
        sums, near, far = self._corners, inset, max(self._side - inset, inset)
        strips = sums[far:][: self._view.height] - sums[near:][: self._view.height]
        return strips[:, far:][:, : self._view.width] - strips[:, near:][:, : self._view.width]
