"""Tables in text, as people save them: with any separator, titles above the headings, and empty rows and columns."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from typing import NamedTuple

from pygeoportal.plugin import DocumentError, limits

SEPARATORS = "\t;,|"
# Among how many rows the separator and the headings are sought.
FIRST_ROWS = 30
_FIRST_CHARACTERS = 200_000
_DECLARED = re.compile(r'"?sep=(.)"?[,;\t]*(?:\r\n?|\n)', re.I)
_DECIMAL_COMMA = re.compile(r"[-+]?\d*,\d+(?:[eE][-+]?\d+)?")

# The module's own limit is less than a detailed polygon needs.
csv.field_size_limit(max(csv.field_size_limit(), limits.DOCUMENT_BYTES))


class Row(NamedTuple):
    # Of the line on which it starts, from 1.
    number: int
    cells: list[str]


def read_rows(text: str, separator: str = "", *, is_partial: bool = False) -> Iterator[Row]:
    """The rows that are not empty, with their cells stripped. Raises DocumentError at a quote that is never closed.

    Give it `Document.text`. If that `is_partial`, its last row may be cut short, and is left out.
    """
    text, number = text.rstrip("\x1a\0"), 1
    separator = separator or find_separator(text)
    lines = _Lines(text)
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True)
    try:
        for cells in reader:
            if is_partial and lines.position == len(text):
                return
            if lines.is_exhausted:
                raise DocumentError(f"a quotation mark in the row at line {number} is never closed")
            stripped = [cell.strip() for cell in cells]
            if any(stripped) and not (number == 1 and _DECLARED.match(text)):
                yield Row(number, stripped)
            number = reader.line_num + 1
    except csv.Error as error:
        raise DocumentError(f"the row at line {number} cannot be read: {error}") from error


def find_separator(text: str) -> str:
    """The one that a first line `sep=;` declares, or else the one that parts most rows into equally many cells."""
    if (declared := _DECLARED.match(text)) and declared[1] not in '"\r\n':
        return declared[1]
    return max(SEPARATORS, key=lambda separator: _regularity(text[:_FIRST_CHARACTERS], separator))


def first_rows(text: str, separator: str = "") -> list[Row]:
    """Enough to tell what kind of table it is, however long the text. Raises nothing."""
    rows: list[Row] = []
    found = read_rows(text[:_FIRST_CHARACTERS], separator, is_partial=len(text) > _FIRST_CHARACTERS)
    try:
        for row in islice(found, FIRST_ROWS):
            rows.append(row)
    except DocumentError:
        pass
    return rows


def find_headings(rows: Sequence[Row]) -> Row | None:
    """The first of `first_rows` that is nearly as full as any; those above it are titles."""
    fullest = max((_filled(row.cells) for row in rows), default=0)
    return next((row for row in rows if _filled(row.cells) > max(1, fullest * 0.6)), None)


def read_table(text: str, *, is_partial: bool = False) -> tuple[list[str], Iterator[Row]]:
    """The headings and the rows below them, none with fewer cells. Both are empty if the text is no table."""
    separator = find_separator(text)
    headings = find_headings(first_rows(text, separator))
    if headings is None:
        return [], iter(())
    return headings.cells, rows_below(headings, read_rows(text, separator, is_partial=is_partial))


def rows_below(headings: Row, rows: Iterable[Row]) -> Iterator[Row]:
    """Filled up to the width of the headings, and without repeats of them."""
    for number, cells in rows:
        if number > headings.number and cells != headings.cells:
            yield Row(number, cells + [""] * (len(headings.cells) - len(cells)))


def with_decimal_point(cell: str) -> str:
    """`52,37` is `52.37`. Only for cells that cannot hold thousands, such as degrees."""
    return cell.replace(",", ".") if _DECIMAL_COMMA.fullmatch(cell) else cell


class _Lines(Iterator[str]):
    """Tells when the csv module asks for more than there is, which it does only inside quotes or at the end."""

    def __init__(self, text: str) -> None:
        self._lines = io.StringIO(text, newline="")
        self.position = 0
        self.is_exhausted = False

    def __next__(self) -> str:
        line = self._lines.readline()
        self.position += len(line)
        if not line:
            self.is_exhausted = True
            raise StopIteration
        return line


def _regularity(text: str, separator: str) -> tuple[int, int]:
    widths = Counter(len(row.cells) for row in first_rows(text, separator) if len(row.cells) > 1)
    return max(((count, width) for width, count in widths.items()), default=(0, 0))


def _filled(cells: list[str]) -> int:
    return sum(map(bool, cells))
