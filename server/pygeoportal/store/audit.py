"""Testing the database's own soundness, and each document against its checksum."""

import hashlib
from collections.abc import Iterator

import zstandard
from sqlalchemy import select

from pygeoportal.errors import quoted
from pygeoportal.store.database import Database
from pygeoportal.store.tables import documents, records
from pygeoportal.store.transaction import decode_facts
from pygeoportal.util.progress import progress


def audit_store(database: Database) -> Iterator[str]:
    wanted = select(records.c.facts, documents.c.content).outerjoin(documents, records.c.number == documents.c.number)
    unpack = zstandard.ZstdDecompressor().decompress
    with database.frozen() as connection, progress("store", None) as advance:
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
