"""Ctrl-C, sent as a terminal sends it: to the command and all its helpers."""

import os
import signal
import subprocess
from contextlib import suppress
from pathlib import Path

import pytest

from support import COMMAND, dublin_core, need, wait_until, write_files


@pytest.fixture(scope="module")
def many(tmp_path_factory):
    terms = "<dc:identifier>r{0}</dc:identifier><dc:title>Record {0}</dc:title>"
    return write_files(tmp_path_factory.mktemp("many"), **{f"r{n}": dublin_core(terms.format(n)) for n in range(9000)})


def has_loaded(pid, library):
    with suppress(OSError):
        return library in Path(f"/proc/{pid}/maps").read_text()
    return False


def helpers(pid):
    with suppress(OSError):
        children = " ".join(path.read_text() for path in Path(f"/proc/{pid}/task").glob("*/children")).split()
        return [child for child in children if "spawn_main" in Path(f"/proc/{child}/cmdline").read_text()]
    return []


MOMENTS = {
    "importing": lambda pid, data: has_loaded(pid, "lxml"),
    "a reader is born": lambda pid, data: helpers(pid),
    "a reader imports": lambda pid, data: any(has_loaded(helper, "lxml") for helper in helpers(pid)),
    "the indexer is born": lambda pid, data: len(helpers(pid)) > min(os.cpu_count(), 8),
    "indexing": lambda pid, data: (data / "index").exists(),
}


@pytest.mark.parametrize(("moment", "times"), [*((moment, 1) for moment in MOMENTS), ("a reader imports", 2)])
def test_ctrl_c_in_a_load_prints_one_line(many, data, moment, times):
    need(os.cpu_count() > 1, "a second core")
    with subprocess.Popen(
        [*COMMAND, "load", many, "--data", data],
        stdout=subprocess.DEVNULL,
        stderr=subprocess.PIPE,
        text=True,
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as load:
        wait_until(lambda: MOMENTS[moment](load.pid, data))
        os.killpg(load.pid, signal.SIGINT)
        assert load.stderr.readline() == "pygeoportal: interrupted; what was stored so far is kept\n"
        if times == 2:
            os.killpg(load.pid, signal.SIGINT)
        # This ends only once every helper has.
        assert (load.stderr.read(), load.wait()) == ("", 130)
