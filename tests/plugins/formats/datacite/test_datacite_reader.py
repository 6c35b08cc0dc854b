"""DataCite XML and JSON."""

import json

import pytest

from pygeoportal.plugin import DocumentError, Funding, NoRecordError, Party, Relation
from samples import boxes, periods, published, published_files, reader, unwrapped
from support import iso, read, warnings_of, written

ORCID = "0000-0002-1825-0097"
BARE = {"doi": "10.5555/reeds", "titles": [{"title": "Reeds"}], "publicationYear": 2020}


def resource(inner="", kernel="4"):
    head = '<identifier identifierType="DOI">10.5555/reeds</identifier><titles><title>Reeds</title></titles>'
    return f'<resource xmlns="http://datacite.org/schema/kernel-{kernel}">{head}{inner}</resource>'.encode()


def from_json(**fields):
    return read(json.dumps(BARE | fields).encode())


def test_every_published_file_loads_with_a_title_and_an_author():
    for path in published_files("datacite"):
        assert len(reader().submissions(path.read_bytes(), path.name)) == 1
        record = published(path.name)
        assert (record.format, bool(record.title), bool(record.authors)) == ("datacite", True, True), path.name


@pytest.mark.parametrize(("name", "box"), [
    ("b2find-09", (5.956, 45.818, 10.492, 47.808)),
    ("dataone-02", (-52, 69, -52, 69)),
    ("b2find-04", (5.536, 52.008, 5.540, 52.014)),
    ("b2find-06", (19.217, 69.583, 19.217, 69.583)),
    ("b2find-19", (140.025, 34.461, -124.066, 56.988)),
    ("b2find-02", (9.569, 49.77, 9.693, 49.886)),
    ("rest-05", (-123.27, 49.195, -123.02, 49.315)),
])  # fmt: skip
def test_published_places(name, box):
    assert box in boxes(published(f"datacite-{name}"))


def test_each_point_is_a_place():
    assert len(boxes(published("datacite-b2find-11"), 6)) == 9


def test_collection_is_the_period_and_a_broken_date_is_quoted():
    record = published("datacite-b2find-13")
    assert periods(record) == [("1987-10-01", "2016-10-01")]
    assert '"/2" is no readable date' in warnings_of(record)


def test_creation_may_be_a_range_of_years():
    record = published("datacite-b2find-22")
    assert (record.date("created").year, periods(record)) == (2016, [("2016-01-01", "2019-12-31")])


def test_software_is_no_data_set():
    assert published("datacite-rest-04").type == "software"


@pytest.mark.parametrize(("point", "place", "x", "y"), [
    ("10 50", "", 50, 10),
    ("10 50", "Germany", 10, 50),
    ("10 50", "Germany and Somalia", 50, 10),
    ("10 50", "Peru", 50, 10),
    ("120 30", "", 120, 30),
])  # fmt: skip
def test_kernel_3_is_latitude_first_unless_the_record_rules_that_out(point, place, x, y):
    inner = f"<geoLocationPoint>{point}</geoLocationPoint><geoLocationPlace>{place}</geoLocationPlace>"
    record = read(resource(f"<geoLocations><geoLocation>{inner}</geoLocation></geoLocations>", "3"))
    assert boxes(record) == [(x, y, x, y)]
    assert ("longitude first" in warnings_of(record)) == point.startswith(str(x))


def test_kernel_2_in_its_oai_wrapper():
    inner = resource("<rights>CC BY 4.0</rights>", "2.2").decode()
    wrapped = f'<oai_datacite xmlns="http://schema.datacite.org/oai/oai-1.1/"><payload>{inner}</payload></oai_datacite>'
    record = read(wrapped.encode())
    assert (record.doi, record.licence.spdx) == ("10.5555/reeds", "CC-BY-4.0")


def test_a_page_gives_each_record_under_its_doi_despite_a_bad_one():
    entries = [{"type": "dois", "attributes": BARE | {"doi": f"10.5555/{name}"}} for name in "ab"]
    parts = reader().parts(json.dumps({"data": [entries[0], 7, entries[1]]}).encode(), "page.json")
    assert [(label, isinstance(part, DocumentError)) for label, part in parts] == [
        ("10.5555/a", False), ("2", True), ("10.5555/b", False)
    ]  # fmt: skip


