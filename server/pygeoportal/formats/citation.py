"""What a citation of an entry says. It never has an author, a year or a publisher that the record lacks."""

from collections.abc import Sequence
from dataclasses import dataclass

from pygeoportal.model.entry import Entry
from pygeoportal.model.record import Record
from pygeoportal.model.text.strings import clean, distinct
from pygeoportal.model.values.identifiers import doi_url, read_doi
from pygeoportal.model.values.links import is_safe
from pygeoportal.model.values.parts import Party

# Whose organisation stands in for a missing author, by preference.
_RESPONSIBLE = ("publisher", "rightsHolder", "resourceProvider", "custodian", "pointOfContact", "distributor")


@dataclass(frozen=True)
class Citation:
    entry: Entry
    # The entry's own record or, for data and packages, that of the metadata that describes them.
    record: Record
    publisher: str
    # None for a record that has neither older nor newer versions.
    version: int | None
    url: str

    @classmethod
    def of(cls, entry: Entry, records: Sequence[Record], ancestors: int, url: str, provider: str) -> "Citation":
        """`records` describe the entry, and the operator's `provider` is the publisher of last resort."""
        publishers = distinct(name for record in records for name in record.names("publisher"))
        version = ancestors if ancestors or entry.facts.obsoleted_by else None
        return cls(entry, records[0], "; ".join(publishers) or entry.system.datasource or provider, version, url)

    @property
    def title(self) -> str:
        return self.record.title or clean(self.entry.title)

    @property
    def authors(self) -> list[Party]:
        """The record's, or else the organisation that answers for it, if there is one."""
        if authors := self.record.author_parties:
            return authors
        known = (party for role in _RESPONSIBLE for party in self.record.parties if party.role == role)
        party = next(
            (
                party
                for party in (*known, *self.record.parties)
                if party.organisation and party.role not in ("funder", "sponsor", "user")
            ),
            None,
        )
        return [Party(party.role, organisation=party.organisation, ror=party.ror)] if party else []

    @property
    def year(self) -> int | None:
        return date.year if (date := self.record.date()) else None

    @property
    def doi(self) -> str:
        return self.entry.doi

    def text(self) -> str:
        year = "n.d." if self.year is None else self.year
        names = "; ".join(party.name for party in self.authors)
        parts = [f"{names} ({year})", self.title] if names else [f"{self.title} ({year})"]
        parts += [] if self.version is None else [f"Version {self.version}"]
        parts += [self.publisher] if self.publisher and self.publisher != names else []
        parts += [] if self.doi and (not read_doi(self.entry.id) or is_safe(self.entry.id)) else [clean(self.entry.id)]
        sentences = " ".join(part if part.endswith((".", "?", "!")) else f"{part}." for part in parts)
        return f"{sentences} {doi_url(self.doi) or self.url}".rstrip()
