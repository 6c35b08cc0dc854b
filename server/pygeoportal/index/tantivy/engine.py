"""The index on disk: keeping it up with the log, and opening it for reading."""

import logging
import re
import threading
import time
from collections.abc import Iterable, Iterator
from importlib.metadata import version
from pathlib import Path

import tantivy

from pygeoportal.errors import GeoportalError, StorageError, quoted
from pygeoportal.facets.registry import Facets
from pygeoportal.index.engine import Engine, Searcher
from pygeoportal.index.tantivy import columns
from pygeoportal.index.tantivy.documents import index_documents
from pygeoportal.index.tantivy.files import damaged_files, open_index
from pygeoportal.index.tantivy.searcher import TantivySearcher
from pygeoportal.index.tantivy.snapshot import Snapshot
from pygeoportal.index.tantivy.vocabulary import Vocabulary
from pygeoportal.index.tantivy.writer import IndexWriter
from pygeoportal.model.entry import Entry
from pygeoportal.query.fields import IN_SCHEMA
from pygeoportal.query.tree import Query
from pygeoportal.settings import Settings
from pygeoportal.store.change_log import ChangeLog
from pygeoportal.store.follower import Checkpoint, DamagedError, FileFollower, Latest
from pygeoportal.store.store import Change

log = logging.getLogger(__name__)

_GLANCE_SECONDS = 0.01
# No space, over the quota, too large a file, a read-only disk, no permission.
_CANNOT_WRITE = re.compile(r"(os error|code:) (28|122|27|30|13)\b")


class TantivyEngine(FileFollower, Engine):
    name = "index"

    def __init__(self, data: Path, log: ChangeLog, settings: Settings, facets: Facets) -> None:
        fields = [(field.name, field.kind.value, field.multiple) for field in IN_SCHEMA]
        libraries = f"{version('tantivy')} {version('pystemmer')}"
        super().__init__(data, log, f"{columns.LAYOUT_VERSION} {libraries} {fields} {facets.fingerprint}")
        self._facets = facets
        self._intervals = settings.timeperiod.max_intervals_per_document
        self._latest = Latest(log, lambda: self.read_current(self._open))
        self._generation, self._vocabulary = "", Vocabulary(log)
        self._reading: tantivy.Index | None = None
        self._writers: dict[str, IndexWriter] = {}
        self._attending: list[threading.Thread] = []
        self._closing = False

    def searcher(self, readable: Query) -> Searcher:
        return TantivySearcher(self._latest.get()[1], readable)

    def build(self, generation: str, batches: Iterable[list[Entry]]) -> None:
        (self.folder / generation).mkdir()
        tantivy.Index(columns.build_schema(self._intervals, self._facets.by_name), str(self.folder / generation))
        try:
            self.apply(generation, batches)
        except DamagedError as error:
            raise StorageError(f"the index cannot be built: {error}") from error

    def apply(self, generation: str, batches: Iterable[list[Entry]]) -> None:
        """Ends with the commit. Segments are merged afterwards, and no later change waits for that."""
        if not (self.folder / generation).is_dir():
            raise DamagedError("the index is gone")
        try:
            kept = self._writers.get(generation)
            writer = kept or IndexWriter(self.folder / generation)
            try:
                writer.write(batches, lambda batch: index_documents(batch, self._intervals, self._facets))
            except BaseException:
                self._writers.pop(generation, None)
                writer.close()
                raise
        except ValueError as error:
            if _CANNOT_WRITE.search(str(error)):
                raise StorageError(f"the index cannot be written: {error}") from error
            raise DamagedError(str(error)) from error
        if not kept:
            self._writers[generation] = writer
            thread = threading.Thread(target=self._attend, args=(generation, writer), name="merging", daemon=False)
            self._attending = [*filter(threading.Thread.is_alive, self._attending), thread]
            thread.start()

    def close(self) -> None:
        self._closing = True
        for thread in self._attending:
            thread.join()
        self._closing, self._generation = False, ""
        self._latest.forget()
        self._reading = None

    def repair(self) -> bool:
        generation = self.catch_up().generation
        if damaged := damaged_files(self.folder / generation):
            log.warning("the index is built again, since %s is damaged", damaged[0])
            self.rebuild(damaged=generation)
        stale = self._generation != generation
        self.refresh()
        return bool(damaged) or stale

    def refresh(self) -> None:
        if self.catch_up().generation != self._generation:
            self._latest.forget()
            self._reading = None

    def audit(self, changes: Iterable[Change]) -> Iterator[str]:
        if damaged := damaged_files(self.folder / self.catch_up().generation):
            yield f"index: {', '.join(damaged)} is damaged"
            return
        index = self._latest.get()[1]
        hits = index.top(tantivy.Query.all_query(), index.searcher.num_docs, columns.CHANGE)[1]
        indexed = dict(zip(index.numbers([address for _, address in hits]), hits, strict=True))
        if len(indexed) != len(hits):
            yield f"index: {len(hits) - len(indexed)} records are in it twice"
        for row in changes:
            hit = indexed.pop(row.number, None)
            is_same = hit and hit[0] == row.change and index.entry(hit[1]).facts == row.facts
            if row.change <= index.change and not is_same:
                yield f"index: {quoted(row.facts.id)} is missing or out of date"
        yield from (f"index: record number {number} is not in the store" for number in indexed)

    def _attend(self, generation: str, writer: IndexWriter) -> None:
        """While it merges, the writer is the only one, so it applies what other processes wait for."""
        failed = False
        while True:
            with self.turns.take_if_free() as free:
                if self._writers.get(generation) is not writer:
                    return
                if free and (failed or not writer.is_merging()):
                    del self._writers[generation]
                    break
            time.sleep(_GLANCE_SECONDS)
            writer.retiring = self._closing or not threading.main_thread().is_alive()
            try:
                if self.turns.is_wanted():
                    self.advance()
            except (GeoportalError, OSError):
                failed = True
        writer.close()

    def _open(self, checkpoint: Checkpoint) -> Snapshot:
        try:
            if (reading := self._reading) and checkpoint.generation == self._generation:
                reading.reload()
            else:
                reading = self._reading = open_index(self.folder / checkpoint.generation)
                self._generation, self._vocabulary = checkpoint.generation, Vocabulary(self.log)
            return Snapshot(reading, checkpoint.change, self._intervals, self._vocabulary)
        except ValueError as error:
            raise DamagedError(str(error)) from error
