"""The footprints of a search's matches, among the records that its caller may read."""

import threading
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from cachetools import LRUCache

from pygeoportal.catalog import Catalog
from pygeoportal.maps.cache import features
from pygeoportal.maps.cache.follower import ShapefileCache
from pygeoportal.maps.layers.belts import without_centres_of_belts
from pygeoportal.maps.shapes import Blocks, Integers, Shapes, among
from pygeoportal.model.access import ANONYMOUS, Caller
from pygeoportal.model.entry import SHORT_PREFIX, Entry
from pygeoportal.model.time import moments
from pygeoportal.query.fields import BY_NAME, FOOTPRINT
from pygeoportal.query.tree import EVERYTHING, Exists, Not, Query, Range, all_of
from pygeoportal.search.view import View

_PUBLIC = Range(BY_NAME["isPublic"], True, True)
_SHAPES_KEPT = 2_500_000


@dataclass(frozen=True)
class Search:
    caller: Caller = ANONYMOUS
    query: Query = EVERYTHING

    @property
    def age(self) -> int:
        """Moves each minute if the clock can change the matches, as it does for periods that end now."""
        return 0 if self.query == EVERYTHING else moments.now() // 60_000


class Selector:
    """Public footprints are picked from the shapefiles, and the others read from the index."""

    def __init__(self, catalog: Catalog, cache: ShapefileCache) -> None:
        self._catalog, self._cache = catalog, cache
        # The tiles of one map ask for the same.
        self._recent: LRUCache[object, Blocks] = LRUCache(_SHAPES_KEPT, _weight)
        self._lock = threading.Lock()

    def prepare(self) -> None:
        """Read the shapes now, so that the first map does not wait for them."""
        for block in (*self.shapes(Search(), ("data_bounds",)), *self.locations(Search())):
            block.prepare()

    def view(self, search: Search) -> View:
        return self._catalog.view(search.caller)

    def shapes(self, search: Search, files: tuple[str, ...]) -> Blocks:
        held = [self._cache.shapes(name) for name in files]
        public = [block for _, edited in held for block in edited.blocks]
        if search == Search():
            return public
        key = (search, search.age, files, *(change for change, _ in held))
        return self._kept(key, lambda: self._select(public, search, files))

    def locations(self, search: Search) -> Blocks:
        """The points, but for the centres of boxes that go round the globe, which lie nowhere in particular."""
        key, files = (search, search.age, self._catalog.log.latest()), ("data_points", "data_bounds")
        return self._kept(key, lambda: without_centres_of_belts(self.shapes(search, files)))

    def names(self, search: Search, numbers: Integers) -> dict[int, tuple[str, str]]:
        """The identifier and the title of each of some records that the caller may still read."""
        found = {n: name for n, name in self._cache.names(numbers).items() if not name[0].startswith(SHORT_PREFIX)}
        if others := sorted(set(numbers.tolist()) - found.keys()):
            found |= {one.number: (one.id, features.short_title(one)) for one in self.view(search).numbered(others)}
        return found

    def _kept(self, key: object, select: Callable[[], Blocks]) -> Blocks:
        with self._lock:
            if (found := self._recent.get(key)) is not None:
                return found
        found = select()
        with self._lock:
            if _weight(found) <= _SHAPES_KEPT:
                self._recent[key] = found
        return found

    def _select(self, public: Blocks, search: Search, files: tuple[str, ...]) -> Blocks:
        view, query = self.view(search), search.query
        if query != EVERYTHING:
            # Listing records is the slow part, so the shorter of the two lists is fetched.
            most_match = view.count(query) > view.count() / 2
            is_listed = among(view.record_numbers(Not(query) if most_match else query))
            public = [block.of(lambda owners: is_listed(owners) != most_match) for block in public]
        if search.caller == ANONYMOUS:
            return public
        numbers, boxes, others = view.footprints(all_of([query, Exists(FOOTPRINT), Not(_PUBLIC)]))
        is_point = (boxes[:, :2] == boxes[:, 2:]).all(axis=1)
        simple = Shapes(
            (boxes[:, :2] + boxes[:, 2:]) / 2, boxes[~is_point], owners=[numbers, numbers[~is_point], numbers[:0]]
        )
        private = Shapes.joined([simple, *map(_shapes_of, others)])
        points = np.full(len(private.points), "data_points" in files)
        return [*public, private.where(points, np.full(private.bounds.shape[1], "data_bounds" in files))]


def _weight(blocks: Blocks) -> int:
    return sum(block.size for block in blocks) + 10_000


def _shapes_of(entry: Entry) -> Shapes:
    footprint = entry.record.footprint
    points = np.array(features.centres(footprint)).reshape(-1, 2)
    boxes = np.array([box for box in footprint.parts() if not box.is_point]).reshape(-1, 4)
    polygons = np.array(features.areas(footprint), object)
    return Shapes(points, boxes, polygons, [np.full(len(kind), entry.number) for kind in (points, boxes, polygons)])
