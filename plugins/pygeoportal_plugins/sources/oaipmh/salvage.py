"""Reading a page of a list that is no well-formed XML because of some of its records."""

import re
from contextlib import suppress
from html import unescape
from itertools import pairwise

from pygeoportal.plugin import DocumentError, xml
from pygeoportal.plugin.text import decode

_PREFIX = r"(?:[\w.-]+:)?"
# MARC has a `record` too, but no `header`.
_RECORD = re.compile(rf"<{_PREFIX}record(?:\s[^<>]*)?>\s*<{_PREFIX}header[\s>]")
_RECORD_END = re.compile(rf"</{_PREFIX}record\s*>")
_IDENTIFIER = re.compile(rf"<{_PREFIX}identifier(?:\s[^<>]*)?>([^<]*)<")
_DECLARATION = re.compile(r"^\s*<\?xml[^>]*>")


def salvage(content: bytes) -> tuple[xml.Element, dict[str, str]] | None:
    """The page with its sound records, and by identifier what is wrong with the others; None if that is not all."""
    text = _DECLARATION.sub("", decode(content)[0])
    starts, ends = [found.start() for found in _RECORD.finditer(text)], [*_RECORD_END.finditer(text)]
    if not (starts and ends):
        return None
    head, tail, sound, faults = text[: starts[0]], text[ends[-1].end() :], [], {}
    for start, end in pairwise([*starts, ends[-1].end()]):
        try:
            _parse(head, text[start:end], tail)
            sound.append(text[start:end])
        except DocumentError as error:
            name = _IDENTIFIER.search(text, start, end)
            faults[unescape(name[1]).strip() if name else f"#{start}"] = str(error)
    with suppress(DocumentError):
        return _parse(head, *sound, tail), faults
    return None


def _parse(*pieces: str) -> xml.Element:
    return xml.parse("".join(pieces).encode("utf-8", "replace"), verbatim=True)
