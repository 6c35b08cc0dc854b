"""The three syntaxes, compared with rdflib's reading of them, and their limits."""

import json

import pytest
import rdflib
from rdflib.compare import isomorphic

from pygeoportal.plugin import DocumentError, limits, xml
from pygeoportal_plugins.formats.linked_data.excerpts import Cutter
from pygeoportal_plugins.formats.linked_data.jsonld import read_jsonld
from pygeoportal_plugins.formats.linked_data.rdfxml import read_rdfxml
from pygeoportal_plugins.formats.linked_data.serialising import as_jsonld, as_rdfxml, as_turtle
from pygeoportal_plugins.formats.linked_data.turtle import read_turtle

A = "https://example.org/a"
TURTLE = r'''
@base <https://example.org/> . PREFIX dct: <http://purl.org/dc/terms/>
@prefix : <terms#> .  # a comment
<a> a :Thing ; dct:title "Fen \"A\" \u00e9 <&>"@en-GB, 'Marais'@fr ;;
  dct:description """two
lines, "quoted\"""" ; :count 12, 1.5, true ; :a.b :c\-d ;
  dct:issued "2020"^^<http://www.w3.org/2001/XMLSchema#gYear> ;
  dct:spatial [ :name "# no comment" ; :within _:county ] .
_:county :name "Kent".
'''
READERS = {
    "turtle": read_turtle,
    "nt": read_turtle,
    "xml": lambda text: read_rdfxml(xml.parse(text.encode())),
    "pretty-xml": lambda text: read_rdfxml(xml.parse(text.encode())),
    "json-ld": lambda text: read_jsonld(json.loads(text)),
}
BRACKETED = "<a:a> <a:b> " + "[ <a:b> " * 5000


def excerpt_of(graph):
    return Cutter((), ()).excerpts([graph.node(A)], 0)[0]


@pytest.mark.filterwarnings("ignore:ConjunctiveGraph")
@pytest.mark.parametrize("syntax", READERS)
@pytest.mark.parametrize(("serialise", "name"), [(as_turtle, "turtle"), (as_rdfxml, "xml"), (as_jsonld, "json-ld")])
def test_what_is_read_and_written_again_is_the_same_graph(syntax, serialise, name):
    expected = rdflib.Graph().parse(data=TURTLE, format="turtle")
    text = TURTLE if syntax == "turtle" else expected.serialize(format=syntax)
    found = rdflib.Graph().parse(data=serialise(excerpt_of(READERS[syntax](text))), format=name)
    if syntax == "json-ld":
        # JSON's own numbers are kept as text.
        for graph in (expected, found):
            graph.remove((None, rdflib.URIRef("https://example.org/terms#count"), None))
    assert isomorphic(found, expected)


def test_a_context_may_alias_coerce_reverse_and_map():
    context = {
        "d": "http://purl.org/dc/terms/",
        "@base": "https://example.org/",
        "uri": "@id",
        "titel": {"@id": "d:title", "@container": "@language"},
        "bron": {"@id": "d:source", "@type": "@id"},
        "in": {"@reverse": "d:hasPart"},
    }
    graph = read_jsonld({"@context": context, "uri": "a", "titel": {"nl": "Ven"}, "bron": "b", "in": {"uri": "c"}})
    assert graph.node(A).literals("dct:title") == [("Ven", "nl", "")]
    assert graph.node(A).texts("dct:source") == ["https://example.org/b"]
    assert graph.node("https://example.org/c").texts("dct:hasPart") == [A]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ('<a:a> <a:b> "x" .\n<a:a> <a:b> "open', "Turtle at line 2"),
        ("<a:a> odd:b 1 .", 'a name with a declared prefix was expected, not "odd:b"'),
        ("<a:a> <a:b> (1 2", "not the end of the file"),
        pytest.param(BRACKETED, "deeper than the limit of 100", id="deep"),
    ],
)
def test_bad_turtle_is_refused_with_its_cause(text, cause):
    with pytest.raises(DocumentError, match=cause):
        read_turtle(text)


def test_terms_defined_by_each_other_are_refused():
    with pytest.raises(DocumentError, match="deeper than the limit"):
        read_jsonld({"@context": {"a": "b", "b": "a"}, "a": 1})


def test_too_many_triples_are_refused(monkeypatch):
    monkeypatch.setattr(limits, "RDF_STATEMENTS", 2)
    with pytest.raises(DocumentError, match="limit of 2 RDF triples"):
        read_turtle("<a:a> <a:b> 1, 2, 3 .")
