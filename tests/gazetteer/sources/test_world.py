import pytest

from pygeoportal.gazetteer.sources.areas import area_entries
from pygeoportal.gazetteer.sources.cldr import territory_names
from pygeoportal.gazetteer.sources.geonames import read_countries, read_towns
from pygeoportal.gazetteer.sources.tables import read_table
from pygeoportal.model.place.boxes import Box, query_box


def point(longitude, latitude):
    return Box(longitude, latitude, longitude, latitude)


@pytest.mark.parametrize(
    ("name", "inside", "outside"),
    [
        ("France", [(2.35, 48.86), (9.1, 42.1)], [(-52.3, 4.9), (-8, 46), (13.4, 52.5)]),
        ("Italy", [(12.5, 41.9), (9.1, 39.2)], [(15, 34.9)]),
        ("Alaska", [(-149.9, 61.2), (173.2, 52.9)], [(0, 60), (-123, 49)]),
        ("Russia", [(20.5, 54.7), (-173.2, 64.4)], [(-150, 61), (10, 60)]),
        ("Fiji", [(178.4, -18.1), (-178.8, -18.2)], [(0, -18)]),
        ("Pacific Ocean", [(150, 0), (-120, 0)], [(-30, 0), (70, 0)]),
        ("Chukotka", [(177.5, 64.7), (-173.2, 64.4)], [(130, 64)]),
        ("Brittany", [(-4.5, 48.4), (-1.7, 48.1)], [(2.35, 48.86)]),
        ("Guangdong", [(113.3, 23.1)], [(121.5, 25)]),
        # Its west has no town.
        ("Tibet", [(91.1, 29.7), (84, 33)], [(104, 30.7)]),
        # GeoNames files a town in the far west of China under it.
        ("Jiangsu", [(118.8, 32.1)], [(110, 32)]),
        ("Longyearbyen", [(15.6, 78.22)], [(15.6, 78.3)]),
        ("Tokyo", [(139.85, 35.75)], [(140.4, 35.7)]),
    ],
)
def test_a_box_holds_its_place_and_little_else(world, name, inside, outside):
    box = world.named(name)[0].box
    assert [one for one in inside + outside if box.covers(point(*one))] == inside


def test_every_country_holds_nearly_all_its_towns(world):
    boxes = {}
    for code, country in read_countries().items():
        if territory_names(code):
            boxes[code] = next(one.box for one in world.named(country.name) if one.kind in ("country", "continent"))
    held = {}
    for town in read_towns():
        held.setdefault(town.country, []).append(boxes[town.country].covers(point(town.longitude, town.latitude)))
    assert len(held) > 240
    assert [code for code, towns in held.items() if sum(towns) < 0.9 * len(towns)] == []


@pytest.mark.parametrize(
    "label",
    [
        "Lyon, Auvergne-Rhône-Alpes, France",
        "Rotterdam, South Holland, Netherlands",
        "Hanover, Lower Saxony, Germany",
        "Stavanger, Rogaland, Norway",
        "Debrecen, Hajdú-Bihar, Hungary",
        "Shenzhen, Guangdong, China",
        "Pune, Mahārāshtra, India",
        "Manaus, Amazonas, Brazil",
        "Yakutsk, Sakha, Russia",
        "Perth, Western Australia, Australia",
    ],
)
def test_a_town_lies_in_its_division(world, label):
    town = world.named(label.partition(",")[0])[0]
    assert town.label == label
    assert world.named(town.within)[0].box.covers(point(*town.box.centre))


def test_each_area_of_our_own_tables_is_what_its_name_finds(world):
    for area in area_entries():
        assert query_box(area.box) == area.box
        assert world.prominent(area.name).box == area.box, area.name


def test_each_listed_town_is_one_that_geonames_has(world):
    for row in read_table("town_names"):
        country = territory_names(row["country"])["en"]
        towns = [one for one in world.named(f"{row['en']} {country}", "de") if one.kind == "town"]
        assert towns[0].name == row["de"] or not row["de"]
        assert world.prominent(row["en"])
