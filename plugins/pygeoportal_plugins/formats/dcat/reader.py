"""DCAT in RDF/XML, Turtle or JSON-LD: telling it from other formats, and finding its records."""

import re
from collections.abc import Iterable
from typing import Any

from pygeoportal.plugin import Document, Draft, Format, NoRecordError, Part, xml
from pygeoportal.plugin.data import objects_at, texts_at, to_json
from pygeoportal_plugins.formats.dcat.description import identifier_of, read_resource
from pygeoportal_plugins.formats.dcat.relations import RELATIONS
from pygeoportal_plugins.formats.linked_data.excerpts import Cutter
from pygeoportal_plugins.formats.linked_data.graph import TYPE, Graph, Node
from pygeoportal_plugins.formats.linked_data.jsonld import outer_objects, read_jsonld
from pygeoportal_plugins.formats.linked_data.names import PREFIXES, short
from pygeoportal_plugins.formats.linked_data.rdfxml import RDF, read_rdfxml
from pygeoportal_plugins.formats.linked_data.serialising import as_jsonld, as_rdfxml, as_turtle
from pygeoportal_plugins.formats.linked_data.turtle import read_turtle

_NAMESPACE = "www.w3.org/ns/dcat"
_RECORDS = {"dcat:Dataset", "dcat:DatasetSeries", "dcat:DataService"}
_BORDERS = {*_RECORDS, "dcat:Catalog"}
_CLASSES = {*_BORDERS, "dcat:CatalogRecord"}
_TAGS = [f"{{{scheme}://{_NAMESPACE}#}}{name[5:]}" for name in _CLASSES for scheme in ("http", "https")]
_CLASS_NAME = re.compile(r"(?:[\w-]*:|https?://www\.w3\.org/ns/dcat#)?(?:Dataset(?:Series)?|DataService|Catalog\w*)")
_CLASS_IN_TURTLE = re.compile(r"[:#](?:Dataset|DataService|Catalog)")
# The context of DCAT-US, and a prefix of ArcGIS Hub's. Their feeds look like JSON-LD, but are not written as RDF.
_FEED_CONTEXT = re.compile(r'project-open-data|dcat-us|"ftype":')
_TURTLE_START = re.compile(r"(?:#.{0,200}\n|\s){0,30}+(?:@prefix|@base|PREFIX|BASE|[<_]\S+\s+<\w+:)")
_INVERSES = {"foaf:primaryTopic": "foaf:isPrimaryTopicOf", "dcat:seriesMember": "dcat:inSeries"}
_SERIALISERS = {"xml": as_rdfxml, "turtle": as_turtle, "json": as_jsonld}


class Dcat(Format):
    title = "DCAT"
    syntaxes = ("xml", "turtle", "json")
    suffixes = (".xml", ".rdf", ".ttl", ".nt", ".json", ".jsonld")
    signs = (_NAMESPACE,)

    def accepts(self, document: Document) -> bool:
        if document.syntax == "xml":
            return is_dcat_xml(document.root)
        if document.syntax == "turtle":
            return _NAMESPACE in document.text and _CLASS_IN_TURTLE.search(document.text) is not None
        return _is_dcat_json(document.data)

    def split(self, document: Document) -> Iterable[Part] | None:
        graph = graph_of(document)
        records = records_in(graph)
        if len(records) == 1:
            # Once stored, it has no file name to show that it is Turtle.
            is_plain = document.syntax != "turtle" or _TURTLE_START.match(document.text)
            return None if is_plain else [Part("", f"@prefix rdf: <{PREFIXES['rdf']}> .\n{document.text}".encode())]
        return parts_of(records, graph, document)

    def read(self, document: Document, draft: Draft) -> None:
        graph = graph_of(document)
        for warning in graph.warnings:
            draft.warn(warning)
        draft.record.format_id = PREFIXES["dcat"]
        read_resource(records_in(graph)[0], draft)
        if document.syntax == "turtle":
            draft.record.text = " ".join(one.text for node in graph for one in node.literals(*node.properties))


def parts_of(records: list[Node], graph: Graph, document: Document) -> Iterable[Part]:
    borders = {node for node in graph if node.types & _BORDERS or "dcat:dataset" in node.properties}
    cutter = Cutter(borders, ("dct:title", "dct:identifier"), crossing="dcat:accessService")
    excerpts, serialise = cutter.excerpts(records, len(document.content)), _SERIALISERS[document.syntax]
    return (
        Part(identifier_of(record) or record.first("dct:title") or "untitled", serialise(one), (*graph.warnings,))
        for record, one in zip(records, excerpts, strict=True)
    )


def is_dcat_xml(root: xml.Element) -> bool:
    """A resource map is not, whatever it calls its members."""
    if root.tag != f"{RDF}RDF":
        return root.tag in _TAGS
    if next(root.iter("{http://www.openarchives.org/ore/terms/}describes"), None) is not None:
        return False
    stated = (short(one.get(f"{RDF}resource", "")) for one in root.iter(f"{RDF}type"))
    return next(root.iter(*_TAGS), None) is not None or any(name in _CLASSES for name in stated)


def _is_dcat_json(data: Any) -> bool:
    objects = outer_objects(data)
    objects += [inner for key in ("member", "hydra:member") for inner in objects_at(data, key)]
    types = {name for one in objects for key in ("@type", "type") for name in texts_at(one, key)}
    if not (types := {name for name in types if _CLASS_NAME.fullmatch(name)}):
        return False
    context = to_json([one["@context"] for one in objects if "@context" in one]).decode().lower()
    if _FEED_CONTEXT.search(context):
        return False
    if any(_NAMESPACE in name for name in types):
        return True
    if any(name.startswith("dcat:") for name in types):
        return context != "[]"
    # A bare `Dataset` is schema.org's where that is the vocabulary, even if the prefix `dcat` is declared too.
    is_schema_org = re.search(r'(?:"@vocab":|[\[,])"https?://schema\.org', context) or any(
        name.startswith(("schema:", "sdo:", "sc:")) for name in types
    )
    return "dcat" in context and not is_schema_org


def graph_of(document: Document) -> Graph:
    if document.syntax == "xml":
        graph = read_rdfxml(document.root)
    else:
        graph = read_turtle(document.text) if document.syntax == "turtle" else read_jsonld(document.data)
    # What is said of a record from outside must go with it into its part.
    for node in list(graph):
        for name, inverse in _INVERSES.items():
            for other in node.nodes(name):
                graph.add(other, inverse, node)
        for other in node.nodes("dcat:dataset"):
            if "dct:title" in other.properties and TYPE not in other.properties:
                graph.add(other, TYPE, graph.node(f"{PREFIXES['dcat']}Dataset"))
    return graph.finish()


def records_in(graph: Graph) -> list[Node]:
    """The data sets, series and services that are described, and not merely mentioned by another."""
    described = [node for node in graph if node.types & _RECORDS and node.properties.keys() - {TYPE}]
    listed = graph.objects("dcat:dataset", "dcat:service")
    means_of_access = graph.objects("dcat:accessService")
    mentioned = graph.objects(*RELATIONS, "dcat:servesDataset")
    records = [
        node
        for node in described
        if node in listed
        or (node not in means_of_access and (node not in mentioned or "dct:description" in node.properties))
    ]
    if not described:
        raise NoRecordError("it is DCAT, but describes no data set, series or service")
    return records or described[:1]
