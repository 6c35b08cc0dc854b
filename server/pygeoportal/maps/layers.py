"""The layers of the map service."""

from abc import ABC, abstractmethod
from dataclasses import dataclass

from pygeoportal import resources
from pygeoportal.catalog.catalog import Catalog
from pygeoportal.maps.cache import ShapefileCache
from pygeoportal.maps.canvas import Canvas
from pygeoportal.maps.styles import Style, read_styles


@dataclass(frozen=True)
class Layer(ABC):
    name: str
    title: str
    abstract: str
    styles: dict[str, Style]

    @abstractmethod
    def draw(self, canvas: Canvas, style: Style) -> None: ...


@dataclass(frozen=True)
class CacheLayer(Layer):
    """The public records, whoever asks."""

    cache: ShapefileCache

    def draw(self, canvas: Canvas, style: Style) -> None:
        canvas.draw_footprints(self.cache.shapes(self.name)[1], style)


class Atlas:
    def __init__(self, catalog: Catalog) -> None:
        self.cache = ShapefileCache(catalog)
        styles = read_styles([resources.STYLES])
        layers = (
            CacheLayer(
                "data_bounds",
                "Footprints",
                "The areas that public records cover.",
                styles["bounds"],
                self.cache,
            ),
            CacheLayer(
                "data_points",
                "Locations",
                "The centres of public records' boxes.",
                styles["points"],
                self.cache,
            ),
        )
        self.layers: dict[str, Layer] = {layer.name: layer for layer in layers}
