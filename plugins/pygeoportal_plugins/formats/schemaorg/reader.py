"""schema.org data sets in JSON-LD, alone or inside a page: telling them from other formats, and finding them."""

import html
import re
from collections.abc import Iterable, Iterator
from typing import Any

from pygeoportal.plugin import Document, DocumentError, Draft, Format, NoRecordError, Part
from pygeoportal.plugin.data import objects_at, read_json, texts_at, to_json, values_at
from pygeoportal_plugins.formats.linked_data.contexts import SCHEMA_ORG
from pygeoportal_plugins.formats.linked_data.excerpts import Cutter
from pygeoportal_plugins.formats.linked_data.graph import Graph, Node
from pygeoportal_plugins.formats.linked_data.jsonld import outer_objects, read_jsonld
from pygeoportal_plugins.formats.linked_data.names import PREFIXES
from pygeoportal_plugins.formats.linked_data.serialising import as_jsonld
from pygeoportal_plugins.formats.schemaorg.description import RELATIONS, identifier_of, read_dataset

_DATASET = re.compile(r"(?:[\w-]+:|https?://(?:www\.)?schema\.org/)?Data[sS]et")
_TYPES = {"schema:Dataset", "schema:DataSet"}
_SCRIPT_OR_COMMENT = re.compile(r"<!--.*?(?:-->|\Z)|<script\b([^<>]*+)>(.*?)(?:</script|\Z)", re.I | re.S)
_WRAPPING = re.compile(r"\A\s*+(?://|/\*)?\s*+(?:<!\[CDATA\[|<!--)(?:\s*\*/)?")
_LISTS = ("schema:dataset", "schema:itemListElement", "schema:item", "schema:mainEntity")


class SchemaOrgFormat(Format):
    title = "schema.org Dataset"
    syntaxes = ("json", "html")
    suffixes = (".json", ".jsonld", ".html", ".htm")
    signs = ('"Dataset"', '"schema:Dataset"')

    def accepts(self, document: Document) -> bool:
        if document.syntax == "html":
            return any(re.search(r'Data[sS]et(?:"|&quot;)', block) for block in _blocks(document.text))
        objects = outer_objects(document.data)
        named = [one.get("@context") or one.get("@type") for one in objects]
        if not any(named) or not SCHEMA_ORG.search(to_json(named).decode()):
            return False
        return _has_dataset(document.data) or {"genre", "identifier", "@type"} <= document.fields.keys()

    def split(self, document: Document) -> Iterable[Part] | None:
        blocks, faults = _parsed_blocks(document.text) if document.syntax == "html" else ([document.data], [])
        graph = _graph(blocks if document.syntax == "html" else document.data)
        if not (records := _records(graph)) and faults:
            raise DocumentError(faults[0])
        if not records:
            raise NoRecordError("its JSON-LD describes no schema.org Dataset")
        if len(records) == 1 and document.syntax == "json":
            return None
        if len(records) == 1:
            # A page is never stored: it would be served with its scripts.
            own = [block for block in blocks if _has_dataset(block) or _is_referred_to(block, records[0])] or blocks
            return [Part("", to_json(own[0] if len(own) == 1 else own), (*faults,))]
        borders = {*records, *(node for node in graph if node.types & {*_TYPES, "schema:DataCatalog"})}
        cutter = Cutter(borders, ("schema:name", "schema:url", "schema:identifier"))
        warnings = (*faults, *graph.warnings)
        return (
            Part(identifier_of(record) or record.first("schema:name") or "untitled", as_jsonld(excerpt), warnings)
            for record, excerpt in zip(records, cutter.excerpts(records, len(document.content)), strict=True)
        )

    def read(self, document: Document, draft: Draft) -> None:
        graph = _graph(_parsed_blocks(document.text)[0] if document.syntax == "html" else document.data)
        if not (records := _records(graph)):
            raise NoRecordError("its JSON-LD describes no schema.org Dataset")
        for warning in graph.warnings:
            draft.warn(warning)
        draft.record.format_id = "science-on-schema.org/Dataset;ld+json"
        read_dataset(records[0], draft)


def _graph(data: Any) -> Graph:
    return read_jsonld(data, PREFIXES["schema"])


def _blocks(page: str) -> Iterator[str]:
    return (
        match[2] for match in _SCRIPT_OR_COMMENT.finditer(page) if "ld+json" in html.unescape(match[1] or "").lower()
    )


def _parsed_blocks(page: str) -> tuple[list[Any], list[str]]:
    """The values of a page's JSON-LD, and what was wrong with the blocks that cannot be read."""
    blocks, faults = [], []
    for number, block in enumerate(_blocks(page), 1):
        text = _WRAPPING.sub("", block)
        text = text[: max(text.rfind("}"), text.rfind("]", 0, text.rfind("]]>") if "]]>" in text else None)) + 1]
        try:
            blocks += objects_at(read_json(text if '"' in text else html.unescape(text))[0])
        except DocumentError as error:
            faults.append(f"JSON-LD block {number} of the page was not read: {error}")
    return blocks, faults


def _has_dataset(data: Any) -> bool:
    level = objects_at(data)
    while level:
        if any(_DATASET.fullmatch(name) for key in ("@type", "type") for name in texts_at(level, key)):
            return True
        level = [inner for one in level for key in one if key != "@context" for inner in objects_at(one, key)]
    return False


def _is_referred_to(block: Any, record: Node) -> bool:
    """Whether a block describes, say, the record's publisher."""
    described = {name for name in values_at(outer_objects(block), "@id") if isinstance(name, str)}
    return any(node.text in described for node in record.nodes(*record.properties))


def _records(graph: Graph) -> list[Node]:
    """The data sets that are described for their own sake, and not as another's source or part."""
    described = [node for node in graph if node.types & _TYPES and len(node.properties) > 1]
    if not described:
        # What we write of a service, a program or a text.
        return [node for node in graph if {"schema:genre", "schema:identifier"} <= node.properties.keys()][:1]
    mentioned = {other for node in described for other in node.nodes(*RELATIONS, "schema:sameAs") if other is not node}
    mentioned |= graph.objects("schema:result", "schema:object")
    listed = {node for node in graph.objects(*_LISTS) if node.first("schema:description")}
    return [node for node in described if node not in mentioned or node in listed] or described[:1]
