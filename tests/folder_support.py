import time

from pygeoportal.model.access import OPERATOR
from pygeoportal.query.tree import EVERYTHING
from support import iso


def held(catalog, caller=OPERATOR):
    """Identifiers by title."""
    entries = list(catalog.view(caller).every(EVERYTHING))
    assert len({entry.title for entry in entries}) == len(entries)
    return {entry.title: entry.id for entry in entries}


def lettered(letters):
    return {letter: iso(letter, letter.upper()) for letter in letters}


def table(*rows):
    lines = ["identifier,title,abstract,keywords", *(f"{name},{title},About {title},soil" for name, title in rows)]
    return "\n".join(lines)


def let_the_clock_tick():
    time.sleep(0.08)
