"""Which records have changed since some moment, and which came from some place, without the index."""

from collections.abc import Iterable, Iterator
from hashlib import sha256

import msgspec
from sqlalchemy import Connection, select

from pygeoportal.model.entry import Facts
from pygeoportal.store.tables import records
from pygeoportal.store.transaction import decode_facts
from pygeoportal.util.batches import batched

_LANDMARKS = 200
_PER_QUERY = 900


class Landmark(msgspec.Struct, frozen=True, array_like=True):
    """A row as it once was. While it is still so, the store has the same history up to its change."""

    number: int
    change: int
    digest: bytes


def landmarks(connection: Connection) -> list[Landmark]:
    """The latest changes, the last one first."""
    wanted = select(*records.c["number", "change", "facts"]).order_by(records.c.change.desc()).limit(_LANDMARKS)
    return [Landmark(number, change, _digest(facts)) for number, change, facts in connection.execute(wanted)]


def changed_since(connection: Connection, earlier: list[Landmark]) -> set[int] | None:
    """The numbers of the records that may differ, or None if all may.

    The number of a change alone would not do, since a store that is put back from a copy gives it out again.
    """
    differing: set[int] = set()
    for mark in earlier:
        row = connection.execute(select(*records.c["change", "facts"]).where(records.c.number == mark.number)).first()
        if row and (row.change, _digest(row.facts)) == (mark.change, mark.digest):
            return differing | changed_after(connection, mark.change)
        differing.add(mark.number)
    return None


def changed_after(connection: Connection, change: int) -> set[int]:
    return set(connection.scalars(select(records.c.number).where(records.c.change > change)))


def numbers_from(connection: Connection, start: str) -> set[int]:
    """Those of all records whose origin starts so, and perhaps a few more."""
    return _numbers_with(connection, '"origin":' + msgspec.json.encode(start).decode().removesuffix('"'))


def numbers_with_derived_identifiers(connection: Connection) -> set[int]:
    return _numbers_with(connection, '"derived_id":true')


def facts_of(connection: Connection, numbers: Iterable[int]) -> Iterator[tuple[int, Facts]]:
    """Without those of deleted records."""
    for batch in batched(sorted(numbers), _PER_QUERY):
        wanted = select(*records.c["number", "facts"]).where(records.c.number.in_(batch)).order_by(records.c.number)
        for number, encoded in connection.execute(wanted).all():
            if not (facts := decode_facts(encoded)).deleted:
                yield number, facts


def _numbers_with(connection: Connection, text: str) -> set[int]:
    return set(connection.scalars(select(records.c.number).where(records.c.facts.contains(text, autoescape=True))))


def _digest(facts: str) -> bytes:
    return sha256(facts.encode()).digest()[:16]
