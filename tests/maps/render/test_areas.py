from dataclasses import replace

import numpy as np
import pytest
import shapely

from drawing_support import STYLES, drawn, scattered_boxes, shapes, tile, view
from pygeoportal.maps.render.styles import read_style

DEFAULT = STYLES["bounds"]["default"]
AREA_STYLES = [(kind, name) for kind in ("bounds", "density") for name in STYLES[kind]]


def opacity(boxes=(), polygons=(), seen=None, style=DEFAULT):
    return drawn([shapes(boxes=boxes, polygons=polygons)], seen or view(), style)[..., 3]


@pytest.mark.parametrize("as_polygons", [False, True])
def test_the_smaller_a_footprint_looks_the_stronger_it_is_drawn(as_polygons):
    boxes = [(0, 0, side, side) for side in (0.01, 0.1, 0.5, 5)]
    city = view((-0.1, -0.1, 0.156, 0.156), 256, 256)
    found = [
        opacity(polygons=[shapely.box(*box)], seen=city) if as_polygons else opacity([box], seen=city) for box in boxes
    ]
    insides, edges = [one[150, 105] for one in found], [one.max() for one in found]
    assert insides[0] > insides[1] > insides[2] > insides[3] > 0
    assert edges[0] > edges[1] > edges[2] > edges[3] == insides[3]


def test_any_number_of_continental_boxes_leave_a_city_clear():
    boxes = [(-0.05 + n / 1000, -30, 40, 30) for n in range(200)]
    assert opacity(boxes, seen=view((-0.1, -0.1, 0.156, 0.156), 256, 256)).max() <= 6


def test_overlapping_large_boxes_make_no_plaid_but_an_edge_that_all_share_is_drawn():
    staggered = opacity([(-60 + n, -50, 60 + n, 50) for n in range(40)])[90, 135:165]
    alike = opacity([(-60, -50, 60, 50)] * 40)[90, 115:125]
    assert np.abs(np.diff(staggered)).max() < 8 < 80 < np.abs(np.diff(alike)).max()


def test_a_tiny_footprint_is_a_square_that_can_be_seen():
    found = opacity([(10.2, 10.2, 10.201, 10.201)])
    assert np.count_nonzero(found) == np.count_nonzero(found[77:82, 188:193] > 60) == 25


@pytest.mark.parametrize(("kind", "name"), AREA_STYLES)
@pytest.mark.parametrize("scale", [1, 2])
def test_tiles_join_up_and_do_not_depend_on_how_shapes_are_held(kind, name, scale):
    boxes, style = shapes(boxes=scattered_boxes(3000)), STYLES[kind][name]
    whole = drawn([boxes], tile(1, 0, 0, 2, scale), style)
    blocks = boxes.in_blocks(200)
    parts = np.vstack([np.hstack([drawn(blocks, tile(1, x, y, 1, scale), style) for x in (0, 1)]) for y in (0, 1)])
    assert whole.any() and np.array_equal(whole, parts)


@pytest.mark.parametrize(("kind", "name"), AREA_STYLES)
def test_looked_up_colours_are_those_that_mapnik_draws(kind, name):
    boxes = [(-150, -60, 100, 70), (-100, -40, 0, 40), *[(20, 20, 40, 40)] * 12, (170, 0, 180, 30), (-180, 0, -160, 30)]
    style = STYLES[kind][name]
    assert style.flat
    quick, slow = (opacity(boxes, style=replace(style, flat=flat)) for flat in (True, False))
    # Mapnik goes over each corner twice.
    assert quick.any() and np.count_nonzero(np.abs(quick - slow) > 3) <= 20


def test_a_style_with_more_than_plain_colours_is_drawn_as_it_says(tmp_path):
    rule = '<Rule><Filter>[ink] &lt; 0.8</Filter><LineSymbolizer stroke="red" stroke-width="5"/></Rule>'
    (path := tmp_path / "wide.xml").write_text(f'<Map><Style name="outline">{rule}</Style></Map>')
    found = opacity([(0, -30, 60, 30)], style=read_style(path, "wide"))
    assert np.flatnonzero(found[90] > 200).tolist() == [*range(178, 183), *range(237, 242)]


def test_a_polar_cap_that_fits_in_a_polar_view_has_its_edge():
    found = opacity([(-180, -90, 180, -60)], seen=view((-4e6, -4e6, 4e6, 4e6), 400, 400, code=3031))
    assert found[200, 25:42].max() > 3 * found[200, 100] > 0
