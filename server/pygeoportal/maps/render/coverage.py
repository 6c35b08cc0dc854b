"""Footprints reduced to what one picture can show: how many cover each pixel, and where their edges run.

The cost of drawing then depends on the size of the picture, not on the number of records.
"""

from dataclasses import dataclass

import numpy as np
import shapely
from numpy.typing import NDArray

from pygeoportal.maps.render.viewport import MARGIN, Viewport
from pygeoportal.maps.shapes import Floats, Integers, Shapes, spread
from pygeoportal.model.place.boxes import Box

_CURVE_STEPS = 96
_CROSSINGS_AT_ONCE = 200_000
_CROWD = 1500
_GATHERED = 4

# A number for each pixel. The largest picture has 16 million, so these are narrow, and changed in place.
Grid = NDArray[np.int32]


@dataclass(frozen=True)
class Coverage:
    """In pixels, counted from the lower left corner."""

    cover: Grid
    # Rows of x0, y0, x1, y1.
    outline: Floats


def area_coverage(shapes: Shapes, view: Viewport, with_outline: bool = True) -> Coverage:
    window = view.window
    cover, outlines = np.zeros((view.height, view.width), np.int32), [np.empty((0, 4))]
    if window is None:
        return Coverage(cover, outlines[0])
    boxes = np.concatenate([np.empty((0, 4)), *(_visible(shapes.boxes, window, turn) for turn in view.turns())])
    edges = [_polygon_edges(shapes.polygons, window, turn) for turn in view.turns() if len(shapes.polygons)]
    if view.upright:
        cells, kept = _cells(boxes, view)
        outlines += [_cell_outline(cells, kept[:, ::2] % 360 == 180, view)] if with_outline else []
        cover = _count_cells(cells, view)
    else:
        edges.append(_box_edges(boxes, window, view))
    if edges:
        segments, weights, drawn = _project(np.concatenate(edges), window, view)
        cover += _count_windings(segments, weights, view)
        outlines.append(_thinned(segments[drawn]))
    return Coverage(cover, np.concatenate(outlines))


