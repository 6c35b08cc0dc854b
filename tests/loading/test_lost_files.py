import os
import shutil
import zipfile

import pytest

from folder_support import held, let_the_clock_tick, lettered, table
from pygeoportal.model.access import ANONYMOUS
from support import iso, write_files


@pytest.fixture(params=["remembered", "forgotten"])
def load(request, run, data):
    def load(*arguments):
        let_the_clock_tick()
        if request.param == "forgotten":
            shutil.rmtree(data / "loads", ignore_errors=True)
        return run("load", *arguments)

    return load


@pytest.fixture
def folder(tmp_path):
    return write_files(tmp_path / "in", **lettered("abcd"))


def titles(catalog):
    return "".join(sorted(held(catalog)))


def pack(path, letters):
    with zipfile.ZipFile(path, "w") as archive:
        for name, content in lettered(letters).items():
            archive.writestr(f"{name}.xml", content)


def test_a_lost_file_is_reported_each_time_until_it_is_pruned(load, folder, catalog):
    load(folder)
    (folder / "b.xml").unlink()
    for _ in range(2):
        status, printed = load(folder)
        assert (status, titles(catalog)) == (0, "ABCD")
        assert f'gone "b" of {folder}/b.xml' in printed and "--prune" in printed
    status, printed = load(folder, "--prune")
    assert (status, titles(catalog)) == (0, "ACD") and "1 deleted" in printed
    assert "gone" not in load(folder)[1]


def test_a_row_a_member_and_an_old_identifier_are_lost_too(load, folder, catalog):
    (folder / "rows.csv").write_text(table(("r", "R"), ("s", "S")))
    pack(folder / "more.zip", "xy")
    load(folder)
    (folder / "rows.csv").write_text(table(("s", "S")))
    pack(folder / "more.zip", "y")
    write_files(folder, a=iso("e", "E"))
    assert "3 gone" in load(folder)[1]
    load(folder, "--prune")
    assert titles(catalog) == "BCDESY"


def test_a_named_file_that_is_gone_is_pruned(load, folder, catalog):
    paths = sorted(folder.iterdir())
    load(*paths)
    paths[0].unlink()
    assert "1 deleted" in load(*paths, "--prune")[1]
    assert titles(catalog) == "BCD"


def test_too_many_losses_are_deleted_only_by_force(load, folder, catalog):
    load(folder)
    for name in "abc":
        (folder / f"{name}.xml").unlink()
    write_files(folder, **lettered("uvwx"))
    status, printed = load(folder, "--prune")
    assert (status, titles(catalog)) == (1, "ABCDUVWX")
    assert "3 of 4 records" in printed and "--force" in printed
    assert (load(folder, "--prune", "--force")[0], titles(catalog)) == (0, "DUVWX")


@pytest.mark.parametrize(("place", "is_left"), [("other", True), ("other", False), ("in/mount", True)])
def test_a_folder_that_may_be_unmounted_costs_no_record(load, folder, catalog, tmp_path, place, is_left):
    other = write_files(tmp_path / place, **lettered("xy"))
    paths = [folder] if other.parent == folder else [folder, other]
    load(*paths)
    shutil.rmtree(other)
    if is_left:
        other.mkdir()
    status, printed = load(*paths, "--prune")
    assert (status, titles(catalog)) == (1, "ABCDXY") and f"not mounted: {other}" in printed
    load(*paths, "--prune", "--force")
    assert titles(catalog) == "ABCD"


def test_an_unreadable_folder_costs_no_record(load, folder, catalog, monkeypatch):
    closed = str(write_files(folder / "closed", **lettered("x")))
    load(folder)

    def refusing(real, start):
        def call(path, *rest, **named):
            if str(path).startswith(start):
                raise PermissionError(13, "Permission denied")
            return real(path, *rest, **named)

        return call

    # Root, as whom tests may run, is refused nothing.
    monkeypatch.setattr(os, "scandir", refusing(os.scandir, closed))
    monkeypatch.setattr(os, "stat", refusing(os.stat, f"{closed}/"))
    assert (load(folder, "--prune", "--force")[0], titles(catalog)) == (1, "ABCDX")


def test_a_file_that_fails_to_load_costs_no_record(load, folder, catalog):
    (folder / "rows.csv").write_text(table(("r", "R")))
    pack(folder / "more.zip", "x")
    load(folder)
    write_files(folder, a=b"<broken", d=iso("c", "Clashing"))
    (folder / "rows.csv").write_text("")
    (folder / "more.zip").write_bytes(b"PK")
    for _ in range(2):
        status, printed = load(folder, "--prune", "--force")
        assert (status, titles(catalog)) == (1, "ABCDRX") and 'kept "a"' in printed


def test_only_the_owners_records_from_those_paths_are_pruned(load, folder, catalog, tmp_path):
    load(folder)
    load(write_files(tmp_path / "in2", **lettered("x")))
    load(write_files(folder, **lettered("y")) / "y.xml", "--owner", "ana")
    load(write_files(folder / ".hidden", **lettered("z")))
    (folder / "y.xml").unlink()
    shutil.rmtree(tmp_path / "in2")
    assert (load(folder, "--prune", "--force")[0], titles(catalog)) == (0, "ABCDXYZ")


def test_a_file_that_moved_to_another_folder_is_not_lost_from_the_first(load, folder, catalog, tmp_path):
    load(folder)
    shutil.move(folder / "a.xml", write_files(tmp_path / "other"))
    assert "1 unchanged" in load(tmp_path / "other")[1]
    assert (load(folder, "--prune")[0], titles(catalog)) == (0, "ABCD")


def test_a_pruned_private_record_comes_back_private(load, run, folder, catalog):
    load(folder)
    run("access", "a", "--private")
    (folder / "a.xml").unlink()
    load(folder, "--prune")
    assert load(write_files(folder, **lettered("a")))[0] == 0
    assert (titles(catalog), sorted(held(catalog, ANONYMOUS))) == ("ABCD", ["B", "C", "D"])
