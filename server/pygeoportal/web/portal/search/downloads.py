"""A search's results as a file."""

from collections.abc import Sequence
from functools import partial
from itertools import chain

from flask import Response

from pygeoportal import limits
from pygeoportal.model.entry import Entry
from pygeoportal.model.text.strings import spreadsheet_safe
from pygeoportal.model.time.notation import interval_ends
from pygeoportal.query.tree import Query, Sort
from pygeoportal.search.view import View
from pygeoportal.web import context, spooling
from pygeoportal.web.matches import Matches
from pygeoportal.web.publishing import json_of
from pygeoportal.web.responses import GEOJSON_TYPE

_COLUMNS = "id title type date authors keywords periods west south east north url abstract doi licence".split()


def download(form: str, view: View, query: Query, sort: Sequence[Sort]) -> Response:
    response = FORMATS[form](Matches(partial(view.search, query, sort), 0, limits.SAVED_RESULTS), view)
    response.headers["Content-Disposition"] = f'attachment; filename="results.{form}"'
    return response


def _as_csv(matches: Matches, _: View) -> Response:
    # The byte-order mark makes spreadsheets read it as UTF-8.
    header = f"{','.join(_COLUMNS)}\r\n".encode("utf-8-sig")
    return spooling.spooled(chain([header], spooling.csv_lines(map(_row, matches))), "text/csv")


def _row(entry: Entry) -> list[object]:
    record, date = entry.record, entry.record.date()
    periods = "; ".join("/".join(end or ".." for end in interval_ends(one)) for one in record.period.intervals)
    texts = [entry.id, entry.title, record.type, date.iso if date else ""]
    texts += ["; ".join(record.authors), "; ".join(record.keywords), periods]
    box = record.footprint.envelope() or [""] * 4
    last = [record.abstract, entry.doi, record.licence.name if record.licence else ""]
    return [*map(spreadsheet_safe, texts), *box, context.record_url(entry.id), *map(spreadsheet_safe, last)]


def _as_geojson(matches: Matches, view: View) -> Response:
    collection = {"type": "FeatureCollection", "features": spooling.JSON_ITEMS}
    return spooling.json_answer(collection, (json_of("geojson", entry, view) for entry in matches), GEOJSON_TYPE)


FORMATS = {"csv": _as_csv, "geojson": _as_geojson}
