"""The attributes of vector data as typed columns, which can be tested and sorted."""

import json
import re
from bisect import bisect_left, bisect_right
from collections.abc import Callable, Sequence
from datetime import UTC
from functools import cached_property
from operator import methodcaller
from typing import Any

import numpy as np
from numpy.typing import NDArray

from pygeoportal.maps.shapes import Integers
from pygeoportal.model.text.strings import fold
from pygeoportal.model.time import moments
from pygeoportal.query import patterns
from pygeoportal.query.fields import Field, Kind
from pygeoportal.query.tree import Range

Mask = NDArray[np.bool_]
_DATE = re.compile(r"\d{4}-\d\d-\d\d(T.+)?")


def as_text(value: object) -> str:
    """Truth is spelled as in JSON and XML, and a missing value is empty."""
    return "" if value is None else json.dumps(value) if isinstance(value, bool) else str(value)


class Column:
    """Each distinct value is held, and tested, once. A column of mixed types is one of texts."""

    def __init__(self, name: str, values: Sequence[Any]) -> None:
        self.field = Field(name, _kind([value for value in values if value is not None]), methodcaller("get", name), "")
        if self.field.kind is Kind.STRING:
            values = [value if value is None else as_text(value) for value in values]
        key = _instant if self.field.kind is Kind.DATE else None
        self._values: list[Any] = sorted(set(values) - {None}, key=key)
        self._keys = list(map(key, self._values)) if key else self._values
        places = {value: place for place, value in enumerate(self._values)}
        # For each feature, the place of its value; one past the last if it has none.
        self._places = np.array([places.get(value, len(places)) for value in values], np.int64)

    @cached_property
    def has_times(self) -> bool:
        return self.field.kind is Kind.DATE and any("T" in value for value in self._values)

    def value(self, position: int) -> Any:
        place = self._places[position]
        return self._values[place] if place < len(self._values) else None

    def present(self) -> Mask:
        return self._places < len(self._values)

    def within(self, span: Range) -> Mask:
        start, end = 0, len(self._keys)
        if span.low is not None:
            start = (bisect_left if span.with_low else bisect_right)(self._keys, span.low)
        if span.high is not None:
            end = (bisect_right if span.with_high else bisect_left)(self._keys, span.high)
        return (start <= self._places) & (self._places < end)

    def like(self, pattern: str, match_case: bool) -> Mask:
        if match_case:
            return self.satisfying(patterns.matcher(pattern))
        return self._passing(patterns.matcher(fold(pattern)), self._folded)

    def satisfying(self, test: Callable[[str], bool]) -> Mask:
        return self._passing(test, self._texts)

    def ranks(self, descending: bool) -> Integers:
        """A number to sort each feature by. Those with no value come last either way."""
        return np.where(self.present(), -self._places, 1) if descending else self._places

    @cached_property
    def _texts(self) -> list[str]:
        return list(map(as_text, self._values))

    @cached_property
    def _folded(self) -> list[str]:
        return list(map(fold, self._texts))

    def _passing(self, test: Callable[[str], bool], texts: list[str]) -> Mask:
        return np.array([*map(test, texts), False], bool)[self._places]


def _kind(values: list[Any]) -> Kind:
    types = set(map(type, values))
    if types == {bool}:
        return Kind.BOOLEAN
    if types and types <= {int, float}:
        return Kind.FLOAT if float in types else Kind.INTEGER
    if types == {str} and all(_DATE.fullmatch(value) and moments.read_iso(value) for value in set(values)):
        return Kind.DATE
    return Kind.STRING


def _instant(text: str) -> int:
    moment = moments.read_iso(text)
    return moment.start(UTC) if moment else 0
