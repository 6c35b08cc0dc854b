"""Ordinary geometries, brought from longitude and latitude into a view."""

import numpy as np
import shapely

from pygeoportal.maps.render.viewport import Viewport
from pygeoportal.maps.shapes import Floats, Geometries, Integers
from pygeoportal.model.place.boxes import Box

_CURVE_STEPS = 180


class Geography:
    """Geometries with a spatial index."""

    def __init__(self, geometries: Geometries) -> None:
        self.geometries = geometries
        self.tree = shapely.STRtree(geometries)
        self._bounds = shapely.bounds(geometries)

    def in_view(self, view: Viewport, least_pixels: float = 0) -> tuple[Integers, Geometries]:
        """The positions of those that show, and their shapes in the units of the view."""
        positions, shapes = [np.empty(0, np.int64)], [np.empty(0, object)]
        for turn, region in zip(view.turns(), view.regions(), strict=True):
            found = np.sort(self.tree.query(shapely.box(*region)))
            sizes = (self._bounds[found, 2:] - self._bounds[found, :2]).max(axis=1, initial=0)
            found = found[sizes >= least_pixels * view.degrees_per_pixel]
            cut = self.geometries[found]
            crossing = ((self._bounds[found, :2] < region[:2]) | (self._bounds[found, 2:] > region[2:])).any(axis=1)
            cut[crossing] = shapely.clip_by_rect(cut[crossing], *region)
            moved = projected(cut, region, turn, view)
            usable = np.isfinite(shapely.bounds(moved)).all(axis=1)
            positions.append(found[usable])
            shapes.append(moved[usable])
        return np.concatenate(positions), np.concatenate(shapes)


def projected(shapes: Geometries, region: Box, turn: float, view: Viewport) -> Geometries:
    """Shapes that were cut to one of the view's regions, in its units."""
    if not view.upright:
        shapes = shapely.segmentize(shapes, max(region.east - region.west, region.north - region.south) / _CURVE_STEPS)
    return np.asarray(shapely.transform(shapes, lambda points: _in_units(points, turn, view)))


def _in_units(points: Floats, turn: float, view: Viewport) -> Floats:
    columns, rows = view.to_pixels(points[:, 0] + turn, points[:, 1])
    return np.column_stack(view.to_units(columns, rows))
