"""Comparing the store with itself, and the index with the store. Records that change meanwhile are passed over."""

import hashlib
from collections.abc import Iterator

import zstandard
from sqlalchemy import select
from tantivy import Query

from pygeoportal.catalog.catalog import Catalog
from pygeoportal.catalog.index import columns
from pygeoportal.catalog.index.files import damaged_files
from pygeoportal.catalog.tables import documents, records
from pygeoportal.catalog.transaction import decode_facts
from pygeoportal.errors import quoted
from pygeoportal.progress import progress


def audit_store(catalog: Catalog) -> Iterator[str]:
    wanted = select(records.c.facts, documents.c.content).outerjoin(documents, records.c.number == documents.c.number)
    unpack = zstandard.ZstdDecompressor().decompress
    with catalog.database.frozen() as connection, progress("store", None) as advance:
        if connection.dialect.name == "sqlite":
            yield from (
                f"store: {line}" for line in connection.exec_driver_sql("PRAGMA quick_check").scalars() if line != "ok"
            )
        for encoded, content in connection.execute(wanted.execution_options(yield_per=200)):
            advance(1)
            facts = decode_facts(encoded)
            try:
                is_whole = (hashlib.sha256(unpack(content)).hexdigest() if content else "") == facts.digest
            except zstandard.ZstdError:
                is_whole = False
            if not is_whole:
                yield f"store: the document of {quoted(facts.id)} is missing or damaged; load it again"


def audit_index(catalog: Catalog) -> Iterator[str]:
    if damaged := damaged_files(catalog.index.folder / catalog.index.catch_up().generation):
        yield f"index: {', '.join(damaged)} is damaged"
        return
    index = catalog.index.snapshot()
    hits = index.top(Query.all_query(), index.searcher.num_docs, columns.CHANGE)[1]
    indexed = dict(zip(index.numbers([address for _, address in hits]), hits, strict=True))
    if len(indexed) != len(hits):
        yield f"index: {len(hits) - len(indexed)} records are in it twice"
    for batch in catalog.store.changes(0):
        for row in batch:
            hit = indexed.pop(row.number, None)
            if row.change <= index.change and not (
                hit and hit[0] == row.change and index.entry(hit[1]).facts == row.facts
            ):
                yield f"index: {quoted(row.facts.id)} is missing or out of date"
    yield from (f"index: record number {number} is not in the store" for number in indexed)
