"""Accounts, groups and tokens."""

import hashlib
import hmac
import secrets
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import msgspec
from sqlalchemy import Connection, Row, delete, insert, select, update
from werkzeug.security import check_password_hash, generate_password_hash

from pygeoportal.accounts.owners import suspend_sites
from pygeoportal.accounts.throttle import Throttle
from pygeoportal.errors import ClashError, NotFoundError, RequestError, quoted
from pygeoportal.model.access import AUTHENTICATED, PUBLIC, Caller, is_subject
from pygeoportal.model.time import moments
from pygeoportal.store.database import Database
from pygeoportal.store.tables import tokens, users

_MOST_REMEMBERED = 10_000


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
        values = {"password": _hashed(password), "admin": admin, "groups": _encoded(groups)}
        with self._database.writing() as connection:
            if _user(connection, _subject(name)):
                raise ClashError(f"the user {quoted(name)} exists already")
            suspend_sites(connection, name, only_orphans=True)
            connection.execute(insert(users).values(name=name, **values))

    def change(self, name: str, password: str | None, admin: bool | None, groups: Sequence[str] | None) -> None:
        """What is None stays as it is. A new password ends the user's sessions in browsers."""
        values: dict[str, object] = {"name": name}
        values |= {} if password is None else {"password": _hashed(password)}
        values |= {} if admin is None else {"admin": admin}
        values |= {} if groups is None else {"groups": _encoded(groups)}
        with self._database.writing() as connection:
            _require(connection, name)
            connection.execute(update(users).where(users.c.name == name).values(values))
            if password is not None:
                connection.execute(delete(tokens).where(tokens.c.user == name, tokens.c.expires.is_not(None)))

    def remove(self, name: str) -> None:
        with self._database.writing() as connection:
            _require(connection, name)
            connection.execute(delete(tokens).where(tokens.c.user == name))
            suspend_sites(connection, name)
            connection.execute(delete(users).where(users.c.name == name))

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
            row = _user(connection, name) if name.isprintable() else None
        if row:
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
        raise RequestError("the password is empty")
    return generate_password_hash(password, "scrypt")


def _digest(token: str) -> str:
    return hashlib.sha256(token.encode("utf-8", "replace")).hexdigest()


def _subject(name: str) -> str:
    if name.lower() in (PUBLIC, AUTHENTICATED.lower()):
        raise RequestError(f"{quoted(name)} is reserved: it stands for everyone")
    if not is_subject(name):
        raise RequestError(f"{quoted(name)} is no usable name")
    return name


def _encoded(groups: Sequence[str]) -> str:
    return msgspec.json.encode([_subject(group) for group in dict.fromkeys(groups)]).decode()


def _user(connection: Connection, name: str) -> Row[Any] | None:
    return connection.execute(select(users).where(users.c.name == name)).first()


def _require(connection: Connection, name: str) -> None:
    if not _user(connection, name):
        raise NotFoundError(f"there is no user {quoted(name)}")


def _caller(row: Row[Any]) -> Caller:
    return Caller(row.name, msgspec.json.decode(row.groups, type=tuple[str, ...]), row.admin)
