"""GeoTIFF. This runs in the limited process."""

import re
import warnings
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import Any

import numpy as np
import rasterio
from rasterio.errors import RasterioError
from rasterio.io import MemoryFile
from rasterio.transform import from_gcps

from pygeoportal.plugin import Attribute, DocumentError, NoRecordError, Resolution, limits
from pygeoportal.plugin.place import (
    Picture,
    band_values,
    cell_at,
    is_coloured,
    make_picture,
    paint,
    palette_of,
    sealed,
    stretch_of,
)
from pygeoportal_plugins.formats.datafiles.places import add_bounds, earthly_crs
from pygeoportal_plugins.formats.datafiles.survey import Survey, counted

_TAGS = {
    "tifftag_documentname": "title",
    "tifftag_imagedescription": "summary",
    "tifftag_artist": "creator_name",
    "tifftag_copyright": "license",
    "tifftag_datetime": "date_created",
}
_UNITS = {"metre": "m", "degree": "deg", "foot": "ft"}


def survey(file: bytes | Path) -> Survey:
    with _opened(file) as source:
        found = Survey("GeoTIFF", tags=_tags(source.tags()))
        size = f"{source.width:,} by {source.height:,} pixels and {counted(source.count, 'band')} of {source.dtypes[0]}"
        bands = enumerate(zip(source.descriptions, source.units, strict=True), 1)
        found.attributes = [
            Attribute(name or f"Band {at}", unit=unit or "") for at, (name, unit) in bands if name or unit
        ]
        placement = _placement(source)
    _place(found, *placement)
    found.contents = f"The raster has {size}{''.join(f', in {name}' for name in found.reference_systems)}."
    return found


def layer(content: bytes) -> Picture:
    with _opened(content) as source:
        placement = transform, definition, width, height = _placement(source)
        rows, columns = (min(side, limits.RASTER_LAYER_PIXELS) for side in (height, width))
        indexes = [1, 2, 3] if is_coloured(source) else [1]
        bands = source.read(indexes, out_shape=(len(indexes), rows, columns), masked=True)
        shown = ~np.ma.getmaskarray(bands).all(axis=0) & np.isfinite(bands.data[0])
        pixels = paint(bands.filled(0), shown, stretch_of(source), palette_of(source))
    _place(found := Survey(""), *placement)
    if not found.boxes:
        raise DocumentError("the raster has no place on Earth")
    return make_picture(pixels, transform * transform.scale(width / columns, height / rows), definition, found.boxes[0])


def values_at(content: bytes, longitude: float, latitude: float) -> dict[str, Any]:
    with _opened(content) as source:
        placement = transform, definition, width, height = _placement(source)
    _place(found := Survey(""), *placement)
    cell = cell_at(transform, definition, (height, width), longitude, latitude) if found.boxes else None
    with _opened(content) as source:
        return band_values(source, cell)


@contextmanager
def _opened(file: bytes | Path) -> Iterator[Any]:
    """Sealed, since a TIFF can name other files, such as one with its overviews."""
    try:
        with ExitStack() as stack:
            stack.enter_context(rasterio.Env(GDAL_PAM_ENABLED="NO", GDAL_DISABLE_READDIR_ON_OPEN="EMPTY_DIR"))
            stack.enter_context(warnings.catch_warnings(action="ignore"))
            # What is loaded on first use must be loaded before: NumPy's masks, and PROJ's database.
            np.percentile(np.ma.zeros(2).compressed(), 50)
            rasterio.CRS.from_epsg(4326).to_wkt()
            name = str(file) if isinstance(file, Path) else stack.enter_context(MemoryFile(file)).name
            stack.enter_context(sealed(spare=isinstance(file, Path)))
            yield stack.enter_context(rasterio.open(name, driver="GTiff"))
    except (RasterioError, ValueError, TypeError) as error:
        raise DocumentError("the TIFF is damaged or incomplete") from error


def _placement(source: Any) -> tuple[Any, str, int, int]:
    """Its transform, its reference system, its width and its height."""
    points, crs = source.gcps
    transform, crs = (from_gcps(points), crs) if points else (source.transform, source.crs)
    if transform.is_identity or transform.is_degenerate:
        raise NoRecordError("it is a TIFF picture with no georeferencing")
    return transform, crs.to_wkt(version="WKT2_2019") if crs else "", source.width, source.height


def _place(found: Survey, transform: Any, definition: str, width: int, height: int) -> None:
    if crs := earthly_crs(definition, found):
        xs, ys = zip(*(transform * (column, row) for column in (0, width) for row in (0, height)), strict=True)
        add_bounds(found, (min(xs), min(ys), max(xs), max(ys)), crs)
        unit, step = crs.axis_info[0].unit_name, float(f"{np.hypot(transform.a, transform.d):.6g}")
        found.resolution = Resolution(distance=step, unit=_UNITS.get(unit, unit))
        found.layer_kind = "raster" if found.boxes else "none"


def _tags(written: dict[str, str]) -> dict[str, str]:
    """GDAL keeps the attributes of a netCDF file that it converts."""
    named = {name.lower().removeprefix("nc_global#"): text for name, text in written.items()}
    tags = {_TAGS[name]: text for name, text in named.items() if name in _TAGS} | named
    if "date_created" in tags:
        tags["date_created"] = re.sub(r"^(\d{4}):(\d\d):(\d\d) ", r"\1-\2-\3T", tags["date_created"])
    return {name: text for name, text in tags.items() if name not in (*_TAGS, "area_or_point")}
