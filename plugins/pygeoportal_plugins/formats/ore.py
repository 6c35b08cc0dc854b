"""OAI-ORE resource maps in RDF/XML."""

import logging
from urllib.parse import unquote
from xml.sax import SAXException

from lxml import etree
from rdflib import DC, DCTERMS, RDF, Graph, Namespace
from rdflib.exceptions import ParserError
from rdflib.term import Node

from pygeoportal.plugin import ORE, Document, DocumentError, Draft, Format, Package, xml

_ORE = Namespace(f"{ORE}/")
_CITO = Namespace("http://purl.org/spar/cito/")
_NODE_ID = f"{{{RDF}}}nodeID"
_BASE = "https://relative.invalid/"

# rdflib logs a traceback for each literal that is not of its stated type.
logging.getLogger("rdflib.term").setLevel(logging.CRITICAL)


class ResourceMap(Format):
    suffixes = (".xml", ".rdf")

    def accepts(self, document: Document) -> bool:
        if document.root_name != "RDF":
            return False
        return next(document.root.iter(f"{{{_ORE}}}*"), None) is not None

    def read(self, document: Document, draft: Draft) -> None:
        graph, record = _graph(document.root), draft.record
        maps = {*graph.subjects(RDF.type, _ORE.ResourceMap), *graph.subjects(_ORE.describes)}
        # A map may describe the maps that it holds; it is the one that none holds.
        outermost = sorted((node for node in maps if (None, _ORE.aggregates, node) not in graph), key=str)
        if not maps:
            raise DocumentError("the RDF has no ore:ResourceMap")
        this = (outermost or sorted(maps, key=str))[0]
        record.id, record.format_id = _identifier(graph, this), ORE
        aggregations: list[Node | None] = list(graph.objects(this, _ORE.describes)) or [None]
        held = {node for whole in aggregations for node in graph.objects(whole, _ORE.aggregates)}
        held |= {node for whole in aggregations for node in graph.subjects(_ORE.isAggregatedBy, whole)}
        members = {_identifier(graph, node) for node in held} - {record.id, ""}
        stated = [
            *graph.subject_objects(_CITO.documents),
            *(p[::-1] for p in graph.subject_objects(_CITO.isDocumentedBy)),
        ]
        pairs = {(_identifier(graph, metadata), _identifier(graph, data)) for metadata, data in stated}
        documentation = (pair for pair in pairs if pair[0] in members or pair[1] in members)
        record.package = Package(tuple(sorted(members)), tuple(sorted(documentation)))


def _graph(root: xml.Element) -> Graph:
    # Some writers give blank nodes names such as `_:1f55`, which RDF/XML forbids.
    for element in root.iter("*"):
        if name := element.get(_NODE_ID):
            element.set(_NODE_ID, "n" + name.encode().hex())
    try:
        return Graph().parse(data=etree.tostring(root), format="xml", publicID=_BASE)
    except (ParserError, SAXException, ValueError) as error:
        raise DocumentError(f"not valid RDF/XML: {error}") from error


def _identifier(graph: Graph, node: Node) -> str:
    """The stated identifier, else the end of a DataONE address, else the address."""
    if stated := sorted(map(str, [*graph.objects(node, DCTERMS.identifier), *graph.objects(node, DC.identifier)])):
        return stated[0].strip()
    address = str(node).removeprefix(_BASE)
    for marker in ("/resolve/", "/object/"):
        if marker in address:
            return unquote(address.partition(marker)[2].partition("#")[0])
    return address
