"""The editor's form as it stands in a browser: rows of text, each knowing which row of the document it began as."""

import hashlib
import json
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from werkzeug.datastructures import MultiDict

from pygeoportal import limits
from pygeoportal.errors import RequestError
from pygeoportal.formats.form import SECTIONS, Form, Row
from pygeoportal.web.portal.editor.periods import period_text

# What a person types. A period is one text, and the addresses of keywords and licences follow from their names.
FIELDS = {**SECTIONS, "periods": ("text",), "keywords": ("text",), "licence": ("name",)}
_PROSE = ("abstract", "lineage")
# A choice that is made in advance does not make a row any less empty.
_PRESET = ("role",)


@dataclass(frozen=True)
class TypedRow:
    values: Mapping[str, str]
    # Its position in the document's section; None for a new row.
    origin: int | None = None
    # Its position in the page that was sent, by which a mistake finds its field.
    place: int = 0


@dataclass(frozen=True)
class Typed:
    rows: Mapping[str, tuple[TypedRow, ...]]
    # By section, a hash of what the document said when the page was made.
    seen: Mapping[str, str]

    @classmethod
    def of(cls, form: Form) -> "Typed":
        rows = {
            section: tuple(
                TypedRow(_shown(section, row), place, place) for place, row in enumerate(form.rows.get(section, ()))
            )
            for section in SECTIONS
        }
        return cls(rows, {section: _hash(found) for section, found in rows.items()})

    @classmethod
    def sent(cls, given: MultiDict[str, str]) -> "Typed":
        """Without the rows that were emptied."""
        rows = {section: tuple(_sent_rows(section, given)) for section in SECTIONS}
        return cls(rows, {section: given.get(f"{section}.seen") or _hash(()) for section in SECTIONS})

    def as_new(self) -> "Typed":
        """The same text, for a record that has none yet."""
        rows = {name: tuple(TypedRow(row.values, None, row.place) for row in one) for name, one in self.rows.items()}
        return Typed(rows, dict.fromkeys(SECTIONS, _hash(())))

    def has_changed(self, section: str) -> bool:
        return _hash(self.rows[section]) != self.seen[section]

    def onto(self, current: "Typed") -> tuple["Typed", list[str]]:
        """These changes made to what the document says now, and the sections that someone else has changed too."""
        rows, clashes = dict(current.rows), []
        for section in filter(self.has_changed, SECTIONS):
            if self.seen[section] == current.seen[section]:
                rows[section] = self.rows[section]
            elif _hash(self.rows[section]) != current.seen[section]:
                rows[section] = _matched(self.rows[section], current.rows[section])
                clashes.append(section)
        return Typed(rows, current.seen), clashes


def _sent_rows(section: str, given: MultiDict[str, str]) -> Iterable[TypedRow]:
    origins = given.getlist(f"{section}.origin")
    if len(origins) > limits.EDITOR_ROWS:
        raise RequestError(f"{section} has more than the limit of {limits.EDITOR_ROWS} rows")
    columns = {name: given.getlist(f"{section}.{name}") for name in FIELDS[section]}
    for place, origin in enumerate(origins):
        values = {name: _tidy(section, texts[place]) if place < len(texts) else "" for name, texts in columns.items()}
        if any(text for name, text in values.items() if name not in _PRESET):
            yield TypedRow(values, int(origin) if re.fullmatch("[0-9]{1,6}", origin) else None, place)


def _shown(section: str, row: Row) -> dict[str, str]:
    values = {"text": period_text(row.values)} if section == "periods" else row.values
    if section == "licence":
        values = {"name": values.get("name") or values.get("url", "")}
    return {name: _tidy(section, values.get(name, "")) for name in FIELDS[section]}


def _tidy(section: str, text: str) -> str:
    """Without the differences that a browser makes by itself."""
    return re.sub(r"\r\n?", "\n", text).strip() if section in _PROSE else " ".join(text.split())


def _hash(rows: Iterable[TypedRow]) -> str:
    return hashlib.sha256(json.dumps([row.values for row in rows], sort_keys=True).encode()).hexdigest()[:16]


def _matched(rows: tuple[TypedRow, ...], others: tuple[TypedRow, ...]) -> tuple[TypedRow, ...]:
    """Each as the like row of the document, if there is one; a lone row as its lone row."""
    if len(rows) == len(others) == 1:
        return (TypedRow(rows[0].values, 0, rows[0].place),)
    unused, found = list(others), []
    for row in rows:
        if like := next((other for other in unused if other.values == row.values), None):
            unused.remove(like)
        found.append(TypedRow(row.values, like.origin if like else None, row.place))
    return tuple(found)
