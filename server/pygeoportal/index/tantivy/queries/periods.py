"""Index queries on the periods covered. Columns hold the fixed bounds; now is filled in here."""

from tantivy import Query

from pygeoportal.index.tantivy import columns
from pygeoportal.index.tantivy.columns import bound_column
from pygeoportal.index.tantivy.snapshot import Snapshot
from pygeoportal.query.fields import BY_NAME, IntervalBound, interval_bound
from pygeoportal.query.tree import Period, Range


class TimeQueries:
    def __init__(self, index: Snapshot, now: int) -> None:
        self._index = index
        self._now = now

    def period(self, query: Period) -> list[Query]:
        """The ways in which a record may match."""
        index, low, high = self._index, query.low, query.high
        if query.operation == "within":
            bounds = (interval_bound(upper, 0) for upper in (False, True))
            inside = [self.bound(field, Range(field, low, high)) for field in bounds]
            return [index.all_of([index.flag(columns.CAN_BE_WITHIN), *inside])]
        if query.operation == "equals":
            ends = [index.integers(bound_column(upper, 1), at, at) for upper, at in ((False, low), (True, high))]
            return [index.all_of([self._word("timeperiod.meta", "is1Determinate"), *ends])]
        return [*self._fixed_overlaps(low, high), *self._moving_overlaps(low, high)]

    def bound(self, field: IntervalBound, query: Range) -> Query:
        """A range of `timeperiod.l.N` or `.u.N`. Where now takes part, the bound is the outer of it and the column."""
        index, now, number = self._index, self._now, field.number
        if number > index.intervals:
            return Query.empty_query()
        column = bound_column(field.upper, number)
        in_range = index.integers(column, query.low, query.high, query.with_low, query.with_high)
        if number:
            kinds = (f"now.{number}", f"now.{'u' if field.upper else 'l'}.{number}")
            moving = index.any_of([self._word("timeperiod.imeta", kind) for kind in kinds])
        else:
            flags = ("hasNow", "hasUpperNow" if field.upper else "hasLowerNow")
            moving = index.any_of([self._word("timeperiod.meta", flag) for flag in flags])
        outside_now = index.integers(column, now, None) if field.upper else index.integers(column, None, now)
        is_now = index.all_of([moving], [outside_now])
        return index.any_of([index.all_of([in_range], [is_now]), *[is_now] * query.holds(now)])

    def _fixed_overlaps(self, low: int, high: int) -> list[Query]:
        index, found = self._index, []
        for number in range(1, index.intervals + 1):
            if not index.in_use(columns.has_interval(number)):
                break
            # Only a determinate interval has both of its columns.
            ends = [
                index.integers(bound_column(False, number), None, high),
                index.integers(bound_column(True, number), low, None),
            ]
            found.append(index.all_of([index.flag(columns.has_interval(number)), *ends] if number > 1 else ends))
        return found

    def _moving_overlaps(self, low: int, high: int) -> list[Query]:
        index, now, found = self._index, self._now, []
        if low <= now <= high:
            found.append(self._word("timeperiod.meta", "hasNow"))
        if now <= high:
            found.append(index.integers(columns.FROM_NOW_UNTIL, max(low, now), None))
        if low <= now:
            found.append(index.integers(columns.UNTIL_NOW_FROM, None, min(high, now)))
        return found

    def _word(self, field: str, value: str) -> Query:
        return self._index.term(columns.value_column(BY_NAME[field]), columns.term_of(value))
