"""The colours of a raster. rasterio is imported late, as it takes long and few servers need it."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from pygeoportal import limits

_SAMPLE = 512
Palette = Mapping[int, tuple[int, int, int, int]]


class Picture(NamedTuple):
    """A GeoTIFF of our own making: red, green, blue and alpha, in longitude and latitude."""

    content: bytes


def is_coloured(source: Any) -> bool:
    return bool(source.count >= 3 and source.colorinterp[0].name == "red")


def palette_of(source: Any) -> Palette | None:
    return source.colormap(1) if source.colorinterp[0].name == "palette" else None


def stretch_of(source: Any) -> tuple[float, float]:
    """The values that are drawn darkest and lightest."""
    if is_coloured(source) and source.dtypes[0] == "uint8":
        return 0.0, 255.0
    return usual_range(source.read(1, out_shape=(min(source.height, _SAMPLE), min(source.width, _SAMPLE)), masked=True))


def usual_range(sample: NDArray[Any]) -> tuple[float, float]:
    values = np.ma.masked_invalid(sample).compressed()
    low, high = map(float, np.percentile(values, (2, 98))) if len(values) else (0.0, 1.0)
    return low, high if high > low else low + max(abs(low), 1.0)


def paint(
    bands: NDArray[Any], shown: NDArray[np.bool_], stretch: tuple[float, float], palette: Palette | None = None
) -> NDArray[np.uint8]:
    """Rows of RGBA pixels, from one band or three."""
    values = np.nan_to_num(bands)
    if palette:
        colours = np.array([palette.get(index, (0, 0, 0, 0)) for index in range(int(values.max()) + 1)], np.uint8)
        return np.asarray(colours[values[0]] * shown[..., None], np.uint8)
    low, high = stretch
    # Band by band, since a large picture has no room for all of them as floats.
    with np.errstate(over="ignore"):
        shades = [
            np.clip((band.astype(np.float32) - low) * (255 / (high - low)), 0, 255).astype(np.uint8) for band in values
        ]
    return np.dstack([*(shades if len(shades) == 3 else shades * 3), shown * np.uint8(255)])


def make_picture(pixels: NDArray[np.uint8], transform: Any, crs: str, box: tuple[float, ...]) -> Picture:
    """`transform` places the pixels in `crs`, and `box` is where they lie in degrees."""
    from rasterio.io import MemoryFile
    from rasterio.transform import from_bounds
    from rasterio.warp import reproject

    west, south, east, north = box
    # Finer than the source, so that resampling twice does not show.
    height, width = (min(max(2 * side, _SAMPLE), limits.RASTER_LAYER_PIXELS) for side in pixels.shape[:2])
    grid = from_bounds(west, south, east + 360 if east < west else east, north, width, height)
    warped = np.zeros((4, height, width), np.uint8)
    reproject(
        np.moveaxis(pixels, 2, 0), warped, src_transform=transform, src_crs=crs, dst_transform=grid, dst_crs="EPSG:4326"
    )
    layout = {"count": 4, "dtype": "uint8", "photometric": "RGB", "alpha": "YES", "tiled": True, "compress": "deflate"}
    with MemoryFile() as file:
        with file.open(driver="GTiff", width=width, height=height, crs="EPSG:4326", transform=grid, **layout) as target:
            target.write(warped)
        return Picture(file.read())
