"""One object: its bytes, the headers that describe it, and its checksum."""

from urllib.parse import quote

from flask import Response
from werkzeug.http import http_date
from werkzeug.utils import secure_filename

from pygeoportal.errors import RequestError, quoted
from pygeoportal.model.entry import Entry
from pygeoportal.model.text.xml import Element
from pygeoportal.query.fields import BY_NAME
from pygeoportal.search.view import View
from pygeoportal.web.protocols.dataone.system_metadata import ObjectInfo, serial_version
from pygeoportal.web.protocols.dataone.vocabulary import V1, header_value, new_document
from pygeoportal.web.protocols.records.representations import representations


def content(entry: Entry, view: View) -> Response:
    response = representations()["xml"](entry, view)
    if name := BY_NAME["fileName"].get(entry):
        plain, encoded = secure_filename(name) or "object", quote(name, safe="", errors="replace")
        response.headers["Content-Disposition"] = f"attachment; filename=\"{plain}\"; filename*=UTF-8''{encoded}"
    response.headers.update(_describing_headers(entry))
    return response


def description(entry: Entry, view: View) -> Response:
    """The answer to HEAD. System metadata can describe an object whose bytes are elsewhere."""
    if entry.facts.digest:
        return content(entry, view)
    response = Response(headers=_describing_headers(entry), content_type="application/octet-stream")
    response.content_length = ObjectInfo.of(entry).size
    return response


def _describing_headers(entry: Entry) -> dict[str, str]:
    info = ObjectInfo.of(entry)
    headers = {
        # The specification has the first name, and Metacat the second.
        "DataONE-FormatId": info.format_id,
        "DataONE-ObjectFormat": info.format_id,
        "DataONE-Checksum": f"{info.algorithm},{info.checksum}",
        "DataONE-SerialVersion": str(serial_version(entry)),
        "Last-Modified": http_date(max(info.modified, 0) // 1000),
    }
    return {name: header_value(value) for name, value in headers.items()}


def checksum(entry: Entry, algorithm: str) -> Element:
    """Of the bytes that are served, whatever the system metadata say; without bytes, the one that they state."""
    info, digests = ObjectInfo.of(entry), entry.facts.digests
    known = {info.algorithm: info.checksum}
    if entry.facts.digest:
        known = {"SHA-256": digests.sha256, "SHA-1": digests.sha1, "MD5": digests.md5}
    names = {_plain(name): name for name in known}
    if algorithm and _plain(algorithm) not in names:
        choices = ", ".join(known)
        raise RequestError(f"checksumAlgorithm must be one of {choices} for this object, not {quoted(algorithm)}")
    name = names.get(_plain(algorithm or info.algorithm), "SHA-256")
    root = new_document(V1, "checksum", algorithm=name)
    root.text = known[name]
    return root


def _plain(algorithm: str) -> str:
    return algorithm.upper().replace("-", "")
