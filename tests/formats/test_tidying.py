"""The kinds of fault that are mended alike in every format."""

import pytest

from pygeoportal.model.time.notation import interval_ends
from support import case, dublin_core, iso, publication, read, store, warnings_of


def periods(record):
    return ["..".join(interval_ends(interval)) for interval in record.period.intervals]


def test_template_text_is_left_out_with_one_warning():
    record = read(case("template-text"))
    assert (record.abstract, record.keywords, record.authors) == ("", [], [])
    assert [(party.person, party.organisation) for party in record.parties] == [("", "Alder Fen Survey")]
    assert len(record.warnings) == 1 and "REQUIRED: Sum up the data here." in warnings_of(record)


def test_an_end_that_stands_for_never_is_now():
    assert periods(read(case("end-9999"))) == ["2012-05-01..now"]
    assert periods(read(iso("a", periods=[("2001", "2999-01-01T00:00:00")]))) == ["2001-01-01..now"]


def test_a_year_that_stands_for_no_date_gives_none_and_a_warning():
    record = read(case("year-0001"))
    assert periods(record) == [] and "0001-01-01" in warnings_of(record)
    record = read(iso("a", periods=[("0001-01-01", "2005")], issued="9999-12-31"))
    assert (periods(record), record.date()) == (["2005-01-01..2005-12-31"], None)
    assert "0001-01-01" in warnings_of(record) and "9999-12-31" in warnings_of(record)


def test_an_unlikely_year_is_never_taken_in_silence():
    record = read(iso("a", periods=[("1990", "2756")]))
    assert periods(record) == ["1990-01-01..2756-12-31"] and "2756 may be a slip" in warnings_of(record)


def test_a_date_that_was_read_right_gets_no_warning():
    record = read(case("noise-time"))
    assert (record.date().iso, record.warnings) == ("2004-10-01", [])


def test_degrees_under_a_projected_crs_are_taken_as_degrees():
    record = read(case("box-projected-crs"))
    assert record.footprint.boxes == ((7.5, 48, 9, 49.5),) and "in degrees" in warnings_of(record)


def test_a_box_that_may_be_east_first_says_how_far_it_spans():
    assert "spans 295° across the dateline, so its west and east may be swapped" in warnings_of(
        read(case("box-east-first"))
    )


def test_keywords_are_split_merged_and_put_on_paths(catalog, client):
    store(catalog, case("keywords"))
    dimensions = {
        one["name"]: one["categories"] for one in client.get("/xml.search.facet?f=json").json["summary"]["dimensions"]
    }
    assert {one["value"] for one in dimensions["keyword"]} == {
        "Oceans",
        "reed",
        "sedge",
        "rush",
        "peat",
        "otter",
        "Biosphere | Wetlands | Fens",
    }
    assert dimensions["keywordPath"][0]["categories"][0]["categories"][0]["value"] == "Fens"


@pytest.mark.parametrize(
    ("terms", "text"),
    [
        ("<dc:creator>Ada Thorne</dc:creator>", "Ada Thorne (n.d.). Reeds. a. https://catalogue.example/records/a"),
        (
            "<dc:publisher>Fen Survey</dc:publisher><dc:date>2011</dc:date>",
            "Fen Survey (2011). Reeds. a. https://catalogue.example/records/a",
        ),
        (
            "<dc:creator>Unknown</dc:creator><dc:identifier>DOI: 10.5555/R</dc:identifier>",
            "Reeds (n.d.). https://doi.org/10.5555/R",
        ),
    ],
)
def test_a_citation_says_only_what_the_record_does(terms, text):
    document = dublin_core(f"<dc:identifier>a</dc:identifier><dc:title>Reeds</dc:title>{terms}")
    assert publication(document).citation.text() == text


def test_the_new_fields_are_found_in_any_spelling(catalog, client):
    terms = "<dc:identifier>doi:10.5555/Reeds</dc:identifier><dc:type>Data set</dc:type><dc:language>de</dc:language>"
    store(catalog, dublin_core(f"{terms}<dc:rights>Creative Commons Attribution 4.0</dc:rights>"), iso("other"))
    asked = [
        'doi:"https://doi.org/10.5555/REEDS"',
        "licence:CC-BY-4.0",
        'license:"CC BY 4.0"',
        "licence:CC*",
        "language:deu",
    ]
    assert [client.get("/solr/select", query_string={"q": q}).json["response"]["numFound"] for q in asked] == [1] * 5
    assert client.get("/xml.search.facet?f=json&facet.q=licence/CC%20BY%204.0").json["summary"]["count"] == 1
    assert client.get("/solr/select?q=type:Dataset").json["response"]["numFound"] == 2


@pytest.mark.parametrize("term", ["dc:rights", "dct:license"])
def test_what_is_said_beside_a_licences_name_stays_a_condition(term):
    text = "CC BY 4.0 except for the photographs"
    record = read(dublin_core(f"<{term}>{text}</{term}>"))
    assert (record.licence.name, record.rights) == ("CC BY 4.0", [text])
    assert read(dublin_core(f"<{term}>This work is licensed under CC BY 4.0</{term}>")).rights == []


def test_data_that_are_updated_continually_run_until_now():
    dates = "<timeperd><timeinfo><rngdates><begdate>1948</begdate><enddate/></rngdates></timeinfo></timeperd>"
    document = f"<metadata><idinfo>{dates}<status><update>Continually</update></status></idinfo></metadata>"
    assert periods(read(document.encode())) == ["1948-01-01..now"]
