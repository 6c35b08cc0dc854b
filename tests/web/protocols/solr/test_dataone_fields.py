import pytest

from solr_support import found, solr
from support import eml, iso, store, sysmeta

OAKS = """
<creator><individualName><givenName>Ana</givenName><surName>Ruiz Soto</surName></individualName></creator>
<creator><organizationName>Field Station</organizationName></creator>
<coverage><geographicCoverage><geographicDescription>Ridge above Mission Creek</geographicDescription>
  <boundingCoordinates><westBoundingCoordinate>-5.7</westBoundingCoordinate>
  <eastBoundingCoordinate>-5.5</eastBoundingCoordinate><northBoundingCoordinate>42.7</northBoundingCoordinate>
  <southBoundingCoordinate>42.5</southBoundingCoordinate></boundingCoordinates></geographicCoverage>
<taxonomicCoverage><taxonomicClassification><taxonRankName>Kingdom</taxonRankName><taxonRankValue>Plantae</taxonRankValue>
  <taxonomicClassification><taxonRankName>genus</taxonRankName><taxonRankValue>Quercus</taxonRankValue>
  <taxonomicClassification><taxonRankName>species</taxonRankName><taxonRankValue>alba</taxonRankValue>
  </taxonomicClassification></taxonomicClassification></taxonomicClassification></taxonomicCoverage></coverage>
<project><title>Woodland Watch</title><award><funderName>Tree Fund</funderName><awardNumber>A-17</awardNumber>
  <title>Acorns</title></award></project>
<dataTable><entityName>t</entityName><attributeList><attribute><attributeName>dbh</attributeName>
  <attributeLabel>Diameter</attributeLabel><attributeDefinition>Width of the trunk</attributeDefinition>
  <measurementScale><ratio><unit><standardUnit>centimeter</standardUnit></unit></ratio></measurementScale>
</attribute></attributeList></dataTable>"""


@pytest.fixture(autouse=True)
def oaks(catalog):
    store(catalog, eml("Oak.1", OAKS))


@pytest.mark.parametrize("q", [
    "geohash_5:ezs42", "geohash_2:(ez OR zz)", "geohash_9:ezs4*", "siteText:creek", 'site:"Mission Creek"',
    "kingdom:*plant*", "genus:Quercus", 'species:"Quercus alba"', "originText:ruiz", 'authorLastName:"Ruiz Soto"',
    "authorGivenName:Ana", "projectText:woodland", "attribute:trunk", "attribute:diameter", "attributeUnit:centimeter",
    "fundingText:acorns", "awardNumber:A-17", 'titlestr:"An EML title" AND id:Oak.1', "identifier:oak.1", "identifier:*AK.*",
    "id:Oak.1 -label:* -prov_used:x -read_count_i:[1 TO *]",
])  # fmt: skip
def test_a_field_of_dataones_index_holds_what_the_record_says(client, q):
    assert found(client, q) == "Oak.1"


@pytest.mark.parametrize(
    "q", ["label:*", "sem_comment:a", "read_count_i:[0 TO *]", "family:*", "titlestr:moss", "id:oak.1"]
)
def test_one_that_it_says_nothing_of_matches_nothing(client, q):
    assert found(client, q) == ""


def test_unknown_names_are_skipped_in_fl_but_refused_in_a_query(client):
    answer = solr(client, q="id:Oak.1", fl="id,isAuthorized,read_count_i,prov_*,geohash_1,authorSurName")
    assert answer["response"]["docs"] == [{"id": "Oak.1", "geohash_1": ["e"], "authorSurName": "Ruiz Soto"}]
    assert "isAuthorized" in solr(client, 400, q="isAuthorized:true")["error"]["msg"]
    assert "functions" in solr(client, 400, fl="sum(size,1)")["error"]["msg"]


def test_empty_fields_can_be_counted_and_sorted_by(client):
    answer = solr(client, q="green", sort="read_count_i desc, id desc", facet="true", facet__field="label",
                  facet__missing="true", stats="true", stats__field="read_count_i")  # fmt: skip
    assert [one["id"] for one in answer["response"]["docs"]] == ["rock", "leaf"]
    assert answer["facet_counts"]["facet_fields"] == {"label": [None, 2]}
    assert answer["stats"]["stats_fields"]["read_count_i"]["missing"] == 2


def test_a_record_counts_once_in_each_cell_that_it_has_a_box_in(client, catalog):
    store(catalog, iso("three", boxes=[(-6, 42, -5, 43), (-7, 40, -6, 41), (170, -20, -160, -10)]))
    answer = solr(
        client, q="id:(three Oak.1)", facet="true", facet__field=["geohash_1", "attribute"], facet__mincount=1
    )
    assert answer["facet_counts"]["facet_fields"] == {"geohash_1": ["e", 2, "2", 1], "attribute": ["dbh", 1]}


def test_the_rest_of_the_system_metadata_is_there_in_any_encoding(client, catalog):
    more = '<replicationPolicy replicationAllowed="true" numberReplicas="2"/><mediaType name="text/é"/></d1:'
    document = '<?xml version="1.0" encoding="ISO-8859-1"?>' + sysmeta("copied").decode().replace("</d1:", more)
    store(catalog, document.encode("latin-1"))
    answer = solr(client, q="replicationAllowed:true", fl="numberReplicas,mediaType")
    assert answer["response"]["docs"] == [{"numberReplicas": 2, "mediaType": "text/é"}]


def test_isos_end_of_a_period_counts_now(client):
    assert found(client, "TempExtent_end:[2018 TO *]") == "rock"
    assert found(client, "TempExtent_end:[* TO 2018]") == "leaf moss"
    assert found(client, "endDate:[2018 TO *]") == ""
