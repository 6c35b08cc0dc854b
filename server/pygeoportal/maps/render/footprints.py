"""Footprints as a few marks for Mapnik.

What a style can test depends on the place and the scale, never on the picture as a whole, so tiles join up.
"""

import math
import struct
from typing import Any

import numpy as np

from pygeoportal.maps.render.canvas import Mark
from pygeoportal.maps.render.coverage import Grid, area_coverage, point_coverage, runs
from pygeoportal.maps.render.styles import Style
from pygeoportal.maps.render.viewport import Viewport
from pygeoportal.maps.shapes import Floats, Integers, Shapes, spread

# Counts are rounded down to these.
_LEVELS = np.array([0, 1, 2, 3, 4, *(step * 10**power for power in range(4) for step in (5, 7, 10, 15, 20, 30))])
_LEVEL_OF = (np.searchsorted(_LEVELS, np.arange(2**16), "right") - 1).astype(np.int8)
# The share of a neighbourhood that is drawn on is rounded down to tenths. It spans three cells of this many pixels.
_CELL = 16
# Mapnik silently drops what exceeds its rasteriser's memory, so no mark may be huge.
_PARTS_PER_MARK = 20_000
_STRIP = 256


def footprint_marks(shapes: Shapes, view: Viewport, style: Style) -> dict[str, list[Mark]]:
    """For the shapes near a view: the parts that the style has rules for, of `wash`, `cover`, `outline` and `point`."""
    parts: dict[str, list[Mark]] = {}
    pixel = view.degrees_per_pixel * view.scale
    if style.parts & {"wash", "cover", "outline"}:
        areas = _enlarged(shapes, style.least_pixels * pixel) if style.least_pixels else shapes
        groups = areas.parted_by_size(style.vast_pixels * pixel) if "wash" in style.parts else (areas, Shapes())
        outlines = [np.empty((0, 4))]
        for name, group in zip(("wash", "cover"), reversed(groups), strict=True):
            if group.size:
                coverage = area_coverage(group, view, "outline" in style.parts)
                parts[name] = _cover(coverage.cover, view) if name in style.parts else []
                outlines.append(coverage.outline)
                # Or its grid would still be held while the next is made.
                del coverage
        parts["outline"] = _outline(np.concatenate(outlines), view) if "outline" in style.parts else []
    if "point" in style.parts:
        parts["point"] = _points(*point_coverage(shapes, view), view)
    return parts


def _enlarged(shapes: Shapes, degrees: float) -> Shapes:
    """With no box smaller than this, and a box for each point of a record that has no area."""
    lone = ~np.isin(shapes.owners[0], np.concatenate(shapes.owners[1:]))
    boxes = np.concatenate([shapes.boxes, np.tile(shapes.points[lone], 2)])
    for low, high in ((0, 2), (1, 3)):
        lacking = np.maximum(degrees - (boxes[:, high] - boxes[:, low]), 0) / 2
        boxes[:, low] -= lacking
        boxes[:, high] += lacking
    owners = [shapes.owners[0][:0], np.concatenate([shapes.owners[1], shapes.owners[0][lone]]), shapes.owners[2]]
    return Shapes(boxes=boxes, polygons=shapes.polygons, owners=owners)


def _level(counts: Integers | Grid) -> Any:
    return _LEVEL_OF.take(counts, mode="clip")


def _cover(counts: Grid, view: Viewport) -> list[Mark]:
    # In strips, since NumPy widens all the counts that it looks up.
    levels = np.concatenate([_level(counts[row : row + _STRIP]) for row in range(0, len(counts), _STRIP)])
    # Equal rows become one band, so that a few large boxes stay a few rectangles.
    bottoms = np.flatnonzero(np.concatenate([[True], (levels[1:] != levels[:-1]).any(axis=1)]))
    tops = np.append(bottoms[1:], len(levels))
    band, left, right = runs(levels[bottoms])
    bottom, top, level = bottoms[band], tops[band], levels[bottoms[band], left]
    marks = []
    for each in np.unique(level):
        x0, y0, x1, y1 = (side[level == each] for side in (left, bottom, right, top))
        rings = np.column_stack([x0, y0, x1, y0, x1, y1, x0, y1, x0, y0]).astype(np.float64)
        marks += _marks(3, rings, view, count=int(_LEVELS[each]))
    return marks


def _outline(segments: Floats, view: Viewport) -> list[Mark]:
    lengths = np.abs(segments[:, 2:] - segments[:, :2]).max(axis=1, initial=0)
    counts = np.clip(np.ceil(lengths / (_CELL * view.scale)), 1, 500).astype(np.int64)
    which, step = spread(counts)
    start, stride = segments[which, :2], ((segments[:, 2:] - segments[:, :2]) / counts[:, None])[which]
    pieces = np.hstack([start + stride * step[:, None], start + stride * (step[:, None] + 1)])
    tenths = _ink(pieces[:, :2] + stride / 2, (lengths / counts)[which] * view.scale, view)
    return [mark for each in np.unique(tenths) for mark in _marks(2, pieces[tenths == each], view, ink=int(each) / 10)]


def _points(points: Floats, counts: Integers, view: Viewport) -> list[Mark]:
    # The fullest are drawn last.
    kinds = _level(counts).astype(np.int64) * 16 + _ink(points, np.full(len(points), 16 * view.scale**2), view)
    return [
        mark
        for each in np.unique(kinds).tolist()
        for mark in _marks(1, points[kinds == each], view, count=int(_LEVELS[each // 16]), ink=each % 16 / 10)
    ]


def _ink(places: Floats, pixels: Floats, view: Viewport) -> Integers:
    """For things that each take up some pixels: in tenths, how much of their neighbourhood is taken."""
    size = _CELL * view.scale
    width, height = math.ceil(view.width / size), math.ceil(view.height / size)
    columns, rows = np.clip(places // size, 0, [width - 1, height - 1]).astype(np.int64).T
    cells = np.pad(np.bincount(rows * width + columns, pixels, width * height).reshape(height, width), 1, "edge")
    around = np.lib.stride_tricks.sliding_window_view(cells, (3, 3)).mean(axis=(2, 3))
    return np.asarray(np.minimum(around[rows, columns] * (10 / size**2), 10), np.int64)


def _marks(kind: int, pixels: Floats, view: Viewport, **attributes: float) -> list[Mark]:
    """Multi-geometries from rows of pixel coordinates. `kind` is WKB's: 1 point, 2 line, 3 polygon."""
    size = pixels.shape[1]
    head = struct.pack(f"<B{kind}I", 1, kind, *([1, size // 2][3 - kind :]))
    parts = np.empty(len(pixels), [("head", f"V{len(head)}"), ("points", "<f8", (size,))])
    parts["head"] = np.void(head)
    parts["points"][:, ::2], parts["points"][:, 1::2] = view.to_units(pixels[:, ::2], pixels[:, 1::2])
    chunks = (parts[start : start + _PARTS_PER_MARK] for start in range(0, len(parts), _PARTS_PER_MARK))
    return [(struct.pack("<BII", 1, kind + 3, len(chunk)) + chunk.tobytes(), attributes) for chunk in chunks]
