"""Many pixels or segments as a few marks for Mapnik, and the rounded values that a style can test on them.

Those values depend on the place and the scale, never on the picture as a whole, so tiles join up.
"""

import math
import struct
from typing import Any

import numpy as np

from pygeoportal.maps.render.canvas import Mark
from pygeoportal.maps.render.tracing import Grid
from pygeoportal.maps.render.viewport import Viewport
from pygeoportal.maps.shapes import Floats, Integers

# Counts are rounded down to these.
COUNTS = np.array([0, 1, 2, 3, 4, *(step * 10**power for power in range(4) for step in (5, 7, 10, 15, 20, 30))])
_COUNT_LEVELS = (np.searchsorted(COUNTS, np.arange(2**16), "right") - 1).astype(np.int16)
# Likewise the share of the areas at a place that have their edge there.
SHARES = np.array([0, 0.02, 0.04, 0.07, 0.1, 0.15, 0.2, 0.25, 0.33, 0.5, 0.66, 1])
_SHARE_LEVELS = (np.searchsorted(SHARES, np.arange(101) / 100, "right") - 1).astype(np.int16)
# The share of a neighbourhood that is drawn on is rounded down to tenths. It spans three cells of this many pixels.
INK_CELL = 16
# Mapnik silently drops what exceeds its rasteriser's memory, so no mark may be huge.
_PARTS_PER_MARK = 20_000
POINTS, LINES, POLYGONS = 1, 2, 3


def count_levels(counts: Integers | Grid) -> Any:
    return _COUNT_LEVELS.take(counts, mode="clip")


def share_levels(edges: Any, cover: Any) -> Any:
    return _SHARE_LEVELS.take((edges * 100.0 / np.maximum(cover, 1)).astype(np.intp), mode="clip")


def ink_levels(places: Floats, pixels: Floats, view: Viewport) -> Integers:
    """For things that each take up some pixels: in tenths, how much of their neighbourhood is taken."""
    size = INK_CELL * view.scale
    width, height = math.ceil(view.width / size), math.ceil(view.height / size)
    columns, rows = np.clip(places // size, 0, [width - 1, height - 1]).astype(np.int64).T
    cells = np.pad(np.bincount(rows * width + columns, pixels, width * height).reshape(height, width), 1, "edge")
    around = np.lib.stride_tricks.sliding_window_view(cells, (3, 3)).mean(axis=(2, 3))
    return np.asarray(np.minimum(around[rows, columns] * (10 / size**2), 10), np.int64)


def marks_of(kind: int, pixels: Floats, view: Viewport, **attributes: float | str) -> list[Mark]:
    """Multi-geometries from rows of pixel coordinates. `kind` is WKB's number for a part."""
    size = pixels.shape[1]
    head = struct.pack(f"<B{kind}I", 1, kind, *([1, size // 2][3 - kind :]))
    parts = np.empty(len(pixels), [("head", f"V{len(head)}"), ("points", "<f8", (size,))])
    parts["head"] = np.void(head)
    parts["points"][:, ::2], parts["points"][:, 1::2] = view.to_units(pixels[:, ::2], pixels[:, 1::2])
    chunks = (parts[start : start + _PARTS_PER_MARK] for start in range(0, len(parts), _PARTS_PER_MARK))
    return [(struct.pack("<BII", 1, kind + 3, len(chunk)) + chunk.tobytes(), attributes) for chunk in chunks]
