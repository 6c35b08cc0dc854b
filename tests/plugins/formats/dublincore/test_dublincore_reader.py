import pytest

from pygeoportal.formats.wrappers import unwrap
from pygeoportal.plugin import Funding, Keyword, Licence, Party, Relation, Translation
from support import case, dublin_core, ms, read, warnings_of

RDF = 'xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#"'
BY = "https://creativecommons.org/licenses/by/4.0/"
ORCID = "https://orcid.org/0000-0002-1825-0097"


def terms(text):
    return read(dublin_core(f"<dc:identifier>fen</dc:identifier>{text}"))


def coverage(text):
    return terms(f"<dc:coverage>{text}</dc:coverage>")


def test_bounds_named_by_compass_words_are_a_box_and_no_period():
    record = read(case("coverage-compass"))
    assert record.footprint.all_boxes() == [(-12.37982, 41.4888, -12.275618, 41.52134)]
    assert (record.period.meta, record.places, record.warnings) == (["wasEmpty"], [], [])


@pytest.mark.parametrize("name", ["dc:coverage", "dct:spatial"])
@pytest.mark.parametrize(("text", "box"), [
    ("West: -12.5; East: -11; South: 41; North: 42.5", (-12.5, 41, -11, 42.5)),
    ("N 42.5 S 41 E 12.5 W 11", (11, 41, 12.5, 42.5)),
    ("n=42,5 w=11 s=41 e=12,5", (11, 41, 12.5, 42.5)),
    ("north=42; south=41; east=12; west=11", (11, 41, 12, 42)),
    ("westBoundLongitude: 11, eastBoundLongitude: 12, southBoundLatitude: 1, northBoundLatitude: 2", (11, 1, 12, 2)),
    ("North 42°30' N, South 41° N, East 11° W, West 12° W", (-12, 41, -11, 42.5)),
    ("42.5 North, 41 South, -11 East, -12 West", (-12, 41, -11, 42.5)),
    ("minLon 11 minLat 41 maxLon 12 maxLat 42", (11, 41, 12, 42)),
    ("Latitude: 41.52134 Longitude: -12.2756", (-12.2756, 41.52134, -12.2756, 41.52134)),
    ("(W 9°--E 41°/N 55°--S 23°)", (-9, -23, 41, 55)),
    ("W0090000--E0410000/N0550000--S0230000", (-9, -23, 41, 55)),
])  # fmt: skip
def test_bounds_are_read_in_any_order_and_abbreviation(name, text, box):
    record = terms(f"<{name}>{text}</{name}>")
    assert (record.footprint.all_boxes(), record.period.meta) == ([box], ["wasEmpty"])


def test_the_name_after_the_bounds_is_a_place():
    assert coverage("North 2, South 1, East 4, West 3. Alder Fen").places == ["Alder Fen"]


@pytest.mark.parametrize(
    "text", ["North 41.52134, South 41.4888, East -12.2756", "from 41.1999 to 12.2001", "411000, 5200000"]
)
def test_unusable_coordinates_get_a_warning_and_are_never_years(text):
    record = coverage(text)
    assert (record.footprint.all_boxes(), record.period.meta) == ([], ["wasEmpty"])
    assert text.replace("North ", "")[:6] in warnings_of(record)


@pytest.mark.parametrize(
    ("text", "start"), [("1920s", "1920"), ("2015-09-13T10:00:00.5/2016", "2015-09-13T10:00:00.5")]
)
def test_a_coverage_may_still_be_a_period(text, start):
    assert coverage(text).period.intervals[0].lower == ms(start)


def test_bare_terms_in_an_oai_record_are_one_record():
    one = case("oai-bare-dc").partition(b"?>")[2]
    two = one.replace(b"fen-7", b"fen-8").replace(b"org:7", b"org:8")
    listing = b'<OAI-PMH xmlns="http://www.openarchives.org/OAI/2.0/"><ListRecords>%b%b</ListRecords></OAI-PMH>'
    for content, ids in ((one, ["fen-7"]), (listing % (one, two), ["fen-7", "fen-8"])):
        records = [read(inner) for _, inner in unwrap(content)]
        assert [record.id for record in records] == ids
        assert (records[-1].title, records[-1].authors) == ("Reed beds of Alder Fen", ["Ada Thorne"])


def test_a_numeric_code_in_a_coverage_is_a_place():
    record = coverage("36077")
    assert (record.places, record.period.meta) == (["36077"], ["wasEmpty"])


@pytest.mark.parametrize(("text", "doi"), [
    ("<dc:identifier>doi:10.5555/x</dc:identifier>", "10.5555/x"),
    ('<dc:URI protocol="DOI">https://doi.org/10.5555/x</dc:URI>', "10.5555/x"),
    ('<dc:URI protocol="WWW:LINK">https://doi.org/10.5555/x</dc:URI>', ""),
    *((f"<{name}>https://doi.org/10.5555/x</{name}>", "") for name in ("dc:relation", "dc:source", "dct:references")),
    (f"<dct:isPartOf><rdf:Description {RDF}><dc:identifier>doi:10.5555/x</dc:identifier></rdf:Description></dct:isPartOf>", ""),
])  # fmt: skip
def test_only_its_own_doi_is_the_records(text, doi):
    record = terms(text)
    assert (record.id, record.doi) == ("fen", doi)


