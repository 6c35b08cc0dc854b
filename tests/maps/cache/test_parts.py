import random
import shutil
import zipfile

import fiona
import pytest

from pygeoportal import limits
from pygeoportal.maps.cache.archive import zipped
from pygeoportal.maps.cache.audit import audit_shapefiles
from pygeoportal.maps.cache.follower import ShapefileCache
from pygeoportal.maps.cache.parts import append, parts_of
from support import iso, store

# A .dbf of just three rows.
LIMIT = 130 + 3 * 763


@pytest.fixture
def cache(catalog, monkeypatch):
    monkeypatch.setattr(limits, "SHAPEFILE_BYTES", LIMIT)
    return ShapefileCache(catalog)


def fill(catalog, cache, count=8):
    store(catalog, *(iso(f"r{number}", boxes=[(number, 1, number + 1, 2)]) for number in range(count)))
    cache.catch_up()
    return [f"r{number}" for number in range(count)]


def identifiers(folder, name="data_bounds"):
    """Of each part, as GDAL reads them."""
    found = {}
    for path in folder.glob(f"{name}*.shp"):
        assert max(path.stat().st_size, path.with_suffix(".dbf").stat().st_size) <= LIMIT
        with fiona.open(path) as layer:
            assert layer.crs.to_epsg() == 4326
            found[path.stem] = [feature.properties["docid"] for feature in layer if feature.geometry]
    return found


@pytest.mark.parametrize("name", ["data_points", "data_bounds"])
def test_full_files_carry_on_in_further_parts_which_the_download_holds(catalog, cache, tmp_path, name):
    stored = fill(catalog, cache)
    with zipped(cache, name) as archive:
        zipfile.ZipFile(archive).extractall(tmp_path / "zip")
    expected = {name: stored[:3], f"{name}_2": stored[3:6], f"{name}_3": stored[6:]}
    assert identifiers(cache.folder, name) == identifiers(tmp_path / "zip", name) == expected


def test_the_size_of_a_shape_is_known_before_it_is_written(cache):
    cache.catch_up()
    outer, hole = [(0, 0), (9, 0), (9, 9), (0, 9), (0, 0)], [(1, 1), (2, 1), (2, 2), (1, 1)]
    for file, shape in zip(cache.files.values(), (outer, [[outer, hole], [hole]]), strict=True):
        append(file, [(1, shape, dict.fromkeys(("docid", "title", "url"), "x"))])
        assert file.sizes()[0] == 100 + file.shape_bytes(shape)


def test_random_edits_are_followed_in_every_part(catalog, cache):
    chance, expected, generation = random.Random(4), {}, cache.catch_up().generation
    for _ in range(30):
        for name in chance.sample([f"r{number}" for number in range(10)], 3):
            if expected.pop(name, None) and chance.random() < 0.4:
                with catalog.edit() as editor:
                    editor.delete(name)
            else:
                # With twelve boxes, the .shp is full before the .dbf.
                expected[name] = [(x, 1, x + 1, 2) for x in chance.sample(range(0, 100, 2), chance.choice([1, 12]))]
                store(catalog, iso(name, boxes=expected[name]))
        boxes = sorted(box for own in expected.values() for box in own)
        assert sorted(map(tuple, cache.shapes("data_bounds")[1].whole().boxes)) == boxes
        assert len(cache.shapes("data_points")[1].whole().points) == len(boxes)
    assert sorted(name for part in identifiers(cache.folder).values() for name in part) == sorted(expected)
    assert cache.checkpoint().generation == generation and not list(audit_shapefiles(cache))


def test_a_rebuild_leaves_no_part_that_it_does_not_need(catalog, cache):
    stored = fill(catalog, cache)
    with catalog.edit() as editor:
        for name in stored[:6]:
            editor.delete(name)
    cache.rebuild()
    assert identifiers(cache.folder) == {"data_bounds": stored[6:]} and not list(cache.folder.glob("*_[23].*"))


@pytest.mark.parametrize("name", ["data_bounds_2.shp", "data_bounds_3.shp", "data_bounds_3.dbf"])
def test_a_lost_part_is_built_again(catalog, cache, name):
    fill(catalog, cache)
    before = identifiers(cache.folder)
    (cache.folder / name).unlink()
    cache.catch_up()
    assert identifiers(cache.folder) == before


def test_files_that_had_grown_too_large_are_split_at_the_next_edit(catalog, cache, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(limits, "SHAPEFILE_BYTES", 10 * LIMIT)
        fill(catalog, cache, 5)
    fill(catalog, cache, 6)
    assert sorted(map(len, identifiers(cache.folder).values())) == [3, 3]


def test_the_audit_finds_faults_in_further_parts(catalog, cache):
    fill(catalog, cache)
    first, second, _ = parts_of(cache.files["data_bounds"])
    shutil.copyfile(first.file(".rows"), second.file(".rows"))
    cache._seal.write_text(cache._state())
    faults = " ".join(audit_shapefiles(cache))
    assert "in it twice" in faults and '"r4" is missing' in faults
