"""Reading the inputs of a load, on every core."""

import os
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Executor, Future
from itertools import chain, islice

from msgspec import Struct

from pygeoportal.batches import batched
from pygeoportal.catalog.inputs import Input
from pygeoportal.catalog.reader import Reader
from pygeoportal.catalog.submission import Submission
from pygeoportal.errors import DocumentError
from pygeoportal.model.notices import Notice
from pygeoportal.processes import helper_pool
from pygeoportal.settings import Settings
from pygeoportal.steps import Steps, at_once, in_step

_FILES_PER_TASK = 50
# Enough to keep the helpers busy during a commit.
_TASKS_AHEAD, _BYTES_AHEAD = 60, 48 * 2**20
# In bytes. A parsed document takes several times its size.
_LARGEST_IN_STEP = 100_000
# Below this, starting other processes takes longer than reading.
_WORTH_SHARING = 1500


class Result(Struct, frozen=True):
    """What became of one document. `outcome` is an Outcome, or `refused`, `clash` or `skipped`."""

    name: str
    outcome: str
    id: str = ""
    cause: str = ""
    private: bool = False
    warnings: list[Notice] = []


Read = tuple[str, Submission] | Result
Wanted = Callable[[Input], bool] | None


def read_inputs(reader: Reader, sources: Iterable[Input]) -> Iterator[Read]:
    for some in batched(sources, _FILES_PER_TASK):
        for reads in in_step([_read_input(reader, source) for source in some]):
            yield from reads


def _read_input(reader: Reader, source: Input) -> Steps[list[Read]]:
    if source.skipped:
        return [Result(source.name, "skipped")]
    try:
        if source.companion:
            return [(source.name, _read_pair(reader, source, source.companion))]
        steps = reader.parts(content := source.read(), source.origin)
        if len(content) > _LARGEST_IN_STEP:
            parts = at_once(steps)
        else:
            yield
            parts = yield from steps
    except DocumentError as error:
        parts = [("", error)]
    named = [(f"{source.name} (record {label})" if label else source.name, part) for label, part in parts]
    return [
        Result(name, "refused", cause=str(part)) if isinstance(part, DocumentError) else (name, part)
        for name, part in named
    ]


def _read_pair(reader: Reader, document: Input, companion: Input) -> Submission:
    try:
        system = reader.system_metadata(companion.read(), companion.origin)
    except DocumentError as error:
        # Without its rules, the document might be published by mistake.
        raise DocumentError(f"its system metadata {companion.name} cannot be read: {error}") from error
    return reader.described(document.read(), document.origin, system)


class Readers:
    """Reads inputs in the order given; many of them in helper processes, which last until `close`."""

    def __init__(self, reader: Reader) -> None:
        self._reader = reader
        self._cores = min(os.cpu_count() or 1, 8)
        self._pool: Executor | None = None

    def close(self) -> None:
        if self._pool:
            self._pool.shutdown(cancel_futures=True)

    def read(self, sources: Iterable[Input], wanted: Wanted = None) -> Iterator[Read]:
        inputs = iter(sources)
        head = list(islice(inputs, _WORTH_SHARING))
        if len(head) < _WORTH_SHARING or self._cores == 1:
            yield from read_inputs(self._reader, filter(wanted, chain(head, inputs)))
            return
        self._pool = self._pool or helper_pool(self._cores, _start_worker, self._reader.settings)
        pending: deque[Future[list[Read]]] = deque()
        ahead = least = 2 * self._cores
        for task in batched(chain(head, inputs), _FILES_PER_TASK):
            pending.append(self._pool.submit(_read_task, task, wanted))
            while len(pending) > ahead:
                reads = pending.popleft().result()
                ahead = max(least, min(_TASKS_AHEAD, _BYTES_AHEAD // (1 + sum(map(size_of, reads)))))
                yield from reads
        while pending:
            yield from pending.popleft().result()


def size_of(read: Read) -> int:
    return 0 if isinstance(read, Result) else read[1].size


_worker_reader: Reader


def _start_worker(settings: Settings) -> None:
    global _worker_reader
    _worker_reader = Reader(settings)
    # Storing and indexing cannot be shared out, so they get a core first.
    os.nice(10)


def _read_task(task: list[Input], wanted: Wanted) -> list[Read]:
    return list(read_inputs(_worker_reader, filter(wanted, task)))
