"""Names set on a plane so that none touches another.

A name gives way to those of higher rank that are set, and to nothing else. That is worked out only for the names that
are asked for and those that they depend on, and comes out the same whichever are asked for first.
"""

import math
from typing import TypeVar

import numpy as np

from pygeoportal.maps.layers.basemap.candidates import REACH, RISE, Candidates, Setting
from pygeoportal.maps.shapes import Floats, Integers
from pygeoportal.model.place.boxes import Box

# The pixels, across and up, between two names; and between two towns' names.
_GAP, _TOWN_GAP = (4, 1), (10, 5)
# The pixels from a town to a greater one that is named; and to one that found no room, for which it would be mistaken.
_FROM_NAMED, _FROM_UNNAMED = 42, 24
_NAMES_KEPT = 2000

Across = TypeVar("Across", float, Floats)


class Layout:
    def __init__(self, candidates: Candidates, period: float | None) -> None:
        self._candidates, self._period = candidates, period
        self._by_row = np.argsort(candidates.y, kind="stable")
        self._rows = candidates.y[self._by_row]
        self._set: dict[int, Setting | None] = {}
        self._settings: dict[int, tuple[list[Setting], Box | None]] = {}

    def within(self, box: Box) -> list[Setting]:
        """The names that reach into a box, or into a copy of it where the world repeats."""
        if len(self._settings) > _NAMES_KEPT:
            self._set, self._settings = {}, {}
        return [setting for rank in self._touching(box, len(self._rows)) if (setting := self._setting(rank))]

    def _setting(self, rank: int) -> Setting | None:
        known = self._set
        if rank not in known:
            known[rank] = self._first_that_fits(rank)
        return known[rank]

    def _first_that_fits(self, rank: int) -> Setting | None:
        settings, room = self._choices(rank)
        if room is None:
            return None
        own = settings[0]
        if own.dot:
            for rival in self._touching(_widened(Box(own.x, own.y, own.x, own.y), _FROM_NAMED, _FROM_NAMED), rank):
                other = self._choices(rival)[0][0]
                distance = math.hypot(self._apart(own.x - other.x), own.y - other.y) if other.dot else math.inf
                if distance < _FROM_UNNAMED or (distance < _FROM_NAMED and self._setting(rival)):
                    return None
        taken = list(filter(None, map(self._setting, self._touching(_widened(room, *_TOWN_GAP), rank))))
        return next((one for one in settings if not any(self._clash(one, other) for other in taken)), None)

    def _choices(self, rank: int) -> tuple[list[Setting], Box | None]:
        """With a box around them all."""
        known = self._settings
        if rank not in known:
            settings, room = self._candidates.settings(rank), None
            if settings:
                wests, souths, easts, norths = zip(*(one.box for one in settings), strict=True)
                room = Box(min(wests), min(souths), max(easts), max(norths))
            known[rank] = settings, room
        return known[rank]

    def _touching(self, box: Box, before: int) -> list[int]:
        """The candidates before a rank whose names could be set in the box."""
        first, last = self._rows.searchsorted([box.south - RISE, box.north + RISE])
        ranks: Integers = self._by_row[first:last]
        ranks = ranks[ranks < before]
        distances = self._apart(self._candidates.x[ranks] - (box.west + box.east) / 2)
        near = np.sort(ranks[distances <= (box.east - box.west) / 2 + REACH]).tolist()
        return [rank for rank in near if (room := self._choices(rank)[1]) and self._meet(room, box)]

    def _clash(self, one: Setting, other: Setting) -> bool:
        return self._meet(_widened(one.box, *(_TOWN_GAP if one.dot and other.dot else _GAP)), other.box)

    def _meet(self, one: Box, other: Box) -> bool:
        if one.south > other.north or one.north < other.south:
            return False
        apart = self._apart((one.west + one.east - other.west - other.east) / 2)
        return bool(2 * apart <= one.east - one.west + other.east - other.west)

    def _apart(self, across: Across) -> Across:
        """The shorter way round."""
        return abs((across + self._period / 2) % self._period - self._period / 2 if self._period else across)


def _widened(box: Box, across: float, up: float) -> Box:
    return Box(box.west - across, box.south - up, box.east + across, box.north + up)
