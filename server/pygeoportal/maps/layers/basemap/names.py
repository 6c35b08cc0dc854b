"""The names in a picture. Which show, and where, depends on the scale and the projection but not on the frame."""

import math
from collections.abc import Iterable, Iterator
from functools import lru_cache

import shapely

from pygeoportal.gazetteer.gazetteer import Gazetteer
from pygeoportal.gazetteer.languages import best_language
from pygeoportal.maps.layers.basemap.candidates import Candidates, Setting
from pygeoportal.maps.layers.basemap.layout import Layout
from pygeoportal.maps.layers.basemap.lettering import Lettering, read_letterings
from pygeoportal.maps.layers.basemap.plane import Plane
from pygeoportal.maps.render.canvas import Mark
from pygeoportal.maps.render.styles import Style
from pygeoportal.maps.render.viewport import Viewport
from pygeoportal.model.place.boxes import Box

_LAYOUTS_KEPT = 12
# A halo or an accent may reach this many pixels past the room of its name.
OVERHANG = 6
# In a narrower world, a name would run into its own copy.
_LEAST_PERIOD = 200


class Names:
    def __init__(self, gazetteer: Gazetteer, language: str, styles: Iterable[Style]) -> None:
        self._gazetteer, self._language = gazetteer, best_language([language])
        self._letterings = {style.name: tuple(sorted(read_letterings(style).items())) for style in styles}
        self._layout = lru_cache(_LAYOUTS_KEPT)(self._new_layout)

    def marks(self, view: Viewport, style: Style) -> dict[str, list[Mark]]:
        parts: dict[str, list[Mark]] = {"town": [], "capital": []}
        across = (view.extent.east - view.extent.west) / view.width * view.scale
        up = (view.extent.north - view.extent.south) / view.height * view.scale
        for setting, x, y in self.placed(view, style):
            if setting.dot:
                parts[setting.dot].append((shapely.Point(x, y).wkb, {}))
            middle = shapely.Point(x + setting.right * across, y + setting.up * up)
            parts.setdefault(setting.part, []).append((middle.wkb, {"name": setting.text}))
        return parts

    def placed(self, view: Viewport, style: Style) -> Iterator[tuple[Setting, float, float]]:
        """Each name that reaches into the view, with the point that it is tied to, in the units of the view."""
        if not (letterings := self._letterings[style.name]) or not view.turns():
            return
        plane = Plane.of(view)
        if plane.period and plane.period < _LEAST_PERIOD:
            return
        west, south, east, north = view.extent
        west, east = west / plane.across - OVERHANG, east / plane.across + OVERHANG
        frame = Box(west, south / plane.up - OVERHANG, east, north / plane.up + OVERHANG)
        for setting in self._layout(plane, letterings).within(frame):
            shifts = [0.0]
            if period := plane.period:
                first, last = (west - setting.box.east) / period, (east - setting.box.west) / period
                shifts = [turn * period for turn in range(math.ceil(first), math.floor(last) + 1)]
            yield from ((setting, (setting.x + shift) * plane.across, setting.y * plane.up) for shift in shifts)

    def _new_layout(self, plane: Plane, letterings: tuple[tuple[str, Lettering], ...]) -> Layout:
        return Layout(Candidates(self._gazetteer.labels, self._language, plane, dict(letterings)), plane.period)
