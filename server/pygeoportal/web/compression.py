"""Compressing text answers for the callers who accept gzip."""

import re
import zlib
from collections.abc import Iterable, Iterator

from flask import Response, g, request

from pygeoportal.web.sign_in import COOKIE

_TEXT = re.compile(
    r"text/.*|.*[/+_](json|xml)|application/(javascript|vnd\.ogc\.gml|vnd\.mapbox-vector-tile|x-bibtex"
    r"|x-research-info-systems)"
)
# Higher levels take several times as long to save a few percent more.
_LEVEL = 3
_GZIP_FRAME = 16 + zlib.MAX_WBITS
# Less fits in one packet as it is.
_LEAST_BYTES = 1000
_LARGEST_FILE = 4 * 2**20


def is_wanted(media_type: str) -> bool:
    return _is_text(media_type) and request.accept_encodings["gzip"] > 0 and not _may_hold_secrets()


def gzipped(pieces: Iterable[bytes]) -> Iterator[bytes]:
    packer = zlib.compressobj(_LEVEL, wbits=_GZIP_FRAME)
    yield from map(packer.compress, pieces)
    yield packer.flush()


def compress(response: Response) -> Response:
    """Runs after every route. A spooled answer has been compressed already, as it was written."""
    media_type = response.mimetype or ""
    # DataONE's clients check the length and the checksum of the bytes as they arrive.
    if not _is_text(media_type) or "DataONE-Checksum" in response.headers:
        return response
    response.vary.add("Accept-Encoding")
    if response.status_code == 206 or not is_wanted(media_type):
        return response
    # A strong tag promises the same bytes. It is weakened at any size, so that a 304 agrees with its 200.
    if tag := response.get_etag()[0]:
        response.set_etag(tag, weak=True)
    if response.status_code != 304 and not response.content_encoding and _is_worth_it(response):
        response.direct_passthrough = False
        response.set_data(b"".join(gzipped([response.get_data()])))
        response.content_encoding = "gzip"
        del response.headers["Accept-Ranges"]
    return response


def _is_text(media_type: str) -> bool:
    return bool(_TEXT.fullmatch(media_type.partition(";")[0].strip()))


def _is_worth_it(response: Response) -> bool:
    size = response.content_length or 0
    return size >= _LEAST_BYTES and (response.is_sequence or size <= _LARGEST_FILE)


def _may_hold_secrets() -> bool:
    """Another site can have a browser send its cookie or Basic credentials with a guess, though never a bearer token.

    The size of a compressed answer would then tell whether the guess is in a form's token or a private record (BREACH).
    """
    if request.blueprint == "static_files":
        return False
    is_basic = request.authorization is not None and request.authorization.type == "basic"
    return is_basic or COOKIE in request.cookies or "session" in g
