"""Real documents, with values worked out from the files."""

import pytest

from pygeoportal.model.text import xml
from pygeoportal.model.time import moments
from pygeoportal.model.time.notation import interval_ends
from pygeoportal.store.terms import Terms
from support import read, warnings_of

FOLDERS = {"iso": "iso19139", "mdb": "iso19115-3", "dc": "dublincore"}
SCIENCE = ("iso19139", "iso19115-3", "fgdc", "eml", "mods", "dublincore", "dryad")


@pytest.fixture
def record(corpus, name):
    prefix = name.partition("-")[0]
    return read((corpus / FOLDERS.get(prefix, prefix) / f"{name}.xml").read_bytes())


@pytest.mark.parametrize(("name", "period", "count", "warning"), [
    ("fgdc-harvard-13", "1998-01-01..2002-12-31", 2, ""),
    ("fgdc-harvard-16", "2000-07-01..2003-09-30", 2, ""),
    ("fgdc-harvard-14", "1974-01-01..now", 4, ""),
    ("fgdc-harvard-19", "1989-01-01..1989-12-31", 12, "depending"),
    ("fgdc-harvard-01", "1993-12-01..1994-02-28", 17, ""),
    ("fgdc-harvard-12", "1990-01-01..1993-12-31", 1, ""),
    ("fgdc-harvard-09", "1998-01-01..1998-12-31", 1, ""),
    ("fgdc-harvard-15", "1990-01-01..1999-12-31", 1, ""),
    ("fgdc-harvard-10", "1995-01-01..1995-12-31", 1, "1995101"),
    ("fgdc-cornell-01", "2017-01-01..2017-12-31", 1, "201720331"),
    ("fgdc-harvard-11", "0001-01-01..0500-12-31", 1, "the year 1 may be a slip"),
    ("fgdc-dataone-01", "2008-03-01..2008-03-31", 1, "placeholders"),
    ("fgdc-usgs-03300", "1972-01-01..now", 1, ""),
    ("eml-lter-00071", "0001-01-01..2000-12-31", 1, "the year 1 may be a slip"),
    ("iso-stanford-06", "1986-02-01..1986-02-01T00:00:00Z", 1, "1986-0201T"),
    ("iso-wmo-02", "2013-11-01..2013-11-01", 1, "one end"),
    ("mdb-aodn-08", "1981-06-15..1984-08-15", 1, ""),
    ("iso-dataone-04", "2010-06-21..now", 1, ""),
    ("iso-stanford-04", "2001-12-31..2001-12-31T00:00:00Z", 1, "unknown"),
    ("mdb-owslib-01", "2011-01-01T00:00:01Z..2011-12-31T23:59:59Z", 2, "is no web address"),
    ("iso-stanford-02", "1990-01-01..2000-12-31T00:00:00Z", 1, ""),
    ("iso-dataone-02", "2011-08-21..2011-08-21", 1, ""),
])  # fmt: skip
def test_odd_periods_are_read(record, period, count, warning):
    periods = ["..".join(interval_ends(interval)) for interval in record.period.intervals]
    assert period in periods
    assert len(periods) == count
    assert warning in warnings_of(record) if warning else not record.warnings


@pytest.mark.parametrize(("name", "meta", "warning"), [
    ("fgdc-harvard-08", "isUnknown", "Unknown"),
    ("fgdc-harvard-18", "wasInvalid", "REQUIRED"),
    ("iso-stanford-07", "wasInvalid", "9999-01-01T00:00:00"),
    ("iso-wmo-01", "wasInvalid", '"12"'),
    ("iso-uk-01", "wasEmpty", "empty"),
    ("mdb-gnui-01", "wasInvalid", "before 2023-12"),
    ("dc-iarc-02277", "wasEmpty", "empty"),
    ("dryad-00956", "wasInvalid", "Triassic"),
])  # fmt: skip
def test_unusable_periods_give_no_interval_and_a_warning(record, meta, warning):
    assert not record.period.intervals
    assert meta in record.period.meta
    assert warning in warnings_of(record)


@pytest.mark.parametrize(("name", "kind", "number"), [
    ("fgdc-harvard-03", "issued", 20190601),
    ("fgdc-usgs-03293", "issued", 99990000),
    ("fgdc-usgs-03278", "issued", 20031101),
    ("eml-lter-00026", "issued", 20120101),
    ("eml-gbif-06", "issued", 20100224),
    ("dc-utk-03", "issued", 99990000),
    ("mods-utk-02", "created", 19200101),
    ("mods-utk-09", "created", 19300101),
    ("mods-utk-16", "created", 19270903),
])  # fmt: skip
def test_odd_dates_sort_rightly(record, kind, number):
    assert record.sort_number(kind) == number


