"""Reads and writes of records within one transaction. Both are gathered, to spare queries."""

from collections.abc import Iterable
from typing import Any

import msgspec
import zstandard
from sqlalchemy import Connection, Executable, bindparam, delete, insert, select, update

from pygeoportal.model.entry import Facts, Mention, key_of
from pygeoportal.store.past_states import Author, PastStates
from pygeoportal.store.tables import documents, mentions, records, state
from pygeoportal.util.batches import batched

decode_facts = msgspec.json.Decoder(Facts).decode
_PER_QUERY = 900
_CHECKSUM_COLUMNS = {64: records.c.sha256, 40: records.c.sha1, 32: records.c.md5}
_FACTS = select(records.c.number, records.c.facts)
_MENTIONED = _FACTS.join(mentions, mentions.c.number == records.c.number)
_ANY_MENTION = select(mentions.c.key).limit(1)


class Body(msgspec.Struct, frozen=True):
    """A document as it is stored: its compressed bytes, its Record as JSON, and which reader made that."""

    compressed: bytes
    record: bytes
    reader: str

    def content(self) -> bytes:
        return zstandard.decompress(self.compressed)


NO_BODY = Body(b"", b"{}", "")


def _short(digest: str) -> int:
    """60 bits of a hash, which make a small index. Whatever they find is checked in full."""
    return int(digest[:15] or "0", 16)


def mention_key(kind: Mention, value: str) -> int:
    return _short(key_of(f"{kind} {value}"))


