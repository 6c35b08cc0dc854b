"""What a record looks like in the shapefiles."""

from typing import Any
from urllib.parse import quote

import shapely

from pygeoportal.maps.cache.shapefile import FIELD_BYTES
from pygeoportal.model.entry import SHORT_PREFIX, Entry, key_of
from pygeoportal.model.place.boxes import Box
from pygeoportal.model.place.footprint import Footprint, Geometry

# A line becomes a polygon this thin, in degrees: about a centimetre.
_HAIR = 1e-7


def attributes(entry: Entry, base_url: str) -> dict[str, str]:
    """`docid`, `title` and `url`. Where the identifier is too long for one, its short name stands in."""
    docid, url = entry.id, f"{base_url}/records/{quote(entry.id, safe='')}"
    if len(url.encode()) > FIELD_BYTES:
        short = SHORT_PREFIX + key_of(entry.id)
        url = f"{base_url}/records/{short}"
        docid = docid if len(docid.encode()) <= FIELD_BYTES else short
    return {"docid": docid, "title": short_title(entry), "url": url}


def short_title(entry: Entry) -> str:
    return entry.title.encode()[:FIELD_BYTES].decode(errors="ignore")


def centres(footprint: Footprint) -> list[tuple[float, float]]:
    return [box.centre for box in footprint.all_boxes()]


def polygons(footprint: Footprint) -> list[Any]:
    """The coordinates of a multipolygon; points have no part in it."""
    found: list[Any] = [[_ring(box)] for box in footprint.parts() if not box.is_point]
    if footprint.shapes:
        found += [piece.__geo_interface__["coordinates"] for piece in areas(footprint)]
    return found


def areas(footprint: Footprint) -> list[Geometry]:
    """Its shapes that are no boxes, as polygons."""
    parts = (part for shape in footprint.shape_geometries() for part in shapely.get_parts(shapely.get_parts(shape)))
    widened = (part if part.geom_type == "Polygon" else part.buffer(_HAIR, quad_segs=1) for part in parts)
    return [piece for area in widened for piece in shapely.get_parts(area)]


def _ring(box: Box) -> list[tuple[float, float]]:
    west, east = _opened(box.west, box.east)
    south, north = _opened(box.south, box.north)
    return [(west, south), (west, north), (east, north), (east, south), (west, south)]


def _opened(low: float, high: float) -> tuple[float, float]:
    """Equal bounds drawn apart, towards zero so as to stay on the globe."""
    if low < high:
        return low, high
    return (low - _HAIR, high) if low > 0 else (low, high + _HAIR)
