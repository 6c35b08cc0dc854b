"""Whether a point is written the wrong way round, by the countries that its record names."""

import re
from functools import cache

from pyproj.database import query_crs_info
from pyproj.enums import PJType


def is_reversed(latitude: float, longitude: float, text: str) -> bool:
    """Whether it lies in none of the countries in a text, and would lie in one with its numbers swapped."""
    named = [
        box
        for name, boxes in _countries().items()
        if name in text and re.search(rf"\b{re.escape(name)}\b", text)
        for box in boxes
    ]
    if any(_holds(box, longitude, latitude) for box in named):
        return False
    return any(_holds(box, latitude, longitude) for box in named)


def _holds(box: tuple[float, ...], x: float, y: float) -> bool:
    west, south, east, north = box
    return south <= y <= north and (west <= x <= east if west <= east else x >= west or x <= east)


@cache
def _countries() -> dict[str, set[tuple[float, ...]]]:
    """The areas of national datums, which EPSG names like `Greenland - onshore and offshore.`"""
    found: dict[str, set[tuple[float, ...]]] = {}
    for system in query_crs_info("EPSG", PJType.GEOGRAPHIC_2D_CRS):
        if area := system.area_of_use:
            found.setdefault(re.split(r" - | \(|[.,;:]", area.name or "")[0], set()).add(area.bounds)
    return {name: boxes for name, boxes in found.items() if name not in ("", "World")}
