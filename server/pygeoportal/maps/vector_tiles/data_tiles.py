"""Vector tiles of a data set. Where its features crowd, the largest stands for those of like size at its place."""

from collections.abc import Sequence
from itertools import chain
from typing import Any

import numpy as np
import shapely

from pygeoportal import limits
from pygeoportal.maps.render.viewport import Viewport
from pygeoportal.maps.shapes import Geometries, Integers
from pygeoportal.maps.vector_tiles.encoding import encode
from pygeoportal.maps.vector_tiles.gathering import TILE_PIXELS, clipped, groupings, meeting_tile
from pygeoportal.maps.vector_tiles.geometry import FINEST_TOLERANCE, tile_boxes, tile_shapes
from pygeoportal.maps.vector_tiles.paths import Paths

# The attribute that says how many features one stands for, and the one that says that its own were left out.
COUNT, ABRIDGED = "_count", "_abridged"


def data_tile(
    name: str, rows: Sequence[dict[str, Any]], positions: Integers, shapes: Geometries, view: Viewport
) -> bytes:
    """The shapes are in the units of the view. A feature's id is its position among the rows, counted from 1."""
    positions, shapes = _of_one_kind(positions, shapes)
    corner, size = np.array(view.extent[:2]), np.subtract(view.extent[2:], view.extent[:2])
    shapes = shapely.transform(shapes, lambda units: (units - corner) * (TILE_PIXELS / size))
    sides = shapely.bounds(shapes).T.astype(np.float32)
    order = meeting_tile(sides)
    order = order[np.argsort((sides[:2, order] - sides[2:, order]).min(axis=0), kind="stable")]
    for stage, (groups, counts) in enumerate(groupings(clipped(sides[:, order]))):
        firsts = np.sort(np.unique(groups, return_index=True)[1])
        kept, counts = order[firsts], counts[groups[firsts]]
        each, ids = np.arange(len(kept)), positions[kept] + 1
        paths = Paths.of_shapes(tile_shapes(shapes[kept], FINEST_TOLERANCE * 2**stage), each)
        own = [_if_it_fits(rows[at]) for at in positions[kept].tolist()]
        columns = {key: [row.get(key) for row in own] for key in dict.fromkeys(chain.from_iterable(own))}
        counted = {COUNT: [count if count > 1 else None for count in counts.tolist()]} if (counts > 1).any() else {}
        if len(tile := encode(name, paths, columns | counted, ids)) <= limits.VECTOR_TILE_BYTES:
            return tile
    # A few dozen features are too large, by their attributes or else by their countless parts.
    bare: dict[str, Sequence[Any]] = {**counted, ABRIDGED: [True] * len(kept)}
    if len(tile := encode(name, paths, bare, ids)) <= limits.VECTOR_TILE_BYTES:
        return tile
    return encode(name, Paths.of_boxes(tile_boxes(clipped(sides[:, kept]).astype(np.float64)), each), bare, ids)


def _if_it_fits(row: dict[str, Any]) -> dict[str, Any]:
    """Or one vast text would cost all the other features their attributes and their detail."""
    length = sum(len(value) for value in row.values() if isinstance(value, str))
    return row if length < limits.VECTOR_TILE_BYTES else {ABRIDGED: True}


def _of_one_kind(positions: Integers, shapes: Geometries) -> tuple[Integers, Geometries]:
    """A tile has no collections of several kinds."""
    while (is_mixed := shapely.get_type_id(shapes) == shapely.GeometryType.GEOMETRYCOLLECTION).any():
        parts, which = shapely.get_parts(shapes[is_mixed], return_index=True)
        positions = np.concatenate([positions[~is_mixed], positions[is_mixed][which]])
        shapes = np.concatenate([shapes[~is_mixed], parts])
    return positions, shapes
