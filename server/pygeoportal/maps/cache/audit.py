"""Comparing the shapefiles, as a GIS reads them, with the store. Records that change meanwhile are passed over."""

import tempfile
from collections.abc import Iterator
from pathlib import Path

import fiona

from pygeoportal.errors import quoted
from pygeoportal.maps.cache import features
from pygeoportal.maps.cache.follower import ShapefileCache
from pygeoportal.maps.cache.shapefile import Shapefile


def audit_shapefiles(cache: ShapefileCache) -> Iterator[str]:
    for name, coordinates_of in (("data_points", features.centres), ("data_bounds", features.polygons)):
        with tempfile.TemporaryDirectory() as folder:
            change, parts = cache.copy(name, Path(folder))
            held = {number: outline for part in parts for number, outline in _outlines(part).items()}
            if len(held) != sum(len(part.numbers()) for part in parts):
                yield f"{name}: some records are in it twice"
        for entry in (entry for batch in cache.log.entries(0, name) for entry in batch):
            found, expected = held.pop(entry.number, None), None
            if entry.on_public_map and (coordinates := coordinates_of(entry.record.footprint)):
                bounds = fiona.bounds(
                    {"type": "MultiPoint" if name == "data_points" else "MultiPolygon", "coordinates": coordinates}
                )
                expected = hash((features.attributes(entry, cache.base_url)["docid"].strip(), bounds))
            if entry.change <= change and found != expected:
                yield f"{name}: {quoted(entry.id)} is missing, out of date, or no longer public"
        yield from (f"{name}: record number {number} is not in the store" for number in held)


def _outlines(file: Shapefile) -> dict[int, int]:
    """By record number, a hash of its identifier and bounds."""
    with fiona.open(file.path) as layer:
        outlines = (hash((one.properties["docid"], one.geometry and fiona.bounds(one))) for one in layer)
        return dict(zip(file.numbers().tolist(), outlines, strict=True))
