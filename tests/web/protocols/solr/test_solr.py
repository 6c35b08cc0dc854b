import csv

import pysolr
import pytest
from lxml import etree

from solr_support import found, solr
from support import SAMPLES, iso, serving, store


@pytest.mark.parametrize(("q", "expected"), [
    ('id:"PID"', "PID"),
    ('id:"some_prefix*"', "some_prefix.1 some_prefix.2"),
    ('formatId:"format_a"', "PID x.some_prefix"),
    ('formatId:"fmtid_1" || formatId:"fmtid_2"', "some_prefix.1 some_prefix.2"),
    ("size:[* TO 10000] AND formatType:DATA", "PID some_prefix.1"),
    ("size:{* TO 10000} AND formatType:DATA", "some_prefix.1"),
    ("datemodified:{* TO 2012-01-03T09:56:04.000Z}", "some_prefix.1"),
    ("datemodified:[NOW-10MINUTE TO *]", "leaf map moss rock"),
    ('formatId:"format_a" AND datemodified:[NOW-1DAY TO *]', "x.some_prefix"),
    ("photosynthesis AND documents:[* TO *]", "leaf"),
    ("timeperiod:[2008Z TO 2012Z]", "leaf moss"),
    ("timeperiod:[2008-06 TO 2012-07]", "leaf"),
    ("timeperiod:[2008 TO *]", "leaf moss rock"),
    ("timeperiod:[* TO 2012]", "leaf moss"),
    ("timeperiod:[2008 TO 2012-07-01T01:00:00-08:00]", "leaf"),
    ("timeperiod:{2000 TO 2012}", "leaf"),
    ("timeperiod.num:[2 TO *]", "moss"),
    ("timeperiod.meta:isDeterminate", "leaf moss"),
    ("timeperiod.intersects:{2000 TO 2012}", "leaf moss"),
    ("timeperiod.within:[2000 TO NOW/YEAR+1YEAR]", "leaf rock"),
    ("moss rocks", "moss rock"),
    ("+green leaves", "leaf rock"),
    ("green && !leaves", "rock"),
    ("green NOT leaves", "rock"),
    ("title:(moss OR (green AND -rocks))", "leaf moss"),
    ("-formatType:(DATA METADATA)", "map"),
    ("green AND (-rocks)", "leaf"),
    ('"photosynthesis green"', ""),
    ('"photosynthesis green"~1', "leaf"),
    ("photo*is AND m?ss", "moss"),
    ("mosss~1 id:rokc~1", "moss rock"),
    (r"title:rocks\:", "rock"),
    ("size:{9999 TO 10001]", "PID some_prefix.2"),
    ("westBoundCoord:[-10.5 TO -9] AND westBoundCoord:-10", "leaf"),
    ("resourceMaps:map AND pid:P*", "PID"),
    ("id:{leaf TO rock}", "map moss"),
    ("keywords:* AND isPublic:true", "leaf moss rock"),
    ("dateModified:[2012-01-03T23:00:00Z/DAY TO 2011-12-03T09:56:03Z+1MONTH]", "some_prefix.1"),
    ("id:archived", ""),
    ("archived:true", "archived"),
    ("ANDES ORE", ""),
])  # fmt: skip
def test_queries_find_the_right_records(client, q, expected):
    assert found(client, q) == expected


def test_operators_filters_and_boosts_apply(client):
    assert found(client, "green leaves", q__op="AND") == "leaf"
    assert found(client, "plants", df="keywords", fq=["-id:leaf", "*:*"]) == "moss"
    assert found(client, "moss^10 rocks", sort="") == "moss rock"
    assert found(client, "moss rocks^10", sort="") == "rock moss"
    assert found(client, "formatType:DATA", sort="formatId desc, size desc", start=1, rows=2) == "PID some_prefix.2"
    (document,) = solr(client, q="moss", fl="name:title score")["response"]["docs"]
    assert document.keys() == {"name", "score"}
    assert document["score"] > 0


@pytest.mark.parametrize(
    "sort", ["id desc", "title asc, id asc", "size desc,id asc", "score desc, id asc", "keywords asc,id asc"]
)
def test_a_cursor_walks_the_same_order_as_one_page(client, sort):
    mark, walked = "*", []
    for _ in range(10):
        answer = solr(client, q="*:* OR green", sort=sort, rows=2, cursorMark=mark)
        walked += [document["id"] for document in answer["response"]["docs"]]
        mark = answer["nextCursorMark"]
    assert " ".join(walked) == found(client, "*:* OR green", sort=sort)
    assert answer["response"]["numFound"] == len(walked) == 8


def test_a_cursor_is_not_upset_by_a_deletion(client, catalog):
    mark = solr(client, sort="id asc", rows=2, cursorMark="*")["nextCursorMark"]
    with catalog.edit() as editor:
        editor.delete("PID")
    assert found(client, "*:*", rows=1, cursorMark=mark) == "map"


