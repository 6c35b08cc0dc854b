import io
from contextlib import closing

import numpy as np
import pytest
from PIL import Image

from pygeoportal.gazetteer.gazetteer import Gazetteer
from pygeoportal.maps.layers.basemap.layer import Basemap
from pygeoportal.maps.layers.basemap.names import Names
from pygeoportal.maps.render.canvas import Canvas
from pygeoportal.maps.render.styles import read_styles
from pygeoportal.maps.render.viewport import Viewport
from pygeoportal.model.place.boxes import Box
from pygeoportal.model.place.crs import find_crs, transformer
from pygeoportal.settings.places import PlacesSettings
from pygeoportal.util import resources


@pytest.fixture(scope="session")
def basemap(tmp_path_factory):
    """Gives a new layer, which has placed no name yet."""
    built_in = read_styles([resources.STYLES])["basemap"]
    with closing(Gazetteer(tmp_path_factory.mktemp("basemap"), PlacesSettings())) as gazetteer:

        def basemap(language="en", styles=built_in):
            return Basemap("basemap", "", "", styles, Names(gazetteer, language, styles.values()))

        yield basemap


@pytest.fixture
def view_of():
    def view_of(longitude, latitude, zoom, code=3857, size=512, scale=1):
        x, y = transformer(4326, code).transform(longitude, latitude)
        half = (360 if code == 4326 else 40075016.686) / 256 / 2**zoom * size / 2
        box = Box(x - half, y - half, x + half, y + half)
        return Viewport(find_crs(f"EPSG:{code}"), box, size * scale, size * scale, scale)

    return view_of


@pytest.fixture
def pixels():
    def pixels(layer, view, style):
        canvas = Canvas(view, "#808080")
        layer.draw(canvas, layer.styles[style], None)
        return np.array(Image.open(io.BytesIO(canvas.encode("image/png"))).convert("RGB"), int)

    return pixels
