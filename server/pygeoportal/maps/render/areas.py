"""Drawing footprints as areas: each class of size by itself, the smaller over the larger."""

import numpy as np

from pygeoportal.maps.render.canvas import Canvas, Mark
from pygeoportal.maps.render.coverage import Coverage, box_outline, coverage_of, runs
from pygeoportal.maps.render.marks import (
    COUNTS,
    INK_CELL,
    LINES,
    POLYGONS,
    SHARES,
    count_levels,
    ink_levels,
    marks_of,
    share_levels,
)
from pygeoportal.maps.render.palette import coloured, even_colour, palette_of, shows_edges, tinted
from pygeoportal.maps.render.size_classes import SizeClass, size_classes
from pygeoportal.maps.render.styles import AREA_PARTS, Style
from pygeoportal.maps.render.tracing import Grid
from pygeoportal.maps.render.viewport import Viewport
from pygeoportal.maps.shapes import Blocks, Floats, spread, with_lone_points_as_boxes

_STRIP = 256
# A piece of an outline is a row of x0, y0, x1, y1, its class's size, and its levels of count and of share.
_NO_PIECES = np.empty((0, 7))


def draw_areas(canvas: Canvas, blocks: Blocks, style: Style) -> None:
    if not style.parts & AREA_PARTS:
        return
    view, fills, pieces = canvas.view, dict[str, list[Mark]](), [_NO_PIECES]
    classes = size_classes(with_lone_points_as_boxes(blocks) if style.least_pixels else blocks, view, style)
    if style.flat:
        pieces += _paint(canvas, classes, style)
    else:
        for areas in classes:
            marks, outline = _marks(areas, view, style)
            fills.setdefault(areas.part, []).extend(marks)
            pieces.append(outline)
    parts = fills | {"outline": _outline(np.concatenate(pieces), view, style)}
    if any(parts.values()):
        canvas.draw(parts, style)


def _paint(canvas: Canvas, classes: list[SizeClass], style: Style) -> list[Floats]:
    """Gives the outlines that are not upright, which Mapnik must smooth."""
    view, pieces = canvas.view, []
    palettes = [palette_of(style, areas.part, areas.size) for areas in classes]
    # Nearly every view lies inside some global record, whose tint then needs no picture of its own.
    if len(classes) > 1 and (tint := even_colour(palettes[0])) is not None and classes[0].fills(view):
        classes, palettes = classes[1:], [tinted(palettes[1], tint), *palettes[2:]]
    for areas, palette in zip(classes, palettes, strict=True):
        rim_pixels = max(round(view.scale), 1) if shows_edges(palette) else 0
        coverage = coverage_of(areas, view, rim_pixels)
        canvas.paint(coloured(coverage, palette))
        if rim_pixels and areas.shapes:
            pieces.append(_pieces(coverage.outline, coverage, areas.size, view))
    return pieces


def _marks(areas: SizeClass, view: Viewport, style: Style) -> tuple[list[Mark], Floats]:
    coverage = coverage_of(areas, view, int("[share]" in style.xml))
    fills = _fills(coverage.cover, areas.size, view) if areas.part in style.parts else []
    if "outline" not in style.parts:
        return fills, _NO_PIECES
    upright = np.pad(box_outline(areas, view), ((0, 0), (0, 1)), constant_values=1)
    return fills, _pieces(np.concatenate([upright, coverage.outline]), coverage, areas.size, view)


def _fills(counts: Grid, size: float, view: Viewport) -> list[Mark]:
    # In strips, since NumPy widens all the counts that it looks up.
    levels = np.concatenate([count_levels(counts[row : row + _STRIP]) for row in range(0, len(counts), _STRIP)])
    # Equal rows become one band, so that a few large boxes stay a few rectangles.
    bottoms = np.flatnonzero(np.concatenate([[True], (levels[1:] != levels[:-1]).any(axis=1)]))
    tops = np.append(bottoms[1:], len(levels))
    band, left, right = runs(levels[bottoms])
    bottom, top, level = bottoms[band], tops[band], levels[bottoms[band], left]
    marks = []
    for each in np.unique(level):
        x0, y0, x1, y1 = (side[level == each] for side in (left, bottom, right, top))
        rings = np.column_stack([x0, y0, x1, y0, x1, y1, x0, y1, x0, y0]).astype(np.float64)
        marks += marks_of(POLYGONS, rings, view, count=int(COUNTS[each]), size=size)
    return marks


def _pieces(outline: Floats, coverage: Coverage, size: float, view: Viewport) -> Floats:
    """Short ones, so that each can be drawn as its own surroundings ask."""
    starts, spans = outline[:, :2], outline[:, 2:4] - outline[:, :2]
    counts = np.clip(np.ceil(np.abs(spans).max(axis=1, initial=0) / (INK_CELL * view.scale)), 1, 500).astype(np.int64)
    which, step = spread(counts)
    stride = (spans / counts[:, None])[which]
    start = starts[which] + stride * step[:, None]

    def at_middle(grid: Grid, offset: tuple[int, int] = (0, 0)) -> Grid:
        x, y = np.clip(start + stride / 2 + offset, 0, [view.width - 1, view.height - 1]).astype(np.int64).T
        return np.asarray(grid[y, x])

    # The inside may be on either side of the line.
    cover = np.max([at_middle(coverage.cover, offset) for offset in ((1, 0), (-1, 0), (0, 1), (0, -1))], axis=0)
    edges = outline[which, 4] if coverage.rims is None else np.maximum(outline[which, 4], at_middle(coverage.rims))
    levels = count_levels(np.maximum(cover, 1)), share_levels(edges, cover)
    return np.column_stack([start, start + stride, np.full(len(which), size), *levels])


def _outline(pieces: Floats, view: Viewport, style: Style) -> list[Mark]:
    if not len(pieces):
        return []
    ends, lengths = pieces[:, :4], np.abs(pieces[:, 2:4] - pieces[:, :2]).max(axis=1)
    ink = ink_levels((ends[:, :2] + ends[:, 2:]) / 2, lengths * view.scale, view) * ("[ink]" in style.xml)
    sizes, size_levels = np.unique(-pieces[:, 4], return_inverse=True)
    shape = len(sizes), len(COUNTS), len(SHARES), 11
    kinds = np.ravel_multi_index((size_levels, *pieces[:, 5:].astype(np.int64).T, ink), shape)
    order = np.argsort(kinds, kind="stable")
    found, firsts = np.unique(kinds[order], return_index=True)
    marks = []
    for kind, members in zip(found, np.split(order, firsts[1:]), strict=True):
        size, count, share, tenths = map(int, np.unravel_index(kind, shape))
        values = {"size": float(-sizes[size]), "count": int(COUNTS[count]), "share": float(SHARES[share])}
        marks += marks_of(LINES, ends[members], view, ink=tenths / 10, **values)
    return marks
