"""DataONE's namespaces, and its rules for names and header values."""

import re
import string
from urllib.parse import quote

from lxml import etree

from pygeoportal.model.entry import SHORT_PREFIX, key_of
from pygeoportal.model.text.markup import set_attributes
from pygeoportal.model.text.xml import Element
from pygeoportal.web import context

BASE_PATH = "/d1/mn"
# Each type stays in the namespace of the version that last changed it.
V1 = "http://ns.dataone.org/service/types/v1"
V1_1 = "http://ns.dataone.org/service/types/v1.1"
V2 = "http://ns.dataone.org/service/types/v2.0"
_IDENTIFIER = re.compile(r"\S{1,800}")


def new_document(namespace: str, name: str, **attributes: object) -> Element:
    """Only the root of a DataONE document has a namespace."""
    root = etree.Element(f"{{{namespace}}}{name}", nsmap={"d1": namespace})
    set_attributes(root, attributes)
    return root


def allowed_identifier(identifier: str) -> str:
    """The identifier, or its short name if DataONE forbids it. A client rejects a whole list for one such."""
    return identifier if not identifier or _IDENTIFIER.fullmatch(identifier) else SHORT_PREFIX + key_of(identifier)


def node_identifier() -> str:
    name = re.sub(r"[^A-Za-z0-9]+", "_", context.catalog().settings.service.title).strip("_")
    return f"urn:node:{name[:25] or 'pygeoportal'}"


def header_value(text: str) -> str:
    """With all but printable ASCII percent-encoded."""
    return quote(text[:1000], safe=string.punctuation + " ", errors="replace")
