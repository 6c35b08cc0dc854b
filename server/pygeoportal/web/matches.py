"""A page of any size, read from the index a part at a time."""

from collections.abc import Callable, Iterator
from itertools import chain

from pygeoportal import limits
from pygeoportal.index.engine import Page
from pygeoportal.model.entry import Entry
from pygeoportal.web import heavy

_AT_ONCE = 1000


def parts(offset: int, limit: int, total: Callable[[], int]) -> list[tuple[int, int]]:
    """The offset and the size of each part; there is at least one. A large page first waits for its turn."""
    if limit <= limits.LIGHT_RECORDS:
        return [(offset, limit)]
    end = min(offset + limit, total())
    heavy.admit_records(end - offset)
    return [(start, min(_AT_ONCE, end - start)) for start in range(offset, end, _AT_ONCE)] or [(offset, 1)]


class Matches:
    """`search` takes an offset and a limit. It must read one view, so that the parts fit together."""

    def __init__(self, search: Callable[[int, int], Page], offset: int, limit: int) -> None:
        first, *self._later = parts(offset, limit, lambda: search(0, 0).total)
        self._search, self._first = search, search(*first)
        self.total = self._first.total
        self._count = len(self._first.entries) + sum(size for _, size in self._later)

    def __len__(self) -> int:
        return self._count

    def __iter__(self) -> Iterator[Entry]:
        return chain.from_iterable(self.batches())

    def batches(self) -> Iterator[list[Entry]]:
        yield self._first.entries
        for part in self._later:
            heavy.check_caller()
            yield self._search(*part).entries

    def last(self) -> Entry:
        return self._search(sum(self._later[-1]) - 1, 1).entries[0] if self._later else self._first.entries[-1]
