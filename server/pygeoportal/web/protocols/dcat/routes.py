"""/catalog.rdf, /catalog.ttl and /catalog.jsonld in pages, and /data.json whole."""

from collections.abc import Iterator
from functools import partial
from sys import maxsize

from flask import Blueprint, Response, g, request
from lxml import etree
from rdflib import Graph

from pygeoportal import limits
from pygeoportal.errors import located
from pygeoportal.formats.writer import Publication
from pygeoportal.formats.writers import as_bytes, write, write_element, write_json
from pygeoportal.model.text.xml import Element
from pygeoportal.query.comparisons import words
from pygeoportal.query.fields import BY_NAME, ID
from pygeoportal.query.tree import Query, Sort, all_of
from pygeoportal.web import context, spooling
from pygeoportal.web.matches import Matches
from pygeoportal.web.protocols.dcat import json_ld
from pygeoportal.web.protocols.dcat.frame import frame
from pygeoportal.web.protocols.dcat.listing_tag import listing_tag
from pygeoportal.web.publishing import publish, shipped_writer

routes = Blueprint("dcat", __name__)

_US_SCHEMA = "https://project-open-data.cio.gov/v1.1/schema"
_LAST_PAGE = 10**7


@routes.before_request
def _answer_if_unchanged() -> Response | None:
    # Taken first, so that a change meanwhile makes the tag too old, never too new.
    g.listing_tag = listing_tag()
    return Response(status=304) if request.if_none_match.contains_weak(g.listing_tag) else None


@routes.after_request
def _add_tag(response: Response) -> Response:
    if response.status_code in (200, 304) and "listing_tag" in g:
        response.set_etag(g.listing_tag, weak=True)
    return response


@routes.get("/catalog.rdf")
def rdf_xml() -> Response:
    root, publications = _page()
    resources = (resource for document in _documents(publications) for resource in document)
    return spooling.xml_answer(root, resources, "application/rdf+xml")


@routes.get("/catalog.ttl")
def turtle() -> Response:
    root, publications = _page()
    head = Graph(bind_namespaces="none").parse(data=etree.tostring(root), format="xml").serialize(encoding="utf-8")
    return spooling.spooled(_joined_turtle(head, publications), "text/turtle")


@routes.get("/catalog.jsonld")
def linked_json() -> Response:
    root, publications = _page()
    documents = [root, *_documents(publications)]
    nodes = (json_ld.node_of(resource) for document in documents for resource in document)
    answer = {"@context": json_ld.context_of(*documents), "@graph": spooling.JSON_ITEMS}
    return spooling.json_answer(answer, nodes, "application/ld+json")


@routes.get("/data.json")
def data_json() -> Response:
    answer = {
        "@context": f"{_US_SCHEMA}/catalog.jsonld",
        "@id": f"{context.base_url()}/data.json",
        "@type": "dcat:Catalog",
        "conformsTo": _US_SCHEMA,
        "describedBy": f"{_US_SCHEMA}/catalog.json",
        "dataset": spooling.JSON_ITEMS,
    }
    datasets = map(partial(write_json, shipped_writer("dcat-us")), _search(0, maxsize)[1])
    return spooling.json_answer(answer, datasets, "application/json")


def _search(offset: int, limit: int) -> tuple[int, Iterator[Publication]]:
    """In the order of identifiers, which an edit between two pages does not change."""
    view = context.view()
    matches = Matches(partial(view.search, all_of(_tests()), [Sort(ID)]), offset, limit)
    return matches.total, (publish(entry, view) for entry in matches)


def _tests() -> Iterator[Query]:
    yield words(request.args.get("q", ""))
    if since := request.args.get("modified_since", "").strip():
        with located("modified_since"):
            test = context.catalog().comparisons.between(BY_NAME["dateChanged"], since, None)
        yield test


def _page() -> tuple[Element, list[Publication]]:
    page = context.whole_number(request.args.get("page"), "page", 1, least=1, most=_LAST_PAGE)
    total, found = _search((page - 1) * limits.DCAT_RECORDS, limits.DCAT_RECORDS)
    publications = list(found)
    members = [("dcat:service" if one.record.type == "service" else "dcat:dataset", one.url) for one in publications]
    members += [("dcat:record", f"{one.url}#record") for one in publications]
    return frame(members, page, total), publications


def _documents(publications: list[Publication]) -> Iterator[Element]:
    return (write_element(shipped_writer("dcat"), publication) for publication in publications)


def _joined_turtle(head: bytes, publications: list[Publication]) -> Iterator[bytes]:
    """Documents in a row are one document, in which each prefix need be declared only once."""
    declared: set[bytes] = set()
    bodies = []
    for document in (head, *(as_bytes(write(shipped_writer("ttl"), one)) for one in publications)):
        prefixes, _, body = document.partition(b"\n\n")
        declared.update(prefixes.splitlines())
        bodies.append(body)
    yield b"\n".join(sorted(declared)) + b"\n\n"
    yield b"\n".join(bodies)
