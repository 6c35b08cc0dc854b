"""Which columns of a table hold its coordinates, their reference system, and its dates."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from pygeoportal.plugin.place import read_degrees
from pygeoportal.plugin.text import fold
from pygeoportal_plugins.formats.delimited import Row, find_headings, find_separator, first_rows

# Pairs of words for x and y, the surest first.
_DEGREES = (
    (
        "longitude longitud longitudine lengtegraad langengrad laengengrad",
        "latitude latitud latitudine breedtegraad breitengrad",
    ),
    ("lon long lng", "lat"),
)
_PROJECTED = (("easting rechtswert ostwert", "northing hochwert nordwert"), ("xcoord coordx", "ycoord coordy"))
# What may stand beside an `x` that is a coordinate.
_QUALIFIERS = {"coord", "coordinate", "koordinate", "point", "utm", "geo", "wgs", "pos"}
_EDGES = {"min", "max", "north", "south", "east", "west"}
_SHAPE = re.compile(r"(?:SRID=\d+;)?(?:(?:MULTI)?(?:POINT|LINESTRING|POLYGON)|GEOMETRYCOLLECTION)\s*[ZM]*\s*\(", re.I)
_CRS_WORDS = {"epsg", "crs", "srs", "srid"}
_DATE_WORDS = {"date", "time", "datetime", "timestamp", "datum", "fecha"}
_BOOKKEEPING = {"created", "updated", "modified", "edited", "update", "creation", "edit", "geodetic"}
# A bare `x` and `y` are taken for metres from here on, and for degrees if they are this precise.
_LEAST_METRES, _PRECISE = 10_000, re.compile(r"[.,]\d{3}")


class Layout(NamedTuple):
    separator: str
    headings: Row
    # The column of shapes in WKT, or those of x and y.
    place: tuple[int, ...]
    # Whether the headings say that the coordinates are degrees, or that they are not.
    in_degrees: bool | None
    crs: int | None
    dates: list[int]


def find_layout(text: str) -> Layout | None:
    """None if the first rows show no table with coordinates."""
    separator = find_separator(text)
    rows = first_rows(text, separator)
    headings = find_headings(rows) or next((row for row in rows if len(row.cells) > 1), None)
    if headings is None:
        return None
    words, below = list(map(_words, headings.cells)), [row.cells for row in rows if row.number > headings.number]
    values = [[cells[at] for cells in below if at < len(cells) and cells[at]] for at in range(len(words))]
    crs = next((at for at, found in enumerate(words) if found & _CRS_WORDS and len(found) < 3), None)
    dates = [at for at, found in enumerate(words) if found & _DATE_WORDS and not found & _BOOKKEEPING]
    for place, in_degrees in _candidates(words, values, crs is not None) if below else ():
        others = None if crs in place else crs
        return Layout(
            separator, headings, place, in_degrees, others, sorted(dates, key=lambda at: "utc" not in words[at])
        )
    return None


def _words(heading: str) -> set[str]:
    return set(re.findall(r"[a-z]+", fold(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", heading))))


def _candidates(
    words: list[set[str]], values: list[list[str]], has_crs: bool
) -> Iterator[tuple[tuple[int, ...], bool | None]]:
    def pairs(spellings: tuple[tuple[str, str], ...]) -> Iterator[tuple[int, int]]:
        for names in spellings:
            xs, ys = ([at for at in numeric if words[at] & set(side.split())] for side in names)
            if xs and ys and xs[0] != ys[0]:
                yield xs[0], ys[0]

    usable = (at for at, found in enumerate(words) if not found & _EDGES and _may_be_numbers(values[at]))
    numeric = sorted(usable, key=lambda at: (not values[at], len(words[at])))
    yield from ((pair, True) for pair in pairs(_DEGREES))
    yield from (((at,), None) for at, cells in enumerate(values) if cells and _SHAPE.match(cells[0]))
    yield from ((pair, False) for pair in pairs(_PROJECTED[:1]))
    yield from ((pair, None) for pair in pairs(_PROJECTED[1:]))
    for x, y in pairs((("x", "y"),)):
        is_qualified = bool(words[x] & _QUALIFIERS)
        if is_qualified or (words[x] == {"x"} and (has_crs or (len(words) > 2 and _look_placed(values[x], values[y])))):
            yield (x, y), None


def _may_be_numbers(cells: list[str]) -> bool:
    """The first rows may all lack a place."""
    return not cells or any(read_degrees(cell) is not None for cell in cells)


def _look_placed(xs: list[str], ys: list[str]) -> bool:
    x, y = ([abs(read_degrees(cell) or 0) for cell in cells] for cells in (xs, ys))
    if not (x and y):
        return False
    is_precise = any(map(_PRECISE.search, xs)) and any(map(_PRECISE.search, ys))
    return min(max(x), max(y)) >= _LEAST_METRES or (
        is_precise and max(*x, *y) > 1 and max(x) <= 180 and max(y) <= 90 and max(x) - min(x) + max(y) - min(y) < 100
    )
