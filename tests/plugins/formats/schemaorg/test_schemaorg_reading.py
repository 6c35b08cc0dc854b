"""schema.org in invented documents, and in our own."""

import json

import pytest

from pygeoportal.formats.reader import Reader
from pygeoportal.plugin import DocumentError, NoRecordError
from pygeoportal.plugin.time import interval_ends
from pygeoportal.settings import Settings
from pygeoportal_plugins.formats.schemaorg.reader import SchemaOrgFormat
from support import dublin_core, iso, read, warnings_of, written

CONTEXT = {"@context": "https://schema.org"}
FULL = {
    "identifier": ["reeds-1", {"@type": "PropertyValue", "propertyID": "doi", "value": "doi:10.5555/reeds"}],
    "alternateName": [{"@value": "Roseaux", "@language": "fr"}],
    "description": "Beds of reed.",
    "inLanguage": "en",
    "version": 2,
    "keywords": ["fen", {"@type": "DefinedTerm", "name": "marsh", "url": "https://e.org/marsh"}],
    "creator": {
        "@list": [
            {"@type": "Person", "name": "Zoe Ng", "@id": "https://orcid.org/0000-0002-1825-0097"},
            {"@type": "Role", "creator": {"givenName": "Al", "familyName": "Roe", "affiliation": "Fen Trust"}},
        ]
    },
    "datePublished": "2020-03-04",
    "license": "https://creativecommons.org/licenses/by/4.0/",
    "temporalCoverage": ["2001/2002", "2010-05-01/.."],
    "spatialCoverage": [{"geo": {"box": "50 1 51 2"}}, {"geo": {"latitude": 5, "longitude": 6}}, "Kent"],
    "variableMeasured": {"name": "height", "description": "Of the stem", "unitText": "m"},
    "funding": {"identifier": "G-1", "name": "Wetlands", "funder": {"name": "Fen Fund"}},
    "distribution": {"contentUrl": "https://e.org/r", "encodingFormat": "text/csv", "contentSize": "1.5 kB"},
    "citation": "https://doi.org/10.5555/paper",
}


def dataset(name="Reeds", **properties):
    return {"@type": "Dataset", "name": name, **properties}


def document(data):
    return json.dumps(CONTEXT | data).encode()


def page(*blocks):
    scripts = "".join(f"<script type='application/ld+json'>{block}</script>" for block in blocks)
    return f"<!doctype html><html><head>{scripts}</head><body><script>run()</script></body></html>".encode()


@pytest.fixture(scope="module")
def reader():
    return Reader(Settings())


def test_the_whole_record_is_filled():
    record = read(document(dataset(**FULL)))
    assert (record.id, record.doi, record.edition, record.language) == ("reeds-1", "10.5555/reeds", "2", "eng")
    assert (record.authors, record.parties[0].orcid[-4:]) == (["Zoe Ng", "Al Roe"], "0097")
    assert (record.translations[0].title, record.keyword_uris) == ("Roseaux", ["https://e.org/marsh"])
    assert sorted(map(tuple, record.footprint.all_boxes())) == [(1, 50, 2, 51), (6, 5, 6, 5)]
    assert (len(record.period.intervals), record.places, record.licence.spdx) == (2, ["Kent"], "CC-BY-4.0")
    assert (record.attributes[0].unit, record.funding[0].funder, record.links[0].size) == ("m", "Fen Fund", 1500)
    assert not record.warnings


