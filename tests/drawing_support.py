"""Shapes, views and pictures made without a catalogue."""

import numpy as np

from pygeoportal.maps.render.areas import draw_areas
from pygeoportal.maps.render.canvas import Canvas
from pygeoportal.maps.render.points import draw_points
from pygeoportal.maps.render.styles import read_styles
from pygeoportal.maps.render.viewport import Viewport
from pygeoportal.maps.shapes import Shapes
from pygeoportal.model.place.boxes import Box
from pygeoportal.model.place.crs import find_crs
from pygeoportal.util import resources
from support import picture

STYLES = read_styles([resources.STYLES])
HALF_WORLD = 20037508.342789244


def shapes(points=(), boxes=(), polygons=()):
    """Each of a record of its own, numbered from 0."""
    numbers = np.split(np.arange(len(points) + len(boxes) + len(polygons)), np.cumsum([len(points), len(boxes)]))
    arrays = np.array(points, float).reshape(-1, 2), np.array(boxes, float).reshape(-1, 4), np.array(polygons, object)
    return Shapes(*arrays, numbers)


def scattered_boxes(count, seed=1):
    chance = np.random.default_rng(seed)
    centres = chance.uniform((-170, -60), (170, 70), (30, 2))[chance.integers(30, size=count)]
    centres += chance.normal(0, 5, (count, 2))
    halves = chance.lognormal(-1, 1.5, (count, 1))
    return np.clip(np.hstack([centres - halves, centres + halves]), [-180, -90] * 2, [180, 90] * 2)


def view(box=(-180, -90, 180, 90), width=360, height=180, scale=1.0, code=4326):
    return Viewport(find_crs(f"EPSG:{code}"), Box(*box), width, height, scale)


def tile(zoom, x, y, across=1, scale=1):
    """In Web Mercator; `across` makes it a square of several."""
    side = 2 * HALF_WORLD / 2**zoom
    west, north = x * side - HALF_WORLD, HALF_WORLD - y * side
    box = west, north - across * side, west + across * side, north
    return view(box, 256 * across * scale, 256 * across * scale, scale, 3857)


def drawn(blocks, view, style):
    """Rows of RGBA."""
    canvas = Canvas(view, None)
    draw_areas(canvas, blocks, style)
    draw_points(canvas, blocks, style)
    return np.asarray(picture(canvas.encode("image/png"))).astype(int)
