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


@lru_cache(maxsize=256)
def palette_of(style: Style, part: str, size: float) -> NDArray[np.uint32]:
    """RGBA by level of count, in a row for no edge and then one for each level of share."""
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
    return sheet[1::_SWATCH, 1::_SWATCH].copy()


def shows_edges(palette: NDArray[np.uint32]) -> bool:
    return bool((palette != palette[0]).any())


def coloured(coverage: Coverage, palette: NDArray[np.uint32]) -> Image.Image:
    height, width = coverage.cover.shape
    colours = np.empty((height, width), np.uint32)
    for start in range(0, height, _STRIP):
        levels = count_levels(cover := coverage.cover[start : start + _STRIP].astype(np.intp).ravel())
        if coverage.rims is not None:
            rims = coverage.rims[start : start + _STRIP].ravel()
            edge = (rims > 0).nonzero()[0]
            levels[edge] += (share_levels(rims.take(edge), cover.take(edge)) + 1) * len(COUNTS)
        palette.take(levels, out=colours[start : start + _STRIP].ravel(), mode="clip")
    return Image.frombuffer("RGBA", (width, height), colours, "raw", "RGBA", 0, -1)
