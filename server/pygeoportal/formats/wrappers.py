"""Documents that hold other documents: collections, and saved responses of CSW and OAI-PMH."""

from pygeoportal.errors import DocumentError, quoted
from pygeoportal.model.text import xml
from pygeoportal.model.text.markup import serialised

_OAI = "http://www.openarchives.org/OAI/2.0/"
_PATHS = {
    "modsCollection": "mods",
    "GetRecordsResponse": "SearchResults/*",
    "GetRecordByIdResponse": "*",
    "Transaction": "Insert/*",
}


def is_wrapper(root: xml.Element) -> bool:
    name = xml.local_name(root)
    return name in _PATHS or name in ("DS_Series", "DS_DataSet") or xml.namespace(root) == _OAI


def unwrap(content: bytes) -> list[tuple[str, bytes]]:
    """Each record in a wrapper as a document of its own, with a label that tells it from the others."""
    root = xml.parse(content, verbatim=True)
    name = xml.local_name(root)
    if xml.namespace(root) == _OAI:
        parts = [
            (xml.first_text(record, "header/identifier"), element)
            for record in root.iter(f"{{{_OAI}}}record")
            for element in _documents(record)
        ]
    elif name in _PATHS:
        parts = [("", element) for element in xml.find_all(root, _PATHS[name])]
    else:
        parts = [("", element) for element in xml.descendants(root, "MD_Metadata", "MI_Metadata")]
    if not parts:
        raise DocumentError(f"the {quoted(name)} holds no records")
    return [(label or str(number), serialised(element)) for number, (label, element) in enumerate(parts, 1)]


def _documents(record: xml.Element) -> list[xml.Element]:
    """Of an OAI-PMH record. Dublin Core terms with no root of their own are one document, `metadata` itself."""
    children = xml.find_all(record, "metadata/*")
    is_bare = any(xml.namespace(child).startswith("http://purl.org/dc/") and not len(child) for child in children)
    return xml.find_all(record, "metadata") if is_bare else children
