"""One shapefile of the cache. Fiona writes the features; removing one is done here, as Fiona cannot."""

import os
import struct
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import fiona
import numpy as np
from fiona.errors import FionaError
from fiona.model import Feature, Geometry, Properties
from numpy.typing import NDArray

from pygeoportal.catalog.log import DamagedError

FIELD_BYTES = 254
GIS_SUFFIXES = (".shp", ".shx", ".dbf", ".prj", ".cpg")
SUFFIXES = (*GIS_SUFFIXES, ".rows")
HEADER = 100
Row = tuple[int, list[Any], dict[str, str]]


class Shapefile:
    """Beside the usual files, `.rows` holds each row's record number."""

    def __init__(self, folder: Path, name: str, shape: str) -> None:
        self.name = name
        self.path = folder / f"{name}.shp"
        self._shape = shape

    def file(self, suffix: str) -> Path:
        return self.path.with_suffix(suffix)

    def create(self) -> None:
        properties = dict.fromkeys(("docid", "title", "url"), f"str:{FIELD_BYTES}")
        schema = {"geometry": self._shape, "properties": properties}
        with fiona.open(self.path, "w", "ESRI Shapefile", schema, "EPSG:4326", encoding="utf-8"):
            self.file(".rows").write_bytes(b"")

    def numbers(self) -> NDArray[np.int64]:
        """The record number of each row. Raises DamagedError if the files disagree about their sizes."""
        try:
            numbers = np.fromfile(self.file(".rows"), "<i8")
            with self.file(".dbf").open("rb") as dbf, self.path.open("rb") as shp:
                count, start, width = struct.unpack("<4xIHH", dbf.read(12))
                (words,) = struct.unpack(">24xI", shp.read(28))
            sizes = {suffix: self.file(suffix).stat().st_size for suffix in GIS_SUFFIXES}
        except (OSError, struct.error) as error:
            raise DamagedError(str(error)) from error
        whole = sizes[".shp"] == 2 * words and 0 <= sizes[".dbf"] - start - count * width <= 1
        if not whole or count != len(numbers) or sizes[".shx"] != HEADER + 8 * count:
            raise DamagedError(f"the files of {self.name} do not agree")
        return numbers

    def places(self) -> NDArray[np.int64]:
        """For each row, where its shape starts in the .shp and how long it is, in bytes."""
        return np.fromfile(self.file(".shx"), ">i4", offset=HEADER).reshape(-1, 2).astype(np.int64) * 2

    def waste(self) -> int:
        """The bytes that removed shapes still take up."""
        return int(self.path.stat().st_size - HEADER - (self.places()[:, 1] + 8).sum())

    def append(self, rows: Sequence[Row]) -> None:
        if not rows:
            return
        features = (
            Feature(Geometry(coordinates=coordinates, type=self._shape), properties=Properties(**values))
            for _, coordinates, values in rows
        )
        try:
            with fiona.open(self.path, "a") as layer:
                layer.writerecords(features)
        except (FionaError, RuntimeError) as error:
            raise OSError(str(error)) from error
        with self.file(".rows").open("ab") as file:
            file.write(np.array([number for number, _, _ in rows], "<i8").tobytes())

    def remove(self, numbers: Sequence[int]) -> None:
        """Wipe these records' shapes and move the last rows into their places, which leaves no deleted row."""
        held = self.numbers()
        doomed = np.flatnonzero(np.isin(held, numbers))
        if not len(doomed):
            return
        with (
            self.path.open("r+b") as shp,
            self.file(".shx").open("r+b") as shx,
            self.file(".dbf").open("r+b") as dbf,
            self.file(".rows").open("r+b") as rows,
        ):
            start, width = struct.unpack("<8xHH", os.pread(dbf.fileno(), 12, 0))
            tables = ((shx.fileno(), HEADER, 8), (dbf.fileno(), start, width), (rows.fileno(), 0, 8))
            count = len(held)
            for row in doomed[::-1].tolist():
                count -= 1
                offset, length = struct.unpack(">ii", os.pread(shx.fileno(), 8, HEADER + 8 * row))
                os.pwrite(shp.fileno(), bytes(2 * length), 2 * offset + 8)
                for file, first, size in tables:
                    os.pwrite(file, os.pread(file, size, first + size * count), first + size * row)
                (moved,) = struct.unpack(">i", os.pread(shx.fileno(), 4, HEADER + 8 * row))
                os.pwrite(shp.fileno(), struct.pack(">i", row + 1), 2 * moved)
            for file, first, size in tables:
                os.ftruncate(file, first + size * count)
            os.pwrite(shx.fileno(), struct.pack(">i", (HEADER + 8 * count) // 2), 24)
            os.pwrite(dbf.fileno(), struct.pack("<I", count), 4)
            os.pwrite(dbf.fileno(), b"\x1a", start + width * count)
