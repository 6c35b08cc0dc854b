"""The store: the original documents, what is known about them, and the numbered log of their changes."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager

import msgspec
import zstandard
from sqlalchemy import select

from pygeoportal.model.entry import Facts
from pygeoportal.store.database import Database
from pygeoportal.store.tables import documents, records
from pygeoportal.store.transaction import Transaction, decode_facts

# Few enough for the processor's caches to hold them while they are indexed.
_BATCH = 120


class Change(msgspec.Struct, frozen=True):
    number: int
    change: int
    facts: Facts
    reader: str
    record: bytes


class Store:
    def __init__(self, database: Database) -> None:
        self.database = database
        # Set by each transaction of this process, for whoever follows them to clear.
        self.written = threading.Event()

    def latest_change(self) -> int:
        return int(self.database.value("SELECT change FROM state"))

    def changes(self, after: int) -> Iterator[list[Change]]:
        """Batches of the records changed after a change, oldest first.

        A record that changes again meanwhile moves to the end of the log, so it may come twice,
        and reading always goes on to the end.
        """
        columns = records.c["number", "change", "facts", "reader", "record"]
        while True:
            wanted = select(*columns).where(records.c.change > after).order_by(records.c.change).limit(_BATCH)
            with self.database.reading() as connection:
                rows = connection.execute(wanted).all()
            if rows:
                yield [Change(row[0], row[1], decode_facts(row[2]), row[3], row[4]) for row in rows]
            if len(rows) < _BATCH:
                return
            after = rows[-1].change

    def content(self, number: int, digest: str) -> bytes | None:
        """A document's bytes, unless they have been replaced since `digest` was known."""
        wanted = select(documents.c.content, records.c.facts).join(records, records.c.number == documents.c.number)
        with self.database.reading() as connection:
            row = connection.execute(wanted.where(records.c.number == number)).first()
        return zstandard.decompress(row.content) if row and decode_facts(row.facts).digest == digest else None

    @contextmanager
    def transaction(self, keep: bool = True) -> Iterator[Transaction]:
        """All the writes in the block are kept, or none."""
        with self.database.writing(keep) as connection:
            transaction = Transaction(connection)
            yield transaction
            transaction.flush()
        self.written.set()
