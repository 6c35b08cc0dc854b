"""The part of the world that a picture shows, and the way from longitude and latitude to its pixels."""

import math
from dataclasses import dataclass
from functools import cache, cached_property

import numpy as np
import shapely
from numpy.typing import NDArray
from pyproj import CRS

from pygeoportal.maps.shapes import EARTH_RADIUS, Floats, mercator_northings
from pygeoportal.model.place.boxes import Box, query_box
from pygeoportal.model.place.crs import Crs, transformer
from pygeoportal.model.place.footprint import Geometry

_MOST_TURNS = 8
_SAMPLES = 33
_RIM_SAMPLES = 256
# How far outside the picture, in pixels, a symbol may lie and still reach into it.
MARGIN = 12


@cache
def _central_meridian(code: int) -> float:
    operation = CRS.from_epsg(code).coordinate_operation
    for parameter in operation.params if operation else ():
        if parameter.name.startswith("Longitude of"):
            return math.degrees(float(parameter.value) * parameter.unit_conversion_factor)
    return 0.0


@dataclass(frozen=True)
class Viewport:
    crs: Crs
    # In the units of the CRS, east first.
    extent: Box
    width: int
    height: int
    # Above 1 on a screen of high resolution.
    scale: float = 1.0

    @property
    def upright(self) -> bool:
        """Whether meridians and parallels are the columns and rows of the picture, and the world repeats."""
        return self.crs.code in (4326, 3857)

    @property
    def degrees_per_pixel(self) -> float:
        """Along the equator; for other projections than Mercator's it is a rough measure."""
        units = (self.extent.east - self.extent.west) / self.width
        return units if self.crs.geographic else math.degrees(units / EARTH_RADIUS)

    def to_pixels(self, longitudes: Floats, latitudes: Floats) -> tuple[Floats, Floats]:
        """Counted from the lower left corner."""
        x, y = longitudes, latitudes
        if self.crs.code == 3857:
            x, y = np.radians(longitudes) * EARTH_RADIUS, mercator_northings(latitudes)
        elif not self.upright:
            x, y = transformer(4326, self.crs.code).transform(longitudes, latitudes)
        west, south, east, north = self.extent
        return (x - west) * (self.width / (east - west)), (y - south) * (self.height / (north - south))

    def widened(self, pixels: int) -> "Viewport":
        """With so many more pixels on every side."""
        x, y = self.to_units(np.array([-pixels, self.width + pixels]), np.array([-pixels, self.height + pixels]))
        extent = Box(float(x[0]), float(y[0]), float(x[1]), float(y[1]))
        return Viewport(self.crs, extent, self.width + 2 * pixels, self.height + 2 * pixels, self.scale)

    def to_units(self, columns: Floats, rows: Floats) -> tuple[Floats, Floats]:
        west, south, east, north = self.extent
        return west + columns * ((east - west) / self.width), south + rows * ((north - south) / self.height)

    def to_lonlat(self, columns: Floats, rows: Floats) -> tuple[Floats, Floats]:
        x, y = self.to_units(columns, rows)
        if self.crs.code == 3857:
            return np.degrees(x / EARTH_RADIUS), np.degrees(np.arctan(np.sinh(np.clip(y / EARTH_RADIUS, -50, 50))))
        if self.upright:
            return x, y
        longitudes, latitudes = transformer(self.crs.code, 4326).transform(x, y)
        return longitudes, latitudes

    @cached_property
    def window(self) -> Box | None:
        """Longitudes and latitudes that hold all that is visible. The longitudes may run past ±180."""
        margin = MARGIN * self.scale
        if not self.upright:
            return self._projected_window(margin)
        x, y = self.to_lonlat(np.array([-margin, self.width + margin]), np.array([-margin, self.height + margin]))
        return Box(float(x[0]), float(y[0]), float(x[1]), float(y[1]))

    def turns(self) -> list[float]:
        """The multiples of 360° by which the world must be shifted to fill the window."""
        if self.window is None:
            return []
        first, last = math.ceil((self.window.west - 180) / 360), math.floor((self.window.east + 180) / 360)
        middle = (first + last) // 2
        return [360.0 * turn for turn in range(max(first, middle - _MOST_TURNS), min(last, middle + _MOST_TURNS) + 1)]

    def regions(self) -> list[Box]:
        """The window, shifted back by each of the turns."""
        box = self.window
        return [box._replace(west=box.west - turn, east=box.east - turn) for turn in self.turns()] if box else []

    def lonlat_box(self) -> Box | None:
        """A search box around the picture."""
        if not self.upright:
            return query_box(self.window) if self.window else None
        x, y = self.to_lonlat(np.array([0.0, self.width]), np.array([0.0, self.height]))
        return query_box([x[0], y[0], x[1], y[1]]) if y[0] <= 90 and y[1] >= -90 else None

    def lonlat_around(self, column: int, row: int, pixels: float) -> Box | None:
        """A search box around a pixel, which is counted from the upper left corner."""
        steps = np.array([[0, -1, 1, 0, 0], [0, 0, 0, -1, 1]]) * pixels * self.scale
        x, y = self.to_lonlat(column + 0.5 + steps[0], self.height - row - 0.5 + steps[1])
        if not np.isfinite([x, y]).all() or abs(y[0]) > 90:
            return None
        offsets = x - x[0] if self.upright else (x - x[0] + 180) % 360 - 180
        return query_box([x[0] + offsets.min(), y.min(), x[0] + offsets.max(), y.max()])

    def globe(self) -> Geometry:
        """The part of the picture that shows the Earth, in the units of the view."""
        west, south, east, north = self.extent
        if self.crs.code == 4326:
            south, north = np.clip([south, north], -90, 90)
        corners = np.array([0.0, self.width]), np.array([0.0, self.height])
        if self.upright or self._places(*corners)[2].all():
            return shapely.box(west, south, east, north) if south < north else shapely.Polygon()
        # The rim of the world need not be the image of any meridian, so it is traced on a grid.
        step = math.ceil(max(self.width, self.height) / _RIM_SAMPLES)
        across, up = (np.arange(step / 2, size + step / 2, step) for size in (self.width, self.height))
        real = self._places(across, up)[2].reshape(len(up), len(across))
        rows, edges = np.nonzero(np.diff(real, prepend=False, append=False))
        runs = shapely.box(edges[::2], rows[::2], edges[1::2], rows[::2] + 1)
        traced = shapely.union_all(runs).simplify(0.75)
        return shapely.transform(traced, lambda cells: np.column_stack(self.to_units(*(cells * step).T)))

    def _places(self, across: Floats, up: Floats) -> tuple[Floats, Floats, NDArray[np.bool_]]:
        """The longitudes and latitudes of a grid of pixels, and which of them are real."""
        columns, rows = (axis.ravel() for axis in np.meshgrid(across, up))
        longitudes, latitudes = self.to_lonlat(columns, rows)
        back_x, back_y = self.to_pixels(longitudes, latitudes)
        comes_back = (np.abs(back_x - columns) < 2) & (np.abs(back_y - rows) < 2)
        return longitudes, latitudes, comes_back & (np.abs(latitudes) <= 90)

    def _projected_window(self, margin: float) -> Box | None:
        across, up = (np.linspace(-margin, size + margin, _SAMPLES) for size in (self.width, self.height))
        longitudes, latitudes, valid = self._places(across, up)
        if not valid.any():
            return None
        centre = _central_meridian(self.crs.code)
        relative = (longitudes[valid] - centre + 180) % 360 - 180
        slack = 0.05 if valid.all() else 0.15
        west, east = _widened(relative, slack, 180 - 1e-9)
        south, north = _widened(latitudes[valid], slack, 90)
        for pole in (-90.0, 90.0):
            x, y = self.to_pixels(np.array([centre]), np.array([pole]))
            if across[0] <= x[0] <= across[-1] and up[0] <= y[0] <= up[-1]:
                west, south, east, north = 1e-9 - 180, min(south, pole), 180 - 1e-9, max(north, pole)
        # Stop short of a pole that the projection sends to infinity.
        _, y = self.to_pixels(np.array([centre, centre]), np.array([south, north]))
        south, north = (end if abs(row) < 1e7 else end * 0.98 for end, row in zip((south, north), y, strict=True))
        return Box(centre + west, south, centre + east, north)


def _widened(values: Floats, share: float, limit: float) -> tuple[float, float]:
    low, high = float(values.min()), float(values.max())
    return max(low - share * (high - low), -limit), min(high + share * (high - low), limit)
