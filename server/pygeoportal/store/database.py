"""Connections to SQLite or PostgreSQL, and the check of the stored format."""

import secrets
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from sqlalchemy import URL, Connection, create_engine, event, func, insert, inspect, make_url, select, update
from sqlalchemy.exc import ArgumentError, DBAPIError
from sqlalchemy.exc import TimeoutError as PoolTimeoutError

from pygeoportal import limits
from pygeoportal.errors import ConfigurationError, GeoportalError, StorageError
from pygeoportal.store import migrations, tables
from pygeoportal.util.locks import locked, locked_if_free

_POSTGRESQL = {"connect_timeout": 10, "keepalives_idle": 30, "tcp_user_timeout": 30_000}


class Database:
    def __init__(self, folder: Path, url: str | None) -> None:
        self._folder = folder
        try:
            address = make_url(url) if url else URL.create("sqlite", database=str(folder / "catalog.sqlite"))
            self._sqlite = address.get_backend_name() == "sqlite"
            if address.drivername in ("postgresql", "postgres"):
                address = address.set(drivername="postgresql+psycopg")
            options = {"timeout": limits.LOCK_SECONDS} if self._sqlite else _POSTGRESQL
            self._engine = create_engine(
                address, connect_args=options, pool_pre_ping=not self._sqlite, pool_size=10, max_overflow=20
            )
        except (ArgumentError, ValueError) as error:
            raise ConfigurationError("database: not a usable database URL") from error
        except ImportError as error:
            raise ConfigurationError(f"database: {error}; install pygeoportal[postgresql]") from error
        event.listen(self._engine, "connect", _tune_sqlite if self._sqlite else _tune_postgresql)
        try:
            if not self._exists():
                with locked(folder / "locks" / "create"):
                    self._create()
            with self.reading() as connection:
                self._check_format(connection)
                row = connection.execute(select(tables.state)).one()
            if row.format_version != tables.FORMAT_VERSION:
                with self.writing() as connection:
                    migrations.migrate(connection, connection.execute(select(tables.state)).one().format_version)
        except GeoportalError:
            self.close()
            raise
        self.catalogue: str = row.catalogue
        self.secret: str = row.secret

    def close(self) -> None:
        self._engine.dispose()

    @contextmanager
    def reading(self) -> Iterator[Connection]:
        try:
            with self._engine.connect() as connection:
                yield connection
        except (DBAPIError, PoolTimeoutError) as error:
            cause = str(getattr(error, "orig", "all its connections are busy")).strip().partition("\n")[0]
            raise StorageError(f"the database cannot be used: {cause}") from error

    @contextmanager
    def frozen(self) -> Iterator[Connection]:
        """Reads one instant, however long that takes."""
        with self.reading() as connection:
            connection.exec_driver_sql("BEGIN" if self._sqlite else "SET TRANSACTION ISOLATION LEVEL REPEATABLE READ")
            yield connection

    @contextmanager
    def writing(self, keep: bool = True) -> Iterator[Connection]:
        """A transaction that runs alone among writers, and is durable once the block ends."""
        with self.reading() as connection:
            connection.execute(update(tables.state).values(change=tables.state.c.change))
            yield connection
            (connection.commit if keep else connection.rollback)()

    @contextmanager
    def alone(self, name: str) -> Iterator[bool]:
        """Gives whether it got a lock that holds across all nodes, and that ends with the process."""
        if self._sqlite:
            with locked_if_free(self._folder / "locks" / name) as ours:
                yield ours
            return
        with self.reading() as connection:
            # Closed instead of pooled, which frees the lock.
            connection.detach()
            ours = connection.scalar(select(func.pg_try_advisory_lock(func.hashtext(f"{self.catalogue} {name}"))))
            connection.commit()
            yield bool(ours)

    def _exists(self) -> bool:
        with self.reading() as connection:
            return inspect(connection).has_table(tables.state.name)

    def _create(self) -> None:
        with self.reading() as connection:
            if self._sqlite:
                # Rows are of a few kilobytes, and would leave the usual pages half empty.
                connection.exec_driver_sql("PRAGMA page_size = 16384")
                connection.exec_driver_sql("PRAGMA journal_mode = WAL")
                connection.exec_driver_sql("BEGIN IMMEDIATE")
            else:
                connection.exec_driver_sql("SELECT pg_advisory_xact_lock(hashtext('pygeoportal'))")
            if not inspect(connection).has_table(tables.state.name):
                tables.metadata.create_all(connection)
                names = {"catalogue": secrets.token_hex(16), "secret": secrets.token_hex(32)}
                connection.execute(insert(tables.state).values(format_version=tables.FORMAT_VERSION, change=0, **names))
            connection.commit()

    def _check_format(self, connection: Connection) -> None:
        found = connection.scalar(select(tables.state.c.format_version))
        if not migrations.is_known(found):
            raise ConfigurationError(
                f"the data have format version {found}, but this release knows none beyond version "
                f"{tables.FORMAT_VERSION}; upgrade pygeoportal. Nothing was changed."
            )


def _tune_sqlite(connection: Any, _: object) -> None:
    connection.execute("PRAGMA synchronous = FULL")
    connection.execute("PRAGMA cache_size = -16000")
    # Room for a commit of a load, so that the file need not grow anew for each.
    connection.execute("PRAGMA journal_size_limit = 64000000")


def _tune_postgresql(connection: Any, _: object) -> None:
    connection.execute(f"SET lock_timeout = {limits.LOCK_SECONDS * 1000}")
    connection.commit()
