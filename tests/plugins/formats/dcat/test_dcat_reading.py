"""DCAT in invented documents."""

import json

import pytest
import rdflib

from pygeoportal.formats.reader import Reader
from pygeoportal.plugin import Document, DocumentError, NoRecordError, Relation
from pygeoportal.settings import Settings
from pygeoportal_plugins.formats.dcat.reader import Dcat
from pygeoportal_plugins.formats.linked_data.names import PREFIXES
from support import read, resource_map, warnings_of

HEAD = "".join(f"@prefix {name}: <{space}> .\n" for name, space in PREFIXES.items()) + "@prefix : <https://e.org/> .\n"
CATALOGUE = """
:all a dcat:Catalog ; dct:title "Everything" ; dcat:dataset :reeds, :sedges, :fens ; dcat:service :maps .
:reeds a dcat:Dataset ; dct:title "Reeds" ; dct:identifier "r" ; dct:publisher :trust ;
  dct:temporal [ dcat:startDate "2001" ; dcat:endDate "2002" ] ; dcat:distribution [ dcat:accessService :maps ] .
:sedges a dcat:Dataset ; dct:title "Sedges" ; dct:publisher :trust ; dct:source [ a dcat:Dataset ; dct:title "Old notes" ] .
:fens a dcat:DatasetSeries ; dct:title "Fens" ; dct:identifier "f" ; dcat:seriesMember :reeds .
:maps a dcat:DataService ; dct:title "Maps" ; dcat:endpointURL :ows ; dcat:servesDataset :reeds ;
  dct:conformsTo <http://www.opengeospatial.org/standards/wms> .
:trust foaf:name "Fen Trust" .
"""


@pytest.fixture(scope="module")
def reader():
    return Reader(Settings())


def turtle(text, syntax="turtle"):
    if syntax == "turtle":
        return (HEAD + text).encode()
    return rdflib.Graph().parse(data=HEAD + text, format="turtle").serialize(format=syntax).encode()


def dataset(text):
    return read(turtle(f':d a dcat:Dataset ; dct:title "Reeds"@en ; {text} .'))


def split(reader, content):
    return {part.label: part.content for part in Dcat().split(reader.parse(content, "").document)}


@pytest.mark.parametrize("syntax", ["turtle", "xml", "pretty-xml", "json-ld"])
def test_a_catalogue_gives_a_record_for_each_data_set_series_and_service(reader, syntax):
    content = turtle(CATALOGUE, syntax)
    parts = split(reader, content)
    assert parts == split(reader, content)
    records = {record.title: record for record in map(read, parts.values())}
    assert {title: one.type for title, one in records.items()} == {
        "Reeds": "dataset",
        "Sedges": "dataset",
        "Fens": "series",
        "Maps": "service",
    }
    assert not any("first of several" in warnings_of(record) for record in records.values())
    reeds = records["Reeds"]
    assert (reeds.id, reeds.parent_id, reeds.names("publisher")) == ("r", "f", ["Fen Trust"])
    assert [(link.url, link.protocol) for link in reeds.links] == [("https://e.org/ows", "OGC:WMS")]
    assert "Sedges" not in reeds.text and "Fen Trust" in reeds.text
    assert records["Sedges"].related == [Relation("IsDerivedFrom", "", "Old notes")]
    assert [one.value for one in records["Maps"].service.operates_on] == ["r"]


def test_editing_one_data_set_leaves_the_bytes_of_the_others(reader):
    edited = CATALOGUE.replace('dct:title "Sedges"', 'dct:spatial [ rdfs:label "Kent" ] ; dct:title "Sedges"')
    before, after = split(reader, turtle(CATALOGUE)), split(reader, turtle(edited))
    assert [label for label in before if before[label] != after[label]] == ["https://e.org/sedges"]


def test_a_part_does_not_grow_with_its_catalogue(reader):
    def size(count):
        one = ':d{0} a dcat:Dataset ; dct:publisher :p . :p foaf:made :d{0} ; locn:address [ locn:postName "Ely" ] .'
        return len(split(reader, turtle("".join(map(one.format, range(count)))))["https://e.org/d0"])

    assert size(30) == size(300)


def test_records_that_share_too_much_are_refused(reader):
    many = "".join(f":d{number} a dcat:Dataset ; dct:spatial :p ." for number in range(400))
    with pytest.raises(DocumentError, match="limit of 30 times"):
        reader.parts(turtle(f'{many} :p rdfs:label "{"x" * 100_000}" .'), "")


def test_an_empty_catalogue_holds_no_record(reader):
    with pytest.raises(NoRecordError, match="describes no data set"):
        reader.parts(turtle(':all a dcat:Catalog ; dct:title "Everything" .', "pretty-xml"), "")


