"""The base map as a layer."""

from dataclasses import dataclass

import shapely

from pygeoportal.maps.layers.basemap.candidates import REACH
from pygeoportal.maps.layers.basemap.features import feature_marks
from pygeoportal.maps.layers.basemap.names import Names
from pygeoportal.maps.layers.layer import Layer
from pygeoportal.maps.layers.selection import Search
from pygeoportal.maps.render.canvas import Canvas, Mark
from pygeoportal.maps.render.styles import Style


@dataclass(frozen=True)
class Basemap(Layer):
    names: Names

    def draw(self, canvas: Canvas, style: Style, search: Search) -> None:
        view = canvas.view
        sea: list[Mark] = [(part.wkb, {}) for part in shapely.get_parts(view.globe()) if not part.is_empty]
        parts = {"sea": sea} | feature_marks(view, style.parts) | self.names.marks(view, style)
        canvas.draw(parts, style, margin=round(REACH * view.scale))
