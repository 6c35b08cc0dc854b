"""A tree of RDF resources, and its text in RDF/XML and Turtle. The same tree always gives the same text."""

import json
from dataclasses import dataclass, field
from typing import NamedTuple, Self

from lxml import etree

from pygeoportal.plugin import xml
from pygeoportal.plugin.text import xml_safe
from pygeoportal_plugins.formats.link_output import as_uri

PREFIXES = {
    "adms": "http://www.w3.org/ns/adms#",
    "dcat": "http://www.w3.org/ns/dcat#",
    "dct": "http://purl.org/dc/terms/",
    "foaf": "http://xmlns.com/foaf/0.1/",
    "geodcatap": "http://data.europa.eu/930/",
    "gsp": "http://www.opengis.net/ont/geosparql#",
    "org": "http://www.w3.org/ns/org#",
    "pav": "http://purl.org/pav/",
    "prov": "http://www.w3.org/ns/prov#",
    "rdf": "http://www.w3.org/1999/02/22-rdf-syntax-ns#",
    "rdfs": "http://www.w3.org/2000/01/rdf-schema#",
    "schema": "http://schema.org/",
    "skos": "http://www.w3.org/2004/02/skos/core#",
    "vcard": "http://www.w3.org/2006/vcard/ns#",
    "xsd": "http://www.w3.org/2001/XMLSchema#",
}
_LANGUAGE = "{http://www.w3.org/XML/1998/namespace}lang"


class Literal(NamedTuple):
    text: str
    language: str = ""
    datatype: str = ""


@dataclass
class Node:
    """A resource. Without an `iri` it is a blank node, and without a `kind` a mere reference."""

    kind: str = ""
    iri: str = ""
    properties: list[tuple[str, "Node | Literal"]] = field(default_factory=list)

    def add(self, name: str, *values: "Node | Literal | str | None") -> Self:
        """Those that say nothing are left out."""
        for value in values:
            one = Literal(value) if isinstance(value, str) else value
            if one is not None and (one.text if isinstance(one, Literal) else one.iri or one.properties):
                self.properties.append((name, one))
        return self


def reference(iri: str) -> Node:
    return Node(iri=iri)


def expanded(name: str) -> str:
    prefix, _, local = name.partition(":")
    return PREFIXES[prefix] + local


def as_rdf_xml(node: Node) -> xml.Element:
    root = etree.Element(_tag("rdf:RDF"), nsmap=PREFIXES)
    _add_element(root, node)
    return root


def as_turtle(node: Node) -> str:
    head = "".join(f"@prefix {prefix}: <{iri}> .\n" for prefix, iri in PREFIXES.items())
    named, statements = [node], []
    # The list grows as resources with an IRI are met; Turtle can nest only blank nodes.
    for one in named:
        subject = f"<{as_uri(one.iri)}>" if one.iri else "[]"
        statements.append(f"\n{subject} {_predicates(one, named, '    ')} .\n")
    return head + "".join(dict.fromkeys(statements))


def _tag(name: str) -> str:
    prefix, _, local = name.partition(":")
    return f"{{{PREFIXES[prefix]}}}{local}"


def _add_element(parent: xml.Element, node: Node) -> None:
    element = etree.SubElement(parent, _tag(node.kind), {_tag("rdf:about"): as_uri(node.iri)} if node.iri else {})
    for name, value in node.properties:
        child = etree.SubElement(element, _tag(name))
        if isinstance(value, Literal):
            child.text = xml_safe(value.text)
            if value.datatype:
                child.set(_tag("rdf:datatype"), expanded(value.datatype))
            elif value.language:
                child.set(_LANGUAGE, value.language)
        elif value.kind:
            _add_element(child, value)
        else:
            child.set(_tag("rdf:resource"), as_uri(value.iri))


def _predicates(node: Node, named: list[Node], indent: str) -> str:
    pairs = (f"{name} {_term(value, named, indent)}" for name, value in node.properties)
    return f" ;\n{indent}".join([f"a {node.kind}", *pairs])


def _term(value: Node | Literal, named: list[Node], indent: str) -> str:
    if isinstance(value, Literal):
        # JSON's escapes are all Turtle's too.
        text = json.dumps(xml_safe(value.text), ensure_ascii=False)
        return text + (f"^^{value.datatype}" if value.datatype else value.language and f"@{value.language}")
    if not value.iri:
        return f"[ {_predicates(value, named, indent + '    ')} ]"
    if value.kind:
        named.append(value)
    return f"<{as_uri(value.iri)}>"
