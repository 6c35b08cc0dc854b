import datetime

import mapbox_vector_tile
import numpy as np
import pytest
import shapely

from drawing_support import scattered_boxes, shapes, tile, view
from pygeoportal import limits
from pygeoportal.maps.layers.registry import LayerRegistry
from pygeoportal.maps.layers.selection import Search
from pygeoportal.maps.vector_tiles.data_tiles import data_tile
from pygeoportal.maps.vector_tiles.footprint_tiles import area_tile, point_tile
from pygeoportal.model.access import Caller
from support import iso, store

# A degree is sixteen units, counted from the lower left.
SQUARE = view((0, -128, 256, 128), 256, 256)


def features(content):
    assert len(content) <= limits.VECTOR_TILE_BYTES
    (layer,) = mapbox_vector_tile.decode(content).values()
    assert (layer["version"], layer["extent"]) == (2, 4096)
    found = [(one["properties"], shapely.geometry.shape(one["geometry"]), one["id"]) for one in layer["features"]]
    assert all(shape.is_valid and not shape.is_empty for _, shape, _ in found)
    return found


def in_degrees(shape):
    return shapely.transform(shape, lambda units: units / 16 - (0, 128))


def names(length=10):
    return lambda numbers: {n: (f"record-{n}", f"{n}".ljust(length, "x")) for n in numbers.tolist()}


def test_footprints_keep_their_shapes_and_names_and_the_largest_comes_first():
    ring = shapely.Polygon([(10, 0), (90, 0), (10, 80)], [[(20, 10), (30, 10), (20, 20)]])
    found = features(area_tile("x", [shapes(boxes=[(100, 10, 120, 40)], polygons=[ring])], SQUARE, names(3)))
    assert [values for values, _, _ in found] == [
        {"docid": "record-1", "title": "1xx", "count": 1, "size": 80},
        {"docid": "record-0", "title": "0xx", "count": 1, "size": 30},
    ]
    assert in_degrees(found[0][1]).equals(ring) and in_degrees(found[1][1]).equals(shapely.box(100, 10, 120, 40))


def test_what_crosses_a_tiles_border_is_cut_beyond_it_and_an_empty_tile_is_empty():
    world = [shapes(boxes=[(-180, -90, 180, 90)], polygons=[shapely.Point(0, 0).buffer(60)])]
    assert [shape.bounds for _, shape, _ in features(area_tile("x", world, tile(9, 256, 255), names()))] == [
        (-128, -128, 4224, 4224)
    ] * 2
    assert area_tile("x", [shapes(boxes=[(-9, 1, -8.5, 2)])], SQUARE, names()) == b""
    assert point_tile("x", [], SQUARE, names()) == area_tile("x", [], SQUARE, names()) == b""


def test_a_footprint_smaller_than_a_unit_is_still_there():
    tiny = shapes(boxes=[(5, 5, 5.0001, 5.0001)], polygons=[shapely.Point(9, 9).buffer(1e-4)])
    assert len(features(area_tile("x", [tiny], tile(0, 0, 0), names()))) == 2


@pytest.mark.parametrize(("count", "title"), [(2400, 254), (60_000, 40), (60_000, 1200)])
def test_a_crowd_is_gathered_to_fit_and_all_of_it_is_counted(count, title):
    boxes = np.clip(scattered_boxes(count), [-180, -80] * 2, [180, 80] * 2)
    for make, blocks in ((area_tile, shapes(boxes=boxes)), (point_tile, shapes(points=boxes[:, :2]))):
        found = [values for values, _, _ in features(make("x", blocks.in_blocks(9000), tile(0, 0, 0), names(title)))]
        assert sum(one["count"] for one in found) == count and len(found) > 100
        assert all(("docid" in one) == ("title" in one) == (one["count"] == 1) for one in found)


def test_thousands_of_global_records_do_not_cost_local_ones_their_names():
    boxes = [(-180, -90, 180, 90)] * 3000 + [(0.1, 0.1, 0.2, 0.2)] * 5
    found = features(area_tile("x", [shapes(boxes=boxes)], tile(9, 256, 255), names()))
    assert [values["count"] for values, _, _ in found] == [3000, 1, 1, 1, 1, 1]


