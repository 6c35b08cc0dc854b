"""Which row of a sheet has the headings, and what each column means."""

from collections.abc import Sequence
from fnmatch import fnmatchcase
from typing import NamedTuple

from pygeoportal.plugin import DocumentError, SpreadsheetSettings
from pygeoportal.plugin.text import quoted
from pygeoportal_plugins.formats.delimited import Row, find_headings
from pygeoportal_plugins.formats.spreadsheet.headings import (
    common_fields,
    describes_data_sets,
    is_untitled_list,
    key_of,
)

IGNORED = "ignored"
ADVICE = "name the columns under spreadsheets in the configuration"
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


def lacks_only_title(rows: list[Row]) -> bool:
    headings = find_headings(rows)
    return headings is not None and is_untitled_list(common_fields(headings.cells, {}))


def check_headings(rows: list[Row], mappings: list[SpreadsheetSettings]) -> None:
    """Of a table with no layout. Raises DocumentError if it is plainly meant to have one."""
    for mapping in mappings:
        if mapping.files and mapping.columns and rows:
            fewest = min((_missing(row, mapping) for row in rows), key=len)
            missing = ", ".join(map(quoted, fewest))
            cause = f"the headings {missing}, which it lacks" if missing else "no column as its title"
            raise DocumentError(f"the setting spreadsheets names {cause}")
    if lacks_only_title(rows):
        raise DocumentError(f"it seems to list data sets, but no heading is known as that of their titles; {ADVICE}")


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
