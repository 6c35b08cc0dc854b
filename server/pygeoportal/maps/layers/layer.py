"""What a layer of the map service is, and the layers of footprints."""

from abc import ABC, abstractmethod
from dataclasses import dataclass, field
from typing import Any, ClassVar

import shapely

from pygeoportal.maps.cache import features
from pygeoportal.maps.layers.selection import Search, Selector
from pygeoportal.maps.render.canvas import Canvas
from pygeoportal.maps.render.footprints import footprint_marks
from pygeoportal.maps.render.styles import Style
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

    def identify(self, box: Box, limit: int, search: Search) -> list[Feature]:
        """What a click finds; the box lies around it."""
        return self.find(box, limit, search)


@dataclass(frozen=True)
class PublicFootprints(Layer):
    """The public records, whoever asks."""

    selector: Selector
    # The shapefiles that it draws from.
    files: tuple[str, ...]

    queryable: ClassVar[bool] = True

    @property
    def reach(self) -> int:
        return 6 if self.files == ("data_points",) else 2

    def attributes(self) -> list[str]:
        return ["docid", "title"]

    def draw(self, canvas: Canvas, style: Style, search: Search) -> None:
        shapes = self.selector.near(self._permitted(search), self.files, canvas.view.regions())
        canvas.draw(footprint_marks(shapes, canvas.view, style), style)

    def find(self, box: Box, limit: int, search: Search) -> list[Feature]:
        search = self._permitted(search)
        numbers, found = self.selector.shapes(search, self.files).smallest_first(box), []
        for entry in self.selector.view(search).numbered(numbers[:limit]):
            footprint = entry.record.footprint
            as_points = self.files == ("data_points",)
            geometry = shapely.MultiPoint(features.centres(footprint)) if as_points else footprint.geometry()
            found.append(Feature({"docid": entry.id, "title": entry.title}, geometry, entry.id))
        return found

    def _permitted(self, search: Search) -> Search:
        return search if self.follows_search else Search(ANONYMOUS, search.query)


@dataclass(frozen=True)
class SearchFootprints(PublicFootprints):
    follows_search: ClassVar[bool] = True
