"""The areas in a view, parted by how large they look. That depends on the scale alone, so tiles join up."""

import math
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from pygeoportal.maps.render.pixel_boxes import Sides, lengths_of, sides_in_view
from pygeoportal.maps.render.specks import Specks
from pygeoportal.maps.render.styles import Style
from pygeoportal.maps.render.viewport import Viewport
from pygeoportal.maps.shapes import Blocks, Floats, Mask, Shapes

# Four rows: the first column and row of each box, and those past its last. They reach a little beyond the picture.
Cells = NDArray[np.int16]
# More than the widest outline, so that a side which is off the picture draws none.
_BEYOND = 12
# Or rounding errors would add a pixel to a box whose side lies just between two.
_SLACK = 2e-3
# What styles are told of the class that has no upper limit.
_UNLIMITED = 1e6
# A view of fewer degrees has so little of each block that it is quicker to take those parts together.
_NARROW = 30
_SIDE_POINTS = 5
_NO_POINTS = np.zeros(0, bool)


@dataclass
class SizeClass:
    # The part of the style that fills these areas, and the greatest length among them.
    part: str
    size: float
    # The boxes of an upright view. Those cut by the dateline also have a side there that is none.
    cells: list[Cells] = field(default_factory=list)
    cut_left: list[Cells] = field(default_factory=list)
    cut_right: list[Cells] = field(default_factory=list)
    # Boxes that are all drawn as squares of one size.
    specks: Specks | None = None
    # All else.
    shapes: list[Shapes] = field(default_factory=list)

    def fills(self, view: Viewport) -> bool:
        """Whether one of its boxes covers the whole picture."""
        return any(
            ((x0 <= 0) & (y0 <= 0) & (x1 >= view.width) & (y1 >= view.height)).any() for x0, y0, x1, y1 in self.cells
        )


def size_classes(blocks: Blocks, view: Viewport, style: Style) -> list[SizeClass]:
    """Those that hold anything, the largest first."""
    has_wash = "wash" in style.parts
    steps = [*style.size_steps, style.vast_pixels if has_wash else math.inf]
    classes = [*(SizeClass("cover", min(step, _UNLIMITED)) for step in steps), SizeClass("wash", _UNLIMITED)]
    least = round(style.least_pixels * view.scale)
    parting = _Parting(view, classes, [step * view.scale for step in steps], least, has_wash)
    specks = Specks(view, least) if style.flat and view.upright and style.least_pixels <= steps[0] else None
    if not view.upright or view.width * view.degrees_per_pixel < _NARROW:
        regions = view.regions()
        blocks = [Shapes.joined([block.near(regions) for block in blocks if block.bounds.size])]
    for block in (one for one in blocks if one.bounds.size):
        if specks and specks.take(block):
            classes[0].specks = specks
        elif view.upright:
            parting.add_upright(block)
        else:
            parting.add_projected(block)
    return [one for one in reversed(classes) if one.cells or one.specks or one.shapes]


@dataclass(frozen=True)
class _Parting:
    view: Viewport
    classes: list[SizeClass]
    # In the picture's own pixels.
    steps: list[float]
    least: int
    has_wash: bool

    def add_upright(self, block: Shapes) -> None:
        # A polygon is traced once for all copies of the world, unless it is so small as to be drawn as a box.
        traced = np.full(block.bounds.shape[1] if len(block.polygons) else 0, -1, np.int8)
        for rows, sides in sides_in_view(block, self.view, self.view.turns()):
            sizes = sides[2:] - sides[:2]
            ranks = self._ranks(lengths_of(*sizes), block.is_global.take(rows))
            if len(block.polygons):
                is_traced = (rows >= len(block.boxes)) & (sizes.max(axis=0) > self.least - 1)
                traced[rows[is_traced]] = ranks[is_traced]
                ranks[is_traced] = -1
            cells = self._cells(sides)
            cut = np.flatnonzero(block.meets_dateline.take(rows))
            cut = cut[sizes[:, cut].max(axis=0) > self.least - 1]
            is_left, is_right = np.abs(block.bounds[::2].take(rows[cut], 1)) == 180
            for rank in range(max(ranks.min(), 0), ranks.max() + 1):
                if (members := ranks == rank).any():
                    self.classes[rank].cells.append(cells if members.all() else cells.compress(members, 1))
                    self.classes[rank].cut_left.append(cells.take(cut[is_left & members[cut]], 1))
                    self.classes[rank].cut_right.append(cells.take(cut[is_right & members[cut]], 1))
        self._add_shapes(block, traced)

    def add_projected(self, near: Shapes) -> None:
        degrees, sizes = self.view.degrees_per_pixel, near.bounds[2:] - near.bounds[:2]
        lacking = np.maximum(self.least * degrees - sizes[:, : len(near.boxes)].T, 0) / 2
        enlarged = Shapes(near.points, near.boxes + np.hstack([-lacking, lacking]), near.polygons, near.owners)
        lengths = lengths_of(*sizes) / degrees
        # Near a pole, many degrees of longitude may be few pixels.
        large = np.flatnonzero(lengths > self.steps[0])
        lengths[large] = np.fmin(lengths[large], self._projected_lengths(near.bounds[:, large]))
        self._add_shapes(enlarged, self._ranks(lengths, near.is_global))

    def _projected_lengths(self, bounds: Floats) -> Floats:
        """From a few points on the southern and northern sides. Not finite where the projection fails."""
        longitudes = np.tile(np.linspace(bounds[0], bounds[2], _SIDE_POINTS), (2, 1))
        pixels = np.array(self.view.to_pixels(longitudes, bounds[1::2].repeat(_SIDE_POINTS, axis=0)))
        with np.errstate(invalid="ignore"):
            return np.asarray(np.ptp(pixels, axis=1).max(axis=0))

    def _add_shapes(self, shapes: Shapes, ranks: NDArray[np.int8]) -> None:
        for rank, one in enumerate(self.classes):
            if (members := ranks == rank).any():
                one.shapes.append(shapes.where(_NO_POINTS, members))

    def _ranks(self, lengths: NDArray[np.floating], is_global: Mask) -> NDArray[np.int8]:
        ranks = np.zeros(len(lengths), np.int8)
        for step in self.steps:
            ranks += lengths > step
        return np.maximum(ranks, is_global * np.int8(len(self.steps))) if self.has_wash else ranks

    def _cells(self, sides: Sides) -> Cells:
        """The smallest box has a pixel."""
        low, high = sides[:2], sides[2:]
        first = low + np.float32(_SLACK)
        if self.least:
            np.minimum(first, (low + high - np.float32(self.least - 1)) / 2, out=first)
        np.floor(first, out=low)
        np.maximum(np.ceil(high - np.float32(_SLACK)), low + max(self.least, 1), out=high)
        return np.clip(sides, -_BEYOND, max(self.view.width, self.view.height) + _BEYOND, out=sides).astype(np.int16)
