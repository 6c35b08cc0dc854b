"""The values of a raster at a place."""

import math
from typing import Any

import numpy as np
from pyproj import CRS, Transformer

Cell = tuple[int, int]


def cell_at(transform: Any, crs: str, shape: tuple[int, ...], longitude: float, latitude: float) -> Cell | None:
    """The row and the column of a place, in a grid of this shape that `transform` places in `crs`."""
    system = CRS(crs)
    # A grid may run past the dateline, and then PROJ must not bring longitudes back.
    move = Transformer.from_crs(4326, system, always_xy=True, force_over=True).transform
    for turn in (0, 360, -360):
        column, row = ~transform * move(longitude + turn, latitude)
        if 0 <= row < shape[0] and 0 <= column < shape[1]:
            return int(row), int(column)
    return None


def band_values(source: Any, cell: Cell | None) -> dict[str, Any]:
    """Of an open raster, by the name of each band: its value, scaled as the file says, or None."""
    names = [" ".join((name or "").split()) for name in source.descriptions]
    if not all(name and name.isprintable() for name in names) or len(set(names)) < len(names):
        names = [f"band_{number}" for number in source.indexes]
    if cell is None:
        return dict.fromkeys(names)
    window = (cell[0], cell[0] + 1), (cell[1], cell[1] + 1)
    found = (source.read(number, window=window, masked=True)[0, 0] for number in source.indexes)
    return dict(zip(names, map(_plain, found, source.scales, source.offsets), strict=True))


def _plain(value: Any, scale: float, offset: float) -> object:
    if value is np.ma.masked or np.iscomplexobj(value):
        return None if value is np.ma.masked else str(value)
    # By way of its text, or a single-precision 0.1 would gain digits.
    number = int(value) if isinstance(value, np.integer) else float(str(value))
    if (scale, offset) != (1, 0):
        number = float(f"{number * scale + offset:.12g}")
    return number if math.isfinite(number) else None
