"""Helpers for plugins that read or write XML."""

from pygeoportal.model.text.markup import NAMESPACES, add, add_each, new_root, qualified, serialised, set_attributes
from pygeoportal.model.text.xml import (
    Branch,
    Element,
    Parent,
    attribute,
    descendants,
    find,
    find_all,
    first_text,
    local_name,
    namespace,
    parse,
    prose_of,
    text_of,
    texts,
)

__all__ = [
    "NAMESPACES",
    "Branch",
    "Element",
    "Parent",
    "add",
    "add_each",
    "attribute",
    "descendants",
    "find",
    "find_all",
    "first_text",
    "local_name",
    "namespace",
    "new_root",
    "parse",
    "prose_of",
    "qualified",
    "serialised",
    "set_attributes",
    "text_of",
    "texts",
]
