import json

import pytest

from samples import FORMATS, periods, records_in
from support import SAMPLES, iso, need, read, warnings_of, written


def test_every_sample_is_metadata_and_no_vector_layer():
    need(FORMATS.is_dir(), "the samples of formats")
    found = [record for path in (FORMATS / "ogcrecord").iterdir() for record in records_in(path)]
    assert len(found) == 25 and {record.format for record in found} == {"ogcrecord"}
    assert all(record.id and record.title for record in found)


def test_an_interval_that_ends_in_dots_is_ongoing():
    assert periods(records_in("ogcrecord/rec-ifremer-01.json")[0]) == [("1997-01-01", "now")]


def test_a_page_in_a_drafts_shape_gives_each_record_with_no_time_where_it_has_none():
    found = records_in("ogcrecord/rec-dutch-01.json")
    assert len(found) == 10 and periods(found[0]) == [] and found[0].links[0].layer == "geo:kaartboeck"
    assert found[0].parties[0].email == "geo-informatie@zaanstad.nl"


@pytest.mark.parametrize("name", ["rec-wis2-03.json", "rec-wis2-01.json"])
def test_a_null_geometry_gives_no_box(name):
    (record,) = records_in(f"ogcrecord/{name}")
    assert not record.footprint and periods(record) == [("2081-01-01", "2100-01-01")]


def test_none_is_no_date():
    (record,) = records_in("ogcrecord/rec-pywcmp-01.json")
    assert record.dates == [] and '"None"' in warnings_of(record)


@pytest.mark.parametrize(
    "content",
    [
        *(path.read_bytes() for path in sorted(SAMPLES.iterdir())),
        iso("a", boxes=[(170, 1, -170, 2), (3, 4, 5, 6)], periods=[("1990", "1991"), ("2000", "now")]),
    ],
    ids=range(11),
)
def test_what_our_writer_gives_reads_back(content):
    before, after = read(content), read(written(content, "ogcrecord"))
    for name in "title abstract doi purpose lineage attributes funding translations".split():
        assert getattr(after, name) == getattr(before, name)
    assert (after.footprint.all_boxes(), after.period.intervals) == (
        before.footprint.all_boxes(),
        before.period.intervals,
    )
    assert set(before.keywords) <= set(after.keywords) and after.authors == before.authors
    assert {link.url for link in before.links} <= {link.url for link in after.links}


def test_ordinary_features_with_titles_stay_a_vector_layer():
    feature = {"type": "Feature", "id": 1, "geometry": {"type": "Point", "coordinates": [1, 2]}}
    content = {"type": "FeatureCollection", "features": [feature | {"properties": {"title": "Quake", "type": "big"}}]}
    assert read(json.dumps(content).encode()).format == "geodata"


def test_the_records_own_page_is_not_the_address_of_its_licence():
    page = "https://example.org/records/a"
    links = [{"rel": "alternate", "href": page}, {"rel": "license", "title": "Ask first", "href": page}]
    feature = json.loads(written(iso("a"), "ogcrecord")) | {"links": links}
    licence = read(json.dumps(feature).encode()).licence
    assert (licence.name, licence.url) == ("Ask first", "")
