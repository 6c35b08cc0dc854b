"""The words and addresses of things that may be given as text, as an address, or as a node with a label."""

from urllib.parse import unquote

from pygeoportal.plugin.text import is_safe
from pygeoportal_plugins.formats.linked_data.graph import Literal, Node, Value
from pygeoportal_plugins.formats.linked_data.languages import in_language
from pygeoportal_plugins.formats.linked_data.names import last_segment

_LABELS = ("skos:prefLabel", "rdfs:label", "dct:title", "foaf:name", "locn:geographicName", "rdf:value")


def labels(value: Value) -> list[Literal]:
    """In all languages."""
    if isinstance(value, Literal):
        return [] if not value.text or address(value) else [value]
    return next(filter(None, map(value.literals, (*_LABELS, "dct:description"))), [])


def label(value: Value, language: str = "") -> str:
    return next(iter(in_language(labels(value), language)), "")


def address(value: Value) -> str:
    return value.text if is_safe(value.text) and (isinstance(value, Node) or " " not in value.text) else ""


def code(value: Value) -> str:
    """The end of its address in a code list, else its words."""
    return unquote(last_segment(value.text)) if address(value) else label(value) or value.text


def text_in(node: Node, language: str, *names: str) -> str:
    return next(iter(in_language(node.literals(*names), language)), "")
