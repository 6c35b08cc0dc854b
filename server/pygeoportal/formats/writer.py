"""A record to be written, and the interface of the plugins that write one."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, ClassVar, TypeAlias
from urllib.parse import quote

from pygeoportal.formats.citation import Citation
from pygeoportal.formats.links import typed_links
from pygeoportal.model.entry import Entry
from pygeoportal.model.notices import Concern
from pygeoportal.model.record import Record
from pygeoportal.model.system import FormatType
from pygeoportal.model.text.xml import Element
from pygeoportal.model.time import moments
from pygeoportal.model.values.links import Link

Output: TypeAlias = Element | dict[str, Any] | str | bytes


@dataclass(frozen=True)
class Addresses:
    """Where the server is. With no `base`, as for `convert`, a record has no address."""

    base: str = ""
    has_maps: bool = False

    def record(self, identifier: str) -> str:
        return self.base and f"{self.base}/records/{quote(identifier, safe='')}"


@dataclass(frozen=True)
class Publication:
    """A record as it is handed on: all that a writer may know. What costs a look-up is fetched on first use."""

    entry: Entry
    addresses: Addresses
    fetch_original: Callable[[], bytes | None] = field(repr=False)
    fetch_citation: Callable[[], Citation] = field(repr=False)
    # What CSW's caller asks for: brief, summary or full, or just some of the writer's `elements`.
    element_set: str = "full"
    elements: Sequence[str] = ()
    # Whether the caller wants a stored document as it is, rather than made to suit old validators.
    as_stored: bool = False

    @property
    def id(self) -> str:
        return self.entry.id

    @property
    def title(self) -> str:
        """The record's, else a file name or the identifier."""
        return self.entry.title

    @property
    def record(self) -> Record:
        return self.entry.record

    @cached_property
    def original(self) -> bytes | None:
        return self.fetch_original()

    @cached_property
    def citation(self) -> Citation:
        return self.fetch_citation()

    @cached_property
    def url(self) -> str:
        """Of its page."""
        return self.addresses.record(self.id)

    @property
    def base_url(self) -> str:
        return self.addresses.base

    @cached_property
    def links(self) -> list[Link]:
        """The record's, typed and ordered for clients, and those to the services that give its data here."""
        return typed_links(self.entry, self.base_url if self.addresses.has_maps else None)

    @property
    def created(self) -> int:
        """When it was first stored here."""
        return self.entry.facts.created

    @property
    def modified(self) -> int:
        """The date stamp that harvesters go by. It is within the years that XML Schema allows."""
        stamp = self.entry.stamp
        return stamp if 1 <= moments.civil(stamp)[0] <= 9999 else self.entry.facts.changed

    @property
    def revised(self) -> bool:
        """Whether the document has been replaced here, so that `modified` is no longer its own."""
        return self.entry.facts.revised

    @property
    def date_stamp(self) -> str:
        """`modified` in ISO 8601, in the document's own form for as long as it is the document's."""
        is_own = self.record.modified_text and self.modified == self.record.modified
        return self.record.modified_text if is_own else moments.iso_seconds(self.modified)

    @property
    def doi(self) -> str:
        return self.entry.doi

    @property
    def format_type(self) -> FormatType:
        return self.entry.facts.format_type

    @property
    def format_id(self) -> str:
        return self.entry.system.format_id or self.record.format_id


class Writer(ABC):
    """Writes records in one format. Registered under the entry point group `pygeoportal.writers`."""

    # For `?f=` and `convert --to`.
    name: ClassVar[str]
    media_type: ClassVar[str]
    # Its label among a page's downloads. By default its name; None leaves it out.
    title: ClassVar[str | None] = ""
    # With one, a browser saves the output under that name.
    file_name: ClassVar[str] = ""

    # The rest is for XML, which CSW offers under its namespace and OAI-PMH under its prefix, by default its name.
    namespace: ClassVar[str] = ""
    schema_location: ClassVar[str] = ""
    oai_prefix: ClassVar[str] = ""
    protocols: ClassVar[tuple[str, ...]] = ("csw", "oaipmh")
    # What CSW's ElementName may choose from.
    elements: ClassVar[tuple[str, ...]] = ()

    @abstractmethod
    def write(self, publication: Publication) -> Output:
        """An XML element, a dictionary for JSON, text or bytes."""

    def warnings(self, publication: Publication) -> Iterable[tuple[Concern, str]]:
        """What `write` has to mend or leave out. Those who may change the record see it."""
        return ()
