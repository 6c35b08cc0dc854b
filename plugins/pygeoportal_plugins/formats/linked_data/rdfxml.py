"""RDF/XML, including what catalogues write against its grammar, such as text beside `rdf:resource`."""

from lxml import etree

from pygeoportal.plugin import xml
from pygeoportal_plugins.formats.linked_data.graph import TYPE, Graph, Literal, Node, Value
from pygeoportal_plugins.formats.linked_data.names import PREFIXES, resolved, short

RDF = f"{{{PREFIXES['rdf']}}}"
XML = "{http://www.w3.org/XML/1998/namespace}"


def read_rdfxml(root: xml.Element) -> Graph:
    graph = Graph()
    if xml.local_name(root) == "RDF":
        for element in root.iterchildren("*"):
            _node(graph, element, *_scope(root, "", ""))
    else:
        _node(graph, root, "", "")
    return graph.finish()


def _iri(tag: object) -> str:
    return str(tag).removeprefix("{").replace("}", "", 1)


def _scope(element: xml.Element, base: str, language: str) -> tuple[str, str]:
    own = element.get(f"{XML}base")
    return resolved(base, own) if own else base, element.get(f"{XML}lang", language)


def _named(graph: Graph, element: xml.Element, attribute: str, base: str) -> Node | None:
    address = element.get(RDF + attribute, element.get(attribute))
    if address is not None and (address := resolved(base, address.strip())):
        return graph.node(address)
    if label := element.get(f"{RDF}nodeID"):
        return graph.node(f"_:{label}")
    if attribute == "about" and (fragment := element.get(f"{RDF}ID")):
        return graph.node(resolved(base, f"#{fragment}"))
    return None


def _node(graph: Graph, element: xml.Element, base: str, language: str) -> Node:
    base, language = _scope(element, base, language)
    named = _named(graph, element, "about", base)
    node = named or Node()
    if element.tag != f"{RDF}Description":
        graph.add(node, TYPE, graph.node(_iri(element.tag)))
    _describe(graph, node, element, base, language)
    return named or graph.shared(node)


def _attributes(element: xml.Element) -> list[tuple[str, str]]:
    """Those that are properties."""
    found = ((str(name), str(text)) for name, text in element.items())
    return [
        (short(_iri(name)), text)
        for name, text in found
        if name in (f"{RDF}type", f"{RDF}value") or (name.startswith("{") and not name.startswith((RDF, XML)))
    ]


def _describe(graph: Graph, node: Node, element: xml.Element, base: str, language: str) -> None:
    for name, text in _attributes(element):
        graph.add(node, name, graph.node(text) if name == TYPE else Literal(text.strip(), language))
    if text := (element.text or "").strip():
        graph.add(node, "rdfs:label", Literal(text, language))
    for child in element.iterchildren("*"):
        for value in _values(graph, child, *_scope(child, base, language)):
            graph.add(node, short(_iri(child.tag)), value)


def _values(graph: Graph, element: xml.Element, base: str, language: str) -> list[Value]:
    kind, datatype = element.get(f"{RDF}parseType"), element.get(f"{RDF}datatype", "")
    children, text = list(element.iterchildren("*")), (element.text or "").strip()
    named = _named(graph, element, "resource", base)
    if children and (kind == "Literal" or datatype or text or "/gml" in xml.namespace(children[0])):
        markup = "".join(etree.tostring(child, encoding="unicode") for child in children)
        return [Literal(f"{element.text or ''}{markup}".strip(), language, datatype)]
    # A name in lower case is a property's, so the node around it was left out.
    has_properties = bool(children) and xml.local_name(children[0])[0].islower() and not children[0].get(f"{RDF}about")
    if children and kind != "Resource" and not has_properties:
        return [_node(graph, child, base, language) for child in children]
    if named or children or (not text and _attributes(element)):
        node = named or Node()
        _describe(graph, node, element, base, language)
        return [named or graph.shared(node)]
    return [Literal(text, "" if datatype else language, datatype)] if text else []
