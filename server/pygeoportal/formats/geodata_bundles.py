"""A data file and the sidecars that describe it, kept together in one zip archive."""

import io
import os
import zipfile
import zlib
from collections.abc import Mapping
from typing import NamedTuple

from pygeoportal import limits
from pygeoportal.errors import DocumentError
from pygeoportal.formats.syntaxes import check_size
from pygeoportal.model.text.strings import xml_safe

VECTOR_SUFFIXES = (".gpkg", ".shp", ".geojson")
# Of several data files with one stem, the first in this order gets the sidecars that bear only that stem.
DATA_SUFFIXES = (*VECTOR_SUFFIXES, ".tif", ".tiff", ".nc", ".nc4", ".parquet", ".geoparquet", ".csv", ".tsv")
_STEM_SUFFIXES = (".qmd", ".yml", ".yaml")
SIDECAR_SUFFIXES = (".xml", *_STEM_SUFFIXES)
_ZIP = b"PK\x03\x04"
# For data that were sent with no name.
_STARTS = {b"SQLite": ".gpkg", b"{": ".geojson", b"II": ".tif", b"MM\0": ".tif", b"CDF": ".nc", b"\x89HDF": ".nc"}
_STARTS |= {b"PAR1": ".parquet"}
_UNREADABLE = (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, ValueError)


class Bundle(NamedTuple):
    # The data file's name, if the archive tells it.
    name: str
    data: bytes
    sidecars: Mapping[str, bytes]


def data_names(sidecar: str) -> list[str]:
    """The names of the data files that a file of this name may describe, the likeliest first."""
    stem, suffix = os.path.splitext(sidecar)
    if suffix.lower() in SIDECAR_SUFFIXES and stem.lower().endswith(DATA_SUFFIXES):
        return [stem]
    is_by_stem = suffix.lower() in _STEM_SUFFIXES
    return [stem + spelled for ending in DATA_SUFFIXES for spelled in (ending, ending.upper()) if is_by_stem]


def sidecar_names(data: str) -> list[str]:
    if not data.lower().endswith(DATA_SUFFIXES):
        return []
    starts = [(data, SIDECAR_SUFFIXES), (os.path.splitext(data)[0], _STEM_SUFFIXES)]
    return [start + spelled for start, endings in starts for ending in endings for spelled in (ending, ending.upper())]


def pack(bundle: Bundle) -> bytes:
    """The bytes depend on nothing but the names and the contents. A shapefile is an archive already."""
    is_archive = bundle.data.startswith(_ZIP)
    packed = io.BytesIO(_without(bundle.data, bundle.sidecars) if is_archive else b"")
    with zipfile.ZipFile(packed, "a") as archive:
        for name, content in [*([] if is_archive else [(bundle.name, bundle.data)]), *sorted(bundle.sidecars.items())]:
            archive.writestr(zipfile.ZipInfo(xml_safe(name)), content)
    return packed.getvalue()


def data_name(content: bytes, file_name: str) -> str:
    """The name by which a sidecar can be packed with these data; empty if there is none."""
    if content.startswith(_ZIP):
        names = zipfile.ZipFile(io.BytesIO(content)).namelist()
        shapefiles = [name for name in names if name.lower().endswith(".shp") and "__MACOSX/" not in name]
        return shapefiles[0] if len(shapefiles) == 1 else ""
    if file_name.lower().endswith(DATA_SUFFIXES):
        return file_name
    suffix = next((suffix for start, suffix in _STARTS.items() if content.lstrip().startswith(start)), ".csv")
    return f"{os.path.splitext(file_name)[0] or 'data'}{suffix}"


def _without(content: bytes, sidecars: Mapping[str, bytes]) -> bytes:
    """An archive without the sidecars that are to be replaced."""
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        kept = [name for name in archive.namelist() if name not in sidecars]
        if len(kept) == len(archive.namelist()):
            return content
        with zipfile.ZipFile(packed := io.BytesIO(), "w") as copy:
            for name in kept:
                copy.writestr(archive.getinfo(name), _member(archive, name))
    return packed.getvalue()


def unpack(content: bytes) -> Bundle:
    """Anything but such an archive is data with no sidecar. Raises DocumentError."""
    alone = Bundle("", content, {})
    try:
        archive = zipfile.ZipFile(io.BytesIO(content)) if content.startswith(_ZIP) else None
    except _UNREADABLE:
        return alone
    if archive is None or not 1 < len(names := archive.namelist()) <= limits.ARCHIVE_MEMBERS:
        return alone
    shapefiles = [name for name in names if name.lower().endswith(".shp") and "__MACOSX/" not in name]
    # What stands for a large file bears its name and `.json`.
    member = shapefiles[0] if shapefiles else names[0]
    name = member.removesuffix(".json")
    sidecars = sorted(set(sidecar_names(name)).intersection(names))
    if not sidecars or len(shapefiles) > 1 or not (shapefiles or len(names) == len(sidecars) + 1):
        return alone
    check_size(sum(one.file_size for one in archive.infolist()))
    try:
        data = content if shapefiles else _member(archive, member)
        found = {os.path.basename(one): _member(archive, one) for one in sidecars}
    except _UNREADABLE as error:
        raise DocumentError("the archive is damaged") from error
    return Bundle(os.path.basename(name), data, found)


def _member(archive: zipfile.ZipFile, name: str) -> bytes:
    with archive.open(name) as file:
        return file.read(archive.getinfo(name).file_size)
