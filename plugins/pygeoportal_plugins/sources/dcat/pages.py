"""One page of a DCAT feed or a data.json: its records, its links, and where the next page is."""

import re
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

from pygeoportal.plugin import Answer, Document, DocumentError, HarvestError, NoRecordError, Part, resolved, xml
from pygeoportal.plugin.data import objects_at, syntax_of, text_at, texts_at
from pygeoportal_plugins.formats.dcat import reader as dcat
from pygeoportal_plugins.formats.dcat_us import feeds
from pygeoportal_plugins.formats.dcat_us import reader as dcat_us
from pygeoportal_plugins.formats.linked_data.graph import TYPE, Graph, Value, as_node

_ADVICE = "Check that the address is that of a DCAT feed or a data.json."
_HYDRA = "www.w3.org/ns/hydra/core"
_MEMBERS = ("dcat:dataset", "dcat:service", "hydra:member")
_NEXT = ("hydra:next", "hydra:nextPage", "next", "nextPage", "next_page", "@odata.nextLink")
_TOTAL = ("hydra:totalItems", "totalItems", "total", "totalCount")
_PAGING = ("hydra:view", "view", "links", "_links", "pagination", "paging", "meta")
_DAY = re.compile(r"\d{4}-\d\d-\d\d")
_LINK = re.compile(r'<([^<>]*)>((?:[^<"]|"[^"]*")*+)')
_RELATIONS = re.compile(r'(?i);\s*rel\s*=\s*(?:"([^"]*)"|([^\s;,]+))')


@dataclass
class Page:
    # Each with its IRI, if it has one.
    records: list[tuple[Part, str]] = field(default_factory=list)
    # The addresses of the data sets, and of the catalogues, that it names without describing them.
    links: list[str] = field(default_factory=list)
    catalogues: list[str] = field(default_factory=list)
    next: str = ""
    total: int | None = None
    title: str = ""
    # The latest day on which it says that something was modified.
    latest: str = ""
    is_catalogue: bool = False
    is_data_json: bool = False
    # Turtle has no end mark, so only HTTP can show that all of it arrived.
    may_be_cut: bool = False

    @property
    def size(self) -> int:
        return len(self.records) + len(self.links)


def read_page(answer: Answer) -> Page:
    """Raises HarvestError."""
    try:
        page = _page(_document(answer))
    except DocumentError as error:
        raise HarvestError(f"the answer is no DCAT feed: {error}", _ADVICE, answer.url) from error
    following = page.next or _next_in_header(answer.headers.get("Link", ""))
    page.next = following and (resolved(answer.url, following) or following)
    # A link to a place in this page leads to nothing more.
    page.links = [link if link.startswith("#") else resolved(answer.url, link) or link for link in page.links]
    page.catalogues = [resolved(answer.url, link) or link for link in page.catalogues]
    page.may_be_cut &= not answer.is_framed
    return page


def _document(answer: Answer) -> Document:
    if (syntax := syntax_of(answer.content)) == "xml":
        return Document(answer.content, xml.parse(answer.content))
    return Document(answer.content, data=answer.json() if syntax == "json" else None, syntax=syntax)


def _page(document: Document) -> Page:
    if document.syntax not in dcat.Dcat.syntaxes:
        raise DocumentError("it is a web page" if document.syntax == "html" else "it is neither RDF nor JSON")
    if dcat.Dcat().accepts(document):
        return _rdf_page(document)
    datasets = feeds.datasets_in(document.data)
    if datasets is not None or [] in (document.data, document.fields.get("dataset")):
        return _json_page(document.data, datasets or [])
    # A later page may hold nothing but its paging.
    if _HYDRA.encode() in document.content and (page := _rdf_page(document)).total is not None:
        return page
    raise DocumentError("it has neither a catalogue nor a data set")


def _rdf_page(document: Document) -> Page:
    graph, records = dcat.graph_of(document), []
    with suppress(NoRecordError):
        records = dcat.records_in(graph)
    catalogues = [node for node in graph if "dcat:Catalog" in node.types]
    described = set(records)
    members = [one for node in graph for one in node.values(*_MEMBERS)]
    members += [
        one
        for entry in graph
        if not records and "dcat:CatalogRecord" in entry.types
        for one in entry.nodes("foaf:primaryTopic")
    ]
    page = Page(
        list(zip(dcat.parts_of(records, graph, document), (record.text for record in records), strict=True)),
        list(dict.fromkeys(one.text for one in members if one.text and one not in described and _is_bare(one))),
        next=_stated(graph, "hydra:next", "hydra:nextPage"),
        total=_number(_stated(graph, "hydra:totalItems")),
        title=catalogues[0].first("dct:title") if catalogues else "",
        latest=_latest(text for node in graph if node not in catalogues for text in node.texts("dct:modified")),
        is_catalogue=bool(catalogues or graph.objects(*_MEMBERS)),
        may_be_cut=document.syntax == "turtle",
    )
    # Beside data sets, the parts of a catalogue are the portals that those came from.
    inner = ("dcat:catalog",) if page.size else ("dcat:catalog", "dct:hasPart")
    parts = (part for node in catalogues for part in node.nodes(*inner))
    page.catalogues = [part.text for part in parts if part.text and not part.values(*_MEMBERS, *inner)]
    return page


def _is_bare(member: Value) -> bool:
    node = as_node(member)
    return not node.properties.keys() - {TYPE, "foaf:isPrimaryTopicOf", "dct:identifier", "dct:modified", "rdfs:label"}


def _stated(graph: Graph, *names: str) -> str:
    return next((text for name in names for node in graph for text in node.texts(name)), "")


def _json_page(data: Any, datasets: list[Any]) -> Page:
    if len(datasets) == 1 and datasets[0] is data:
        return Page([(part, "") for part in dcat_us.parts_of(data, datasets)], is_data_json=True)
    top = [data] if isinstance(data, dict) else []
    holders = top + [one for key in _PAGING for one in objects_at(top, key)]
    paths = [(name, *inner) for name in _NEXT for inner in ((), ("@id",), ("href",))]
    following = [text for path in paths for text in texts_at(holders, *path)]
    following += [text_at(one, "href") for one in holders if one.get("rel") == "next"]
    return Page(
        [(part, "") for part in dcat_us.parts_of(data, datasets)],
        next=next((text for text in following if "/" in text or "?" in text or "." in text), ""),
        total=_number(next((text for name in _TOTAL for text in texts_at(holders, name)), "")),
        title=text_at(top, "title") or text_at(top, "dct:title"),
        latest=_latest(texts_at(datasets, "modified")),
        is_catalogue=True,
        is_data_json=True,
    )


def _latest(dates: Iterable[str]) -> str:
    return max((found[0] for text in dates if (found := _DAY.match(text))), default="")


def _number(text: str) -> int | None:
    return int(text) if text.isdecimal() and len(text) < 19 else None


def _next_in_header(header: str) -> str:
    for address, parameters in _LINK.findall(header):
        if (found := _RELATIONS.search(parameters)) and "next" in (found[1] or found[2] or "").lower().split():
            return str(address)
    return ""
