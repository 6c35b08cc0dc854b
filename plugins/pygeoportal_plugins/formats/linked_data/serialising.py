"""An excerpt as a document. Blank nodes are numbered in their order, so the same excerpt gives the same bytes."""

import json
import re
from typing import Any
from xml.sax.saxutils import escape, quoteattr

from pygeoportal.plugin.data import to_json
from pygeoportal_plugins.formats.linked_data.excerpts import Excerpt
from pygeoportal_plugins.formats.linked_data.graph import TYPE, Literal, Node, Value
from pygeoportal_plugins.formats.linked_data.names import PREFIXES, full, short

_NOT_IN_IRI = re.compile(r'[\0- <>"{}|^`\\]')
_XML_NAME = re.compile(r"[^\W\d][\w.-]{0,200}\Z")


def as_turtle(excerpt: Excerpt) -> bytes:
    labels = _labels(excerpt)

    def address(iri: str) -> str:
        return "<" + _NOT_IN_IRI.sub(lambda match: f"\\u{ord(match[0]):04X}", iri) + ">"

    def term(value: Value) -> str:
        if isinstance(value, Node):
            return f"_:{labels[value]}" if value in labels else address(value.text)
        tag = f"@{value.language}" if value.language else value.datatype and f"^^{address(value.datatype)}"
        return json.dumps(value.text, ensure_ascii=False) + tag

    lines = [f"@prefix {prefix}: <{space}> ." for prefix, space in _prefixes(excerpt).items()]
    for node, statements in excerpt.items():
        said = (f"{name if _is_short(name) else address(name)} {term(value)}" for name, value in statements)
        lines += [f"\n{term(node)}\n    " + " ;\n    ".join(said) + " ."] if statements else []
    return "\n".join([*lines, ""]).encode()


def as_rdfxml(excerpt: Excerpt) -> bytes:
    labels = _labels(excerpt)

    def reference(node: Node, attribute: str) -> str:
        return f'rdf:nodeID="{labels[node]}"' if node in labels else f"rdf:{attribute}={quoteattr(node.text)}"

    spaces = "".join(f' xmlns:{prefix}="{space}"' for prefix, space in _prefixes(excerpt).items())
    lines = ['<?xml version="1.0" encoding="UTF-8"?>', f"<rdf:RDF{spaces}>"]
    for node, statements in excerpt.items():
        if not statements:
            continue
        lines.append(f"  <rdf:Description {reference(node, 'about')}>")
        for name, value in statements:
            tag, declaration = _xml_tag(name)
            if isinstance(value, Node):
                lines.append(f"    <{tag}{declaration} {reference(value, 'resource')}/>")
            else:
                given = {"xml:lang": value.language, "rdf:datatype": value.datatype}
                attributes = "".join(f" {key}={quoteattr(text)}" for key, text in given.items() if text)
                lines.append(f"    <{tag}{declaration}{attributes}>{escape(value.text)}</{tag}>")
        lines.append("  </rdf:Description>")
    return "\n".join([*lines, "</rdf:RDF>", ""]).encode()


def as_jsonld(excerpt: Excerpt) -> bytes:
    labels = _labels(excerpt)

    def term(value: Value) -> Any:
        if isinstance(value, Node):
            return {"@id": f"_:{labels[value]}" if value in labels else value.text}
        if value.language:
            return {"@value": value.text, "@language": value.language}
        return {"@value": value.text, "@type": value.datatype} if value.datatype else value.text

    described = []
    for node, statements in excerpt.items():
        one = term(node)
        for name, value in statements:
            key, written = ("@type", short(value.text)) if name == TYPE else (name, term(value))
            one.setdefault(key, []).append(written)
        described += [one] if statements else []
    return to_json({"@context": _prefixes(excerpt), "@graph": described})


def _labels(excerpt: Excerpt) -> dict[Node, str]:
    values = (value for statements in excerpt.values() for _, value in statements)
    blank = dict.fromkeys(one for one in (*excerpt, *values) if not isinstance(one, Literal) and not one.text)
    return {node: f"b{number}" for number, node in enumerate(blank)}


def _is_short(name: str) -> bool:
    return full(name) != name


def _prefixes(excerpt: Excerpt) -> dict[str, str]:
    names = {short(value.text) if name == TYPE else name for said in excerpt.values() for name, value in said}
    used = {"rdf", *(name.partition(":")[0] for name in names)}
    return {prefix: space for prefix, space in PREFIXES.items() if prefix in used}


def _xml_tag(name: str) -> tuple[str, str]:
    """The tag, and the declaration that it needs."""
    local = _XML_NAME.search(name)
    if _is_short(name) or not local or not local.start():
        return name, ""
    return f"other:{local[0]}", f" xmlns:other={quoteattr(name[: local.start()])}"
