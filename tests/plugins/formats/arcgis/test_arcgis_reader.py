"""ArcGIS metadata, alone and beside FGDC."""

import pytest

from pygeoportal.plugin import NoRecordError
from samples import boxes, periods, published, published_files
from support import read, warnings_of

EMPTY = ("arcgis-datameet-01.shp.xml", "arcgis-pysal-03.shp.xml")


def at(path, inner):
    for name in reversed(path.split("/")):
        inner = f"<{name}>{inner}</{name}>"
    return inner


def bounds(names, *numbers):
    return "".join(at(f"{side}{names}", n) for side, n in zip(("west", "south", "east", "north"), numbers, strict=True))


def arcgis(info="", rest="", esri=""):
    info = at("dataIdInfo", at("idAbs", "Tall reeds") + info)
    return read(at("metadata", at("Esri", at("ArcGISFormat", "1.0") + esri) + info + rest).encode())


FGDC = at(
    "idinfo",
    at("citation/citeinfo", at("title", "Reeds of the fen") + at("origin", "Ada Ng"))
    + at("descript", at("abstract", "Old words") + at("purpose", "Thatch"))
    + at("spdom/bounding", bounds("bc", 1, 2, 3, 4))
    + at("timeperd/timeinfo/sngdate/caldate", "19990102"),
)


def test_every_published_file_loads_or_describes_nothing():
    for path in published_files("arcgis"):
        if path.name in EMPTY:
            with pytest.raises(NoRecordError, match="describes nothing"):
                published(path.name)
        else:
            assert published(path.name).title, path.name


def test_the_title_box_and_codes_are_those_of_the_data():
    record = published("arcgis-stanford-03")
    assert record.title.startswith("Important Farmland, San Luis Obispo")
    assert boxes(record) == [(-121.347, 34.891, -119.466, 35.803)]
    assert (record.status, "farming" in record.topics) == ("completed", True)
    assert record.abstract
    assert "<" not in record.abstract


def test_a_missing_hyphen_is_mended_and_told():
    record = published("arcgis-stanford-01")
    assert periods(record) == [("2014-01-01", "2014-01-01")]
    assert "201401-01" in warnings_of(record)


def test_the_arcgis_section_gives_the_period():
    assert periods(published("arcgis-stanford-13")) == [("2005-01-01", "2005-12-31")]


def test_template_text_is_no_abstract():
    assert published("arcgis-pysal-01").abstract == ""


def test_fgdc_that_arcgis_has_only_touched_stays_fgdc(corpus):
    touched = [content for path in (corpus / "fgdc").glob("*.xml") if b"<Esri" in (content := path.read_bytes())]
    assert {read(content).format for content in touched} == {"fgdc"}


def test_fgdc_fills_the_gaps():
    record = arcgis('<idCitation><resTitle Sync="TRUE">reeds_v2</resTitle></idCitation>', FGDC)
    assert (record.format, record.title, record.authors) == ("arcgis", "Reeds of the fen", ["Ada Ng"])
    assert (record.abstract, record.purpose) == ("Tall reeds", "Thatch")
    assert (boxes(record), periods(record)) == ([(1, 2, 3, 4)], [("1999-01-02", "1999-01-02")])


def test_arcgis_wins_where_both_speak():
    author = at("citRespParty", at("rpIndName", "Bo Li") + at("role", '<RoleCd value="006"/>'))
    period = at("tempEle/TempExtent/exTemp/TM_Period", at("tmBegin", "2005-01-01T00:00:00") + '<tmEnd date="now"/>')
    extent = at("dataExt", at("geoEle/GeoBndBox", bounds("BL", 5, 6, 7, 8)) + period)
    record = arcgis(at("idCitation", at("resTitle", "Reeds") + author) + extent, FGDC)
    assert (record.title, record.authors) == ("Reeds", ["Bo Li"])
    assert (boxes(record), periods(record)) == ([(5, 6, 7, 8)], [("2005-01-01", "now")])
    assert "Old words" in record.text


def test_the_native_extent_serves_where_there_is_no_box():
    native = at("DataProperties/itemProps/nativeExtBox", bounds("BL", 111319.5, 0, 222639, 111325.1))
    system = at("refSysInfo/RefSystem/refSysID", '<identCode code="3857"/>' + at("idCodeSpace", "EPSG"))
    record = arcgis(rest=system, esri=native)
    assert (boxes(record), record.reference_systems[0].value) == ([(1, 0, 2, 1)], "EPSG:3857")


def test_an_unknown_code_is_quoted_and_a_thumbnail_is_not_searched():
    topics = at("tpCat", '<TopicCatCd value="014"/>') + at("tpCat", '<TopicCatCd value="099"/>')
    record = arcgis(topics, at("Binary/Thumbnail/Data", "UmVlZHM="))
    assert (record.topics, '"099"' in warnings_of(record), "UmVlZHM" in record.text) == (["oceans"], True, False)
