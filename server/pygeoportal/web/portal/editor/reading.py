"""From what was typed to the rows of a document, with each mistake at its field."""

import re
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field

from pygeoportal.facets.thesauri import Thesauri
from pygeoportal.formats.form import SECTIONS, SINGLE, Form, FormError, Row
from pygeoportal.model.text.strings import xml_safe
from pygeoportal.model.values.licences import known_licence
from pygeoportal.model.values.links import is_safe
from pygeoportal.web.portal.editor.periods import read_periods
from pygeoportal.web.portal.editor.typed import FIELDS, Typed, TypedRow

_ORCID = re.compile(r"(?:https?://orcid\.org/)?((?:\d{4}-){3}\d{3}[\dX])")
_EMAIL = re.compile(r"[^@\s]+@[^@\s]+\.[^@\s]+")
_DEGREES = {"west": 180, "south": 90, "east": 180, "north": 90}
# Without one of these, a row says nothing.
_NEEDED = {"people": ("name", "organisation"), "links": ("url",), "attributes": ("name",)}

# By section, the place of a row in the page, and its field. With no row, a mistake is the section's.
Faults = dict[tuple[str, int | None, str], str]


@dataclass
class Reading:
    form: Form
    faults: Faults = field(default_factory=dict)
    # For each row of the form, its place in the page.
    places: dict[str, list[int]] = field(default_factory=dict)

    def blame(self, error: FormError) -> None:
        places = self.places.get(error.section, [])
        place = places[error.position] if error.position is not None and error.position < len(places) else None
        name = error.field if error.field in FIELDS[error.section] else FIELDS[error.section][0]
        self.faults[error.section, place, "" if place is None else name] = str(error)


def read_typed(typed: Typed, document: Form, thesauri: Thesauri) -> Reading:
    """Only what has changed is judged, so that an old record's oddities do not stand in the way of mending a title."""
    rows, before = dict(document.rows), Typed.of(document)
    reading = Reading(Form(rows, document.fields))
    for section in filter(typed.has_changed, SECTIONS):
        found: list[Row] = []
        for row in typed.rows[section][: 1 if section in SINGLE else None]:
            old, shown = Row({}), dict[str, str]()
            if row.origin is not None and row.origin < len(before.rows[section]):
                old, shown = document.rows[section][row.origin], dict(before.rows[section][row.origin].values)
            changed = {name: text for name, text in row.values.items() if text != shown.get(name, "")}
            faults = _faults(section, row, changed)
            reading.faults |= {(section, row.place, name): fault for name, fault in faults.items()}
            updates = [] if faults else _updates(section, changed, thesauri)
            found += [Row({**old.values, **one}, "" if n else old.key) for n, one in enumerate(updates)]
            reading.places.setdefault(section, []).extend([row.place] * len(updates))
        rows[section] = tuple(found)
    if not rows.get("title") and (document.rows.get("title") or not document.rows):
        reading.faults.setdefault(("title", 0, "text"), "a record needs a title")
    return reading


def _faults(section: str, row: TypedRow, changed: Mapping[str, str]) -> dict[str, str]:
    faults = {name: fault for name, text in changed.items() if (fault := _fault(section, name, text))}
    needed = _NEEDED.get(section, ())
    if changed and needed and not any(row.values[name] for name in needed):
        faults[needed[0]] = "this is needed" if len(needed) == 1 else "give a name or an organisation"
    if changed and section == "boxes":
        faults |= {name: "a box needs all four sides" for name in _DEGREES if not row.values[name]}
        with suppress(ValueError):
            if _number(row.values["south"]) > _number(row.values["north"]):
                faults.setdefault("south", "it lies north of the northern side")
    return faults


def _fault(section: str, name: str, text: str) -> str:
    if not text:
        return ""
    if xml_safe(text) != text:
        return "it holds a control character, which a record cannot"
    if section == "periods":
        try:
            read_periods(text)
        except ValueError as error:
            return str(error)
    if name in _DEGREES and not (
        re.fullmatch(r"[-+−]?[0-9]{1,3}([.,][0-9]*)?", text) and abs(_number(text)) <= _DEGREES[name]
    ):
        return f"give degrees from -{_DEGREES[name]} to {_DEGREES[name]}"
    if name == "email" and not _EMAIL.fullmatch(text):
        return "this is no mail address"
    if name == "orcid" and not _ORCID.fullmatch(text):
        return "an ORCID is like 0000-0002-1825-0097"
    if name == "url" and (" " in text or "://" not in text or not is_safe(text)):
        return "give a whole address, such as https://example.org/data.csv"
    return ""


def _updates(section: str, changed: Mapping[str, str], thesauri: Thesauri) -> list[dict[str, str]]:
    """The document's fields that change with these; for several rows, if a text names several periods."""
    if not changed:
        return [{}]
    match section:
        case "periods":
            return [{"begin": begin, "end": end} for begin, end in read_periods(changed["text"])]
        case "keywords":
            uri, scheme = thesauri.concept_named(changed["text"])
            return [{"text": changed["text"], "uri": uri, "thesaurus": scheme}]
        case "licence":
            known = known_licence(changed["name"])
            return [{"name": changed["name"], "url": known.url if known else ""}]
        case "boxes":
            return [{name: repr(_number(text)) for name, text in changed.items()}]
    orcid = _ORCID.fullmatch(changed.get("orcid", ""))
    return [{**changed, **({"orcid": f"https://orcid.org/{orcid[1]}"} if orcid else {})}]


def _number(text: str) -> float:
    return float(text.replace(",", ".").replace("−", "-"))
