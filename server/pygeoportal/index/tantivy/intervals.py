"""Reading the periods of some records from the index's columns."""

import numpy as np
from numpy.typing import NDArray
from tantivy import DocAddress

from pygeoportal.index.tantivy import columns
from pygeoportal.index.tantivy.snapshot import Snapshot
from pygeoportal.model.time import moments
from pygeoportal.query.fields import BY_NAME

_HOW_MANY = columns.value_column(BY_NAME["timeperiod.num"])


def intervals_of(index: Snapshot, addresses: list[DocAddress]) -> NDArray[np.float64]:
    """A row for each interval: its record's position in the list, its start and its end, with now filled in."""
    counts, found = np.nan_to_num(index.table([_HOW_MANY], addresses)[:, 0]), [np.empty((0, 3))]
    for number in range(1, min(int(counts.max(initial=0)), index.intervals) + 1):
        having = np.flatnonzero(counts >= number)
        among = addresses if len(having) == len(addresses) else [addresses[at] for at in having.tolist()]
        bounds = index.table([columns.bound_column(upper, number) for upper in (False, True)], among)
        found.append(np.column_stack([having, np.nan_to_num(bounds, nan=moments.query_time())]))
    rows = np.concatenate(found)
    # What runs from a date until now is empty before that date.
    return rows[rows[:, 1] <= rows[:, 2]]
