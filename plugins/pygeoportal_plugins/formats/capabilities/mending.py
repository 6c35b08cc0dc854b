"""Parsing capabilities in which one layer's text would otherwise spoil them all."""

import html
import re

from pygeoportal.plugin import DocumentError, xml
from pygeoportal.plugin.text import decode, xml_safe

_DECLARATION = re.compile(r"\s*<\?xml\s[^>]*>")
_AMPERSAND = re.compile(r"<!\[CDATA\[.*?(?:]]>|\Z)|&(#?\w+;)?", re.DOTALL)


def parse_leniently(content: bytes) -> tuple[xml.Element, str]:
    """The root, and what was mended. A document that is cut short still raises DocumentError."""
    try:
        return xml.parse(content), ""
    except DocumentError as error:
        text = _DECLARATION.sub("", decode(content)[0], count=1)
        try:
            root = xml.parse(_AMPERSAND.sub(_escaped, xml_safe(text)).encode())
        except DocumentError:
            raise error from None
        return root, f"the capabilities are {error}; stray characters were mended"


def _escaped(match: re.Match[str]) -> str:
    return match[0] if match[0].startswith("<") else html.escape(xml_safe(html.unescape(match[0])))
