"""The forms in which one record is served, by the name that `f=` gives them."""

from collections.abc import Callable
from functools import partial

from flask import Response, jsonify
from msgspec.structs import asdict

from pygeoportal.errors import NotFoundError, quoted
from pygeoportal.formats import geodata
from pygeoportal.formats.description import describe
from pygeoportal.formats.syntaxes import syntax_of
from pygeoportal.formats.writer import Writer
from pygeoportal.formats.writers import as_bytes, write, write_element
from pygeoportal.model.entry import Entry
from pygeoportal.search import related
from pygeoportal.search.view import View
from pygeoportal.web import context
from pygeoportal.web.portal.record_page import record_page
from pygeoportal.web.publishing import publish

_ORIGINALS = {"xml": ("application/xml", "xml"), "json": ("application/json", "json"), "text": ("text/plain", "txt")}
_ORIGINALS |= {"yaml": ("application/yaml", "yml"), "turtle": ("text/turtle", "ttl")}


def _download(content: bytes | str, media_type: str, name: str) -> Response:
    # With the content security policy that every answer has, this keeps a browser from running a document.
    return Response(content, content_type=media_type, headers={"Content-Disposition": f'attachment; filename="{name}"'})


def _original(entry: Entry, view: View) -> Response:
    content = view.content(entry)
    if content is None:
        raise NotFoundError(f"{quoted(entry.id)} has no document here")
    if entry.record.format in geodata.FORMATS:
        name = "data" if geodata.holds_data(entry.record) else "description"
        return _download(content, entry.record.format_id, f"{name}{geodata.SUFFIXES[entry.record.format_id]}")
    media_type, suffix = _ORIGINALS.get(syntax_of(content), ("application/octet-stream", "bin"))
    return _download(content, media_type, f"metadata.{suffix}")


def _system_metadata(entry: Entry, view: View) -> Response:
    if not entry.facts.system_xml:
        raise NotFoundError(f"{quoted(entry.id)} has no system metadata of its own")
    return _download(entry.facts.system_xml, "application/xml; charset=utf-8", "metadata.sysmeta.xml")


def _json(entry: Entry, view: View) -> Response:
    publication = publish(entry, view)
    warnings = (
        related.warnings(entry, view) + context.catalog().writers.warnings(publication)
        if entry.facts.rules.may_write(view.caller)
        else None
    )
    return jsonify(describe(entry, warnings) | {"links": list(map(asdict, publication.links))})


def _written(writer: Writer, entry: Entry, view: View) -> Response:
    publication = publish(entry, view)
    output = write_element(writer, publication) if writer.namespace else write(writer, publication)
    if writer.file_name:
        charset = "; charset=utf-8" if isinstance(output, str) else ""
        return _download(as_bytes(output), writer.media_type + charset, writer.file_name)
    return Response(as_bytes(output), mimetype=writer.media_type)


def representations() -> dict[str, Callable[[Entry, View], Response]]:
    written = {name: partial(_written, writer) for name, writer in context.catalog().writers.by_name.items()}
    return {"html": record_page, "json": _json, "xml": _original, "sysmeta": _system_metadata, **written}
