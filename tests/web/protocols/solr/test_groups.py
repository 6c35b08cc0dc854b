import pytest
from lxml import etree

from solr_support import solr
from support import store, sysmeta


def grouped(client, field="formatType", **parameters):
    answer = solr(client, **{"q": "*:*", "sort": "id asc", **parameters}, group="true", group__field=field)
    return answer["grouped"][field]


def outline(found):
    return [
        (one["groupValue"], one["doclist"]["numFound"], [document["id"] for document in one["doclist"]["docs"]])
        for one in found["groups"]
    ]


def test_groups_stand_where_their_first_matches_do(client):
    found = grouped(client, group__ngroups="true")
    assert (found["matches"], found["ngroups"]) == (8, 3)
    assert outline(found) == [("DATA", 4, ["PID"]), ("METADATA", 3, ["leaf"]), ("RESOURCE", 1, ["map"])]


def test_groups_and_their_members_are_paged_and_sorted_apart(client):
    found = grouped(client, start=1, rows=1, group__limit=-1, group__offset=1, group__sort="id desc")
    assert outline(found) == [("METADATA", 3, ["moss", "leaf"])]


def test_those_without_a_value_are_one_group(client):
    found = grouped(client, "beginDate", group__ngroups="true", rows=2)
    assert outline(found) == [(None, 5, ["PID"]), ("2008-01-01T00:00:00Z", 1, ["leaf"])]
    assert found["ngroups"] == 4


@pytest.mark.parametrize(("field", "last"), [("formatId", "rare"), ("size", 7), ("isPublic", None)])
def test_a_group_is_found_behind_any_number_of_matches(client, catalog, field, last):
    store(catalog, *(sysmeta(f"many.{n:03}") for n in range(250)), sysmeta("many.z", "rare", size=7))
    groups = outline(grouped(client, field, q="id:many*"))
    assert groups[1:] == [(last, 1, ["many.z"])] * bool(last)
    assert sum(count for _, count, _ in groups) == 251


def test_groups_can_be_one_flat_list(client):
    asked = {"group": "true", "group__field": "formatType", "group__limit": 2, "sort": "id asc", "start": 1, "rows": 3}
    simple = solr(client, group__format="simple", **asked)["grouped"]["formatType"]["doclist"]
    assert [one["id"] for one in simple["docs"]] == ["some_prefix.1", "leaf", "moss"]
    assert solr(client, group__main="true", **asked)["response"] == simple
    assert solr(client, group__main="true", wt="csv", fl="id", **asked).split() == [
        "id",
        "some_prefix.1",
        "leaf",
        "moss",
    ]


def test_a_query_is_a_group(client):
    found = solr(client, q="green", group="true", group__query="keywords:geology")["grouped"]["keywords:geology"]
    assert (found["matches"], [one["id"] for one in found["doclist"]["docs"]]) == (2, ["rock"])


def test_groups_have_solrs_form_in_xml(client):
    text = solr(client, q="moss", group="true", group__field="formatType", wt="xml", fl="id,score")
    (group,) = etree.fromstring(text.encode()).xpath(
        "lst[@name='grouped']/lst[@name='formatType']/arr[@name='groups']/lst"
    )
    assert group.xpath("str[@name='groupValue']/text()") == ["METADATA"]
    (result,) = group.xpath("result[@name='doclist'][@numFound=1]")
    assert result.xpath("doc/float[@name='score']/text()") == [result.get("maxScore")]


@pytest.mark.parametrize(("parameters", "said"), [
    ({"group.field": "keywords"}, "one whole value"),
    ({"group.field": "id", "wt": "csv"}, "group.main"),
    ({"group.field": "id", "group.truncate": "true"}, "group.truncate"),
    ({"group.field": "id", "cursorMark": "*"}, "cursorMark"),
])  # fmt: skip
def test_grouping_that_cannot_be_done_is_refused(client, parameters, said):
    assert said in solr(client, 400, group="true", **parameters)["error"]["msg"]


def test_the_greatest_score_is_that_of_all_matches_whatever_the_page(client):
    scores = [one["score"] for one in solr(client, q="green moss^3", fl="score")["response"]["docs"]]
    last = solr(client, q="green moss^3", fl="id,score", sort="score asc", rows=1)["response"]
    assert last["maxScore"] == max(scores) > last["docs"][0]["score"]
    assert solr(client, fl="score")["response"]["maxScore"] == 1
    assert "maxScore" not in solr(client, q="green")["response"]
