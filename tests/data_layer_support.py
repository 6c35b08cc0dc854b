"""A GeoPackage with two tables and awkward attributes."""

import fiona
import shapely
from pyproj import Transformer

COLUMNS = {"name": "str", "depth": "float", "visits": "int", "open": "bool", "built": "date", "seen": "datetime"}
COLUMNS |= {"photo": "bytes", "pH (lab)": "float", "pH [lab]": "str", "limit": "int"}
WELLS = [
    ((15, 50), ["Old  well", 12.5, 2**53 + 1, True, "1901-02-03", "2020-06-01T12:00:00Z", b"\x00\xff", 7.1, "<b>", 1]),
    ((15.5, 51), ["Źródło", float("inf"), 3, False, "1999-12-31", "2020-06-01T13:00:00+02:00", None, 6.0, None, 2]),
    ((16, 52), ["", 3.0, None, None, None, None, None, None, None, None]),
]
POND = shapely.box(13, 47, 14, 48)


def write_waters(path):
    """Features 1 to 3 are wells, in EPSG:32633, and 4 is a pond."""
    move, schema = Transformer.from_crs(4326, 32633, always_xy=True).transform, {"geometry": "Point"}
    with fiona.open(path, "w", layer="wells", schema=schema | {"properties": COLUMNS}, crs="EPSG:32633") as layer:
        for place, values in WELLS:
            shape, row = fiona.Geometry(move(*place), "Point"), dict(zip(COLUMNS, values, strict=True))
            layer.write(fiona.Feature(shape, properties=fiona.Properties(**row)))
    schema = {"geometry": "Polygon", "properties": {"name": "str", "fish": "str"}}
    with fiona.open(path, "w", layer="ponds", schema=schema, crs="EPSG:4326") as layer:
        layer.write({"geometry": POND.__geo_interface__, "properties": {"name": "Mill pond", "fish": "carp"}})
    return path
