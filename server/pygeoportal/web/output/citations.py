"""Citations, made from what is indexed: text, BibTeX, RIS, DataCite XML and COinS."""

import re
from dataclasses import dataclass
from urllib.parse import quote, urlencode

from markupsafe import Markup

from pygeoportal.catalog import lineage
from pygeoportal.catalog.view import View
from pygeoportal.model import moments
from pygeoportal.model.entry import Entry, key_of
from pygeoportal.model.record import Record
from pygeoportal.model.text import clean, distinct, fold
from pygeoportal.model.xml import Element
from pygeoportal.web import markup
from pygeoportal.web.markup import add

_DOI = re.compile(r"(?:doi:|https?://(?:dx\.)?doi\.org/)?(10\.\d{4,9}/\S+)", re.IGNORECASE)
_TEX = {char: f"\\{char}" for char in "&%$#_"} | {
    "{": r"\textbraceleft{}",
    "}": r"\textbraceright{}",
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
}
_KINDS = {"METADATA": "metadata", "DATA": "data", "RESOURCE": "resource map"}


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
    def of(cls, entry: Entry, view: View, url: str, archive: str) -> "Citation":
        """`archive` is the publisher of last resort."""
        records = [found.record for found in lineage.descriptions(entry, view)]
        publishers = distinct(name for record in records for name in record.names("publisher"))
        ancestors = len(lineage.ancestors(entry, view))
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
        return f"{sentences} {clean(self.entry.id)}. {f'https://doi.org/{self.doi}' if self.doi else self.url}"

    def bibtex(self) -> str:
        # Braces keep an organisation's name from being split into first and last names.
        people = {party.person for party in self.record.parties}
        plain = [name in people and name.count(",") < 2 and " and " not in name for name in self.record.authors]
        authors = [
            _tex(name) if as_is else f"{{{_tex(name)}}}" for name, as_is in zip(self.record.authors, plain, strict=True)
        ]
        fields = {
            "author": " and ".join(authors),
            "title": _tex(self.title),
            "year": str(self.year),
            "publisher": _tex(self.publisher),
            "version": "" if self.version is None else str(self.version),
            "doi": quote(self.doi, safe="/:;()<>"),
            "url": self.url,
            "note": _tex(clean(self.entry.id)),
        }
        key = re.sub(r"[^a-z0-9]+", "_", fold(self.entry.id)).strip("_")[:60] or key_of(self.entry.id)[:12]
        return f"@misc{{{key},\n" + ",\n".join(f"  {n} = {{{value}}}" for n, value in fields.items() if value) + "\n}\n"

    def ris(self) -> str:
        lines = [("TY", "DATA"), *(("AU", name) for name in self.record.authors), ("TI", self.title), ("PY", self.year)]
        lines += [("PB", self.publisher), ("ET", self.version), ("AB", self.record.abstract), ("ID", self.entry.id)]
        lines += [*(("KW", word) for word in self.record.keywords), ("DO", self.doi), ("UR", self.url)]
        return (
            "".join(f"{tag}  - {clean(str(value))}\r\n" for tag, value in lines if value not in ("", None))
            + "ER  - \r\n"
        )

    def datacite(self) -> Element:
        root, record = markup.root("datacite:resource", "=datacite"), self.record

        def put(parent: Element, path: str, text: object = None, **attributes: object) -> Element:
            return add(parent, "/".join(f"datacite:{step}" for step in path.split("/")), text, **attributes)

        put(root, "identifier", self.doi or self.entry.id, identifierType="DOI" if self.doi else "Other")
        creators = put(root, "creators")
        for name in record.authors or [self.publisher]:
            put(creators, "creator/creatorName", name)
        put(root, "titles/title", self.title)
        put(root, "publisher", self.publisher)
        put(root, "publicationYear", f"{self.year:04}" if 0 <= self.year <= 9999 else "0000")
        put(root, "resourceType", record.type, resourceTypeGeneral="Service" if record.type == "service" else "Dataset")
        subjects = put(root, "subjects")
        for word in record.keywords:
            put(subjects, "subject", word)
        put(root, "alternateIdentifiers/alternateIdentifier", self.url, alternateIdentifierType="URL")
        if self.version is not None:
            put(root, "version", self.version)
        if record.abstract:
            put(root, "descriptions/description", record.abstract, descriptionType="Abstract")
        places = put(root, "geoLocations")
        for west, south, east, north in record.footprint.all_boxes():
            box = put(places, "geoLocation/geoLocationBox")
            put(box, "westBoundLongitude", west)
            put(box, "eastBoundLongitude", east)
            put(box, "southBoundLatitude", south)
            put(box, "northBoundLatitude", north)
        return root

    def coins(self) -> Markup:
        record, box = self.record, self.record.footprint.envelope()
        pairs = [("ctx_ver", "Z39.88-2004"), ("rft_val_fmt", "info:ofi/fmt:kev:mtx:dc")]
        pairs += [("rft_id", f"info:doi/{self.doi}" if self.doi else self.url), ("rft.identifier", self.entry.id)]
        pairs += [("rft.title", self.title), *(("rft.creator", name) for name in record.authors)]
        pairs += [("rft.date", str(self.year)), ("rft.publisher", self.publisher), ("rft.description", record.abstract)]
        pairs += [("rft.subject", word) for word in record.keywords]
        pairs += [("rft.source", name) for name in record.names("contributor")]
        pairs += [("rft.type", _KINDS[self.entry.facts.format_type])]
        pairs += [("rft.format", self.entry.system.format_id or self.entry.record.format_id)]
        if box:
            pairs.append(("rft.coverage", "westlimit={}; southlimit={}; eastlimit={}; northlimit={}".format(*box)))
        context = urlencode([pair for pair in pairs if pair[1]], quote_via=quote)
        return Markup('<span class="Z3988" title="{}"></span>').format(context)


def _tex(text: str) -> str:
    return "".join(_TEX.get(char, char) for char in text)
