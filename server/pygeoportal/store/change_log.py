"""The store's changes, in their order, as entries."""

from collections.abc import Iterator
from typing import Protocol

import msgspec

from pygeoportal.errors import DocumentError
from pygeoportal.model.entry import Entry
from pygeoportal.model.record import Record
from pygeoportal.store.store import Change, Store
from pygeoportal.util.progress import progress

_decode_record = msgspec.json.Decoder(Record).decode


class DocumentReader(Protocol):
    # Changes whenever `read` may give other results.
    fingerprint: str

    def read(self, content: bytes, origin: str = "") -> Record: ...


class ChangeLog:
    def __init__(self, store: Store, reader: DocumentReader) -> None:
        self._store = store
        self._reader = reader
        self.identity = f"{store.database.catalogue} {reader.fingerprint}"

    def latest(self) -> int:
        return self._store.latest_change()

    def entries(self, after: int, task: str = "") -> Iterator[list[Entry]]:
        """Batches of the entries changed after a change. A `task` shows its progress on a terminal."""
        with progress(task, self.latest() - after) as advance:
            for batch in self._store.changes(after):
                yield [Entry(row.facts, self._record(row), row.number, row.change) for row in batch]
                advance(batch[-1].change - after)
                after = batch[-1].change

    def _record(self, row: Change) -> Record:
        """The cached record, or a fresh reading if the settings or the plugins have changed since."""
        stale = row.reader not in ("", self._reader.fingerprint)
        if stale and (content := self._store.content(row.number, row.facts.digest)):
            try:
                return self._reader.read(content, row.facts.origin)
            except DocumentError:
                pass  # Its plugin is gone; what that plugin once read is better than nothing.
        return _decode_record(row.record)
