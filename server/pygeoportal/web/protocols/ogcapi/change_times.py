"""Our own change time in a list that is sorted by it, so that a harvester can tell where to stop."""

from collections.abc import Sequence
from typing import Any

from pygeoportal.model.entry import Entry
from pygeoportal.model.time import moments
from pygeoportal.query.tree import Sort

_NAME = "dateChanged"


def with_change_time(member: dict[str, Any], entry: Entry, order: Sequence[Sort]) -> dict[str, Any]:
    if not any(key.field and key.field.name == _NAME for key in order):
        return member
    stamp = {_NAME: moments.iso(entry.facts.changed)}
    return member | ({"properties": member["properties"] | stamp} if member.get("type") == "Feature" else stamp)
