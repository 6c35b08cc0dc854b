"""Drawing the centres of footprints: as clusters, or as a dot for every few pixels."""

import numpy as np

from pygeoportal.maps.render.canvas import Canvas, Mark
from pygeoportal.maps.render.clusters import Clusters, cluster_attributes
from pygeoportal.maps.render.marks import COUNTS, INK_CELL, POINTS, count_levels, ink_levels, marks_of
from pygeoportal.maps.render.styles import Style
from pygeoportal.maps.render.viewport import MARGIN, Viewport
from pygeoportal.maps.shapes import Blocks, Floats, Integers, Shapes

_DOT_CELL = 4


def draw_points(canvas: Canvas, blocks: Blocks, style: Style) -> None:
    if "point" in style.parts:
        canvas.draw({"point": (_clusters if style.clusters else _dots)(blocks, canvas.view)}, style)


def _clusters(blocks: Blocks, view: Viewport) -> list[Mark]:
    places, counts = Clusters(blocks, view).shown()
    # The fullest are drawn last.
    return [
        mark
        for at in np.argsort(counts, kind="stable").tolist()
        for mark in marks_of(POINTS, places[at : at + 1], view, **cluster_attributes(int(counts[at])))
    ]


def _dots(blocks: Blocks, view: Viewport) -> list[Mark]:
    # A dot depends on the crowd around it, which at the edge of a tile is partly in the next.
    view = view.widened(round(3 * INK_CELL * view.scale))
    points, counts = _by_cell(Shapes.joined([block.near(view.regions()) for block in blocks]).points, view)
    ink = ink_levels(points, np.full(len(points), 16 * view.scale**2), view)
    kinds = count_levels(counts).astype(np.int64) * 16 + ink
    return [
        mark
        for each in np.unique(kinds).tolist()
        for mark in marks_of(POINTS, points[kinds == each], view, count=int(COUNTS[each // 16]), ink=each % 16 / 10)
    ]


def _by_cell(lonlat: Floats, view: Viewport) -> tuple[Floats, Integers]:
    """Pixel positions, and how many points each stands for."""
    found = [np.empty((0, 2))]
    for turn, region in zip(view.turns(), view.regions(), strict=True):
        x, y = lonlat[((lonlat >= region[:2]) & (lonlat <= region[2:])).all(axis=1)].T
        found.append(np.column_stack(view.to_pixels(x + turn, y)))
    margin, points = MARGIN * view.scale, np.concatenate(found)
    points = points[((points >= -margin) & (points <= np.array([view.width, view.height]) + margin)).all(axis=1)]
    columns, rows = ((points + margin) // (_DOT_CELL * view.scale)).astype(np.int64).T
    _, cell, counts = np.unique(rows * 2**20 + columns, return_inverse=True, return_counts=True)
    return np.column_stack([np.bincount(cell, axis) / counts for axis in points.T]), counts
