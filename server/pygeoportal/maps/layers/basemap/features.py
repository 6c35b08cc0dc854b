"""Land, lakes, rivers and borders, in the detail that a scale calls for."""

from collections.abc import Callable, Collection
from functools import cache, partial

import numpy as np
import shapely

from pygeoportal.gazetteer import gshhg
from pygeoportal.maps.layers.basemap.paths import PathIndex
from pygeoportal.maps.render.canvas import Mark
from pygeoportal.maps.render.projection import projected
from pygeoportal.maps.render.viewport import Viewport
from pygeoportal.maps.shapes import Geometries, Integers
from pygeoportal.model.place.boxes import Box

# GSHHG's sets, each with the degrees per pixel down to which it serves.
_DETAILS = {"c": 0.5, "l": 0.04, "i": 0.008, "h": 0.002, "f": 0.0}
# GSHHG's levels. The fifth is Antarctica.
_LEVELS = {"land": (1, 5), "lake": (2,), "island": (3,), "coast": (1, 5)}
# The degrees per pixel from which rivers of each rank show, the greatest first; and state lines.
_RIVERS_FROM = (0.12, 0.03, 0.015, 0.008)
_STATES_FROM = 0.2
_NEW_CLASS_DEGREES = 50

Cutter = Callable[[Box], Geometries]


def feature_marks(view: Viewport, parts: Collection[str]) -> dict[str, list[Mark]]:
    """Those of the parts that are GSHHG's, in the order of drawing."""
    detail = next(name for name, least in _installed_details() if view.degrees_per_pixel > least)
    # A sharper screen gets finer lines, but no more of them.
    degrees, marks = view.degrees_per_pixel * view.scale, dict[str, list[Mark]]()
    for part in ("land", "river", "lake", "island", "coast", "state", "border"):
        if part not in parts or (part == "state" and degrees > _STATES_FROM):
            continue
        if part == "river":
            ranks = [rank for rank, start in enumerate(_RIVERS_FROM, 1) if degrees <= start]
            found = ((rank, _in_view(partial(_rivers, detail, rank), view)) for rank in reversed(ranks))
            marks[part] = [(_joined(lines), {"rank": rank}) for rank, lines in found if len(lines)]
        elif part == "state":
            lines = _in_view(partial(_borders, "states", detail), view)
            marks[part] = [(_joined(lines), {})] if len(lines) else []
        else:
            shores = partial(_shores, detail, part, view.degrees_per_pixel)
            shapes = _in_view(partial(_borders, "countries", detail) if part == "border" else shores, view)
            marks[part] = [(wkb, {}) for wkb in shapely.to_wkb(shapes)]
    return marks


def _in_view(cut: Cutter, view: Viewport) -> Geometries:
    turns = zip(view.turns(), view.regions(), strict=True)
    shapes = np.concatenate([np.empty(0, object), *(projected(cut(box), box, turn, view) for turn, box in turns)])
    return np.asarray(shapes[np.isfinite(shapely.bounds(shapes)).all(axis=1)])


def _joined(lines: Geometries) -> bytes:
    """As one mark they are drawn sooner, and a line that is listed twice is no darker."""
    return bytes(shapely.multilinestrings(shapely.get_parts(lines)).wkb)


def _shores(detail: str, part: str, least_degrees: float, region: Box) -> Geometries:
    index, levels = _read("gshhs", detail)
    near = index.near(region, least_degrees)
    near = near[np.isin(levels[near], _LEVELS[part])]
    return index.lines(near, region, as_shores=True) if part == "coast" else index.areas(near, region)


def _borders(name: str, detail: str, region: Box) -> Geometries:
    index, _ = _read(name, detail)
    return index.lines(index.near(region), region)


def _rivers(detail: str, rank: int, region: Box) -> Geometries:
    index, ranks = _read("rivers", detail)
    near = index.near(region)
    return index.lines(near[ranks[near] == rank], region)


@cache
def _installed_details() -> list[tuple[str, float]]:
    """The finest serves at every larger scale."""
    *coarser, finest = (name for name in _DETAILS if gshhg.find_file(f"gshhs_{name}.dat"))
    return [*((name, _DETAILS[name]) for name in coarser), (finest, -1.0)]


@cache
def _read(name: str, detail: str) -> tuple[PathIndex, Integers]:
    """With the level of each path, or for rivers the rank."""
    paths = gshhg.read_paths(name, detail)
    return PathIndex(paths.points, paths.starts, paths.counts), _ranks(paths) if name == "rivers" else paths.levels


def _ranks(rivers: gshhg.Paths) -> Integers:
    """The files drop GSHHG's classes but keep their order, and each class runs from north to south."""
    class_starts = np.flatnonzero(np.diff(rivers.norths) > _NEW_CLASS_DEGREES) + 1
    lesser = class_starts[1 - len(_RIVERS_FROM) :]
    return 1 + np.searchsorted(lesser, np.arange(len(rivers.norths)), side="right")
