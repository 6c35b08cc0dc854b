"""From entries to the documents that the index holds."""

from collections.abc import Sequence
from itertools import compress
from typing import Any

import msgspec
from msgspec import structs

from pygeoportal.facets.registry import Facet, Facets
from pygeoportal.index import fit
from pygeoportal.index.tantivy import columns
from pygeoportal.index.tantivy.text_columns import add_text_columns
from pygeoportal.model.entry import Entry, key_of
from pygeoportal.model.place.footprint import Footprint
from pygeoportal.model.text.strings import searchable
from pygeoportal.model.time.periods import TimePeriod
from pygeoportal.query.fields import IN_SCHEMA, Field, Kind
from pygeoportal.query.tree import SAMPLE_RATE

_encode = msgspec.json.Encoder().encode
Document = dict[str, Any]
_COLUMNS = [
    (
        field,
        columns.value_column(field) * (field.has_terms or field.is_number),
        columns.word_column(field) * field.has_words,
    )
    for field in IN_SCHEMA
]


def index_documents(entries: Sequence[Entry], intervals: int, facets: Facets) -> list[str]:
    """The entries as JSON in the index's schema, which has room for so many intervals.

    They are filled field by field, so that a field that none of them has costs next to nothing.
    """
    documents = [_own_columns(entry, intervals) for entry in entries]
    for field, value_column, word_column in _COLUMNS:
        found = list(map(field.get, entries))
        if field.is_number:
            _add_numbers(field, value_column, found, documents)
        elif any(found):
            _add_texts(field, value_column, word_column, found, documents)
    for document, entry in zip(documents, entries, strict=True):
        add_text_columns(entry, document)
    for facet in facets.by_name.values():
        _add_categories(facet, entries, documents)
    return [_encode(document).decode() for document in documents]


def _own_columns(entry: Entry, intervals: int) -> Document:
    key = key_of(entry.id)
    flags = [] if entry.facts.deleted else [columns.LIVE] + [columns.UNARCHIVED] * (not entry.system.archived)
    flags += [columns.LISTED] * entry.listed + [columns.SAMPLED] * (int(key[:4], 16) % SAMPLE_RATE == 0)
    document: Document = {
        columns.NUMBER: entry.number,
        columns.CHANGE: entry.change,
        columns.KEY: key,
        columns.ORDER: columns.order_of(entry.id),
        columns.READERS: entry.facts.rules.readers,
        columns.FLAGS: flags,
        columns.CATEGORIES: [],
        columns.SPELLINGS: set(),
        columns.ENTRY: _encode(structs.replace(entry, record=structs.replace(entry.record, text=""))),
    }
    if entry.facts.withdrawn:
        document[columns.WITHDRAWN] = entry.facts.withdrawn
    _add_footprint(entry.record.footprint, document, flags)
    _add_period(entry.record.period, intervals, document, flags)
    return document


def _add_categories(facet: Facet, entries: Sequence[Entry], documents: list[Document]) -> None:
    column = columns.facet_column(facet.name)
    for document, values in zip(documents, map(facet.values, entries), strict=True):
        if values:
            categories, spellings = zip(*map(facet.terms, values), strict=True)
            coded = list(map(columns.coded_category, set().union(*categories)))
            document[columns.CATEGORIES] += [term for term, _ in coded]
            document[column] = [code for _, code in coded if columns.depth_of(code)]
            document[columns.SPELLINGS].update(*spellings)


def _add_numbers(field: Field, column: str, found: list[Any], documents: list[Document]) -> None:
    if field.multiple:
        for document, numbers in compress(zip(documents, found, strict=True), found):
            document[column], document[columns.range_column(field)] = numbers[0], numbers
        return
    for document, number in zip(documents, found, strict=True):
        if number is not None:
            document[column] = int(number) if field.kind is Kind.BOOLEAN else number


def _add_texts(field: Field, term_column: str, word_column: str, found: list[Any], documents: list[Document]) -> None:
    found, documents = list(filter(None, found)), list(compress(documents, found))
    for column, convert in ((term_column, columns.term_of), (word_column, searchable)):
        if column:
            converted = [[*map(convert, values)] for values in found] if field.multiple else map(convert, found)
            for document, value in zip(documents, converted, strict=True):
                document[column] = value
    if field.kind is Kind.PROSE:
        flag = columns.has_prose(field)
        for document in documents:
            document[columns.FLAGS].append(flag)


def _add_footprint(footprint: Footprint, document: Document, flags: list[str]) -> None:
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


def _add_period(period: TimePeriod, room: int, document: Document, flags: list[str]) -> None:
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
