import os
import re
import signal
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from functools import partial
from pathlib import Path

import pytest

from pygeoportal.util import limited_process
from pygeoportal.util.limited_process import Allowance, LimitedProcesses, StoppedError
from support import wait_until

ALLOWANCE = Allowance(1, 100 * 2**20)
# It never ends, and never lets another thread run.
BACKTRACKING = "(a+)+b", "a" * 99


@pytest.fixture
def call():
    with closing(LimitedProcesses()) as processes:
        yield partial(processes.call, allowance=ALLOWANCE)


def state(pid):
    try:
        return Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[0]
    except OSError:
        return "Z"


def test_one_other_process_serves_many_calls_and_outlives_their_errors(call):
    first = call(os.getpid)
    with pytest.raises(ValueError, match="invalid literal"):
        call(int, "x")
    assert call(os.getpid) == first != os.getpid()


def test_threads_get_their_own_answers(call):
    with ThreadPoolExecutor(6) as threads:
        assert list(threads.map(partial(call, str), range(60))) == list(map(str, range(60)))


@pytest.mark.parametrize(
    ("task", "said"),
    [
        ((re.match, *BACKTRACKING), "longer than the limit of 1 seconds"),
        ((time.sleep, 999), "longer than the limit of 1 seconds"),
        ((os.urandom, 2**30), "more memory than the limit of 100 MiB"),
        ((bytearray, 2**33), "more memory than the limit of 100 MiB"),
        ((os.abort,), r"crashed \(Aborted\)"),
    ],
)
def test_a_process_that_fails_is_ended_and_replaced(call, monkeypatch, task, said):
    first = call(os.getpid)
    monkeypatch.setattr(limited_process, "_PATIENCE", 3)
    with pytest.raises(StoppedError, match=said):
        call(*task)
    monkeypatch.undo()
    assert state(first) == "Z" and call(os.getpid) != first


def test_a_process_that_ended_while_idle_is_replaced(call):
    os.kill(first := call(os.getpid), signal.SIGKILL)
    wait_until(lambda: state(first) == "Z")
    assert call(os.getpid) != first


def test_a_busy_process_ends_with_its_killed_parent_though_a_fork_of_that_lives_on():
    script = f"""if True:
        import os, re, sys
        from pygeoportal.util.limited_process import Allowance, LimitedProcesses
        processes, allowance = LimitedProcesses(), Allowance(999, 2**30)
        own = processes.call(os.getpid, allowance=allowance)
        if os.fork():
            processes.call(re.match, *{BACKTRACKING}, allowance=allowance)
        print(own, processes.call(os.getpid, allowance=allowance), flush=True)
        sys.stdin.read()"""
    with subprocess.Popen([sys.executable, "-c", script], stdin=subprocess.PIPE, stdout=subprocess.PIPE) as parent:
        try:
            own, of_the_fork = map(int, parent.stdout.readline().split())
            wait_until(lambda: state(own) == "R")
        finally:
            parent.kill()
        wait_until(lambda: state(own) == "Z")
        assert own != of_the_fork
