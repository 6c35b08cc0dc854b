import numpy as np
import pytest
import shapely

from drawing_support import tile, view
from pygeoportal.maps.render.projection import Geography

BOW = "POLYGON ((0 0, 10 10, 10 0, 0 10, 0 0))"
BENT = view(code=4269)


def shown(wkt, seen):
    return Geography(np.array([shapely.from_wkt(wkt)])).in_view(seen)[1]


@pytest.mark.parametrize(("x", "y"), [(0, 0), (0, 1), (1, 0), (1, 1)])
def test_a_ring_that_crosses_itself_does_not_flood_the_tiles_beside_it(x, y):
    seen = tile(1, x, y)
    assert shapely.area(shown(BOW, seen)).sum() < shapely.box(*seen.extent).area / 100


def test_a_ring_that_crosses_itself_keeps_both_halves_in_any_projection():
    assert shapely.area(shown(BOW, BENT)).sum() == pytest.approx(50, 0.01)


@pytest.mark.parametrize(
    "wkt",
    [
        "LINESTRING (1 1, 1 1)",
        "MULTILINESTRING ((1 1, 1 1), (0 0, 9 9))",
        "POLYGON ((1 1, 1 1, 1 1, 1 1))",
        "POLYGON ((0 0, 9 0, 9 9, 0 0), (5 1, 5 1, 5 1, 5 1))",
        "GEOMETRYCOLLECTION (LINESTRING (1 1, 1 1), POINT (1 1))",
        "GEOMETRYCOLLECTION (GEOMETRYCOLLECTION (LINESTRING EMPTY, POINT (1 1)))",
        "MULTIPOLYGON (EMPTY, ((0 0, 9 0, 9 9, 0 0), EMPTY))",
        "POLYGON ((0 0, 9 0, 9 9, 0 0), EMPTY)",
    ],
)
def test_shapes_with_parts_that_are_empty_or_of_no_length_are_shown_in_any_projection(wkt):
    (shape,) = shown(wkt, BENT)
    assert shape.distance(shapely.Point(1, 1)) < 0.01
