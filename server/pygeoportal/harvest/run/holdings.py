"""What has been harvested from a site: for each document, its records and the signs of its version."""

from collections.abc import Iterable

import msgspec
from sqlalchemy import Connection, bindparam, delete, insert, select

from pygeoportal.harvest.sites import Site
from pygeoportal.model.entry import Facts, key_of
from pygeoportal.store.database import Database
from pygeoportal.store.tables import harvested

# Starts the key of a record that no document accounts for.
STRAY = "\0"
# Start the keys of notes, which stand for no document: on a record that its system metadata keeps from the public,
# and on a file or folder that cannot be read.
CLOSED, UNREAD = "\1", "\2"
# Why a document gives no record.
FILTERED, NO_METADATA = "filtered", "other"


class Holding(msgspec.Struct, omit_defaults=True):
    """Its JSON is part of the stored format."""

    key: str
    # For a series, oldest first.
    records: list[str] = []
    stamp: str = ""
    etag: str = ""
    modified: str = ""
    digest: str = ""
    revision: int | None = None
    # FILTERED or NO_METADATA.
    passed: str = ""
    # Since when listings have lacked it, though the site does not say that it is gone.
    unlisted: int = 0
    # Gone from the site, and waiting for an administrator to confirm that.
    held: bool = False
    # Where to fetch a document that came within a listing, and could not be stored.
    retry: str = ""
    # In a CLOSED note, the identifiers and checksums by which the record's document is known.
    signs: list[str] = []
    # In an UNREAD note, when it began to fail, and whether the operator has given it up.
    since: int = 0
    excused: bool = False

    @property
    def size(self) -> int:
        """Its records, of which a series counts as one."""
        return len(self.records if self.revision is None else self.records[-1:])

    @property
    def conditions(self) -> dict[str, str]:
        if self.etag:
            return {"If-None-Match": self.etag}
        return {"If-Modified-Since": self.modified} if self.modified else {}

    @property
    def is_lost(self) -> bool:
        return self.held or self.key.startswith(STRAY)


def series_of(stored: Iterable[Facts]) -> dict[str, Holding]:
    """The holdings that stored revisions imply, for a list that was registered before."""
    revisions: dict[str, list[tuple[int, str]]] = {}
    for facts in stored:
        if facts.system and not facts.system_xml:
            revisions.setdefault(facts.system.series_id, []).append((int(facts.id.rpartition(".")[2]), facts.id))
    return {
        key: Holding(key, [name for _, name in sorted(found)], revision=max(found)[0])
        for key, found in revisions.items()
    }


def read_holdings(database: Database, site: Site) -> tuple[dict[str, Holding], dict[str, Holding]]:
    """By key, the holdings of documents, and the notes."""
    with database.reading() as connection:
        rows = connection.scalars(select(harvested.c.holding).where(harvested.c.site == site.id))
        found = {holding.key: holding for holding in map(msgspec.json.Decoder(Holding).decode, rows)}
    notes = {key: found.pop(key) for key in list(found) if key.startswith((CLOSED, UNREAD))}
    return found, notes


def write_holdings(connection: Connection, site: Site, holdings: Iterable[Holding]) -> None:
    """One with no records, and nothing to try again or to remember, is forgotten."""
    by_key = {key_of(holding.key): holding for holding in holdings}
    if by_key:
        old = delete(harvested).where(harvested.c.site == site.id, harvested.c.key == bindparam("old"))
        connection.execute(old, [{"old": key} for key in by_key])
    rows = [
        {"key": key, "holding": msgspec.json.encode(one).decode()}
        for key, one in by_key.items()
        if one.records or one.retry or one.signs or one.since or one.passed
    ]
    if rows:
        connection.execute(insert(harvested).values(site=site.id), rows)


def forget_documents(connection: Connection, site: Site) -> None:
    """For a site whose keys have lost their meaning. Its notes stay."""
    rows = connection.scalars(select(harvested.c.holding).where(harvested.c.site == site.id)).all()
    keys = [holding.key for holding in map(msgspec.json.Decoder(Holding).decode, rows)]
    write_holdings(connection, site, (Holding(key) for key in keys if not key.startswith((CLOSED, UNREAD))))
