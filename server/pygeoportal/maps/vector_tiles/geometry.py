"""Geometries brought onto the whole units of a tile."""

import numpy as np
import shapely

from pygeoportal.maps.shapes import Floats, Geometries, Integers
from pygeoportal.maps.vector_tiles.encoding import EXTENT
from pygeoportal.maps.vector_tiles.gathering import BUFFER, TILE_PIXELS

_PER_PIXEL = EXTENT / TILE_PIXELS
# Half a pixel of a tile that is shown at twice its size.
FINEST_TOLERANCE = 0.25


def tile_boxes(sides: Floats) -> Integers:
    """Rows of left, top, right and bottom, from four rows in pixels. None is less than a unit wide."""
    (left, bottom), (right, top) = tile_points(sides[:2]).T, tile_points(sides[2:]).T
    return np.column_stack([left, top, np.maximum(right, left + 1), np.maximum(bottom, top + 1)])


def tile_points(places: Floats) -> Integers:
    """From two rows in pixels."""
    return np.round(_scaled(places.T)).astype(np.int64)


def tile_shapes(shapes: Geometries, tolerance: float) -> Geometries:
    """From shapes in pixels, each of one kind. One too small for the units still shows; one off the tile is empty."""
    frame = shapely.box(-BUFFER, -BUFFER, TILE_PIXELS + BUFFER, TILE_PIXELS + BUFFER)
    dimensions, simple = shapely.get_dimensions(shapes), shapely.simplify(shapes, tolerance)
    simple[dimensions == 2] = shapely.make_valid(simple[dimensions == 2], method="structure", keep_collapsed=False)
    crossing = ~shapely.covers(frame, shapely.envelope(shapes))
    simple[crossing] = shapely.intersection(simple[crossing], frame)
    found = shapely.set_precision(shapely.transform(_of_kind(simple, dimensions), _scaled), 1)
    found = shapely.remove_repeated_points(_of_kind(found, dimensions))
    for at in np.flatnonzero(shapely.is_empty(found) & ~crossing):
        box = shapely.box(*tile_boxes(shapely.bounds(shapes[at : at + 1]).T)[0])
        found[at] = box if dimensions[at] == 2 else shapely.LineString(shapely.get_coordinates(box)[:3:2])
    return np.asarray(found)


def _of_kind(shapes: Geometries, dimensions: Integers) -> Geometries:
    """Without the lines and points that cutting an area may leave."""
    joins = shapely.MultiPoint, shapely.MultiLineString, shapely.MultiPolygon
    is_mixed = shapely.get_type_id(shapes) == shapely.GeometryType.GEOMETRYCOLLECTION
    for at in np.flatnonzero(is_mixed | (shapely.get_dimensions(shapes) != dimensions)):
        parts = shapely.get_parts(shapely.get_parts(shapes[at]))
        shapes[at] = joins[dimensions[at]](
            list(parts[(shapely.get_dimensions(parts) == dimensions[at]) & ~shapely.is_empty(parts)])
        )
    return shapes


def _scaled(pixels: Floats) -> Floats:
    return np.asarray(pixels * (_PER_PIXEL, -_PER_PIXEL) + (0, EXTENT))
