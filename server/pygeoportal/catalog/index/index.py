"""The index on disk: keeping it up with the log, and opening it for reading."""

import logging
import re
import threading
import time
from collections.abc import Iterable
from importlib.metadata import version
from pathlib import Path

import tantivy

from pygeoportal.catalog.facets import Facets
from pygeoportal.catalog.index import columns
from pygeoportal.catalog.index.documents import index_documents
from pygeoportal.catalog.index.files import damaged_files, open_index
from pygeoportal.catalog.index.snapshot import Snapshot
from pygeoportal.catalog.index.vocabulary import Vocabulary
from pygeoportal.catalog.index.writer import Writer
from pygeoportal.catalog.log import ChangeLog, DamagedError, Follower
from pygeoportal.errors import GeoportalError, StorageError
from pygeoportal.model.entry import Entry
from pygeoportal.query.fields import FIELDS
from pygeoportal.settings import Settings

log = logging.getLogger(__name__)

_GLANCE_SECONDS = 0.01
# No space, over the quota, too large a file, a read-only disk, no permission.
_CANNOT_WRITE = re.compile(r"(os error|code:) (28|122|27|30|13)\b")


class Index(Follower):
    name = "index"

    def __init__(self, data: Path, log: ChangeLog, settings: Settings, facets: Facets) -> None:
        fields = [(field.name, field.kind.value) for field in FIELDS]
        super().__init__(data, log, f"{columns.LAYOUT_VERSION} {version('tantivy')} {fields} {facets.fingerprint}")
        self._facets = facets
        self._intervals = settings.timeperiod.max_intervals_per_document
        self._current: Snapshot | None = None
        self._generation, self._vocabulary = "", Vocabulary(log)
        self._reading: tantivy.Index | None = None
        self._writers: dict[str, Writer] = {}
        self._attending: list[threading.Thread] = []
        self._closing = False
        self._opening = threading.Lock()

    def snapshot(self) -> Snapshot:
        """The index with at least every change committed before this call."""
        latest = self.log.latest()
        if (current := self._current) and current.change == latest:
            return current
        with self._opening:
            # One that another thread opened meanwhile will do, or steady writes would make readers queue for ever.
            if not (current := self._current) or not latest <= current.change <= self.log.latest():
                current = self._current = self._read()
            return current

    def build(self, generation: str, batches: Iterable[list[Entry]]) -> None:
        (self.folder / generation).mkdir()
        tantivy.Index(columns.build_schema(self._intervals), str(self.folder / generation))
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
            writer = kept or Writer(self.folder / generation)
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

    def repair(self) -> bool:
        """Build the index again if its files fail their checksums; tells whether they did."""
        generation = self.catch_up().generation
        if damaged := damaged_files(self.folder / generation):
            log.warning("the index is built again, since %s is damaged", damaged[0])
            self.rebuild(damaged=generation)
        stale = self._generation != generation
        self.refresh()
        return bool(damaged) or stale

    def refresh(self) -> None:
        """Let go of files that are no longer in use, even if no record has changed."""
        if self.catch_up().generation != self._generation:
            with self._opening:
                self._current = self._reading = None

    def _attend(self, generation: str, writer: Writer) -> None:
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

    def _read(self) -> Snapshot:
        for _ in range(3):
            checkpoint = self.catch_up()
            try:
                # Under the lock, the files hold just the changes that the checkpoint says.
                with self.turns.take():
                    if (current := self.checkpoint()) and current.fingerprint == checkpoint.fingerprint:
                        checkpoint = current
                    if self._reading and checkpoint.generation == self._generation:
                        self._reading.reload()
                    else:
                        self._reading = open_index(self.folder / checkpoint.generation)
                        self._generation, self._vocabulary = checkpoint.generation, Vocabulary(self.log)
                    return Snapshot(self._reading, checkpoint.change, self._intervals, self._vocabulary)
            except (DamagedError, ValueError):
                self.rebuild(damaged=checkpoint.generation)
        raise StorageError(f"the index in {self.folder} cannot be opened, even when built anew")
