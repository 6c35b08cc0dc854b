"""What the editor shows of a document, in the same terms for every format."""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import get_args

from pygeoportal.errors import RequestError
from pygeoportal.model.values.codes import ROLES
from pygeoportal.model.values.links import LinkRole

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
# Those whose text may have several lines and paragraphs.
PROSE = ("abstract", "lineage")
ROLE_CHOICES: Mapping[str, tuple[str, ...]] = {"people": tuple(sorted(ROLES)), "links": get_args(LinkRole)}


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
    # By section, the roles that can be given. A row that was read may have another, and may keep it.
    roles: Mapping[str, tuple[str, ...]] = field(default_factory=lambda: ROLE_CHOICES)
    # The sections whose rows can be changed and removed, but not added to.
    closed: tuple[str, ...] = ()


class DocumentEditor(ABC):
    """Changes documents of one format in place."""

    @abstractmethod
    def read(self, content: bytes) -> Form: ...

    @abstractmethod
    def write(self, content: bytes, form: Form) -> bytes:
        """The document, changed only where the rows differ from those that `read` gives.

        A section that the form does not mention stays as it is, and so does the order of the rows.
        Raises FormError for a value that the format cannot hold, or the removal of what it demands.
        """
