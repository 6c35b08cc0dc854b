"""What records were before each change: who made it and when, and the way back."""

from collections.abc import Generator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import msgspec
import zstandard
from sqlalchemy import Connection, delete, exists, select

from pygeoportal import limits
from pygeoportal.errors import NotFoundError, quoted
from pygeoportal.model.access import Caller
from pygeoportal.model.entry import Facts, key_of
from pygeoportal.model.time import moments
from pygeoportal.store.database import Database
from pygeoportal.store.tables import history, records
from pygeoportal.store.transaction import Body, decode_facts

_EVENT = history.c["change", "time", "actor", "harvested", "facts"]


@dataclass(frozen=True)
class Event:
    """One change of a record. `actor` is an account's name; it is empty for a command or a harvest."""

    change: int
    time: int
    actor: str
    harvested: bool
    before: Facts
    after: Facts
    # Whether the document that it replaced or deleted can still be had.
    has_document: bool


@dataclass(frozen=True)
class Deletion:
    change: int
    time: int
    actor: str
    facts: Facts
    title: str


class _Titled(msgspec.Struct):
    title: str = ""


class History:
    def __init__(self, database: Database) -> None:
        self._database = database

    def events(self, identifier: str, caller: Caller) -> list[Event]:
        """The newest first. Only those who may write a record see its history."""
        with self._database.reading() as connection:
            return _events(connection, identifier, caller)

    def document(self, identifier: str, change: int, caller: Caller) -> bytes:
        """The one that a change replaced."""
        with self._database.reading() as connection:
            if any(one.change == change and one.has_document for one in _events(connection, identifier, caller)):
                content = connection.scalar(select(history.c.content).where(history.c.change == change))
                if content:
                    return zstandard.decompress(content)
        raise NotFoundError(f"{quoted(identifier)} has no such earlier version")

    def deleted(self, caller: Caller) -> Generator[Deletion, None, None]:
        """The records that the caller may bring back, the last deleted first."""
        with self._database.reading() as connection:
            rows = connection.execute(_restorable().add_columns(history.c.record).execution_options(yield_per=200))
            for row in rows:
                facts = decode_facts(row.facts)
                if _may_restore(facts, decode_facts(row.now), row.actor, caller):
                    title = msgspec.json.decode(row.record, type=_Titled).title
                    yield Deletion(row.change, row.time, row.actor, facts, title or facts.id)

    def expire(self) -> None:
        """Forget the records that were deleted too long ago, with their versions."""
        due = select(history.c.number, history.c.change).where(history.c.restorable, history.c.time < _cutoff())
        with self._database.reading() as connection:
            if not connection.execute(due.limit(1)).first():
                return
        with self._database.writing() as connection:
            for number, change in connection.execute(due).all():
                connection.execute(delete(history).where(history.c.number == number, history.c.change <= change))

    def purge(self, identifiers: Sequence[str] = (), only_deleted: bool = False, before: int | None = None) -> int:
        """Forget the past of some records, or of all. Gives the number of changes that were forgotten."""
        tests = [] if before is None else [history.c.time < before]
        if identifiers:
            named = select(records.c.number).where(records.c.key.in_([key_of(one) for one in identifiers]))
            tests.append(history.c.number.in_(named))
        if only_deleted:
            # What follows a deletion is the past of the record that has the identifier now.
            deletion = history.alias()
            later = (deletion.c.number == history.c.number, deletion.c.change >= history.c.change)
            tests.append(exists().where(deletion.c.restorable, *later))
        with self._database.wiping() as connection:
            return connection.execute(delete(history).where(*tests)).rowcount


def last_deletion(connection: Connection, number: int, caller: Caller) -> tuple[Facts, Body] | None:
    """What a deleted record was, if the caller may bring it back."""
    wanted = _restorable().add_columns(*history.c["content", "record", "reader"]).where(history.c.number == number)
    row = connection.execute(wanted).first()
    if row and _may_restore(facts := decode_facts(row.facts), decode_facts(row.now), row.actor, caller):
        return facts, Body(row.content or b"", row.record, row.reader)
    return None


def _restorable() -> Any:
    """The deletions that can be undone, the last first, each with the facts that its identifier has `now`."""
    wanted = select(*_EVENT, records.c.facts.label("now")).join(records, records.c.number == history.c.number)
    return wanted.where(history.c.restorable, history.c.time >= _cutoff()).order_by(history.c.change.desc())


def _may_restore(facts: Facts, now: Facts, deleter: str, caller: Caller) -> bool:
    """Someone who may only write does not undo another's decision to withdraw a record."""
    # Their deletion leaves the identifier reserved, until its holder gives it up.
    is_own_deletion = now.reserved and facts.rules.may_write(caller) and deleter == caller.name != ""
    return now.deleted and (facts.rules.may_change(caller) or is_own_deletion)


def _cutoff() -> int:
    return moments.now() - limits.DELETED_DAYS * moments.DAY


def _events(connection: Connection, identifier: str, caller: Caller) -> list[Event]:
    row = connection.execute(
        select(records.c.number, records.c.facts).where(records.c.key == key_of(identifier))
    ).first()
    now = decode_facts(row.facts) if row else None
    if row is None or now is None or now.deleted or not now.rules.may_write(caller):
        raise NotFoundError(f"there is no record {quoted(identifier)} that you may write")
    wanted = select(*_EVENT, history.c.content.is_not(None).label("kept")).where(history.c.number == row.number)
    rows = connection.execute(wanted.order_by(history.c.change.desc())).all()
    states = pairwise([now, *(decode_facts(one.facts) for one in rows)])
    events = []
    for one, (after, before) in zip(rows, states, strict=True):
        # The identifier was given up and taken anew, perhaps by someone else.
        if before.created != now.created and not (before.deleted or before.rules.may_write(caller)):
            break
        events.append(Event(one.change, one.time, one.actor, one.harvested, before, after, bool(one.kept)))
    # To a stranger, that it was taken anew would tell of the record before.
    while events and events[-1].before.deleted:
        events.pop()
    return events
