"""Layers of raster files that the operator lists."""

import io
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import rasterio
from PIL import Image
from rasterio.enums import ColorInterp, Resampling
from rasterio.errors import RasterioError
from rasterio.transform import from_bounds
from rasterio.vrt import WarpedVRT
from rasterio.warp import transform_bounds

from pygeoportal.errors import ConfigurationError, StorageError
from pygeoportal.maps.layers.layer import Layer
from pygeoportal.maps.layers.selection import Search
from pygeoportal.maps.render.canvas import Canvas
from pygeoportal.maps.render.styles import Style
from pygeoportal.model.place.boxes import Box, query_box

_SAMPLE = 512


@dataclass(frozen=True)
class RasterLayer(Layer):
    """In its own colours, if it has any; else its first band in greys."""

    path: Path
    box: Box
    # The values that are drawn darkest and lightest.
    stretch: tuple[float, float]

    @property
    def extent(self) -> Box:
        return self.box

    def draw(self, canvas: Canvas, style: Style, search: Search) -> None:
        view = canvas.view
        pixels = np.zeros((view.height, view.width, 4), np.uint8)
        # Where the world repeats, each copy of it is warped apart.
        per_degree = (view.extent.east - view.extent.west) / view.width / view.degrees_per_pixel
        try:
            with rasterio.open(self.path) as source:
                for turn in view.turns() if view.upright else [0.0]:
                    west, south, east, north = view.extent
                    bounds = west - turn * per_degree, south, east - turn * per_degree, north
                    grid = {"crs": f"EPSG:{view.crs.code}", "width": view.width, "height": view.height}
                    part = self._warped(source, transform=from_bounds(*bounds, view.width, view.height), **grid)
                    pixels = np.where(part[..., 3:] > pixels[..., 3:], part, pixels)
        except RasterioError as error:
            raise StorageError(f"the file of the layer {self.name} cannot be read") from error
        Image.fromarray(pixels).save(encoded := io.BytesIO(), "png", compress_level=0)
        canvas.paste(encoded.getvalue())

    def _warped(self, source: Any, **grid: Any) -> Any:
        indexed, has_alpha = source.colorinterp[0] is ColorInterp.palette, ColorInterp.alpha in source.colorinterp
        resampling = Resampling.nearest if indexed else Resampling.bilinear
        with WarpedVRT(source, add_alpha=not has_alpha, resampling=resampling, **grid) as warped:
            values = np.nan_to_num(warped.read([1, 2, 3] if _is_coloured(source) else [1, 1, 1]))
            shown = warped.read(warped.colorinterp.index(ColorInterp.alpha) + 1) > 0
        if indexed:
            palette = source.colormap(1)
            colours = np.array([palette.get(index, (0, 0, 0, 0)) for index in range(int(values.max()) + 1)], np.uint8)
            return colours[values[0]] * shown[..., None]
        low, high = self.stretch
        # Band by band, since a large picture has no room for all of them as floats.
        shades = (np.clip((band.astype(np.float32) - low) * (255 / (high - low)), 0, 255) for band in values)
        return np.dstack([*(shade.astype(np.uint8) for shade in shades), shown * np.uint8(255)])


def read_raster(name: str, title: str, abstract: str, styles: dict[str, Style], path: Path) -> RasterLayer:
    try:
        with rasterio.open(path) as source:
            if source.crs is None:
                raise ConfigurationError(f"{path} names no reference system")
            box, stretch = query_box(transform_bounds(source.crs, "EPSG:4326", *source.bounds)), (0.0, 255.0)
            if not (_is_coloured(source) and source.dtypes[0] == "uint8"):
                sample = source.read(
                    1, out_shape=(min(source.height, _SAMPLE), min(source.width, _SAMPLE)), masked=True
                )
                values = np.ma.masked_invalid(sample).compressed()
                low, high = np.percentile(values, (2, 98)) if len(values) else (0, 1)
                stretch = float(low), float(max(high, low + 1e-9))
    except (RasterioError, ValueError) as error:
        raise ConfigurationError(f"{path} is no readable vector or raster file: {error}") from error
    return RasterLayer(name, title, abstract, styles, path, box, stretch)


def _is_coloured(source: Any) -> bool:
    return bool(source.count >= 3 and source.colorinterp[0] is ColorInterp.red)
