"""Boxes of longitude and latitude. One whose west exceeds its east crosses the dateline."""

import math
from collections.abc import Iterable, Sequence
from typing import NamedTuple


class Box(NamedTuple):
    west: float
    south: float
    east: float
    north: float

    @property
    def width(self) -> float:
        return self.east - self.west + (360 if self.west > self.east else 0)

    @property
    def is_point(self) -> bool:
        return self.west == self.east and self.south == self.north

    @property
    def centre(self) -> tuple[float, float]:
        return wrap(self.west + self.width / 2), (self.south + self.north) / 2

    def parts(self) -> list["Box"]:
        """The box cut at the dateline, so that each part has its west before its east."""
        if self.west <= self.east:
            return [self]
        halves = (self._replace(east=180.0), self._replace(west=-180.0))
        return [half for half in halves if half.west < half.east] or [halves[0]]

    def covers(self, other: "Box") -> bool:
        return all(
            any(w <= part.west and part.east <= e for w, _, e, _ in self.parts())
            and self.south <= part.south
            and part.north <= self.north
            for part in other.parts()
        )


WORLD = Box(-180.0, -90.0, 180.0, 90.0)


def wrap(longitude: float) -> float:
    # Rounding takes away the noise of the subtraction: 200.1 is -159.9.
    return longitude if -180 <= longitude <= 180 else round((longitude + 180) % 360 - 180, 12)


def wrap_span(west: float, east: float) -> tuple[float, float]:
    """West and east brought within ±180."""
    if east - west >= 360 or (west, east) in ((180, -180), (360, 0)):
        return -180.0, 180.0
    wrapped_west, wrapped_east = wrap(west), wrap(east)
    if west < east and east > 180 and wrapped_east == -180:
        wrapped_east = 180.0
    if west < east and wrapped_west == 180:
        wrapped_west = -180.0
    return wrapped_west, wrapped_east


def query_box(numbers: Sequence[float]) -> Box:
    """A search box, wrapped and clamped to the globe. Raises ValueError if the numbers make none."""
    if len(numbers) != 4 or not all(map(math.isfinite, numbers)):
        raise ValueError("a box needs four finite numbers")
    west, south, east, north = numbers
    if south > north:
        raise ValueError(f"the box has its south ({south:g}) above its north ({north:g})")
    west, east = wrap_span(west, east)
    return Box(west, min(max(south, -90.0), 90.0), east, min(max(north, -90.0), 90.0))


def enclosing(boxes: Iterable[Box]) -> Box | None:
    """The least box around some boxes. It crosses the dateline only if one of them reaches it."""
    parts = sorted(part for box in boxes for part in box.parts())
    if not parts:
        return None
    south, north = min(part.south for part in parts), max(part.north for part in parts)
    west, east = parts[0].west, max(part.east for part in parts)
    if (west, east) == (-180, 180):
        reach, widest = parts[0].east, 0.0
        for part in parts:
            if part.west - reach > widest:
                widest, west, east = part.west - reach, part.west, reach
            reach = max(reach, part.east)
    return Box(west, south, east, north)