@pytest.mark.parametrize(("name", "box", "count", "warning"), [
    ("fgdc-usgs-03132", (175, 16, -64, 72), 1, ""),
    ("iso-ncar-eol-02", (130, -75, -104, 80), 1, ""),
    ("iso-ncar-eol-04", (-65.3, -33.4, -63.7, -30.8), 1, "swapped"),
    ("eml-knb-00602", (18, -90, -180, 90), 1, "swapped"),
    ("eml-knb-00608", None, 0, "past ±90"),
    ("mdb-aodn-01", None, 0, "115.3"),
    ("mdb-aodn-04", (-180, -90, 180, 90), 1, ""),
    ("iso-ncar-eol-03", (-170, 50, -54, 90), 1, ""),
    ("iso-ncar-eol-01", (-180, -90, 180, -90), 1, ""),
    ("eml-knb-00658", (-111.501, 35.366, -111.501, 35.366), 5, ""),
    ("eml-lter-00080", (-122.261, 44.201, -122.245, 44.218), 11, ""),
    ("eml-knb-00585", None, 0, "zero"),
    ("fgdc-cdl-02717", None, 0, "empty"),
    ("eml-knb-00596", None, 0, "no footprint"),
    ("eml-lter-00071", (-70.6, 41.3, -69.9, 42), 1, ""),
    ("eml-lter-00153", (-149.75, 68.5, -149.043, 68.8), 1, ""),
    ("eml-lter-00012", (-72.2, 42.53, -72.17, 42.55), 1, "ring"),
    ("mdb-aodn-03", (115, -33, 116, -31), 9, ""),
    ("dc-b2find-02", (68.5, 36, -44, 90), 1, "longitude first"),
    ("dc-dataone-01", (-31.289, 32.6375, -6.190, 42.151), 1, "swapped"),
    ("mods-stanford-01", (-72.660, 42.437, -69.923, 45.422), 3, ""),
    ("mods-stanford-03", (7.450, 49.879, 9.0575, 51.014), 1, ""),
    ("mods-stanford-17", (-124.224, 32.555, -114.372, 42.005), 1, ""),
    ("mods-utk-01", (-83.425, 35.611, -83.425, 35.611), 1, ""),
    ("mods-dlf-01", (-88.814, 35.614, -88.814, 35.614), 1, ""),
])  # fmt: skip
def test_odd_footprints_are_read(record, box, count, warning):
    boxes = record.footprint.all_boxes()
    assert len(boxes) == count
    assert box is None or pytest.approx(box, abs=1e-3) in boxes
    assert warning in warnings_of(record)


@pytest.mark.parametrize(("name", "text"), [
    ("eml-gbif-01", "Checklist of"),
    ("eml-gbif-13", "Checklist of"),
    ("eml-metacat-02", "test weird"),
    ("fgdc-harvard-04", "Niederösterreich"),
    ("eml-tfri-01202", "林業試驗所"),
    ("fgdc-harvard-17", "Contours"),
    ("iso-canada-01", "vague"),
])  # fmt: skip
def test_odd_encodings_and_translations_give_the_right_text(record, text):
    assert text in record.text


@pytest.mark.parametrize("name", ["eml-edi-02"])
def test_doubly_encoded_text_is_restored(corpus, record, name):
    assert "â€“" in warnings_of(record)
    root = xml.parse((corpus / "eml" / f"{name}.xml").read_bytes())
    assert any("Wisconsin–Madison" in label for label in root.xpath("//@label"))


@pytest.mark.parametrize(
    ("name", "identifier"), [("eml-knb-00545", ""), ("iso-dataone-01", ""), ("mods-utk-01", "roth0080")]
)
def test_empty_identifiers_are_passed_over(record, identifier):
    assert record.id == identifier


@pytest.mark.parametrize(("name", "stamp"), [("iso-dataone-03", "2015-12-14T00:00:00Z"), ("iso-dataone-01", None)])
def test_odd_date_stamps_are_read(record, stamp):
    assert (record.modified and moments.iso(record.modified)) == stamp


def test_every_document_loads_but_for_the_clashes(corpus, catalog):
    results = list(catalog.load([corpus / name for name in SCIENCE], Terms()))
    others = {result.name.rpartition("/")[2]: result.outcome for result in results if result.outcome != "added"}
    clashing = ("iso-maracoos-02", "iso-owslib-03", "iso-uk-06", "eml-gbif-08", "mods-princeton-02")
    assert others == {f"{name}.xml": "clash" for name in clashing}
    assert len(results) == 804


PLACES = ("westBoundLongitude", "westbc", "westBoundingCoordinate", "LowerCorner", "coordinates", "posList", "gRing")
PERIODS = ("beginPosition", "timePosition", "temporal", "calendarDate", "caldate", "begdate")
# The extents of sources, and the dates of processing and of measurements of quality, are not the record's.
ELSEWHERE = {
    "dataqual",
    "eainfo",
    "distinfo",
    "dataQualityInfo",
    "resourceLineage",
    "acquisitionInformation",
}


def declares(root, names):
    found = (element for element in xml.descendants(root, *names) if any(map(str.isdigit, xml.text_of(element))))
    return any(ELSEWHERE.isdisjoint(map(xml.local_name, element.iterancestors())) for element in found)


def test_no_declared_box_or_period_is_lost_in_silence(corpus):
    lost = []
    for path in (path for name in SCIENCE for path in sorted((corpus / name).rglob("*.xml"))):
        root, record = xml.parse(path.read_bytes()), read(path.read_bytes())
        kinds = {notice.kind for notice in record.warnings}
        if declares(root, PLACES) and not record.footprint and "unusable footprint" not in kinds:
            lost.append(f"the box of {path.name}")
        if (
            declares(root, PERIODS)
            and not record.period.intervals
            and not kinds & {"unreadable date", "invalid period"}
        ):
            lost.append(f"the period of {path.name}")
    assert not lost
