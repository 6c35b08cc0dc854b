"""The small parts of a record."""

from typing import Literal

from msgspec import Struct

DateKind = Literal["issued", "created", "copyright", "other"]


class Party(Struct, frozen=True, array_like=True):
    """A person or an organisation. `role` is an ISO 19115 role code, such as `originator`."""

    role: str
    person: str = ""
    organisation: str = ""
    email: str = ""
    # As addresses.
    orcid: str = ""
    ror: str = ""
    position: str = ""
    url: str = ""

    @property
    def name(self) -> str:
        return self.person or self.organisation


class Date(Struct, frozen=True, array_like=True):
    """A date as written and, if it could be read, its first millisecond and its `YYYYMMDD`."""

    kind: DateKind
    text: str
    start: int | None = None
    number: int | None = None
    # In ISO 8601, as precise as it was written but no more than a day: `2011`, `2011-03` or `2011-03-25`.
    iso: str = ""
    # Of an `other` date: what happened then, as an ISO date type such as `revision`.
    event: str = ""

    @property
    def year(self) -> int:
        number = self.number or 0
        return number if number < 0 else number // 10_000


class Identifier(Struct, frozen=True, array_like=True):
    """Of a resource or a reference system. `scheme` is a code space, or a kind such as `isbn`."""

    value: str
    scheme: str = ""
    url: str = ""


class Translation(Struct, frozen=True, array_like=True):
    language: str
    title: str = ""
    abstract: str = ""
    purpose: str = ""
    lineage: str = ""


class Attribute(Struct, frozen=True, array_like=True):
    """A column or a variable, and the table that it is in."""

    name: str
    definition: str = ""
    unit: str = ""
    table: str = ""


class Resolution(Struct, frozen=True, array_like=True):
    """A scale, or a distance on the ground."""

    denominator: int | None = None
    distance: float | None = None
    unit: str = ""


class Funding(Struct, frozen=True, array_like=True):
    funder: str = ""
    award: str = ""
    title: str = ""
    url: str = ""
    funder_id: str = ""


class Relation(Struct, frozen=True, array_like=True):
    """Another resource, by identifier or address, or by title alone. `kind` is a DataCite relation type, if known."""

    kind: str
    target: str = ""
    title: str = ""


class Conformance(Struct, frozen=True, array_like=True):
    """The result of a test against a specification. `passed` is None if it was not evaluated."""

    specification: str
    url: str = ""
    date: Date | None = None
    passed: bool | None = None
    explanation: str = ""


class Operation(Struct, frozen=True, array_like=True):
    name: str
    urls: tuple[str, ...] = ()


class Service(Struct, frozen=True, omit_defaults=True):
    type: str = ""
    versions: tuple[str, ...] = ()
    coupling: str = ""
    operations: tuple[Operation, ...] = ()
    # The data that it serves: the identifier of each one's record, and that record's address.
    operates_on: tuple[Identifier, ...] = ()
