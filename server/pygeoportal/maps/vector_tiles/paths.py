"""The geometry of a tile's features as arrays, in its whole units, counted from its upper left corner."""

from dataclasses import dataclass

import numpy as np
import shapely

from pygeoportal.maps.shapes import Geometries, Integers, spread

POINTS, LINE, RING = 1, 2, 3


@dataclass(frozen=True)
class Paths:
    """Sets of points, lines, and rings that do not repeat their first point. A feature's are all of one kind."""

    points: Integers
    # For each path: how many points it has, its kind, and its feature.
    lengths: Integers
    kinds: Integers
    features: Integers

    @staticmethod
    def of_points(points: Integers, features: Integers) -> "Paths":
        return Paths(points, np.full(len(features), 1), np.full(len(features), POINTS), features)

    @staticmethod
    def of_boxes(boxes: Integers, features: Integers) -> "Paths":
        """From rows of left, top, right and bottom."""
        corners = boxes[:, [0, 1, 2, 1, 2, 3, 0, 3]].reshape(-1, 2)
        return Paths(corners, np.full(len(features), 4), np.full(len(features), RING), features)

    @staticmethod
    def of_shapes(shapes: Geometries, features: Integers) -> "Paths":
        dimensions = shapely.get_dimensions(shapes)
        points, lines, areas = (np.flatnonzero((dimensions == each) & ~shapely.is_empty(shapes)) for each in range(3))
        strings, line = shapely.get_parts(shapes[lines], return_index=True)
        # The format wants outer rings of positive area.
        polygons, area = shapely.get_parts(shapely.orient_polygons(shapes[areas]), return_index=True)
        rings, polygon = shapely.get_rings(polygons, return_index=True)
        owners = np.concatenate([points, lines[line], areas[area[polygon]]])
        found, path = shapely.get_coordinates(np.concatenate([shapes[points], strings, rings]), return_index=True)
        kinds = dimensions[owners].astype(np.int64) + 1
        kept = (kinds[path] != RING) | (np.diff(path, append=-1) == 0)
        return Paths(found[kept].astype(np.int64), np.bincount(path[kept]), kinds, features[owners])

    def __add__(self, other: "Paths") -> "Paths":
        return Paths(*map(np.concatenate, zip(vars(self).values(), vars(other).values(), strict=True)))

    def in_order(self) -> "Paths":
        """By feature."""
        order = np.argsort(self.features, kind="stable")
        path, step = spread(self.lengths[order])
        starts = (np.cumsum(self.lengths) - self.lengths)[order]
        return Paths(self.points[starts[path] + step], self.lengths[order], self.kinds[order], self.features[order])
