"""The sets: one for each type of record and each harvest site, such as `type:dataset` and `site:example.org~2Fcsw`."""

from typing import NamedTuple
from urllib.parse import quote, unquote

from pygeoportal.model.entry import Entry
from pygeoportal.query.fields import BY_NAME, HARVEST_SITE, Field
from pygeoportal.query.tree import EVERYTHING, NOTHING, AnyValue, Exists, Query
from pygeoportal.search.view import View


class _Branch(NamedTuple):
    field: Field
    name: str
    # What the name of each of its sets begins with.
    lead: str


_BRANCHES = {
    "type": _Branch(BY_NAME["type"], "Records that have a type", "Type"),
    "site": _Branch(HARVEST_SITE, "Harvested records", "Harvested from"),
}


def set_names(view: View) -> dict[str, str]:
    """By setSpec, of the sets that hold a record which the caller may read."""
    names = {}
    for top, branch in _BRANCHES.items():
        if values := sorted(value for value, _ in view.value_counts(branch.field, EVERYTHING)):
            names[top] = branch.name
            names |= {_spec(top, value): f"{branch.lead} {value}" for value in values}
    return names


def sets_of(entry: Entry) -> list[str]:
    return [_spec(top, value) for top, branch in _BRANCHES.items() for value in branch.field.values(entry)]


def members(spec: str) -> Query:
    top, _, escaped = spec.partition(":")
    if top not in _BRANCHES:
        return NOTHING
    field = _BRANCHES[top].field
    return AnyValue(field, (unquote(escaped.replace("~", "%")),)) if escaped else Exists(field)


def _spec(top: str, value: str) -> str:
    """Escaped as in a URL, but with `~`, since a setSpec cannot hold `%`."""
    return f"{top}:{quote(value, safe='').replace('~', '%7E').replace('%', '~')}"
