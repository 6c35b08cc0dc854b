"""What people paste to get one record: an identifier, a DOI, a handle or a title, in any spelling."""

import re
from urllib.parse import unquote

from pygeoportal.model.text.strings import fold
from pygeoportal.model.text.words import WORD
from pygeoportal.model.values.identifiers import read_doi

_HANDLE = re.compile(r"(?:(?:info:|urn:)?(?:hdl|handle)\s*[:/]\s*|\S*?(?:handle\.net|/handle)/+)(\d[\d.]*/[^\s?#]+)\S*")
_ARK = re.compile(r"\S*?\b(ark:\S+)")
_UUID = re.compile(
    r"(?:urn:)?(?:uuid:\s*)?\{?([0-9a-f]{8})-?([0-9a-f]{4})-?([0-9a-f]{4})-?([0-9a-f]{4})-?([0-9a-f]{12})\}?"
)
_SCHEME = re.compile(r"^https?://(?:www\.)?")
_LONGEST = 1000


def bare_identifier(text: str) -> str:
    """A DOI, handle, ARK or UUID without its prefix or resolver, if the text is one and nothing more."""
    if len(text) > _LONGEST:
        return ""
    text = text.strip().lower()
    if doi := read_doi(text):
        return unquote(doi)
    if found := _HANDLE.fullmatch(text) or _ARK.fullmatch(text):
        return unquote(found[1])
    return "-".join(found.groups()) if (found := _UUID.fullmatch(text)) else ""


def name_key(text: str) -> str:
    """What all the spellings of a name have in common."""
    bare = bare_identifier(text) or _SCHEME.sub("", unquote(text).strip().lower())
    return " ".join(WORD.findall(fold(bare)))[:_LONGEST]
