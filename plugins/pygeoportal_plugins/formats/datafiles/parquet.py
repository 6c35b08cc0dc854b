"""GeoParquet. This runs in the limited process."""

import json
import re
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date
from decimal import Decimal
from pathlib import Path
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq
import shapely
from numpy.typing import NDArray
from pyproj import CRS
from pyproj.exceptions import ProjError
from shapely.errors import ShapelyError

from pygeoportal.plugin import Attribute, DocumentError, NoRecordError
from pygeoportal.plugin.place import Table, plain_row, table_of
from pygeoportal_plugins.formats.datafiles.places import Extent, add_bounds, earthly_crs
from pygeoportal_plugins.formats.datafiles.survey import Box, Survey, features_sentence

_TIME = re.compile(r"(?:start_|end_)?(?:date_?time|date|time|timestamp)", re.IGNORECASE)
_ROWS_AT_ONCE = 20_000


def survey(file: bytes | Path) -> Survey:
    found = Survey("GeoParquet")
    with _opened(file) as (parquet, column, about):
        names, kinds = _attribute_names(parquet), {kind.split()[0] for kind in about.get("geometry_types") or ()}
        if crs := _crs(about, found):
            if isinstance(file, Path) and (bounds := _stated_bounds(parquet, about)):
                add_bounds(found, bounds, crs)
            else:
                kinds |= _add_rows(found, parquet, column, about, crs)
        found.period, count = _period(parquet), parquet.metadata.num_rows
    found.attributes, found.layer_kind = list(map(Attribute, names)), "vector" if found.boxes else "none"
    system = next(iter(found.reference_systems), "no known reference system")
    found.contents = features_sentence("The table", count, kinds, system, names)
    return found


def layer(content: bytes) -> list[Table]:
    with _opened(content) as (parquet, column, about):
        table = parquet.read(use_threads=False)
        shapes = _shapes(table[column].combine_chunks(), about)
        kept, rows = _is_present(shapes), table.select(_attribute_names(parquet))
        values = rows.filter(pa.array(kept)).to_pylist() if rows.num_columns else [{}] * int(kept.sum())
        plain = [plain_row({name: _value(value) for name, value in row.items()}) for row in values]
        return [table_of("", "", _crs(about, Survey("")), list(shapes[kept]), plain)]


@contextmanager
def _opened(file: bytes | Path) -> Iterator[tuple[Any, str, dict[str, Any]]]:
    """The file, the name of its primary geometry column, and what it says of that."""
    try:
        with pq.ParquetFile(pa.OSFile(bytes(file)) if isinstance(file, Path) else pa.BufferReader(file)) as parquet:
            if b"geo" not in (metadata := parquet.metadata.metadata or {}):
                raise NoRecordError("it is Parquet, but has no `geo` metadata that name a geometry column")
            geo = json.loads(metadata[b"geo"])
            yield parquet, geo["primary_column"], geo["columns"][geo["primary_column"]]
    except (
        pa.ArrowException,
        OSError,
        ValueError,
        KeyError,
        TypeError,
        AttributeError,
        IndexError,
        ShapelyError,
        ProjError,
    ) as error:
        raise DocumentError(f"the GeoParquet file is damaged or incomplete: {error}") from error


def _attribute_names(parquet: Any) -> list[str]:
    """Without geometries, their boxes, and the index that pandas adds."""
    columns = json.loads(parquet.metadata.metadata[b"geo"])["columns"]
    boxes = {path[0] for about in columns.values() for path in _covering(about).values()}
    return [
        name
        for name in parquet.schema_arrow.names
        if name not in {*columns, *boxes} and not name.startswith("__index_level_")
    ]


def _covering(about: dict[str, Any]) -> dict[str, list[str]]:
    return (about.get("covering") or {}).get("bbox") or {}


def _crs(about: dict[str, Any], found: Survey) -> CRS | None:
    """With none given, it is degrees; null says that it is not known."""
    written = about.get("crs", "OGC:CRS84") or ""
    if isinstance(written, dict):
        # Only a description: no file that it names is opened before it has been vetted as WKT.
        code = written.get("id") or {}
        written = (
            f"{code['authority']}:{code['code']}"
            if code.get("authority") in ("EPSG", "OGC")
            else CRS.from_json_dict(written).to_wkt()
        )
    return earthly_crs(written, found)


def _stated_bounds(parquet: Any, about: dict[str, Any]) -> Box | None:
    if box := about.get("bbox"):
        return box[0], box[1], box[len(box) // 2], box[len(box) // 2 + 1]
    covering = _covering(about)
    ranges = [_range(parquet, ".".join(covering.get(side, ()))) for side in ("xmin", "ymin", "xmax", "ymax")]
    west, south, east, north = ranges
    return (west[0], south[0], east[1], north[1]) if west and south and east and north else None


def _range(parquet: Any, path: str) -> tuple[Any, Any] | None:
    """The least and greatest value of a column, if every row group states them."""
    metadata, paths = parquet.metadata, [column.path for column in parquet.schema]
    if path not in paths:
        return None
    groups = [metadata.row_group(at).column(paths.index(path)).statistics for at in range(metadata.num_row_groups)]
    groups = [group for group in groups if group is None or group.num_values]
    if not groups or not all(group and group.has_min_max for group in groups):
        return None
    return min(group.min for group in groups), max(group.max for group in groups)


def _period(parquet: Any) -> tuple[str, str] | None:
    timed = (
        field for field in parquet.schema_arrow if pa.types.is_timestamp(field.type) or pa.types.is_date(field.type)
    )
    ranges = [_range(parquet, field.name) for field in timed if _TIME.fullmatch(field.name)]
    moments = sorted(moment.isoformat() for ends in ranges for moment in ends or ())
    return (moments[0], moments[-1]) if moments else None


def _add_rows(found: Survey, parquet: Any, column: str, about: dict[str, Any], crs: CRS) -> set[str]:
    """Gives the kinds of shape."""
    extent, kinds = Extent(), set[str]()
    for batch in parquet.iter_batches(_ROWS_AT_ONCE, columns=[column], use_threads=False):
        shapes = _shapes(batch.column(0), about)
        shapes = shapes[_is_present(shapes)]
        kinds |= {shapes[at].geom_type for at in np.unique(shapely.get_type_id(shapes), return_index=True)[1]}
        extent.add(table_of("", "", crs, list(shapes), []).geometries)
    found.boxes = extent.boxes()
    return kinds


def _is_present(shapes: NDArray[np.object_]) -> NDArray[np.bool_]:
    return np.asarray(~shapely.is_missing(shapes) & ~shapely.is_empty(shapes))


def _shapes(column: Any, about: dict[str, Any]) -> NDArray[np.object_]:
    column, encoding = getattr(column, "storage", column), about.get("encoding", "WKB").lower()
    if encoding == "wkb":
        return np.asarray(shapely.from_wkb(column.to_numpy(zero_copy_only=False), on_invalid="ignore"))
    # The native encodings nest their coordinates just as GeoJSON does.
    nested = (_coordinates(value) if value else None for value in column.to_pylist())
    shapes = (shapely.geometry.shape({"type": encoding, "coordinates": one}) if one else None for one in nested)
    return np.fromiter(shapes, object)


def _coordinates(value: Any) -> Any:
    if isinstance(value, dict):
        return (value["x"], value["y"]) if np.isfinite([value["x"], value["y"]]).all() else None
    return list(map(_coordinates, value))


def _value(value: object) -> object:
    return value.isoformat() if isinstance(value, date) else float(value) if isinstance(value, Decimal) else value
