"""The two ways in which the world is cut into tiles, as OGC has registered them."""

import math
from dataclasses import dataclass

from pygeoportal.maps.render.viewport import Viewport
from pygeoportal.model.place.boxes import WORLD, Box
from pygeoportal.model.place.crs import find_crs

TILE_PIXELS = 256

_HALF_EQUATOR = math.pi * 6378137
# The standards take a pixel to be 0.28 mm wide.
_PIXEL_METRES = 0.00028
_LEAST_DEGREES = 1e-4


@dataclass(frozen=True)
class TileMatrixSet:
    """Each level halves the tiles of the one before. Rows are counted from the north."""

    name: str
    title: str
    # Its authority, version and code.
    crs: tuple[str, str, str]
    axes: tuple[str, str]
    extent: Box
    farthest_latitude: float
    levels: int
    scale_set: str = ""

    def rows(self, level: int) -> int:
        return 1 << level

    def columns(self, level: int) -> int:
        return self.rows(level) * round(self.extent.east / self.extent.north)

    def cell_size(self, level: int) -> float:
        return 2 * self.extent.north / self.rows(level) / TILE_PIXELS

    def scale_denominator(self, level: int) -> float:
        return 2 * _HALF_EQUATOR / self.columns(level) / TILE_PIXELS / _PIXEL_METRES

    def viewport(self, level: int, row: int, column: int, scale: int = 1) -> Viewport:
        # Counted from the middle of the world, where rounding loses least.
        across, up = column - self.columns(level) / 2, self.rows(level) / 2 - row
        box = Box(*(tiles * TILE_PIXELS * self.cell_size(level) for tiles in (across, up - 1, across + 1, up)))
        crs = find_crs("CRS:84" if self.extent == WORLD else f"{self.crs[0]}:{self.crs[2]}")
        return Viewport(crs, box, TILE_PIXELS * scale, TILE_PIXELS * scale, scale)

    def bounds(self, extent: Box) -> Box:
        """A layer's extent in degrees as clients need it: within the tiles, with an area, not across the dateline."""
        west, east = (extent.west, extent.east) if extent.west <= extent.east else (WORLD.west, WORLD.east)
        (west, east), (south, north) = _span(west, east, 180), _span(extent.south, extent.north, self.farthest_latitude)
        return Box(west, south, east, north)


def _span(low: float, high: float, limit: float) -> tuple[float, float]:
    low, high = min(low, limit) - _LEAST_DEGREES, max(high, -limit) + _LEAST_DEGREES
    return round(max(low, -limit), 6), round(min(high, limit), 6)


WEB_MERCATOR = TileMatrixSet(
    name="WebMercatorQuad",
    title="The world in Web Mercator",
    crs=("EPSG", "0", "3857"),
    axes=("X", "Y"),
    extent=Box(-_HALF_EQUATOR, -_HALF_EQUATOR, _HALF_EQUATOR, _HALF_EQUATOR),
    farthest_latitude=85.051128,
    levels=25,
    scale_set="GoogleMapsCompatible",
)
WORLD_CRS84 = TileMatrixSet(
    name="WorldCRS84Quad",
    title="The world in longitude and latitude",
    crs=("OGC", "1.3", "CRS84"),
    axes=("Lon", "Lat"),
    extent=WORLD,
    farthest_latitude=90,
    levels=24,
)
TILE_MATRIX_SETS = {one.name: one for one in (WEB_MERCATOR, WORLD_CRS84)}
