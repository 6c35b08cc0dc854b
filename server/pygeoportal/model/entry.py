"""What the catalogue holds under one identifier."""

from hashlib import sha256
from typing import Literal

from msgspec import Struct, field

from pygeoportal.model.access import Rules
from pygeoportal.model.record import Record

Visibility = Literal["public", "private"]
SHORT_PREFIX = "sha256:"


def key_of(identifier: str) -> str:
    """A name of fixed length for an identifier of any length."""
    return sha256(identifier.encode("utf-8", "replace")).hexdigest()


class Facts(Struct, omit_defaults=True):
    """What cannot be read again from the document. Its JSON is part of the stored format."""

    id: str
    created: int
    changed: int
    rules: Rules = field(default_factory=Rules)
    # Set by `access` or `--private`; it outlasts reloading.
    visibility: Visibility | None = None
    owner: str = ""
    # The harvest site, if any, and the path or URL that the document came from.
    source: str = ""
    origin: str = ""
    derived_id: bool = False
    # The document's SHA-256 and length.
    digest: str = ""
    size: int = 0
    revised: bool = False
    deleted: bool = False
    # Harvesters are told when a record that they could have seen is withdrawn.
    was_public: bool = False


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
        return self.record.title or self.id

    @property
    def stamp(self) -> int:
        """The date stamp: the document's own, until it is replaced here.

        Harvesters skip a record whose stamp has not moved, and editors often forget to move it.
        """
        own = self.record.modified
        return own if own is not None and not self.facts.revised else max(own or 0, self.facts.changed)

    @property
    def listed(self) -> bool:
        """Whether this is current science metadata, which is what the catalogue's doors list."""
        return not self.facts.deleted

    @property
    def on_public_map(self) -> bool:
        return self.listed and self.facts.rules.is_public and bool(self.record.footprint)
