"""Stock pycsw with our records, on SQLite and on PostGIS."""

import os
import shutil
import sqlite3
import subprocess
import sys
import time
from contextlib import closing, contextmanager
from pathlib import Path

import psycopg
from lxml import etree

from benchmarks.harness import WORK, free_port, record_folders, running
from benchmarks.postgresql import running_postgresql
from benchmarks.records import sample

_COMMAND = [sys.executable, Path(__file__).with_name("stock_pycsw.py")]
_ENVIRONMENT = os.environ | {"PYTHONPATH": str(WORK.parent / ".venv" / "peer")}
_OWN = ("identifier", "xml", "anytext", "title", "abstract", "wkt_geometry")


def _load(database, *folders):
    subprocess.run([*_COMMAND, "load", database, *folders], env=_ENVIRONMENT, check=True)


def load_rate():
    """Records a second, by its own loader, on 2,000 records."""
    (path := WORK / "peer-loaded.sqlite").unlink(missing_ok=True)
    folders, started = record_folders(2000), time.perf_counter()
    _load(f"sqlite:///{path}", *folders)
    seconds = time.perf_counter() - started
    # It only logs the files that it fails on.
    with closing(sqlite3.connect(path)) as database:
        assert database.execute("SELECT count(*) FROM records").fetchone() == (2000,)
    return 2000 / seconds


def peer_box(record):
    """It keeps only the first box, to two decimals."""
    return tuple(float(f"{side:.2f}") for side in record.boxes[0])


def _row(record):
    root, (west, south, east, north) = etree.fromstring(record.xml), (f"{side:.2f}" for side in record.boxes[0])
    polygon = f"POLYGON(({west} {south}, {west} {north}, {east} {north}, {east} {south}, {west} {south}))"
    text = " ".join(piece.strip() for piece in root.xpath("//text()"))
    return (
        record.id,
        record.xml.decode().strip(),
        text,
        root.findtext(".//{*}title/*"),
        root.findtext(".//{*}abstract/*"),
        polygon,
    )


def _filled(count):
    """Its loader would take 20 minutes, so the columns that searches use are written directly, as it writes them."""
    if (path := WORK / f"peer-{count}.sqlite").exists():
        return path
    if not (WORK / "peer-loaded.sqlite").exists():
        load_rate()
    shutil.copy(WORK / "peer-loaded.sqlite", partial := path.with_suffix(".partial"))
    with closing(sqlite3.connect(partial)) as database, database:
        loaded = database.execute(f"SELECT {', '.join(_OWN)} FROM records").fetchall()
        assert sorted(loaded) == sorted(_row(sample(number)) for number in range(len(loaded)))
        others = [row[1] for row in database.execute("PRAGMA table_info(records)") if row[1] not in _OWN]
        copying = f"INSERT INTO records ({', '.join([*_OWN, *others])}) SELECT {'?, ' * len(_OWN)}{', '.join(others)} FROM records WHERE rowid = ?"
        database.executemany(copying, ((*_row(sample(n)), n % len(loaded) + 1) for n in range(len(loaded), count)))
    return partial.rename(path)


def _serving(database):
    port = free_port()
    return running(
        [*_COMMAND, "serve", database, port], port, "/?service=CSW&request=GetCapabilities", env=_ENVIRONMENT
    )


def on_sqlite(count):
    return _serving(f"sqlite:///{_filled(count)}")


@contextmanager
def on_postgis(count):
    with running_postgresql() as server, closing(sqlite3.connect(_filled(count))) as source:
        with psycopg.connect(url := server.create(), autocommit=True) as database:
            database.execute("CREATE EXTENSION postgis")
            _load(url)
            rows = source.execute("SELECT * FROM records")
            indexes = database.execute(
                "SELECT indexname, indexdef FROM pg_indexes WHERE tablename = 'records' AND indexname NOT LIKE '%pkey'"
            ).fetchall()
            for name, _ in indexes:
                database.execute(f"DROP INDEX {name}")
            with database.cursor().copy(
                f"COPY records ({', '.join(column[0] for column in rows.description)}) FROM STDIN"
            ) as copy:
                for row in rows:
                    copy.write_row(row)
            database.execute("SET maintenance_work_mem = '1GB'")
            for _, definition in indexes:
                database.execute(definition)
            database.execute("VACUUM ANALYZE")
            database.execute("CHECKPOINT")
        with _serving(url) as peer:
            yield peer
