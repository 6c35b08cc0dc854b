"""A picture, onto which Mapnik draws one layer after another in the styles of an XML file."""

import struct
from collections.abc import Iterable
from typing import Any

import numpy as np

from pygeoportal.maps.engine import mapnik
from pygeoportal.maps.shapes import Floats, Integers, Shapes
from pygeoportal.maps.sketch import runs, sketch_areas, sketch_points
from pygeoportal.maps.styles import Style
from pygeoportal.maps.viewport import Viewport

# A geometry as WKB, and the attributes that a style can test.
Feature = tuple[bytes, dict[str, Any]]
# Counts are rounded down to these, so that a few features carry a whole picture.
LEVELS = np.array([0, 1, 2, 3, *(step * 10**power for power in range(7) for step in (5, 10, 20))])
_LEVEL_OF = (np.searchsorted(LEVELS, np.arange(2**20), "right") - 1).astype(np.int8)
# Mapnik silently drops what exceeds its rasteriser's memory, so no feature may be huge.
_PARTS_PER_FEATURE = 20_000


class Canvas:
    def __init__(self, view: Viewport, background: str | None) -> None:
        self.view = view
        self.image = mapnik.Image(view.width, view.height)
        if background:
            self.image.fill(mapnik.Color(background))

    def encode(self, image_format: str) -> bytes:
        return bytes(self.image.to_string(image_format))

    def draw_footprints(self, shapes: Shapes, style: Style) -> None:
        """Draw the parts that the style has rules for: `cover`, `outline` and `point`."""
        parts: dict[str, list[Feature]] = {}
        if "cover" in style.parts or "outline" in style.parts:
            sketch = sketch_areas(shapes, self.view, "outline" in style.parts)
            parts["cover"] = self._cover(sketch.cover) if "cover" in style.parts else []
            length = np.abs(sketch.outline[:, 2:] - sketch.outline[:, :2]).max(axis=1, initial=0).sum()
            parts["outline"] = self._features(2, sketch.outline, {"ink": self._share(length * self.view.scale)})
        if "point" in style.parts:
            parts["point"] = self._points(*sketch_points(shapes, self.view))
        self.draw(parts, style)

    def draw(self, parts: dict[str, list[Feature]], style: Style) -> None:
        """Draw features, given in the units of the view, with the Mapnik style of their part's name."""
        picture = mapnik.Map(self.view.width, self.view.height)
        mapnik.load_map_from_string(picture, style.xml, False, str(style.folder))
        # Nothing is reprojected here; the name only tells Mapnik whether its units are degrees or metres.
        picture.srs = "epsg:4326" if self.view.crs.geographic else "epsg:3857"
        for name, features in parts.items():
            if features and name in style.parts:
                picture.layers.append(_layer(name, picture.srs, features))
        self.render(picture)

    def render(self, picture: Any) -> None:
        picture.aspect_fix_mode = mapnik.aspect_fix_mode.RESPECT
        picture.buffer_size = 32
        picture.zoom_to_box(mapnik.Box2d(*self.view.extent))
        self.image.premultiply()
        mapnik.render(picture, self.image, self.view.scale)

    def _cover(self, counts: Integers) -> list[Feature]:
        levels = _LEVEL_OF[np.minimum(counts, len(_LEVEL_OF) - 1)]
        # Equal rows become one band, so that a few large boxes stay a few rectangles.
        bottoms = np.flatnonzero(np.concatenate([[True], (levels[1:] != levels[:-1]).any(axis=1)]))
        tops = np.append(bottoms[1:], len(levels))
        band, left, right = runs(levels[bottoms])
        bottom, top, level = bottoms[band], tops[band], levels[bottoms[band], left]
        rings = np.column_stack([left, bottom, right, bottom, right, top, left, top, left, bottom]).astype(np.float64)
        most = int(LEVELS[level.max(initial=0)])
        return [
            feature
            for each in np.unique(level)
            for feature in self._features(3, rings[level == each], {"count": int(LEVELS[each]), "most": most})
        ]

    def _points(self, points: Floats, counts: Integers) -> list[Feature]:
        levels = _LEVEL_OF[np.minimum(counts, len(_LEVEL_OF) - 1)]
        ink = self._share(len(points) * 16 * self.view.scale**2)
        return [
            feature
            for each in np.unique(levels)
            for feature in self._features(1, points[levels == each], {"count": int(LEVELS[each]), "ink": ink})
        ]

    def _share(self, pixels: float) -> float:
        return min(1.0, float(pixels) / (self.view.width * self.view.height))

    def _features(self, kind: int, pixels: Floats, attributes: dict[str, Any]) -> list[Feature]:
        """Multi-geometries from rows of pixel coordinates. `kind` is WKB's: 1 point, 2 line, 3 polygon."""
        size = pixels.shape[1]
        head = struct.pack(f"<B{kind}I", 1, kind, *([1, size // 2][3 - kind :]))
        parts = np.empty(len(pixels), [("head", f"V{len(head)}"), ("points", "<f8", (size,))])
        parts["head"] = np.void(head)
        parts["points"][:, ::2], parts["points"][:, 1::2] = self.view.to_units(pixels[:, ::2], pixels[:, 1::2])
        chunks = (parts[start : start + _PARTS_PER_FEATURE] for start in range(0, len(parts), _PARTS_PER_FEATURE))
        return [(struct.pack("<BII", 1, kind + 3, len(chunk)) + chunk.tobytes(), attributes) for chunk in chunks]


def _layer(name: str, srs: str, features: Iterable[Feature]) -> Any:
    source, context = mapnik.MemoryDatasource(), mapnik.Context()
    for number, (wkb, attributes) in enumerate(features, 1):
        feature = mapnik.Feature(context, number)
        feature.geometry = mapnik.Geometry.from_wkb(wkb)
        for key, value in attributes.items():
            feature[key] = value
        source.add_feature(feature)
    layer = mapnik.Layer(name, srs)
    layer.datasource = source
    layer.styles.append(name)
    return layer
