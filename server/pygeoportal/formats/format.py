"""A document to be read, and the interface of the plugins that read one."""

from abc import ABC, abstractmethod
from dataclasses import dataclass, field
from typing import ClassVar

from pygeoportal.errors import DocumentError
from pygeoportal.formats.draft import Draft
from pygeoportal.model.text import xml


@dataclass(frozen=True)
class Document:
    """A document's bytes and, if it is XML, its root element."""

    content: bytes
    element: xml.Element | None = None
    # The name of its file, if it was loaded from one.
    name: str = ""
    root_name: str = field(default="", init=False)
    root_namespace: str = field(default="", init=False)

    def __post_init__(self) -> None:
        if self.element is not None:
            vars(self).update(root_name=xml.local_name(self.element), root_namespace=xml.namespace(self.element))

    @property
    def root(self) -> xml.Element:
        if self.element is None:
            raise DocumentError("the document is not XML")
        return self.element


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
