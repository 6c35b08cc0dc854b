import json

import pytest

from pygeoportal.formats.reader import Reader
from pygeoportal.plugin import Document, DocumentError, NoRecordError
from pygeoportal.plugin.time import interval_ends
from pygeoportal.settings import Settings
from pygeoportal_plugins.formats.dcat_us.reader import DcatUs
from support import SHARED, need, read, warnings_of, written

FOLDER = SHARED / "formats" / "dcat"
SCHEMA = "https://project-open-data.cio.gov/v1.1/schema"
COUNTS = {"datagov-01": 7, "datagov-02": 1, "datagov-03": 402, "scotland-01": 44, "scotland-02": 21, "scotland-03": 31}
COUNTS |= {"udata-03": 8, "us-01": 3, "us-02": 3, "us-03": 2, "us-04": 1, "us-05": 1, "us-06": 1, "us-07": 3}


def feed(*datasets):
    return json.dumps({"conformsTo": SCHEMA, "dataset": datasets}).encode()


def dataset(**fields):
    return read(feed({"identifier": "reeds", "title": "Reeds", **fields}))


def documents(content):
    parts = DcatUs().split(Document(content, data=json.loads(content)))
    return [part.content for part in parts] if parts else [content]


def real(name):
    need(FOLDER.is_dir(), "the DCAT files (beside PYGEOPORTAL_CORPUS)")
    return (FOLDER / f"dcat-{name}.json").read_bytes()


def records(name):
    return list(map(read, documents(real(name))))


def boxes(record):
    return [tuple(round(side, 3) for side in box) for box in record.footprint.boxes]


@pytest.mark.parametrize(("name", "count"), COUNTS.items())
def test_every_real_feed_gives_all_its_data_sets(name, count):
    assert len(Reader(Settings()).submissions(real(name), name)) == count
    assert len({record.id for record in records(name) if record.title and record.format == "dcat-us"}) == count


def test_an_unfilled_template_is_no_box_and_no_place():
    found = records("udata-03")
    assert (6.5735, 46.3912, 6.6069, 46.4028) in [tuple(box) for one in found for box in one.footprint.boxes]
    unplaced = [one for one in found if not one.footprint]
    assert [("computeSpatialProperty" in warnings_of(one), one.places) for one in unplaced] == [(True, [])] * 3


def test_a_hub_feed_with_prefixes_is_read_in_full():
    record = records("scotland-01")[0]
    assert (record.title, record.data_languages) == ("Open Space Audit 2016", ["eng"])
    assert record.names("publisher") == ["City of Edinburgh Council Mapping"]
    assert {link.role for link in record.links} == {"page", "service", "download"}


def test_corners_are_latitude_first_where_the_numbers_demand_it():
    record = records("us-03")[0]
    assert boxes(record) == [(-179.231, -14.602, 179.86, 71.441)]
    assert "latitude first" in warnings_of(record)


def test_nasa_s_rectangle_is_a_box_and_a_frequency_is_no_date():
    (record,) = records("datagov-02")
    assert boxes(record) == [(-54.185, -11.491, -51.798, -3.007)]
    assert (record.modified, record.dates, record.warnings) == (None, [], [])


def test_null_is_no_date_and_a_name_no_box():
    found = records("datagov-03")
    assert not any(one.modified or one.dates or one.footprint for one in found)
    assert found[0].places == ["Philadelphia, Pennsylvania"]


def test_a_long_multipolygon_is_a_shape():
    assert records("us-04")[0].footprint.shapes


@pytest.mark.parametrize(
    ("spatial", "box"),
    [
        ("4, 50, 5, 51", (4, 50, 5, 51)),
        ([4, 50, 5, 51], (4, 50, 5, 51)),
        ("[[4, 50], [5, 51]]", (4, 50, 5, 51)),
        ("-90 -180 90 180", (-180, -90, 180, 90)),
        ("38.5,-77", (-77, 38.5, -77, 38.5)),
        ("-120,38.5", (-120, 38.5, -120, 38.5)),
        ({"type": "envelope", "coordinates": [[4, 51], [5, 50]]}, (4, 50, 5, 51)),
        ('{"type": "Point", "coordinates": [4, 50]}', (4, 50, 4, 50)),
        ([{"prefLabel": "Fen", "bbox": "POLYGON((4 50,5 50,5 51,4 51,4 50))"}], (4, 50, 5, 51)),
    ],
)
def test_each_spelling_of_a_place(spatial, box):
    assert boxes(dataset(spatial=spatial)) == [box]


