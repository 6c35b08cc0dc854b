"""The store: the original documents, what is known about them, and the numbered log of their changes."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import islice
from typing import TypeVar

import msgspec
import zstandard
from sqlalchemy import Connection, bindparam, delete, insert, select, update

from pygeoportal.catalog.database import Database
from pygeoportal.catalog.tables import documents, records, state
from pygeoportal.model.entry import Facts, key_of

T = TypeVar("T")
_BATCH = 500
_decode_facts = msgspec.json.Decoder(Facts).decode


def batched(items: Iterable[T], size: int = _BATCH) -> Iterator[list[T]]:
    iterator = iter(items)
    while batch := list(islice(iterator, size)):
        yield batch


@dataclass(frozen=True, slots=True)
class Body:
    """A document as it is stored: its compressed bytes, its Record as JSON, and which reader made that."""

    compressed: bytes
    record: bytes
    reader: str

    @property
    def content(self) -> bytes:
        return zstandard.decompress(self.compressed)


NO_BODY = Body(b"", b"{}", "")


@dataclass(frozen=True, slots=True)
class Change:
    number: int
    change: int
    facts: Facts
    reader: str
    record: bytes


class Store:
    def __init__(self, database: Database) -> None:
        self.database = database

    def latest_change(self) -> int:
        with self.database.reading() as connection:
            return int(connection.exec_driver_sql("SELECT change FROM state").scalar_one())

    def changes(self, after: int) -> Iterator[list[Change]]:
        """Batches of the records changed after a change, oldest first.

        A record that changes again meanwhile moves to the end of the log, so it may come twice,
        and reading always goes on to the end.
        """
        columns = records.c["number", "change", "facts", "reader", "record"]
        while True:
            wanted = select(*columns).where(records.c.change > after)
            with self.database.reading() as connection:
                rows = connection.execute(wanted.order_by(records.c.change).limit(_BATCH)).all()
            if rows:
                yield [Change(row[0], row[1], _decode_facts(row[2]), row[3], row[4]) for row in rows]
            if len(rows) < _BATCH:
                return
            after = rows[-1].change

    def content(self, number: int, digest: str) -> bytes | None:
        """A document's bytes, unless they have been replaced since `digest` was known."""
        wanted = select(documents.c.content).join(records, records.c.number == documents.c.number)
        with self.database.reading() as connection:
            found = connection.scalar(wanted.where(records.c.number == number, records.c.digest == digest))
        return None if found is None else zstandard.decompress(found)

    @contextmanager
    def transaction(self) -> Iterator["Transaction"]:
        """All the writes in the block are kept, or none."""
        with self.database.writing() as connection:
            transaction = Transaction(connection)
            yield transaction
            transaction.flush()


class Transaction:
    """Reads and writes of records. Writes are gathered and sent together."""

    def __init__(self, connection: Connection) -> None:
        self.connection = connection
        self._change = int(connection.execute(select(state.c.change)).scalar_one())
        self._known: dict[str, Facts | None] = {}
        self._numbers: dict[str, int] = {}
        self._by_digest: dict[str, set[str]] = {}
        self._new: set[str] = set()
        self._changes: dict[str, int] = {}
        self._bodies: dict[str, Body] = {}

    def prefetch(self, identifiers: Iterable[str], digests: Iterable[str] = ()) -> None:
        """Read many records at once, so that `get` and `with_digest` need no query each."""
        missing = [name for name in identifiers if name not in self._known]
        unseen = [digest for digest in digests if digest not in self._by_digest]
        self._by_digest |= {digest: set() for digest in unseen}
        for column, values in ((records.c.key, map(key_of, missing)), (records.c.digest, unseen)):
            for batch in batched(values):
                found = self.connection.execute(select(records.c.number, records.c.facts).where(column.in_(batch)))
                for number, encoded in found:
                    facts = _decode_facts(encoded)
                    self._numbers[facts.id] = number
                    self._known.setdefault(facts.id, facts)
                    self._by_digest.get(facts.digest, set()).add(facts.id)
        for name in missing:
            self._known.setdefault(name, None)

    def get(self, identifier: str) -> Facts | None:
        """The facts under an identifier, those of a deleted record too."""
        if identifier not in self._known:
            self.prefetch([identifier])
        return self._known[identifier]

    def with_digest(self, digest: str) -> list[Facts]:
        self.prefetch([], [digest])
        found = (self._known[name] for name in sorted(self._by_digest[digest]))
        return [facts for facts in found if facts and facts.digest == digest]

    def number(self, identifier: str) -> int:
        return self._numbers[identifier]

    def save(self, facts: Facts, body: Body | None = None) -> None:
        """Store facts as the next change. Without a body, the stored document stays."""
        self._change += 1
        if self.get(facts.id) is None:
            self._numbers[facts.id] = self._change
            self._new.add(facts.id)
            body = body or NO_BODY
        self._known[facts.id] = facts
        self._changes[facts.id] = self._change
        if facts.digest in self._by_digest:
            self._by_digest[facts.digest].add(facts.id)
        if body is not None:
            self._bodies[facts.id] = body

    def flush(self) -> None:
        if not self._changes:
            return
        inserted: list[dict[str, object]] = []
        replaced: list[dict[str, object]] = []
        restated: list[dict[str, object]] = []
        for name, change in self._changes.items():
            facts, body = self._known[name], self._bodies.get(name)
            assert facts is not None
            row = {"change": change, "digest": facts.digest, "facts": msgspec.json.encode(facts).decode()}
            stored = {"reader": body.reader, "record": body.record} if body else {}
            if name in self._new:
                inserted.append({**row, **stored, "number": self._numbers[name], "key": key_of(name)})
            else:
                (replaced if body else restated).append({**row, **stored, "row": self._numbers[name]})
        contents = [
            {"number": self._numbers[name], "content": body.compressed}
            for name, body in self._bodies.items()
            if body.compressed
        ]
        one_record = records.c.number == bindparam("row")
        for statement, rows in (
            (insert(records), inserted),
            (update(records).where(one_record), replaced),
            (update(records).where(one_record), restated),
            (
                delete(documents).where(documents.c.number == bindparam("row")),
                [{"row": r["row"]} for r in replaced],
            ),
            (insert(documents), contents),
        ):
            if rows:
                self.connection.execute(statement, rows)
        self.connection.execute(update(state).values(change=self._change))
        self._new, self._changes, self._bodies = set(), {}, {}
