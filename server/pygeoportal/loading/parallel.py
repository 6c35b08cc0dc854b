"""Reading the inputs of a load, on every core."""

import os
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Executor, Future
from itertools import chain, islice
from pathlib import Path
from typing import TypeVar

from msgspec.structs import replace

from pygeoportal.formats.reader import Reader
from pygeoportal.loading.contents import Content, Spool, open_input, pack, unpack
from pygeoportal.loading.files import Input
from pygeoportal.loading.results import Read, Reading, Result, read_alone, read_together, size_of
from pygeoportal.settings import Settings
from pygeoportal.util.batches import batched
from pygeoportal.util.processes import helper_pool

_Task = TypeVar("_Task")
_FILES_PER_TASK = 50
# Enough to keep the helpers busy during a commit.
_TASKS_AHEAD, _BYTES_AHEAD = 60, 48 * 2**20
# Below this, starting other processes takes longer than reading.
_WORTH_SHARING = 1500
# What a task has read, and the packs of contents that it has put by.
_Done = tuple[list[Reading], list[bytes]]


class ReaderPool:
    """Reads inputs in the order given; many of them in helper processes, which last until `close`."""

    def __init__(self, reader: Reader, folder: Path) -> None:
        self._reader = reader
        self._cores = min(os.cpu_count() or 1, 8)
        self._pool: Executor | None = None
        self._spool = Spool(folder)

    def close(self) -> None:
        if self._pool:
            self._pool.shutdown(cancel_futures=True)
        self._spool.close()

    def system_metadata(self, sources: Iterable[Input]) -> Iterator[Reading]:
        """Opens every input, and puts all else by for `documents`."""
        inputs = iter(sources)
        head = list(islice(inputs, _WORTH_SHARING))
        if len(head) == _WORTH_SHARING and self._cores > 1:
            self._pool = helper_pool(self._cores, _start_worker, self._reader.settings)
        for reads, packs in self._run(_open, batched(chain(head, inputs), _FILES_PER_TASK)):
            for packed in packs:
                self._spool.add(packed)
            yield from reads

    def documents(self) -> Iterator[Reading]:
        for reads, _ in self._run(_read, self._spool):
            yield from reads

    def _run(self, work: Callable[[Reader, _Task], _Done], tasks: Iterable[_Task]) -> Iterator[_Done]:
        if self._pool is None:
            yield from (work(self._reader, task) for task in tasks)
            return
        pending: deque[Future[_Done]] = deque()
        ahead = least = 2 * self._cores
        for task in tasks:
            pending.append(self._pool.submit(_in_worker, work, task))
            while len(pending) > ahead:
                reads, packs = pending.popleft().result()
                size = 1 + sum(map(size_of, reads)) + sum(map(len, packs))
                ahead = max(least, min(_TASKS_AHEAD, _BYTES_AHEAD // size))
                yield reads, packs
        while pending:
            yield pending.popleft().result()


def _open(reader: Reader, sources: list[Input]) -> _Done:
    found: list[Reading] = []

    def others() -> Iterator[Content]:
        for content in (open_input(source, reader.read_in_place) for source in sources):
            reading = read_alone(reader, content) if content.may_be_system_metadata else None
            reads = reading.reads if reading else []
            systems: list[Read] = [read for read in reads if not isinstance(read, Result) and read[1].system]
            if reading and systems:
                found.append(replace(reading, reads=systems))
            if not systems or len(systems) < len(reads):
                yield content

    return found, list(pack(others()))


def _read(reader: Reader, packed: bytes) -> _Done:
    return read_together(reader, unpack(packed)), []


_worker_reader: Reader


def _start_worker(settings: Settings) -> None:
    global _worker_reader
    _worker_reader = Reader(settings)
    # Storing and indexing cannot be shared out, so they get a core first.
    os.nice(10)


def _in_worker(work: Callable[[Reader, _Task], _Done], task: _Task) -> _Done:
    return work(_worker_reader, task)
