"""Data files held in bytes, and the reading of vector data: a GeoPackage, a zipped shapefile or GeoJSON."""

import io
import json
import os
import re
import sqlite3
import zipfile
import zlib
from abc import abstractmethod
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from itertools import count
from pathlib import PurePosixPath
from typing import Any, TypeVar

import numpy as np
import shapely
from numpy.typing import NDArray
from pyproj import CRS, Transformer, datadir
from pyproj.exceptions import ProjError
from pyproj.network import set_network_enabled  # type: ignore[attr-defined]
from shapely.errors import ShapelyError

from pygeoportal import limits
from pygeoportal.errors import DocumentError, NoRecordError, quoted
from pygeoportal.formats.format import Format
from pygeoportal.formats.geodata_pictures import Picture
from pygeoportal.formats.geodata_vetting import vet_crs, vet_geopackage, vet_sidecar
from pygeoportal.model.entry import Entry, key_of
from pygeoportal.model.notices import Concern, Warn
from pygeoportal.model.place.crs import find_crs
from pygeoportal.model.place.footprint import Geometry, on_globe
from pygeoportal.model.record import Record
from pygeoportal.model.text.encoding import decode
from pygeoportal.model.text.strings import clean, fold, xml_safe
from pygeoportal.util.limited_process import Allowance, LimitedProcesses, StoppedError

T = TypeVar("T")
# The format of vector files, and all those whose documents are data.
FORMAT = "geodata"
FORMATS = (FORMAT, "datafile")
GEOPACKAGE, SHAPEFILE, GEOJSON = "application/geopackage+sqlite3", "application/zip", "application/geo+json"
NETCDF, GEOTIFF, PARQUET, CSV = "application/x-netcdf", "image/tiff", "application/vnd.apache.parquet", "text/csv"
BUNDLE = "application/zip"
# What is stored of a file that is left where it is: alone, or with its sidecars.
DESCRIPTION = "application/vnd.pygeoportal.data-description+json"
DESCRIPTION_BUNDLE = "application/vnd.pygeoportal.data-description+zip"
SUFFIXES = {GEOPACKAGE: ".gpkg", SHAPEFILE: ".zip", GEOJSON: ".geojson", NETCDF: ".nc", GEOTIFF: ".tif"}
SUFFIXES |= {PARQUET: ".parquet", CSV: ".csv", DESCRIPTION: ".json", DESCRIPTION_BUNDLE: ".zip"}
_SHAPEFILE_SUFFIXES = (".shp", ".shx", ".dbf", ".prj", ".cpg")
_DAMAGE = (sqlite3.Error, zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError)
_processes = LimitedProcesses()


@dataclass(frozen=True)
class Table:
    """One layer of a file, with its geometries in longitude and latitude."""

    name: str
    description: str
    # Empty if the file names none, and degrees were assumed.
    crs: str
    geometries: NDArray[np.object_]
    rows: list[dict[str, Any]]

    @cached_property
    def attributes(self) -> list[str]:
        return list(dict.fromkeys(name for row in self.rows for name in row))


class DataFormat(Format):
    """A format whose documents are data, and can be drawn."""

    @abstractmethod
    def layer(self, content: bytes) -> list[Table] | Picture:
        """What a map shows of a stored data file. Raises DocumentError."""

    def values_at(self, content: bytes, longitude: float, latitude: float) -> dict[str, Any]:
        """Of a raster, by the name of each band: its value at a place, or None. Raises DocumentError."""
        raise DocumentError("its format gives only a picture")


def holds_data(record: Record) -> bool:
    """Whether the stored document is the data themselves."""
    return record.format in FORMATS and record.format_id not in (DESCRIPTION, DESCRIPTION_BUNDLE)


def layer_name(entry: Entry) -> str:
    """The name of the layer that shows a record's own data, if it has one."""
    if entry.record.format not in FORMATS or entry.record.layer_kind == "none" or not entry.facts.published:
        return ""
    return f"{re.sub(r'[^a-z0-9]+', '_', fold(entry.title)).strip('_')[:40] or 'dataset'}_{key_of(entry.id)[:8]}"


def data_media_type(content: bytes) -> str:
    if content.startswith(b"SQLite format 3\0") and content[68:70] == b"GP":
        return GEOPACKAGE
    if content.startswith(b"PK\x03\x04"):
        return SHAPEFILE if _holds_a_shapefile(content) else ""
    start = content[:65536].replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe \t\r\n")
    return GEOJSON if start.startswith(b"{") and (b'"Feature' in start or b'"coordinates"' in start) else ""


