"""Connections to SQLite or PostgreSQL, and the check of the stored format."""

import secrets
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from enum import Enum, auto
from pathlib import Path
from typing import Any

from sqlalchemy import URL, Connection, Row, create_engine, event, func, insert, inspect, make_url, select, update
from sqlalchemy.exc import ArgumentError, DBAPIError
from sqlalchemy.exc import TimeoutError as PoolTimeoutError

from pygeoportal import limits
from pygeoportal.errors import ConfigurationError, GeoportalError, StorageError
from pygeoportal.store import migrations, tables
from pygeoportal.store.binding import SQLITE_NAME, Binding
from pygeoportal.store.open_writes import MarkedInDatabase, MarkedInFile
from pygeoportal.store.sqlite_file import SqliteFile
from pygeoportal.util.locks import locked, locked_if_free

_POSTGRESQL = {"connect_timeout": 10, "keepalives_idle": 30, "tcp_user_timeout": 30_000}


class Purpose(Enum):
    USE = auto()
    # To fill the folder's own database, which may have been lost.
    RESTORE = auto()
    # To fill any database, which the folder then belongs to.
    MOVE = auto()


class Database:
    def __init__(self, folder: Path, url: str | None, purpose: Purpose = Purpose.USE) -> None:
        self._folder = folder
        try:
            address = make_url(url) if url else URL.create("sqlite", database=str(folder / SQLITE_NAME))
            self._sqlite = address.get_backend_name() == "sqlite"
            if address.drivername in ("postgresql", "postgres"):
                address = address.set(drivername="postgresql+psycopg")
            options = {"timeout": limits.LOCK_SECONDS} if self._sqlite else _POSTGRESQL
            self._engine = create_engine(
                address,
                connect_args=options,
                pool_pre_ping=not self._sqlite,
                pool_size=10,
                max_overflow=20,
                # An error that is logged would quote them, and they may be a harvest site's password.
                hide_parameters=True,
            )
        except (ArgumentError, ValueError) as error:
            raise ConfigurationError("database: not a usable database URL") from error
        except ImportError as error:
            raise ConfigurationError(f"database: {error}; install pygeoportal[postgresql]") from error
        event.listen(self._engine, "connect", _tune_sqlite if self._sqlite else _tune_postgresql)
        self._file = SqliteFile(Path(address.database or "").absolute()) if self._sqlite else None
        self._writes = MarkedInFile(self._file.locks / "writing") if self._file else MarkedInDatabase()
        self._binding = Binding(folder, address)
        try:
            row = self._open(purpose)
        except GeoportalError:
            self.close()
            raise
        self.catalogue: str = row.catalogue
        self.secret: str = row.secret
        if purpose is Purpose.USE:
            self.remember()

    @property
    def is_shared(self) -> bool:
        """Whether other machines may write to it."""
        return not self._sqlite

    def remember(self, config: Path | None = None) -> None:
        """Note in the data folder that this is its database, and which configuration file names it."""
        self._binding.remember(self.catalogue, config)

    def verify(self) -> None:
        """Look through all of an SQLite file for damage."""
        if self._file:
            self._file.check(thoroughly=True)

    def close(self) -> None:
        self._engine.dispose()

    @contextmanager
    def reading(self) -> Iterator[Connection]:
        if self._file:
            self._file.check()
        with self._connected() as connection:
            yield connection

    def value(self, statement: str) -> Any:
        """For what every request asks. SQLAlchemy's connections and results take longer than SQLite does."""
        if self._file:
            self._file.check()
            # A failure is met again below, where it is explained.
            with suppress(sqlite3.Error, PoolTimeoutError), closing(self._engine.raw_connection()) as connection:
                driver: Any = connection.driver_connection
                return driver.execute(statement).fetchall()[0][0]
        with self.reading() as reading:
            return reading.exec_driver_sql(statement).scalar_one()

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
            with self._writes.mark(connection):
                yield connection
                (connection.commit if keep else connection.rollback)()

    @contextmanager
    def wiping(self) -> Iterator[Connection]:
        """Like `writing`, but SQLite keeps no trace in its files of what is deleted."""
        with self.writing() as connection:
            if self._sqlite:
                connection.exec_driver_sql("PRAGMA secure_delete = ON")
            yield connection
        if self._sqlite:
            with self.reading() as connection:
                connection.exec_driver_sql("PRAGMA wal_checkpoint(TRUNCATE)")

    def writing_since(self) -> int | None:
        """When the write began that is under way, on any node, by that node's clock."""
        with self.reading() as connection:
            return self._writes.began(connection)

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

    @contextmanager
    def _connected(self) -> Iterator[Connection]:
        try:
            with self._engine.connect() as connection:
                yield connection
        except (DBAPIError, PoolTimeoutError) as error:
            if self._file and isinstance(error, DBAPIError) and error.orig:
                raise self._file.explain(error.orig) from error
            cause = str(getattr(error, "orig", "all its connections are busy")).strip().partition("\n")[0]
            raise StorageError(f"the database cannot be used: {cause}") from error

    def _open(self, purpose: Purpose) -> Row[Any]:
        """Nothing is created or changed until the database is known to be the folder's own."""
        if not (row := self._state()):
            self._check_may_create(purpose)
            with locked(self._folder / "locks" / "create"):
                row = self._create()
        elif purpose is not Purpose.MOVE and not self._binding.accepts(row.catalogue, row.change):
            raise self._binding.refusal()
        if self._file:
            self._file.make_private()
        if row.format_version != tables.FORMAT_VERSION:
            with self.writing() as connection:
                migrations.migrate(connection, connection.execute(select(tables.state)).one().format_version)
        return row

    def _state(self) -> Row[Any] | None:
        # Connecting would create a missing file, and delete the -wal of an empty one.
        if self._file and self._file.is_blank():
            return None
        with self.reading() as connection:
            if not inspect(connection).has_table(tables.state.name):
                return None
            self._check_format(connection)
            return connection.execute(select(tables.state)).one()

    def _check_may_create(self, purpose: Purpose) -> None:
        if purpose is Purpose.MOVE or self._binding.is_new():
            return
        if not self._binding.is_same_address():
            raise self._binding.refusal()
        if purpose is Purpose.USE:
            raise self._file.lost() if self._file else self._binding.refusal()

    def _create(self) -> Row[Any]:
        if self._file:
            self._file.create()
        with self._connected() as connection:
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
            return connection.execute(select(tables.state)).one()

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
