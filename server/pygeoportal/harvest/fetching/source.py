"""The interface of the plugins that list what a site has."""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from dataclasses import dataclass
from typing import ClassVar

from pygeoportal.errors import DocumentError, HarvestError
from pygeoportal.harvest.fetching.fetcher import Fetcher
from pygeoportal.model.text import xml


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


class Source(ABC):
    """Registered under the entry point group `pygeoportal.sources`."""

    title: ClassVar[str] = ""
    # Whether any item may be the system metadata of any other, so that all are fetched before a document is stored.
    mixed: ClassVar[bool] = False

    def __init__(self, url: str, fetcher: Fetcher, cursor: str) -> None:
        self.url = url
        self.fetcher = fetcher
        # What the last successful listing left here, such as its date.
        self.cursor = cursor
        # Set this to False if the listing may lack a document that the site still has.
        self.complete = True
        # By address, the parts of the listing that could not be read, if the source carried on without them.
        self.unread: dict[str, HarvestError] = {}

    @abstractmethod
    def items(self) -> Iterator[Item]:
        """Raise HarvestError if the listing fails or is cut short; nothing is deleted then."""

    def parse(self, content: bytes, url: str) -> xml.Element:
        try:
            return xml.parse(content, verbatim=True)
        except DocumentError as error:
            raise HarvestError(
                f"the answer is {error}", "Check that the address is of this kind of site.", url
            ) from error
