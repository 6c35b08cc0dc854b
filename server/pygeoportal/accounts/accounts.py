"""Accounts, groups and tokens."""

import hashlib
import hmac
import logging
import secrets
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import msgspec
from sqlalchemy import Connection, Row, delete, func, insert, select, update
from werkzeug.security import check_password_hash, generate_password_hash

from pygeoportal.accounts.outside import Outsider, is_outside_name
from pygeoportal.accounts.owners import suspend_sites
from pygeoportal.accounts.throttle import Throttle
from pygeoportal.errors import ClashError, NotFoundError, RequestError, quoted
from pygeoportal.model.access import AUTHENTICATED, PUBLIC, Caller, is_subject
from pygeoportal.model.time import moments
from pygeoportal.store.database import Database
from pygeoportal.store.tables import tokens, users

log = logging.getLogger(__name__)

_MOST_REMEMBERED = 10_000
_RESERVED = (PUBLIC, AUTHENTICATED.lower())


@dataclass(frozen=True)
class Token:
    """`id` is the start of the token, which is not secret."""

    id: str
    label: str
    created: int


class Accounts:
    def __init__(self, database: Database) -> None:
        self._database = database
        self._throttle = Throttle(database)
        self._key = secrets.token_bytes(32)
        # Keyed hashes of passwords that were found to match a stored hash.
        self._verified: set[bytes] = set()

    def add(self, name: str, password: str, admin: bool = False, groups: Sequence[str] = ()) -> None:
        """A RequestError names the parameter at fault, here and in `change`."""
        if is_outside_name(_subject(name, "name")):
            raise RequestError(f"{quoted(name)} ends as only the names of outside accounts may", "name")
        values = {"password": _hashed(password), "admin": admin, "groups": _encoded(groups)}
        with self._database.writing() as connection:
            _insert(connection, name, values)

    def admit(self, person: Outsider) -> Caller:
        """The account of someone whom the provider vouches for. It is made the first time, and keeps that name."""
        with self._database.writing() as connection:
            name = connection.scalar(select(users.c.name).where(users.c.identity == person.identity))
            values: dict[str, object] = {"groups": _encoded(_harmless(connection, person.groups))}
            values |= {} if person.admin is None else {"admin": person.admin}
            if name is None:
                name = person.account_name
                _insert(connection, name, {"password": "", "admin": False, "identity": person.identity} | values)
            else:
                connection.execute(update(users).where(users.c.name == name).values(values))
            return _caller(_require(connection, name))

    def change(
        self,
        name: str,
        password: str | None,
        admin: bool | None,
        groups: Sequence[str] | None,
        keep_an_admin: bool = False,
    ) -> None:
        """What is None stays as it is. A new password ends the user's sessions in browsers."""
        values: dict[str, object] = {"name": name}
        values |= {} if password is None else {"password": _hashed(password)}
        values |= {} if admin is None else {"admin": admin}
        values |= {} if groups is None else {"groups": _encoded(groups)}
        with self._database.writing() as connection:
            user = _require(connection, name)
            if user.identity and password is not None:
                raise RequestError(f"{quoted(name)} signs in elsewhere, and cannot have a password here", "password")
            if keep_an_admin and admin is False:
                _refuse_last_admin(connection, user)
            connection.execute(update(users).where(users.c.name == name).values(values))
            if password is not None:
                connection.execute(delete(tokens).where(tokens.c.user == name, tokens.c.expires.is_not(None)))

    def remove(self, name: str, keep_an_admin: bool = False) -> None:
        with self._database.writing() as connection:
            user = _require(connection, name)
            if keep_an_admin:
                _refuse_last_admin(connection, user)
            connection.execute(delete(tokens).where(tokens.c.user == name))
            suspend_sites(connection, name)
            connection.execute(delete(users).where(users.c.name == name))

    def get(self, name: str) -> Caller:
        with self._database.reading() as connection:
            return _caller(_require(connection, name))

    def identity(self, name: str) -> str:
        """An outside account's issuer and its name there, with a space between them; else empty."""
        with self._database.reading() as connection:
            return str(user.identity) if (user := _user(connection, name)) else ""

    def is_outside(self, name: str) -> bool:
        return bool(self.identity(name))

    def groups(self) -> dict[str, list[str]]:
        """The members of each. A group exists for as long as it has some."""
        members: dict[str, list[str]] = {}
        for user in self.everyone():
            for group in user.groups:
                members.setdefault(group, []).append(user.name)
        return dict(sorted(members.items()))

    def set_member(self, group: str, name: str, is_member: bool) -> None:
        with self._database.writing() as connection:
            had = _caller(_require(connection, name)).groups
            groups = [*had, group] if is_member else [other for other in had if other != group]
            connection.execute(update(users).where(users.c.name == name).values(groups=_encoded(groups)))

    def session_count(self, name: str) -> int:
        wanted = select(func.count()).where(tokens.c.user == name, tokens.c.expires > moments.now())
        with self._database.reading() as connection:
            return connection.scalar(wanted) or 0

    def everyone(self) -> list[Caller]:
        with self._database.reading() as connection:
            return [_caller(row) for row in connection.execute(select(users).order_by(users.c.name))]

    def issue_token(self, name: str, label: str = "", lifetime: int | None = None) -> str:
        """A new token, of which only a hash is kept. One with a lifetime, in milliseconds, is a browser's session."""
        token, now = f"{secrets.token_hex(4)}.{secrets.token_urlsafe(32)}", moments.now()
        expires = None if lifetime is None else now + lifetime
        with self._database.writing() as connection:
            _require(connection, name)
            connection.execute(delete(tokens).where(tokens.c.expires < now))
            values = {"digest": _digest(token), "id": token[:8], "label": label, "created": now, "expires": expires}
            connection.execute(insert(tokens).values(user=name, **values))
        return token

    def tokens(self, name: str) -> list[Token]:
        wanted = select(tokens).where(tokens.c.user == name, tokens.c.expires.is_(None)).order_by(tokens.c.created)
        with self._database.reading() as connection:
            return [Token(row.id, row.label, row.created) for row in connection.execute(wanted)]

    def revoke(self, name: str, token: str | None = None) -> int:
        """Revoke one token, given whole or by its id, or else all of a user's. Gives how many."""
        which = [] if token is None else [tokens.c.id == token.partition(".")[0]]
        with self._database.writing() as connection:
            _require(connection, name)
            return connection.execute(delete(tokens).where(tokens.c.user == name, *which)).rowcount

    def by_token(self, token: str) -> Caller | None:
        valid = tokens.c.expires.is_(None) | (tokens.c.expires > moments.now())
        wanted = (
            select(users).join(tokens, tokens.c.user == users.c.name).where(tokens.c.digest == _digest(token), valid)
        )
        with self._database.reading() as connection:
            row = connection.execute(wanted).first()
        return _caller(row) if row else None

    def by_password(self, name: str, password: str, address: str) -> Caller | None:
        """Raises ThrottledError after too many failures. The slow hash is paid once for a right password."""
        self._throttle.check(name, address)
        with self._database.reading() as connection:
            row = _user(connection, name)
        if row and not row.identity:
            proof = hmac.digest(self._key, f"{row.password} {password}".encode("utf-8", "replace"), "sha256")
            if proof in self._verified or check_password_hash(row.password, password):
                self._verified = (self._verified if len(self._verified) < _MOST_REMEMBERED else set()) | {proof}
                return _caller(row)
        else:
            # Takes as long as a real check, so that the time does not tell which names exist.
            generate_password_hash(password, "scrypt")
        self._throttle.note_failure(name, address)
        return None


