"""The base map as a layer."""

from dataclasses import dataclass, replace

import numpy as np
import shapely

from pygeoportal.maps.layers.basemap.candidates import REACH
from pygeoportal.maps.layers.basemap.features import feature_marks
from pygeoportal.maps.layers.basemap.names import OVERHANG, Names
from pygeoportal.maps.layers.layer import Layer
from pygeoportal.maps.layers.selection import Search
from pygeoportal.maps.render.canvas import Canvas, Mark
from pygeoportal.maps.render.mapnik_import import mapnik
from pygeoportal.maps.render.styles import Style
from pygeoportal.model.place.boxes import Box


@dataclass(frozen=True)
class Basemap(Layer):
    names: Names

    def draw(self, canvas: Canvas, style: Style, search: Search) -> None:
        view = canvas.view
        sea: list[Mark] = [(part.wkb, {}) for part in shapely.get_parts(view.globe()) if not part.is_empty]
        if not style.parts.isdisjoint(parts := {"sea": sea} | feature_marks(view, style.parts)):
            canvas.draw(parts, style)
        if any((names := self.names.marks(view, style)).values()):
            _write(canvas, names, style)


def _write(canvas: Canvas, names: dict[str, list[Mark]], style: Style) -> None:
    """On a larger sheet, since Mapnik drops a name of which only a halo or a letter's tail is in the picture."""
    view, rim = canvas.view, round(OVERHANG * canvas.view.scale)
    x, y = view.to_units(np.array([-rim, view.width + rim]), np.array([-rim, view.height + rim]))
    extent = Box(float(x[0]), float(y[0]), float(x[1]), float(y[1]))
    sheet = Canvas(replace(view, extent=extent, width=view.width + 2 * rim, height=view.height + 2 * rim), None)
    sheet.draw(names, style, margin=REACH)
    for image in (sheet.image, canvas.image):
        image.premultiply()
    canvas.image.composite(sheet.image, mapnik.CompositeOp.src_over, 1.0, -rim, -rim)
    canvas.image.demultiply()
