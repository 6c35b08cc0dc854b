"""The features of a data set in memory, and those of them that pass a query."""

import math
import threading
from collections.abc import Container, Sequence
from dataclasses import dataclass
from datetime import UTC
from functools import cached_property
from typing import Any

import numpy as np
import shapely
from cachetools import LRUCache

from pygeoportal.errors import RequestError, quoted
from pygeoportal.formats.geodata import Table
from pygeoportal.maps.layers.columns import Column, Mask
from pygeoportal.maps.render.projection import Geography
from pygeoportal.maps.shapes import Integers
from pygeoportal.model.place.footprint import box_geometry
from pygeoportal.model.text.markup import element_name
from pygeoportal.query import patterns
from pygeoportal.query.comparisons import Comparisons
from pygeoportal.query.fields import FOOTPRINT, Field, Kind
from pygeoportal.query.tree import (
    And,
    Exists,
    InBox,
    Like,
    Not,
    Or,
    Query,
    Range,
    Satisfies,
    Sort,
    Spatial,
    check_clauses,
    leaves,
)

# What clients call the geometry when they have not asked.
_SHAPE_NAMES = ("geometry", "geom", "the_geom", "shape", "footprint", "boundingbox")
_QUERIES_KEPT = 8
_NAMES_LISTED = 30


@dataclass(frozen=True)
class _ExactComparisons(Comparisons):
    """The texts of data are not tidied as those of records are, so spaces count and an empty text is a value."""

    def like(self, field: Field, pattern: str, match_case: bool = False) -> Query:
        if field.kind is not Kind.STRING:
            return super().like(field, pattern, match_case)
        if match_case and not patterns.has_wildcards(pattern):
            return Range(field, pattern, pattern)
        return Like(field, pattern, match_case)

    def between(
        self, field: Field, low: str | None, high: str | None, with_low: bool = True, with_high: bool = True
    ) -> Query:
        if field.kind is Kind.STRING:
            return Range(field, low, high, with_low, with_high)
        return super().between(field, low, high, with_low, with_high)


# For the parsers, together with `VectorData.field`.
COMPARISONS: Comparisons = _ExactComparisons(UTC)


class VectorData:
    """A feature's number is its position, counted from 1."""

    def __init__(self, tables: list[Table]) -> None:
        self.attributes = list(dict.fromkeys(name for table in tables for name in table.attributes))
        label = _unused("table", self.attributes)
        self.rows = [
            _finite(row) | ({label: table.name} if len(tables) > 1 else {}) for table in tables for row in table.rows
        ]
        self.attributes += [label] if len(tables) > 1 else []
        self.geography = Geography(np.concatenate([table.geometries for table in tables]))
        self.id_name, self.shape_name = _unused("id", self.attributes), _unused("geometry", self.attributes)
        # The tiles of one map ask for the same.
        self._recent: LRUCache[Query, Mask] = LRUCache(_QUERIES_KEPT)
        self._lock = threading.Lock()

    @cached_property
    def columns(self) -> dict[str, Column]:
        """The features' numbers, and then their attributes."""
        own = {name: Column(name, [row.get(name) for row in self.rows]) for name in self.attributes}
        return {self.id_name: Column(self.id_name, range(1, len(self.rows) + 1))} | own

    def field(self, name: str) -> Field:
        """By its name, or failing that by the name in any letter case, with any prefix, or as GML spells it."""
        if name in self.columns:
            return self.columns[name].field
        wanted = {name.strip().lower(), name.strip().rpartition(":")[2].lower()}
        near = [one for one in self.columns if wanted & {one.lower(), element_name(one).lower()}]
        if len(near) == 1 and name != self.shape_name:
            return self.columns[near[0]].field
        if wanted & {self.shape_name, *_SHAPE_NAMES}:
            return FOOTPRINT
        known = [self.shape_name, *self.columns]
        listed = ", ".join(known[:_NAMES_LISTED]) + (" and more" if len(known) > _NAMES_LISTED else "")
        raise RequestError(f"the data have no attribute {quoted(name)}; they have {listed}")

    def passing(self, query: Query) -> Mask:
        """For each feature, whether it passes a query that was parsed with `COMPARISONS` and `field`."""
        with self._lock:
            mask = self._recent.get(query)
        if mask is None:
            check_clauses(sum(1 for _ in leaves(query)))
            mask = self._test(query)
            with self._lock:
                self._recent[query] = mask
        return mask

    def in_order(self, positions: Integers, order: Sequence[Sort]) -> Integers:
        ranks = [self.columns[key.field.name].ranks(key.descending)[positions] for key in order if key.field]
        return positions[np.lexsort([positions, *reversed(ranks)])]

    def _test(self, query: Query) -> Mask:
        mask = np.full(len(self.rows), isinstance(query, And | Exists))
        match query:
            case And(parts):
                for part in parts:
                    mask &= self._test(part)
            case Or(parts):
                for part in parts:
                    mask |= self._test(part)
            case Not(part):
                return ~self._test(part)
            case InBox(box):
                mask[self.geography.related("intersects", box_geometry(box))] = True
            case Spatial(relation, geometry):
                mask[self.geography.related(relation, geometry)] = True
            case Exists(field):
                return mask if field is FOOTPRINT else self.columns[field.name].present()
            case Range(field):
                return self.columns[field.name].within(query)
            case Like(field, pattern, match_case):
                return self.columns[field.name].like(pattern, match_case)
            case Satisfies(field, test):
                return self.columns[field.name].satisfying(test)
            case _:
                raise RequestError("data cannot be tested in this way")
        return mask

    @cached_property
    def spacing(self) -> float:
        """The distance, in degrees, within which four features in five have a neighbour."""
        centres = shapely.centroid(self.geography.geometries)
        sample = centres[:: len(centres) // 1000 + 1]
        distances = shapely.STRtree(centres).query_nearest(
            sample, return_distance=True, exclusive=True, all_matches=False
        )[1]
        return float(np.percentile(distances, 80)) if len(distances) else 360.0


def _unused(name: str, taken: Container[str]) -> str:
    while name in taken:
        name += "_"
    return name


def _finite(row: dict[str, Any]) -> dict[str, Any]:
    """NaN is how many files say that a value is missing, and JSON has neither that nor infinity."""
    return {name: None if isinstance(one, float) and not math.isfinite(one) else one for name, one in row.items()}
