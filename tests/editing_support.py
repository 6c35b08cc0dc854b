"""Editing documents through their forms."""

from functools import cache

from pygeoportal.formats.editors import Editors
from pygeoportal.formats.form import Form, Row
from pygeoportal.formats.reader import Reader
from pygeoportal.settings import Settings
from support import read

ORCID = "https://orcid.org/0000-0002-1825-0097"
# A row for each section, which no real record has.
NEW = {
    "title": {"text": "Quokkas & <wombats> of Łódź"},
    "abstract": {"text": "Quokkas were counted.\n\nThen wombats."},
    "people": {"name": "Quentin Quokka", "role": "originator"},
    "keywords": {"text": "quokkas"},
    "places": {"text": "Quokka Island"},
    "boxes": {"west": "115.25", "south": "-32.5", "east": "115.75", "north": "-31.5"},
    "periods": {"begin": "1871-03-04", "end": "1872-05-06"},
    "licence": {"name": "PDDL 1.0", "url": "https://opendatacommons.org/licenses/pddl/1-0/"},
    "links": {"url": "https://example.org/quokkas"},
    "attributes": {"name": "quokka_count", "definition": "How many"},
    "lineage": {"text": "Quokkas were asked."},
}


@cache
def editors():
    return Editors(Reader(Settings()))


def editor_of(content):
    return editors().find(read(content))


def values(content, section):
    """Of each row, without the empty fields."""
    rows = editor_of(content).read(content).rows[section]
    return [{name: text for name, text in row.values.items() if text} for row in rows]


def _edited(content, section, edit):
    editor = editor_of(content)
    rows = editor.read(content).rows
    return editor.write(content, Form({**rows, section: tuple(edit(list(rows.get(section, ()))))}))


def added(content, section, **fields):
    return _edited(content, section, lambda rows: [*rows, Row(fields)])


def changed(content, section, at=0, /, **fields):
    return _edited(
        content, section, lambda rows: [*rows[:at], Row({**rows[at].values, **fields}, rows[at].key), *rows[at + 1 :]]
    )


def removed(content, section, at=0):
    return _edited(content, section, lambda rows: rows[:at] + rows[at + 1 :])
