"""A document to be read, and the interface of the plugins that read one."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from functools import cached_property
from typing import ClassVar

from pygeoportal.errors import DocumentError
from pygeoportal.model import xml
from pygeoportal.model.draft import Draft


@dataclass(frozen=True)
class Document:
    """A document's bytes and, if it is XML, its root element."""

    content: bytes
    element: xml.Element | None = None
    # The name of its file, if it was loaded from one.
    name: str = ""

    @property
    def root(self) -> xml.Element:
        if self.element is None:
            raise DocumentError("the document is not XML")
        return self.element

    @cached_property
    def root_name(self) -> str:
        return "" if self.element is None else xml.local_name(self.element)

    @cached_property
    def root_namespace(self) -> str:
        return "" if self.element is None else xml.namespace(self.element)


class Format(ABC):
    """Reads one metadata format. Registered under the entry point group `pygeoportal.formats`."""

    # The endings of the files that `load` picks from a folder for this format.
    suffixes: ClassVar[tuple[str, ...]] = (".xml",)
    # Raise this when `read` gives other results, and stored documents are read again.
    version: ClassVar[int] = 1

    @abstractmethod
    def accepts(self, document: Document) -> bool:
        """Whether the document is in this format."""

    @abstractmethod
    def read(self, document: Document, draft: Draft) -> None:
        """Put what the document says into the draft. Raise DocumentError to refuse it."""
