"""The index on disk: keeping it up with the log, and opening it for reading."""

import logging
import math
import re
import threading
from collections.abc import Iterable
from contextlib import ExitStack, suppress
from importlib.metadata import version
from pathlib import Path

import tantivy

from pygeoportal.catalog.facets import Facets
from pygeoportal.catalog.index import columns
from pygeoportal.catalog.index.checksums import damaged_files
from pygeoportal.catalog.index.documents import index_documents
from pygeoportal.catalog.index.snapshot import Snapshot
from pygeoportal.catalog.index.vocabulary import Vocabulary
from pygeoportal.catalog.locks import locked
from pygeoportal.catalog.log import ChangeLog, DamagedError, Follower
from pygeoportal.errors import StorageError
from pygeoportal.model.entry import Entry
from pygeoportal.query.fields import FIELDS
from pygeoportal.settings import Settings

log = logging.getLogger(__name__)

_WRITER_BYTES = 160_000_000
_MANY = 100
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
        self._merging: threading.Thread | None = None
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
        """Ends with the commit. Segments are merged afterwards, and only the next writer waits for that."""
        try:
            with ExitStack() as writing:
                writing.enter_context(locked(self._writer_lock(generation)))
                index = self._open(generation)
                writer, highest = index.writer(_WRITER_BYTES, 1), math.inf
                writing.callback(_finish, writer)
                for position, batch in enumerate(batches):
                    if position == 0 and len(batch) > _MANY:
                        highest = _highest_number(index)
                    for entry, document in zip(
                        batch, index_documents(batch, self._intervals, self._facets), strict=True
                    ):
                        # Each deletion is tried on every segment, so those that can find nothing are spared.
                        if entry.number <= highest:
                            writer.delete_documents_by_term(columns.NUMBER, entry.number)
                        highest = max(highest, entry.number)
                        writer.add_json(document)
                writer.commit()
                self._merging = threading.Thread(target=writing.pop_all().close, name="merging", daemon=False)
                self._merging.start()
        except ValueError as error:
            if _CANNOT_WRITE.search(str(error)):
                raise StorageError(f"the index cannot be written: {error}") from error
            raise DamagedError(str(error)) from error

    def close(self) -> None:
        if self._merging:
            self._merging.join()

    def repair(self) -> bool:
        """Build the index again if its files fail their checksums; tells whether they did."""
        generation = self.catch_up().generation
        if damaged := damaged_files(self.folder / generation):
            log.warning("the index is built again, since %s is damaged", damaged[0])
            self.rebuild(damaged=generation)
        stale, self._current = self._generation != generation, None
        return bool(damaged) or stale

    def refresh(self) -> None:
        """Let go of files that are no longer in use, even if no record has changed."""
        if self.catch_up().generation != self._generation:
            self._current = None

    def _writer_lock(self, generation: str) -> Path:
        if not (self.folder / generation).is_dir():
            raise DamagedError("the index is gone")
        return self.folder / generation / "writer.lock"

    def _read(self) -> Snapshot:
        for _ in range(3):
            checkpoint = self.catch_up()
            try:
                # Under the lock, the files hold just the changes that the checkpoint says.
                with locked(self.lock):
                    if (current := self.checkpoint()) and current.fingerprint == checkpoint.fingerprint:
                        checkpoint = current
                    if checkpoint.generation != self._generation:
                        self._generation, self._vocabulary = checkpoint.generation, Vocabulary(self.log)
                    return Snapshot(self._open(self._generation), checkpoint.change, self._intervals, self._vocabulary)
            except DamagedError:
                self.rebuild(damaged=checkpoint.generation)
        raise StorageError(f"the index in {self.folder} cannot be opened, even when built anew")

    def _open(self, generation: str) -> tantivy.Index:
        try:
            index = tantivy.Index.open(str(self.folder / generation))
            index.config_reader("manual")
        except (ValueError, OSError) as error:
            raise DamagedError(str(error)) from error
        index.register_tokenizer("words", columns.ANALYZER)
        return index


def _highest_number(index: tantivy.Index) -> int:
    hits = index.searcher().search(tantivy.Query.all_query(), 1, False, columns.NUMBER).hits
    return int(hits[0][0]) if hits else 0


def _finish(writer: tantivy.IndexWriter) -> None:
    # A merge that fails leaves the segments as they were.
    with suppress(ValueError):
        writer.wait_merging_threads()
