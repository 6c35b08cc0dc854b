"""Harvest lists: reading, checking and writing them."""

import re
from collections.abc import Iterable
from dataclasses import dataclass

from lxml import etree

from pygeoportal.errors import DocumentError, HarvestError, quoted
from pygeoportal.harvest.fetching.addresses import web_url
from pygeoportal.model.text import xml
from pygeoportal.model.text.strings import xml_safe

NAMESPACE = "eml://ecoinformatics.org/harvestList"
PATHS = {
    "scope": "docid/scope",
    "identifier": "docid/identifier",
    "revision": "docid/revision",
    "type": "documentType",
    "url": "documentURL",
}
_NUMBER = re.compile(r"[0-9]{1,18}")


@dataclass(frozen=True)
class Row:
    scope: str = ""
    identifier: str = ""
    revision: str = ""
    type: str = ""
    url: str = ""

    @property
    def series(self) -> str:
        """Empty if the row is too faulty to tell."""
        return f"{self.scope}.{self.identifier}" if self.scope and _NUMBER.fullmatch(self.identifier) else ""

    def faults(self) -> dict[str, str]:
        found = {name: f"{path} is missing" for name, path in PATHS.items() if not getattr(self, name)}
        for name in ("identifier", "revision"):
            if not _NUMBER.fullmatch(getattr(self, name)):
                found.setdefault(name, f"the {name} {quoted(getattr(self, name))} is no whole number")
        try:
            web_url(self.url)
        except HarvestError as error:
            found.setdefault("url", str(error))
        return found


def read_harvest_list(content: bytes) -> list[Row]:
    root = xml.parse(content)
    if root.tag != f"{{{NAMESPACE}}}harvestList":
        raise DocumentError(f"no harvest list: its root is {quoted(root.tag)}, not harvestList in {NAMESPACE}")
    if other := [child for child in root if xml.local_name(child) != "document"]:
        raise DocumentError(
            f"no valid harvest list: line {other[0].sourceline} has {quoted(other[0].tag)}, not a document"
        )
    return [Row(**{name: xml.first_text(child, path) for name, path in PATHS.items()}) for child in root]


def write_harvest_list(rows: Iterable[Row]) -> bytes:
    root = etree.Element(f"{{{NAMESPACE}}}harvestList", nsmap={"hrv": NAMESPACE})
    for row in rows:
        docid = etree.SubElement(document := etree.SubElement(root, "document"), "docid")
        for name, path in PATHS.items():
            parent = docid if "/" in path else document
            etree.SubElement(parent, path.rpartition("/")[2]).text = xml_safe(getattr(row, name))
    return etree.tostring(root, encoding="UTF-8", xml_declaration=True, pretty_print=True)
