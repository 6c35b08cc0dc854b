import json

import pytest

from pygeoportal.formats.reader import Reader
from pygeoportal.plugin import Document, DocumentError, NoRecordError
from pygeoportal.plugin.time import interval_ends
from pygeoportal.settings import Settings
from pygeoportal_plugins.formats.geoblacklight.reader import GeoBlacklight
from support import SHARED, need, read, warnings_of, written

FOLDER = SHARED / "formats" / "geoblacklight"


@pytest.fixture
def documents():
    need(FOLDER.is_dir(), "the GeoBlacklight files (beside PYGEOPORTAL_CORPUS)")
    return {path.stem.removeprefix("gbl-"): path.read_bytes() for path in FOLDER.glob("*.json")}


def fields(id="reeds", **more):
    return {"id": id, "dct_title_s": "Reeds", "gbl_mdVersion_s": "Aardvark", **more}


def aardvark(**more):
    return read(json.dumps(fields(**more)).encode())


def periods(record):
    return list(map(interval_ends, record.period.intervals))


def test_every_real_file_loads(documents):
    records = list(map(read, documents.values()))
    assert len(records) == 34
    assert all(one.id and one.title and one.format == "geoblacklight" for one in records)


@pytest.mark.parametrize(
    ("name", "box"),
    [
        ("aardvark-01", (-13, 49, 4, 62)),
        ("aardvark-12", (25, -12.93, -168.35, 81.66)),
        ("aardvark-07", (68, -53.23333333, -124.7333333, 62.45)),
        ("pulmap-01", (-13, 49, 4, 62)),
    ],
)
def test_an_envelope_is_west_east_north_south(documents, name, box):
    footprint = read(documents[name]).footprint
    assert (footprint.boxes, footprint.shapes) == ((pytest.approx(box),), ())


def test_a_wide_box_is_swapped_only_if_it_is_said_to_cross_the_dateline(documents):
    assert "swapped" in warnings_of(read(documents["aardvark-07"]))
    assert aardvark(dcat_bbox="ENVELOPE(-125,68,60,0)").footprint.boxes == ((-125, 0, 68, 60),)


def test_references_are_json_within_text(documents):
    assert [link.url for link in read(documents["aardvark-01"]).links] == ["http://library.mit.edu/item/001145244"]
    services = {link.protocol: link.layer for link in read(documents["aardvark-02"]).links if link.role == "service"}
    assert services == {"OGC:WMS": "sdr:nyu_2451_34564", "OGC:WFS": "sdr:nyu_2451_34564"}


def test_a_reference_may_be_several_downloads(documents):
    files = [link for link in read(documents["aardvark-15"]).links if link.role == "download"]
    assert len(files) > 1 and all(link.name for link in files)


@pytest.mark.parametrize(
    ("name", "ends"), [("aardvark-09", ("2000-01-01", "now")), ("aardvark-02", ("1905-01-01", "2014-12-31"))]
)
def test_the_range_leads(documents, name, ends):
    assert periods(read(documents[name])) == [ends]


def test_a_text_that_is_more_exact_than_the_range_leads():
    record = aardvark(dct_temporal_sm=["2001-03-04/2002-05-06"], gbl_dateRange_drsim=["[2001 TO 2002]"])
    assert periods(record) == [("2001-03-04", "2002-05-06")]


def test_years_in_a_row_are_one_period():
    record = aardvark(gbl_indexYear_im=[1990, 1991, 1995], dct_temporal_sm=["Cold War"])
    assert periods(record) == [("1990-01-01", "1991-12-31"), ("1995-01-01", "1995-12-31")]
    assert record.keywords == ["Cold War"]


def test_an_empty_text_is_no_keyword(documents):
    keywords = read(documents["mit-02"]).keywords
    assert keywords and all(keywords)


def test_a_suppressed_record_is_a_child(documents):
    record = read(documents["pulmap-04"])
    assert record.parent_id == "princeton-1r66j405w"
    assert "suppressed" in warnings_of(record)


def test_bad_values_lose_nothing_else():
    record = aardvark(locn_geometry="POLYGON((1 2", dcat_bbox="ENVELOPE(4,5,51,50)", dct_references_s="{oops")
    assert record.footprint.boxes == ((4, 50, 5, 51),)
    assert "POLYGON((1 2" in warnings_of(record) and "{oops" in warnings_of(record)


@pytest.mark.parametrize("wrap", [list, lambda docs: {"response": {"numFound": 3, "docs": docs}}])
def test_arrays_and_solr_s_answers_give_each_record(wrap):
    parts = Reader(Settings()).parts(json.dumps(wrap([fields("a"), "odd", fields("b")])).encode(), "all.json")
    assert [(label, isinstance(part, DocumentError)) for label, part in parts] == [
        ("a", False),
        ("2", True),
        ("b", False),
    ]


def test_an_empty_answer_holds_no_record():
    with pytest.raises(NoRecordError, match="found no records"):
        read(b'{"responseHeader": {"status": 0}, "response": {"numFound": 0, "docs": []}}')


@pytest.mark.parametrize("data", [{"id": "a", "title": "A"}, {"response": {"docs": [{"id": "a"}]}}, [], [[1]]])
def test_other_json_is_not_accepted(data):
    assert not GeoBlacklight().accepts(Document(b"", data=data))


def test_what_was_read_is_written_and_read_again(documents):
    def facts(record):
        return (
            (record.id, record.title, record.abstract, record.type, record.licence, set(record.rights)),
            (set(record.keywords) - set(record.places), record.places, record.topics, record.data_languages),
            (record.parties, record.identifiers, set(record.related), record.period.intervals),
            record.footprint.envelope(),
        )

    for name, document in documents.items():
        first, second = read(document), read(written(document, "aardvark"))
        assert facts(second) == facts(first), name
        assert {link.url for link in second.links} >= {link.url for link in first.links if link.role != "page"}, name
