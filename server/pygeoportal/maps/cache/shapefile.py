"""One shapefile of the cache. Fiona writes the features; joining them on and removing them is done here."""

import os
import shutil
import struct
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import fiona
import numpy as np
from fiona.errors import FionaError
from fiona.model import Feature, Geometry
from numpy.typing import NDArray

from pygeoportal.maps.shapes import among
from pygeoportal.store.follower import DamagedError

FIELD_BYTES = 254
GIS_SUFFIXES = (".shp", ".shx", ".dbf", ".prj", ".cpg")
SUFFIXES = (*GIS_SUFFIXES, ".rows")
HEADER = 100
_FIELDS = ("docid", "title", "url")
# In the .dbf, a flag comes before the fields.
ROW_BYTES = 1 + len(_FIELDS) * FIELD_BYTES
# The folder in which new features are written first.
SCRATCH = "fresh"
_DBF_END = b"\x1a"
Row = tuple[int, list[Any], dict[str, str]]


class Shapefile:
    """Beside the usual files, `.rows` holds each row's record number."""

    def __init__(self, folder: Path, name: str, shape: str) -> None:
        self.name = name
        self.path = folder / f"{name}.shp"
        self._shape = shape

    def file(self, suffix: str) -> Path:
        return self.path.with_suffix(suffix)

    def part(self, number: int) -> "Shapefile":
        return Shapefile(self.path.parent, f"{self.name}_{number}", self._shape)

    def sizes(self) -> tuple[int, int]:
        """Of the .shp and the .dbf."""
        return self.path.stat().st_size, self.file(".dbf").stat().st_size

    def shape_bytes(self, coordinates: list[Any]) -> int:
        """What a shape adds to the .shp."""
        if self._shape == "MultiPoint":
            return 48 + 16 * len(coordinates)
        return 52 + sum(4 + 16 * len(ring) for polygon in coordinates for ring in polygon)

    def create(self) -> None:
        self._write([], "EPSG:4326")

    def numbers(self) -> NDArray[np.int64]:
        """The record number of each row, mapped. Raises DamagedError if the files disagree about their sizes."""
        self._count_rows()
        return self._mapped(".rows", "<i8", 0)

    def pointers(self) -> NDArray[np.int64]:
        """Each row's entry in the .shx as one number, mapped. See `places_of`."""
        return self._mapped(".shx", "<i8", HEADER)

    def places(self) -> NDArray[np.int64]:
        return places_of(self.pointers())

    def names(self, numbers: NDArray[np.int64]) -> dict[int, tuple[str, str]]:
        """The `docid` and `title` of those of some records that it holds."""
        held = self.numbers()
        rows = np.flatnonzero(among(numbers)(held))
        with self.file(".dbf").open("rb") as dbf:
            (start, width), file = struct.unpack("<8xHH", dbf.read(12)), dbf.fileno()
            texts = [os.pread(file, 2 * FIELD_BYTES, at) for at in (start + 1 + width * rows).tolist()]
        return {
            number: (text[:FIELD_BYTES].rstrip().decode(), text[FIELD_BYTES:].rstrip().decode())
            for number, text in zip(held[rows].tolist(), texts, strict=True)
        }

    def waste(self) -> int:
        """The bytes that removed shapes still take up."""
        lengths = self.pointers().view(">i4")[1::2]
        return self.path.stat().st_size - HEADER - 2 * int(lengths.sum(dtype=np.int64)) - 8 * len(lengths)

    def append(self, rows: Sequence[Row]) -> None:
        """By way of a small shapefile, since Fiona reads and writes the whole .shx of one that it opens."""
        if not rows:
            return
        fresh = Shapefile(self.path.parent / SCRATCH, self.name, self._shape)
        fresh.path.parent.mkdir(exist_ok=True)
        try:
            fresh._write(rows)
            self._join(fresh)
        finally:
            shutil.rmtree(fresh.path.parent, ignore_errors=True)

    def remove(self, numbers: Sequence[int]) -> None:
        """Wipe these records' shapes and move the last rows into their places, which leaves no deleted row."""
        held = self.numbers()
        count, possible = len(held), np.flatnonzero(held >= min(numbers))
        doomed = possible[np.isin(held[possible], numbers)]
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
            os.pwrite(dbf.fileno(), _DBF_END, start + width * count)

    def _count_rows(self) -> int:
        try:
            with self.file(".dbf").open("rb") as dbf, self.path.open("rb") as shp:
                count, start, width = struct.unpack("<4xIHH", dbf.read(12))
                (words,) = struct.unpack(">24xI", shp.read(28))
            sizes = {suffix: self.file(suffix).stat().st_size for suffix in (".shp", ".shx", ".dbf", ".rows")}
        except (OSError, struct.error) as error:
            raise DamagedError(str(error)) from error
        whole = sizes[".shp"] == 2 * words and 0 <= sizes[".dbf"] - start - count * width <= 1
        if not whole or sizes[".rows"] != 8 * count or sizes[".shx"] != HEADER + 8 * count:
            raise DamagedError(f"the files of {self.name} do not agree")
        return int(count)

    def _mapped(self, suffix: str, kind: str, offset: int) -> NDArray[np.int64]:
        """Safe to use only while the cache is locked, as an edit may shorten the file."""
        path = self.file(suffix)
        return np.asarray(np.memmap(path, kind, "r", offset) if path.stat().st_size > offset else np.empty(0, kind))

    def _write(self, rows: Sequence[Row], crs: str | None = None) -> None:
        properties = dict.fromkeys(_FIELDS, f"str:{FIELD_BYTES}")
        schema = {"geometry": self._shape, "properties": properties}
        features = (Feature(Geometry(coordinates, self._shape), properties=values) for _, coordinates, values in rows)
        try:
            with fiona.open(self.path, "w", "ESRI Shapefile", schema, crs, encoding="utf-8") as layer:
                layer.writerecords(features)
            self.file(".rows").write_bytes(np.array([number for number, _, _ in rows], "<i8").tobytes())
            # GDAL does not tell of every write that fails.
            self._count_rows()
        except (FionaError, RuntimeError, DamagedError) as error:
            raise OSError(str(error)) from error

    def _join(self, other: "Shapefile") -> None:
        count, size = self._count_rows(), self.path.stat().st_size
        shapes, table = np.fromfile(other.path, ">i4"), other.file(".dbf").read_bytes()
        pointers = np.fromfile(other.file(".shx"), ">i4", offset=HEADER).reshape(-1, 2)
        shapes[pointers[:, 0] // 2] += count
        pointers[:, 0] += (size - HEADER) // 2
        bounds = np.frombuffer(shapes, "<f8", 4, 36)
        if count:
            old = np.fromfile(self.path, "<f8", 4, offset=36)
            bounds = np.concatenate([np.minimum(bounds, old)[:2], np.maximum(bounds, old)[2:]])
        for suffix, content in ((".shp", shapes[HEADER // 4 :]), (".shx", pointers)):
            with self.file(suffix).open("r+b") as file:
                length = file.seek(0, os.SEEK_END) + file.write(content.tobytes())
                file.seek(24)
                file.write(struct.pack(">i", length // 2))
                file.seek(36)
                file.write(struct.pack("<4d", *bounds))
        start, width = struct.unpack_from("<8xHH", table)
        with self.file(".dbf").open("r+b") as file:
            file.write(table[:4] + struct.pack("<I", count + len(pointers)))
            file.seek(start + width * count)
            file.write(table[start : start + width * len(pointers)] + _DBF_END)
        with self.file(".rows").open("ab") as file:
            file.write(other.file(".rows").read_bytes())


def places_of(pointers: NDArray[np.int64]) -> NDArray[np.int64]:
    """For each of some rows, where its shape starts in the .shp and how long it is, in bytes."""
    return pointers.view(">i4").reshape(-1, 2).astype(np.int64) * 2
