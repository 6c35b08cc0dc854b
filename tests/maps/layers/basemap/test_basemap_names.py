"""Which names the base map has, and where."""

from dataclasses import replace
from itertools import combinations

import numpy as np
import pytest
import shapely

from pygeoportal.errors import ConfigurationError
from pygeoportal.maps.render.styles import read_style
from pygeoportal.model.place.boxes import Box

VIEWS = [
    (10, 30, 1, 3857),
    (10, 48, 4, 3857),
    (8, 50, 7, 3857),
    (180, -30, 4, 3857),
    (180, 20, 2, 4326),
    (-75, 41, 6, 4326),
    (0, 80, 4, 3413),
]


def placed(layer, view):
    return [setting for setting, _, _ in layer.names.placed(view, layer.styles["default"])]


def names_in(layer, view):
    return {setting.text.replace("\n", " ") for setting in placed(layer, view)}


def quarter(view, column, row):
    west, south, east, north = view.extent
    across, up = (east - west) / 2, (north - south) / 2
    box = Box(west + column * across, north - (row + 1) * up, west + (column + 1) * across, north - row * up)
    return replace(view, extent=box, width=view.width // 2, height=view.height // 2)


@pytest.mark.parametrize(
    ("where", "shown", "absent"),
    [
        ((0, 0, 1), {"Africa", "Indian Ocean"}, {"Brazil", "London"}),
        ((0, 20, 2), {"Brazil", "Algeria", "North Atlantic"}, {"Africa", "London"}),
        ((10, 50, 4), {"Germany", "North Sea", "Paris", "Warsaw"}, {"Kassel"}),
        ((-100, 40, 4), {"United States", "Texas", "Chicago"}, {"Boulder"}),
        ((-87, 47, 6), {"Lake Superior"}, set()),
        ((10.46, 51.08, 11), {"Mihla"}, {"Germany"}),
    ],
)
def test_names_follow_the_scale(basemap, view_of, where, shown, absent):
    names = names_in(basemap(), view_of(*where))
    assert shown <= names
    assert not absent & names


@pytest.mark.parametrize("scale", [1, 2])
@pytest.mark.parametrize("where", VIEWS)
def test_tiles_join_into_the_picture_of_the_whole(basemap, view_of, pixels, where, scale):
    view = view_of(*where, scale=scale)
    whole = pixels(basemap(), view, "names")
    tiles = [np.hstack([pixels(basemap(), quarter(view, column, row), "names") for column in (0, 1)]) for row in (0, 1)]
    assert (whole != 128).any()
    assert np.abs(np.vstack(tiles) - whole).max() <= 12


def test_double_resolution_has_the_same_names_in_the_same_places(basemap, view_of):
    assert placed(basemap(), view_of(10, 48, 5, scale=2)) == placed(basemap(), view_of(10, 48, 5))


def test_each_copy_of_the_world_has_the_same_names(basemap, view_of, pixels):
    east, west = (pixels(basemap(), view_of(longitude, -20, 4), "names") for longitude in (180, -180))
    assert np.abs(east - west).max() <= 12
    assert {"Fiji", "Auckland"} <= names_in(basemap(), view_of(-180, -25, 4))


@pytest.mark.parametrize("language", ["en", "ru"])
@pytest.mark.parametrize("where", VIEWS)
def test_all_ink_lies_in_rooms_that_do_not_meet(basemap, view_of, pixels, where, language):
    layer, view, rooms = basemap(language), view_of(*where), []
    west, south, east, north = view.extent
    for setting, x, y in layer.names.placed(view, layer.styles["names"]):
        column, row = (x - west) / (east - west) * view.width, (y - south) / (north - south) * view.height
        rooms.append(shapely.box(*(np.array(setting.box) + [column - setting.x, row - setting.y] * 2)))
    assert not any(one.intersects(other) for one, other in combinations(rooms, 2))
    # Letters are darker than the ground, and their halos lighter.
    rows, columns = np.nonzero(pixels(layer, view, "names")[::-1, :, 0] < 115)
    assert len(rows)
    assert shapely.contains_xy(shapely.union_all(rooms).buffer(2), columns + 0.5, rows + 0.5).all()


@pytest.mark.parametrize("where", [(15, 45, 4), (120, 10, 4), (-80, 15, 4), (45, 15, 4)])
def test_countries_are_named_on_land_and_seas_on_water(basemap, view_of, pixels, where):
    layer, view, seen = basemap(), view_of(*where, size=768), set()
    picture, (west, south, east, north) = pixels(layer, view, "plain"), view.extent
    is_water = picture[..., 2] > picture[..., 0] + 10
    for setting, x, y in layer.names.placed(view, layer.styles["default"]):
        column, row = int((x - west) / (east - west) * 768), int((north - y) / (north - south) * 768)
        if not setting.dot and 2 < column < 765 and 2 < row < 765:
            seen.add(on_water := setting.part in ("sea_name", "ocean_name"))
            assert (is_water[row - 2 : row + 3, column - 2 : column + 3].mean() > 0.5) == on_water, setting.text
    assert seen == {True, False}


@pytest.mark.parametrize(
    ("language", "expected"),
    [("de", {"Frankreich", "Nordsee", "Rom"}), ("ru", {"Франция", "North Sea"}), ("ja", {"France", "Rome"})],
)
def test_names_are_in_the_language_where_it_and_the_font_have_them(basemap, view_of, language, expected):
    assert expected <= names_in(basemap(language), view_of(10, 48, 4))


@pytest.mark.parametrize("style", ["plain", "lines"])
def test_some_styles_have_no_names(basemap, view_of, style):
    layer = basemap()
    assert not list(layer.names.placed(view_of(10, 48, 4), layer.styles[style]))


def test_a_style_whose_names_cannot_be_measured_is_refused(basemap, tmp_path):
    text = '<TextSymbolizer face-name="DejaVu Sans Book" size="[size]">[name]</TextSymbolizer>'
    (path := tmp_path / "own.xml").write_text(f'<Map><Style name="town_name"><Rule>{text}</Rule></Style></Map>')
    with pytest.raises(ConfigurationError, match=r"style own .*town_name.*\[size\]"):
        basemap(styles={"own": read_style(path, "own")})
