"""Who is asking, and who may do what to a record."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal, Self

from msgspec import Struct, structs

PUBLIC = "public"
AUTHENTICATED = "authenticatedUser"
_LONGEST_NAME = 500

Permission = Literal["read", "write", "change"]
PERMISSIONS: tuple[Permission, ...] = ("read", "write", "change")
# By subject: what it has in place of whatever the rules state, or None for nothing.
Grants = dict[str, Permission | None]


@dataclass(frozen=True)
class Caller:
    name: str = ""
    groups: tuple[str, ...] = ()
    admin: bool = False

    @property
    def subjects(self) -> tuple[str, ...]:
        return (PUBLIC, AUTHENTICATED, self.name, *self.groups) if self.name else (PUBLIC,)


ANONYMOUS = Caller()
# Whoever runs a command can read the data folder anyway.
OPERATOR = Caller(admin=True)


class Rules(Struct, frozen=True, omit_defaults=True):
    """The subjects granted exactly each permission. A higher permission implies the lower ones."""

    read: tuple[str, ...] = ()
    write: tuple[str, ...] = ()
    change: tuple[str, ...] = ()
    rights_holder: str = ""

    @property
    def readers(self) -> set[str]:
        return {*self.read, *self.write, *self.change, self.rights_holder} - {""}

    @property
    def is_public(self) -> bool:
        return PUBLIC in self.read or PUBLIC in self.readers

    def may_read(self, caller: Caller) -> bool:
        return _among(caller, self.readers)

    def may_write(self, caller: Caller) -> bool:
        return _among(caller, (*self.write, *self.change, self.rights_holder))

    def may_change(self, caller: Caller) -> bool:
        return _among(caller, (*self.change, self.rights_holder))

    def permissions(self) -> dict[str, Permission]:
        """The highest of each subject."""
        return {subject: name for name in PERMISSIONS for subject in getattr(self, name)}

    def with_grants(self, grants: Grants) -> "Rules":
        read, write, change = (
            (
                *(one for one in getattr(self, name) if one not in grants),
                *(one for one in grants if grants[one] == name),
            )
            for name in PERMISSIONS
        )
        return Rules(read, write, change, self.rights_holder)

    def made_public(self) -> Self:
        return self if self.is_public else structs.replace(self, read=(*self.read, PUBLIC))

    def made_private(self) -> "Rules":
        """The rules without the grants that anyone, or anyone signed in, would have."""
        everyone = (PUBLIC, AUTHENTICATED)
        read, write, change = (
            tuple(subject for subject in granted if subject not in everyone)
            for granted in (self.read, self.write, self.change)
        )
        return Rules(read, write, change, "" if self.rights_holder in everyone else self.rights_holder)


class Authority(Struct, frozen=True, omit_defaults=True):
    """On whose word an entry's relations stand: a harvest site, or an account with the subjects that it had then."""

    site: str = ""
    subjects: tuple[str, ...] = ()


def is_subject(name: str) -> bool:
    return 0 < len(name) <= _LONGEST_NAME and name.isprintable() and name == name.strip()


def _among(caller: Caller, subjects: Iterable[str]) -> bool:
    return caller.admin or not set(caller.subjects).isdisjoint(subjects)
