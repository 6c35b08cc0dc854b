"""A document that has been read and is ready to be stored."""

import hashlib
import threading
import uuid

import msgspec
import zstandard
from msgspec.structs import replace

from pygeoportal.errors import DocumentError
from pygeoportal.model.access import Rules
from pygeoportal.model.entry import Digests, Facts, key_of
from pygeoportal.model.notices import Concern, Notice
from pygeoportal.model.record import Record
from pygeoportal.model.system import Package, SystemMetadata
from pygeoportal.model.text.encoding import decode
from pygeoportal.model.text.strings import fold, xml_safe
from pygeoportal.store.transaction import NO_BODY, Body

_HASHES = (hashlib.sha256, hashlib.sha1, hashlib.md5)
_of_thread = threading.local()


def _compressed(content: bytes) -> bytes:
    # Making a compressor takes as long as using it.
    if not hasattr(_of_thread, "compressor"):
        _of_thread.compressor = zstandard.ZstdCompressor(1)
    return bytes(_of_thread.compressor.compress(content))


def derived_identifier(origin: str) -> str:
    return uuid.uuid5(uuid.NAMESPACE_URL, origin).urn


def signs_of(record: Record) -> tuple[str, ...]:
    """Short hashes of the things that an edit seldom changes all at once."""
    texts = {
        "title": fold(record.title),
        "abstract": " ".join(fold(record.abstract).split()),
        "place": str(record.footprint.envelope() or ""),
    }
    return tuple(f"{kind} {key_of(text)[:12]}" for kind, text in texts.items() if text)


class Submission(msgspec.Struct, frozen=True):
    """Has a `body`, or `system` metadata, or both."""

    id: str
    origin: str
    warnings: list[Notice]
    # The identifier that the document has by itself, and whether that was derived from its origin.
    own_id: str = ""
    derived_id: bool = False
    # Whether the sender has said which entry this is for.
    fixed_id: bool = False
    body: Body | None = None
    digests: Digests = Digests()
    size: int = 0
    rules: Rules | None = None
    package: Package | None = None
    system: SystemMetadata | None = None
    system_xml: str = ""
    signs: tuple[str, ...] = ()
    # Of the first of a file's several records: the origin that the file had while it was stored as one.
    whole_origin: str = ""
    # Why it is refused unless both are kept: an earlier record of its file has its identifier.
    clash: str = ""

    @classmethod
    def of(cls, record: Record, content: bytes, origin: str, reader: str) -> "Submission":
        origin = xml_safe(origin)
        if record.system:
            return cls(record.id, origin, record.warnings, system=record.system, system_xml=decode(content)[0])
        identifier = record.id or derived_identifier(origin)
        hashes = [kind(content, usedforsecurity=False).hexdigest() for kind in _HASHES]
        return cls(
            identifier,
            origin,
            record.warnings,
            own_id=identifier,
            derived_id=not record.id,
            body=Body(_compressed(content), msgspec.json.encode(record), reader),
            digests=Digests(*hashes),
            size=len(content),
            rules=record.rules,
            package=record.package,
            signs=() if record.id else signs_of(record),
        )

    def described_by(self, other: "Submission") -> "Submission":
        """This document with another submission's system metadata."""
        if other.system is None or self.body is None:
            raise DocumentError("expected one document and its system metadata")
        warnings = self.warnings + other.warnings
        comparable = other.system.algorithm.upper().replace("-", "") in ("MD5", "SHA1", "SHA256")
        if comparable and other.system.checksum.lower() not in self.digests.all:
            warnings.append(Notice(Concern.SYSTEM_METADATA, f"the document's checksum is not {other.system.checksum}"))
        return replace(self, id=other.id, system=other.system, system_xml=other.system_xml, warnings=warnings)

    def record(self) -> Record:
        """An empty one where there is only system metadata."""
        return msgspec.json.decode((self.body or NO_BODY).record, type=Record)

    def named(self, identifier: str) -> "Submission":
        return replace(self, id=identifier, fixed_id=True)

    def as_edit_of(self, facts: Facts) -> "Submission":
        """An edit made here leaves the entry's file as it is, and that must still be known when it comes again."""
        return replace(self.named(facts.id), derived_id=facts.derived_id, signs=facts.signs)
