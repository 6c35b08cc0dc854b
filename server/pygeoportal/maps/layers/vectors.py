"""Layers of vector data: loaded data sets, and files that the operator lists."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, ClassVar

import numpy as np
import shapely

from pygeoportal.maps.layers.layer import Feature, Layer
from pygeoportal.maps.layers.selection import Search
from pygeoportal.maps.layers.vector_data import VectorData
from pygeoportal.maps.render.canvas import Canvas, Mark
from pygeoportal.maps.render.coloured import COLOUR
from pygeoportal.maps.render.styles import Style
from pygeoportal.maps.render.viewport import Viewport
from pygeoportal.maps.shapes import Geometries, Integers
from pygeoportal.maps.vector_tiles.data_tiles import COUNT, data_tile
from pygeoportal.model.place.boxes import Box
from pygeoportal.model.place.footprint import box_geometry
from pygeoportal.model.values.licences import Licence
from pygeoportal.query.fields import Kind

# By the number of dimensions.
_PARTS = ("point", "line", "area")
_TILE_TYPES = {Kind.INTEGER: "Number", Kind.FLOAT: "Number", Kind.BOOLEAN: "Boolean"}


@dataclass(frozen=True)
class VectorLayer(Layer):
    box: Box
    data: Callable[[], VectorData]
    licence: Licence | None = field(default=None, kw_only=True)
    # The names of the reference systems that its file is in.
    systems: tuple[str, ...] = field(default=(), kw_only=True)

    queryable: ClassVar[bool] = True
    has_vector_tiles: ClassVar[bool] = True

    @property
    def extent(self) -> Box:
        return self.box

    def attributes(self) -> list[str]:
        return list(self.data().attributes)

    def shown(self, view: Viewport, search: Search) -> tuple[Integers, Geometries]:
        """The features in view that pass the filter: their positions in `data().rows`, and their shapes in its units.

        Shapes are cut a little outside the view. Where the world repeats, so does a position.
        """
        data = self.data()
        return data.geography.in_view(view, among=data.passing(search.query))

    def draw(self, canvas: Canvas, style: Style, search: Search) -> None:
        data, view, parts = self.data(), canvas.view, {name: list[Mark]() for name in reversed(_PARTS)}
        positions, shapes = self.shown(view, search)
        pieces, which = shapely.get_parts(_enlarged(shapes, view, style.least_pixels), return_index=True)
        attributes = _attributes_for(style, data)
        # One for the whole layer, so that symbols are alike everywhere and from tile to tile.
        shared = {"_spacing": data.spacing / view.degrees_per_pixel / view.scale} if "[_spacing]" in style.xml else {}
        for position, wkb, rank in zip(
            positions[which], shapely.to_wkb(pieces), shapely.get_dimensions(pieces), strict=True
        ):
            parts[_PARTS[rank]].append((wkb, shared | attributes(data.rows[position])))
        canvas.draw(parts, style)

    def tile_fields(self) -> dict[str, str]:
        data = self.data()
        own = {name: _TILE_TYPES.get(data.columns[name].field.kind, "String") for name in data.attributes}
        return own | {COUNT: "Number"}

    def vector_tile(self, view: Viewport, search: Search) -> bytes:
        return data_tile(self.name, self.data().rows, *self.shown(view, search), view)

    def find(self, box: Box, limit: int, search: Search) -> list[Feature]:
        data, place = self.data(), box_geometry(box)
        shapes, found = data.geography.geometries, data.geography.related("intersects", place)
        found = found[data.passing(search.query)[found]]
        # Of several points under a click, the nearest is the one that was meant.
        distances = shapely.distance(shapes[found], shapely.Point(box.centre))
        found = found[np.lexsort([distances, shapely.area(shapes[found])])]
        return [Feature(data.rows[at], shapes[at], number=at + 1) for at in found[:limit].tolist()]


def _enlarged(shapes: Geometries, view: Viewport, least_pixels: float) -> Geometries:
    """With a square in place of each area of under half that size, which could hardly be seen."""
    west, south, east, north = view.extent
    least = np.array([(east - west) / view.width, (north - south) / view.height]) * least_pixels * view.scale
    bounds = shapely.bounds(shapes)
    small = (bounds[:, 2:] - bounds[:, :2] < least / 2).all(axis=1) & (shapely.get_dimensions(shapes) == 2)
    centres, enlarged = (bounds[small, :2] + bounds[small, 2:]) / 2, shapes.copy()
    enlarged[small] = shapely.box(*(centres - least / 2).T, *(centres + least / 2).T)
    return enlarged


def _attributes_for(style: Style, data: VectorData) -> Callable[[dict[str, Any]], dict[str, Any]]:
    """From a feature's row to what Mapnik needs of it."""
    if symbology := style.symbology:
        classify = symbology.classifier()
        return lambda row: {COLOUR: symbology.colours[classify(row.get(symbology.attribute))]}
    tested = [name for name in data.attributes if f"[{name}]" in style.xml]
    return lambda row: {name: row[name] for name in tested if row.get(name) is not None}
