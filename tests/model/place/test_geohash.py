import pytest

from pygeoportal.model.place.geohash import geohash


@pytest.mark.parametrize(
    ("longitude", "latitude", "expected"),
    [(10.40744, 57.64911, "u4pruydqq"), (0, 0, "s00000000"), (-180, -90, "000000000"), (180, 90, "zzzzzzzzz")],
)
def test_a_point_has_the_geohash_of_its_cell(longitude, latitude, expected):
    assert geohash(longitude, latitude) == expected
