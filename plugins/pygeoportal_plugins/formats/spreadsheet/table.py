"""The rows of a sheet as values by field, with what is to be said of the sheet as a whole."""

import re
from collections.abc import Iterator
from typing import Any, NamedTuple

from pygeoportal.plugin.text import quoted
from pygeoportal_plugins.formats.delimited import Row, rows_below
from pygeoportal_plugins.formats.spreadsheet import cells
from pygeoportal_plugins.formats.spreadsheet.dates import DateColumn, orders_in
from pygeoportal_plugins.formats.spreadsheet.layout import IGNORED, Layout
from pygeoportal_plugins.formats.spreadsheet.workbook import Sheet

# By field and then by heading: {"keywords": {"Tags": ["reed", "sedge"]}}.
Values = dict[str, dict[str, list[Any]]]

UNUSED = "other"
# How the portal's own download begins. Its lists have one separator, whatever else is in them.
_OWN_HEADINGS = "id title type date authors keywords periods west south east north".split()
_NOTE = re.compile(
    r"[#*©(]|(?:notes?|sources?|quelle|stand|hinweis|fuente|nota|bron)\s*:|(?:exported|generated) ", re.I
)
_TOTAL = re.compile(r"(?:grand )?(?:total|totaal|sum|summe|gesamt):?", re.I)
_UNIT = re.compile(r"\(.{0,30}\)|\[.{0,30}\]|°|deg(?:rees)?|[YMD/.-]{8,10}", re.I)
_ADDRESS = re.compile(r"://|www\.|10\.\d{4,9}/")
_MOST_NAMED = 100


class Described(NamedTuple):
    # Such as `line 7`.
    where: str
    values: Values
    # Why the row cannot be trusted.
    flaw: str = ""


class Table:
    def __init__(self, sheet: Sheet, layout: Layout) -> None:
        self._sheet, self._layout = sheet, layout
        self._remarks: list[str] = []
        self._rows = self._without_notes(list(rows_below(layout.headings, sheet.rows)))

    def read(self) -> tuple[list[Described], list[str]]:
        """The rows, and the warnings."""
        found = [Described(self._where(row), {}, self._flaw(row)) for row in self._rows]
        columns = self._columns()
        orders = orders_in(cell for _, field, texts in columns if field in cells.DATES for cell in texts.values())
        for heading, field, texts in columns:
            for at, values in self._values(heading, field, texts, orders):
                found[at].values.setdefault(field, {}).setdefault(heading, []).extend(values)
        if unused := [heading for heading, field, _ in columns if field == UNUSED]:
            self._remarks.insert(0, f"these columns were not used, except for searching: {listed(unused)}")
        sheet = f"on the sheet {quoted(self._sheet.name)}, " if self._sheet.name else ""
        return found, [sheet + remark for remark in self._remarks]

    def _columns(self) -> list[tuple[str, str, dict[int, str]]]:
        """The heading, the field and the filled cells of each column that has any."""
        headings, fields = dict(enumerate(self._layout.headings.cells)), dict(enumerate(self._layout.fields))
        columns: dict[int, dict[int, str]] = {}
        for at, row in enumerate(self._rows):
            for column, cell in enumerate(row.cells):
                if cell and (text := cells.plain(cell, fields.get(column, ""))):
                    columns.setdefault(column, {})[at] = text
        return [
            (headings.get(column) or f"column {column + 1}", _fitting(fields.get(column, ""), texts), texts)
            for column, texts in sorted(columns.items())
            if fields.get(column) != IGNORED
        ]

    def _values(self, heading: str, field: str, texts: dict[int, str], orders: set[str]) -> Iterator[tuple[int, Any]]:
        mapping, filled = self._layout.mapping, list(texts.values())
        is_own = self._layout.headings.cells[: len(_OWN_HEADINGS)] == _OWN_HEADINGS
        separator = "; " if is_own else mapping.list_separator or cells.list_separator(field, filled)
        dates = None
        if field in cells.DATES:
            dates = DateColumn({mapping.dates} if mapping.dates else orders_in(filled) or orders)
        for at, text in texts.items():
            values = cells.values_in(text, field, separator)
            yield at, [dates.rewritten(one) if dates and isinstance(one, str) else one for one in values]
        if dates:
            self._remarks += [f"in the column {quoted(heading)}, {remark}" for remark in dates.remarks.values()]

    def _without_notes(self, rows: list[Row]) -> list[Row]:
        """A lone cell is a note, unless it is a title that stands with the other rows."""
        end = len(rows)
        while end and sum(map(bool, rows[end - 1].cells)) == 1:
            end -= 1
        end = next((at for at in range(max(end, 1), len(rows)) if _is_gap(rows[at - 1], rows[at])), len(rows))
        notes = {row.number: row for at, row in enumerate(rows) if at >= end or self._is_note(row)}
        if notes:
            texts = [next(filter(None, row.cells)) for row in notes.values()]
            self._remarks.append(f"these rows were taken for notes, not data sets: {listed(texts)}")
        return [row for row in rows if row.number not in notes]

    def _is_note(self, row: Row) -> bool:
        (at, first), *others = ((at, cell) for at, cell in enumerate(row.cells) if cell)
        if others and all(map(_UNIT.fullmatch, filter(None, row.cells))):
            return True
        if others:
            return bool(_TOTAL.fullmatch(first)) and not any(re.search(r"[^\W\d]", cell) for _, cell in others)
        return self._layout.fields[at : at + 1] != ["title"] or bool(_NOTE.match(first))

    def _flaw(self, row: Row) -> str:
        width = len(self._layout.fields)
        if self._sheet.name or not any(row.cells[width:]):
            return ""
        cause = "a value with the separator in it, such as a decimal comma, needs quotation marks"
        return f"it has {len(row.cells)} cells under {width} headings; {cause}"

    def _where(self, row: Row) -> str:
        return f"row {row.number} of {quoted(self._sheet.name)}" if self._sheet.name else f"line {row.number}"


def listed(texts: list[str]) -> str:
    more = f" and {len(texts) - _MOST_NAMED} more" if len(texts) > _MOST_NAMED else ""
    return ", ".join(quoted(text, 60) for text in texts[:_MOST_NAMED]) + more


def _fitting(field: str, texts: dict[int, str]) -> str:
    """A column such as `Information` or `Assets` is one of links only if it has any."""
    is_mistaken = field in cells.LINKS and not any(_ADDRESS.search(text) for text in texts.values())
    return UNUSED if is_mistaken or not field else field


def _is_gap(above: Row, below: Row) -> bool:
    return below.number > above.number + 1 + sum(cell.count("\n") for cell in above.cells)
