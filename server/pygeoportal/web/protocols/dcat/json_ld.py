"""JSON-LD from our own RDF/XML, in which resources and properties strictly alternate."""

from typing import Any

from pygeoportal.model.text import xml
from pygeoportal.web.protocols.dcat.frame import tag

_LANGUAGE = "{http://www.w3.org/XML/1998/namespace}lang"


def context_of(*roots: xml.Element) -> dict[str, str]:
    return {prefix: iri for root in roots for prefix, iri in root.nsmap.items() if prefix}


def node_of(element: xml.Element) -> dict[str, Any]:
    iri = element.get(tag("rdf:about"))
    node: dict[str, Any] = {"@id": iri} if iri else {}
    found: dict[str, list[Any]] = {"@type": [_name(element)]}
    for child in element:
        if child.tag == tag("rdf:type"):
            found["@type"].append(child.get(tag("rdf:resource")))
        else:
            found.setdefault(_name(child), []).append(_value(child))
    return node | {name: values[0] if len(values) == 1 else values for name, values in found.items()}


def _name(element: xml.Element) -> str:
    return f"{element.prefix}:{xml.local_name(element)}"


def _value(element: xml.Element) -> Any:
    if len(element):
        return node_of(element[0])
    if iri := element.get(tag("rdf:resource")):
        return {"@id": iri}
    text = element.text or ""
    if datatype := element.get(tag("rdf:datatype")):
        return {"@value": text, "@type": datatype}
    return {"@value": text, "@language": language} if (language := element.get(_LANGUAGE)) else text
