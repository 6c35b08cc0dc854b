"""Layers of rasters: loaded data sets, and files that the operator lists."""

from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any, ClassVar

import numpy as np
import rasterio
import shapely
from PIL import Image
from rasterio.enums import ColorInterp, Resampling
from rasterio.errors import RasterioError
from rasterio.io import MemoryFile
from rasterio.transform import from_bounds
from rasterio.vrt import WarpedVRT
from rasterio.warp import transform_bounds

from pygeoportal.errors import ConfigurationError, StorageError
from pygeoportal.formats.geodata_cells import band_values, cell_at
from pygeoportal.formats.geodata_pictures import Picture, is_coloured, paint, palette_of, stretch_of
from pygeoportal.maps.layers.layer import Click, Feature, Layer
from pygeoportal.maps.layers.selection import Search
from pygeoportal.maps.render.canvas import Canvas
from pygeoportal.maps.render.styles import Style
from pygeoportal.model.place.boxes import Box, query_box


@dataclass(frozen=True)
class RasterLayer(Layer):
    """In its own colours, if it has any; else its first band in greys."""

    open: Callable[[], AbstractContextManager[Any]]
    box: Box
    # The values that are drawn darkest and lightest.
    stretch: tuple[float, float]
    # The value of each band at a longitude and latitude, or None.
    values_at: Callable[[float, float], dict[str, Any]]

    queryable: ClassVar[bool] = True

    @property
    def extent(self) -> Box:
        return self.box

    @property
    def reach(self) -> int:
        return 0

    def attributes(self) -> list[str]:
        return list(self.values_at(*self.box.centre))

    def find_at(self, click: Click, style: Style, limit: int, search: Search) -> list[Feature]:
        if (box := click.box) is None:
            return []
        values = self.values_at(*box.centre)
        has_any = any(value is not None for value in values.values())
        return [Feature(values, shapely.Point(box.centre))] if has_any else []

    def draw(self, canvas: Canvas, style: Style, search: Search) -> None:
        view = canvas.view
        pixels = np.zeros((view.height, view.width, 4), np.uint8)
        # Where the world repeats, each copy of it is warped apart.
        per_degree = (view.extent.east - view.extent.west) / view.width / view.degrees_per_pixel
        try:
            with self.open() as source:
                for turn in view.turns() if view.upright else [0.0]:
                    west, south, east, north = view.extent
                    bounds = west - turn * per_degree, south, east - turn * per_degree, north
                    grid = {"crs": f"EPSG:{view.crs.code}", "width": view.width, "height": view.height}
                    part = self._warped(source, transform=from_bounds(*bounds, view.width, view.height), **grid)
                    pixels = np.where(part[..., 3:] > pixels[..., 3:], part, pixels)
        except RasterioError as error:
            raise StorageError(f"the file of the layer {self.name} cannot be read") from error
        canvas.paint(Image.fromarray(pixels))

    def _warped(self, source: Any, **grid: Any) -> Any:
        palette, has_alpha = palette_of(source), ColorInterp.alpha in source.colorinterp
        resampling = Resampling.nearest if palette else Resampling.bilinear
        with WarpedVRT(source, add_alpha=not has_alpha, resampling=resampling, **grid) as warped:
            bands = warped.read([1, 2, 3] if is_coloured(source) else [1])
            shown = warped.read(warped.colorinterp.index(ColorInterp.alpha) + 1) > 0
        return paint(bands, shown, self.stretch, palette)


@contextmanager
def open_picture(picture: Picture) -> Iterator[Any]:
    with MemoryFile(picture.content) as file, file.open(driver="GTiff") as source:
        yield source


def read_raster(name: str, title: str, abstract: str, styles: dict[str, Style], path: Path) -> RasterLayer:
    try:
        with rasterio.open(path) as source:
            if source.crs is None:
                raise ConfigurationError(f"{path} names no reference system")
            box, stretch = query_box(transform_bounds(source.crs, "EPSG:4326", *source.bounds)), stretch_of(source)
    except (RasterioError, ValueError) as error:
        raise ConfigurationError(f"{path} is no readable vector or raster file: {error}") from error

    def values_at(longitude: float, latitude: float) -> dict[str, Any]:
        try:
            with rasterio.open(path) as source:
                cell = cell_at(source.transform, source.crs.to_wkt(), source.shape, longitude, latitude)
                return band_values(source, cell)
        except RasterioError as error:
            raise StorageError(f"the file of the layer {name} cannot be read") from error

    return RasterLayer(name, title, abstract, styles, partial(rasterio.open, path), box, stretch, values_at)
