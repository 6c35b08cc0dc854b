"""A backup: each table of the store as lines of JSON, which either kind of database can take in."""

import base64
import hashlib
import json
import os
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import msgspec
from sqlalchemy import LargeBinary, Table, func, insert, select, update

from pygeoportal.errors import ConfigurationError, StorageError
from pygeoportal.store import migrations, tables
from pygeoportal.store.database import Database
from pygeoportal.util.batches import batched
from pygeoportal.util.locks import replace_file
from pygeoportal.util.progress import progress

_MANIFEST = "manifest.json"
_KEPT = [table for table in tables.metadata.sorted_tables if table not in (tables.state, tables.failed_sign_ins)]
_ROWS_AT_ONCE = 200


def export(database: Database, folder: Path) -> dict[str, int]:
    """Of one instant, while writers carry on. Gives the number of rows in each table."""
    counts, sums = {}, {}
    try:
        # It holds private records, the hashes of passwords, and the credentials of harvest sites.
        folder.mkdir(0o700, parents=True, exist_ok=True)
        if any(folder.iterdir()):
            raise ConfigurationError(f"{folder} is not empty")
        with database.frozen() as connection, progress("export", None) as advance:
            state = connection.execute(select(tables.state)).one()
            for table in _KEPT:
                path, counts[table.name] = folder / f"{table.name}.jsonl", 0
                path.touch(0o600)
                with path.open("wb") as file:
                    for rows in connection.execute(
                        select(table).execution_options(yield_per=_ROWS_AT_ONCE)
                    ).partitions():
                        file.write(
                            msgspec.json.Encoder().encode_lines(
                                [{str(k): v for k, v in row._mapping.items()} for row in rows]
                            )
                        )
                        counts[table.name] += len(rows)
                        advance(len(rows))
                    file.flush()
                    os.fsync(file.fileno())
                sums[table.name] = _checksum(path)
        # Written last, so a backup that has it is whole.
        manifest = {"format_version": state.format_version, "change": state.change, "sha256": sums}
        replace_file(folder / _MANIFEST, json.dumps(manifest, indent=2).encode())
    except OSError as error:
        raise StorageError(f"the backup cannot be written to {folder}: {error.strerror}") from error
    return counts


def read_manifest(folder: Path) -> dict[str, Any]:
    """Raises ConfigurationError unless the backup is whole, and of a format that is known."""
    try:
        manifest: dict[str, Any] = json.loads((folder / _MANIFEST).read_bytes())
        if not migrations.is_known(version := manifest["format_version"]):
            raise ConfigurationError(f"the backup has format version {version}, which this release does not know")
        for table in _kept_in(version):
            if _checksum(folder / f"{table.name}.jsonl") != manifest["sha256"][table.name]:
                raise ConfigurationError(f"the backup is damaged: {table.name}.jsonl has changed")
    except (OSError, ValueError, KeyError, TypeError) as error:
        raise ConfigurationError(f"{folder} holds no whole backup: {error}") from error
    return manifest


def restore(database: Database, folder: Path, manifest: dict[str, Any]) -> dict[str, int]:
    """All of it or nothing, into an empty catalogue."""
    counts = dict.fromkeys((table.name for table in _KEPT), 0)
    with database.writing() as connection, progress("import", None) as advance:
        if any(connection.scalar(select(func.count()).select_from(table)) for table in _KEPT):
            raise ConfigurationError("the catalogue is not empty; import into a new data folder or database")
        for table in _kept_in(manifest["format_version"]):
            for rows in batched(_rows(folder, table), _ROWS_AT_ONCE):
                connection.execute(insert(table), rows)
                counts[table.name] += len(rows)
                advance(len(rows))
            if (counter := table.autoincrement_column) is not None and connection.dialect.name == "postgresql":
                connection.execute(
                    select(func.setval(func.pg_get_serial_sequence(table.name, counter.name), func.max(counter)))
                )
        connection.execute(update(tables.state).values(change=manifest["change"]))
        migrations.migrate(connection, manifest["format_version"])
    return counts


def _kept_in(version: int) -> list[Table]:
    return [table for table in migrations.tables_of(version) if table in _KEPT]


def _rows(folder: Path, table: Table) -> Iterator[dict[str, Any]]:
    binary = [column.name for column in table.columns if isinstance(column.type, LargeBinary)]
    with (folder / f"{table.name}.jsonl").open("rb") as file:
        for row in map(msgspec.json.decode, file):
            yield row | {name: base64.b64decode(row[name]) for name in binary if row[name] is not None}


def _checksum(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()
