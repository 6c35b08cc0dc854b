"""Loading many files: reading them on every core, and storing them in batches."""

import multiprocessing
import os
from collections import deque
from collections.abc import Iterable, Iterator
from concurrent.futures import Future, ProcessPoolExecutor
from dataclasses import dataclass, field
from itertools import chain, islice
from pathlib import Path

from pygeoportal.catalog.editor import Editor, Outcome, Terms
from pygeoportal.catalog.inputs import Input, find_inputs
from pygeoportal.catalog.reader import Reader, Submission
from pygeoportal.catalog.store import Store, batched
from pygeoportal.errors import ClashError, DocumentError, quoted
from pygeoportal.model.notices import Notice
from pygeoportal.settings import Settings

_FILES_PER_TASK = 50
_DOCUMENTS_PER_COMMIT = 2000
_BYTES_PER_COMMIT = 64 * 2**20
# Below this, starting other processes takes longer than reading.
_WORTH_SHARING = 1500


@dataclass(frozen=True, slots=True)
class Result:
    """What became of one document. `outcome` is an Outcome, or `refused`, `clash` or `skipped`."""

    name: str
    outcome: str
    id: str = ""
    cause: str = ""
    private: bool = False
    warnings: list[Notice] = field(default_factory=list)


Read = tuple[str, Submission] | Result


def read_input(reader: Reader, source: Input) -> list[Read]:
    if source.skipped:
        return [Result(source.name, "skipped")]
    try:
        parts = reader.parts(source.read(), source.origin)
    except DocumentError as error:
        parts = [("", error)]
    named = ((f"{source.name} (record {label})" if label else source.name, part) for label, part in parts)
    return [
        Result(name, "refused", cause=str(part)) if isinstance(part, DocumentError) else (name, part)
        for name, part in named
    ]


class Loader:
    """One load. Within it, the first document with an identifier wins."""

    def __init__(self, store: Store, reader: Reader, terms: Terms) -> None:
        self._store = store
        self._reader = reader
        self._terms = terms
        self._first_names: dict[int, str] = {}

    def load(self, paths: Iterable[Path]) -> Iterator[Result]:
        """Each result comes only once it is durable."""
        batch: list[Read] = []
        size = 0
        for read in _read_all(self._reader, find_inputs(paths, self._reader.suffixes)):
            batch.append(read)
            size += 0 if isinstance(read, Result) else read[1].size
            if len(batch) >= _DOCUMENTS_PER_COMMIT or size >= _BYTES_PER_COMMIT:
                yield from self._commit(batch)
                batch, size = [], 0
        yield from self._commit(batch)

    def _commit(self, batch: list[Read]) -> list[Result]:
        with self._store.transaction() as transaction:
            editor = Editor(transaction)
            editor.prefetch([read[1] for read in batch if not isinstance(read, Result)])
            return [read if isinstance(read, Result) else self._put(editor, *read) for read in batch]

    def _put(self, editor: Editor, name: str, submission: Submission) -> Result:
        old = editor.existing(submission, self._terms)
        first = old and self._first_names.get(editor.transaction.number(old.id))
        try:
            if old and first and old.digest != submission.digest:
                raise ClashError(f"the identifier {quoted(old.id)} is also that of {first}, which was kept")
            facts, outcome = editor.put(submission, self._terms)
        except ClashError as error:
            return Result(name, "clash", submission.id, str(error))
        if first:
            return Result(name, Outcome.UNCHANGED, facts.id)
        self._first_names[editor.transaction.number(facts.id)] = name
        return Result(name, outcome, facts.id, private=not facts.rules.is_public, warnings=submission.warnings)


def _read_all(reader: Reader, inputs: Iterator[Input]) -> Iterator[Read]:
    head = list(islice(inputs, _WORTH_SHARING))
    cores = min(os.cpu_count() or 1, 8)
    if len(head) < _WORTH_SHARING or cores == 1:
        for source in chain(head, inputs):
            yield from read_input(reader, source)
        return
    context = multiprocessing.get_context("spawn")
    with ProcessPoolExecutor(cores, context, _start_worker, (reader.settings,)) as pool:
        pending: deque[Future[list[Read]]] = deque()
        for task in batched(chain(head, inputs), _FILES_PER_TASK):
            pending.append(pool.submit(_read_task, task))
            if len(pending) > 12 * cores:
                yield from pending.popleft().result()
        while pending:
            yield from pending.popleft().result()


_worker_reader: Reader


def _start_worker(settings: Settings) -> None:
    global _worker_reader
    _worker_reader = Reader(settings)


def _read_task(task: list[Input]) -> list[Read]:
    return [read for source in task for read in read_input(_worker_reader, source)]
