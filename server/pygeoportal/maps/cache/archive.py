"""A shapefile of the cache, with all its parts, as a zip archive."""

import struct
import tempfile
import zipfile
from pathlib import Path
from typing import IO

import numpy as np

from pygeoportal.maps.cache.follower import ShapefileCache
from pygeoportal.maps.cache.shapefile import GIS_SUFFIXES, HEADER, Shapefile


def zipped(cache: ShapefileCache, name: str) -> IO[bytes]:
    """A nameless file, which vanishes when it is closed."""
    archive = tempfile.TemporaryFile()  # noqa: SIM115
    with (
        tempfile.TemporaryDirectory() as folder,
        zipfile.ZipFile(archive, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as packed,
    ):
        for part in cache.copy(name, Path(folder))[1]:
            _compact(part)
            for suffix in GIS_SUFFIXES:
                packed.write(part.file(suffix), part.name + suffix)
    archive.seek(0)
    return archive


def _compact(file: Shapefile) -> None:
    """Put the shapes in the order of their rows, without the gaps and the bounds that removed ones have left."""
    old, places = file.path.read_bytes(), file.places()
    shapes = [old[start + 8 : start + 8 + length] for start, length in places.tolist()]
    boxes = np.frombuffer(b"".join(shape[4:36] for shape in shapes) or bytes(32), "<f8").reshape(-1, 4)
    bounds = struct.pack("<4d", *boxes[:, :2].min(axis=0), *boxes[:, 2:].max(axis=0))
    lengths = places[:, 1]
    starts = HEADER + np.cumsum(lengths + 8) - lengths - 8
    contents = {
        ".shp": b"".join(struct.pack(">ii", row, len(shape) // 2) + shape for row, shape in enumerate(shapes, 1)),
        ".shx": (np.column_stack([starts, lengths]) // 2).astype(">i4").tobytes(),
    }
    for suffix, content in contents.items():
        size = struct.pack(">i", (HEADER + len(content)) // 2)
        file.file(suffix).write_bytes(old[:24] + size + old[28:36] + bounds + old[68:HEADER] + content)
