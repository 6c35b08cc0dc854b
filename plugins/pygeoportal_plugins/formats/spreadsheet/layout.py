"""Which row of a sheet has the headings, and what each column means."""

from collections.abc import Sequence
from fnmatch import fnmatchcase
from typing import NamedTuple

from pygeoportal.plugin import DocumentError, SpreadsheetSettings
from pygeoportal.plugin.text import quoted
from pygeoportal_plugins.formats.delimited import Row, find_headings
from pygeoportal_plugins.formats.spreadsheet.headings import common_fields, describes_data_sets, key_of

IGNORED = "ignored"
_NO_MAPPING = SpreadsheetSettings()


class Layout(NamedTuple):
    headings: Row
    fields: list[str]
    mapping: SpreadsheetSettings


def mappings_for(mappings: Sequence[SpreadsheetSettings], file: str, sheet: str = "") -> list[SpreadsheetSettings]:
    return [
        one
        for one in mappings
        if (not one.files or any(fnmatchcase(file.lower(), pattern.lower()) for pattern in one.files))
        and (not one.sheet or one.sheet.lower() == sheet.lower())
    ]


def find_layout(rows: list[Row], mappings: list[SpreadsheetSettings]) -> Layout | None:
    """Of a table with these first rows; None if its rows are not data sets."""
    for mapping in (*mappings, _NO_MAPPING):
        fitting = (_layout(row, mapping) for row in _candidates(rows) if not _missing(row, mapping))
        if layout := next(filter(None, fitting), None):
            return layout
        if mapping.files and mapping.columns:
            break
    return None


def check_mappings(rows: list[Row], mappings: list[SpreadsheetSettings]) -> None:
    """Raises DocumentError if the table has no layout although the configuration names its file."""
    for mapping in mappings:
        if mapping.files and mapping.columns and rows:
            missing = ", ".join(map(quoted, min((_missing(row, mapping) for row in rows), key=len)))
            cause = f"the headings {missing}, which it lacks" if missing else "no column as its title"
            raise DocumentError(f"the setting spreadsheets names {cause}")


def _candidates(rows: list[Row]) -> list[Row]:
    """The likeliest row, those above it, and the next, as when a row of groups stands above the headings."""
    likeliest = find_headings(rows)
    return rows[: rows.index(likeliest) + 2] if likeliest else []


def _missing(row: Row, mapping: SpreadsheetSettings) -> list[str]:
    keys = set(map(key_of, row.cells)) if mapping.columns else set()
    return [heading for headings in mapping.columns.values() for heading in headings if key_of(heading) not in keys]


def _layout(row: Row, mapping: SpreadsheetSettings) -> Layout | None:
    by_key: dict[str, str] = {key_of(one): field for field, headings in mapping.columns.items() for one in headings}
    by_key |= dict.fromkeys(map(key_of, mapping.ignore), IGNORED)
    mapped = {at: by_key[key] for at, key in enumerate(map(key_of, row.cells)) if key in by_key}
    fields = common_fields(row.cells, mapped)
    is_configured = "title" in fields and bool(mapping.columns or mapping.files)
    return Layout(row, fields, mapping) if is_configured or describes_data_sets(row.cells, fields) else None
