"""Vector data held in bytes: a GeoPackage, a zipped shapefile or GeoJSON."""

import io
import json
import re
import zipfile
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import shapely
from numpy.typing import NDArray
from pyproj import CRS, Transformer
from pyproj.exceptions import ProjError
from shapely.errors import ShapelyError

from pygeoportal import limits
from pygeoportal.errors import DocumentError, quoted
from pygeoportal.model.entry import Entry, key_of
from pygeoportal.model.notices import Concern, Warn
from pygeoportal.model.place.crs import find_crs
from pygeoportal.model.place.footprint import Geometry, on_globe
from pygeoportal.model.text.encoding import decode
from pygeoportal.model.text.strings import clean, fold, xml_safe

FORMAT = "geodata"
GEOPACKAGE, SHAPEFILE, GEOJSON = "application/geopackage+sqlite3", "application/zip", "application/geo+json"
SUFFIXES = {GEOPACKAGE: ".gpkg", SHAPEFILE: ".zip", GEOJSON: ".geojson"}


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


def layer_name(entry: Entry) -> str:
    """The name of the layer that shows a record's own data, if it has one."""
    if entry.record.format != FORMAT or not entry.facts.published:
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
    """The layers that have geometry. Raises DocumentError."""
    kind = data_media_type(content)
    try:
        tables = [_read_geojson(content, warn)] if kind == GEOJSON else _read_with_gdal(content, kind)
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
        raise DocumentError("the data hold no feature with a geometry")
    return tables


def _read_geojson(content: bytes, warn: Warn | None) -> Table:
    """Not with GDAL, which would fetch a CRS that the file gives as a link."""
    text, remark = decode(content)
    if remark and warn:
        warn(Concern.ENCODING, remark)
    root = json.loads(text, parse_constant=lambda _: None)
    features = root.get("features", [root if root.get("type") == "Feature" else {"geometry": root}])
    named = ((root.get("crs") or {}).get("properties") or {}).get("name")
    crs = CRS.from_epsg(find_crs(named).code if named else 4326)
    return _table(str(root.get("name") or root.get("title") or ""), str(root.get("description") or ""), crs, features)


def _read_with_gdal(content: bytes, kind: str) -> list[Table]:
    # Imported here, as it takes long and most loads never need it.
    import fiona
    from fiona.errors import FionaError
    from fiona.io import MemoryFile, ZipMemoryFile

    def read(layer: Any) -> Table:
        with layer:
            about, crs = layer.tags(), CRS.from_wkt(layer.crs_wkt) if layer.crs_wkt else None
            features = (feature.__geo_interface__ for feature in layer)
            return _table(about.get("IDENTIFIER") or layer.name, about.get("DESCRIPTION", ""), crs, features)

    try:
        if kind == GEOPACKAGE:
            with MemoryFile(content, ext=".gpkg") as file:
                return [read(fiona.open(file.name, layer=name, driver="GPKG")) for name in file.listlayers()]
        members = zipfile.ZipFile(io.BytesIO(content)).infolist()
        if sum(member.file_size for member in members) > limits.DOCUMENT_BYTES:
            raise DocumentError(f"the shapefile is larger than the limit of {limits.DOCUMENT_BYTES // 2**20} MiB")
        with ZipMemoryFile(content) as archive:
            names = [member.filename for member in members if member.filename.lower().endswith(".shp")]
            return [read(archive.open(name, enabled_drivers=["ESRI Shapefile"])) for name in names]
    except (FionaError, zipfile.BadZipFile, OSError, RuntimeError) as error:
        lacking = "; a shapefile needs its .shx and .dbf beside it" * (kind == SHAPEFILE)
        raise DocumentError(f"the data are damaged or incomplete{lacking}") from error


def _table(name: str, description: str, crs: CRS | None, features: Iterable[Mapping[str, Any]]) -> Table:
    shapes, rows = [], []
    for feature in features:
        if feature.get("geometry") and not (shape := shapely.geometry.shape(feature["geometry"])).is_empty:
            shapes.append(shape)
            rows.append({_text(key): _plain(value) for key, value in (feature.get("properties") or {}).items()})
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


def _plain(value: object) -> object:
    if value is None or isinstance(value, float) or (isinstance(value, int) and abs(value) < 2**63):
        return value
    return xml_safe(value if isinstance(value, str) else json.dumps(value, default=str, ensure_ascii=False))


def _text(value: object) -> str:
    return xml_safe(clean(str(value).replace("\0", "")))


def _holds_a_shapefile(content: bytes) -> bool:
    try:
        return any(name.lower().endswith(".shp") for name in zipfile.ZipFile(io.BytesIO(content)).namelist())
    except (zipfile.BadZipFile, ValueError, NotImplementedError):
        return False
