"""Helpers for plugins that read coordinates or vector data."""

from pygeoportal.formats.extents import add_projected_box, add_spatial
from pygeoportal.formats.geodata import GEOJSON, GEOPACKAGE, SHAPEFILE, Table, data_media_type, read_tables
from pygeoportal.model.place.coordinates import read_angles, read_degrees, read_numbers, read_place
from pygeoportal.model.place.footprint import Geometry

__all__ = [
    "GEOJSON",
    "GEOPACKAGE",
    "SHAPEFILE",
    "Geometry",
    "Table",
    "add_projected_box",
    "add_spatial",
    "data_media_type",
    "read_angles",
    "read_degrees",
    "read_numbers",
    "read_place",
    "read_tables",
]