@pytest.mark.parametrize("value", [{"name": "app", "version": "1"}, {"data": [{"attributes": {"title": "A"}}]}, []])
def test_other_json_is_not_taken(value):
    with pytest.raises(NoRecordError):
        read(json.dumps(value).encode())


@pytest.mark.parametrize("count", [1, 2])
def test_json_polygons(count):
    corners = [(0, 1), (2, 1), (2, 3), (0, 1)]
    rings = [[{"polygonPoint": {"pointLongitude": x + at, "pointLatitude": y}} for x, y in corners] for at in (0, 5)]
    record = from_json(geoLocations=[{"geoLocationPolygon": rings if count == 2 else rings[0]}])
    assert record.footprint.geometry().area == 2 * count


def test_people_keep_their_identifiers_and_contributors_are_no_authors():
    ada = {
        "name": "Ng, Ada",
        "nameIdentifiers": [{"nameIdentifier": ORCID, "nameIdentifierScheme": "ORCID"}],
        "affiliation": [{"name": "Fen Trust", "affiliationIdentifier": "https://ror.org/03yrm5c26"}],
    }
    record = from_json(
        creators=[ada, {"name": "(:unav)"}], contributors=[{"name": "Bo", "contributorType": "Producer"}]
    )
    assert record.author_parties == [
        Party("author", "Ng, Ada", "Fen Trust", orcid=f"https://orcid.org/{ORCID}", ror="https://ror.org/03yrm5c26")
    ]


def test_funding_and_relations():
    grant = (
        '<funderName>Fen Fund</funderName><funderIdentifier funderIdentifierType="Crossref Funder ID">5011'
        '</funderIdentifier><awardNumber awardURI="https://fund.example/1">F-1</awardNumber>'
    )
    cited = '<relatedIdentifier relatedIdentifierType="DOI" relationType="Cites">10.5555/sedge</relatedIdentifier>'
    inner = f"<fundingReferences><fundingReference>{grant}</fundingReference></fundingReferences>"
    record = read(resource(f"{inner}<relatedIdentifiers>{cited}</relatedIdentifiers>"))
    assert record.funding == [Funding("Fen Fund", "F-1", "", "https://fund.example/1", "https://doi.org/10.13039/5011")]
    assert (record.doi, record.related) == ("10.5555/reeds", [Relation("Cites", "https://doi.org/10.5555/sedge")])


def test_texts_in_other_languages_are_translations():
    record = from_json(
        titles=[{"title": "Reeds", "lang": "en"}, {"title": "Schilf", "lang": "de", "titleType": "TranslatedTitle"}],
        descriptions=[{"description": "Rohr", "lang": "de"}, {"description": "Tall", "descriptionType": "Abstract"}],
    )
    german = record.translated(["de"])
    assert (record.abstract, german.title, german.abstract) == ("Tall", "Schilf", "Rohr")


def test_the_encoded_copy_is_not_searched():
    assert "UmVlZHM" not in from_json(xml="UmVlZHM=").text


def test_a_record_without_doi_author_or_year_reads_back_without_them():
    record = read(written(iso("fen/1", boxes=[(170, 1, -170, 2)], periods=[("2001-02-03", "now")]), "datacite"))
    assert (record.id, record.doi, record.parties, record.dates) == ("fen/1", "", [], [])
    assert (boxes(record), periods(record)) == ([(170, 1, -170, 2)], [("2001-02-03", "now")])


def facts(record):
    names = ("doi", "title", "purpose", "lineage", "type", "status", "funding")
    return {name: getattr(record, name) for name in names} | {
        "abstract": record.abstract.split(),
        "licence": record.licence and record.licence.name,
        "periods": periods(record),
        "extent": record.footprint.envelope() if record.footprint else None,
        "attributes": [one.name for one in record.attributes],
    }


@pytest.mark.parametrize("folder", ["datacite", "dif"])
def test_what_our_writer_gives_reads_back(folder):
    for path in published_files(folder):
        before, after = read(unwrapped(path)), read(written(unwrapped(path), "datacite"))
        assert facts(after) == facts(before), path.name
        # A record with no author is cited by its organisation.
        assert not before.authors or after.authors == before.authors, path.name
        assert set(before.keywords) <= set(after.keywords), path.name


def test_a_dates_type_may_be_in_any_case():
    assert periods(from_json(dates=[{"date": "2001-02-03", "dateType": "collected"}])) == [("2001-02-03", "2001-02-03")]
