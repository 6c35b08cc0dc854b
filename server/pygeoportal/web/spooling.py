"""Answers that are written record by record, in flat memory, to a nameless file which the server then sends.

No thread waits for a slow reader that way, and a failure on the way is still an error. An answer sent as it is made
could only break off, which in HTTP/1.0, as proxies speak it, looks like its end.
"""

import csv
import io
from collections.abc import Iterable, Iterator
from contextlib import ExitStack
from tempfile import SpooledTemporaryFile
from typing import IO, Any

import msgspec
from flask import Response, request
from lxml import etree
from werkzeug.wsgi import wrap_file

from pygeoportal.errors import StorageError
from pygeoportal.model.text.xml import Element
from pygeoportal.web import compression, heavy

_IN_MEMORY = 2**20
# Each marks the place of the records in the rest of an answer. No text can look like it, since it would be escaped.
_XML_GAP, _JSON_GAP = "records", b"\0"
JSON_ITEMS = [msgspec.Raw(_JSON_GAP)]


def new_spool() -> IO[bytes]:
    return SpooledTemporaryFile(_IN_MEMORY)


def spooled(pieces: Iterable[bytes], media_type: str) -> Response:
    headers = {}
    if compression.is_wanted(media_type):
        pieces, headers = compression.gzipped(pieces), {"Content-Encoding": "gzip"}
    with ExitStack() as closing:
        spool = closing.enter_context(new_spool())
        try:
            for piece in pieces:
                heavy.check_caller()
                spool.write(piece)
            size = spool.tell()
            spool.seek(0)
        except OSError as error:
            raise StorageError(f"the answer cannot be written to the temporary folder: {error.strerror}") from error
        if size <= _IN_MEMORY:
            return Response(spool.read(), headers=headers, mimetype=media_type)
        closing.pop_all()
    body = wrap_file(request.environ, spool)
    return Response(body, headers=headers | {"Content-Length": str(size)}, mimetype=media_type, direct_passthrough=True)


def spliced(frame: bytes, gap: bytes, pieces: Iterable[bytes]) -> Iterator[bytes]:
    head, tail = frame.split(gap)
    yield head
    yield from pieces
    yield tail


def csv_lines(rows: Iterable[Iterable[object]], **dialect: Any) -> Iterator[bytes]:
    for row in rows:
        csv.writer(line := io.StringIO(), **dialect).writerow(row)
        yield line.getvalue().encode()


def json_answer(document: dict[str, Any], items: Iterable[object], media_type: str) -> Response:
    """The items take the place of `JSON_ITEMS` in the document."""
    encode = msgspec.json.Encoder(enc_hook=str).encode
    pieces = ((b"," if number else b"") + encode(item) for number, item in enumerate(items))
    return spooled(spliced(encode(document), _JSON_GAP, pieces), media_type)


def xml_answer(holder: Element, children: Iterable[Element], media_type: str = "application/xml") -> Response:
    """The whole document of `holder`, with these as its last children."""
    gap = leave_gap(holder)
    frame = etree.tostring(holder.getroottree(), encoding="UTF-8", xml_declaration=True)
    return spooled(spliced(frame, gap, (inner_xml(wrapped(child, holder)) for child in children)), media_type)


def leave_gap(holder: Element) -> bytes:
    holder.append(gap := etree.Comment(_XML_GAP))
    return etree.tostring(gap)


def wrapped(child: Element, holder: Element) -> Element:
    """A child alone in a copy of its holder, whose namespaces it need not declare. Its own stay, used or not."""
    shell = etree.Element(holder.tag, nsmap=holder.nsmap)
    shell.append(child)
    return shell


def inner_xml(shell: Element) -> bytes:
    whole = etree.tostring(shell, encoding="UTF-8")
    return whole[whole.index(b">") + 1 : whole.rindex(b"<")]
