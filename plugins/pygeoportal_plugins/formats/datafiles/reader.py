"""The format of data files other than GeoPackages, shapefiles and GeoJSON, and of what stands for any large one."""

from collections.abc import Iterable
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path
from typing import Any, NamedTuple

from pygeoportal.plugin import Document, DocumentError, Draft, Part, place
from pygeoportal.plugin.data import read_json
from pygeoportal.plugin.place import DataFormat, Picture, Table, confined, unpack_bundle
from pygeoportal.plugin.text import decode, xml_safe
from pygeoportal_plugins.formats.datafiles.records import fill
from pygeoportal_plugins.formats.datafiles.survey import KEY, Survey
from pygeoportal_plugins.formats.datafiles.table_columns import find_layout


class _Kind(NamedTuple):
    media_type: str
    # The module beside this one that reads it, with the functions `survey` and `layer`.
    module: str
    signatures: tuple[bytes, ...] = ()
    # What it needs of the extra `data`.
    library: str = ""


_TABLE = _Kind(place.CSV, "table")
_BINARY = (
    _Kind(place.NETCDF, "netcdf", (b"CDF\1", b"CDF\2", b"CDF\5", b"\x89HDF\r\n\x1a\n"), "netCDF4"),
    _Kind(place.GEOTIFF, "geotiff", (b"II*\0", b"MM\0*", b"II+\0", b"MM\0+")),
    _Kind(place.PARQUET, "parquet", (b"PAR1",), "pyarrow"),
)


class DataFile(DataFormat):
    title = "spatial data"
    syntaxes = ("binary", "text", "json")
    suffixes = read_in_place = (".nc", ".nc4", ".tif", ".tiff", ".parquet", ".geoparquet", ".csv", ".tsv")
    signs = (KEY,)
    is_fallback = True

    def accepts(self, document: Document) -> bool:
        # A stored description is read again under the name of its file, which may be that of a table.
        if _is_description(document.content):
            return True
        if document.syntax == "json":
            return KEY in document.fields
        if document.syntax == "text":
            return find_layout(document.text) is not None
        bundle = unpack_bundle(document.content)
        if bundle.sidecars and not _is_description(bundle.data):
            return not place.data_media_type(bundle.data)
        return bool(bundle.sidecars) or _kind(bundle.data) is not _TABLE

    def split(self, document: Document) -> Iterable[Part] | None:
        if not (document.is_partial and document.path):
            return None
        found = _run(_kind(document.content), "survey", document.path.absolute())
        return [described_in_place(found, document.path)]

    def read(self, document: Document, draft: Draft) -> None:
        if document.is_partial:
            raise DocumentError("only the start of the file was read")
        name, data, sidecars = unpack_bundle(document.content)
        if document.syntax == "json" or _is_description(data):
            found = Survey.from_fields(document.fields or read_json(decode(data)[0])[0])
            media_type = place.DESCRIPTION_BUNDLE if sidecars else place.DESCRIPTION
        else:
            found = _run(kind := _kind(data), "survey", data)
            found.file_name, media_type = name or document.name, place.BUNDLE if sidecars else kind.media_type
        fill(draft, found, document, sidecars)
        draft.record.format_id = media_type

    def layer(self, content: bytes) -> list[Table] | Picture:
        drawn: list[Table] | Picture = _run(_kind(content), "layer", content)
        return drawn

    def values_at(self, content: bytes, longitude: float, latitude: float) -> dict[str, Any]:
        values: dict[str, Any] = _run(_kind(content), "values_at", content, longitude, latitude)
        return values


def described_in_place(found: Survey, path: Path) -> Part:
    found.file_name, found.size, found.layer_kind = xml_safe(path.name), path.stat().st_size, "none"
    return Part("", found.to_json())


def _is_description(content: bytes) -> bool:
    return content.startswith(b"{") and KEY.encode() in content[:100]


def _kind(content: bytes) -> _Kind:
    return next((kind for kind in _BINARY if content.startswith(kind.signatures)), _TABLE)


def _run(kind: _Kind, function: str, file: bytes | Path, *more: object) -> Any:
    if kind.library and not find_spec(kind.library):
        raise DocumentError(
            f"reading this file needs {kind.library}, which is not installed; run: pip install 'pygeoportal[data]'"
        )
    size = file.stat().st_size if isinstance(file, Path) else len(file)
    return confined(_call, kind.module, function, file, *more, size=size, in_place=isinstance(file, Path))


def _call(module: str, function: str, file: bytes | Path, *more: object) -> Any:
    """Runs in the limited process, so only that imports the heavy libraries."""
    return getattr(import_module(f"{__package__}.{module}"), function)(file, *more)
