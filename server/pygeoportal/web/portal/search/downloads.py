"""A search's results as a file."""

import csv
import io
from collections.abc import Iterator, Sequence
from itertools import chain

import msgspec
from flask import Response, stream_with_context

from pygeoportal import limits
from pygeoportal.model.entry import Entry
from pygeoportal.model.text.strings import spreadsheet_safe
from pygeoportal.model.time.notation import interval_ends
from pygeoportal.query.tree import Query, Sort
from pygeoportal.search.view import View
from pygeoportal.web import context
from pygeoportal.web.publishing import json_of
from pygeoportal.web.responses import GEOJSON_TYPE

_AT_ONCE = 2000
_COLUMNS = "id title type date authors keywords periods west south east north url abstract doi licence".split()


def download(form: str, view: View, query: Query, sort: Sequence[Sort]) -> Response:
    # The first page is fetched now, while an error can still be told.
    first = view.search(query, sort, 0, _AT_ONCE)
    offsets = range(_AT_ONCE, min(first.total, limits.SAVED_RESULTS), _AT_ONCE)
    batches = chain([first.entries], (view.search(query, sort, offset, _AT_ONCE).entries for offset in offsets))
    write, media_type = FORMATS[form]
    headers = {"Content-Disposition": f'attachment; filename="results.{form}"'}
    return Response(stream_with_context(write(batches, view)), mimetype=media_type, headers=headers)


def _as_csv(batches: Iterator[list[Entry]], _: View) -> Iterator[bytes]:
    # The byte-order mark makes spreadsheets read it as UTF-8.
    yield f"{','.join(_COLUMNS)}\r\n".encode("utf-8-sig")
    for batch in batches:
        csv.writer(text := io.StringIO()).writerows(map(_row, batch))
        yield text.getvalue().encode()


def _row(entry: Entry) -> list[object]:
    record, date = entry.record, entry.record.date()
    periods = "; ".join("/".join(end or ".." for end in interval_ends(one)) for one in record.period.intervals)
    texts = [entry.id, entry.title, record.type, date.iso if date else ""]
    texts += ["; ".join(record.authors), "; ".join(record.keywords), periods]
    box = record.footprint.envelope() or [""] * 4
    last = [record.abstract, entry.doi, record.licence.name if record.licence else ""]
    return [*map(spreadsheet_safe, texts), *box, context.record_url(entry.id), *map(spreadsheet_safe, last)]


def _as_geojson(batches: Iterator[list[Entry]], view: View) -> Iterator[bytes]:
    yield b'{"type":"FeatureCollection","features":['
    for number, batch in enumerate(batches):
        yield b"," * bool(number) + msgspec.json.encode([json_of("geojson", entry, view) for entry in batch])[1:-1]
    yield b"]}"


FORMATS = {"csv": (_as_csv, "text/csv"), "geojson": (_as_geojson, GEOJSON_TYPE)}