def test_names_come_whole_follow_edits_and_keep_to_what_the_caller_may_read(catalog):
    def named(layer, caller=None):
        content = layers[layer].vector_tile(SQUARE, Search(caller) if caller else Search())
        return {values["docid"]: values["title"] for values, _, _ in features(content)}

    layers, long = LayerRegistry(catalog).fixed, "é" * 200
    store(catalog, iso(long, "Größe", boxes=[(1, 1, 9, 9)]), iso("site", "Old", boxes=[(50, 5, 50, 5)]))
    store(catalog, iso("secret", "Hidden", boxes=[(20, 1, 29, 9)]), owner="alice", private=True)
    assert named("search_points") == named("density") == {long: "Größe", "site": "Old"}
    store(catalog, iso("site", "New", boxes=[(50, 5, 50, 5)]))
    assert named("data_points", Caller("alice")) == {long: "Größe", "site": "New"}
    assert named("search_bounds", Caller("alice")) == {long: "Größe", "secret": "Hidden"}


def of_data(rows, geometries):
    return features(data_tile("x", rows, np.arange(len(rows)), np.array(geometries, object), SQUARE))


@pytest.mark.parametrize(
    "wkt",
    [
        "POINT (1 2)",
        "MULTIPOINT (1 2, 30 -40)",
        "LINESTRING (1 1, 50 9, 20 70)",
        "MULTILINESTRING ((1 1, 50 9), (9 9, 20 70))",
        "MULTIPOLYGON (((0 0, 0 50, 50 50, 50 0, 0 0), (9 9, 20 9, 9 20, 9 9)), ((70 0, 90 0, 70 30, 70 0)))",
    ],
)
def test_data_keep_their_shapes_numbers_and_values(wkt):
    row = {"name": "Ærø", "depth": -1.5, "n": -3, "one": 1, "wet": True, "none": None, "day": datetime.date(2001, 2, 3)}
    ((values, shape, number),) = of_data([row | {"list": [1, "a"]}], [shapely.from_wkt(wkt)])
    assert in_degrees(shape).equals(shapely.from_wkt(wkt)) and number == 1 and values["wet"] is True
    assert values == {
        "name": "Ærø",
        "depth": -1.5,
        "n": -3,
        "one": 1,
        "wet": True,
        "day": "2001-02-03",
        "list": '[1,"a"]',
    }


def test_mixed_and_broken_shapes_are_given_as_valid_ones():
    mixed, bow = "GEOMETRYCOLLECTION (POINT (1 1), LINESTRING (5 5, 90 90))", "POLYGON ((0 0, 40 40, 40 0, 0 40, 0 0))"
    found = of_data([{}, {}], shapely.from_wkt([mixed, bow]))
    assert [(shape.geom_type, number) for _, shape, number in found] == [
        ("LineString", 1),
        ("MultiPolygon", 2),
        ("Point", 1),
    ]


def test_crowded_data_are_thinned_and_say_so():
    points = shapely.points(np.random.default_rng(1).uniform((0, -90), (250, 90), (30_000, 2)))
    found = of_data([{"n": n} for n in range(len(points))], points)
    assert sum(values.get("_count", 1) for values, _, _ in found) == len(points) and len(found) > 500
    assert all(in_degrees(shape).distance(points[values["n"]]) < 0.1 for values, shape, _ in found)


def test_attributes_too_large_for_any_tile_are_left_out_and_that_is_said():
    ((values, _, number),) = of_data([{"text": "x" * 400_000}], [shapely.Point(1, 1)])
    assert (values, number) == ({"_abridged": True}, 1)


def test_one_vast_attribute_does_not_cost_the_other_features_theirs():
    found = of_data([{"text": "x" * 400_000}, {"text": "a"}, {"text": "b"}], shapely.points([(1, 1), (5, 5), (9, 9)]))
    assert [values for values, _, _ in found] == [{"_abridged": True}, {"text": "a"}, {"text": "b"}]
