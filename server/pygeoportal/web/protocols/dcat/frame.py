"""What a page of DCAT-AP says besides its records: the catalogue, and where the other pages are."""

from collections.abc import Iterable
from urllib.parse import urlencode

from flask import request
from lxml import etree

from pygeoportal import limits
from pygeoportal.model.text.strings import xml_safe
from pygeoportal.model.text.xml import Element
from pygeoportal.web import context

PREFIXES = {
    "dcat": "http://www.w3.org/ns/dcat#",
    "dct": "http://purl.org/dc/terms/",
    "foaf": "http://xmlns.com/foaf/0.1/",
    "hydra": "http://www.w3.org/ns/hydra/core#",
    "rdf": "http://www.w3.org/1999/02/22-rdf-syntax-ns#",
    "xsd": "http://www.w3.org/2001/XMLSchema#",
}
_FILTERS = ("q", "modified_since")


def tag(name: str) -> str:
    prefix, _, local = name.partition(":")
    return f"{{{PREFIXES[prefix]}}}{local}"


def frame(members: Iterable[tuple[str, str]], page: int, total: int) -> Element:
    """In RDF/XML. Each member is a property, such as `dcat:dataset`, and an IRI."""
    root = etree.Element(tag("rdf:RDF"), nsmap=PREFIXES)
    catalogue = _add_catalogue(root)
    for name, iri in members:
        _add(catalogue, name, resource=iri)
    _add_paging(root, page, total)
    return root


def _add(parent: Element, name: str, text: str | None = None, **attributes: str) -> Element:
    element = etree.SubElement(parent, tag(name), {tag(f"rdf:{key}"): value for key, value in attributes.items()})
    element.text = text and xml_safe(text)
    return element


def _add_catalogue(root: Element) -> Element:
    service, base = context.catalog().settings.service, context.base_url()
    catalogue = _add(root, "dcat:Catalog", about=f"{base}/#catalog")
    _add(catalogue, "dct:title", service.title)
    _add(catalogue, "dct:description", service.abstract)
    for keyword in service.keywords:
        _add(catalogue, "dcat:keyword", keyword)
    _add(_add(catalogue, "foaf:homepage"), "foaf:Document", about=f"{base}/")
    publisher = _add(_add(catalogue, "dct:publisher"), "foaf:Agent", about=f"{base}/#publisher")
    # DCAT-AP demands a publisher with a name.
    _add(publisher, "foaf:name", service.provider or "Unknown")
    return catalogue


def _add_paging(root: Element, page: int, total: int) -> None:
    """In Hydra's old terms and its new ones, since harvesters know either."""
    last = max(1, -(-total // limits.DCAT_RECORDS))
    pages = {"first": 1, "last": last}
    pages |= {"previous": min(page - 1, last)} if page > 1 else {}
    pages |= {"next": page + 1} if page < last else {}
    paging = _add(root, "hydra:PagedCollection", about=_page_url(page))
    _add(paging, "rdf:type", resource=f"{PREFIXES['hydra']}PartialCollectionView")
    for name, count in (("totalItems", total), ("itemsPerPage", limits.DCAT_RECORDS)):
        _add(paging, f"hydra:{name}", str(count), datatype=f"{PREFIXES['xsd']}integer")
    for relation, number in pages.items():
        _add(paging, f"hydra:{relation}", resource=_page_url(number))
        _add(paging, f"hydra:{relation}Page", _page_url(number))


def _page_url(page: int) -> str:
    filters = {name: text for name in _FILTERS if (text := request.args.get(name))}
    return f"{context.base_url()}{request.path}?{urlencode({**filters, 'page': page})}"