@pytest.mark.parametrize("spatial", ["1,2,3", "[[{]", {"odd": 1}, "500000,100000,600000,200000", "1e999,1,2,3"])
def test_a_bad_place_is_warned_of(spatial):
    record = dataset(spatial=spatial)
    assert not record.footprint and not record.places
    assert "left out" in warnings_of(record)


@pytest.mark.parametrize(
    ("temporal", "ends"),
    [
        ("2000-01-15/2010-01-15", ("2000-01-15", "2010-01-15")),
        ("2000-01-01/P1Y", ("2000-01-01", "2000-12-31")),
        ("P1M/2010-01-31", ("2010-01-01", "2010-01-31")),
        ("R3/2000-01-01/P1Y", ("2000-01-01", "2002-12-31")),
        ("R/2000-01-01/P1W", ("2000-01-01", "now")),
        ({"startDate": "2000"}, ("2000-01-01", "now")),
    ],
)
def test_each_spelling_of_a_period(temporal, ends):
    assert list(map(interval_ends, dataset(temporal=temporal).period.intervals)) == [ends]


def test_version_1_0_is_an_array_with_flat_contacts_and_files():
    old = {"title": "Reeds", "identifier": "a", "accessLevel": "restricted public", "publisher": "Fen Survey"}
    old |= {"keyword": "reed,sedge", "contactPoint": "Ada", "mbox": "ada@example.org"}
    old |= {"accessURL": "https://example.org/get", "format": "text/csv"}
    record = read(documents(json.dumps([old, old | {"identifier": "b"}]).encode())[1])
    assert (record.id, record.keywords, record.rights) == ("b", ["reed", "sedge"], ["Access: restricted public"])
    assert [(party.name, party.email) for party in record.parties] == [("Fen Survey", ""), ("Ada", "ada@example.org")]
    assert [(link.role, link.media_type) for link in record.links] == [("download", "text/csv")]


def test_one_bad_data_set_loses_no_other():
    parts = Reader(Settings()).parts(feed({"identifier": "a"}, 7, {"identifier": "b"}), "data.json")
    assert [(label, isinstance(part, DocumentError)) for label, part in parts] == [
        ("a", False),
        ("2", True),
        ("b", False),
    ]


def test_an_empty_catalogue_holds_no_record():
    with pytest.raises(NoRecordError, match="no data sets"):
        read(feed())


@pytest.mark.parametrize(
    "data",
    [
        {"name": "app", "title": "App", "version": "1"},
        {"dataset": ["train", "test"]},
        {"@context": "https://schema.org", "dataset": [{"name": "Reeds", "identifier": "a"}]},
        {"@context": {"dcat": "http://www.w3.org/ns/dcat#"}, "dcat:dataset": [{"dct:title": "Reeds"}]},
        [1, 2],
    ],
)
def test_other_json_is_not_accepted(data):
    assert not DcatUs().accepts(Document(b"", data=data))


@pytest.mark.parametrize("name", COUNTS)
def test_what_was_read_is_written_and_read_again(name):
    def facts(record):
        return (
            (record.id, record.title, record.abstract, record.modified or None, record.parent_id, record.licence),
            (set(record.keywords) - set(record.places) - set(record.topics), record.names("publisher")),
            (record.footprint.envelope(), record.period.intervals),
            {link.url.replace("%20", " ") for link in record.links if link.role == "download"},
        )

    for document in documents(real(name))[:5]:
        first, second = read(document), read(written(document, "dcat-us"))
        second.modified, second.places = first.modified and second.modified, first.places
        assert facts(second) == facts(first)


def test_the_fields_that_only_dcat_us_has_are_given_back():
    own = {
        "bureauCode": ["010:12"],
        "programCode": ["010:000"],
        "accrualPeriodicity": "R/P1Y",
        "accessLevel": "non-public",
    }
    assert json.loads(written(feed({"title": "Reeds", **own}), "dcat-us")).items() >= own.items()
