"""Bringing the tables of an earlier format version up to this one."""

import re
from collections.abc import Callable, Iterator, Sequence
from typing import Any

import msgspec
from sqlalchemy import Connection, Table, inspect, select, update
from sqlalchemy.schema import CreateColumn

from pygeoportal.model.access import Caller
from pygeoportal.model.entry import UPLOAD
from pygeoportal.model.record import Record
from pygeoportal.model.system import Ties
from pygeoportal.model.time import moments
from pygeoportal.store import tables
from pygeoportal.store.relations import update_relations, with_authority
from pygeoportal.store.submission import signs_of
from pygeoportal.store.terms import Terms
from pygeoportal.store.transaction import Transaction, decode_facts
from pygeoportal.util.batches import batched

_ROWS_AT_ONCE = 2000
# Version 1 stored what was uploaded in a browser under the path of a temporary folder.
_UPLOADED = re.compile(rf"{UPLOAD}|.*/tmp\w{{8}}/[^/]+(\.zip/.+)?$")


def _to_version_2(connection: Connection) -> None:
    """Facts gain their authority, the start of their series, and the signs of documents with no identifier."""
    accounts = {
        row.name: Caller(row.name, msgspec.json.decode(row.groups, type=tuple[str, ...]), row.admin)
        for row in connection.execute(select(*tables.users.c["name", "groups", "admin"]))
    }
    related: list[str] = []
    for rows in _rows(connection):
        transaction = Transaction(connection)
        transaction.prefetch(decode_facts(row.facts).id for row in rows)
        for row in rows:
            facts = decode_facts(row.facts)
            is_sent = bool(facts.owner and not facts.source and _UPLOADED.match(facts.origin))
            caller = accounts.get(facts.owner, Caller(facts.owner)) if is_sent else None
            new = with_authority(facts, None, Terms(source=facts.source, caller=caller).authority, transaction)
            if new != facts or facts.derived_id:
                new.signs = signs_of(msgspec.json.decode(row.record, type=Record)) if facts.derived_id else ()
                transaction.save(new, restating=True)
            related += [facts.id] if facts.ties != Ties() or facts.system else []
        transaction.flush()
    for names in batched(related, _ROWS_AT_ONCE):
        update_relations(transaction := Transaction(connection), names, (), moments.now())
        transaction.flush()


def _rows(connection: Connection) -> Iterator[Sequence[Any]]:
    """In the order in which they were first stored."""
    number, records = 0, tables.records
    wanted = select(records.c.number, records.c.facts, records.c.record).order_by(records.c.number).limit(_ROWS_AT_ONCE)
    while rows := connection.execute(wanted.where(records.c.number > number)).all():
        yield rows
        number = rows[-1].number


def _to_version_3(connection: Connection) -> None:
    """Sites gain a filter, credentials and the time of their last full run; runs gain their progress."""
    _add_columns(connection, tables.sites, tables.harvest_runs)
    connection.execute(update(tables.sites).values(fetched_all=moments.now()))


def _to_version_4(connection: Connection) -> None:
    """Records gain a history, the portal its preferences, and accounts an outside identity."""
    tables.metadata.create_all(connection, [tables.history, tables.preferences])
    _add_columns(connection, tables.users)


def _add_columns(connection: Connection, *changed: Table) -> None:
    for table in changed:
        # A backup is restored into tables that have them all.
        present = {column["name"] for column in inspect(connection).get_columns(table.name)}
        for column in (column for column in table.columns if column.name not in present):
            connection.exec_driver_sql(f"ALTER TABLE {table.name} ADD {CreateColumn(column).compile(connection)}")


def tables_of(version: int) -> list[Table]:
    later = (tables.history, tables.preferences) if version < 4 else ()
    return [table for table in tables.metadata.sorted_tables if table not in later]


# By the version that each starts from.
_STEPS: dict[int, Callable[[Connection], None]] = {1: _to_version_2, 2: _to_version_3, 3: _to_version_4}


def is_known(version: object) -> bool:
    return version == tables.FORMAT_VERSION or version in _STEPS


def migrate(connection: Connection, version: int) -> None:
    """Within the caller's transaction, so that it happens whole or not at all."""
    for start in range(version, tables.FORMAT_VERSION):
        _STEPS[start](connection)
    connection.execute(update(tables.state).values(format_version=tables.FORMAT_VERSION))
