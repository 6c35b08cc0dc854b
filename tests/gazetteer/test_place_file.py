import os
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, closing
from functools import partial

import pytest

from pygeoportal.errors import StorageError
from pygeoportal.gazetteer.entry import Entry
from pygeoportal.gazetteer.place_file import PlaceFile
from pygeoportal.gazetteer.writing import write_places
from pygeoportal.model.place.boxes import WORLD

NAMES = "SELECT name FROM places"


@pytest.fixture
def opened():
    with ExitStack() as files:
        build = partial(write_places, [Entry("Plot", "place", WORLD, 1)])
        yield lambda *folders, version="1": files.enter_context(closing(PlaceFile(folders, "test", version, build)))


def test_a_catalogue_makes_no_file_of_its_own_for_the_worlds_places(catalog, world):
    assert catalog.gazetteer.named("Oslo") == world.named("Oslo") != []
    assert not (catalog.folder / "places").exists()


def test_callers_at_once_all_read_one_build(opened, tmp_path):
    def read(file):
        return file.rows(NAMES), (tmp_path / "test-1.sqlite").stat().st_mtime_ns

    with ThreadPoolExecutor(6) as threads:
        answers = list(threads.map(read, [opened(tmp_path), opened(tmp_path), opened(tmp_path)] * 20))
    assert answers == [([("Plot",)], answers[0][1])] * 60


@pytest.mark.parametrize("kept", [0, 50, 5000])
def test_a_damaged_file_is_built_again(opened, tmp_path, kept):
    opened(tmp_path).prepare()
    os.truncate(tmp_path / "test-1.sqlite", kept)
    assert opened(tmp_path).rows(NAMES) == [("Plot",)]


def test_preparing_mends_damage_that_no_search_has_met(opened, tmp_path):
    opened(tmp_path).prepare()
    path = tmp_path / "test-1.sqlite"
    whole = path.read_bytes()
    path.write_bytes(whole[:8192] + b"\xff" * 4096 + whole[12288:])
    opened(tmp_path).prepare()
    assert path.read_bytes() == whole


def test_the_next_folder_serves_when_one_cannot_be_written(opened, tmp_path):
    (tmp_path / "file").touch()
    assert opened(tmp_path / "file" / "cache", tmp_path / "data").rows(NAMES) == [("Plot",)]
    with pytest.raises(StorageError, match=r"cannot be built in .*cache: Not a directory"):
        opened(tmp_path / "file" / "cache").prepare()


def test_old_versions_and_unfinished_builds_are_cleared_away(opened, tmp_path):
    for age, name in enumerate(["test-a.sqlite.7.partial", *(f"test-{old}.sqlite" for old in "abcde")]):
        (tmp_path / name).touch()
        os.utime(tmp_path / name, (age, age))
    opened(tmp_path).prepare()
    assert sorted(path.name for path in tmp_path.glob("test-*")) == [f"test-{kept}.sqlite" for kept in "1cde"]


@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_a_fork_and_its_parent_both_go_on_reading(opened, tmp_path):
    file = opened(tmp_path)
    file.rows(NAMES)
    if not (child := os.fork()):
        try:
            os._exit(0 if file.rows(NAMES) == [("Plot",)] else 1)
        finally:
            os._exit(2)
    assert os.waitpid(child, 0)[1] == 0
    assert file.rows(NAMES) == [("Plot",)]


def test_a_change_to_the_operators_file_shows_at_the_next_start(with_file):
    assert with_file("name,west,south,east,north\nPlot 7,1,2,3,4").named("plot 7")[0].box == (1, 2, 3, 4)
    assert with_file("name,west,south,east,north\nPlot 7,1,2,3,5").named("plot 7")[0].box == (1, 2, 3, 5)
