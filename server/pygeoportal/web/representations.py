"""The forms in which one record is served, by the name that `f=` gives them."""

from collections.abc import Callable

import msgspec
from flask import Response, jsonify
from msgspec.structs import asdict

from pygeoportal.catalog.view import View
from pygeoportal.errors import NotFoundError, quoted
from pygeoportal.model import geodata
from pygeoportal.model.entry import Entry
from pygeoportal.web import context, markup
from pygeoportal.web.output import geojson, schema_org
from pygeoportal.web.output.citations import Citation
from pygeoportal.web.output.description import describe
from pygeoportal.web.output.links import typed_links
from pygeoportal.web.output.schemas import Wanted, write_record
from pygeoportal.web.portal.record_page import record_page


def citation_of(entry: Entry, view: View) -> Citation:
    service = context.catalog().settings.service
    return Citation.of(entry, view, context.record_url(entry.id), service.provider or service.title)


def _download(content: bytes | str, media_type: str, name: str) -> Response:
    # With the content security policy that every answer has, this keeps a browser from running a document.
    return Response(content, content_type=media_type, headers={"Content-Disposition": f'attachment; filename="{name}"'})


def _original(entry: Entry, view: View) -> Response:
    content = view.content(entry)
    if content is None:
        raise NotFoundError(f"{quoted(entry.id)} has no document here")
    if entry.record.format == geodata.FORMAT:
        return _download(content, entry.record.format_id, f"data{geodata.SUFFIXES[entry.record.format_id]}")
    return _download(content, "application/xml", "metadata.xml")


def _system_metadata(entry: Entry, view: View) -> Response:
    if not entry.facts.system_xml:
        raise NotFoundError(f"{quoted(entry.id)} has no system metadata of its own")
    return _download(entry.facts.system_xml, "application/xml; charset=utf-8", "metadata.sysmeta.xml")


def _json(entry: Entry, view: View) -> Response:
    description = describe(entry, with_warnings=entry.facts.rules.may_write(view.caller))
    return jsonify(description | {"links": list(map(asdict, typed_links(entry)))})


def _in_schema(prefix: str) -> Callable[[Entry, View], Response]:
    return lambda entry, view: markup.xml_response(write_record(markup.NAMESPACES[prefix], entry, Wanted(view)))


def _as_json(value: object, media_type: str) -> Response:
    return Response(msgspec.json.encode(value), mimetype=media_type)


REPRESENTATIONS: dict[str, Callable[[Entry, View], Response]] = {
    "html": lambda entry, view: record_page(entry, view, citation_of(entry, view)),
    "json": _json,
    "iso": _in_schema("gmd"),
    "dc": _in_schema("csw"),
    "atom": _in_schema("atom"),
    "geojson": lambda entry, _: _as_json(geojson.footprint_feature(entry), geojson.MEDIA_TYPE),
    "jsonld": lambda entry, view: _as_json(schema_org.dataset(entry, citation_of(entry, view)), "application/ld+json"),
    "xml": _original,
    "sysmeta": _system_metadata,
    "citation": lambda *found: Response(citation_of(*found).text() + "\n", mimetype="text/plain"),
    "bibtex": lambda *found: _download(
        citation_of(*found).bibtex(), "application/x-bibtex; charset=utf-8", "citation.bib"
    ),
    "ris": lambda *found: _download(
        citation_of(*found).ris(), "application/x-research-info-systems; charset=utf-8", "citation.ris"
    ),
    "datacite": lambda *found: markup.xml_response(citation_of(*found).datacite()),
    "coins": lambda *found: Response(citation_of(*found).coins(), mimetype="text/html"),
}
