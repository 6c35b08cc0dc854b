"""A shapefile that carries on in further parts: data_points.shp, data_points_2.shp, and so on."""

from collections.abc import Sequence
from itertools import count, takewhile

from pygeoportal import limits
from pygeoportal.maps.cache.shapefile import ROW_BYTES, Row, Shapefile


def parts_of(first: Shapefile) -> list[Shapefile]:
    further = (first.part(number) for number in count(2))
    return [first, *takewhile(lambda part: part.path.exists(), further)]


def append(first: Shapefile, rows: Sequence[Row]) -> None:
    """To the last part, and to a new one whenever a .shp or .dbf would pass the format's limit."""
    parts = parts_of(first)
    shp, dbf = parts[-1].sizes()
    fitting: list[Row] = []
    for row in rows:
        size = first.shape_bytes(row[1])
        if max(shp + size, dbf + ROW_BYTES) > limits.SHAPEFILE_BYTES:
            parts[-1].append(fitting)
            parts.append(first.part(len(parts) + 1))
            parts[-1].create()
            (shp, dbf), fitting = parts[-1].sizes(), []
        fitting.append(row)
        shp, dbf = shp + size, dbf + ROW_BYTES
    parts[-1].append(fitting)
