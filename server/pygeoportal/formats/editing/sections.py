"""An editor for XML that compares a form with a document, and hands each difference to a section."""

import re
from abc import ABC, abstractmethod
from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field

from pygeoportal.errors import quoted
from pygeoportal.formats.editing.checks import Refusal, Values, checked
from pygeoportal.formats.editing.source import XmlSource
from pygeoportal.formats.form import PROSE, ROLE_CHOICES, SECTIONS, SINGLE, DocumentEditor, Form, FormError, Row
from pygeoportal.model.text.encoding import mend_double_encoding
from pygeoportal.model.text.strings import clean
from pygeoportal.model.text.xml import Element
from pygeoportal.model.values.codes import in_words


class Section(ABC):
    """One section of one document. Rows are changed, then added, then removed; each step may raise Refusal."""

    # Those that the format can hold, if that is not all.
    fields: tuple[str, ...] = ()
    roles: tuple[str, ...] = ()
    # Whether a new row takes the place of one that is removed.
    is_single = False
    is_closed = False

    @abstractmethod
    def rows(self) -> Iterator[tuple[Element, Values]]:
        """Each element that can be edited, with its values. Those that have none are passed over."""

    @abstractmethod
    def add(self, values: Values) -> None: ...

    @abstractmethod
    def change(self, element: Element, values: Values, changed: Collection[str]) -> None: ...

    @abstractmethod
    def remove(self, element: Element) -> None: ...

    def finish(self) -> None:  # noqa: B027
        """Called last, if anything in the section was edited."""


@dataclass
class _Differences:
    changed: list[tuple[int, Element, Values, list[str]]] = field(default_factory=list)
    added: list[tuple[int, Values]] = field(default_factory=list)
    removed: list[Element] = field(default_factory=list)


class XmlEditor(DocumentEditor):
    @abstractmethod
    def sections(self, root: Element) -> Mapping[str, Section]:
        """Those that the document can hold, by their names in `SECTIONS`."""

    def read(self, content: bytes) -> Form:
        found = self.sections(XmlSource(content).root)
        sections = {name: found[name] for name in SECTIONS if name in found}
        rows = {
            name: tuple(Row(values, key) for key, (_, values) in _held(name, section).items())
            for name, section in sections.items()
        }
        fields = {name: _fields(name, section) for name, section in sections.items()}
        roles = {name: _roles(name, sections[name]) for name in fields if "role" in fields[name]}
        return Form(rows, fields, roles, tuple(name for name, section in sections.items() if section.is_closed))

    def write(self, content: bytes, form: Form) -> bytes:
        source = XmlSource(content)
        sections, edits = self.sections(source.root), []
        for name, rows in form.rows.items():
            if name in sections:
                edits.append((name, _compare(name, sections[name], rows)))
            elif filled := [at for at, row in enumerate(rows) if any(row.values.values())]:
                raise FormError(f"this document has no place for {name}", name, filled[0])
        for name, differences in edits:
            _apply(name, sections[name], differences)
        return source.as_bytes()


def _fields(name: str, section: Section) -> tuple[str, ...]:
    return section.fields or SECTIONS[name]


def _roles(name: str, section: Section) -> tuple[str, ...]:
    return section.roles or ROLE_CHOICES[name]


def _tidy(name: str, text: str) -> str:
    """As it comes back from a browser, so that only a person's edit is a difference."""
    return re.sub(r"\r\n?", "\n", text).strip() if name in PROSE else clean(text)


def _held(name: str, section: Section) -> dict[str, tuple[Element, Values]]:
    held: dict[str, tuple[Element, Values]] = {}
    for element, found in section.rows():
        values = {one: _tidy(name, mend_double_encoding(found.get(one, ""))[0]) for one in _fields(name, section)}
        if any(text for one, text in values.items() if one not in ("role", "thesaurus")):
            held[f"{name}-{len(held) + 1}"] = element, values
            if name in SINGLE:
                break
    return held


def _compare(name: str, section: Section, rows: Sequence[Row]) -> _Differences:
    held, differences = _held(name, section), _Differences()
    is_single, seen = section.is_single or name in SINGLE, set()
    filled: list[tuple[int, str, Values]] = []
    for position, row in enumerate(rows):
        with _at(name, position):
            if row.key in seen or (row.key and row.key not in held):
                raise Refusal(
                    f"the row {quoted(row.key)} is {'repeated' if row.key in seen else 'not in the document'}"
                )
            seen |= {row.key} - {""}
            values = _given(name, section, row)
            if any(text for one, text in values.items() if one != "role"):
                filled.append((position, row.key, values))
    if is_single and len(filled) > 1 and any(not key for _, key, _ in filled):
        position = [at for at, key, _ in filled if not key][-1]
        raise FormError("this document has room for only one", name, position)
    for position, key, values in filled:
        key = key or (next(iter(held), "") if is_single else "")
        element, old = held.pop(key, (None, {}))
        changed = [one for one in _fields(name, section) if values[one] != old.get(one)]
        with _at(name, position):
            if "role" in changed and values["role"] not in ("", *_roles(name, section)):
                roles = ", ".join(map(in_words, _roles(name, section)))
                raise Refusal(f"the role {quoted(values['role'])} is none that this document can hold: {roles}", "role")
            if element is None:
                differences.added.append((position, checked(name, values, changed)))
            elif changed:
                differences.changed.append((position, element, checked(name, values, changed), changed))
    differences.removed = [element for element, _ in held.values()]
    if name == "title" and differences.removed:
        raise FormError("a record needs a title", name, 0, "text")
    return differences


def _given(name: str, section: Section, row: Row) -> Values:
    for one, text in row.values.items():
        if text.strip() and one not in _fields(name, section):
            raise Refusal(f"this document has no place for the {one} here", one)
    return {one: _tidy(name, row.values.get(one, "")) for one in SECTIONS[name]}


def _apply(name: str, section: Section, differences: _Differences) -> None:
    for position, element, values, changed in differences.changed:
        with _at(name, position):
            section.change(element, values, changed)
    for position, values in differences.added:
        with _at(name, position):
            section.add(values)
    with _at(name, None):
        for element in differences.removed:
            section.remove(element)
        if differences != _Differences():
            section.finish()


@contextmanager
def _at(section: str, position: int | None) -> Iterator[None]:
    try:
        yield
    except Refusal as refusal:
        raise FormError(str(refusal), section, position, refusal.field) from None
