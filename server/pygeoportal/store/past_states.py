"""Writing the history of one transaction's changes, before they overwrite what it keeps."""

from typing import Any

import msgspec
from sqlalchemy import Connection, bindparam, delete, insert, select, update

from pygeoportal import limits
from pygeoportal.model.entry import Facts
from pygeoportal.store.tables import documents, history, records

_CONTENT = select(documents.c.content).where(documents.c.number == bindparam("row")).scalar_subquery()
_READER, _RECORD = (
    select(records.c[name]).where(records.c.number == bindparam("row")).scalar_subquery()
    for name in ("reader", "record")
)
_OF_ROW = history.c.number == bindparam("row")
_OTHER = history.alias()
_NEWEST = select(_OTHER.c.change).where(_OTHER.c.number == bindparam("row")).order_by(_OTHER.c.change.desc()).limit(1)
# The database copies the documents, so that none need be read.
_INSERTS = {
    "given": insert(history),
    "replaced": insert(history).values(content=_CONTENT),
    "deleted": insert(history).values(content=_CONTENT, reader=_READER, record=_RECORD),
}


class Author(msgspec.Struct, frozen=True):
    """Who makes a change: an account, a harvest, or else the operator."""

    account: str = ""
    harvest: bool = False


class PastStates:
    def __init__(self) -> None:
        self._rows: dict[str, list[dict[str, Any]]] = {name: [] for name in _INSERTS}
        self._changed: set[int] = set()
        # By record, its last deletion or return: no earlier deletion can be undone.
        self._turns: dict[int, int] = {}

    def add(
        self,
        change: int,
        number: int,
        before: Facts,
        after: Facts,
        author: Author,
        body: tuple[bytes, str, bytes] | None,
    ) -> None:
        """`body` is the document, its reader and its record, if the transaction has yet to write them."""
        # A harvested document is its source's to keep.
        keeps = not before.source and not before.deleted and (after.deleted or before.digests != after.digests)
        row: dict[str, Any] = {"change": change, "number": number, "time": after.changed, "actor": author.account}
        row |= {"harvested": author.harvest, "restorable": keeps and after.deleted}
        row |= {"facts": msgspec.json.encode(before).decode()}
        if keeps and not body:
            self._rows["deleted" if after.deleted else "replaced"].append(row | {"row": number})
        else:
            kept = body if keeps and body else (None, None, None)
            self._rows["given"].append(row | dict(zip(("content", "reader", "record"), kept, strict=True)))
        self._changed.add(number)
        if before.deleted != after.deleted and (after.deleted or before.created == after.created):
            self._turns[number] = change

    def write(self, connection: Connection) -> None:
        for name, rows in self._rows.items():
            if rows:
                connection.execute(_INSERTS[name], rows)
                rows.clear()
        if self._turns:
            earlier = update(history).where(_OF_ROW, history.c.change < bindparam("turn")).values(restorable=False)
            connection.execute(earlier, [{"row": number, "turn": turn} for number, turn in self._turns.items()])
        if self._changed:
            too_old = history.c.change < _NEWEST.offset(limits.HISTORY_CHANGES - 1).scalar_subquery()
            connection.execute(delete(history).where(_OF_ROW, too_old), [{"row": number} for number in self._changed])
        self._changed, self._turns = set(), {}
