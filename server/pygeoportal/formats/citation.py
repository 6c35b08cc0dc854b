"""What a citation of an entry says."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from pygeoportal.model.entry import Entry
from pygeoportal.model.record import Record
from pygeoportal.model.text.strings import clean, distinct
from pygeoportal.model.time import moments

_DOI = re.compile(r"(?:doi:|https?://(?:dx\.)?doi\.org/)?(10\.\d{4,9}/\S+)", re.IGNORECASE)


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
    def of(cls, entry: Entry, records: Sequence[Record], ancestors: int, url: str, archive: str) -> "Citation":
        """`records` describe the entry, and `archive` is the publisher of last resort."""
        publishers = distinct(name for record in records for name in record.names("publisher"))
        version = ancestors if ancestors or entry.facts.obsoleted_by else None
        return cls(entry, records[0], "; ".join(publishers) or entry.system.datasource or archive, version, url)

    @property
    def title(self) -> str:
        return self.record.title or clean(self.entry.title)

    @property
    def year(self) -> int:
        date = self.record.date()
        return date.year if date else moments.civil(self.entry.system.uploaded or self.entry.facts.created)[0]

    @property
    def doi(self) -> str:
        return match[1] if (match := _DOI.fullmatch(self.entry.id)) else ""

    def text(self) -> str:
        head = f"{'; '.join(self.record.authors) or self.publisher} ({self.year})"
        parts = [head, self.title, *[f"Version {self.version}"] * (self.version is not None), self.publisher]
        sentences = " ".join(part if part.endswith((".", "?", "!")) else f"{part}." for part in parts)
        return f"{sentences} {clean(self.entry.id)}. {f'https://doi.org/{self.doi}' if self.doi else self.url}".rstrip()
