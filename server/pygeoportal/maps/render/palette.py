"""The colours of a flat style, which Mapnik draws once. Looking them up is far quicker than drawing each pixel."""

from functools import lru_cache

import numpy as np
import shapely
from numpy.typing import NDArray
from PIL import Image

from pygeoportal.maps.render.canvas import Canvas, Mark
from pygeoportal.maps.render.coverage import Coverage
from pygeoportal.maps.render.marks import COUNTS, SHARES, count_levels, share_levels
from pygeoportal.maps.render.styles import Style
from pygeoportal.maps.render.viewport import Viewport
from pygeoportal.model.place.boxes import Box
from pygeoportal.model.place.crs import find_crs

_SWATCH = 3
# NumPy widens all the numbers that it looks up, so a large picture is coloured in strips.
_STRIP = 256
_ROW_STARTS = count_levels(np.arange(COUNTS[-1] + 1)) * 101


@lru_cache(maxsize=256)
def palette_of(style: Style, part: str, size: float) -> NDArray[np.uint32]:
    """RGBA in a row for each level of count: first for no edge, then for shares of 1 to 100 per cent."""
    width, height = _SWATCH * len(COUNTS), _SWATCH * (len(SHARES) + 1)
    fills: list[Mark] = []
    lines: list[Mark] = []
    for column, count in enumerate(COUNTS.tolist()[1:], 1):
        left, right, attributes = _SWATCH * column, _SWATCH * (column + 1), {"count": count, "size": size}
        fills.append((shapely.box(left, 0, right, height).wkb, attributes))
        for row, share in enumerate(SHARES.tolist(), 1):
            y = height - _SWATCH * (row + 0.5)
            lines.append((shapely.LineString([(left, y), (right, y)]).wkb, attributes | {"share": share}))
    canvas = Canvas(Viewport(find_crs("EPSG:3857"), Box(0, 0, width, height), width, height), None)
    canvas.draw({part: fills, "outline": lines}, style)
    sheet = np.frombuffer(canvas.image.to_string(), np.uint32).reshape(height, width)
    rows = np.append(0, share_levels(np.arange(1, 101), 100) + 1)
    return np.ascontiguousarray(sheet[1::_SWATCH, 1::_SWATCH][rows].T)


def shows_edges(palette: NDArray[np.uint32]) -> bool:
    return bool((palette != palette[:, :1]).any())


def coloured(coverage: Coverage, palette: NDArray[np.uint32]) -> Image.Image:
    height, width = coverage.cover.shape
    colours = np.empty((height, width), np.uint32)
    for strip in (slice(start, start + _STRIP) for start in range(0, height, _STRIP)):
        places = _ROW_STARTS.take(cover := coverage.cover[strip], mode="clip")
        if coverage.rims is not None:
            shares = coverage.rims[strip].astype(np.float32) * 100 / np.maximum(cover.astype(np.float32), 1)
            places += np.ceil(shares, out=shares).astype(np.int16)
        palette.take(places, out=colours[strip], mode="clip")
    return Image.frombuffer("RGBA", (width, height), colours, "raw", "RGBA", 0, -1)


def even_colour(palette: NDArray[np.uint32]) -> int | None:
    """The colour of every pixel that is covered at all, if that is one and the same."""
    return int(palette[1, 0]) if (palette[1:] == palette[1, 0]).all() else None


def tinted(palette: NDArray[np.uint32], under: int) -> NDArray[np.uint32]:
    """Each colour laid over another."""
    layers = (Image.frombuffer("RGBA", palette.shape, one) for one in (np.full_like(palette, under), palette))
    return np.frombuffer(Image.alpha_composite(*layers).tobytes(), np.uint32).reshape(palette.shape)