class Transaction:
    def __init__(self, connection: Connection) -> None:
        self.connection = connection
        self._change = int(connection.execute(select(state.c.change)).scalar_one())
        # Plain documents with identifiers make no mentions, so many catalogues have none to ask for.
        self._any_mentions = connection.execute(_ANY_MENTION).first() is not None
        self._known: dict[str, Facts | None] = {}
        self._numbers: dict[str, int] = {}
        # The identifiers that have had each checksum or mention, and those that were asked of the database.
        self._having: dict[tuple[str, str], set[str]] = {}
        self._asked: set[tuple[str, str]] = set()
        self._stored_mentions: dict[str, set[tuple[Mention, str]]] = {}
        self._new: set[str] = set()
        self._changes: dict[str, int] = {}
        self._bodies: dict[str, Body] = {}
        self._past = PastStates()

    def prefetch(self, identifiers: Iterable[str]) -> None:
        missing = [name for name in identifiers if name not in self._known]
        self._fetch(_FACTS, records.c.key, map(key_of, missing))
        for name in missing:
            self._known.setdefault(name, None)

    def prefetch_checksums(self, checksums: Iterable[str]) -> None:
        unseen = [value for _, value in self._unasked(("digest", checksum) for checksum in checksums)]
        for length, column in _CHECKSUM_COLUMNS.items():
            usable = (value for value in unseen if len(value) == length and not value.strip("0123456789abcdef"))
            self._fetch(_FACTS, column, map(_short, usable))

    def prefetch_mentions(self, wanted: Iterable[tuple[Mention, str]]) -> None:
        if self._any_mentions:
            self._fetch(_MENTIONED, mentions.c.key, (mention_key(*mention) for mention in self._unasked(wanted)))

    def get(self, identifier: str) -> Facts | None:
        """The facts under an identifier, those of a deleted record too."""
        if identifier not in self._known:
            self.prefetch([identifier])
        return self._known[identifier]

    def with_checksum(self, checksum: str) -> list[Facts]:
        """The entries whose document has an MD5, SHA-1 or SHA-256."""
        if ("digest", checksum) not in self._asked:
            self.prefetch_checksums([checksum])
        return [facts for facts in self._holders("digest", checksum) if checksum in facts.digests.all]

    def mentioning(self, kind: Mention, value: str) -> list[Facts]:
        if self._any_mentions and (kind, value) not in self._asked:
            self.prefetch_mentions([(kind, value)])
        return self._holders(kind, value)

    def body(self, identifier: str) -> Body:
        if identifier in self._bodies:
            return self._bodies[identifier]
        wanted = select(documents.c.content, records.c.record, records.c.reader)
        wanted = wanted.join(records, records.c.number == documents.c.number)
        return Body(*self.connection.execute(wanted.where(records.c.number == self._numbers[identifier])).one())

    @property
    def next_change(self) -> int:
        return self._change + 1

    def number(self, identifier: str) -> int:
        return self._numbers[identifier]

    def save(self, facts: Facts, body: Body | None = None, restating: bool = False) -> None:
        """Store facts as the next change. Without a body, the stored document stays.

        `restating` writes all of their mentions, for a row from a version that made fewer.
        """
        self._change += 1
        old = self.get(facts.id)
        if old is None:
            self._numbers[facts.id] = self._change
            self._new.add(facts.id)
            body = body or NO_BODY
        before = old.mentions() if old else set()
        self._stored_mentions.setdefault(facts.id, before)
        if restating:
            self.connection.execute(
                delete(mentions).where(
                    mentions.c.key.in_([mention_key(*one) for one in before]),
                    mentions.c.number == self._numbers[facts.id],
                )
            )
            self._stored_mentions[facts.id] = set()
        for mention in before:
            self._having[mention].discard(facts.id)
        self._know(facts)
        self._changes[facts.id] = self._change
        if body is not None:
            self._bodies[facts.id] = body

    def remember(self, after: Facts, author: Author) -> None:
        """Keep an entry's present state in its history, before it is saved as `after`."""
        before = self.get(after.id)
        if before and after.id not in self._new:
            unflushed = self._bodies.get(after.id)
            stored = (unflushed.compressed, unflushed.reader, unflushed.record) if unflushed else None
            self._past.add(self.next_change, self._numbers[after.id], before, after, author, stored)

    def flush(self) -> None:
        if not self._changes:
            return
        self._past.write(self.connection)
        one_record = update(records).where(records.c.number == bindparam("row"))
        a_mention = (mentions.c.number == bindparam("row")) & (mentions.c.key == bindparam("mention"))
        statements: dict[str, Executable] = {
            "new": insert(records),
            "replaced": one_record,
            "restated": one_record,
            "old document": delete(documents).where(documents.c.number == bindparam("row")),
            "document": insert(documents),
            "old mention": delete(mentions).where(a_mention),
            "mention": insert(mentions),
        }
        rows: dict[str, list[dict[str, Any]]] = {name: [] for name in statements}
        for name in self._changes:
            self._add_rows(name, rows)
        for name, statement in statements.items():
            if rows[name]:
                self.connection.execute(statement, rows[name])
        self.connection.execute(update(state).values(change=self._change))
        self._new, self._changes, self._bodies, self._stored_mentions = set(), {}, {}, {}

    def _add_rows(self, name: str, rows: dict[str, list[dict[str, Any]]]) -> None:
        facts, body, number = self._known[name], self._bodies.get(name), self._numbers[name]
        assert facts is not None
        row: dict[str, Any] = {"change": self._changes[name], "facts": msgspec.json.encode(facts).decode()}
        if body:
            digests = facts.digests
            row |= {"sha256": _short(digests.sha256), "sha1": _short(digests.sha1), "md5": _short(digests.md5)}
            row |= {"reader": body.reader, "record": body.record}
            rows["old document"] += [] if name in self._new else [{"row": number}]
            rows["document"] += [{"number": number, "content": body.compressed}] if body.compressed else []
        if name in self._new:
            rows["new"].append({**row, "number": number, "key": key_of(name)})
        else:
            rows["replaced" if body else "restated"].append({**row, "row": number})
        if (stored := self._stored_mentions[name]) != (current := facts.mentions()):
            before, after = ({mention_key(*mention) for mention in found} for found in (stored, current))
            rows["old mention"] += [{"row": number, "mention": key} for key in before - after]
            rows["mention"] += [{"number": number, "key": key} for key in after - before]

    def _unasked(self, wanted: Iterable[tuple[Any, str]]) -> list[tuple[Any, str]]:
        unasked = [item for item in dict.fromkeys(wanted) if item[1] and item not in self._asked]
        self._asked.update(unasked)
        return unasked

    def _fetch(self, query: Any, column: Any, values: Iterable[object]) -> None:
        for batch in batched(values, _PER_QUERY):
            for number, encoded in self.connection.execute(query.where(column.in_(batch))):
                facts = decode_facts(encoded)
                if facts.id not in self._known:
                    self._numbers[facts.id] = number
                    self._know(facts)

    def _know(self, facts: Facts) -> None:
        self._known[facts.id] = facts
        for item in (*facts.mentions(), *[("digest", digest) for digest in facts.digests.all]):
            self._having.setdefault(item, set()).add(facts.id)

    def _holders(self, kind: str, value: str) -> list[Facts]:
        names = self._having.get((kind, value))
        return [facts for name in sorted(names) if (facts := self._known[name])] if names else []
