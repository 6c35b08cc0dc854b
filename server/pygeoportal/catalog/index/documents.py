"""From an Entry to the document that the index holds."""

from typing import Any

import msgspec
from msgspec import structs

from pygeoportal.catalog.facets import Facets
from pygeoportal.catalog.index import columns, fit
from pygeoportal.model.entry import Entry, key_of
from pygeoportal.model.footprint import Footprint
from pygeoportal.model.periods import TimePeriod
from pygeoportal.model.text import searchable
from pygeoportal.query.fields import FIELDS, Kind

_encode = msgspec.json.Encoder().encode
# Worked out once, since this module is the inner loop of loading.
_NUMBERS = [(columns.value_column(field), field.get, field.kind) for field in FIELDS if field.is_number]
_TEXTS = [
    (
        field.get,
        field.multiple,
        field.has_terms and columns.value_column(field),
        field.has_words and columns.word_column(field),
        field.kind is Kind.PROSE and columns.has_prose(field),
    )
    for field in FIELDS
    if field.has_terms or field.has_words
]


def index_document(entry: Entry, intervals: int, facets: Facets) -> str:
    """The entry as JSON in the index's schema, which has room for so many intervals."""
    key = key_of(entry.id)
    flags = [] if entry.facts.deleted else [columns.LIVE] + [columns.UNARCHIVED] * (not entry.system.archived)
    flags += [columns.LISTED] * entry.listed + [columns.SAMPLED] * (int(key[:4], 16) % columns.SAMPLE_RATE == 0)
    document: dict[str, Any] = {
        columns.NUMBER: entry.number,
        columns.CHANGE: entry.change,
        columns.KEY: key,
        columns.ORDER: columns.order_of(entry.id),
        columns.READERS: list(entry.facts.rules.readers),
        columns.FLAGS: flags,
        columns.CATEGORIES: facets.terms(entry),
        columns.ENTRY: _encode(structs.replace(entry, record=structs.replace(entry.record, text=""))),
    }
    if entry.facts.withdrawn:
        document[columns.WITHDRAWN] = entry.facts.withdrawn
    for column, get, kind in _NUMBERS:
        if (number := get(entry)) is not None:
            document[column] = int(number) if kind is Kind.BOOLEAN else number
    for get, multiple, term_column, word_column, flag in _TEXTS:
        if found := get(entry):
            values = found if multiple else (found,)
            if term_column:
                document[term_column] = list(map(columns.term_of, values))
            if word_column:
                document[word_column] = list(map(searchable, values))
            if flag:
                flags.append(flag)
    _add_footprint(entry.record.footprint, document, flags)
    _add_period(entry.record.period, intervals, document, flags)
    return _encode(document).decode()


def _add_footprint(footprint: Footprint, document: dict[str, Any], flags: list[str]) -> None:
    envelope = footprint.envelope()
    if envelope is None:
        return
    flags.append(columns.LOCATED)
    document[columns.AREA] = fit.area(envelope)
    parts = footprint.parts()
    if footprint.shapes or len(parts) > columns.BOX_SLOTS:
        flags.append(columns.INTRICATE)
        outline = envelope if envelope.west <= envelope.east else envelope._replace(west=-180.0, east=180.0)
        document.update(zip(columns.BOXES[columns.OUTLINE], outline, strict=True))
        return
    for slot, part in enumerate(parts):
        flags.append(columns.has_box(slot))
        document.update(zip(columns.BOXES[slot], part, strict=True))


def _add_period(period: TimePeriod, room: int, document: dict[str, Any], flags: list[str]) -> None:
    if period.can_be_within:
        flags.append(columns.CAN_BE_WITHIN)
    numbered = [
        period.fixed_bounds,
        *((interval.lower, interval.upper) for interval in period.intervals[:room]),
    ]
    for number, bounds in enumerate(numbered if period.intervals else ()):
        flags.append(columns.has_interval(number))
        for upper, bound in zip((False, True), bounds, strict=True):
            if bound is not None:
                document[columns.bound_column(upper, number)] = bound
    if ends := [each.upper for each in period.intervals if each.lower is None and each.upper is not None]:
        document[columns.FROM_NOW_UNTIL] = max(ends)
    if starts := [each.lower for each in period.intervals if each.upper is None and each.lower is not None]:
        document[columns.UNTIL_NOW_FROM] = min(starts)
