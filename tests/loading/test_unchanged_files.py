import json
import os
import shutil
from contextlib import closing

import pytest

from folder_support import held, let_the_clock_tick, lettered
from pygeoportal.catalog import Catalog
from pygeoportal.loading import parallel, stamps
from pygeoportal.model.access import ANONYMOUS
from pygeoportal.settings import Settings
from support import eml, iso, store, sysmeta, write_files

EML = "eml://ecoinformatics.org/eml-2.1.1"


@pytest.fixture
def opened(monkeypatch):
    names, real = [], parallel.open_input
    monkeypatch.setattr(
        parallel, "open_input", lambda source, *rest: names.append(os.path.basename(source.name)) or real(source, *rest)
    )
    return names


@pytest.fixture
def load(run, opened):
    def load(*arguments):
        let_the_clock_tick()
        opened.clear()
        status, printed = run("load", *arguments)
        return status, sorted(printed.splitlines())

    return load


@pytest.fixture
def folder(tmp_path, load):
    load(folder := write_files(tmp_path / "in", **lettered("bcd")))
    return folder


def test_a_load_of_unchanged_files_opens_none_and_says_the_same(load, folder, data, opened):
    write_files(folder, bad=b"<a", clash=iso("b", "Other"), copy=iso("c", "C"), nameless=iso("", "", periods=["x"]))
    write_files(folder, e=eml("e"), rules=sysmeta("e", EML, allow=()), alone=sysmeta("alone", EML))
    (folder / "notes.txt").write_text("Nothing.")
    load(folder)
    spared = load(folder)
    assert (spared[0], opened) == (1, [])
    shutil.rmtree(data / "loads")
    assert load(folder) == spared and len(opened) == 11


def test_only_an_edited_file_is_read_even_if_its_size_and_time_are_as_before(load, folder, catalog, opened):
    before = (folder / "c.xml").stat()
    write_files(folder, c=iso("c", "X"))
    os.utime(folder / "c.xml", ns=(before.st_atime_ns, before.st_mtime_ns))
    load(folder)
    assert (opened, sorted(held(catalog))) == (["c.xml"], ["B", "D", "X"])


def test_a_file_that_changed_within_a_tick_of_the_load_is_read_again(load, tmp_path, opened, monkeypatch):
    monkeypatch.setattr(stamps, "_TICK", 3600 * 10**9)
    load(folder := write_files(tmp_path / "in", **lettered("a")))
    load(folder)
    assert opened == ["a.xml"]


def test_a_record_that_was_deleted_or_replaced_is_loaded_again(load, run, folder, catalog, opened):
    run("delete", "b")
    store(catalog, iso("c", "Replaced"))
    load(folder)
    assert (opened, sorted(held(catalog))) == (["b.xml", "c.xml"], ["B", "C", "D"])


def test_other_terms_and_settings_have_all_files_read(load, folder, catalog, opened, tmp_path):
    (tmp_path / "config.yml").write_text("timezone: Asia/Tokyo")
    assert load(folder, "--owner", "ana")[0] == 1
    load(folder, "--private")
    assert held(catalog, ANONYMOUS) == {}
    if not catalog.settings.database:
        load(folder, "--private", "--config", tmp_path / "config.yml")
        assert len(opened) == 3


@pytest.mark.parametrize("name", ["c.sysmeta", "rules"])
def test_system_metadata_that_comes_or_changes_applies(load, folder, catalog, name):
    for allow, public in (((), ["B", "D"]), ((("public", "read"),), ["B", "C", "D"])):
        _, lines = load(write_files(folder, **{name: sysmeta("c", EML, allow=allow)}))
        assert sorted(held(catalog, ANONYMOUS)) == public
        assert any(line.startswith("3 loaded (0 added, 1 updated") for line in lines)


@pytest.mark.parametrize(("name", "kept"), [("a", "New"), ("z", "C")])
def test_a_new_file_clashes_with_an_unchanged_one_in_their_order(load, folder, catalog, name, kept):
    assert load(write_files(folder, **{name: iso("c", "New")}))[0] == 1
    assert held(catalog)[kept] == "c"
    (folder / ("a.xml" if name == "a" else "c.xml")).unlink()
    assert load(folder)[0] == 0 and kept not in held(catalog)


def test_a_changed_sidecar_is_read(load, catalog, tmp_path):
    point = {"type": "Feature", "properties": {}, "geometry": {"type": "Point", "coordinates": [1, 2]}}
    (tmp_path / "wells.geojson").write_text(json.dumps({"type": "FeatureCollection", "features": [point]}))
    for title in ("Wells", "Springs"):
        (tmp_path / "wells.geojson.xml").write_bytes(iso("w", title))
        load(tmp_path / "wells.geojson")
        assert list(held(catalog)) == [title]


def test_a_linked_file_that_comes_or_changes_is_read(load, catalog, tmp_path):
    def write(name, title, *links):
        fields = {"type": "Catalog", "stac_version": "1.0.0", "id": name, "title": title, "description": title}
        (tmp_path / f"{name}.json").write_text(json.dumps(fields | {"links": links}))

    write("root", "Root", {"rel": "child", "href": "child.json"})
    load(tmp_path / "root.json")
    for title in ("Child", "Edited"):
        write("child", title)
        load(tmp_path / "root.json")
        assert set(held(catalog)) == {"Root", title}


def test_a_damaged_memory_does_no_harm(load, folder, data, opened):
    (path,) = (data / "loads").iterdir()
    path.write_bytes(path.read_bytes()[:-9])
    assert (load(folder)[0], len(opened)) == (0, 3)


@pytest.mark.parametrize("settings", [Settings()], ids=["sqlite"])
def test_a_store_that_was_put_back_from_a_copy_is_filled_again(load, run, folder, data, tmp_path, settings):
    shutil.copy(data / "catalog.sqlite", tmp_path / "copy")
    load(write_files(folder, c=iso("c", "Edited")))
    shutil.copy(tmp_path / "copy", data / "catalog.sqlite")
    run("delete", "d")
    load(folder)
    run("reindex")
    with closing(Catalog(data, settings)) as catalog:
        assert sorted(held(catalog)) == ["B", "D", "Edited"]
