import shapely

from pygeoportal.model.place.crs import find_crs


def test_a_projected_geometry_with_an_empty_part_is_brought_to_degrees():
    moved = find_crs("EPSG:3857").to_lonlat(shapely.from_wkt("MULTILINESTRING (EMPTY, (0 0, 111320 0))"))
    assert round(moved.length, 3) == 1
