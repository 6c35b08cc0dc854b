"""The name and the address of a thing, which schema.org lets be a text, an address or an object."""

from pygeoportal.plugin.text import is_safe
from pygeoportal_plugins.formats.linked_data.graph import Literal, Node, Value, as_node


def is_address(text: str) -> bool:
    return is_safe(text) and " " not in text


def name_of(thing: Value) -> str:
    if isinstance(thing, Literal):
        return "" if is_address(thing.text) else thing.text
    return thing.first("schema:name", "schema:legalName", "schema:headline", "rdfs:label")


def url_of(thing: Value) -> str:
    return next(filter(is_address, [*as_node(thing).texts("schema:contentUrl", "schema:url"), thing.text]), "")


def value_of(identifier: Value) -> str:
    return as_node(identifier).first("schema:value") or url_of(identifier) or identifier.text


def identifiers_of(thing: Node) -> list[str]:
    return list(filter(None, map(value_of, thing.values("schema:identifier"))))
