"""For each place that a map names, a point well inside it."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np
from numpy.typing import NDArray
from PIL import Image, ImageDraw

from pygeoportal.gazetteer import gshhg
from pygeoportal.gazetteer.entry import Entry
from pygeoportal.gazetteer.labels import Kind, Label
from pygeoportal.gazetteer.sources.geonames import Country, Town
from pygeoportal.gazetteer.sources.land import Floats, Integers, nearest_towns
from pygeoportal.gazetteer.sources.towns import town_box

# Those whose states GSHHG draws, and which are large enough for the names to help.
COUNTRIES_WITH_STATES = ("AR", "AU", "BR", "CA", "MX", "US")
_MINUTES, _FINE_MINUTES = 10, 2.5
_MOST_CELLS_ACROSS = 150
# A point may lie this much less deep inside than the deepest, to be nearer the middle.
_DEEP_ENOUGH = 0.65
# Their parts are named instead; and the last is a thin strip of its box.
_UNNAMED = ("Atlantic Ocean", "Pacific Ocean", "Great Lakes", "Wadden Sea")
# GeoNames gives this quarter the people of its whole city, whose name it would displace.
_MISCOUNTED = ("New South Memphis",)
# Their middle is not where one looks for them. Model-written.
_POINTS = {
    "Antarctica": (45, -77),
    "Arctic Ocean": (-150, 80),
    "Asia": (92, 48),
    "Europe": (22, 52),
    "Indian Ocean": (78, -22),
    "North Atlantic": (-41, 31),
    "North Pacific": (-150, 28),
    "South Pacific": (-128, -28),
    "Southern Ocean": (75, -60),
    "United States": (-99, 39.5),
}


def area_labels(entries: Sequence[Entry]) -> Iterator[Label]:
    """Continents, oceans, seas and lakes."""
    surface = gshhg.read_surface(_FINE_MINUTES)
    per_degree = len(surface) / 180
    for entry in entries:
        kind = {"continent": Kind.CONTINENT, "ocean": Kind.OCEAN, "sea": Kind.SEA}.get(entry.kind)
        kind = Kind.SEA if entry.name.startswith("Lake ") else kind
        if kind is None or entry.name in _UNNAMED:
            continue
        box = entry.box
        step = int(box.width * per_degree // _MOST_CELLS_ACROSS) + 1
        rows = np.arange(int((box.south + 90) * per_degree), int((box.north + 90) * per_degree), step)
        columns = np.arange(0, int(box.width * per_degree) + 1, step) + int((box.west + 180) * per_degree)
        is_land = surface[np.ix_(rows, columns % surface.shape[1])] == gshhg.LAND
        up, across = np.nonzero(is_land if kind == Kind.CONTINENT else ~is_land)
        if len(up):
            points = _centres(rows[up], columns[across], per_degree)
            point = _POINTS.get(entry.name) or points[_middle(up, across)]
            yield Label(
                entry.name, kind, (point[0] + 180) % 360 - 180, point[1], _side(points, step / per_degree), entry
            )


class Territories:
    """Land belongs with the town that is nearest without crossing a border."""

    def __init__(self, towns: Sequence[Town], borders: Sequence[str]) -> None:
        self._points = np.array([(town.longitude, town.latitude) for town in towns])
        self._surface = surface = gshhg.read_surface(_MINUTES)
        self._per_degree = len(surface) / 180
        is_open = (surface != gshhg.SEA) & ~self._drawn(borders)
        columns, rows = ((self._points + np.array([180, 90])) * self._per_degree).astype(np.int64).T
        # A town on a border would claim both sides.
        inland = np.flatnonzero(is_open[rows, columns % surface.shape[1]])
        nearest = nearest_towns(self._points[inland], is_open.ravel())
        self._cells = np.flatnonzero(nearest >= 0)
        self._owners = inland[nearest[self._cells]]

    def label(self, entry: Entry, kind: Kind, towns: Sequence[int]) -> Label:
        """For the land of the towns at these positions, or at the first of them if that is too small to tell."""
        is_own = np.zeros(len(self._points), bool)
        is_own[np.array(towns)] = True
        cells = self._cells[is_own[self._owners]]
        rows, columns = np.divmod(cells, self._surface.shape[1])
        points = _centres(rows, columns, self._per_degree)
        is_dry = self._surface.ravel()[cells] == gshhg.LAND
        point = points[_middle(rows, columns, is_dry)] if is_dry.sum() > 4 else self._points[towns[0]]
        point = _POINTS.get(entry.name, point)
        return Label(entry.name, kind, point[0], point[1], _side(points, 1 / self._per_degree), entry)

    def _drawn(self, borders: Sequence[str]) -> NDArray[np.bool_]:
        picture = Image.new("1", self._surface.shape[::-1])
        pen = ImageDraw.Draw(picture)
        for paths in (gshhg.read_paths(name, "l") for name in borders):
            cells = (paths.points + np.array([180, 90])) * self._per_degree
            for start, count in zip(paths.starts, paths.counts, strict=True):
                pen.line(cells[start : start + count].ravel().tolist(), 1)
        drawn = np.array(picture)
        # Land spreads by corners too, and would slip through a thin line.
        return np.asarray(drawn | np.roll(drawn, 1, axis=1))


def town_labels(towns: Sequence[Town], countries: Mapping[str, Country], entries: Sequence[Entry]) -> Iterator[Label]:
    """Villages too, which are no entries. Given the largest first."""
    by_box = {entry.box: entry for entry in entries if entry.kind == "town"}
    # Spares working out the boxes of most villages.
    sizes = {(entry.country.code, entry.importance) for entry in by_box.values() if entry.country}
    capitals = {(code, country.capital.strip()) for code, country in countries.items()}
    for town in towns:
        if town.name in _MISCOUNTED:
            continue
        entry = by_box.get(town_box(town)) if (town.country, town.population) in sizes else None
        kind = Kind.TOWN
        if entry and (named := capitals & {(town.country, town.name), (town.country, entry.name)}):
            capitals -= named
            kind = Kind.CAPITAL
        yield Label(entry.name if entry else town.name, kind, town.longitude, town.latitude, town.population, entry)


def _centres(rows: Integers, columns: Integers, per_degree: float) -> Floats:
    return np.asarray((np.column_stack([columns, rows]) + 0.5) / per_degree - np.array([180, 90]))


def _side(points: Floats, cell_degrees: float) -> float:
    return float(np.sqrt(np.cos(np.radians(points[:, 1])).sum()) * cell_degrees)


def _middle(rows: Integers, columns: Integers, allowed: NDArray[np.bool_] | bool = True) -> int:
    """Which of these cells is nearest to their middle, among those that lie deep inside."""
    rows, columns = rows - rows.min() + 1, columns - columns.min() + 1
    inside = np.zeros((rows.max() + 2, columns.max() + 2), bool)
    inside[rows, columns] = True
    depths = np.zeros(len(rows))
    while (left := inside[rows, columns]).any():
        depths += left
        inside[:, 1:-1] &= inside[:, :-2] & inside[:, 2:]
        inside[1:-1] &= inside[:-2] & inside[2:]
    depths *= allowed
    distances = np.hypot(rows - np.average(rows, weights=depths), columns - np.average(columns, weights=depths))
    return int(np.argmin(np.where(depths >= _DEEP_ENOUGH * depths.max(), distances, np.inf)))
