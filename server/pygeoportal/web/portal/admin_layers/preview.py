"""A picture of a layer on the base map, in a style that need not be saved."""

import base64

import numpy as np

from pygeoportal.maps.layers.layer import Layer
from pygeoportal.maps.layers.selection import Search
from pygeoportal.maps.render.canvas import Canvas
from pygeoportal.maps.render.styles import DEFAULT
from pygeoportal.maps.render.viewport import Viewport
from pygeoportal.maps.shapes import EARTH_RADIUS, mercator_northings
from pygeoportal.model.access import ANONYMOUS
from pygeoportal.model.place.boxes import Box
from pygeoportal.model.place.crs import find_crs
from pygeoportal.query.tree import EVERYTHING
from pygeoportal.web import context

_WIDTH, _HEIGHT, _SCALE = 520, 390, 1.5
_MARGIN, _LEAST_METRES, _FURTHEST_LATITUDE = 1.1, 500, 85


def preview_of(layer: Layer) -> str:
    """As a data URL."""
    canvas, basemap = Canvas(_view_of(layer.extent), "#ffffff"), context.map_layers().fixed["basemap"]
    for one in [layer] if layer.name == basemap.name else [basemap, layer]:
        one.draw(canvas, one.styles[DEFAULT], Search(ANONYMOUS, EVERYTHING))
    return f"data:image/png;base64,{base64.b64encode(canvas.encode('image/png')).decode()}"


def _view_of(box: Box) -> Viewport:
    west, east = np.radians([box.west, box.west + box.width]) * EARTH_RADIUS
    south, north = mercator_northings(np.clip([box.south, box.north], -_FURTHEST_LATITUDE, _FURTHEST_LATITUDE))
    width = max(east - west, (north - south) * _WIDTH / _HEIGHT, _LEAST_METRES) * _MARGIN
    width = min(width, 2 * np.pi * EARTH_RADIUS) if box.width > 300 else width
    x, y, height = (west + east) / 2, (south + north) / 2, width * _HEIGHT / _WIDTH
    extent = Box(*map(float, (x - width / 2, y - height / 2, x + width / 2, y + height / 2)))
    return Viewport(find_crs("EPSG:3857"), extent, round(_WIDTH * _SCALE), round(_HEIGHT * _SCALE), _SCALE)
