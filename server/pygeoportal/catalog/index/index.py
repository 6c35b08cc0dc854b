"""The index on disk: keeping it up with the log, and opening it for reading."""

import threading
from collections.abc import Iterable
from importlib.metadata import version
from pathlib import Path

import tantivy

from pygeoportal.catalog.facets import Facets
from pygeoportal.catalog.index import columns
from pygeoportal.catalog.index.documents import index_document
from pygeoportal.catalog.index.snapshot import Snapshot
from pygeoportal.catalog.log import ChangeLog, DamagedError, Follower
from pygeoportal.errors import StorageError
from pygeoportal.model.entry import Entry
from pygeoportal.query.fields import FIELDS
from pygeoportal.settings import Settings

_WRITER_BYTES = 192_000_000


class Index(Follower):
    name = "index"

    def __init__(self, data: Path, log: ChangeLog, settings: Settings, facets: Facets) -> None:
        fields = [(field.name, field.kind.value) for field in FIELDS]
        super().__init__(data, log, f"{columns.LAYOUT_VERSION} {version('tantivy')} {fields} {facets.fingerprint}")
        self._facets = facets
        self._intervals = settings.timeperiod.max_intervals_per_document
        self._current: Snapshot | None = None
        self._opening = threading.Lock()

    def snapshot(self) -> Snapshot:
        """The index with at least every change committed before this call."""
        latest = self.log.latest()
        if (current := self._current) and current.change == latest:
            return current
        with self._opening:
            if not self._current or self._current.change != self.log.latest():
                self._current = self._read()
            return self._current

    def build(self, generation: str, batches: Iterable[list[Entry]]) -> None:
        (self.folder / generation).mkdir()
        tantivy.Index(columns.build_schema(self._intervals), str(self.folder / generation))
        try:
            self.apply(generation, batches)
        except DamagedError as error:
            raise StorageError(f"the index cannot be built: {error}") from error

    def apply(self, generation: str, batches: Iterable[list[Entry]]) -> None:
        index = self._open(generation)
        try:
            writer = index.writer(_WRITER_BYTES, 1)
            try:
                for batch in batches:
                    for entry in batch:
                        writer.delete_documents_by_term(columns.NUMBER, entry.number)
                        writer.add_json(index_document(entry, self._intervals, self._facets))
                writer.commit()
            finally:
                writer.wait_merging_threads()
        except ValueError as error:
            if "os error 28" in str(error) or "No space left" in str(error):
                raise StorageError(f"the index cannot be written: {error}") from error
            raise DamagedError(str(error)) from error

    def _read(self) -> Snapshot:
        for _ in range(3):
            checkpoint = self.catch_up()
            try:
                return Snapshot(self._open(checkpoint.generation), checkpoint.change, self._intervals)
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