def read_tables(content: bytes, warn: Warn | None = None) -> list[Table]:
    """The layers that have geometry, vetted and read in a process of limited time and memory. Raises DocumentError."""
    tables, remark = confined(_read, content, False, size=_unpacked_size(content))
    if remark and warn:
        warn(Concern.ENCODING, remark)
    return tables


def confined(function: Callable[..., T], *arguments: object, size: int, in_place: bool = False) -> T:
    """Calls a function in a process whose time and memory are limited by the size of the data. Raises DocumentError."""
    held = min(size, limits.STORED_DATA_BYTES) if in_place else size
    allowance = Allowance(
        limits.DATA_SECONDS + limits.DATA_SECONDS_PER_MIB * size // 2**20,
        limits.DATA_MEMORY_BYTES + limits.DATA_MEMORY_PER_BYTE * held,
    )
    try:
        result: T = _processes.call(_call_confined, function, arguments, allowance=allowance)
    except StoppedError as error:
        raise DocumentError(f"reading the data {error}") from error
    return result


def read_trusted_tables(content: bytes) -> list[Table]:
    """For the operator's own files, which may name a grid by its path. They are read in this process."""
    _unpacked_size(content)
    return _read(content, trusted=True)[0]


def _unpacked_size(content: bytes) -> int:
    """Raises DocumentError if a shapefile is too large."""
    if data_media_type(content) != SHAPEFILE:
        return len(content)
    size = sum(member.file_size for member in zipfile.ZipFile(io.BytesIO(content)).infolist())
    if size > limits.DOCUMENT_BYTES:
        raise DocumentError(f"the shapefile is larger than the limit of {limits.DOCUMENT_BYTES // 2**20} MiB")
    return size


def _call_confined(function: Callable[..., T], arguments: tuple[object, ...]) -> T:
    """Runs in the other process."""
    # A grid that is named without a path is then neither fetched, nor found anywhere but among PROJ's own files.
    set_network_enabled(False)
    os.chdir(datadir.get_data_dir().split(os.pathsep)[0])
    # What a view sorts is to count as memory, and not to fill a disk.
    os.environ.update(PROJ_NETWORK="OFF", OGR_SQLITE_PRAGMA="temp_store=MEMORY")
    return function(*arguments)


def _read(content: bytes, trusted: bool) -> tuple[list[Table], str | None]:
    """The tables, and any remark on the encoding."""
    kind, remark = data_media_type(content), None
    try:
        if kind == GEOJSON:
            text, remark = decode(content)
            tables = [_read_geojson(text)]
        else:
            tables = _read_with_gdal(content, kind, trusted)
    except (
        ValueError,
        TypeError,
        KeyError,
        AttributeError,
        IndexError,
        RecursionError,
        ShapelyError,
        ProjError,
    ) as error:
        raise DocumentError(f"the data cannot be read: {error}") from error
    if not (tables := [table for table in tables if table.rows]):
        raise NoRecordError("the data hold no feature with a geometry")
    return tables, remark


def _read_geojson(text: str) -> Table:
    """Not with GDAL, which would fetch a CRS that the file gives as a link."""
    root = json.loads(text, parse_constant=lambda _: None)
    features = root.get("features", [root if root.get("type") == "Feature" else {"geometry": root}])
    named = ((root.get("crs") or {}).get("properties") or {}).get("name")
    crs = CRS.from_epsg(find_crs(named).code if named else 4326)
    return _table(str(root.get("name") or root.get("title") or ""), str(root.get("description") or ""), crs, features)


def _read_with_gdal(content: bytes, kind: str, trusted: bool) -> list[Table]:
    # Imported here, as it takes long and most loads never need it.
    from fiona._err import CPLE_BaseError
    from fiona.errors import FionaError

    tables = []
    try:
        for name, layer in (_geopackage_layers if kind == GEOPACKAGE else _shapefile_layers)(content, trusted):
            if not trusted:
                # As GDAL has rewritten it.
                vet_crs(layer.crs_wkt)
            about, crs = layer.tags(), CRS.from_wkt(layer.crs_wkt) if layer.crs_wkt else None
            # Not by `__geo_interface__`, which encodes binary values in a way of its own.
            features = ({"geometry": one.geometry, "properties": dict(one.properties)} for one in layer)
            tables.append(_table(about.get("IDENTIFIER") or name, about.get("DESCRIPTION", ""), crs, features))
    except (FionaError, CPLE_BaseError, *_DAMAGE) as error:
        lacking = "; a shapefile needs its .shx and .dbf beside it" if kind == SHAPEFILE else ""
        raise DocumentError(f"the data are damaged or incomplete{lacking}") from error
    return tables


