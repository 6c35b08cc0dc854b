"""Layers of vector data: loaded data sets, and files that the operator lists."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, ClassVar

import numpy as np
import shapely

from pygeoportal.formats.geodata import Table
from pygeoportal.maps.layers.layer import Feature, Layer
from pygeoportal.maps.layers.selection import Search
from pygeoportal.maps.render.canvas import Canvas, Mark
from pygeoportal.maps.render.projection import Geography
from pygeoportal.maps.render.styles import Style
from pygeoportal.model.place.boxes import Box
from pygeoportal.model.place.footprint import box_geometry

# By the number of dimensions.
_PARTS = ("point", "line", "area")


class VectorData:
    def __init__(self, tables: list[Table]) -> None:
        self.rows = [row for table in tables for row in table.rows]
        self.geography = Geography(np.concatenate([table.geometries for table in tables]))


@dataclass(frozen=True)
class VectorLayer(Layer):
    box: Box
    data: Callable[[], VectorData]

    queryable: ClassVar[bool] = True

    @property
    def extent(self) -> Box:
        return self.box

    def attributes(self) -> list[str]:
        return list(dict.fromkeys(name for row in self.data().rows for name in row))

    def draw(self, canvas: Canvas, style: Style, search: Search) -> None:
        data, parts = self.data(), {name: list[Mark]() for name in reversed(_PARTS)}
        positions, shapes = data.geography.in_view(canvas.view)
        pieces, which = shapely.get_parts(shapes, return_index=True)
        tested: list[str] = [name for name in (data.rows[0] if data.rows else ()) if f"[{name}]" in style.xml]
        for position, wkb, rank in zip(
            positions[which], shapely.to_wkb(pieces), shapely.get_dimensions(pieces), strict=True
        ):
            parts[_PARTS[rank]].append((wkb, _attributes(data.rows[position], tested)))
        canvas.draw(parts, style)

    def find(self, box: Box, limit: int, search: Search) -> list[Feature]:
        data = self.data()
        shapes, found = data.geography.geometries, np.sort(data.geography.tree.query(box_geometry(box), "intersects"))
        return [
            Feature(data.rows[at], shapes[at])
            for at in found[np.argsort(shapely.area(shapes[found]), kind="stable")][:limit]
        ]


def _attributes(row: dict[str, Any], names: list[str]) -> dict[str, Any]:
    return {name: row[name] for name in names if row.get(name) is not None}
