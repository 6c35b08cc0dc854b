"""What the catalogue holds under one identifier."""

from hashlib import sha256
from typing import Literal

from msgspec import Struct, field, structs

from pygeoportal.model.access import Authority, Grants, Rules
from pygeoportal.model.record import Record
from pygeoportal.model.system import FormatType, Package, SystemMetadata, Ties
from pygeoportal.model.values.identifiers import read_doi

Visibility = Literal["public", "private"]
# The kinds of thing by which the store finds an entry, beside its identifier and its document's checksums.
Mention = Literal["checksum", "origin", "series", "obsoletes", "member", "source", "name", "sign"]
SHORT_PREFIX = "sha256:"
# Starts the origin of what an account has sent.
UPLOAD = "upload:"
# The signs by which a private entry is looked up. Too many records share a place.
TELLING_SIGNS = ("title", "abstract", "series")
_NO_SYSTEM = SystemMetadata()


def key_of(identifier: str) -> str:
    """A name of fixed length for an identifier of any length."""
    return sha256(identifier.encode("utf-8", "replace")).hexdigest()


def file_name_in(origin: str) -> str:
    return origin.rpartition("/")[2] if origin.startswith(("/", UPLOAD)) and "/" in origin else ""


class Digests(Struct, frozen=True, array_like=True):
    sha256: str = ""
    sha1: str = ""
    md5: str = ""

    @property
    def all(self) -> tuple[str, ...]:
        return (self.sha256, self.sha1, self.md5) if self.sha256 else ()


class Facts(Struct, omit_defaults=True):
    """What cannot be read again from the document. Its JSON is part of the stored format."""

    id: str
    created: int
    changed: int
    # As the system metadata, the document or the loader gave them.
    stated_rules: Rules = field(default_factory=Rules)
    # Set by `access` or `--private`; it outlasts reloading.
    visibility: Visibility | None = None
    # Set by sharing; they outlast reloading too.
    grants: Grants = field(default_factory=dict)
    owner: str = ""
    # The harvest site, if any, and the path or URL that the document came from.
    source: str = ""
    origin: str = ""
    derived_id: bool = False
    # Empty where there is only system metadata.
    digests: Digests = field(default_factory=Digests)
    size: int = 0
    system: SystemMetadata | None = None
    system_xml: str = ""
    package: Package | None = None
    ties: Ties = field(default_factory=Ties)
    # Who stated its relations, and those in its document. None is the operator or an administrator.
    authority: Authority | None = None
    document_authority: Authority | None = None
    # The changes at which it took its identifier (0 for that of its row) and at which its series began. Of two claims
    # to one name, the earlier holds.
    named_since: int = 0
    series_since: int = 0
    # What a document with no identifier is known by if its file is moved and edited.
    signs: tuple[str, ...] = ()
    revised: bool = False
    # The checksum of the file on the server that it was loaded from, if it has been edited here since.
    edited_from: str = ""
    deleted: bool = False
    # Deleted by someone who may not give its identifier away, so that its owner and rules still hold.
    reserved: bool = False
    # When it ceased to be on offer to the public, of which harvesters are told; else 0.
    withdrawn: int = 0

    @property
    def digest(self) -> str:
        return self.digests.sha256

    @property
    def rules(self) -> Rules:
        rules = self.stated_rules
        if self.visibility:
            rules = rules.made_public() if self.visibility == "public" else rules.made_private()
        return rules.with_grants(self.grants) if self.grants else rules

    @property
    def format_type(self) -> FormatType:
        if self.digest:
            return "METADATA" if self.package is None else "RESOURCE"
        return (self.system or _NO_SYSTEM).format_type

    @property
    def obsoleted_by(self) -> str:
        return (self.system or _NO_SYSTEM).obsoleted_by or self.ties.successor

    @property
    def listed(self) -> bool:
        """Whether this is current science metadata, which is what the catalogue's doors list."""
        current = not (self.obsoleted_by or (self.system and self.system.archived))
        return current and bool(self.digest) and self.package is None

    @property
    def published(self) -> bool:
        return self.listed and self.rules.is_public

    @property
    def file_name(self) -> str:
        """Of the file or the named upload that it came from."""
        return file_name_in(self.origin)

    def may_relate(self, other: "Facts", in_document: bool = False) -> bool:
        """The one test of whether what this entry says may change how another is listed, cited or resolved."""
        authority = self.document_authority if in_document else self.authority
        if authority is None:
            return True
        if authority.site:
            return other.source == authority.site
        return not {*other.rules.change, other.rules.rights_holder}.isdisjoint(authority.subjects)

    def after(self, before: "Facts | None", now: int) -> "Facts":
        """These facts, dated as the next state of an entry."""
        changed = max(now, before.changed + 1) if before else now
        withdrawn = 0 if self.published or not before else changed if before.published else before.withdrawn
        return structs.replace(self, changed=changed, withdrawn=withdrawn)

    def mentions(self) -> set[tuple[Mention, str]]:
        if not (self.source or self.system or self.package or self.derived_id or self.signs):
            return set()
        found: set[tuple[Mention, str]] = set() if self.deleted else {("source", self.source)}
        if self.derived_id:
            found |= {("origin", self.origin), ("name", self.file_name)}
        if self.visibility == "private" or self.reserved:
            found |= {("sign", sign) for sign in self.signs if sign.startswith(TELLING_SIGNS)}
        if system := self.system:
            found |= {("checksum", system.checksum.lower()), ("origin", self.origin if self.digest else "")}
            found |= {("series", system.series_id), ("obsoletes", system.obsoletes)}
        found |= {("member", member) for member in self.package.members} if self.package else set()
        return {mention for mention in found if mention[1]}


class Entry(Struct, omit_defaults=True):
    facts: Facts
    record: Record
    # The row in the store, and the number of its latest change.
    number: int = 0
    change: int = 0

    @property
    def id(self) -> str:
        return self.facts.id

    @property
    def title(self) -> str:
        return self.record.title or self.system.file_name or self.id

    @property
    def doi(self) -> str:
        """System metadata name this very version, which the document inside may not know."""
        return read_doi(self.id) or self.record.doi or read_doi(self.system.series_id)

    @property
    def system(self) -> SystemMetadata:
        """As it was stated; all empty if there is none."""
        return self.facts.system or _NO_SYSTEM

    @property
    def stamp(self) -> int:
        """The date stamp: the document's own, until it is replaced here.

        Harvesters skip a record whose stamp has not moved, and editors often forget to move it.
        """
        own = self.record.modified
        return own if own is not None and not self.facts.revised else max(own or 0, self.facts.changed)

    @property
    def listed(self) -> bool:
        return self.facts.listed

    @property
    def on_public_map(self) -> bool:
        return self.facts.published and bool(self.record.footprint)
