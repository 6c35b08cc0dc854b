"""Looking at an address, to tell what type of site it is."""

from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from typing import Any
from urllib.parse import urljoin

from lxml import etree, html

from pygeoportal.errors import DocumentError, HarvestError
from pygeoportal.formats import syntaxes
from pygeoportal.formats.reader import Reader
from pygeoportal.harvest.fetching.answers import Answer, StatusError
from pygeoportal.harvest.fetching.fetcher import Fetcher
from pygeoportal.model.text import xml
from pygeoportal.model.text.encoding import decode
from pygeoportal.store.submission import Submission


@dataclass(frozen=True)
class Finding:
    # What the site calls itself, and how many records it says that it has.
    name: str = ""
    count: int | None = None
    # The address to register, if the one that was given will not do.
    url: str = ""


class Probe:
    """An address and what it answers, with any status. It is fetched once, when first needed, and never raises."""

    def __init__(
        self, url: str, fetcher: Fetcher, reader: Reader, accept: str = "", others: "dict[str, Probe] | None" = None
    ) -> None:
        self.url = url
        self.error: HarvestError | None = None
        self._fetcher, self._reader, self._accept = fetcher, reader, accept
        self._others = {f" {url}": self} if others is None else others

    def at(self, url: str, accept: str = "") -> "Probe":
        """Another address, or the same with a media type to ask for."""
        return self._others.setdefault(f"{accept} {url}", Probe(url, self._fetcher, self._reader, accept, self._others))

    @cached_property
    def answer(self) -> Answer:
        """With status 0 if there was none."""
        try:
            return self._fetcher.get(self.url, {"Accept": self._accept} if self._accept else {})
        except HarvestError as error:
            self.error = error
            return error.answer if isinstance(error, StatusError) else Answer(self.url, 0, {}, b"")

    @cached_property
    def syntax(self) -> str:
        """As `Document.syntax`."""
        return syntaxes.syntax_of(self.answer.content, "") if self.answer.content.strip() else ""

    @cached_property
    def root(self) -> xml.Element | None:
        with suppress(DocumentError):
            return xml.parse(self.answer.content) if self.syntax == "xml" else None
        return None

    @property
    def root_name(self) -> str:
        return "" if self.root is None else xml.local_name(self.root)

    @cached_property
    def data(self) -> Any:
        with suppress(DocumentError):
            return self.answer.json() if self.syntax == "json" else None
        return None

    @property
    def fields(self) -> dict[str, Any]:
        """`data` if that is an object, and else an empty one."""
        return self.data if isinstance(self.data, dict) else {}

    @cached_property
    def titles(self) -> list[str]:
        """Of the metadata records that it holds, in any known format."""
        with suppress(DocumentError):
            if self.answer.status == 200 and not self._reader.is_data(self.answer.content):
                parts = [part for _, part in self._reader.parts(self.answer.content, self.url)]
                return [one.record().title for one in parts if isinstance(one, Submission) and one.body]
        return []

    @cached_property
    def page(self) -> xml.Element | None:
        """Its root, if it is a web page or a part of one."""
        is_page = self.syntax == "html" or (self.syntax in ("xml", "text") and self.root is None)
        with suppress(HarvestError):
            return parse_page(self.answer) if is_page and self.answer.status == 200 else None
        return None


def parse_page(answer: Answer) -> xml.Element:
    """Raises HarvestError."""
    try:
        parser = html.HTMLParser(encoding="utf-8", huge_tree=True)
        return html.document_fromstring(decode(answer.content)[0].encode(), parser=parser)
    except (etree.LxmlError, DocumentError) as error:
        raise HarvestError(f"the page cannot be read: {error}", "Check the address.", answer.url) from error


def resolved(base: str, link: str) -> str:
    """Where a browser would go for a link, without its fragment. Empty if it leads nowhere."""
    path, mark, query = "".join(link.strip().splitlines()).replace("\t", "").partition("#")[0].partition("?")
    try:
        return urljoin(base, path.replace("\\", "/") + mark + query)
    except ValueError:
        return ""
