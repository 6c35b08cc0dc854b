"""DIF 9 and 10."""

import pytest

from pygeoportal.plugin import Resolution
from samples import boxes, periods, published, published_files
from support import read, warnings_of


def at(path, inner):
    for name in reversed(path.split("/")):
        inner = f"<{name}>{inner}</{name}>"
    return inner


def dif(inner):
    return read(at("DIF", at("Entry_ID", "reeds") + at("Entry_Title", "Reeds") + inner).encode())


def points(*pairs):
    return "".join(at("Point", at("Point_Longitude", x) + at("Point_Latitude", y)) for x, y in pairs)


def test_every_published_file_loads():
    for path in published_files("dif"):
        record = published(path.name)
        assert (record.format, all((record.id, record.title, record.keywords))) == ("dif", True), path.name


def test_empty_dates_and_bounds_are_none():
    record = published("dif-cmr9-01")
    assert (boxes(record), periods(record)) == ([], [])


def test_one_entry_id_is_one_data_set():
    assert published("dif-cmr9-02").id == published("dif-cmr9-04").id == "LGB_10m_traverse"


def test_version_10_has_a_name_a_version_and_may_end_at_present():
    record = published("dif-cmr10-01")
    assert (record.id, record.edition, periods(record)) == ("OMSO2", "003", [("2004-10-01", "now")])
    assert record.doi == "10.5067/Aura/OMI/DATA2022"


@pytest.mark.parametrize(("name", "expected"), [
    ("03", []),
    ("06", [("2000-02-25", "2000-12-05"), ("2005-01-01", "2005-12-31"), ("2006-01-01", "now")]),
    ("08", [("2011-12-12T18:55:00Z", "2011-12-29T13:50:00Z")]),
])  # fmt: skip
def test_published_periods(name, expected):
    assert periods(published(f"dif-cmr10-{name}")) == expected


def test_geological_time_is_a_keyword_and_the_articles_doi_is_not_that_of_the_data():
    record = published("dif-cmr10-08")
    assert "74.94 ka to 3.66 ka" in record.keywords
    assert "geological time" in warnings_of(record)
    assert record.doi == ""


def test_the_flag_alone_makes_a_period_ongoing():
    begin = at("Range_DateTime/Beginning_Date_Time", "2001-02-03")
    assert periods(dif(at("Temporal_Coverage", at("Ends_At_Present_Flag", "true") + begin))) == [("2001-02-03", "now")]
    assert periods(dif(at("Temporal_Coverage", begin))) == [("2001-02-03", "2001-02-03")]


@pytest.mark.parametrize(("geometry", "box"), [
    (points((3, 4)), (3, 4, 3, 4)),
    (at("Line", points((1, 2), (3, 4))), (1, 2, 3, 4)),
    (at("Polygon/Boundary", points((1, 2), (3, 2), (3, 4))), (1, 2, 3, 4)),
])  # fmt: skip
def test_geometries(geometry, box):
    assert dif(at("Spatial_Coverage/Geometry", geometry)).footprint.geometry().bounds == box


def test_keywords_keep_their_path_and_concept():
    path = f'<Parameters uuid="1-2">{at("Category", "EARTH SCIENCE")}{at("Topic", "OCEANS")}</Parameters>'
    place = at("Location", at("Location_Category", "CONTINENT") + at("Location_Type", "AFRICA"))
    record = dif(path + place + at("ISO_Topic_Category", "IMAGERY/BASE MAPS/EARTH COVER"))
    assert (record.keywords[0], record.keyword_uris[0][-12:]) == ("EARTH SCIENCE > OCEANS", "/concept/1-2")
    assert (record.places, record.topics) == (["AFRICA"], ["imageryBaseMapsEarthCover"])


@pytest.mark.parametrize(("kind", "subtype", "role"), [
    ("GET DATA", "", "download"),
    ("GET DATA", "EARTHDATA SEARCH", "page"),
    ("GET SERVICE", "GET WEB MAP SERVICE (WMS)", "service"),
    ("VIEW RELATED INFORMATION", "USER'S GUIDE", "documentation"),
])  # fmt: skip
def test_a_links_type_gives_its_role(kind, subtype, role):
    typed = at("URL_Content_Type", at("Type", kind) + at("Subtype", subtype))
    assert [link.role for link in dif(at("Related_URL", typed + at("URL", "https://fen.example/a"))).links] == [role]


def test_investigators_are_authors_only_where_no_creator_is_cited():
    person = at("Personnel", at("Role", "Investigator") + at("First_Name", "Ada") + at("Last_Name", "Ng"))
    assert dif(person).authors == ["Ada Ng"]
    assert dif(person + at("Data_Set_Citation/Dataset_Creator", "Bo Li")).authors == ["Bo Li"]


def test_summary_licence_and_resolution():
    licence = at("Use_Constraints/License_URL/URL", "https://creativecommons.org/licenses/by/4.0/")
    record = dif(at("Summary", "Tall reeds") + licence + at("Data_Resolution/Latitude_Resolution", "30 meters"))
    assert (record.abstract, record.licence.spdx) == ("Tall reeds", "CC-BY-4.0")
    assert record.resolutions == [Resolution(distance=30, unit="m")]


def test_a_record_marked_private_is_not_public():
    entry = '<DIF xmlns="http://gcmd.gsfc.nasa.gov/Aboutus/xml/dif/"><Entry_ID>a</Entry_ID><Private>{}</Private></DIF>'
    assert (
        not read(entry.format("True").encode()).rules.is_public and read(entry.format("False").encode()).rules is None
    )
