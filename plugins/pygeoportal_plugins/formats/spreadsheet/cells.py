"""From the text of a cell to its values."""

import ast
import re
import warnings
from typing import Any

from pygeoportal.plugin import DocumentError
from pygeoportal.plugin.data import as_list, read_json, to_json

DATES = frozenset("issued created updated modified period start end".split())
LINKS = frozenset("page download service documentation thumbnail".split())
_TERMS = frozenset("keywords topics attributes format language".split())
_LISTS = _TERMS | frozenset(
    "identifiers alternative_title type places projects creator publisher owner provider contributor funder crs "
    "parent source relation replaces replaced_by version_of conforms_to issued created updated period".split()
)
# A name, or Namibia's code, may be spelled like a mark for no value.
_LITERAL = frozenset(("id", "title", "places"))
_NULLS = frozenset(("NULL", "null", "\\N", "#N/A", "#REF!", "#VALUE!", "#NAME?", "#DIV/0!", "-", "–", "[]", "{}"))
_OTHER_NULLS = frozenset(("NA", "N/A", "n/a", "NaN", "nan", "NaT", "None", "k.A.", "k. A."))
_GUARD = re.compile(r"^'(?=\s*[=+@-]|[\t\r])")
_BETWEEN_LINKS = re.compile(r"\s*\|\s*(?=\w+://|www\.)|(?:[,;]\s*|\s+)(?=(?:https?|ftp)://)")
_STRUCTURE = re.compile(r"\[\s*[\"'{]|\{\s*[\"']")
_LONGEST_PYTHON = 200_000


def plain(cell: str, field: str) -> str:
    """Without the apostrophe that keeps a spreadsheet from running it; empty if it stands for no value."""
    if cell in _NULLS or (cell in _OTHER_NULLS and field not in _LITERAL):
        return ""
    return _GUARD.sub("", cell).strip().replace("\r\n", "\n")


def list_separator(field: str, cells: list[str]) -> str:
    """The strongest that the column uses. A comma parts only terms, since names have commas in them."""
    marks = ("|", ";", "\n", ",") if field in _TERMS else ("|", ";", "\n")
    return next((mark for mark in marks if any(mark in cell for cell in cells)), "|")


def values_in(cell: str, field: str, separator: str) -> list[Any]:
    """Texts or, where the cell holds JSON or Python, objects too."""
    if field not in _LISTS and field not in LINKS:
        return [cell]
    if _STRUCTURE.match(cell) and (structure := _structure(cell)):
        return as_list(structure)
    if (field in LINKS or field == "relation") and "://" in cell:
        pieces = _BETWEEN_LINKS.split(" ".join(cell.split()))
    else:
        pieces = [cell] if field == "places" and re.match(r"[-+(\[]?\d", cell) else cell.split(separator)
    return [text for piece in pieces if (text := piece.strip())]


def _structure(cell: str) -> Any:
    try:
        return read_json(cell)[0]
    except DocumentError:
        if len(cell) > _LONGEST_PYTHON:
            return None
    try:
        with warnings.catch_warnings(action="ignore"):
            return read_json(to_json(ast.literal_eval(cell)).decode())[0]
    except (ValueError, TypeError, SyntaxError, RecursionError, MemoryError, DocumentError):
        return None
