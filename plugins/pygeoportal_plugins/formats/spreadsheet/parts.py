"""Which rows are one data set, and what each is known by."""

from collections.abc import Iterator
from hashlib import sha256
from itertools import chain
from typing import Any

from pygeoportal.plugin import DocumentError, Part
from pygeoportal.plugin.data import as_list, texts_at, to_json
from pygeoportal.plugin.text import clean, is_placeholder, quoted
from pygeoportal_plugins.formats.spreadsheet.table import Described, Values

# The one key of a part, with a list of the data set's rows.
ROWS = "spreadsheet_rows"
# Rows of one title that differ in any of these are several data sets.
_DISTINCTIVE = "creator publisher owner places geometry box west south east north latitude longitude".split()


def values_of(row: Any, field: str) -> list[Any]:
    columns = row.get(field) if isinstance(row, dict) else None
    return [one for values in columns.values() for one in as_list(values)] if isinstance(columns, dict) else []


def text_of(row: Any, *fields: str) -> str:
    return next((text for field in fields for text in texts_at(values_of(row, field))), "")


def identifier_of(row: Any) -> str:
    """`TBD`, or `pending` for a DOI, stands in many rows and so identifies none."""
    own = (text for field in ("id", "identifiers") for text in texts_at(values_of(row, field)))
    dois = (text for text in texts_at(values_of(row, "doi")) if "/" in text)
    return next((text for text in chain(own, dois) if not is_placeholder(text)), "")


def parts_of(rows: list[Described]) -> Iterator[Part]:
    """No label of a data set depends on where its rows stand."""
    groups: dict[tuple[str, str], list[Described]] = {}
    for row in rows:
        identifier, title, page = identifier_of(row.values), _title(row.values), text_of(row.values, "page")
        if row.flaw or not (identifier or title):
            yield Part(f"at {row.where}", DocumentError(row.flaw or "it has neither a title nor an identifier"))
        else:
            groups.setdefault((identifier, "" if identifier else f"{title} {page}".strip()), []).append(row)
    for (identifier, name), group in groups.items():
        yield from _identified(identifier, group) if identifier else _named(name, group)


def _identified(identifier: str, rows: list[Described]) -> Iterator[Part]:
    first = next((row for row in rows if _title(row.values)), rows[0])
    same: list[Described] = []
    clashing: dict[str, list[Described]] = {}
    for row in rows:
        title = _title(row.values)
        (same if title in ("", _title(first.values)) else clashing.setdefault(title, [])).append(row)
    yield _part(identifier, same)
    for others in clashing.values():
        cause = f"the identifier {quoted(identifier)} is also that of {first.where}, which has another title"
        yield Part(f"at {others[0].where}", DocumentError(cause), duplicate=_content(others))


def _named(name: str, rows: list[Described]) -> Iterator[Part]:
    kinds: dict[bytes, list[Described]] = {}
    for row in rows:
        # Each download may have a description and a period of its own.
        has_link = "download" in row.values or "service" in row.values
        fields = _DISTINCTIVE if has_link else (*_DISTINCTIVE, "abstract", "period", "start", "end", "issued")
        kinds.setdefault(to_json([values_of(row.values, field) for field in fields]), []).append(row)
    for kind, same in kinds.items():
        yield _part(name if len(kinds) == 1 else f"{name} {sha256(kind).hexdigest()[:8]}", same)


def _part(label: str, rows: list[Described]) -> Part:
    return Part(label, _content(rows))


def _content(rows: list[Described]) -> bytes:
    return to_json({ROWS: [row.values for row in rows]})


def _title(values: Values) -> str:
    return clean(
        text_of(values, "title") or text_of(values, *(field for field in values if field.startswith("title@")))
    )
