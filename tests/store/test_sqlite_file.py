"""Who may read the SQLite file, and what happens when it is lost."""

import os
import random
import stat
from contextlib import closing

import pytest
import requests

from pygeoportal.catalog import Catalog
from pygeoportal.cli.following import refresh
from pygeoportal.errors import StorageError
from pygeoportal.settings import Settings
from pygeoportal.store import sqlite_file
from support import SAMPLES, iso, serving, store


@pytest.fixture
def settings():
    return Settings()


def open_to_others(folder):
    """The files with any content that another user can reach and read."""
    for path in folder.iterdir():
        if path.stat().st_mode & (stat.S_IRGRP | stat.S_IROTH):
            yield from open_to_others(path) if path.is_dir() else [path] if path.stat().st_size else []


@pytest.mark.parametrize("released", [False, True], ids=["new folder", "folder of the release"])
def test_other_users_can_read_only_the_shapefiles(request, data, released):
    usual = os.umask(0o022)
    request.addfinalizer(lambda: os.umask(usual))
    with closing(Catalog(data, Settings())) as catalog:
        store(catalog, iso("hidden"), private=True)
        refresh(catalog)
        assert (data / "catalog.sqlite-wal").stat().st_size
        if released:
            (data / "database.json").unlink()
            for path in data.rglob("*"):
                path.chmod(0o755 if path.is_dir() else 0o644)
            Catalog(data, Settings()).close()
        readable = set(open_to_others(data))
    assert {path.parent.name for path in readable} == {"shapefiles"} and data.stat().st_mode & stat.S_IXOTH
    assert set(data.glob("shapefiles/data_*.shp")) < readable


def scramble(path, start):
    with path.open("r+b") as file:
        file.seek(start)
        file.write(random.Random(1).randbytes(path.stat().st_size - start))


HARMS = {
    "missing": lambda path: path.unlink(),
    "emptied": lambda path: os.truncate(path, 0),
    "truncated": lambda path: os.truncate(path, path.stat().st_size // 2),
    "overwritten": lambda path: scramble(path, 0),
    "overwritten near the end": lambda path: scramble(path, path.stat().st_size - 2**15),
}


def index_files(data):
    return {path: path.read_bytes() for path in data.glob("index/**/*") if path.is_file()}


@pytest.mark.parametrize("harm", HARMS)
def test_a_lost_database_is_refused_until_it_is_put_back(run, data, harm):
    run("load", SAMPLES)
    copy, index = (path := data / "catalog.sqlite").read_bytes(), index_files(data)
    HARMS[harm](path)
    for command in (["reindex"], ["load", SAMPLES], ["user", "list"]):
        status, printed = run(*command)
        assert status == 1 and str(path) in printed and "pygeoportal import" in printed
    assert index_files(data) == index and path.exists() == (harm != "missing")
    path.write_bytes(copy)
    assert run("check")[0] == 0


@pytest.mark.parametrize("harm", HARMS)
def test_a_server_that_loses_its_database_is_not_ready(run, data, harm):
    run("load", SAMPLES)
    index = index_files(data)
    with serving(data) as server:
        HARMS[harm](path := data / "catalog.sqlite")
        for route in ("/health", "/solr/select?q=*:*", "/health"):
            answer = requests.get(server.url + route)
            assert answer.status_code == 503 and str(path) in answer.text and "pygeoportal import" in answer.text
    assert index_files(data) == index and "Traceback" not in server.log.read_text()


def test_damage_that_one_process_finds_in_a_large_file_is_known_to_all(run, data, monkeypatch):
    monkeypatch.setattr(sqlite_file, "_QUICKLY_CHECKED", 0)
    run("load", SAMPLES)
    HARMS["overwritten near the end"](data / "catalog.sqlite")
    with closing(Catalog(data, Settings())) as other:
        assert "is damaged" in run("check")[1]
        with pytest.raises(StorageError, match="is damaged"):
            other.log.latest()


def test_a_backup_can_be_imported_in_place_of_a_lost_database(run, data, tmp_path):
    run("load", SAMPLES)
    run("export", tmp_path / "backup")
    (data / "catalog.sqlite").unlink()
    assert "imported 10 documents" in run("import", tmp_path / "backup")[1]
    assert run("check")[0] == 0
