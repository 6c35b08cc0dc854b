import pytest

from solr_support import found, solr
from support import iso, resource_map, store, sysmeta


@pytest.mark.parametrize(("q", "expected"), [
    ("{!join from=resourceMap to=resourceMap}title:leaves", "PID leaf"),
    ("{!join from=resourceMap to=resourceMap}title:leaves OR title:moss", "PID leaf"),
    ("{!join from=documents to=id}green", "PID"),
    ("{!join from=keywords to=keywords}id:moss", "leaf moss"),
    ("{!join from=id to=isDocumentedBy}{!join from=keywords to=keywords}id:moss", "PID"),
    ('formatType:DATA AND {!join from=documents to=id}title:"green leaves"', "PID"),
    ("{!join from=documents to=id v='green leaves'} OR id:rock", "PID rock"),
    ('id:rock OR _query_:"{!join from=documents to=id}green AND leaves"', "PID rock"),
    ("formatType:METADATA -{!join from=isDocumentedBy to=id}*:*", "moss rock"),
    ("{!join from=prov_used to=id}*:*", ""),
    ("{!lucene q.op=AND df=title}green leaves", "leaf"),
    ("{!q.op=AND}green rocks", "rock"),
    ("{!term f=keywords}=1+1", "leaf"),
    ("{!term f=title}moss", "moss"),
    ("{!terms f=id}rock, moss,none", "moss rock"),
    ("{!terms f=size separator=' '}9999 10001", "some_prefix.1 some_prefix.2"),
    ("{!field f=title}green rocks", "rock"),
    ("{!prefix f=id}some_", "some_prefix.1 some_prefix.2"),
    ("{!cache=false}id:rock", "rock"),
    ("timeperiod:{2000 TO 2012}", "leaf"),
])  # fmt: skip
def test_a_parser_is_chosen_by_local_parameters(client, q, expected):
    assert found(client, q) == expected


def test_a_value_may_be_that_of_another_parameter(client):
    assert found(client, "{!join from=documents to=id v=$inner}", inner="green leaves") == "PID"


def test_a_join_passes_through_nothing_that_the_caller_may_not_read(client, catalog):
    store(catalog, iso("closed", "Hidden treasure", keywords=["Geology"]), private=True)
    assert found(client, "{!join from=keywords to=keywords}treasure") == ""
    assert found(client, "{!join from=keywords to=keywords}id:rock") == "rock"


def test_a_join_reaches_archived_entries_when_it_names_them(client, catalog):
    store(catalog, sysmeta("old", archived="true"), resource_map("other", "moss", "old"))
    assert found(client, "{!join from=isDocumentedBy to=id}archived:true") == "moss"


def test_facets_take_keys_and_options_and_leave_out_tagged_filters(client):
    counts = solr(
        client,
        q="{!tag=main}green",
        fq=["{!tag=word,other}keywords:plants", "formatType:METADATA"],
        facet="true",
        facet__mincount=1,
        facet__field=[
            "keywords",
            "{!ex=word key=wider}keywords",
            "{!ex=other,main key='all of it' facet.limit=1}keywords",
        ],
        facet__query=[
            "{!key=<2010}beginDate:[* TO 2010-01-01T00:00:00Z]",
            "{!ex=word}rocks",
            "{!key=t type=term f=id}leaf",
        ],
        facet__range="{!key=west facet.range.start=-20 facet.range.end=0 facet.range.gap=10}westBoundCoord",
    )["facet_counts"]
    assert counts["facet_fields"] == {
        "keywords": ["=1+1", 1, "Plants", 1],
        "wider": ["=1+1", 1, "Geology", 1, "Plants", 1],
        "all of it": ["Plants", 2],
    }
    assert counts["facet_queries"] == {"<2010": 1, "{!ex=word}rocks": 1, "t": 1}
    assert counts["facet_ranges"]["west"]["counts"] == ["-10.0", 1]


def test_statistics_can_be_chosen_and_named(client):
    chosen = "{!key=bytes ex=one max=true countDistinct=true}size"
    answer = solr(client, q="formatType:DATA", fq="{!tag=one}id:PID", stats="true", stats__field=[chosen, "size"])
    assert answer["stats"]["stats_fields"]["bytes"] == {"max": 20000, "countDistinct": 4}
    assert answer["stats"]["stats_fields"]["size"]["max"] == 10000


@pytest.mark.parametrize(("parameters", "said"), [
    ({"q": "{!join from=id}a"}, "to="),
    ({"q": "{!join from=abstract to=id}a"}, "abstract"),
    ({"q": "{!join from=id to=id fromIndex=other}a"}, "fromIndex"),
    ({"q": "{!join from=id to=id}" * 9 + "a"}, "limit of 8"),
    ({"q": "{!edismax}a"}, "edismax"),
    ({"q": "{!term f=id"}, "do not end"),
    ({"q": "{!v=$none}"}, "none"),
    ({"q": "{!v=$q}"}, "nested deeper"),
    ({"q": "{!v=$a}", "a": "{!v=$b} " * 50, "b": "{!v=$c} " * 50, "c": "{!v=$d} " * 50, "d": "x" * 900}, "repeats"),
    ({"q": "a {!tag=t}b"}, "tag"),
    ({"q": "a", "unused": "b"}, "unused"),
    ({"facet": "true", "facet.field": "{!terms=a}id"}, "terms"),
])  # fmt: skip
def test_what_cannot_be_obeyed_is_refused_by_name(client, parameters, said):
    assert said in solr(client, 400, **parameters)["error"]["msg"]
