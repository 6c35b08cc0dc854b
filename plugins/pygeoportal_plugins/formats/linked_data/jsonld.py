"""JSON-LD: compact, expanded or flattened."""

import re
from typing import Any

from pygeoportal.plugin.data import as_list, objects_at, text_at, texts_at, to_json
from pygeoportal_plugins.formats.linked_data.contexts import Context, Term
from pygeoportal_plugins.formats.linked_data.graph import TYPE, Graph, Literal, Node, Value
from pygeoportal_plugins.formats.linked_data.names import PREFIXES, short

_ADDRESS = re.compile(r"(?:https?://|urn:|_:)\S+")
_LANGUAGE = re.compile(r"[a-z]{2}(?:-\w+)*")
_GEOMETRY = frozenset(["coordinates", "geometries"])


def read_jsonld(data: Any, assumed_vocabulary: str = "") -> Graph:
    graph = Graph()
    context = Context(graph.warnings, assumed_vocabulary)
    for one in objects_at(data):
        _values(graph, one, Term(""), context)
    return graph.finish()


def outer_objects(data: Any) -> list[dict[str, Any]]:
    """Those at the top of a document, and in its `@graph`."""
    return objects_at(data) + objects_at(data, "@graph")


def _values(graph: Graph, given: Any, term: Term, context: Context) -> list[Value]:
    if isinstance(given, list):
        return [value for one in given for value in _values(graph, one, term, context)]
    if not isinstance(given, dict):
        return _scalar(graph, given, term, context)
    if term.type == "@json" or (_GEOMETRY & given.keys() and "type" in given):
        return [Literal(to_json(given).decode(), "", f"{PREFIXES['gsp']}geoJSONLiteral")]
    if "@context" in given:
        context = context.within(given["@context"])
    keywords = {iri: value for key, value in given.items() if (iri := context.term(key).iri).startswith("@")}
    if "@value" in keywords:
        value, datatype = keywords["@value"], text_at(keywords, "@type")
        text = value.strip() if isinstance(value, str) else "" if value is None else to_json(value).decode()
        return [Literal(text, text_at(keywords, "@language"), context.expand(datatype) if ":" in datatype else "")]
    if "@list" in keywords or "@set" in keywords:
        return _values(graph, keywords.get("@list", keywords.get("@set")), term, context)
    return [_node(graph, given, keywords, context)]


def _scalar(graph: Graph, given: Any, term: Term, context: Context) -> list[Value]:
    if not isinstance(given, str):
        return [] if given is None else [Literal(to_json(given).decode())]
    if not (text := given.strip()):
        return []
    is_reference = term.type in ("@id", "@vocab") and " " not in text
    if is_reference or (term.type == "@address" and _ADDRESS.fullmatch(text)):
        is_term = term.type == "@vocab" and text in context.definitions
        return [graph.node(context.term(text).iri if is_term else context.expand(text))]
    if ":" in term.type:
        return [Literal(text, "", context.expand(term.type))]
    return [Literal(text, context.language if term.language is None else term.language)]


def _node(graph: Graph, given: dict[str, Any], keywords: dict[str, Any], context: Context) -> Node:
    name = context.expand(text_at(keywords, "@id")) if text_at(keywords, "@id") else ""
    node, outer = graph.node(name) if name else Node(), context
    for kind in map(outer.term, texts_at(keywords, "@type")):
        graph.add(node, TYPE, graph.node(kind.iri))
        context = context.scoped(kind) if context is outer else context
    _describe(graph, node, given, context)
    return node if name else graph.shared(node)


def _describe(graph: Graph, node: Node, given: dict[str, Any], context: Context, is_reverse: bool = False) -> None:
    # Plain values first: a nested object may have the same @id, and its name must not become the outer one's.
    for key, value in sorted(given.items(), key=lambda item: bool(objects_at(item[1]))):
        term = context.term(key)
        if term.iri in ("@graph", "@included"):
            _values(graph, objects_at(value), term, context)
        elif term.iri in ("@nest", "@reverse"):
            for inner in objects_at(value):
                _describe(graph, node, inner, context, term.iri == "@reverse")
        elif not term.iri.startswith("@"):
            for found in _values(graph, _unpacked(value, term), term, context.scoped(term)):
                if not (is_reverse or term.is_reverse):
                    graph.add(node, short(term.iri), found)
                elif isinstance(found, Node):
                    graph.add(found, short(term.iri), node)


def _unpacked(value: Any, term: Term) -> Any:
    """The values of a map by language, index or identifier."""
    if not isinstance(value, dict) or not value:
        return value
    is_by_language = all(key != "id" and key != "fn" and _LANGUAGE.fullmatch(key) for key in value)
    if "@language" in term.containers or is_by_language:
        texts = ((code, text) for code, given in value.items() for text in texts_at(given))
        return [{"@value": text, "@language": "" if code == "@none" else code} for code, text in texts]
    for keyword in {"@id", "@type"} & set(term.containers):
        return [{keyword: key, **one} for key, given in value.items() for one in objects_at(given)]
    return [one for given in value.values() for one in as_list(given)] if "@index" in term.containers else value
