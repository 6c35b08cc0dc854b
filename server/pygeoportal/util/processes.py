"""Helper processes for long work. They end with the process that started them, even if that is killed."""

import gc
import multiprocessing
import os
import signal
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ProcessPoolExecutor
from contextlib import ExitStack, contextmanager, suppress
from functools import partial
from multiprocessing import resource_tracker
from multiprocessing.process import BaseProcess
from typing import Any

from pygeoportal.util.interrupts import uninterrupted

_CONTEXT = multiprocessing.get_context("spawn")


def collect_rarely() -> None:
    """Batches of records hold no cycles, but looking for some takes a fifth of a load."""
    gc.freeze()
    gc.set_threshold(50_000, 20, 100)


@contextmanager
def as_batch_work() -> Iterator[None]:
    """On Linux, this thread and all that it starts do not interrupt others when they wake, which empties caches."""
    with ExitStack() as undo:
        with suppress(AttributeError, OSError):
            if os.sched_getscheduler(0) == os.SCHED_OTHER:
                os.sched_setscheduler(0, os.SCHED_BATCH, os.sched_param(0))
                undo.callback(os.sched_setscheduler, 0, os.SCHED_OTHER, os.sched_param(0))
        yield


class _Pool(ProcessPoolExecutor):
    def submit(self, work: Callable[..., Any], /, *arguments: Any, **named: Any) -> Future[Any]:
        # This is where its processes start.
        with uninterrupted():
            return super().submit(work, *arguments, **named)


def helper_pool(count: int, prepare: Callable[..., None], *arguments: object) -> ProcessPoolExecutor:
    return _Pool(count, _CONTEXT, partial(_start, prepare, *arguments))


def start_helper(work: Callable[..., None], *arguments: object) -> BaseProcess:
    process = _CONTEXT.Process(target=_start, args=(work, *arguments))
    # Starting the tracker lets Ctrl-C through again, so that is done first.
    resource_tracker.ensure_running()
    with uninterrupted():
        process.start()
    return process


def _start(work: Callable[..., None], *arguments: object) -> None:
    # Ctrl-C reaches the whole group, and is for the command to answer.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=_end_with_parent, daemon=True).start()
    collect_rarely()
    work(*arguments)


def _end_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)