@pytest.mark.parametrize(("text", "licence", "rights"), [
    (f"<dct:license>{BY}</dct:license>", Licence("CC BY 4.0", BY, "CC-BY-4.0"), []),
    (f"<dc:rights>CC BY 4.0</dc:rights><dc:rights>{BY}deed</dc:rights>", Licence("CC BY 4.0", f"{BY}deed", "CC-BY-4.0"), []),
    (f'<dc:rights {RDF} rdf:resource="https://example.org/licence">Fen</dc:rights>', Licence("Fen", "https://example.org/licence"), []),
    ("<dct:license>Fen</dct:license><dct:license>https://example.org/f</dct:license>", Licence("Fen", "https://example.org/f"), []),
    ("<dc:rights>otherRestrictions</dc:rights><dc:rights>patentPending</dc:rights>", None, ["patent pending"]),
    ("<dc:rights>http://rightsstatements.org/vocab/InC/1.0/</dc:rights>", None, ["http://rightsstatements.org/vocab/InC/1.0/"]),
])  # fmt: skip
def test_a_licence_is_told_from_other_conditions(text, licence, rights):
    record = terms(text)
    assert (record.licence, record.rights) == (licence, rights)


def test_links_have_their_role_layer_and_media_type():
    record = terms(
        '<dc:URI protocol="image/png">https://example.org/small</dc:URI>'
        '<dct:references scheme="text/csv">https://example.org/a.csv</dct:references>'
        '<dct:references scheme="OGC:WMS">https://example.org/ows</dct:references>'
        '<dc:URI protocol="OGC:WMS" name="fen:reeds" description="Reeds">https://example.org/ows</dc:URI>'
    )
    assert [(link.role, link.media_type, link.layer) for link in record.links] == [
        ("thumbnail", "image/png", ""),
        ("download", "text/csv", ""),
        ("service", "", "fen:reeds"),
    ]


def test_texts_in_other_languages_are_translations():
    record = terms(
        '<dc:title xml:lang="en-GB">Reeds</dc:title><dc:title xml:lang="fr">Roseaux</dc:title>'
        '<dc:description xml:lang="fr">Un.</dc:description><dc:description xml:lang="fr">Deux.</dc:description>'
        '<dc:description xml:lang="en">One.</dc:description><dc:language>fra</dc:language>'
    )
    assert (record.language, record.title, record.abstract) == ("fre", "Roseaux", "Un.\n\nDeux.")
    assert (record.translations, record.alternative_titles) == ([Translation("eng", "Reeds", "One.")], [])


def test_a_description_is_kept_unless_it_repeats_the_abstract():
    record = terms(
        "<dct:abstract>One two.</dct:abstract><dc:description>One  two.</dc:description>"
        "<dc:description>Three.</dc:description><dct:provenance>Traced.</dct:provenance>"
    )
    assert (record.abstract, record.lineage) == ("One two.\n\nThree.", "Traced.")


def test_subjects_and_people_keep_their_identifiers():
    record = terms(
        '<dc:subject scheme="GEMET" href="https://example.org/reed">reed</dc:subject>'
        f'<dc:creator>Thorne, Ada ({ORCID})</dc:creator><dc:contributor id="{ORCID}">Ben</dc:contributor>'
    )
    assert record.keyword_details == [Keyword("reed", "https://example.org/reed", "GEMET")]
    assert record.parties == [Party("originator", "Thorne, Ada", orcid=ORCID), Party("contributor", "Ben", orcid=ORCID)]


def test_relations_keep_their_kind_and_a_grant_is_funding():
    record = terms(
        "<dct:replaces>fen-0</dct:replaces><dct:references>doi:10.5555/paper</dct:references>"
        "<dc:relation>Fen photographs: https://example.org/c</dc:relation>"
        "<dc:relation>info:eu-repo/grantAgreement/EC/FP7/123</dc:relation>"
    )
    assert record.related == [
        Relation("Obsoletes", "fen-0"),
        Relation("References", "doi:10.5555/paper"),
        Relation("", "https://example.org/c", "Fen photographs"),
    ]
    assert (record.funding, record.links) == ([Funding("EC", "123")], [])


def test_a_plain_date_that_repeats_a_qualified_one_has_that_ones_kind():
    record = terms("<dc:date>2001</dc:date><dct:created>2001</dct:created><dct:dateAccepted>2002</dct:dateAccepted>")
    assert [(date.kind, date.event, date.iso) for date in record.dates] == [
        ("created", "", "2001"),
        ("other", "adopted", "2002"),
    ]


def test_a_dryad_file_has_its_doi_size_licence_and_package(corpus):
    record = read((corpus / "dryad" / "dryad-00851.xml").read_bytes())
    assert record.id == f"http://dx.doi.org/{record.doi}"
    assert record.related == [Relation("IsPartOf", record.id.rpartition("/")[0])]
    assert ([link.size for link in record.links], record.data_formats) == ([8223711], [])
    assert record.licence.spdx == "CC0-1.0"
