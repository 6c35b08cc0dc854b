"""Polygons, and boxes that a projection bends, reduced to how many cover each pixel and where their edges run."""

import numpy as np
import shapely
from numpy.typing import NDArray

from pygeoportal.maps.render.viewport import Viewport
from pygeoportal.maps.shapes import Floats, Shapes, spread
from pygeoportal.model.place.boxes import Box

_CURVE_STEPS = 96
_CROSSINGS_AT_ONCE = 200_000
_CROWD = 1500

# A number for each pixel, from the lowest row up. The largest picture has 16 million, so these are narrow.
Grid = NDArray[np.int32]


def traced_coverage(shapes: Shapes, view: Viewport) -> tuple[Grid, Floats]:
    """The cover, and the outline in pixels as rows of x0, y0, x1, y1 and the number of shapes that share it."""
    window = view.window
    assert window is not None
    boxes = np.concatenate([np.empty((0, 4)), *(_visible(shapes.boxes, window, turn) for turn in view.turns())])
    edges = [_polygon_edges(shapes.polygons, window, turn) for turn in view.turns() if len(shapes.polygons)]
    segments, weights, drawn = _project(np.concatenate([_box_edges(boxes, window, view), *edges]), window, view)
    return _count_windings(segments, weights, view), _thinned(segments[drawn], weights[drawn])


def _visible(boxes: Floats, window: Box, turn: float) -> Floats:
    west, south, east, north = boxes.T
    meets = (
        (west <= window.east - turn) & (east >= window.west - turn) & (south <= window.north) & (north >= window.south)
    )
    return np.asarray(boxes[meets] + np.array([turn, 0, turn, 0]))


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


def _thinned(segments: Floats, weights: Floats) -> Floats:
    """Each segment once, with its weight, and in a crowd once for its pixels. None is shorter than a pixel."""
    if len(segments) > _CROWD:
        keys = np.clip(np.round(segments) + 1000, 0, 2**15 - 1).astype(np.int64) @ 2 ** np.array([45, 30, 15, 0])
    else:
        keys = np.ascontiguousarray(segments).view("V32").ravel()
    _, first, group = np.unique(keys, return_index=True, return_inverse=True)
    segments = segments[first]
    tiny = np.abs(segments[:, 2:] - segments[:, :2]).max(axis=1, initial=0) < 0.25
    return np.column_stack([segments + tiny[:, None] * np.array([-0.5, 0, 0.5, 0]), np.bincount(group, weights)])
