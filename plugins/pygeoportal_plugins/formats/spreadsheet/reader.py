"""CSV, TSV and xlsx files are split into JSON parts, one for each data set, and those are read."""

from collections.abc import Iterator
from itertools import islice

from pygeoportal.plugin import Document, DocumentError, Draft, Format, NoRecordError, Part, Settings, SpreadsheetSettings
from pygeoportal.plugin.data import objects_at
from pygeoportal.plugin.text import decode, mend_double_encoding
from pygeoportal_plugins.formats.delimited import FIRST_ROWS, find_headings, first_rows, read_rows
from pygeoportal_plugins.formats.spreadsheet.description import describe
from pygeoportal_plugins.formats.spreadsheet.layout import check_mappings, find_layout, mappings_for
from pygeoportal_plugins.formats.spreadsheet.parts import ROWS, parts_of
from pygeoportal_plugins.formats.spreadsheet.table import Described, Table, listed
from pygeoportal_plugins.formats.spreadsheet.workbook import Budget, Sheet, is_workbook, read_sheets


class Spreadsheet(Format):
    title = "a spreadsheet whose headings name a title and more of each data set"
    syntaxes = ("text", "binary", "json")
    suffixes = (".csv", ".tsv", ".xlsx")
    signs = (f'"{ROWS}"',)
    is_fallback = False

    _mappings: tuple[SpreadsheetSettings, ...] = ()

    def configure(self, settings: Settings) -> None:
        self._mappings = settings.spreadsheets

    def accepts(self, document: Document) -> bool:
        if document.syntax == "json":
            return ROWS in document.fields
        if document.syntax == "binary":
            return is_workbook(document.content, document.name)
        mappings = mappings_for(self._mappings, document.name)
        is_named = any(one.files and one.columns for one in mappings)
        return is_named or find_layout(first_rows(document.text), mappings) is not None

    def split(self, document: Document) -> Iterator[Part] | None:
        if document.syntax == "json":
            return None
        if document.is_partial:
            raise DocumentError("it is a spreadsheet of data sets, but larger than the limit for a document")
        sheets, warnings = (read_sheets(document.content), []) if document.syntax == "binary" else _text(document)
        rows, remarks = self._rows(sheets, document.name)
        return _with_warnings(parts_of(rows), (*remarks, *warnings))

    def read(self, document: Document, draft: Draft) -> None:
        if not (rows := objects_at(document.fields, ROWS)):
            raise DocumentError(f"{ROWS} holds no rows")
        describe(rows, draft)

    def _rows(self, sheets: list[Sheet], file: str) -> tuple[list[Described], list[str]]:
        rows: list[Described] = []
        warnings: list[str] = []
        others: list[Sheet] = []
        chosen = {one.sheet.lower() for sheet in sheets for one in mappings_for(self._mappings, file, sheet.name)}
        for sheet in sheets:
            is_wanted = sheet.name.lower() in chosen if any(chosen) else not sheet.is_hidden
            layout = find_layout(sheet.rows[:FIRST_ROWS], mappings_for(self._mappings, file, sheet.name))
            if is_wanted and layout:
                found, remarks = Table(sheet, layout).read()
                rows += found
                warnings += remarks
            elif sheet.rows:
                others.append(sheet)
        if not rows:
            raise self._no_rows(others, file)
        if others:
            warnings.append(f"these sheets were not used: {listed([sheet.name for sheet in others])}")
        return rows, warnings

    def _no_rows(self, unused: list[Sheet], file: str) -> DocumentError:
        for sheet in unused:
            check_mappings(sheet.rows[:FIRST_ROWS], mappings_for(self._mappings, file, sheet.name))
        tables = (find_headings(sheet.rows[:FIRST_ROWS]) for sheet in unused if not sheet.is_hidden)
        if headings := next(filter(None, tables), None):
            return NoRecordError(
                f"it is a workbook, but headings such as {listed(list(islice(filter(None, headings.cells), 8)))} do not "
                "show that rows are data sets; name the columns under spreadsheets in the configuration"
            )
        return NoRecordError("it is a spreadsheet with no rows of data sets")


def _text(document: Document) -> tuple[list[Sheet], list[str]]:
    text, remark = decode(document.content)
    text, twice = mend_double_encoding(text)
    sheet, budget = Sheet("", []), Budget()
    for row in read_rows(text):
        # Short rows are filled up later.
        budget.spend(1, max(len(one.cells) for one in (row, *sheet.rows[:FIRST_ROWS])))
        sheet.rows.append(row)
    remarks = (remark, twice and f"text such as {twice!r} was encoded twice, and has been restored")
    return [sheet], [one for one in remarks if one]


def _with_warnings(parts: Iterator[Part], warnings: tuple[str, ...]) -> Iterator[Part]:
    """What is said of the file goes with its first record only."""
    for part in parts:
        if isinstance(part.content, bytes):
            part, warnings = part._replace(warnings=warnings), ()
        yield part