@pytest.mark.parametrize(
    "source",
    [
        document(dataset(**FULL)),
        iso("a/1", abstract="Text.", keywords=["reed, common"], boxes=[(170, -5, -170, 5)], periods=[("2001", "2002")]),
        iso("a/2", polygons=[[(1, 50), (3, 50), (2, 52)]]),
        dublin_core("<dc:identifier>s</dc:identifier><dc:title>Maps</dc:title><dc:type>service</dc:type>"),
    ],
    ids=["everything", "dateline", "polygon", "service"],
)
def test_our_own_output_reads_back(source):
    before, after = read(source), read(written(source, "jsonld"))
    fields = "id doi title abstract authors keywords keyword_uris places attributes funding translations"
    for field in [*fields.split(), "licence", "related", "edition"]:
        assert getattr(after, field) == getattr(before, field), field
    assert after.footprint.boxes == before.footprint.boxes
    assert len(after.footprint.shapes) == len(before.footprint.shapes)
    assert after.type == (before.type or "dataset")
    assert after.period.intervals == before.period.intervals
    assert set(before.links) <= set(after.links)


@pytest.mark.parametrize(
    "data",
    [
        {"@type": "DataCatalog", "name": "All", "dataset": [dataset("A"), dataset("B")]},
        {"@type": "ItemList", "itemListElement": [{"item": dataset("A")}, {"item": dataset("B")}]},
        {"@graph": [dataset("A", isBasedOn=dataset("Source")), dataset("B", hasPart=dataset("Piece"))]},
    ],
)
def test_each_data_set_of_a_list_is_a_record_but_not_those_that_it_mentions(reader, data):
    for content in (document(data), page(document(data).decode())):
        parts = SchemaOrgFormat().split(reader.parse(content, "").document)
        assert [(part.label, read(part.content).title) for part in parts] == [("A", "A"), ("B", "B")]


def test_of_a_page_only_the_data_set_is_kept_and_a_broken_block_is_named(reader):
    block = f"//<![CDATA[\n{document(dataset()).decode()}\n//]]>"
    content = page("{broken}", document({"@type": "WebSite", "name": "Portal"}).decode(), block)
    (part,) = SchemaOrgFormat().split(reader.parse(content, "").document)
    assert json.loads(part.content) == CONTEXT | dataset()
    assert "block 1 of the page was not read" in warnings_of(read(content))


def test_a_page_whose_only_data_set_is_broken_is_refused(reader):
    with pytest.raises(DocumentError, match="not well-formed JSON"):
        reader.parts(page('{"@type": "Dataset" "name": "x"}'), "")


@pytest.mark.parametrize("content", [page(), page('{"@type": "WebSite"}'), document({"@type": "Person", "name": "Al"})])
def test_what_has_no_data_set_is_no_record(reader, content):
    with pytest.raises(NoRecordError):
        reader.parts(content, "")


def test_an_identifier_with_the_data_set_s_own_id_does_not_rename_it():
    doi = "https://doi.org/10.5555/reeds"
    record = read(
        document({"@id": doi, "identifier": {"@id": doi, "name": "DOI", "value": "doi:10.5555/reeds"}} | dataset())
    )
    assert (record.title, record.doi) == ("Reeds", "10.5555/reeds")


def test_an_unfilled_identifier_is_none():
    assert read(document(dataset(**{"@id": "doi:null"}))).id == ""


def test_a_geological_age_is_counted_from_1950():
    def age(number):
        return {"time:inTimePosition": {"time:hasTRS": "gstime:MillionsOfYears", "time:numericPosition": number}}

    record = read(document(dataset(temporalCoverage={"time:hasBeginning": age(1), "time:hasEnd": age(2)})))
    assert [end[:7] for end in interval_ends(record.period.intervals[0])] == ["-199805", "-998050"]


def test_a_bad_box_is_quoted_and_loses_nothing_else():
    record = read(document(dataset(spatialCoverage={"geo": [{"box": "1 2 3"}, {"box": "1 2 3 4"}]})))
    assert '"1 2 3"' in warnings_of(record) and len(record.footprint.all_boxes()) == 1


def test_a_checksum_is_not_the_identifier():
    checksum = {"@type": "PropertyValue", "propertyID": "MD5", "value": "0cc175b9"}
    fields = {"@type": "Dataset", "@id": "https://e.org/reeds", "name": "Reeds", "identifier": checksum}
    assert read(json.dumps(CONTEXT | fields).encode()).id == "https://e.org/reeds"