def _hashed(password: str) -> str:
    if not password:
        raise RequestError("the password is empty", "password")
    return generate_password_hash(password, "scrypt")


def _digest(token: str) -> str:
    return hashlib.sha256(token.encode("utf-8", "replace")).hexdigest()


def _subject(name: str, parameter: str) -> str:
    if name.lower() in _RESERVED:
        raise RequestError(f"{quoted(name)} is reserved: it stands for everyone", parameter)
    if not is_subject(name):
        raise RequestError(f"{quoted(name)} is no usable name", parameter)
    return name


def _encoded(groups: Sequence[str]) -> str:
    return msgspec.json.encode([_subject(group, "groups") for group in dict.fromkeys(groups)]).decode()


def _harmless(connection: Connection, groups: Sequence[str]) -> list[str]:
    """A group is a subject like any other, so a provider's must not be the name of an account."""
    usable = [one for one in groups if is_subject(one) and one.lower() not in _RESERVED and not is_outside_name(one)]
    taken = set(connection.scalars(select(users.c.name).where(users.c.name.in_(usable))))
    for group in set(groups) - set(usable) | taken:
        log.warning("oidc: the group %s is left out: its name is reserved, unusable or an account's", quoted(group))
    return [group for group in usable if group not in taken]


def _insert(connection: Connection, name: str, values: Mapping[str, object]) -> None:
    if _user(connection, name):
        raise ClashError(f"the user {quoted(name)} exists already")
    suspend_sites(connection, name, only_orphans=True)
    connection.execute(insert(users).values(name=name, **values))


def _user(connection: Connection, name: str) -> Row[Any] | None:
    # PostgreSQL refuses to compare with a NUL.
    return connection.execute(select(users).where(users.c.name == name)).first() if name.isprintable() else None


def _require(connection: Connection, name: str) -> Row[Any]:
    if user := _user(connection, name):
        return user
    raise NotFoundError(f"there is no user {quoted(name)}")


def _refuse_last_admin(connection: Connection, user: Row[Any]) -> None:
    if user.admin and not connection.execute(select(users).where(users.c.admin, users.c.name != user.name)).first():
        raise RequestError(f"{quoted(user.name)} is the last administrator; make another one first", "admin")


def _caller(row: Row[Any]) -> Caller:
    return Caller(row.name, msgspec.json.decode(row.groups, type=tuple[str, ...]), row.admin)
