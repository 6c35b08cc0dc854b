import random
import struct

import fiona
import pytest
import shapely

from pygeoportal.errors import StorageError
from pygeoportal.maps.cache import edited_shapes, shapefile
from pygeoportal.maps.cache.follower import ShapefileCache
from pygeoportal.maps.shapes import owners_in
from pygeoportal.model.access import ANONYMOUS
from pygeoportal.model.place.boxes import Box
from support import iso, store


@pytest.fixture
def cache(catalog):
    return ShapefileCache(catalog)


def features(cache, name):
    cache.catch_up()
    with fiona.open(cache.files[name].path) as layer:
        assert layer.crs.to_epsg() == 4326
        found = {f.properties["docid"]: (f.properties, shapely.geometry.shape(f.geometry)) for f in layer}
        assert len(layer) == len(found)
        return found


def test_each_public_record_is_one_feature(catalog, cache):
    store(
        catalog,
        iso("two", "Łódź", boxes=[(170, 40, -160, 50), (0, 0, 2, 2)]),
        iso("point", boxes=[(5, 6, 5, 6)]),
    )
    store(catalog, iso("line", boxes=[(-10, -90, 10, -90)]), iso("nowhere"))
    store(catalog, iso("hidden", boxes=[(1, 1, 2, 2)]), private=True)
    points, bounds = features(cache, "data_points"), features(cache, "data_bounds")
    assert (set(points), set(bounds)) == ({"two", "point", "line"}, {"two", "line"})
    assert points["two"][1].equals(shapely.MultiPoint([(-175, 45), (1, 1)]))
    assert len(bounds["two"][1].geoms) == 3
    assert dict(bounds["two"][0]) == {"docid": "two", "title": "Łódź", "url": "/records/two"}


def test_a_long_identifier_still_leads_to_its_record(catalog, cache):
    store(catalog, iso("ก" * 200, "é" * 300, boxes=[(1, 1, 2, 2)]))
    ((docid, (properties, _)),) = features(cache, "data_bounds").items()
    assert catalog.view(ANONYMOUS).get(docid).id == "ก" * 200
    assert properties["url"].endswith(docid)


def test_random_edits_are_followed_without_a_rebuild(catalog, cache):
    chance, expected, generation = random.Random(2), {}, cache.catch_up().generation
    for _ in range(60):
        name, west = f"r{chance.randrange(8)}", chance.randrange(100)
        if name in expected and chance.random() < 0.4:
            with catalog.edit() as editor:
                editor.delete(name)
            del expected[name]
        else:
            store(catalog, iso(name, boxes=[(west, 1, west + 1, 2)]))
            expected[name] = (west, 1, west + 1, 2)
        assert {name: shape.bounds for name, (_, shape) in features(cache, "data_bounds").items()} == expected
        assert sorted(map(tuple, cache.shapes("data_bounds")[1].whole().boxes)) == sorted(expected.values())
    assert cache.checkpoint().generation == generation


@pytest.mark.parametrize("block_size", [5, 2000])
def test_a_worker_that_skips_some_edits_still_draws_just_what_is_stored(catalog, cache, monkeypatch, block_size):
    monkeypatch.setattr(edited_shapes, "_BLOCK_SIZE", block_size)
    chance, expected, drawing = random.Random(3), {}, ShapefileCache(catalog)
    for _ in range(80):
        for name in {f"r{chance.randrange(12)}" for _ in range(chance.randint(1, 4))}:
            if expected.pop(name, None) and chance.random() < 0.4:
                with catalog.edit() as editor:
                    editor.delete(name)
            else:
                wests = chance.sample(range(0, 100, 2), chance.randint(1, 3))
                expected[name] = [(west, 1, west + 1, 2) for west in wests]
                store(catalog, iso(name, boxes=expected[name]))
        cache.catch_up()
        if chance.random() < 0.5:
            boxes = sorted(box for own in expected.values() for box in own)
            bounds, points = (drawing.shapes(layer)[1] for layer in ("data_bounds", "data_points"))
            assert sorted(map(tuple, bounds.whole().boxes)) == boxes
            assert len(owners_in(bounds.blocks, Box(0, 0, 49.5, 5))) == sum(box[0] < 50 for box in boxes)
            assert max(block.size for block in bounds.blocks) <= block_size
            assert sorted(map(tuple, points.whole().points)) == [(box[0] + 0.5, 1.5) for box in boxes]


def test_joined_features_are_numbered_in_order_and_lie_within_the_stated_bounds(catalog, cache):
    for name, box in (("a", (5, 5, 6, 6)), ("b", (-20, 3, -10, 4)), ("c", (30, 40, 31, 41))):
        store(catalog, iso(name, boxes=[box]))
        cache.catch_up()
    file = cache.files["data_bounds"]
    with fiona.open(file.path) as layer:
        assert layer.bounds == (-20, 3, 31, 41)
    content = file.path.read_bytes()
    assert file.file(".shx").read_bytes()[36:68] == content[36:68]
    assert [struct.unpack_from(">i", content, start)[0] for start, _ in file.places()] == [1, 2, 3]


def test_a_withdrawn_record_leaves_no_bytes_behind(catalog, cache):
    store(catalog, iso("a", "Confidential", boxes=[(1.25, 1, 2, 2)]), iso("b", boxes=[(3, 3, 4, 4)]))
    cache.catch_up()
    with catalog.edit() as editor:
        editor.set_visibility("a", "private")
    assert set(features(cache, "data_bounds")) == {"b"}
    assert not any(b"Confidential" in path.read_bytes() for path in cache.folder.iterdir())


def test_a_polygon_keeps_its_hole(catalog, cache):
    hole = (
        b"<gml:interior><gml:LinearRing><gml:posList>4 4 4 6 6 6 6 4 4 4</gml:posList></gml:LinearRing></gml:interior>"
    )
    document = iso("a", polygons=[[(0, 0), (10, 0), (10, 10), (0, 10)]])
    store(catalog, document.replace(b"</gml:Polygon>", hole + b"</gml:Polygon>"))
    assert [polygon.area for polygon in cache.shapes("data_bounds")[1].whole().polygons] == [96]


@pytest.mark.parametrize("suffix", [".shp", ".dbf", ".shx"])
def test_damaged_files_are_built_again(catalog, cache, suffix):
    store(catalog, iso("a", boxes=[(1, 1, 2, 2)]))
    cache.catch_up()
    cache.files["data_bounds"].file(suffix).write_bytes(b"rubbish")
    assert set(features(cache, "data_bounds")) == {"a"}


def test_an_edit_that_was_cut_short_is_made_good_and_leaves_nothing_behind(catalog, cache, monkeypatch):
    def fail(*_, **__):
        raise OSError("No space left on device")

    cache.catch_up()
    store(catalog, iso("a", boxes=[(1, 1, 2, 2)]))
    with monkeypatch.context() as patch, pytest.raises(StorageError, match="No space left"):
        patch.setattr(shapefile.Shapefile, "_join", fail)
        patch.setattr(shapefile.shutil, "rmtree", lambda *_, **__: None)
        cache.catch_up()
    assert (cache.folder / shapefile.SCRATCH).exists()
    assert set(features(cache, "data_bounds")) == {"a"}
    assert not (cache.folder / shapefile.SCRATCH).exists()
