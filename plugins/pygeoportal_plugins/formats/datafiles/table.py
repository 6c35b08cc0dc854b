"""A table in text whose rows have coordinates. This runs in the limited process."""

import codecs
import re
from collections.abc import Iterator
from functools import lru_cache
from itertools import islice
from pathlib import Path

import numpy as np
import shapely
from numpy.typing import NDArray
from pyproj import CRS, Transformer

from pygeoportal.plugin import Attribute, DocumentError
from pygeoportal.plugin.place import Table, plain_row, read_degrees, table_of
from pygeoportal.plugin.text import decode, quoted
from pygeoportal.plugin.time import read_date
from pygeoportal_plugins.formats.datafiles.places import DEGREES, Extent, earthly_crs
from pygeoportal_plugins.formats.datafiles.survey import Survey, counted, features_sentence
from pygeoportal_plugins.formats.datafiles.table_columns import Layout, find_layout
from pygeoportal_plugins.formats.delimited import Row, read_rows, rows_below

_ROWS_AT_ONCE = 50_000
_LAST_YEAR = 2998
_CHARACTERS_AT_ONCE = 4 * 2**20
_ISO_DATE = re.compile(r"(?:1[5-9]|2[01])\d\d-\d\d-\d\d(?:[T ]\d\d:\d\d[\d:.]*(?:Z|[+-][\d:]+)?)?")
_SRID = re.compile(r"SRID=(\d+);", re.IGNORECASE)
# A spreadsheet formats a code as it does any number.
_CODE = re.compile(r"(\d+)[,.\s]?(\d{3})(?:[.,]0+)?")
# A heading such as `Longitude (°W)` stands for the sign.
_COUNTS_DOWN = re.compile(r"(?:°|deg(?:rees?)?)[\s_.]*[WS]\b", re.IGNORECASE)
_MISSING = ("", "na", "n/a", "nan", "null", "none", "-")
_NUMBER = re.compile(r"-?(?:0|[1-9]\d{0,14})(\.\d+)?")


def survey(file: bytes | Path) -> Survey:
    layout, batches = _read(file)
    found, extent, dates = Survey("CSV"), Extent(), {at: list[str]() for at in layout.dates}
    placer, kinds, count = _Placer(layout, found), set[str](), 0
    for rows in batches:
        shapes = placer.place(rows)[1]
        extent.add(shapes)
        kinds |= {shapes[at].geom_type for at in np.unique(shapely.get_type_id(shapes), return_index=True)[1]}
        count += len(rows)
        for at, ends in dates.items():
            moments = sorted([*ends, *filter(None, (_moment(row.cells[at]) for row in rows))])
            dates[at] = moments[:1] + moments[-1:]
    placer.add_warnings()
    names = [name for at, name in enumerate(layout.headings.cells) if name and at not in layout.place]
    found.boxes, found.attributes = extent.boxes(), list(map(Attribute, names))
    found.period = next(((ends[0], ends[1]) for ends in dates.values() if ends), None)
    found.layer_kind = "vector" if found.boxes else "none"
    system = ", ".join(found.reference_systems) or ("degrees" if found.boxes else "no known reference system")
    found.contents = features_sentence("The table", count, kinds, system, names)
    return found


def layer(content: bytes) -> list[Table]:
    layout, batches = _read(content)
    placer, shapes, values = _Placer(layout, Survey("")), [], []
    for batch in batches:
        rows, placed = placer.place(batch)
        shapes += list(placed)
        for row in rows:
            cells = enumerate(zip(layout.headings.cells, row.cells, strict=False))
            values.append(
                plain_row({name: _value(cell) for at, (name, cell) in cells if name and at not in layout.place})
            )
    return [table_of("", "", None, shapes, values)]