def test_n_triples_that_begin_with_a_blank_node_need_no_file_name():
    content = f'_:a <{PREFIXES["rdf"]}type> <{PREFIXES["dcat"]}Dataset> .\n_:a <{PREFIXES["dct"]}title> "Reeds" .'
    assert read(content.encode()).title == "Reeds"


def test_people_keep_their_roles_and_identifiers():
    record = dataset("""dct:creator <https://orcid.org/0000-0002-1825-0097> ;
      prov:qualifiedAttribution [ prov:agent [ foaf:name "Archive" ] ; dcat:hadRole :custodian ] ;
      dcat:contactPoint [ vcard:fn "Desk" ; vcard:hasEmail [ vcard:hasValue <mailto:desk@e.org> ] ] .
      <https://orcid.org/0000-0002-1825-0097> foaf:name "Ann Ng" ; org:memberOf [ foaf:name "Fen Trust" ]""")
    assert [(one.role, one.person, one.organisation, one.email, one.orcid[-4:]) for one in record.parties] == [
        ("originator", "Ann Ng", "Fen Trust", "", "0097"),
        ("pointOfContact", "", "Desk", "desk@e.org", ""),
        ("custodian", "", "Archive", "", ""),
    ]


def test_a_distribution_gives_a_download_and_the_licence():
    record = dataset("""dcat:distribution [ dcat:downloadURL :file ; dcat:byteSize 120 ;
      dcat:mediaType <https://www.iana.org/assignments/media-types/text/csv> ;
      dct:format <http://publications.europa.eu/resource/authority/file-type/CSV> ;
      dct:license <https://creativecommons.org/licenses/by/4.0/> ]""")
    (link,) = record.links
    assert (link.role, link.size, link.media_type, link.format) == ("download", 120, "text/csv", "CSV")
    assert record.licence.spdx == "CC-BY-4.0"


def test_geodcat_s_own_facts_are_read():
    record = dataset("""adms:identifier [ skos:notation "10.5555/reeds" ] ; dcat:spatialResolutionInMeters 2.5 ;
      dct:conformsTo <http://www.opengis.net/def/crs/EPSG/0/3035> ; dct:provenance [ rdfs:label "Surveyed" ] ;
      dct:subject <http://inspire.ec.europa.eu/metadata-codelist/TopicCategory/biota> ;
      dcat:theme <http://publications.europa.eu/resource/authority/data-theme/ENVI> ;
      adms:status <http://purl.org/adms/status/Completed> ; foaf:isPrimaryTopicOf [ dct:modified "2020-03-04" ]""")
    assert (record.doi, record.lineage, record.status) == ("10.5555/reeds", "Surveyed", "completed")
    assert (record.topics, record.keywords, record.modified_text) == (["biota"], ["Environment"], "2020-03-04")
    assert (record.reference_systems[0].value, record.resolutions[0].distance) == ("EPSG:3035", 2.5)


def test_a_stated_type_narrows_the_class():
    assert dataset("dct:type <http://purl.org/dc/dcmitype/Image>").type == "image"


def test_a_bad_geometry_is_quoted_and_another_encoding_is_taken():
    record = dataset("""dct:spatial [ locn:geometry "POLYGON((1 2" ; dcat:bbox "POLYGON((1 2,3 2,3 4,1 4,1 2))" ],
      [ dcat:centroid "POINT(8 9)" ]""")
    assert sorted(map(tuple, record.footprint.all_boxes())) == [(1, 2, 3, 4), (8, 9, 8, 9)]
    assert '"POLYGON((1 2"' in warnings_of(record)


@pytest.mark.parametrize(
    ("context", "is_known"),
    [("https://e.org/DCAT-AP/3.0.0/context/dcat-ap.jsonld", True), ("https://e.org/context.jsonld", False)],
)
def test_a_remote_context_is_assumed_and_never_fetched(context, is_known):
    given = {"@context": context, "@type": "dcat:Dataset", "Dataset.title": "Reeds", "keyword": ["fen"]}
    record = read(json.dumps(given).encode())
    assert (record.title, record.keywords) == ("Reeds", ["fen"])
    assert ("is unknown" not in warnings_of(record)) == is_known


@pytest.mark.parametrize(
    "data",
    [
        {"name": "a-package", "type": "module"},
        {"@type": "dcat:Dataset", "title": "Project Open Data"},
        {"@context": {"@vocab": "https://schema.org/", "dcat": PREFIXES["dcat"]}, "@type": "Dataset"},
    ],
)
def test_other_json_is_not_dcat(data):
    assert not Dcat().accepts(Document(b"", data=data, syntax="json"))


def test_rdf_is_dublin_core_or_a_resource_map_only_without_dcat():
    assert read(turtle(':d dct:title "Reeds" .', "xml")).format == "dublincore"
    assert read(turtle(':d a dcat:Dataset ; dct:title "Reeds" .', "xml")).format == "dcat"
    assert read(resource_map("map", "metadata", "data")).format == "ore"
