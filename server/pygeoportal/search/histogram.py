"""How many of a search's matches cover each stretch of years."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from pygeoportal.model.time import moments
from pygeoportal.query.comparisons import Comparisons
from pygeoportal.query.tree import Period, Query
from pygeoportal.search.view import View

_MOST_BARS = 22
_STEPS = [step * 10**power for power in range(9) for step in (1, 2, 5)]
# Beyond this many matches, bars are estimated from a sample.
_EXACT = 10_000


@dataclass(frozen=True)
class Bar:
    first: str
    last: str
    count: int
    exact: bool


def histogram(view: View, query: Query, total: int, comparisons: Comparisons, chosen: Period | None) -> list[Bar]:
    exact = total <= _EXACT
    counted = view if exact else view.sampled()
    records, starts, ends = counted.intervals(query).T
    if (first := _first_year(records, starts)) is None:
        return []
    last = max(first, moments.civil(int(min(ends.max(), moments.now())))[0])
    if chosen:
        first = first if chosen.low == moments.EARLIEST else moments.civil(chosen.low + moments.DAY)[0]
        last = max(first, last if chosen.high == moments.LATEST else moments.civil(chosen.high - moments.DAY)[0])
    step = next(step for step in _STEPS if last // step - first // step < _MOST_BARS)
    bars = []
    for year in range(first // step * step, last + 1, step):
        span = _written(max(year, first) if chosen else year), _written(min(year + step - 1, last))
        period = comparisons.period(*span)
        covering = np.bincount(records[(starts <= period.high) & (ends >= period.low)].astype(np.int64))
        bars.append(Bar(*span, int(np.count_nonzero(covering)) * counted.weight, exact))
    return bars


def _first_year(records: NDArray[np.float64], starts: NDArray[np.float64]) -> int | None:
    """But for the odd record: one from the ice age would squeeze all others into one bar."""
    known = starts > moments.EARLIEST
    order = np.argsort(starts[known])
    earliest = np.sort(starts[known][order][np.unique(records[known][order], return_index=True)[1]])
    return moments.civil(int(earliest[len(earliest) // 30]))[0] if len(earliest) else None


def _written(year: int) -> str:
    return f"{year:04}" if 0 <= year <= 9999 else f"{year:+05}"
