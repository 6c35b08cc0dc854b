"""Vector tiles of records: a feature for each box, polygon or point, or for several of them where they crowd."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import shapely

from pygeoportal import limits
from pygeoportal.maps.render.pixel_boxes import Sides, sides_in_view
from pygeoportal.maps.render.viewport import Viewport
from pygeoportal.maps.shapes import Blocks, Integers, Shapes, with_lone_points_as_boxes
from pygeoportal.maps.vector_tiles.encoding import encode
from pygeoportal.maps.vector_tiles.gathering import clipped, groupings, meeting_tile
from pygeoportal.maps.vector_tiles.geometry import FINEST_TOLERANCE, tile_boxes, tile_points, tile_shapes
from pygeoportal.maps.vector_tiles.paths import Paths

POINT_FIELDS = {"docid": "String", "title": "String", "count": "Number"}
AREA_FIELDS = POINT_FIELDS | {"size": "Number"}
# The identifier and title of each of some records, by number.
Names = Callable[[Integers], dict[int, tuple[str, str]]]
_LARGEST_SIZE = 2**24


@dataclass(frozen=True)
class _Found:
    """What is in a tile. The sides are in pixels, and clipped."""

    owners: Integers
    sides: Sides
    # The longer side of each area, unclipped; None for points.
    sizes: Any = None
    # The areas that are no boxes, by position.
    polygons: dict[int, Any] = field(default_factory=dict)


def area_tile(name: str, blocks: Blocks, view: Viewport, names: Names) -> bytes:
    owners, parts, polygons, count = [np.empty(0, np.int64)], [np.empty((4, 0), np.float32)], dict[int, Any](), 0
    for block in with_lone_points_as_boxes(blocks):
        for rows, sides in sides_in_view(block, view, [0]):
            if len(kept := meeting_tile(sides)) < len(rows):
                rows, sides = rows.take(kept), sides.take(kept, 1)
            first = int(np.searchsorted(rows, len(block.boxes)))
            polygons.update(enumerate(block.polygons[rows[first:] - len(block.boxes)], count + first))
            owners.append(block.area_owners.take(rows))
            parts.append(sides)
            count += len(rows)
    sides = np.concatenate(parts, axis=1)
    sizes = np.maximum(sides[2] - sides[0], sides[3] - sides[1])
    return _fitted(name, _Found(np.concatenate(owners), clipped(sides), sizes, polygons), view, names)


def point_tile(name: str, blocks: Blocks, view: Viewport, names: Names) -> bytes:
    near = Shapes.joined([block.near([view.window]) for block in blocks if view.window])
    sides = np.array(view.to_pixels(*near.places) * 2, np.float32)
    kept = meeting_tile(sides)
    return _fitted(name, _Found(near.owners[0].take(kept), sides.take(kept, 1)), view, names)


def _fitted(name: str, found: _Found, view: Viewport, names: Names) -> bytes:
    """The finest that is small enough."""
    tile = b""
    for stage, (groups, counts) in enumerate(groupings(found.sides)):
        tile = encode(name, *_features(found, groups, counts, view, names, FINEST_TOLERANCE * 2**stage))
        if len(tile) <= limits.VECTOR_TILE_BYTES:
            return tile
    # Only polygons of very many parts are left to save on.
    assert found.polygons, "a few hundred boxes always fit"
    return _fitted(name, _Found(found.owners, found.sides, found.sizes), view, names)


def _features(
    found: _Found, groups: Integers, counts: Integers, view: Viewport, names: Names, tolerance: float
) -> tuple[Paths, dict[str, list[Any]]]:
    """A group of one keeps its shape and name; a larger one is its members' mean box. The largest come first."""
    means = np.array([np.bincount(groups, side) for side in found.sides]).reshape(4, -1) / counts
    sizes = counts if found.sizes is None else np.bincount(groups, found.sizes) / counts
    order = np.argsort(-sizes, kind="stable")
    places = np.argsort(order)
    lone, members = np.flatnonzero((counts == 1).take(groups)), np.full(len(counts), -1)
    members[groups[lone]] = lone
    named = names(found.owners[lone]) if len(lone) else {}
    owners = np.where(members >= 0, found.owners.take(members), -1)[order]
    pairs = [named.get(owner, (None, None)) for owner in owners.tolist()]
    columns: dict[str, list[Any]] = {"docid": [pair[0] for pair in pairs], "title": [pair[1] for pair in pairs]}
    columns["count"] = counts[order].tolist()
    # A record that has just been withdrawn has no name.
    shown = (counts > 1) | np.array([pair[0] is not None for pair in pairs], bool)[places]
    if found.sizes is None:
        return Paths.of_points(tile_points(means[:2, shown]), places[shown]), columns
    columns["size"] = np.minimum(np.ceil(sizes[order]), _LARGEST_SIZE).astype(np.int64).tolist()
    traced = shown & np.isin(members, list(found.polygons))
    paths = Paths.of_boxes(tile_boxes(means[:, shown & ~traced]), places[shown & ~traced])
    if traced.any():
        polygons = [found.polygons[at] for at in members[traced].tolist()]
        shapes = tile_shapes(shapely.transform(polygons, view.to_pixels, interleaved=False), tolerance)
        paths += Paths.of_shapes(shapes, places[traced])
    return paths, columns
