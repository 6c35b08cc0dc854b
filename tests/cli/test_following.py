"""Loads that are large enough for helper processes."""

import os
import signal
import subprocess
from pathlib import Path

import pytest
from benchmarks.harness import children

from pygeoportal.maps.cache.follower import ShapefileCache
from pygeoportal.model.access import ANONYMOUS
from support import COMMAND, SAMPLES, iso, need, sysmeta, wait_until, write_files

COUNT = 9000


@pytest.fixture(scope="module")
def many(tmp_path_factory):
    documents = {f"r{n:04}": iso(f"r{n}", boxes=[(n % 170, 1, n % 170 + 1, 2)]) for n in range(COUNT)}
    rules = sysmeta("r0", "http://www.isotc211.org/2005/gmd", allow=())
    last = {"x-broken": b"<unclosed>", "y-clash": iso("r1", "Another"), "z-rules": rules}
    return write_files(tmp_path_factory.mktemp("many"), **documents, **last)


def test_a_large_load_ends_with_the_index_and_the_shapefiles_complete(many, data, catalog, run):
    done = subprocess.run([*COMMAND, "load", many, "--data", data], capture_output=True, text=True, timeout=300)
    said = done.stdout + done.stderr
    assert done.returncode == 1 and "1 private, 2 refused" in said
    assert "x-broken.xml" in said and "y-clash.xml" in said and "r0001.xml" in said
    cache = ShapefileCache(catalog)
    assert catalog.index.checkpoint().change == cache.checkpoint().change == catalog.log.latest()
    assert catalog.view(ANONYMOUS).count() == cache.shapes("data_bounds")[1].whole().size == COUNT - 1
    # A record that had been public for a moment would have a time of withdrawal.
    assert catalog.view(ANONYMOUS).withdrawal("r0") is None
    assert run("check")[0] == 0


def is_running(pid):
    try:
        return Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[0] != "Z"
    except OSError:
        return False


@pytest.mark.parametrize("sent", [signal.SIGKILL, signal.SIGINT])
def test_helpers_end_with_a_load_that_is_stopped(many, data, catalog, run, sent):
    need(Path("/proc/self/task").is_dir(), "Linux's /proc")
    with subprocess.Popen([*COMMAND, "load", many, "--data", data], stderr=subprocess.PIPE, text=True) as load:
        wait_until(catalog.log.latest)
        helpers = children(load.pid)
        load.send_signal(sent)
        assert "Traceback" not in load.communicate(timeout=120)[1]
    assert helpers and wait_until(lambda: not any(map(is_running, helpers)))
    assert run("check")[0] == 0


def test_a_load_leaves_its_process_scheduled_as_before_for_a_server_to_follow(run):
    need(hasattr(os, "SCHED_BATCH"), "Linux's scheduler")
    # An earlier load in this process must not hide the fault.
    os.sched_setscheduler(0, os.SCHED_OTHER, os.sched_param(0))
    assert run("load", SAMPLES)[0] == 0
    assert os.sched_getscheduler(0) == os.SCHED_OTHER
