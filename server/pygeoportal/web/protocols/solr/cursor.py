"""cursorMark. A mark holds the last record's sort values, so that edits during a walk skip or repeat nothing."""

import base64
from collections.abc import Sequence
from typing import Any

import msgspec

from pygeoportal.errors import RequestError
from pygeoportal.model.text.strings import sort_text
from pygeoportal.query import patterns
from pygeoportal.query.fields import ID, Field
from pygeoportal.query.tree import EVERYTHING, Exists, Like, Not, Query, Range, Satisfies, Sort, all_of, any_of
from pygeoportal.web.matches import Matches

FIRST = "*"


class Cursor:
    """Where the order is by score, or by a field of several values, a mark can only be a position."""

    def __init__(self, mark: str, sort: Sequence[Sort]) -> None:
        self._mark = mark
        upto = next((n for n, key in enumerate(sort) if key.field is ID), len(sort))
        self.sort = [*sort[:upto], *(sort[upto : upto + 1] or [Sort(ID)])]
        self._keys = [(key.field, key.descending) for key in self.sort if key.field and _can_resume(key.field)]
        self._by_values = len(self._keys) == len(self.sort)
        self.offset = 0
        self.remaining: Query = EVERYTHING
        if mark != FIRST:
            self._resume(mark)

    def next_mark(self, entries: Matches) -> str:
        if not entries:
            return self._mark
        state: Any = self.offset + len(entries)
        if self._by_values:
            last = entries.last()
            state = [next(iter(field.values(last)), None) for field, _ in self._keys]
        return base64.urlsafe_b64encode(msgspec.json.encode(state)).decode()

    def _resume(self, mark: str) -> None:
        try:
            state = base64.urlsafe_b64decode(mark)
            if not self._by_values:
                self.offset = abs(msgspec.json.decode(state, type=int))
                return
            values = msgspec.json.decode(state, type=list[str | int | float | bool | None])
            tied: list[Query] = []
            later = []
            for (field, descending), value in zip(self._keys, values, strict=True):
                if value is None:
                    tied.append(Not(Exists(field)))
                    continue
                if isinstance(value, str) == field.is_number:
                    raise ValueError("of another type")
                later.append(all_of([*tied, any_of([_beyond(field, descending, value), Not(Exists(field))])]))
                tied.append(
                    Like(field, patterns.literal(value)) if isinstance(value, str) else Range(field, value, value)
                )
        except ValueError as error:
            raise RequestError("cursorMark is not one that was given for this sort", "cursorMark") from error
        self.remaining = any_of(later)


def _can_resume(field: Field) -> bool:
    return not field.multiple and (field.is_number or field.has_terms) and not field.name.startswith("timeperiod.")


def _beyond(field: Field, descending: bool, value: Any) -> Query:
    if field.is_number or field is ID:
        return Range(field, None, value, with_high=False) if descending else Range(field, value, with_low=False)
    last = sort_text(value)
    return Satisfies(field, lambda other: sort_text(other) < last if descending else sort_text(other) > last)
