"""Which places a scale has room to name, the most important first, and the ways to set each name."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

import numpy as np

from pygeoportal.gazetteer.labels import Kind, Labels
from pygeoportal.maps.layers.basemap.lettering import Lettering
from pygeoportal.maps.layers.basemap.plane import Plane, project_labels
from pygeoportal.maps.shapes import Floats, Integers
from pygeoportal.model.place.boxes import Box

# No name reaches further from its place than this, in pixels, across and up.
REACH, RISE = 170, 70
# Degrees per pixel: continents are named above the first, and countries below it. Seas and towns begin at the second.
_WORLD_SCALE, _SEA_SCALE, _STATE_SCALE = 0.5, 0.25, 0.1
# The fewest people that a town needs, by the kilometres in a pixel. A capital counts several times.
_KILOMETRES, _PEOPLE = (0.35, 0.8, 1.6, 3.2, 6.5, 13, 20, 26), (1, 8e3, 3e4, 1e5, 4e5, 2.5e6, 9e6, 1e9)
_CAPITAL_WEIGHT = 5
_CITY_PEOPLE, _TOWN_PEOPLE = 500_000, 20_000
_KILOMETRES_PER_DEGREE = 111.2
# Only the largest town in a square of so many pixels is considered.
_TOWN_SQUARE = 40
# An area wider than this many pixels is no longer seen as a whole.
_WIDEST_AREA = 1500
# Below so many kilometres in a pixel, even the smallest country is named.
_EVERY_COUNTRY = 2.5
_DOT, _DOT_GAP = 3, 5
_LEAST_WATER = 0.9
# The side that an area needs, in widths of its name, where that is not a half.
_WIDTHS_NEEDED = {"large_country_name": 1.8, "state_name": 0.9, "sea_name": 0.8}
_AREA_PARTS = {
    Kind.CONTINENT: ("continent_name",),
    Kind.OCEAN: ("ocean_name", "sea_name"),
    Kind.COUNTRY: ("large_country_name", "country_name"),
    Kind.SEA: ("sea_name",),
    Kind.STATE: ("state_name",),
}


class Setting(NamedTuple):
    """One way to set a name."""

    part: str
    text: str
    # The point of the plane that it is tied to, and from there the pixels to the middle of the text.
    x: float
    y: float
    right: float
    up: float
    # The room that it takes, with its dot.
    box: Box
    # For a town, the part that draws its dot.
    dot: str = ""


class Candidates:
    """They are numbered by rank, and `x` and `y` have their places."""

    def __init__(self, labels: Labels, language: str, plane: Plane, letterings: Mapping[str, Lettering]) -> None:
        self._labels, self._language, self._plane, self._letterings = labels, language, plane, letterings
        projected = project_labels(labels, plane.crs)
        x, y = projected.x / plane.across, projected.y / plane.up
        pixels_per_degree = projected.stretch / np.sqrt(plane.across * plane.up)
        self._positions = chosen = self._ranked(x, y, pixels_per_degree)
        self.x, self.y, self._pixels_per_degree = x[chosen], y[chosen], pixels_per_degree[chosen]
        self._kinds, self._sizes = labels.points["kind"][chosen], labels.points["size"][chosen]
        cities = (self._kinds == Kind.CAPITAL) | (self._sizes >= _CITY_PEOPLE)
        self._cities = self.x[cities], self.y[cities], _weights(self._kinds[cities], self._sizes[cities])

    def settings(self, rank: int) -> list[Setting]:
        """The best first."""
        names = self._labels.names(int(self._positions[rank]), self._language)
        kind, x, y = Kind(self._kinds[rank]), float(self.x[rank]), float(self.y[rank])
        if kind >= Kind.CAPITAL:
            found = list(self._of_town(kind, names, x, y, float(self._sizes[rank])))
        else:
            found = list(self._of_area(kind, names, x, y, float(self._sizes[rank]), self._pixels_per_degree[rank]))
            found.sort(key=self._hidden_weight)
        return [one for one in found if _is_within_reach(one.box, x, y)]

    def _ranked(self, x: Floats, y: Floats, pixels_per_degree: Floats) -> Integers:
        kinds, sizes = self._labels.points["kind"], self._labels.points["size"]
        degrees = self._plane.view.degrees_per_pixel
        usable = (np.abs(x) < 2**40) & (np.abs(y) < 2**40) & (pixels_per_degree > 0)
        shown = [Kind.OCEAN, Kind.CONTINENT if degrees > _WORLD_SCALE else Kind.COUNTRY]
        shown += [Kind.SEA] if degrees < _SEA_SCALE else []
        shown += [Kind.STATE] if degrees < _STATE_SCALE else []
        # Antarctica has no country to take over from it.
        is_antarctica = (kinds == Kind.CONTINENT) & (self._labels.points["latitude"] < -60)
        areas = np.flatnonzero(usable & (np.isin(kinds, shown) | is_antarctica))
        areas = areas[np.lexsort((-sizes[areas], kinds[areas]))]

        towns = np.flatnonzero(usable & (kinds >= Kind.CAPITAL) & (degrees < _SEA_SCALE))
        weights = _weights(kinds[towns], sizes[towns])
        kilometres = _KILOMETRES_PER_DEGREE / pixels_per_degree[towns]
        enough = np.log(weights) >= np.interp(np.log(kilometres), np.log(_KILOMETRES), np.log(_PEOPLE))
        towns = towns[enough][np.argsort(-weights[enough], kind="stable")]
        squares = (x[towns] // _TOWN_SQUARE).astype(np.int64) * 2**31 + (y[towns] // _TOWN_SQUARE).astype(np.int64)
        return np.concatenate([areas, towns[np.sort(np.unique(squares, return_index=True)[1])]])

    def _of_town(self, kind: Kind, names: list[str], x: float, y: float, people: float) -> Iterator[Setting]:
        is_city = kind == Kind.CAPITAL or people >= _CITY_PEOPLE
        part = "city_name" if is_city else "town_name" if people >= _TOWN_PEOPLE else "village_name"
        dot = "capital" if kind == Kind.CAPITAL else "town"
        for text, width, height in self._texts(part, names, wrap_from=22)[-1:]:
            beside, above = width / 2 + _DOT_GAP, height / 2 + _DOT
            corners = [(side * (beside - 2), level * (above - 2)) for level in (1, -1) for side in (1, -1)]
            for right, up in ((beside, 0.0), (-beside, 0.0), (0.0, above), (0.0, -above), *corners):
                west, south, east, north = _around(x + right, y + up, width, height)
                box = Box(min(west, x - _DOT), min(south, y - _DOT), max(east, x + _DOT), max(north, y + _DOT))
                yield Setting(part, text, x, y, right, up, box, dot)

    def _of_area(
        self, kind: Kind, names: list[str], x: float, y: float, degrees: float, pixels_per_degree: float
    ) -> Iterator[Setting]:
        side, on_water = degrees * pixels_per_degree, kind in (Kind.OCEAN, Kind.SEA)
        if side > _WIDEST_AREA and not on_water:
            return
        always = kind == Kind.COUNTRY and _KILOMETRES_PER_DEGREE / pixels_per_degree < _EVERY_COUNTRY
        for part in _AREA_PARTS[kind]:
            need = 0 if always and part == "country_name" else _WIDTHS_NEEDED.get(part, 0.5)
            for text, width, height in self._texts(part, names, wrap_from=9):
                wraps_better = "\n" not in text and " " in text and len(text) > 11 and width > 0.8 * side
                if side < need * width or (wraps_better and not on_water):
                    continue
                for up in (0, 8, -8, 16, -16):
                    box = _around(x, y + up, width, height)
                    if abs(up) > side / 4.5:
                        break
                    if on_water and self._plane.water_share(box) < _LEAST_WATER:
                        continue
                    if up == 0 or on_water or self._plane.water_share(Box(x, y + up, x, y + up)) == 0:
                        yield Setting(part, text, x, y + up, 0, 0, box)

    def _texts(self, part: str, names: list[str], wrap_from: int) -> list[tuple[str, float, float]]:
        """The first of the names that the font can write, with its size: on one line, and if it is long on two."""
        lettering = self._letterings.get(part)
        name = next((name for name in names if lettering and lettering.can_write(name)), None)
        if lettering is None or name is None:
            return []
        texts = [name]
        if len(name) >= wrap_from and (spaces := [at for at, letter in enumerate(name) if letter == " "]):
            at = min(spaces, key=lambda at: abs(2 * at + 1 - len(name)))
            texts.append(f"{name[:at]}\n{name[at + 1 :]}")
        return [(text, *lettering.measure(text)) for text in texts]

    def _hidden_weight(self, setting: Setting) -> float:
        """Of the greatest city that it would leave no room for."""
        (x, y, weights), (west, south, east, north), room = self._cities, setting.box, 7
        hidden = (x > west - room) & (x < east + room) & (y > south - room) & (y < north + room)
        return float(weights[hidden].max(initial=0))


def _weights(kinds: Integers, people: Floats) -> Floats:
    return np.asarray(np.maximum(people, 1) * np.where(kinds == Kind.CAPITAL, _CAPITAL_WEIGHT, 1))


def _around(x: float, y: float, width: float, height: float) -> Box:
    return Box(x - width / 2, y - height / 2, x + width / 2, y + height / 2)


def _is_within_reach(box: Box, x: float, y: float) -> bool:
    return max(x - box.west, box.east - x) <= REACH and max(y - box.south, box.north - y) <= RISE
