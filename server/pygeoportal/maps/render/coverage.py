"""A class of areas reduced to what a picture can show, so that the cost of drawing does not grow with their number."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from pygeoportal.maps.render.size_classes import Cells, SizeClass
from pygeoportal.maps.render.tracing import Grid, traced_coverage
from pygeoportal.maps.render.viewport import Viewport
from pygeoportal.maps.shapes import Floats, Integers, Shapes

_BATCH = 2**14


@dataclass(frozen=True)
class Coverage:
    # How many areas cover each pixel, and how many upright boxes have their rim on it.
    cover: Grid
    rims: Grid | None
    # The outlines of the other areas: rows of x0, y0, x1, y1, and how many areas share that segment.
    outline: Floats


def coverage_of(areas: SizeClass, view: Viewport, rim_pixels: int) -> Coverage:
    boxes, rims, outline = _batches(areas.cells), None, np.empty((0, 5))
    if rim_pixels and (boxes or areas.specks):
        cover, rims = _counted([boxes, _insides(boxes, areas, rim_pixels)], view)
        if areas.specks:
            cover += areas.specks.cover()
            rims += areas.specks.cover(rim_pixels)
        np.subtract(cover, rims, out=rims)
    else:
        (cover,) = _counted([boxes], view)
        if areas.specks:
            cover += areas.specks.cover()
    if areas.shapes:
        traced, outline = traced_coverage(Shapes.joined(areas.shapes), view)
        cover += traced
    return Coverage(cover, rims, outline)


def box_outline(areas: SizeClass, view: Viewport) -> Floats:
    """The sides of the upright boxes as segments through the middles of pixels, none of them twice."""
    x0, y0, x1, y1 = _joined(areas.cells)
    level = [(row, x0, x1, 1) for row in (y0, y1 - 1)]
    plumb = [(column, y0, y1, 1) for column in (x0, x1 - 1)]
    left, right = _joined(areas.cut_left), _joined(areas.cut_right)
    plumb += [(left[0], left[1], left[3], -1), (right[2] - 1, right[1], right[3], -1)]
    upright = _merged_lines(plumb, view.width, view.height)[:, [1, 0, 3, 2]]
    return np.concatenate([_merged_lines(level, view.height, view.width), upright])


def runs(grid: NDArray[np.integer]) -> tuple[Integers, Integers, Integers]:
    """The row, the first column and the end column of each run of equal values other than zero."""
    padded = np.pad(grid, ((0, 0), (1, 1)))
    rows, columns = np.nonzero(padded[:, 1:] != padded[:, :-1])
    starts = np.flatnonzero(padded[rows, columns + 1])
    return rows[starts], columns[starts], columns[starts + 1]


def _insides(boxes: list[Cells], areas: SizeClass, rim: int) -> list[Cells]:
    inward = np.array([[rim], [rim], [-rim], [-rim]], np.int16)
    # A cut at the dateline is no side, so there the inside reaches it.
    lefts = [np.stack([x0, y0 + rim, x0 + rim, y1 - rim]) for x0, y0, _, y1 in _batches(areas.cut_left)]
    rights = [np.stack([x1 - rim, y0 + rim, x1, y1 - rim]) for _, y0, x1, y1 in _batches(areas.cut_right)]
    return _batches([*(cells + inward for cells in boxes), *lefts, *rights])


def _batches(blocks: list[Cells]) -> list[Cells]:
    """Few, since each has a fixed cost, but small enough for the processor's cache."""
    if not (count := sum(block.shape[1] for block in blocks)):
        return []
    joined = np.concatenate(blocks, axis=1)
    return [joined[:, start : start + _BATCH] for start in range(0, count, _BATCH)]


def _joined(blocks: list[Cells]) -> Integers:
    return np.concatenate([np.empty((4, 0), np.int64), *blocks], axis=1)


def _counted(sets: list[list[Cells]], view: Viewport) -> list[Grid]:
    """For one or two sets of boxes, how many cover each pixel.

    Each box is a step up at two of its corners and down at the others, summed along both axes. Those sums are the slow
    part, so two sets share them as the halves of one number.
    """
    width, kind = view.width + 1, np.dtype(f"<i{4 * len(sets)}")
    steps, limits = np.zeros((view.height + 1) * width, kind), np.array([[view.width], [view.height]], np.int16)
    for half, batches in enumerate(sets):
        step = kind.type(1 << 32 * half)
        for cells in batches:
            low = np.minimum(np.maximum(cells[:2], 0), limits)
            (x0, bottom), (x1, top) = (
                low.astype(np.intp),
                np.maximum(np.minimum(cells[2:], limits), low).astype(np.intp),
            )
            bottom *= width
            top *= width
            for corner, change in ((bottom + x0, step), (top + x1, step), (bottom + x1, -step), (top + x0, -step)):
                np.add.at(steps, corner, change)
    grid = steps.reshape(-1, width)
    np.cumsum(np.cumsum(grid, axis=1, out=grid), axis=0, out=grid)
    halves = grid.view("<i4").reshape(-1, width, len(sets))
    return [np.ascontiguousarray(halves[:-1, :-1, half]) for half in range(len(sets))]


def _merged_lines(lines: list[tuple[Integers, Integers, Integers, int]], rows: int, length: int) -> Floats:
    """From the row, start, end and weight of each line."""
    steps = np.zeros((rows + 2, length + 3), np.int32)
    for row, start, end, weight in lines:
        for at, step in ((start, weight), (end, -weight)):
            np.add.at(steps, (np.clip(row, -1, rows) + 1, np.clip(at, -1, length + 1) + 1), np.int32(step))
    row, start, end = runs((np.cumsum(steps, axis=1, out=steps)[1:-1] > 0).view(np.int8))
    return np.column_stack([start - 1.0, row + 0.5, end - 1.0, row + 0.5])
