"""How many of a search's matches cover each stretch of years."""

from dataclasses import dataclass

from pygeoportal.model.time import moments
from pygeoportal.query.comparisons import Comparisons
from pygeoportal.query.fields import BY_NAME
from pygeoportal.query.tree import Exists, Period, Query, Sort, all_of
from pygeoportal.search.view import View

_MOST_BARS = 22
_STEPS = [step * 10**power for power in range(9) for step in (1, 2, 5)]
# Beyond this many matches, bars are estimated from a sample.
_EXACT = 20_000


@dataclass(frozen=True)
class Bar:
    first: str
    last: str
    count: int
    exact: bool


def histogram(view: View, query: Query, total: int, comparisons: Comparisons, chosen: Period | None) -> list[Bar]:
    exact = total <= _EXACT
    counted = view if exact else view.sampled()
    first, last = _year(counted, query, "beginDate", False), _year(counted, query, "endDate", True)
    if first is None:
        return []
    now = moments.civil(moments.now())[0]
    last = max(first, now if last is None or counted.count(all_of([query, comparisons.period("now", "now")])) else last)
    last = min(last, max(now, first))
    if chosen:
        first = first if chosen.low == moments.EARLIEST else moments.civil(chosen.low + moments.DAY)[0]
        last = max(first, last if chosen.high == moments.LATEST else moments.civil(chosen.high - moments.DAY)[0])
    step = next(step for step in _STEPS if last // step - first // step < _MOST_BARS)
    spans = [
        (_written(max(year, first) if chosen else year), _written(min(year + step - 1, last)))
        for year in range(first // step * step, last + 1, step)
    ]
    return [
        Bar(*span, counted.count(all_of([query, comparisons.period(*span)])) * counted.weight, exact) for span in spans
    ]


def _year(view: View, query: Query, field: str, latest: bool) -> int | None:
    """The first or the last, but for the odd record: one from the ice age would squeeze all others into one bar."""
    dated = all_of([query, Exists(BY_NAME[field])])
    found = view.search(dated, [Sort(BY_NAME[field], latest)], 0 if latest else view.count(dated) // 30, 1).entries
    return moments.civil(BY_NAME[field].get(found[0]))[0] if found else None


def _written(year: int) -> str:
    return f"{year:04}" if 0 <= year <= 9999 else f"{year:+05}"
