"""What a record refers to, and what refers to it. A record that the caller may not read is like a missing one."""

import re
from dataclasses import dataclass
from urllib.parse import unquote

from pygeoportal.model.entry import Entry
from pygeoportal.model.values.codes import in_words
from pygeoportal.model.values.links import full_address
from pygeoportal.model.values.parts import Relation
from pygeoportal.search import related
from pygeoportal.search.view import View

MOST_RELATED = 200
# In the address of a record's page, or of a catalogue's GetRecordById.
_NAMED_RECORD = re.compile(r"(?:/records/|[?&](?:id|uuid)=)([^?&#]+)", re.I)
_HEADINGS = {"": "Related", "IsPartOf": "Part of", "HasPart": "Parts", "IsDerivedFrom": "Derived from"}


@dataclass(frozen=True)
class Reference:
    """A record here, or else just what the document says."""

    entry: Entry | None
    title: str = ""
    target: str = ""

    @property
    def url(self) -> str:
        return full_address(self.target)


def references(entry: Entry, view: View) -> dict[str, list[Reference]]:
    """By a heading that says how they are related."""
    record, found = entry.record, dict[str, list[Reference]]()
    described = {text for one in record.related for text in (one.target, one.title)}
    stated = [Relation("IsPartOf", record.parent_id)] if record.parent_id not in {"", *described} else []
    stated += [*record.related, *(Relation("", text) for text in record.relations if text not in described)]
    for number, relation in enumerate(stated):
        other = _find(view, relation.target) if number < MOST_RELATED else None
        if not (other and other.id == entry.id):
            heading = _HEADINGS.get(relation.kind) or in_words(relation.kind).removeprefix("is ").capitalize()
            found.setdefault(heading, []).append(Reference(other, relation.title, relation.target))
    for heading, field in (("Parts", "parentIdentifier"), ("Served by", "operatesOn")):
        listed = {one.entry.id for one in found.get(heading, ()) if one.entry}
        if others := [Reference(other) for other in _referring(entry, view, field) if other.id not in listed]:
            found.setdefault(heading, []).extend(others)
    return found


def served_data(entry: Entry, view: View) -> list[Reference]:
    served = entry.record.service.operates_on if entry.record.service else ()
    return [
        Reference(
            _find(view, one.value) or _find(view, one.url) if number < MOST_RELATED else None,
            one.value if one.url and one.value != one.url else "",
            one.url or one.value,
        )
        for number, one in enumerate(served)
    ]


def _find(view: View, target: str) -> Entry | None:
    names = [target, *map(unquote, _NAMED_RECORD.findall(target)[:1])] if target else []
    return next(filter(None, map(view.find, names)), None)


def _referring(entry: Entry, view: View, field: str) -> list[Entry]:
    """Only those that may relate to it, or anyone could put a record on another's page."""
    others = view.search(related.having(field, entry.id), limit=MOST_RELATED).entries
    listed = (one for one in others if one.listed and one.id != entry.id)
    return [one for one in listed if one.facts.may_relate(entry.facts, in_document=True)]
