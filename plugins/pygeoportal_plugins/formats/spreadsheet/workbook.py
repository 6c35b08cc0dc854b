"""The sheets of an xlsx workbook, as rows of text."""

import datetime
import io
import re
import warnings
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import closing, contextmanager
from itertools import islice
from typing import Any, NamedTuple

from pygeoportal.plugin import DocumentError, limits
from pygeoportal_plugins.formats.delimited import Row

_LAST_ROW = 2**20
# A row counts too, since an empty one takes as long to parse.
_CELL = re.compile(rb"<(?:\w{1,20}:)?(?:c|row)[ >/]")
_FILLED_ROW = re.compile(rb"</(?:\w{1,20}:)?(?:v|is)>.*?(?:row>|\Z)", re.S)
# openpyxl has no error of its own for a damaged file.
_DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, SyntaxError)
_DAMAGE_INSIDE = (LookupError, ValueError, TypeError, AttributeError, OverflowError)


class Sheet(NamedTuple):
    name: str
    rows: list[Row]
    is_hidden: bool = False


class Budget:
    """Counts the rows and cells of one file."""

    def __init__(self) -> None:
        self._rows = self._cells = 0

    def spend(self, rows: int, cells: int) -> None:
        self._rows, self._cells = self._rows + rows, self._cells + cells
        if self._rows > limits.SPREADSHEET_ROWS:
            raise DocumentError(f"it has more than the limit of {limits.SPREADSHEET_ROWS:,} rows for a spreadsheet")
        if self._cells > limits.SPREADSHEET_CELLS:
            raise DocumentError(f"it has more than the limit of {limits.SPREADSHEET_CELLS:,} cells for a spreadsheet")


def is_workbook(content: bytes, name: str) -> bool:
    if name.lower().endswith(".xlsx"):
        # Excel keeps such a file beside one that is open.
        return not name.startswith("~$")
    try:
        return content.startswith(b"PK") and "xl/workbook.xml" in zipfile.ZipFile(io.BytesIO(content)).namelist()
    except (*_DAMAGE, ValueError):
        return False


def read_sheets(content: bytes) -> list[Sheet]:
    """Of a formula, the value that was saved with it. Raises DocumentError."""
    # It is slow to import, and most commands never need it.
    import openpyxl

    if content.startswith(b"\xd0\xcf\x11\xe0"):
        raise DocumentError("the workbook has a password, or is in the older xls format; save it as plain xlsx")
    with _naming_damage(), warnings.catch_warnings(action="ignore"):
        _check_size(zipfile.ZipFile(io.BytesIO(content)))
        book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True, keep_links=False)
        budget = Budget()
        with closing(book):
            return [Sheet(one.title, list(_rows(one, budget)), one.sheet_state != "visible") for one in book.worksheets]


@contextmanager
def _naming_damage() -> Iterator[None]:
    try:
        yield
    except DocumentError:
        raise
    except (*_DAMAGE, *_DAMAGE_INSIDE) as error:
        raise DocumentError(f"not a readable xlsx workbook: {error}") from error


def _check_size(archive: zipfile.ZipFile) -> None:
    """Counting tags is far quicker than parsing them."""
    if sum(member.file_size for member in archive.infolist()) > limits.WORKBOOK_BYTES:
        raise DocumentError(
            f"unpacked, it is larger than the limit of {limits.WORKBOOK_BYTES >> 20} MiB for a workbook"
        )
    budget = Budget()
    for member in archive.infolist():
        if "worksheets/" in member.filename:
            markup = archive.read(member)
            budget.spend(_count(_FILLED_ROW, markup, limits.SPREADSHEET_ROWS), 0)
            budget.spend(0, _count(_CELL, markup, limits.SPREADSHEET_CELLS))


def _count(pattern: re.Pattern[bytes], markup: bytes, limit: int) -> int:
    return sum(1 for _ in islice(pattern.finditer(markup), limit + 1))


def _rows(sheet: Any, budget: Budget) -> Iterator[Row]:
    # The size that a sheet states is often wrong, and every row would be padded to it.
    sheet.reset_dimensions()
    for number, values in enumerate(islice(sheet.values, _LAST_ROW), 1):
        if values:
            cells = [_text(value) for value in values]
            budget.spend(any(cells), len(cells))
            if any(cells):
                yield Row(number, cells)


def _text(value: object) -> str:
    if isinstance(value, datetime.date):
        return value.isoformat().removesuffix("T00:00:00")
    if isinstance(value, float):
        return repr(value).removesuffix(".0")
    return "" if value is None else str(value).replace("_x000D_", "").strip()
