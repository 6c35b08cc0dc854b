"""Which items have their collection here, for one caller."""

import threading
from collections.abc import Hashable

from cachetools import LRUCache

from pygeoportal.index.engine import Searcher
from pygeoportal.query.fields import BY_NAME, ID
from pygeoportal.query.tree import AnyValue, Exists, Not, Query, Range, all_of, any_of

_ITEMS = Range(BY_NAME["isItem"], True, True)
_PARENT, _SENDER = BY_NAME["parentIdentifier"], BY_NAME["submitter"]


class Collections:
    """Keeps its answers for as long as the catalogue does not change."""

    def __init__(self) -> None:
        self._known: LRUCache[Hashable, Query] = LRUCache(64)
        self._lock = threading.Lock()

    def members(self, searcher: Searcher, visible: Query) -> Query:
        with self._lock:
            found = self._known.get(key := (searcher.change, visible))
        if found is None:
            found = _members(searcher, visible)
            with self._lock:
                self._known[key] = found
        return found


def _members(searcher: Searcher, visible: Query) -> Query:
    """A collection stands for the items of whoever sent it, or anyone could hide another's by taking its name."""
    items = all_of([_ITEMS, visible])
    names = tuple(name for name, _ in searcher.text_counts(_PARENT, items, "", None)) if searcher.count(items) else ()
    by_sender: dict[str, list[str]] = {}
    for parent in searcher.entries(all_of([AnyValue(ID, names), Not(_ITEMS), visible])) if names else ():
        by_sender.setdefault(_SENDER.get(parent), []).append(parent.id)
    return any_of(
        all_of([AnyValue(_PARENT, tuple(own)), AnyValue(_SENDER, (who,)) if who else Not(Exists(_SENDER)), _ITEMS])
        for who, own in by_sender.items()
    )
