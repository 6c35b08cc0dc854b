"""Ordinary geometries, brought from longitude and latitude into a view."""

from functools import cached_property

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely.errors import GEOSException

from pygeoportal.maps.render.viewport import Viewport
from pygeoportal.maps.shapes import Floats, Geometries, Integers
from pygeoportal.model.place.boxes import Box
from pygeoportal.model.place.empty_parts import have_empty_parts, without_empty_parts
from pygeoportal.model.place.footprint import Geometry

_CURVE_STEPS = 180


class Geography:
    """Geometries with a spatial index."""

    def __init__(self, geometries: Geometries) -> None:
        self.geometries = geometries
        self.tree = shapely.STRtree(geometries)
        self._bounds = shapely.bounds(geometries)

    @cached_property
    def _drawable(self) -> Geometries:
        """Cutting turns a ring that crosses itself inside out, and bending fails on parts of no length."""
        mended, is_broken = self.geometries.copy(), ~shapely.is_valid(self.geometries)
        mended[is_broken] = shapely.make_valid(mended[is_broken], method="structure")
        for at in np.flatnonzero(have_empty_parts(mended)):
            mended[at] = without_empty_parts(mended[at])
        return mended

    def related(self, relation: str, other: Geometry) -> Integers:
        """The positions of those that stand to a geometry as one of Shapely's predicates says."""
        near, holds = np.sort(self.tree.query(other)), getattr(shapely, relation)
        try:
            passed: NDArray[np.bool_] = holds(self.geometries[near], other)
        except GEOSException:
            passed = holds(shapely.make_valid(self.geometries[near]), other)
        return near[passed]

    def in_view(
        self, view: Viewport, least_pixels: float = 0, among: NDArray[np.bool_] | None = None
    ) -> tuple[Integers, Geometries]:
        """The positions of those that show, and their shapes in the units of the view."""
        positions, shapes = [np.empty(0, np.int64)], [np.empty(0, object)]
        for turn, region in zip(view.turns(), view.regions(), strict=True):
            found = np.sort(self.tree.query(shapely.box(*region)))
            found = found if among is None else found[among[found]]
            sizes = (self._bounds[found, 2:] - self._bounds[found, :2]).max(axis=1, initial=0)
            found = found[sizes >= least_pixels * view.degrees_per_pixel]
            cut = self._drawable[found]
            crossing = ((self._bounds[found, :2] < region[:2]) | (self._bounds[found, 2:] > region[2:])).any(axis=1)
            cut[crossing] = _clipped(cut[crossing], region)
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


def _clipped(geometries: Geometries, region: Box) -> Geometries:
    try:
        clipped: Geometries = shapely.clip_by_rect(geometries, *region)
    except GEOSException:
        # Real data have rings that cross themselves or enclose nothing.
        clipped = shapely.intersection(shapely.make_valid(geometries), shapely.box(*region))
    return clipped


def _in_units(points: Floats, turn: float, view: Viewport) -> Floats:
    columns, rows = view.to_pixels(points[:, 0] + turn, points[:, 1])
    return np.column_stack(view.to_units(columns, rows))