def test_facets_count_only_what_matches_and_may_be_read(client):
    def keywords(**parameters):
        answer = solr(client, q="photosynthesis", facet="true", facet__field="keywords", **parameters)
        return answer["facet_counts"]["facet_fields"]["keywords"]

    assert keywords() == ["Plants", 2, "=1+1", 1, "Geology", 0]
    assert keywords(facet__mincount=1, facet__sort="index") == ["=1+1", 1, "Plants", 2]
    assert keywords(facet__zeros="false") == ["Plants", 2, "=1+1", 1]
    assert keywords(facet__contains="LAN", facet__contains__ignoreCase="true") == ["Plants", 2]
    assert keywords(f__keywords__facet__limit=1) == keywords(facet__prefix="Pl") == ["Plants", 2]


def test_query_facets_range_facets_and_stats(client):
    ranges = {
        "facet.range": ["size", "dateModified"],
        "facet.range.start": 9000,
        "facet.range.end": 11000,
        "facet.range.gap": 1000,
    }
    dates = {"start": "2011-01-01T00:00:00Z", "end": "2013-01-01T00:00:00Z", "gap": "+1YEAR"}
    ranges |= {f"f.dateModified.facet.range.{name}": value for name, value in dates.items()}
    answer = solr(client, q="formatType:DATA", facet="on", facet__query="size:[10001 TO *]", facet__range__other="after",
                  stats="true", stats__field="size", **ranges)  # fmt: skip
    facets, stats = answer["facet_counts"], answer["stats"]["stats_fields"]["size"]
    assert facets["facet_queries"] == {"size:[10001 TO *]": 2}
    assert facets["facet_ranges"]["size"] == {
        "counts": ["9000", 1, "10000", 2],
        "gap": 1000,
        "after": 1,
        "start": 9000,
        "end": 11000,
    }
    assert facets["facet_ranges"]["dateModified"]["counts"] == ["2011-01-01T00:00:00Z", 0, "2012-01-01T00:00:00Z", 2]
    assert (stats["min"], stats["max"], stats["count"], stats["sum"], stats["mean"]) == (9999, 20000, 4, 50000, 12500)


def test_xml_is_typed_and_csv_does_not_run(client):
    root = etree.fromstring(solr(client, q="id:leaf", wt="xml").encode())
    assert root.xpath("result[@numFound=1]/doc/arr[@name='keywords']/str/text()") == ["Plants", "=1+1"]
    assert root.xpath("//bool[@name='isPublic']/text()") == ["true"]
    assert root.xpath("//date[@name='beginDate']/text()") == ["2008-01-01T00:00:00Z"]
    store(client.application.extensions["pygeoportal"].catalog, iso("=cmd()", boxes=[(-10, 1, 2, 3)]))
    rows = list(csv.reader(solr(client, q="id:=*", wt="csv", fl="id,westBoundCoord").splitlines()))
    assert rows == [["id", "westBoundCoord"], ["'=cmd()", "-10.0"]]


@pytest.mark.parametrize("content_type", ["application/x-www-form-urlencoded", "multipart/form-data"])
def test_a_query_can_be_posted(client, content_type):
    assert client.post("/solr/", data={"q": "moss"}, content_type=content_type).json["response"]["numFound"] == 1


@pytest.mark.parametrize(("parameters", "said"), [
    ({"q": "title:(a"}, "position 9"),
    ({"q": "a ) b"}, "position 3"),
    ({"q": "titel:a"}, "nearest is title"),
    ({"q": "size:big"}, "big"),
    ({"q": "dateModified:[NOW-1FORTNIGHT TO *]"}, "FORTNIGHT"),
    ({"q": "timeperiod:[2012 TO 2008]"}, "ends before"),
    ({"q": "(" * 200 + "a" + ")" * 200}, "limit of 100"),
    ({"q": "a " * 2000}, "limit of 1,024"),
    ({"q": "a" * 200_000}, "limit of 100,000"),
    ({"rows": 10**6}, "limit of 10,000"),
    ({"group": "true"}, "group"),
    ({"fq": "{!frange l=1}size"}, "frange"),
    ({"sort": "abstract asc"}, "abstract"),
    ({"cursorMark": "rubbish", "sort": "id asc"}, "cursorMark"),
])  # fmt: skip
def test_a_bad_request_gets_solrs_error(client, parameters, said):
    answer = solr(client, 400, **parameters)
    assert answer["responseHeader"]["status"] == answer["error"]["code"] == 400
    assert said in answer["error"]["msg"]


def test_pysolr_works_unchanged(tmp_path):
    with serving(tmp_path / "served", SAMPLES) as server:
        solr = pysolr.Solr(f"{server.url}/solr")
        assert [found["id"] for found in solr.search("roads" + " OR zzz" * 300)] == ["sample:chad-roads"]
        assert len(list(solr.search("*:*", sort="id asc", rows=3, cursorMark="*"))) == 10
        with pytest.raises(pysolr.SolrError, match="nearest is title"):
            solr.search("titel:a")
