"""Slowing the guessing of passwords, across all workers and nodes."""

from sqlalchemy import delete, func, insert, select

from pygeoportal import limits
from pygeoportal.errors import ThrottledError
from pygeoportal.model.entry import key_of
from pygeoportal.model.time import moments
from pygeoportal.store.database import Database
from pygeoportal.store.tables import failed_sign_ins as failures


def _allowances(name: str, address: str) -> dict[str, int]:
    """The strictest is for a name at one address, so that a stranger cannot easily lock its user out."""
    return {
        key_of(f"both {address} {name}"): limits.SIGN_IN_FAILURES,
        key_of(f"address {address}"): 10 * limits.SIGN_IN_FAILURES,
        key_of(f"name {name}"): 20 * limits.SIGN_IN_FAILURES,
    }


class Throttle:
    def __init__(self, database: Database) -> None:
        self._database = database

    def check(self, name: str, address: str) -> None:
        allowances, since = _allowances(name, address), moments.now() - limits.SIGN_IN_SECONDS * 1000
        recent = select(failures.c.key, func.count(), func.min(failures.c.time)).group_by(failures.c.key)
        with self._database.reading() as connection:
            rows = connection.execute(recent.where(failures.c.key.in_(allowances), failures.c.time > since)).all()
        if waits := [(first - since) // 1000 + 1 for key, count, first in rows if count >= allowances[key]]:
            raise ThrottledError(max(waits))

    def note_failure(self, name: str, address: str) -> None:
        now = moments.now()
        with self._database.writing() as connection:
            connection.execute(delete(failures).where(failures.c.time < now - limits.SIGN_IN_SECONDS * 1000))
            connection.execute(insert(failures), [{"key": key, "time": now} for key in _allowances(name, address)])
