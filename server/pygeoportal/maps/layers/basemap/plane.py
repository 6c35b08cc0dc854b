"""The whole map at one scale, in pixels from the origin of its projection."""

import math
from dataclasses import dataclass
from functools import cache, cached_property, lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from pygeoportal.gazetteer import gshhg
from pygeoportal.gazetteer.labels import Labels
from pygeoportal.maps.render.viewport import Viewport
from pygeoportal.maps.shapes import Floats
from pygeoportal.model.place.boxes import Box
from pygeoportal.model.place.crs import Crs

_STEPS_PER_DOUBLING = 8
_SURFACE_MINUTES = 2.5
_NUDGE_DEGREES = 0.001


class Projected(NamedTuple):
    """The gazetteer's label points in a projection's units. Those that it cannot show are not finite."""

    x: Floats
    y: Floats
    # The units that a degree of latitude spans there, taking all directions together.
    stretch: Floats


@dataclass(frozen=True)
class Plane:
    crs: Crs
    # The units of a pixel.
    across: float
    up: float

    @classmethod
    def of(cls, view: Viewport) -> "Plane":
        """At the step of scale at or below the view's. Names that are apart there are apart in the view."""
        west, south, east, north = view.extent
        sizes = (east - west) / view.width * view.scale, (north - south) / view.height * view.scale
        # The steps miss the scales of tiles and of round numbers, whose rounding errors would straddle them.
        steps = (math.ceil(math.log2(size) * _STEPS_PER_DOUBLING - 0.137) + 0.137 for size in sizes)
        return cls(view.crs, *(2 ** (step / _STEPS_PER_DOUBLING) for step in steps))

    @cached_property
    def view(self) -> Viewport:
        return Viewport(self.crs, Box(0, 0, self.across, self.up), 1, 1)

    @cached_property
    def period(self) -> float | None:
        """After how many pixels the world repeats, if it does."""
        return 360 / self.view.degrees_per_pixel if self.view.upright else None

    def water_share(self, box: Box) -> float:
        x, y = np.meshgrid(np.linspace(box.west, box.east, 12), np.linspace(box.south, box.north, 3))
        longitudes, latitudes = self.view.to_lonlat(x.ravel(), y.ravel())
        if not (np.abs(latitudes) < 90).all():
            return 0
        rows, columns = (np.array([latitudes + 90, (longitudes + 180) % 360]) * 60 / _SURFACE_MINUTES).astype(np.int64)
        bits = _water()[rows, columns // 8 % _water().shape[1]] >> (7 - columns % 8)
        return float(np.mean(bits & 1))


@lru_cache(maxsize=4)
def project_labels(labels: Labels, crs: Crs) -> Projected:
    view = Viewport(crs, Box(0, 0, 1, 1), 1, 1)
    longitudes, latitudes = labels.points["longitude"], labels.points["latitude"]
    with np.errstate(invalid="ignore"):
        x, y = view.to_pixels(longitudes, latitudes)
        if view.upright:
            squeeze = np.cos(np.radians(latitudes))
            stretch = 1 / view.degrees_per_pixel / (np.sqrt(squeeze) if crs.geographic else squeeze)
            return Projected(x, y, stretch)
        east_x, east_y = view.to_pixels(longitudes + _NUDGE_DEGREES / np.cos(np.radians(latitudes)), latitudes)
        north_x, north_y = view.to_pixels(longitudes, latitudes + _NUDGE_DEGREES)
        area = np.abs((east_x - x) * (north_y - y) - (east_y - y) * (north_x - x))
        # Far from its home, a projection may fold the world over itself.
        back_longitudes, back_latitudes = view.to_lonlat(x, y)
        errors = np.hypot((back_longitudes - longitudes + 180) % 360 - 180, back_latitudes - latitudes)
        return Projected(np.where(errors < 0.01, x, np.nan), y, np.sqrt(area) / _NUDGE_DEGREES)


@cache
def _water() -> NDArray[np.uint8]:
    """A bit for each cell."""
    return np.packbits(gshhg.read_surface(_SURFACE_MINUTES) != gshhg.LAND, axis=1)
