"""schema.org as repositories publish it."""

import pytest

from pygeoportal.formats.reader import Reader
from pygeoportal.settings import Settings
from support import SHARED, ms, need, read, warnings_of

FOLDER = SHARED / "formats" / "schemaorg"


@pytest.fixture(autouse=True)
def samples():
    need(FOLDER.is_dir(), "the schema.org samples")


def sample(name):
    return read((FOLDER / f"sdo-{name}").read_bytes())


def test_every_file_loads_and_only_a_catalogue_gives_several_records():
    reader = Reader(Settings())
    counts = {path.name: len(reader.submissions(path.read_bytes(), path.name)) for path in FOLDER.iterdir()}
    assert {name: count for name, count in counts.items() if count != 1} == {"sdo-geocodes-16.json": 2}


@pytest.mark.parametrize(
    ("name", "box"),
    [
        ("02.json", (-77.775, -70.628, -58.744, -52.366)),
        ("14.html", (120.191, 21.864, -123.860, 50.502)),
        ("09.json", (-77.077, 33.919, -76.392, 34.718)),
        ("05.jsonld", (-97.639, 18.836, -79.618, 30.111)),
        ("06.json", (-120.906, 35.158, -120.749, 35.277)),
        ("11.json", (-180, 50.0, 180, 88.333)),
        ("22.json", (-180, -90, 180, 90)),
        ("26.jsonld", (-122.531, 41.514, -122.379, 41.722)),
    ],
)
def test_the_order_of_the_axes_is_found(name, box):
    found = sample(f"geocodes-{name}").footprint.all_boxes()
    assert [tuple(one) for one in found] == [pytest.approx(box, abs=0.001)]


def test_an_open_end_is_ongoing():
    assert [(one.lower, one.upper) for one in sample("geocodes-01.json").period.intervals] == [(ms("2012-08"), None)]


def test_geological_years_are_put_in_order_and_named_where_they_cannot_be_kept():
    assert "geological period from the year -309998051 to -269998051" in warnings_of(sample("geocodes-23.json"))


def test_a_vocabulary_without_its_slash_is_schema_org():
    assert sample("geocodes-15.json").title.startswith("Paleomagnetism")


def test_a_year_and_an_instant_in_it_cover_that_year():
    intervals = sample("mnlite-01.jsonld").period.intervals
    assert (intervals[0].lower, max(one.upper for one in intervals)) == (ms("2018"), ms("2019") - 1)
