"""CSV, TSV and xlsx files are split into JSON parts, one for each data set, and those are read."""

from collections.abc import Iterator
from itertools import islice

from pygeoportal.plugin import (
    Document,
    DocumentError,
    Draft,
    Format,
    NoRecordError,
    Part,
    Settings,
    SpreadsheetSettings,
    limits,
)
from pygeoportal.plugin.data import objects_at
from pygeoportal.plugin.text import decode, mend_double_encoding
from pygeoportal_plugins.formats.delimited import FIRST_ROWS, find_headings, first_rows, read_rows
from pygeoportal_plugins.formats.spreadsheet.description import describe
from pygeoportal_plugins.formats.spreadsheet.layout import (
    ADVICE,
    check_headings,
    find_layout,
    lacks_only_title,
    mappings_for,
)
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
        if _is_workbook(document):
            return True
        text = document.text
        if document.syntax == "binary" and document.name.lower().endswith((".csv", ".tsv")):
            text = decode(document.content)[0].replace("\0", "")
        rows = first_rows(text)
        mappings = mappings_for(self._mappings, document.name)
        is_named = any(one.files and one.columns for one in mappings)
        return bool(rows) and (is_named or find_layout(rows, mappings) is not None or lacks_only_title(rows))

    def split(self, document: Document) -> Iterator[Part] | None:
        if document.syntax == "json":
            return None
        content = _whole(document)
        sheets, warnings = (read_sheets(content), []) if _is_workbook(document) else _text(content)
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
            check_headings(sheet.rows[:FIRST_ROWS], mappings_for(self._mappings, file, sheet.name))
        tables = (find_headings(sheet.rows[:FIRST_ROWS]) for sheet in unused if not sheet.is_hidden)
        if headings := next(filter(None, tables), None):
            shown = listed(list(islice(filter(None, headings.cells), 8)))
            return NoRecordError(f"its headings, such as {shown}, do not show that rows are data sets; {ADVICE}")
        return NoRecordError("it is a spreadsheet with no rows of data sets")


def _is_workbook(document: Document) -> bool:
    return document.syntax == "binary" and is_workbook(document.content, document.name)


def _whole(document: Document) -> bytes:
    """A load gives only the start of a large CSV file, in case it is data."""
    if not document.is_partial:
        return document.content
    if document.path is None or document.path.stat().st_size > limits.DOCUMENT_BYTES:
        raise DocumentError(f"larger than the limit of {limits.DOCUMENT_BYTES >> 20} MiB for a document")
    return document.path.read_bytes()


def _text(content: bytes) -> tuple[list[Sheet], list[str]]:
    text, remark = decode(content)
    text, twice = mend_double_encoding(text.replace("\0", ""))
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
