"""What the headers of a GeoPackage or a shapefile say, when it is too large to be read."""

import sqlite3
from collections.abc import Iterator
from contextlib import closing
from pathlib import Path
from typing import Any, NamedTuple

from pygeoportal.errors import DocumentError
from pygeoportal.formats.geodata import confined, numbered_layers
from pygeoportal.formats.geodata_vetting import vet_crs, vet_database, vet_sidecar


class Header(NamedTuple):
    name: str
    description: str
    # As WKT; empty if the file names none.
    crs: str
    bounds: tuple[float, float, float, float]
    features: int
    geometry_type: str
    attributes: list[str]


def read_headers(path: Path) -> list[Header]:
    """Of the layers that have geometry. Raises DocumentError."""
    return confined(_read, path.absolute(), size=path.stat().st_size, in_place=True)


def _read(path: Path) -> list[Header]:
    from fiona._err import CPLE_BaseError
    from fiona.errors import FionaError

    is_shapefile = path.suffix.lower() == ".shp"
    try:
        layers = _shapefile(path) if is_shapefile else _geopackage(path)
        return [_header(layer) for layer in layers if layer.schema["geometry"] != "None" and len(layer)]
    except (FionaError, CPLE_BaseError, sqlite3.Error, OSError) as error:
        lacking = "; a shapefile needs its .shx and .dbf beside it" if is_shapefile else ""
        raise DocumentError(f"the data are damaged or incomplete{lacking}") from error


def _geopackage(path: Path) -> Iterator[Any]:
    # Immutable, so that nothing is written beside it.
    with closing(sqlite3.connect(f"{path.as_uri()}?immutable=1", uri=True)) as database:
        vet_database(database)
    yield from numbered_layers(str(path), IMMUTABLE="YES")


def _shapefile(path: Path) -> Iterator[Any]:
    import fiona

    for suffix in (".prj", ".PRJ", ".cpg", ".CPG"):
        if (beside := path.with_suffix(suffix)).is_file():
            vet_sidecar(suffix.lower(), beside.read_bytes().replace(b"\0", b""))
    with fiona.open(path, enabled_drivers=["ESRI Shapefile"]) as layer:
        yield layer


def _header(layer: Any) -> Header:
    vet_crs(layer.crs_wkt)
    about, kind = layer.tags(), layer.schema["geometry"].removeprefix("3D ").removeprefix("Multi")
    texts = about.get("IDENTIFIER") or layer.name, about.get("DESCRIPTION", ""), layer.crs_wkt
    return Header(*texts, layer.bounds, len(layer), kind, list(layer.schema["properties"]))
