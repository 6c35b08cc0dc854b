"""Reading a sitemap in XML or as text, an index of sitemaps, or a robots.txt."""

import gzip
import io
import re
import zlib
from dataclasses import dataclass, field
from urllib.parse import urlsplit

from pygeoportal.plugin import Answer, DocumentError, HarvestError, limits, resolved, xml
from pygeoportal.plugin.data import syntax_of
from pygeoportal.plugin.text import decode

_GZIP = b"\x1f\x8b"
_ADDRESS = re.compile(r"(?i)https?://\S+")
_IN_ROBOTS = re.compile(r"(?im)^[ \t]*sitemap[ \t]*:[ \t]*([^\s#]+)")


@dataclass(frozen=True)
class SitemapFile:
    # Each address with its `lastmod`.
    pages: list[tuple[str, str]] = field(default_factory=list)
    sitemaps: list[str] = field(default_factory=list)
    # Text has no end mark, so only HTTP or gzip can show that all of it arrived.
    may_be_cut: bool = False


def read_sitemap(answer: Answer) -> SitemapFile:
    """Raises HarvestError."""
    try:
        is_packed = answer.content.startswith(_GZIP)
        content = _unpacked(answer.content) if is_packed else answer.content
        if syntax_of(content) == "xml":
            return _from_xml(xml.parse(content), answer.url)
        return _from_text(decode(content)[0], answer.url, not (is_packed or answer.is_framed))
    except DocumentError as error:
        advice = "Give the address of a sitemap, or of a robots.txt that names one."
        raise HarvestError(f"the answer is no sitemap: {error}", advice, answer.url) from error


def _unpacked(content: bytes) -> bytes:
    try:
        unpacked = gzip.GzipFile(fileobj=io.BytesIO(content)).read(limits.DOCUMENT_BYTES + 1)
    except (OSError, EOFError, zlib.error) as error:
        raise DocumentError("its gzip is broken or cut short") from error
    if len(unpacked) > limits.DOCUMENT_BYTES:
        raise DocumentError(f"it unpacks to more than the limit of {limits.DOCUMENT_BYTES // 2**20} MiB")
    return unpacked


def _from_xml(root: xml.Element, base: str) -> SitemapFile:
    if (kind := xml.local_name(root)) not in ("urlset", "sitemapindex"):
        raise DocumentError(f"its root element is {kind}")
    stated = (
        (xml.first_text(one, "loc"), xml.first_text(one, "lastmod"))
        for one in root.iterchildren("{*}url", "{*}sitemap")
    )
    entries = [(address and (resolved(base, address) or address), date) for address, date in stated]
    return SitemapFile(entries) if kind == "urlset" else SitemapFile(sitemaps=[address for address, _ in entries])


def _from_text(text: str, base: str, may_be_cut: bool) -> SitemapFile:
    if named := _IN_ROBOTS.findall(text):
        return SitemapFile([], [resolved(base, address) or address for address in named], may_be_cut)
    if urlsplit(base).path.endswith("/robots.txt"):
        raise DocumentError("it names none")
    lines = [line for line in map(str.strip, text.splitlines()) if line and not line.startswith("#")]
    if not (lines and _ADDRESS.fullmatch(lines[0])):
        raise DocumentError("it is neither XML nor a list of addresses")
    return SitemapFile([(line.partition("#")[0], "") for line in lines], [], may_be_cut)
