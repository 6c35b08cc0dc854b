"""Writing entries as a place file, which is an SQLite database."""

import sqlite3
from collections.abc import Iterable, Iterator, Sequence
from contextlib import closing
from pathlib import Path

from pygeoportal.gazetteer.entry import Entry
from pygeoportal.gazetteer.keys import key_of, keys_of
from pygeoportal.gazetteer.labels import Label, packed_points
from pygeoportal.gazetteer.languages import MAIN_LANGUAGES
from pygeoportal.gazetteer.prominence import Grade, grade_of
from pygeoportal.util.locks import replace_file

_TABLES = """
CREATE TABLE places (
    id INTEGER PRIMARY KEY, name TEXT, kind TEXT, within TEXT, division INTEGER, country INTEGER,
    west REAL, south REAL, east REAL, north REAL
);
CREATE TABLE names (grade INTEGER, key TEXT, place INTEGER, PRIMARY KEY (grade, key, place)) WITHOUT ROWID;
CREATE TABLE translations (place INTEGER, language TEXT, name TEXT, PRIMARY KEY (place, language)) WITHOUT ROWID;
CREATE TABLE labels (id INTEGER PRIMARY KEY, name TEXT, place INTEGER);
CREATE TABLE label_points (points BLOB);
"""
# The keys that a misspelt name is compared with, one to a line.
_SPELLINGS = f"""
CREATE TABLE spellings (length INTEGER PRIMARY KEY, keys);
INSERT INTO spellings SELECT length(key), group_concat(key, char(10))
FROM (SELECT DISTINCT key FROM names WHERE grade >= {Grade.PROPER:d}) GROUP BY 1;
"""


def write_places(entries: Iterable[Entry], path: Path, labels: Sequence[Label] = ()) -> None:
    # Numbered by importance, so that no query needs more than the number to put them in order.
    ids = {entry: id for id, entry in enumerate(sorted(entries, key=lambda entry: -entry.importance), 1)}
    with closing(sqlite3.connect(":memory:")) as database:
        database.executescript(_TABLES)
        database.executemany("INSERT INTO places VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?)", _places(ids))
        database.executemany("INSERT INTO names VALUES (?, ?, ?)", _names(ids))
        database.executemany("INSERT INTO translations VALUES (?, ?, ?)", _translations(ids))
        named = ((at, label.name, ids[label.entry] if label.entry else None) for at, label in enumerate(labels))
        database.executemany("INSERT INTO labels VALUES (?, ?, ?)", named)
        database.execute("INSERT INTO label_points VALUES (?)", [packed_points(labels)])
        database.executescript(_SPELLINGS)
        replace_file(path, database.serialize())


def _places(ids: dict[Entry, int]) -> Iterator[tuple[object, ...]]:
    for entry, id in ids.items():
        division, country = (ids[outer] if outer else 0 for outer in (entry.division, entry.country))
        yield id, entry.name, entry.kind, entry.within, division, country, *entry.box


def _translations(ids: dict[Entry, int]) -> Iterator[tuple[int, str, str]]:
    for entry, id in ids.items():
        yield from ((id, language, name) for language, name in entry.translations.items() if name != entry.name)


def _names(ids: dict[Entry, int]) -> Iterator[tuple[int, str, int]]:
    for entry, id in ids.items():
        yield from ((int(grade), key, id) for key, grade in _graded_keys(entry).items())


def _graded_keys(entry: Entry) -> dict[str, Grade]:
    """Later grades are higher, and replace the earlier."""
    grades = {key_of(entry.code): Grade.CODE} if entry.code else {}
    for name in entry.other_names:
        for key in keys_of(name):
            grades[key] = Grade.OTHER
    usual = {entry.name, *entry.synonyms}
    if entry.translations:
        usual.update(entry.translations.get(language, entry.name) for language in MAIN_LANGUAGES)
        grades.update((key, Grade.PROPER) for name in set(entry.translations.values()) - usual for key in keys_of(name))
    for name in usual:
        for key in keys_of(name):
            grades[key] = Grade.CERTAIN if entry.famous else grade_of(key, entry.importance)
    return grades
