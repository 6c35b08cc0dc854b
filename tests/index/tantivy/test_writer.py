import subprocess
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import pytest

from pygeoportal.catalog import Catalog
from pygeoportal.index.tantivy.files import listed_segments
from pygeoportal.index.tantivy.writer import IndexWriter
from pygeoportal.model.access import ANONYMOUS
from support import COMMAND, iso, place, store, wait_until


@pytest.fixture
def long_merge(catalog, monkeypatch):
    """Leaves the catalogue's writer believing in a merge that lasts as long as the test."""
    ended = threading.Event()
    catalog.view(ANONYMOUS)
    monkeypatch.setattr(IndexWriter, "is_merging", lambda _: not ended.is_set())
    store(catalog, iso("first"))
    catalog.view(ANONYMOUS)
    yield
    ended.set()


def test_writes_show_during_a_merge(catalog, long_merge):
    for number in range(3):
        store(catalog, iso(f"r{number}"))
        assert catalog.view(ANONYMOUS).count() == number + 2


def test_a_merging_writer_applies_the_changes_that_another_process_waits_for(catalog, long_merge, data, database):
    subprocess.run([*COMMAND, "delete", "first", *place(data, database)], check=True, timeout=60)
    assert catalog.index.checkpoint().change == catalog.log.latest()
    assert catalog.view(ANONYMOUS).count() == 0


def test_small_segments_get_merged_while_two_catalogues_take_turns_to_write(catalog, data, settings):
    with closing(Catalog(data, settings)) as other:
        for number in range(30):
            store(writing := (catalog, other)[number % 2], iso(f"r{number}"))
            assert writing.view(ANONYMOUS).count() == number + 1
    folder = catalog.index.folder / catalog.index.checkpoint().generation
    assert wait_until(lambda: len(listed_segments(folder)) < 16)


def test_following_a_load_gives_way_to_a_reader(catalog, data, settings):
    catalog.view(ANONYMOUS)
    store(catalog, iso("a"))
    begun, ended = threading.Event(), threading.Event()

    def more():
        begun.set()
        return not ended.is_set()

    with closing(Catalog(data, settings)) as other, ThreadPoolExecutor() as pool:
        pool.submit(catalog.index.catch_up, more)
        try:
            assert begun.wait(60)
            store(other, iso("b"))
            assert pool.submit(lambda: other.view(ANONYMOUS).count()).result(60) == 2
        finally:
            ended.set()
