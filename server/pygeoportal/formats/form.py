"""What the editor shows of a document, in the same terms for every format."""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass, field

from pygeoportal.errors import RequestError

# The parts of a form, and the fields that a row of each may have.
SECTIONS: Mapping[str, tuple[str, ...]] = {
    "title": ("text",),
    "abstract": ("text",),
    # `role` is one of ISO's codes, and `orcid` an address.
    "people": ("name", "organisation", "role", "email", "orcid"),
    "keywords": ("text", "uri", "thesaurus"),
    "places": ("text",),
    # In degrees.
    "boxes": ("west", "south", "east", "north"),
    # Each end is as the document writes it. A new one is ISO 8601 as precise as it is known; `now` is an open end.
    "periods": ("begin", "end"),
    "licence": ("name", "url"),
    # `role` is one of `Link`'s.
    "links": ("url", "name", "role"),
    "attributes": ("name", "definition", "unit"),
    "lineage": ("text",),
}
# Those of one row at most.
SINGLE = ("title", "abstract", "licence", "lineage")


class FormError(RequestError):
    """A mistake in a section, or in one field of the row at a position in it."""

    def __init__(self, message: str, section: str, position: int | None = None, field: str = "") -> None:
        super().__init__(message, section)
        self.section, self.position, self.field = section, position, field


@dataclass(frozen=True)
class Row:
    # By field. A field that is absent is empty.
    values: Mapping[str, str]
    # Where in the document it was read from; empty for a new row.
    key: str = ""


@dataclass(frozen=True)
class Form:
    rows: Mapping[str, tuple[Row, ...]]
    # The sections and fields that the document's format can hold.
    fields: Mapping[str, tuple[str, ...]] = field(default_factory=lambda: SECTIONS)


class DocumentEditor(ABC):
    """Changes documents of one format in place."""

    @abstractmethod
    def read(self, content: bytes) -> Form: ...

    @abstractmethod
    def write(self, content: bytes, form: Form) -> bytes:
        """The document, changed only where the rows differ from those that `read` gives.

        Raises FormError for a value that the format cannot hold, or the removal of what it demands.
        """
