"""A picture, onto which Mapnik draws one layer after another in the styles of an XML file."""

import io
from collections.abc import Iterable
from typing import Any

import numpy as np
from PIL import Image

from pygeoportal import limits
from pygeoportal.maps.render.mapnik_import import mapnik
from pygeoportal.maps.render.png import png_of
from pygeoportal.maps.render.styles import Style
from pygeoportal.maps.render.viewport import Viewport

# A geometry as WKB in the units of the view, and the attributes that a style can test.
Mark = tuple[bytes, dict[str, Any]]

# By media type: Mapnik's name for the format, and the same for Pillow.
_ENCODERS: dict[str, tuple[str, dict[str, Any]]] = {
    "image/png; mode=8bit": ("png8:m=h", {"format": "png"}),
    "image/jpeg": ("jpeg88", {"format": "jpeg", "quality": 88}),
    "image/webp": ("webp:quality=88:method=1", {"format": "webp", "quality": 88, "method": 1}),
}
IMAGE_FORMATS = ("image/png", *_ENCODERS)


class Canvas:
    def __init__(self, view: Viewport, background: str | None) -> None:
        self.view = view
        self._image = mapnik.Image(view.width, view.height)
        self._is_blank = not background
        # What has been painted since Mapnik last drew. Handing it over takes time, which is often not needed.
        self._painted: Image.Image | None = None
        if background:
            self._image.fill(mapnik.Color(background))

    @property
    def image(self) -> Any:
        """Mapnik's picture, with all that has been painted."""
        self._is_blank = False
        if painted := self._painted:
            self._painted = None
            self._paste(png_of(np.asarray(painted)))
        return self._image

    def paint(self, colours: Image.Image) -> None:
        """Lay an RGBA picture of the same size over this one."""
        self._painted = Image.alpha_composite(self._painted, colours) if self._painted else colours

    def encode(self, media_type: str) -> bytes:
        """Mapnik is quicker for a tile, but stops every other thread meanwhile, which for a large map is seconds."""
        size = self.view.width, self.view.height
        if media_type == "image/png":
            pixels = self._painted.tobytes() if self._is_blank and self._painted else self.image.to_string()
            return png_of(np.frombuffer(pixels, np.uint8).reshape(size[1], size[0], 4))
        name, options = _ENCODERS[media_type]
        if size[0] * size[1] <= limits.LIGHT_PIXELS:
            return bytes(self.image.to_string(name))
        mode = "RGBX" if media_type == "image/jpeg" else "RGBA"
        picture = Image.frombuffer(mode, size, self.image.to_string(), "raw", mode, 0, 1)
        (picture.quantize() if name.startswith("png8") else picture).save(encoded := io.BytesIO(), **options)
        return encoded.getvalue()

    def draw(self, parts: dict[str, list[Mark]], style: Style, margin: int = 32) -> None:
        """Draw marks, in this order, each with the Mapnik style of its part's name, from `margin` pixels around."""
        picture = mapnik.Map(self.view.width, self.view.height)
        mapnik.load_map_from_string(picture, style.xml, False, str(style.folder))
        # Nothing is reprojected here; the name only tells Mapnik whether its units are degrees or metres.
        picture.srs = "epsg:4326" if self.view.crs.geographic else "epsg:3857"
        for name, marks in parts.items():
            if marks and name in style.parts:
                picture.layers.append(_layer(name, picture.srs, marks))
        picture.aspect_fix_mode = mapnik.aspect_fix_mode.RESPECT
        picture.buffer_size = round(margin * max(self.view.scale, 1))
        picture.zoom_to_box(mapnik.Box2d(*self.view.extent))
        self.image.premultiply()
        mapnik.render(picture, self.image, self.view.scale)

    def _paste(self, png: bytes) -> None:
        top = mapnik.Image.from_buffer(png)
        for image in (top, self.image):
            image.premultiply()
        self.image.composite(top)
        self.image.demultiply()


def _layer(name: str, srs: str, marks: Iterable[Mark]) -> Any:
    source, context = mapnik.MemoryDatasource(), mapnik.Context()
    for number, (wkb, attributes) in enumerate(marks, 1):
        feature = mapnik.Feature(context, number)
        feature.geometry = mapnik.Geometry.from_wkb(wkb)
        for key, value in attributes.items():
            feature[key] = value
        source.add_feature(feature)
    layer = mapnik.Layer(name, srs)
    layer.datasource = source
    layer.styles.append(name)
    return layer