class _Placer:
    """Gives rows their shapes in degrees, and counts those that get none."""

    def __init__(self, layout: Layout, found: Survey) -> None:
        self._layout, self._found = layout, found
        self._systems: dict[str, CRS | None] = {}
        self._empty = self._bad = 0
        self._example = ""
        # Whether coordinates with no system are degrees, once the first of them have been seen.
        self._in_degrees: bool | None = None

    def place(self, rows: list[Row]) -> tuple[list[Row], NDArray[np.object_]]:
        """The rows that have a place, and their shapes."""
        filled = rows
        for at in self._layout.place:
            filled = [row for row in filled if row.cells[at].lower() not in _MISSING]
        self._empty += len(rows) - len(filled)
        shapes, codes = self._shapes(filled), np.array([self._code(row) for row in filled], object)
        is_known = np.zeros(len(filled), bool)
        for code in dict.fromkeys(codes):
            chosen = codes == code
            if crs := self._system(code, shapes[chosen]):
                is_known[chosen] = True
            if crs and crs is not DEGREES:
                move = Transformer.from_crs(crs, DEGREES, always_xy=True).transform
                shapes[chosen] = shapely.transform(shapes[chosen], move, interleaved=False)
        kept = is_known & _are_degrees(shapes)
        bad = np.flatnonzero(is_known & ~kept)
        self._bad += len(bad)
        if len(bad) and not self._example:
            self._example = quoted(", ".join(filled[bad[0]].cells[at] for at in self._layout.place))
        return [filled[at] for at in np.flatnonzero(kept)], table_of("", "", None, list(shapes[kept]), []).geometries

    def add_warnings(self) -> None:
        warnings = self._found.warnings
        if self._empty:
            warnings.append(f"there are no coordinates, and so no place, in {counted(self._empty, 'row')}")
        if self._bad:
            warnings.append(f"the coordinates of {counted(self._bad, 'row')} give no place, such as {self._example}")

    def _shapes(self, rows: list[Row]) -> NDArray[np.object_]:
        columns = [[row.cells[at] for row in rows] for at in self._layout.place]
        if len(columns) == 1:
            texts = np.array([text.rpartition(";")[2] for text in columns[0]], object)
            return np.asarray(shapely.force_2d(shapely.from_wkt(texts, on_invalid="ignore")))
        headings = (self._layout.headings.cells[at] for at in self._layout.place)
        axes = zip(headings, map(_numbers, columns), strict=True)
        return np.asarray(shapely.points(*(-abs(axis) if _COUNTS_DOWN.search(name) else axis for name, axis in axes)))

    def _code(self, row: Row) -> str:
        stated = _SRID.match(row.cells[self._layout.place[0]])
        code = stated[1] if stated else "" if self._layout.crs is None else row.cells[self._layout.crs]
        number = _CODE.fullmatch(code)
        return f"EPSG:{number[1]}{number[2]}" if number else "" if code.lower() in _MISSING else code

    def _system(self, code: str, shapes: NDArray[np.object_]) -> CRS | None:
        mostly_degrees = bool(_are_degrees(shapes).mean() >= 0.5)
        if code:
            if code not in self._systems:
                self._systems[code] = earthly_crs(code, self._found)
            crs = self._systems[code]
            # The column may speak of other coordinates in the same table.
            return DEGREES if crs and crs.is_projected and self._layout.in_degrees and mostly_degrees else crs
        if self._in_degrees is None:
            self._in_degrees = mostly_degrees and self._layout.in_degrees is not False
            columns = " and ".join(quoted(self._layout.headings.cells[at]) for at in self._layout.place)
            if not self._in_degrees:
                self._found.warnings.append(
                    f"the coordinates in {columns} are not degrees, and no reference system is named, so the data "
                    "have no place; a column `EPSG` can name one"
                )
            elif not self._layout.in_degrees:
                self._found.warnings.append(f"no reference system is named for {columns}; degrees were assumed")
        return DEGREES if self._in_degrees else None


def _numbers(cells: list[str]) -> NDArray[np.float64]:
    try:
        return np.array(cells, float)
    except ValueError:
        return np.array(list(map(read_degrees, cells)), float)


def _are_degrees(shapes: NDArray[np.object_]) -> NDArray[np.bool_]:
    return np.asarray((np.abs(shapely.bounds(shapes)) <= [360, 90, 360, 90]).all(axis=1))


def _read(file: bytes | Path) -> tuple[Layout, Iterator[list[Row]]]:
    pieces = _pieces(file) if isinstance(file, Path) else iter([decode(file)[0]])
    if (layout := find_layout(first := next(pieces, ""))) is None:
        raise DocumentError("the table has no columns of coordinates")

    def rows() -> Iterator[Row]:
        yield from rows_below(layout.headings, read_rows(first, layout.separator))
        for piece in pieces:
            yield from rows_below(layout.headings._replace(number=0), read_rows(piece, layout.separator))

    remaining = rows()
    return layout, iter(lambda: list(islice(remaining, _ROWS_AT_ONCE)), [])


def _pieces(path: Path) -> Iterator[str]:
    """Whole rows, some at a time."""
    with path.open("rb") as file:
        start = file.read(_CHARACTERS_AT_ONCE)
    if start.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        encoding = "utf-16"
    else:
        encoding = "cp1252" if "\ufffd" in start.decode(errors="replace")[:-1] else "utf-8-sig"
    with path.open(encoding=encoding, errors="replace", newline="") as text:
        while lines := text.readlines(_CHARACTERS_AT_ONCE):
            quotes = sum(line.count('"') for line in lines)
            # A cell may hold line breaks; but a stray inch mark must not make one piece of all the rest.
            for _ in range(_ROWS_AT_ONCE):
                if quotes % 2 == 0 or not (line := text.readline()):
                    break
                lines.append(line)
                quotes += line.count('"')
            yield "".join(lines)


@lru_cache(maxsize=4096)
def _moment(cell: str) -> str:
    """In ISO 8601; empty unless it is a date. A bare number, which may as well be a duration, is none."""
    if _ISO_DATE.fullmatch(cell):
        return cell.replace(" ", "T")
    start = read_date(cell).start if re.search(r"\d{4}", cell) and not _NUMBER.fullmatch(cell) else None
    # The year 9999 marks a missing value here, and must not make the period go on until now.
    return start.iso_date() if start and not start.is_null and start.year <= _LAST_YEAR else ""


def _value(cell: str) -> str | float | None:
    number = _NUMBER.fullmatch(cell)
    return (float(cell) if number[1] else int(cell)) if number else cell or None
