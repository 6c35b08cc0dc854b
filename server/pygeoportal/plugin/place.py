"""Helpers for plugins that read coordinates or spatial data."""

from pygeoportal.formats.extents import add_projected_box, add_spatial
from pygeoportal.formats.geodata import (
    BUNDLE,
    CSV,
    DESCRIPTION,
    DESCRIPTION_BUNDLE,
    GEOJSON,
    GEOPACKAGE,
    GEOTIFF,
    NETCDF,
    PARQUET,
    SHAPEFILE,
    DataFormat,
    Table,
    confined,
    data_media_type,
    plain_row,
    read_tables,
    table_of,
)
from pygeoportal.formats.geodata_bundles import Bundle
from pygeoportal.formats.geodata_bundles import unpack as unpack_bundle
from pygeoportal.formats.geodata_cells import band_values, cell_at
from pygeoportal.formats.geodata_headers import Header, read_headers
from pygeoportal.formats.geodata_pictures import (
    Picture,
    is_coloured,
    make_picture,
    paint,
    palette_of,
    stretch_of,
    usual_range,
)
from pygeoportal.formats.geodata_vetting import sealed, vet_crs
from pygeoportal.model.place.coordinates import read_angles, read_degrees, read_numbers, read_place
from pygeoportal.model.place.footprint import Geometry

__all__ = [
    "BUNDLE",
    "CSV",
    "DESCRIPTION",
    "DESCRIPTION_BUNDLE",
    "GEOJSON",
    "GEOPACKAGE",
    "GEOTIFF",
    "NETCDF",
    "PARQUET",
    "SHAPEFILE",
    "Bundle",
    "DataFormat",
    "Geometry",
    "Header",
    "Picture",
    "Table",
    "add_projected_box",
    "add_spatial",
    "band_values",
    "cell_at",
    "confined",
    "data_media_type",
    "is_coloured",
    "make_picture",
    "paint",
    "palette_of",
    "plain_row",
    "read_angles",
    "read_degrees",
    "read_headers",
    "read_numbers",
    "read_place",
    "read_tables",
    "sealed",
    "stretch_of",
    "table_of",
    "unpack_bundle",
    "usual_range",
    "vet_crs",
]
