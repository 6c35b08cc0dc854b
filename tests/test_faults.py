"""Kills, damage, full disks and crowds. The benchmarks run the first and the last at length."""

import itertools
import json
import os
import random
import resource
import shutil
import signal
import socket
import sqlite3
import subprocess
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, closing, suppress
from urllib.parse import urlsplit

import pytest
import requests
from benchmarks.crowd import crowd
from benchmarks.faults import kill_and_verify

from pygeoportal import limits
from pygeoportal.catalog import Catalog
from pygeoportal.cli.following import refresh
from pygeoportal.settings import Settings
from pygeoportal.web.app import create_app
from support import (
    COMMAND,
    SAMPLES,
    iso,
    map_parameters,
    painted,
    picture,
    serving,
    store,
    titles,
    wait_until,
    write_files,
)


def count(server):
    return requests.get(f"{server.url}/solr/select?q=*:*&wt=json", timeout=30).json()["response"]["numFound"]


def connect(server):
    return socket.create_connection(("127.0.0.1", urlsplit(server.url).port), timeout=30)


def test_kills_at_random_leave_no_write_half_done():
    # It compares the store with what was sent, and runs `check`, after each kill.
    kill_and_verify(rounds=1)


def test_a_server_killed_among_writes_has_all_that_it_acknowledged(data, user, client, run):
    ana, acknowledged = user("ana"), set()

    def write(writer):
        for name in (f"{writer}-{number}" for number in itertools.count()):
            requests.post(f"{server.url}/records", iso(name), headers=ana).raise_for_status()
            acknowledged.add(name)

    with ThreadPoolExecutor() as pool, serving(data, start_new_session=True) as server:
        writers = [pool.submit(write, writer) for writer in range(3)]
        wait_until(lambda: len(acknowledged) >= 30)
        os.killpg(server.pid, signal.SIGKILL)
    cut_off = (requests.ConnectionError, requests.exceptions.ChunkedEncodingError)
    assert all(isinstance(writer.exception(), cut_off) for writer in writers)
    assert acknowledged <= titles(client).keys() and run("check")[0] == 0


def test_readers_among_writers_never_get_an_error_or_a_stale_answer(database):
    reads, writes, _ = crowd(records=50, readers=8, seconds=3, database=database)
    assert reads and writes


def overwrite(path):
    content = path.read_bytes()
    path.write_bytes(content[:20] + random.Random(1).randbytes(len(content) // 2) + content[20 + len(content) // 2 :])


def generations(data, pattern):
    """The one in use, of the index or the shapefiles; none while another is put in its place."""
    with suppress(FileNotFoundError, ValueError):
        return {json.loads((data / pattern.partition("/")[0] / "checkpoint.json").read_bytes())["generation"]}
    return set()


@pytest.mark.parametrize(
    "harm",
    [overwrite, lambda path: path.unlink(), lambda path: path.write_bytes(b"")],
    ids=["overwritten", "deleted", "emptied"],
)
@pytest.mark.parametrize(
    "pattern", ["index/*/*.store", "index/*/*.idx", "index/*/meta.json", "index/checkpoint.json", "shapefiles/*.shp"]
)
def test_damaged_derived_files_are_built_again_unasked(data, harm, pattern):
    with closing(Catalog(data, Settings())) as catalog:
        store(catalog, *(iso(f"r{n}", boxes=[(n, 1, n + 9, 9)]) for n in range(20)))
        refresh(catalog)
    damaged = generations(data, pattern)
    for path in list(data.glob(pattern)):
        harm(path)
    with serving(data) as server:
        wait_until(lambda: generations(data, pattern) - damaged)
        assert len(requests.get(f"{server.url}/ogcapi/collections/records/items?limit=99").json()["features"]) == 20
        assert painted(picture(requests.get(f"{server.url}/wms", map_parameters()).content), 185, 85)


def test_a_request_that_meets_damage_has_the_index_built_again(data):
    with closing(Catalog(data, Settings())) as catalog:
        store(catalog, *(iso(f"r{n}") for n in range(20)))
        refresh(catalog)
    overwrite(next(data.glob("index/*/*.store")))
    with closing(Catalog(data, Settings())) as catalog:
        assert len(titles(create_app(catalog).test_client())) == 20


def test_a_server_keeps_answering_through_reindex_and_the_loss_of_its_index(data):
    with serving(data, SAMPLES) as server:
        with subprocess.Popen([*COMMAND, "reindex", "--data", data], stdout=subprocess.DEVNULL) as reindex:
            while reindex.poll() is None:
                assert count(server) == 10
        assert reindex.returncode == 0
        shutil.rmtree(data / "index", ignore_errors=True)
        wait_until(lambda: count(server) == 10 and (data / "index" / "checkpoint.json").exists())


def test_a_disk_that_takes_no_more_gives_a_clear_error_and_loses_nothing(data, tmp_path, run, client):
    run("load", SAMPLES)
    folder = write_files(
        tmp_path / "many",
        **{f"r{n}": iso(f"r{n}", abstract=random.Random(n).randbytes(9000).hex()) for n in range(200)},
    )
    done = subprocess.run(
        [*COMMAND, "load", folder, "--data", data],
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (2**21, 2**21)),
        capture_output=True,
        text=True,
    )
    assert done.returncode == 1 and "Traceback" not in done.stderr and "cannot be used: disk" in done.stderr
    assert (len(titles(client)), run("check")[0]) == (10, 0)


def test_a_locked_database_gives_a_clear_error_while_reading_goes_on(data, user, monkeypatch):
    monkeypatch.setattr(limits, "LOCK_SECONDS", 0.1)
    ana, client = user("ana"), create_app(Catalog(data, Settings())).test_client()
    with closing(sqlite3.connect(data / "catalog.sqlite")) as other:
        other.execute("BEGIN IMMEDIATE")
        refused = client.post("/records", data=iso("a"), headers=ana)
        assert (refused.status_code, titles(client)) == (503, {}) and "database is locked" in refused.json["error"]
    assert client.post("/records", data=iso("a"), headers=ana).status_code == 201


def test_slow_and_idle_connections_starve_nobody(data):
    with serving(data, SAMPLES) as server, ExitStack() as stack:
        for start in [b"", b"GET /csw HTTP/1.1\r\nHost", b"POST /csw HTTP/1.1\r\nContent-Length: 999\r\n\r\n<"] * 100:
            stack.enter_context(connect(server)).sendall(start)
        assert count(server) == 10


def test_sigterm_finishes_the_requests_under_way(data, user):
    ana = user("ana")
    with (
        serving(data) as server,
        closing(sqlite3.connect(data / "catalog.sqlite")) as other,
        ThreadPoolExecutor() as pool,
    ):
        other.execute("BEGIN IMMEDIATE")
        with connect(server) as connection:
            head = f"POST /records HTTP/1.1\r\nHost: x\r\nAuthorization: {ana['Authorization']}\r\nContent-Length: {len(iso('a'))}\r\n\r\n"
            connection.sendall(head.encode() + iso("a"))
            # Once a later request has been answered, the first has been taken in.
            assert count(server) == 0
            server.terminate()
            answer = pool.submit(connection.recv, 99)
            with pytest.raises(TimeoutError):
                answer.result(1.5)
            other.rollback()
            assert answer.result().startswith(b"HTTP/1.1 201")
        assert server.wait(30) == 0
