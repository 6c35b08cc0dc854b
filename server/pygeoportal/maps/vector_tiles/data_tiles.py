"""Vector tiles of a data set. Where its features crowd, the largest stands for those of like size at its place."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import shapely

from pygeoportal import limits
from pygeoportal.maps.render.viewport import Viewport
from pygeoportal.maps.shapes import Geometries, Integers
from pygeoportal.maps.vector_tiles.encoding import encode
from pygeoportal.maps.vector_tiles.gathering import TILE_PIXELS, clipped, groupings, meeting_tile
from pygeoportal.maps.vector_tiles.geometry import FINEST_TOLERANCE, tile_boxes, tile_shapes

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
        geometries = tile_shapes(shapes[kept], FINEST_TOLERANCE * 2**stage)
        shown = ~shapely.is_empty(geometries)
        kept, geometries, ids = kept[shown], geometries[shown], (positions[kept[shown]] + 1).tolist()
        marks = [{COUNT: count} if count > 1 else {} for count in counts[shown].tolist()]
        tile = encode(name, geometries, [rows[at - 1] | mark for at, mark in zip(ids, marks, strict=True)], ids)
        if len(tile) <= limits.VECTOR_TILE_BYTES:
            return tile
    # A few dozen features are too large, by their attributes or else by their countless parts.
    bare = [mark | {ABRIDGED: True} for mark in marks]
    tile = encode(name, geometries, bare, ids)
    return (
        tile
        if len(tile) <= limits.VECTOR_TILE_BYTES
        else encode(name, tile_boxes(clipped(sides[:, kept]).astype(np.float64)), bare, ids)
    )


def _of_one_kind(positions: Integers, shapes: Geometries) -> tuple[Integers, Geometries]:
    """A tile has no collections of several kinds."""
    while (is_mixed := shapely.get_type_id(shapes) == shapely.GeometryType.GEOMETRYCOLLECTION).any():
        parts, which = shapely.get_parts(shapes[is_mixed], return_index=True)
        positions = np.concatenate([positions[~is_mixed], positions[is_mixed][which]])
        shapes = np.concatenate([shapes[~is_mixed], parts])
    return positions, shapes
