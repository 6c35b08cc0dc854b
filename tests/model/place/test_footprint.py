import pytest
import shapely

from pygeoportal.model.place.boxes import Box, enclosing
from support import dublin_core, iso, read, warnings_of


@pytest.mark.parametrize(
    ("declared", "expected", "warning"),
    [
        ((170, 40, -170, 50), (170, 40, -170, 50), ""),
        ((-63.7, 1, -65.3, 2), (-65.3, 1, -63.7, 2), "west beyond east"),
        ((5, 1, -5, 2), (5, 1, -5, 2), ""),
        ((170, 0, 200, 10), (170, 0, -160, 10), ""),
        ((0, -10, 360, 10), (-180, -10, 180, 10), ""),
        ((180, 0, 270, 10), (-180, 0, -90, 10), ""),
        ((180, -10, -180, 10), (-180, -10, 180, 10), ""),
        ((1, 50, 2, 40), (1, 40, 2, 50), "south above north"),
        (("+1,5", " 2 ", "3.5", "4"), (1.5, 2, 3.5, 4), ""),
        ((0, 0, 0, 0), None, "zero"),
        (("", "", "", ""), None, "empty"),
        ((1, 2, 3, 115.3), None, "115.3"),
        ((500000, 4100000, 510000, 4200000), None, "metres"),
        (("NaN", 1, 2, 3), None, "NaN"),
    ],
)
def test_boxes_are_read_by_the_rules(declared, expected, warning):
    record = read(iso("a", boxes=[declared]))
    assert list(record.footprint.boxes) == ([expected] if expected else [])
    assert warning in warnings_of(record) if warning else not record.warnings


def test_a_box_across_the_dateline_has_two_parts_and_its_centre_on_the_crossing():
    box = Box(170, 40, -160, 50)
    assert box.parts() == [(170, 40, 180, 50), (-180, 40, -160, 50)]
    assert box.centre == (-175, 45)
    assert enclosing([box, Box(150, 0, 160, 1)]) == (150, 0, -160, 50)


@pytest.mark.parametrize(
    ("crs", "lower", "upper", "expected", "warned"),
    [
        ("", "40 17", "41 18", (17, 40, 18, 41), False),
        ("urn:ogc:def:crs:OGC:1.3:CRS84", "17 40", "18 41", (17, 40, 18, 41), False),
        ("EPSG:4326", "100 10", "120 20", (100, 10, 120, 20), True),
        ("EPSG:4326", "68.5 36", "-44 90", (68.5, 36, -44, 90), True),
        ("EPSG:3857", "0 0", "111319.490793 111325.142866", (0, 0, 1, 1), False),
    ],
)
def test_corners_follow_their_crs_unless_the_numbers_rule_that_out(crs, lower, upper, expected, warned):
    corners = f"<ows:LowerCorner>{lower}</ows:LowerCorner><ows:UpperCorner>{upper}</ows:UpperCorner>"
    record = read(dublin_core(f'<dc:title>t</dc:title><ows:BoundingBox crs="{crs}">{corners}</ows:BoundingBox>'))
    assert record.footprint.boxes[0] == pytest.approx(expected)
    assert bool(record.warnings) is warned


def test_a_polygon_across_the_dateline_goes_the_short_way():
    geometry = read(iso("a", polygons=[[(170, 0), (-170, 0), (-175, 10)]])).footprint.geometry()
    assert geometry.intersects(shapely.Point(-178, 2))
    assert not geometry.intersects(shapely.Point(0, 2))


def test_a_ring_round_a_pole_encloses_it():
    geometry = read(iso("a", polygons=[[(-170, 80), (-60, 80), (60, 80), (170, 80)]])).footprint.geometry()
    assert geometry.intersects(shapely.Point(0, 89))
    assert not geometry.intersects(shapely.Point(0, 70))