def _geopackage_layers(content: bytes, trusted: bool) -> Iterator[tuple[str, Any]]:
    import fiona

    if not trusted:
        vet_geopackage(content)
    with fiona.MemoryFile(content, ext=".gpkg") as file:
        yield from ((layer.name, layer) for layer in numbered_layers(file.name))


def numbered_layers(geopackage: str, **options: str) -> Iterator[Any]:
    """By number, since Fiona's list of layers offers the file to every driver."""
    import fiona

    for number in count():
        try:
            # It takes 0 for a name.
            layer = fiona.open(geopackage, layer=number or None, enabled_drivers=["GPKG"], **options)
        except fiona.errors.FionaError:
            raise
        except ValueError:
            # There are no more layers.
            return
        with layer:
            yield layer


def _shapefile_layers(content: bytes, trusted: bool) -> Iterator[tuple[str, Any]]:
    """Each is packed anew under a name of ours, so that GDAL sees no path, and no member but those vetted."""
    from fiona.io import ZipMemoryFile

    archive = zipfile.ZipFile(io.BytesIO(content))
    members = {(member.filename[:-4], member.filename[-4:].lower()): member for member in archive.infolist()}
    for stem in (stem for stem, suffix in members if suffix == ".shp" and not _is_resource_fork(stem)):
        with zipfile.ZipFile(packed := io.BytesIO(), "w") as plain:
            for suffix in _SHAPEFILE_SUFFIXES:
                if member := members.get((stem, suffix)):
                    part = archive.read(member)
                    plain.writestr(f"layer{suffix}", part if trusted else vet_sidecar(suffix, part))
        with (
            ZipMemoryFile(packed.getvalue()) as file,
            file.open("layer.shp", enabled_drivers=["ESRI Shapefile"]) as layer,
        ):
            yield PurePosixPath(stem.replace("\\", "/")).name, layer


def _is_resource_fork(name: str) -> bool:
    """macOS packs one beside each file, under the same suffix."""
    return PurePosixPath(name).name.startswith("._")


def _table(name: str, description: str, crs: CRS | None, features: Iterable[Mapping[str, Any]]) -> Table:
    shapes, rows = [], []
    for feature in features:
        if feature.get("geometry") and not (shape := shapely.geometry.shape(feature["geometry"])).is_empty:
            shapes.append(shape)
            rows.append(plain_row(feature.get("properties") or {}))
    return table_of(name, description, crs, shapes, rows)


def table_of(name: str, description: str, crs: CRS | None, shapes: list[Geometry], rows: list[dict[str, Any]]) -> Table:
    """Of shapes in `crs`, none of them empty, and a row for each. Raises DocumentError."""
    geometries = shapely.force_2d(np.array(shapes, object))
    crs = crs if crs and (crs.is_geographic or crs.is_projected) and "Undefined" not in crs.name else None
    if crs and shapes:
        move = Transformer.from_crs(crs, 4326, always_xy=True).transform
        geometries = shapely.transform(geometries, move, interleaved=False)
    bounds = np.abs(shapely.bounds(geometries)).reshape(-1, 2)
    if not (bounds <= [360, 90.001]).all():
        cause = (
            f"lie outside {crs.name}" if crs else "are not degrees, and no CRS is named (by a .prj, for a shapefile)"
        )
        raise DocumentError(f"the coordinates of {quoted(name or 'the features')} {cause}")
    for position in np.flatnonzero(bounds[:, 0].reshape(-1, 2).max(axis=1, initial=0) > 180):
        geometries[position] = _round_the_globe(geometries[position])
    code = crs and crs.to_epsg()
    return Table(_text(name), _text(description), f"EPSG:{code}" if code else crs.name if crs else "", geometries, rows)


def _round_the_globe(geometry: Geometry) -> Geometry:
    moved = on_globe(geometry)
    return geometry if moved.is_empty else moved


def plain_row(row: Mapping[str, object]) -> dict[str, Any]:
    """With only numbers and texts that XML can hold."""
    return {_text(key): _plain(value) for key, value in row.items()}


def _plain(value: object) -> object:
    if value is None or isinstance(value, float) or (isinstance(value, int) and abs(value) < 2**63):
        return value
    if isinstance(value, dict | list | tuple):
        return xml_safe(json.dumps(value, default=_plain, ensure_ascii=False))
    return value.hex() if isinstance(value, bytes) else xml_safe(str(value))


def _text(value: object) -> str:
    return xml_safe(clean(str(value).replace("\0", "")))


def _holds_a_shapefile(content: bytes) -> bool:
    try:
        return any(name.lower().endswith(".shp") for name in zipfile.ZipFile(io.BytesIO(content)).namelist())
    except (zipfile.BadZipFile, ValueError, NotImplementedError):
        return False
