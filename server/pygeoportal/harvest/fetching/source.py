"""The interface of the plugins that list what a site has."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from typing import Any, ClassVar, Self
from urllib.parse import urlsplit

from pygeoportal.errors import DocumentError, HarvestError, NoRecordError
from pygeoportal.formats.format import Part
from pygeoportal.formats.reader import Reader
from pygeoportal.harvest.fetching.answers import Answer
from pygeoportal.harvest.fetching.fetcher import Fetcher
from pygeoportal.harvest.fetching.paging import Paging
from pygeoportal.harvest.fetching.probe import Finding, Probe
from pygeoportal.harvest.fetching.remarks import Remarks
from pygeoportal.harvest.fetching.selection import Selection
from pygeoportal.model.text import xml

_OTHER_KIND = "Check that the address is of this kind of site."


@dataclass(frozen=True, slots=True)
class Item:
    """One document in a listing."""

    # Names it within the site, from one run to the next.
    key: str
    # Where to fetch it, unless the listing holds its `content`.
    url: str
    content: bytes | None = None
    # While this stays the same, the document is not fetched again. With none, its ETag and date decide.
    stamp: str = ""
    deleted: bool = False
    # Its identifier, if the document states none.
    identifier: str = ""
    # Makes `key` a series and `key.revision` the record, which obsoletes a lower revision.
    revision: int | None = None
    # The URL of its system metadata.
    system_url: str = ""
    # Why it cannot be harvested, though it is there.
    error: str = ""
    # Whether it exists only within its listing, so that `url` names it but does not fetch it alone.
    embedded: bool = False
    # Whether it may rightly be no metadata, as a page in a sitemap may. It is then counted as passed over.
    optional: bool = False
    # What its record is to warn of, beyond what reading it finds.
    warnings: tuple[str, ...] = ()
    # The media types to ask `url` for, as an `Accept` header.
    accept: str = ""


class Source(ABC):
    """Registered under the entry point group `pygeoportal.sources`."""

    title: ClassVar[str] = ""
    # Whether any item may be the system metadata of any other, so that all are fetched before a document is stored.
    mixed: ClassVar[bool] = False
    # What `selection.set` names at such a site, such as "an organisation". With none, that filter is refused.
    sets: ClassVar[str] = ""
    # Whether it obeys `selection.items`.
    has_items: ClassVar[bool] = False
    # Where several types recognise an address, the lowest wins.
    rank: ClassVar[int] = 50

    selection = Selection()
    # By key, the `Item.stamp` of each document from earlier runs; empty for one that must be fetched again.
    held: Mapping[str, str] = {}
    _reader: Reader

    def __init__(self, url: str, fetcher: Fetcher, cursor: str) -> None:
        self.url = url
        self.fetcher = fetcher
        # What the last successful listing left here, such as its date. Empty where everything is to be listed.
        self.cursor = cursor
        # Set this to False if the listing may lack a document that the site still has, as one of changes does.
        self.complete = True
        # Set this to False if the listing was to be whole, but came out short or moved while it was read.
        self.steady = True
        # How many documents the listing will hold, if the site says.
        self.total: int | None = None
        # By address, the parts of the listing that could not be read, if the source carried on without them.
        self.unread: dict[str, HarvestError] = {}
        self.remarks = Remarks()

    @abstractmethod
    def items(self) -> Iterator[Item]:
        """Raise HarvestError if the listing fails or is cut short; nothing is deleted then."""

    def find(self, key: str) -> Item | None:
        """Ask for a document that the listing lacked, before its record is deleted. Called from several threads.

        Give None if the site says that there is none, or an Item, with or without content, for the harvester to try.
        Raise HarvestError if the site cannot tell. A source that leaves this as it is gets listed a second time.
        """
        raise NotImplementedError

    @classmethod
    def recognise(cls, probe: Probe) -> Finding | None:
        """Whether the address, and what it answers, show a site of this type."""
        return None

    @classmethod
    def seek(cls, probe: Probe) -> Finding | None:
        """If no type recognises the address: whether a few further requests find a site of this type there."""
        return None

    @classmethod
    def token_headers(cls, token: str) -> dict[str, str]:
        return {"Authorization": f"Bearer {token}"}

    def paging(self) -> Paging:
        """A guard for one walk through pages."""
        return Paging(self.url)

    def is_inside(self, url: str) -> bool:
        """Whether an address is on the site's host, or on one that the site's own address has redirected to."""
        return _host(url) in {_host(self.url), _host(self.fetcher.landing)} - {""}

    def get_if_changed(self, url: str) -> Answer | None:
        """For a listing that is one file, which then has the cursor to itself. None if it is as it was last time."""
        name, _, value = self.cursor.partition(" ")
        known = {name: value} if name in ("If-None-Match", "If-Modified-Since") else {}
        if (answer := self.fetcher.get(url, known)).status == 304:
            self.complete = False
            return None
        self.cursor = next((f"{name} {value}" for name, value in answer.conditions().items()), "")
        return answer

    def split(self, content: bytes, url: str) -> Iterator[Part]:
        """The records in a file, as its format divides it. An only one has no label. Raises HarvestError."""
        try:
            if (parsed := self._reader.parse(content, url)).format is None:
                raise HarvestError("the answer is in no known format", _OTHER_KIND, url)
            with suppress(NoRecordError):
                yield from self._reader.split(parsed) or [Part("", content)]
        except DocumentError as error:
            raise HarvestError(f"the answer cannot be read: {error}", _OTHER_KIND, url) from error

    def prepared(self, selection: Selection, reader: Reader) -> Self:
        """For the harvester. A plugin's own `__init__` need not know of these."""
        self.selection, self._reader = selection, reader
        return self

    def parse(self, content: bytes, url: str) -> xml.Element:
        try:
            return xml.parse(content, verbatim=True)
        except DocumentError as error:
            raise HarvestError(f"the answer is {error}", _OTHER_KIND, url) from error

    def parse_json(self, answer: Answer) -> Any:
        try:
            return answer.json()
        except DocumentError as error:
            raise HarvestError(f"the answer is {error}", _OTHER_KIND, answer.url) from error


def _host(url: str) -> str:
    try:
        return (urlsplit(url).hostname or "").removeprefix("www.")
    except ValueError:
        return ""
