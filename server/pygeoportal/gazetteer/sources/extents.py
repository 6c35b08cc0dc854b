"""The boxes of the EPSG Dataset, which comes with pyproj."""

import sqlite3
from collections.abc import Iterable
from contextlib import closing
from functools import cache
from pathlib import Path
from typing import NamedTuple

from pyproj.datadir import get_data_dir

from pygeoportal.gazetteer.keys import key_of
from pygeoportal.model.place.boxes import Box

_EXTENTS = """
SELECT name, west_lon, south_lat, east_lon, north_lat, description LIKE '%offshore%' OR description LIKE '%EEZ%'
FROM extent WHERE auth_name = 'EPSG' AND NOT deprecated AND west_lon IS NOT NULL
"""


class Extent(NamedTuple):
    box: Box
    reaches_offshore: bool


def find_extent(names: Iterable[str]) -> Extent | None:
    """That of the land alone, if there is one."""
    keys = [key_of(name) for name in names]
    wanted = (key + ending for ending in (" onshore", "") for key in keys)
    return next((_extents()[key] for key in wanted if key in _extents()), None)


@cache
def _extents() -> dict[str, Extent]:
    path = Path(get_data_dir().split(":")[0], "proj.db").absolute()
    with closing(sqlite3.connect(f"{path.as_uri()}?mode=ro", uri=True)) as database:
        return {key_of(name): Extent(Box(*box), bool(offshore)) for name, *box, offshore in database.execute(_EXTENTS)}
