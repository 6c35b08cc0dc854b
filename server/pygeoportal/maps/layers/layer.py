"""What a layer of the map service is, and the layers of footprints."""

from abc import ABC, abstractmethod
from dataclasses import dataclass, field
from functools import partial
from typing import Any, ClassVar

import numpy as np
import shapely

from pygeoportal.maps.cache import features
from pygeoportal.maps.layers.selection import Search, Selector
from pygeoportal.maps.render.areas import draw_areas
from pygeoportal.maps.render.canvas import Canvas
from pygeoportal.maps.render.clusters import Clusters
from pygeoportal.maps.render.points import draw_points
from pygeoportal.maps.render.styles import Style
from pygeoportal.maps.render.viewport import Viewport
from pygeoportal.maps.shapes import Blocks, Integers, owners_in, smallest_first
from pygeoportal.maps.vector_tiles import footprint_tiles
from pygeoportal.model.access import ANONYMOUS
from pygeoportal.model.place.boxes import WORLD, Box
from pygeoportal.model.place.footprint import Geometry


@dataclass(frozen=True)
class Feature:
    properties: dict[str, Any]
    geometry: Geometry
    # The identifier of the record whose footprint this is, if it is one.
    record: str = ""
    # Its number among the features of a data set, if it is one of those.
    number: int = 0


@dataclass(frozen=True)
class Click:
    view: Viewport
    # Counted from the upper left corner.
    column: int
    row: int
    # By how many pixels it may miss.
    reach: float

    @property
    def box(self) -> Box | None:
        # With no margin at all, the whole of the pixel still counts.
        return self.view.lonlat_around(self.column, self.row, self.reach or 0.5)


@dataclass(frozen=True)
class Provenance:
    """What else the capabilities say of a layer, where it is known."""

    keywords: tuple[str, ...] = ()
    attribution: str = ""
    attribution_url: str = ""
    # The identifier of the record whose data it shows, if there is one.
    record: str = ""


@dataclass(frozen=True)
class Layer(ABC):
    name: str
    title: str
    abstract: str
    styles: dict[str, Style]
    provenance: Provenance = field(default=Provenance(), kw_only=True)

    queryable: ClassVar[bool] = False
    # Whether what it shows depends on who asks, and on their query.
    follows_search: ClassVar[bool] = False
    has_vector_tiles: ClassVar[bool] = False

    @property
    def extent(self) -> Box:
        return WORLD

    @property
    def reach(self) -> int:
        """How many pixels a click may miss by."""
        return 5

    def attributes(self) -> list[str]:
        """The names of its features' properties."""
        return []

    @abstractmethod
    def draw(self, canvas: Canvas, style: Style, search: Search) -> None: ...

    def find(self, box: Box, limit: int, search: Search) -> list[Feature]:
        """What lies in a box, smallest first."""
        return []

    def find_at(self, click: Click, style: Style, limit: int, search: Search) -> list[Feature]:
        """What a picture shows at a pixel, smallest first."""
        return self.find(click.box, limit, search) if click.box else []

    def tile_fields(self) -> dict[str, str]:
        """The attributes in its vector tiles, each with its type in TileJSON."""
        return {}

    def vector_tile(self, view: Viewport, search: Search) -> bytes:
        """Empty if nothing is there. The view is a tile of 256 pixels, in EPSG:3857 or 4326."""
        return b""


@dataclass(frozen=True)
class PublicFootprints(Layer):
    """The public records, whoever asks."""

    selector: Selector
    # The shapefiles that it draws from.
    files: tuple[str, ...]

    queryable: ClassVar[bool] = True
    has_vector_tiles: ClassVar[bool] = True

    @property
    def reach(self) -> int:
        return 6 if self._is_points else 2

    def attributes(self) -> list[str]:
        return ["docid", "title"]

    def draw(self, canvas: Canvas, style: Style, search: Search) -> None:
        blocks = self._drawn(self._permitted(search))
        draw_areas(canvas, blocks, style)
        draw_points(canvas, blocks, style)

    def find(self, box: Box, limit: int, search: Search) -> list[Feature]:
        search = self._permitted(search)
        return self._features(owners_in(self.selector.shapes(search, self.files), box), limit, search)

    def find_at(self, click: Click, style: Style, limit: int, search: Search) -> list[Feature]:
        search = self._permitted(search)
        blocks = self._drawn(search)
        numbers = [owners_in(blocks if click.box else [], click.box or WORLD)]
        if style.clusters:
            numbers.append(Clusters(blocks, click.view).records_at(click.column, click.row, click.reach))
        return self._features(np.concatenate(numbers), limit, search)

    def tile_fields(self) -> dict[str, str]:
        return footprint_tiles.POINT_FIELDS if self._is_points else footprint_tiles.AREA_FIELDS

    def vector_tile(self, view: Viewport, search: Search) -> bytes:
        search = self._permitted(search)
        make = footprint_tiles.point_tile if self._is_points else footprint_tiles.area_tile
        return make(self.name, self._drawn(search), view, partial(self.selector.names, search))

    @property
    def _is_points(self) -> bool:
        return self.files == ("data_points",)

    def _drawn(self, search: Search) -> Blocks:
        return self.selector.locations(search) if self._is_points else self.selector.shapes(search, self.files)

    def _features(self, numbers: Integers, limit: int, search: Search) -> list[Feature]:
        ordered, found = smallest_first(self.selector.shapes(search, self.files), numbers), []
        for entry in self.selector.view(search).numbered(ordered[:limit]):
            footprint = entry.record.footprint
            geometry = shapely.MultiPoint(features.centres(footprint)) if self._is_points else footprint.geometry()
            found.append(Feature({"docid": entry.id, "title": entry.title}, geometry, entry.id))
        return found

    def _permitted(self, search: Search) -> Search:
        return search if self.follows_search else Search(ANONYMOUS, search.query)


@dataclass(frozen=True)
class SearchFootprints(PublicFootprints):
    follows_search: ClassVar[bool] = True
