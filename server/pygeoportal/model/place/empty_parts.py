"""Empty parts of geometries, on which GEOS's `segmentize` ends the process."""

import numpy as np
import shapely
from numpy.typing import NDArray

from pygeoportal.model.place.footprint import Geometry


def have_empty_parts(shapes: NDArray[np.object_]) -> NDArray[np.bool_]:
    found = np.zeros(len(shapes), bool)
    several = shapely.get_type_id(shapes) >= shapely.GeometryType.MULTIPOINT
    holed = shapely.get_num_interior_rings(shapes) > 0
    for kind, split in ((several, shapely.get_parts), (holed, shapely.get_rings)):
        if kind.any():
            parts, which = split(shapes[kind], return_index=True)
            found[np.flatnonzero(kind)[which[shapely.is_empty(parts) | have_empty_parts(parts)]]] = True
    return found


def without_empty_parts(shape: Geometry) -> Geometry:
    if isinstance(shape, shapely.Polygon):
        return shapely.Polygon(shape.exterior, [ring for ring in shape.interiors if not ring.is_empty])
    if hasattr(shape, "geoms"):
        return type(shape)([without_empty_parts(part) for part in shape.geoms if not part.is_empty])
    return shape
