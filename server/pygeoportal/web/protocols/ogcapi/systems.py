"""OGC API Features, part 2: the reference systems in which geometry is given."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from typing import Any

import msgspec
import numpy as np
import shapely
from flask import Response

from pygeoportal.errors import RequestError, quoted
from pygeoportal.maps.shapes import Floats, Geometries
from pygeoportal.model.place.crs import LONLAT, Crs, find_crs, transformer
from pygeoportal.web.protocols.ogcapi import arguments
from pygeoportal.web.protocols.ogcapi.service import CRS84

_EPSG = "http://www.opengis.net/def/crs/EPSG/0/"
# Mercator's projection has no place for a pole.
_MERCATOR_LIMIT = 89.999


def offered(own: Iterable[str] = ()) -> list[str]:
    """Those of every collection, and those of these names that stand for an EPSG system."""
    codes = [4326, 3857]
    for name in own:
        with suppress(ValueError):
            codes.append(find_crs(name).code)
    return [CRS84, *(f"{_EPSG}{code}" for code in dict.fromkeys(codes))]


def members(own: Iterable[str] = ()) -> dict[str, Any]:
    """What a collection says of them."""
    return {"crs": offered(own), "storageCrs": CRS84}


def asked(own: Iterable[str] = ()) -> Crs:
    if (name := arguments.single("crs", CRS84)) not in (names := offered(own)):
        raise RequestError(f"crs must be one of {', '.join(names)}, not {quoted(name)}", "crs")
    return find_crs(name)


def labelled(response: Response) -> Response:
    response.headers["Content-Crs"] = f"<{arguments.single('crs', CRS84)}>"
    response.headers["Access-Control-Expose-Headers"] = "ETag, Content-Crs"
    return response


def moved(points: Floats, crs: Crs) -> Floats:
    """From longitude and latitude to the axes of a system, in its order. What has no place there is infinite."""
    x, y = points.T
    if crs.code != 4326:
        latitudes = np.clip(y, -_MERCATOR_LIMIT, _MERCATOR_LIMIT) if crs.code == 3857 else y
        x, y = transformer(4326, crs.code).transform(x, latitudes)
    return np.column_stack([y, x] if crs.north_first else [x, y])


def geojson(shapes: Geometries, crs: Crs) -> Iterator[Any]:
    shapes = shapely.transform(shapes, lambda points: moved(points, crs))
    if not np.isfinite(shapely.get_coordinates(shapes)).all():
        raise RequestError(f"crs: a feature lies outside EPSG:{crs.code}", "crs")
    return (msgspec.json.decode(shapely.to_geojson(shape)) for shape in shapes)


def in_system(feature: dict[str, Any], crs: Crs) -> dict[str, Any]:
    """A record's feature, for a system in which a box stays a box."""
    if crs == LONLAT:
        return feature
    changes = {}
    if feature.get("geometry"):
        changes["geometry"] = next(geojson(np.array([shapely.geometry.shape(feature["geometry"])]), crs))
    if feature.get("bbox"):
        changes["bbox"] = moved(np.array(feature["bbox"], float).reshape(2, 2), crs).ravel().tolist()
    return feature | changes
