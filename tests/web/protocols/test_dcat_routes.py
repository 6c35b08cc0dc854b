import pytest
from rdflib import DCAT, DCTERMS, RDF, Graph, Namespace
from rdflib.compare import isomorphic

from pygeoportal import limits
from pygeoportal.model.time import moments
from pygeoportal.web import matches
from support import iso, ms, store

HYDRA = Namespace("http://www.w3.org/ns/hydra/core#")
SYNTAXES = {"/catalog.rdf": "xml", "/catalog.ttl": "turtle", "/catalog.jsonld": "json-ld"}


@pytest.fixture(autouse=True)
def records(catalog, monkeypatch):
    monkeypatch.setattr(limits, "DCAT_RECORDS", 2)
    reeds = (
        iso(name, "Reeds", "Of the fen.", boxes=[(4, 50, 5, 51)], periods=["1990"]) for name in ("a/1", "b é", "d")
    )
    store(catalog, *reeds, iso("c", "Roads", "Paved."))
    store(catalog, iso("hidden", "Reeds"), private=True)


def page(client, url):
    response = client.get(url)
    return Graph().parse(data=response.data, format=SYNTAXES[response.request.path])


def harvest(client, url, link=HYDRA.next):
    """The identifiers on each page."""
    while url:
        graph = page(client, url)
        datasets = set(graph.subjects(RDF.type, DCAT.Dataset))
        assert datasets == set(graph.objects(None, DCAT.dataset))
        yield sorted(str(graph.value(one, DCTERMS.identifier)) for one in datasets)
        url = str(graph.value(graph.value(None, RDF.type, HYDRA.PagedCollection), link) or "")


@pytest.mark.parametrize("link", [HYDRA.next, HYDRA.nextPage])
@pytest.mark.parametrize("route", SYNTAXES)
def test_the_pages_lead_through_all_public_records(client, route, link):
    assert list(harvest(client, route, link)) == [["a/1", "b é"], ["c", "d"]]


def test_the_three_syntaxes_say_the_same(client):
    graphs = [page(client, route) for route in SYNTAXES]
    for graph in graphs:
        graph.remove((graph.value(None, RDF.type, HYDRA.PagedCollection), None, None))
    assert isomorphic(graphs[0], graphs[1]) and isomorphic(graphs[0], graphs[2])


def test_the_next_page_keeps_the_words(client):
    assert list(harvest(client, "/catalog.ttl?q=reeds")) == [["a/1", "b é"], ["d"]]


@pytest.mark.parametrize("route", SYNTAXES)
def test_a_page_past_the_last_is_empty(client, route):
    assert list(harvest(client, f"{route}?page=9")) == [[]]


def test_modified_since_goes_by_the_change_here(catalog, client, monkeypatch):
    monkeypatch.setattr(moments, "now", lambda: ms("2100-06"))
    store(catalog, iso("c", "Lanes", stamp="1999-01-01"))
    assert list(harvest(client, "/catalog.rdf?modified_since=2100-01-01T00:00:00")) == [["c"]]


@pytest.mark.parametrize(("query", "word"), [("page=0", "page"), ("page=x", "page"), ("modified_since=soon", "soon")])
def test_a_bad_parameter_is_named(client, query, word):
    response = client.get(f"/catalog.ttl?{query}")
    assert response.status_code == 400 and word in response.json["error"]


def test_data_json_is_the_whole_catalogue_and_loads_again(catalog, client, monkeypatch):
    monkeypatch.setattr(matches, "_AT_ONCE", 3)
    response = client.get("/data.json")
    assert [one["identifier"] for one in response.json["dataset"]] == ["a/1", "b é", "c", "d"]
    assert {one["accessLevel"] for one in response.json["dataset"]} == {"public"}
    assert len(catalog.reader.submissions(response.data, "data.json")) == 4


def test_data_json_may_be_empty(client):
    assert client.get("/data.json?q=nothing").json["dataset"] == []


def test_the_record_page_offers_each_format(client):
    text = client.get("/records/c?f=html").text
    assert [name for name in ("dcat", "ttl", "dcat-us", "aardvark") if f'f={name}"' not in text] == []