def point_coverage(shapes: Shapes, view: Viewport) -> tuple[Floats, Integers]:
    """Pixel positions, and how many points each stands for. They are gathered into small cells."""
    found = [np.empty((0, 2))]
    for turn in view.turns():
        assert view.window is not None
        x, y = shapes.points[:, 0] + turn, shapes.points[:, 1]
        inside = (x >= view.window.west) & (x <= view.window.east) & (y >= view.window.south) & (y <= view.window.north)
        found.append(np.column_stack(view.to_pixels(x[inside], y[inside])))
    margin, points = MARGIN * view.scale, np.concatenate(found)
    points = points[((points >= -margin) & (points <= np.array([view.width, view.height]) + margin)).all(axis=1)]
    size = _GATHERED * view.scale
    columns, rows = ((points + margin) // size).astype(np.int64).T
    _, cell, counts = np.unique(rows * 2**20 + columns, return_inverse=True, return_counts=True)
    return np.column_stack([np.bincount(cell, axis) / counts for axis in points.T]), counts


def runs(grid: NDArray[np.integer]) -> tuple[Integers, Integers, Integers]:
    """The row, the first column and the end column of each run of equal values other than zero."""
    padded = np.pad(grid, ((0, 0), (1, 1)))
    rows, columns = np.nonzero(padded[:, 1:] != padded[:, :-1])
    starts = np.flatnonzero(padded[rows, columns + 1])
    return rows[starts], columns[starts], columns[starts + 1]


def _visible(boxes: Floats, window: Box, turn: float) -> Floats:
    west, south, east, north = boxes.T
    meets = (
        (west <= window.east - turn) & (east >= window.west - turn) & (south <= window.north) & (north >= window.south)
    )
    return np.asarray(boxes[meets] + np.array([turn, 0, turn, 0]))


def _cells(boxes: Floats, view: Viewport) -> tuple[Integers, Floats]:
    """The first and last column and row of each box that shows, so that the smallest has a pixel; and those boxes."""
    limits = np.array([view.width, view.height])
    low = np.floor(np.column_stack(view.to_pixels(boxes[:, 0], boxes[:, 1])) + 1e-6)
    high = np.maximum(np.ceil(np.column_stack(view.to_pixels(boxes[:, 2], boxes[:, 3])) - 1e-6) - 1, low)
    seen = (high[:, 0] >= 0) & (high[:, 1] >= 0) & (low[:, 0] < view.width) & (low[:, 1] < view.height)
    return np.hstack([np.clip(low[seen], -1, limits), np.clip(high[seen], -1, limits)]).astype(np.int64), boxes[seen]


def _summed_steps(rises: Integers, falls: Integers, height: int, width: int) -> Grid:
    """Along each row, how many rises less falls there have been."""
    steps = np.zeros(height * width, np.int32)
    np.add.at(steps, rises, np.int32(1))
    np.subtract.at(steps, falls, np.int32(1))
    grid = steps.reshape(height, width)
    return np.cumsum(grid, axis=1, out=grid)


def _count_cells(cells: Integers, view: Viewport) -> Grid:
    x0, y0, x1, y1 = (cells + np.array([1, 1, 2, 2])).T
    width = view.width + 3
    rises, falls = (
        np.concatenate([y0 * width + x0, y1 * width + x1]),
        np.concatenate([y0 * width + x1, y1 * width + x0]),
    )
    grid = _summed_steps(rises, falls, view.height + 3, width)
    return np.cumsum(grid, axis=0, out=grid)[1:-2, 1:-2]


def _cell_outline(cells: Integers, on_dateline: NDArray[np.bool_], view: Viewport) -> Floats:
    x0, y0, x1, y1 = (cells + 1).T
    level = _merged_lines((y0, y1), x0, x1, view.height, view.width)
    # A cut at the dateline is no side, so it goes into the margin, which is not drawn.
    plumb = _merged_lines((x0 * ~on_dateline[:, 0], x1 * ~on_dateline[:, 1]), y0, y1, view.width, view.height)
    return np.concatenate([level, plumb[:, [1, 0, 3, 2]]])


def _merged_lines(sides: tuple[Integers, Integers], first: Integers, last: Integers, rows: int, length: int) -> Floats:
    width = length + 3
    rises, falls = (np.concatenate([side * width + at for side in sides]) for at in (first, last + 1))
    inked = _summed_steps(rises, falls, rows + 2, width)[1:-1] > 0
    row, start, end = runs(inked.view(np.int8))
    return np.column_stack([start - 1.0, row + 0.5, end - 1.0, row + 0.5])


# An edge is a row of longitude, latitude, longitude, latitude, weight. Outer rings run clockwise.


def _box_edges(boxes: Floats, window: Box, view: Viewport) -> Floats:
    low, high = np.array([window.west, window.south] * 2), np.array([window.east, window.north] * 2)
    boxes, weights = np.clip(boxes, low, high), np.ones(len(boxes))
    if len(boxes) > _CROWD:
        steps = min(2 * max(view.width, view.height), 2**15 - 1)
        grid = np.round((boxes - low) / (high - low) * steps).astype(np.int64)
        _, kept, counts = np.unique(grid @ 2 ** np.array([45, 30, 15, 0]), return_index=True, return_counts=True)
        boxes, weights = boxes[kept], counts.astype(np.float64)
    sides = ([0, 1, 0, 3], [0, 3, 2, 3], [2, 3, 2, 1], [2, 1, 0, 1])
    return np.concatenate([np.column_stack([boxes[:, side], weights]) for side in sides])


def _polygon_edges(polygons: NDArray[np.object_], window: Box, turn: float) -> Floats:
    frame = shapely.box(window.west - turn, window.south, window.east - turn, window.north)
    west, south, east, north = shapely.bounds(polygons).T
    left, bottom, right, top = frame.bounds
    near = (west <= right) & (east >= left) & (south <= top) & (north >= bottom)
    cut = near & ((west < left) | (east > right) | (south < bottom) | (north > top))
    pieces = shapely.get_parts(shapely.intersection(shapely.make_valid(polygons[cut]), frame))
    pieces = shapely.orient_polygons(np.concatenate([polygons[near & ~cut], pieces]), exterior_cw=True)
    points, ring = shapely.get_coordinates(shapely.get_rings(pieces), return_index=True)
    points = points + np.array([turn, 0])
    edges: Floats = np.column_stack([points[:-1], points[1:], np.ones(max(len(points) - 1, 0))])
    return edges[np.flatnonzero(ring[:-1] == ring[1:])]


def _project(edges: Floats, window: Box, view: Viewport) -> tuple[Floats, Floats, NDArray[np.bool_]]:
    """Edges as short segments in pixels, with their weights, and whether each is a real side of a footprint."""
    x0, y0, x1, y1, weights = edges.T
    on_meridian = np.isclose(np.abs(x0) % 360, 180) & (not view.upright)
    on_frame = np.isclose(x0, window.west, 0, 1e-9) | np.isclose(x0, window.east, 0, 1e-9)
    on_parallel = (y0 <= window.south) | (y0 >= window.north)
    real = ~(((x0 == x1) & (on_meridian | on_frame)) | ((y0 == y1) & on_parallel))
    reach = np.maximum(np.abs(x1 - x0) / (window.east - window.west), np.abs(y1 - y0) / (window.north - window.south))
    counts = np.maximum(np.ceil(reach * (1 if view.crs.code == 4326 else 2 * _CURVE_STEPS)), 1).astype(np.int64)
    edge, step = spread(counts)
    ends: list[Floats] = []
    for share in (step / counts[edge], (step + 1) / counts[edge]):
        ends += view.to_pixels(x0[edge] * (1 - share) + x1[edge] * share, y0[edge] * (1 - share) + y1[edge] * share)
    segments = np.column_stack(ends)
    finite = np.isfinite(segments).all(axis=1)
    x, y = segments[finite, ::2], segments[finite, 1::2]
    seen = (
        (x.max(axis=1) >= -1)
        & (x.min(axis=1) <= view.width + 1)
        & (y.max(axis=1) >= -1)
        & (y.min(axis=1) <= view.height + 1)
    )
    return segments[finite], weights[edge][finite], real[edge][finite] & seen


def _count_windings(segments: Floats, weights: Floats, view: Viewport) -> Grid:
    """Along each row, the count goes up where an edge rises across it and down where one falls."""
    width = view.width + 1
    steps = np.zeros(view.height * width, np.int32)
    ends = np.clip(np.ceil(segments[:, 1::2] - 0.5), 0, view.height).astype(np.int64)
    first, heights = ends.min(axis=1), np.abs(ends[:, 1] - ends[:, 0])
    for chunk in np.array_split(np.flatnonzero(heights), heights.sum() // _CROSSINGS_AT_ONCE + 1):
        which, step = spread(heights[chunk])
        x0, y0, x1, y1 = segments[chunk][which].T
        rows = first[chunk][which] + step
        columns = np.clip(np.round(x0 + (rows + 0.5 - y0) / (y1 - y0) * (x1 - x0)), 0, view.width).astype(np.int64)
        np.add.at(steps, rows * width + columns, (np.sign(y1 - y0) * weights[chunk][which]).astype(np.int32))
    grid = steps.reshape(view.height, width)
    np.cumsum(grid, axis=1, out=grid)
    np.abs(grid, out=grid)
    return grid[:, :-1]


def _thinned(segments: Floats) -> Floats:
    """Without the segments that repeat another's pixels; one shorter than a pixel is made that long."""
    if len(segments) > _CROWD:
        grid = np.clip(np.round(segments) + 1000, 0, 2**15 - 1).astype(np.int64)
        segments = segments[np.unique(grid @ 2 ** np.array([45, 30, 15, 0]), return_index=True)[1]]
    tiny = np.abs(segments[:, 2:] - segments[:, :2]).max(axis=1, initial=0) < 0.25
    return np.asarray(segments + tiny[:, None] * np.array([-0.5, 0, 0.5, 0]))
