"""Index queries on footprints. Every answer is exact: a record matches only if its real geometry does."""

from collections.abc import Sequence
from itertools import product

import numpy as np
import shapely
from tantivy import DocAddress, Query

from pygeoportal.index import fit
from pygeoportal.index.tantivy import columns
from pygeoportal.index.tantivy.snapshot import Snapshot
from pygeoportal.model.place.boxes import Box
from pygeoportal.model.place.footprint import Geometry, box_geometry
from pygeoportal.query.tree import Relation

_MOST_CACHED = 20_000


class PlaceQueries:
    def __init__(self, index: Snapshot) -> None:
        self._index = index

    def meeting(self, box: Box) -> list[Query]:
        """The ways in which a footprint may meet a box."""
        parts = box.parts()
        found = [way for part in parts for way in self._boxes_meeting(part)]
        if self._index.in_use(columns.INTRICATE):
            inside = [self._outline_inside(part) for part in parts]
            near = self._index.any_of([self._slot_meets(columns.OUTLINE, part) for part in parts])
            unsure = self._index.addresses(self._index.all_of([near], inside))
            found += [*inside, self._verified(unsure, self._stored(unsure), "intersects", box_geometry(box))]
        return found

    def lying_in(self, box: Box, pieces: Sequence[Box]) -> list[Query]:
        """The ways in which a part of a footprint may lie in a box. An intricate one is judged by its outline."""
        index, found = self._index, []
        slots = [slot for slot in range(columns.OUTLINE + 1) if index.in_use(_flag(slot))]
        for part, slot in product(box.parts(), slots):
            inside = self._slot_meets(slot, part, fit.reach(part, box))
            met = [self._slot_meets(slot, one) for one in pieces if one.west < part.east and part.west < one.east]
            found.append(index.all_of([inside], [index.all_of([], met)]) if pieces else inside)
        return found

    def related(self, relation: Relation, geometry: Geometry) -> Query:
        index, bounds = self._index, Box(*geometry.bounds)
        near = index.any_of([*self._boxes_meeting(bounds), self._slot_meets(columns.OUTLINE, bounds)])
        several = [index.flag(columns.INTRICATE), index.flag(columns.has_box(1))]
        simple = index.addresses(index.all_of([near], several))
        others = index.addresses(index.all_of([near, index.any_of(several)]))
        shapes = [*_box_geometries(index.table(columns.BOXES[0], simple)), *self._stored(others)]
        return self._verified(simple + others, shapes, relation, geometry)

    def _boxes_meeting(self, part: Box) -> list[Query]:
        slots = [slot for slot in range(columns.BOX_SLOTS) if self._index.in_use(columns.has_box(slot))]
        return [self._slot_meets(slot, part) for slot in slots]

    def _slot_meets(self, slot: int, part: Box, reach: Box | None = None) -> Query:
        west, south, east, north = columns.BOXES[slot]
        within = self._index.floats
        sides = [
            within(west, reach and reach.west, part.east),
            within(east, part.west, reach and reach.east),
            within(south, reach and reach.south, part.north),
            within(north, part.south, reach and reach.north),
        ]
        # The flag lets a rarely used slot be skipped without a look at its columns.
        return self._index.all_of([self._index.flag(_flag(slot)), *sides] if slot else sides)

    def _outline_inside(self, part: Box) -> Query:
        ranges = [(part.west, part.east), (part.south, part.north)] * 2
        sides = [
            self._index.floats(name, *ends) for name, ends in zip(columns.BOXES[columns.OUTLINE], ranges, strict=True)
        ]
        return self._index.all_of([self._index.flag(columns.INTRICATE), *sides])

    def _stored(self, addresses: list[DocAddress]) -> list[Geometry]:
        cache, shapes = self._index.geometries, []
        if len(cache) > _MOST_CACHED:
            cache.clear()
        for number, address in zip(self._index.numbers(addresses), addresses, strict=True):
            if (shape := cache.get(number)) is None:
                shape = cache[number] = self._index.entry(address).record.footprint.geometry()
            shapes.append(shape)
        return shapes

    def _verified(
        self, addresses: list[DocAddress], shapes: list[Geometry], relation: Relation, geometry: Geometry
    ) -> Query:
        if not addresses:
            return Query.empty_query()
        shapely.prepare(geometry)
        # Only the first argument's preparation is used, so the relation is turned round.
        converse = {"within": "contains", "contains": "within"}.get(relation, relation)
        holds = getattr(shapely, converse)(geometry, np.array(shapes, dtype=object))
        return self._index.numbered(np.array(self._index.numbers(addresses))[holds].tolist())


def _flag(slot: int) -> str:
    return columns.INTRICATE if slot == columns.OUTLINE else columns.has_box(slot)


def _box_geometries(boxes: np.ndarray) -> np.ndarray:
    shapes: np.ndarray = shapely.box(*boxes.T)
    flat_x, flat_y = boxes[:, 0] == boxes[:, 2], boxes[:, 1] == boxes[:, 3]
    shapes[flat_x & flat_y] = shapely.points(boxes[flat_x & flat_y, :2])
    shapes[flat_x ^ flat_y] = shapely.linestrings(boxes[flat_x ^ flat_y].reshape(-1, 2, 2))
    return shapes
