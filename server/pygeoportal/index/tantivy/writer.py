"""Tantivy's writer, of which all processes together may have one, and the merges that it runs after a commit."""

import os
import time
from collections.abc import Callable, Iterable
from contextlib import ExitStack, suppress
from pathlib import Path

import tantivy

from pygeoportal.index.tantivy import columns
from pygeoportal.index.tantivy.files import listed_segments, open_index
from pygeoportal.model.entry import Entry
from pygeoportal.store.follower import BusyError, DamagedError
from pygeoportal.util.locks import locked_if_free

_WRITER_BYTES = 160_000_000
# Must be less than a full batch of the log, or a load spares no deletion.
_MANY = 50
_SEGMENT_NAME = 32
# Tantivy merges no fewer segments than this.
_LEAST_MERGED = 8
# In seconds: a merge has made its files this long after a commit, and never leaves them alone for that long.
_MERGE_BEGUN, _MERGE_STALLED = 0.2, 10


class IndexWriter:
    def __init__(self, folder: Path) -> None:
        """Raises BusyError if there is another."""
        self._folder = folder
        self._watch_until = 0.0
        self._awaited: set[str] = set()
        self.retiring = False
        with ExitStack() as held:
            if not held.enter_context(locked_if_free(folder / "writer.lock")):
                raise BusyError
            self._index = open_index(folder)
            self._writer = self._index.writer(_WRITER_BYTES, 1)
            self._held = held.pop_all()

    def write(self, batches: Iterable[list[Entry]], documents: Callable[[list[Entry]], list[str]]) -> None:
        """Replace these entries' documents, and commit."""
        highest, known = 0, False
        for batch in batches:
            # Each deletion is tried on every segment, so those that can find nothing are spared.
            if not known and len(batch) > _MANY:
                highest, known = max(highest, self._highest_number()), True
            for entry, document in zip(batch, documents(batch), strict=True):
                if entry.number <= highest or not known:
                    self._writer.delete_documents_by_term(columns.NUMBER, entry.number)
                highest = max(highest, entry.number)
                self._writer.add_json(document)
        self._writer.commit()
        if not self.retiring and len(listed_segments(self._folder)) >= _LEAST_MERGED:
            self._watch_until = time.monotonic() + _MERGE_BEGUN

    def is_merging(self) -> bool:
        """A guess from the files, as Tantivy does not tell. Once `retiring`, merges that begin later do not count."""
        watching, growing = time.monotonic() < self._watch_until, self._growing_segments()
        self._awaited = self._awaited & growing if self.retiring and not watching else growing
        return watching or bool(self._awaited)

    def close(self) -> None:
        """Waits for any merge; one that fails leaves the segments as they were."""
        with self._held, suppress(ValueError):
            self._writer.wait_merging_threads()

    def _growing_segments(self) -> set[str]:
        found = set()
        with suppress(DamagedError, OSError):
            listed = listed_segments(self._folder)
            for name in os.listdir(self._folder):
                if len(segment := name.partition(".")[0]) == _SEGMENT_NAME and segment not in listed:
                    with suppress(FileNotFoundError):
                        if abs(time.time() - (self._folder / name).stat().st_mtime) < _MERGE_STALLED:
                            found.add(segment)
        return found

    def _highest_number(self) -> int:
        self._index.reload()
        hits = self._index.searcher().search(tantivy.Query.all_query(), 1, False, columns.NUMBER).hits
        return int(hits[0][0]) if hits else 0
