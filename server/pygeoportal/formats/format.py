"""A document to be read, and the interface of the plugins that read one."""

import os
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any, ClassVar, NamedTuple

from pygeoportal.errors import DocumentError, quoted
from pygeoportal.formats import neighbours, syntaxes
from pygeoportal.formats.draft import Draft
from pygeoportal.formats.form import DocumentEditor
from pygeoportal.formats.syntaxes import Syntax
from pygeoportal.model.text import xml
from pygeoportal.model.text.encoding import decode
from pygeoportal.settings import Settings


@dataclass(frozen=True)
class Document:
    """A document's bytes, with its root element if it is XML, or its values if it is JSON or YAML."""

    content: bytes
    element: xml.Element | None = None
    # The name of its file, if it was loaded from one.
    name: str = ""
    data: Any = None
    syntax: Syntax = "text"
    # Only for `Format.split`, and only of a file that the operator loads from a folder on this machine.
    path: Path | None = None
    # Whether `content` is just the start of a large file; see `Format.read_in_place`.
    is_partial: bool = False
    # Reads another document, such as a sidecar, into the same draft. Raises DocumentError.
    read_other: Callable[[bytes, Draft], None] | None = field(default=None, repr=False)
    root_name: str = field(default="", init=False)
    root_namespace: str = field(default="", init=False)

    def __post_init__(self) -> None:
        if self.element is not None:
            vars(self).update(root_name=xml.local_name(self.element), root_namespace=xml.namespace(self.element))
            vars(self).update(syntax="xml")

    @property
    def root(self) -> xml.Element:
        if self.element is None:
            raise DocumentError("the document is not XML")
        return self.element

    @cached_property
    def text(self) -> str:
        """The bytes as text, however they were saved; empty for a binary file."""
        return "" if self.syntax == "binary" else decode(self.content)[0]

    @property
    def fields(self) -> dict[str, Any]:
        """`data` if that is an object, and else an empty one."""
        return self.data if isinstance(self.data, dict) else {}

    def has_neighbour(self, relative: str) -> bool:
        """Whether there is a file at a path from this one's folder. A load reads this one again if that changes."""
        if self.path is None:
            return False
        neighbours.note(path := self.path.parent / relative)
        return os.path.isfile(path)

    def neighbour(self, relative: str) -> "Document":
        """The JSON or YAML file at a path from this one's folder. Raises DocumentError."""
        if self.path is None:
            raise DocumentError(f"it needs the file {quoted(relative)}, which is read only in a load from a folder")
        neighbours.note(path := self.path.parent / relative)
        content = syntaxes.read_file(path)
        syntax, data = syntaxes.parse(content, path.name)
        return Document(content, name=path.name, data=data, syntax=syntax, path=path)


class Part(NamedTuple):
    """One record of a file, as bytes that can be read with nothing else at hand. These are what is stored."""

    # What tells it from the file's other parts, and stays the same when the file is edited. Empty for an only part.
    label: str
    # Or why this part is refused.
    content: bytes | DocumentError
    warnings: tuple[str, ...] = ()
    # Its bytes, if it is refused only because an earlier part has its identifier; `load --keep-both` stores them.
    duplicate: bytes = b""


class Format(ABC):
    """Reads one metadata format. Registered under the entry point group `pygeoportal.formats`."""

    # The endings of the files that `load` picks from a folder for this format.
    suffixes: ClassVar[tuple[str, ...]] = (".xml",)
    # Raise this when `read` gives other results, and stored documents are read again.
    version: ClassVar[int] = 1
    # For the message that refuses a file of no known format: this one's name, and the syntaxes that it comes in.
    title: ClassVar[str] = ""
    syntaxes: ClassVar[tuple[Syntax, ...]] = ()
    # Texts that show a broken file in a folder to be of this format, so that it is refused and not passed over.
    signs: ClassVar[tuple[str, ...]] = ()
    # Whether it accepts what other formats do too, and is therefore asked after them.
    is_fallback: ClassVar[bool] = False
    # The endings of the files that it can describe from their `path`, however large they are.
    read_in_place: ClassVar[tuple[str, ...]] = ()

    def configure(self, settings: Settings) -> None:  # noqa: B027
        """Called once before any document, for a format that needs the settings in `accepts` or `split`."""

    def document_editor(self) -> DocumentEditor | None:
        """What changes this format's documents in place, if they can be edited."""
        return None

    @abstractmethod
    def accepts(self, document: Document) -> bool:
        """Whether the document is in this format."""

    def split(self, document: Document) -> Iterable[Part] | None:
        """The records in a file that holds several, or that needs other files; None if it is one as it stands.

        Each part is offered to all formats again, and must be one as it stands.
        Raise NoRecordError for a file that rightly holds no record.
        """
        return None

    @abstractmethod
    def read(self, document: Document, draft: Draft) -> None:
        """Put what the document says into the draft. Raise DocumentError to refuse it."""
