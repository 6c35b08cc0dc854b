"""What a field is, and the ways to declare one."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from enum import StrEnum
from typing import Any

from pygeoportal.model.entry import Entry
from pygeoportal.model.record import Record
from pygeoportal.model.text.strings import distinct
from pygeoportal.model.time import moments


class Kind(StrEnum):
    STRING = "string"  # matched whole
    TEXT = "text"  # matched by word or whole
    PROSE = "prose"  # like text, but too long to sort or to list
    INTEGER = "integer"
    FLOAT = "float"
    DATE = "date"
    BOOLEAN = "boolean"
    GEOMETRY = "geometry"
    PERIOD = "period"


@dataclass(frozen=True, eq=False)
class Field:
    name: str
    kind: Kind
    # Gives a list if the field is `multiple`, else one value; None and "" are no value.
    get: Callable[[Entry], Any]
    about: str
    multiple: bool = False
    # Further names, of which those with a prefix are advertised by CSW.
    aliases: tuple[str, ...] = ()
    # Turns any spelling of a value into the one that records have.
    spelling: Callable[[str], str] | None = None
    # Whether a whole value is always matched whatever its letter case.
    any_case: bool = False
    # Whether all its values are searched but only the first is shown.
    shows_first: bool = False

    def __repr__(self) -> str:
        return self.name

    @property
    def has_words(self) -> bool:
        return self.kind in (Kind.TEXT, Kind.PROSE)

    @property
    def has_terms(self) -> bool:
        """Whether the index lists the field's whole values."""
        return self.kind in (Kind.STRING, Kind.TEXT)

    @property
    def is_number(self) -> bool:
        return self.kind in (Kind.INTEGER, Kind.FLOAT, Kind.DATE, Kind.BOOLEAN)

    @property
    def is_list(self) -> bool:
        """Whether it is shown as one."""
        return self.multiple and not self.shows_first

    def values(self, entry: Entry) -> Sequence[Any]:
        found = self.get(entry)
        if self.multiple:
            return found or ()
        return () if found is None or found == "" else (found,)

    def shown(self, value: Any) -> Any:
        """A value as it appears in JSON."""
        return moments.iso(value) if self.kind is Kind.DATE else value


class Unfilled(Field):
    """A field that clients know and of which no record has a value. No engine sees it."""


S, T, P = Kind.STRING, Kind.TEXT, Kind.PROSE


def single(name: str, kind: Kind, get: Callable[[Entry], Any], about: str, aliases: str = "") -> Field:
    return Field(name, kind, get, about, False, tuple(aliases.split()))


def spelled(field: Field, spelling: Callable[[str], str]) -> Field:
    return replace(field, spelling=spelling)


def several(name: str, kind: Kind, get: Callable[[Entry], Any], about: str, aliases: str = "") -> Field:
    return Field(name, kind, get, about, True, tuple(aliases.split()))


def extra(name: str, about: str, aliases: str = "", kind: Kind = Kind.STRING) -> Field:
    return several(name, kind, lambda entry: entry.record.extras.get(name), about, aliases)


def first_given(values: Iterable[Any]) -> Any:
    return next((value for value in values if value is not None), None)


def listed(name: str, get: Callable[[Record], Iterable[str]], about: str, aliases: str) -> Field:
    """What a record holds, and what its format adds under the field's name."""
    return several(
        name, Kind.STRING, lambda e: distinct([*get(e.record), *e.record.extras.get(name, ())]), about, aliases
    )
