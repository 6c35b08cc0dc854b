"""The relations that an entry states but may not make, for the warnings that it gets."""

from collections.abc import Callable, Iterable

from pygeoportal.errors import quoted
from pygeoportal.model.entry import Facts
from pygeoportal.model.notices import Concern, Notice
from pygeoportal.model.system import SystemMetadata

_MOST_NAMED = 5


def refused_relations(
    facts: Facts, find: Callable[[str], Facts | None], in_series: Callable[[str], Iterable[Facts]]
) -> list[Notice]:
    """Both functions give only what whoever sees the warnings may read."""
    if facts.authority is None:
        return []
    system, messages = facts.system or SystemMetadata(), []
    stated = {"obsoletes": [system.obsoletes], "obsoletedBy": [system.obsoleted_by]}
    stated["the resource map"] = list(facts.package.members if facts.package else ())
    for relation, names in stated.items():
        others = (other for name in names if name and (other := find(name)))
        if refused := [quoted(other.id) for other in others if not facts.may_relate(other)]:
            more = f" and {len(refused) - _MOST_NAMED} more" if len(refused) > _MOST_NAMED else ""
            messages.append(f"{relation} has no effect on {', '.join(refused[:_MOST_NAMED])}{more}")
    if system.series_id and any(other.series_since < facts.series_since for other in in_series(system.series_id)):
        messages.append(f"the series {quoted(system.series_id)} is another's, and does not lead here")
    if (rivals := list(in_series(facts.id))) and all(
        other.series_since < facts.named_since and not facts.may_relate(other) for other in rivals
    ):
        messages.append("its identifier is the name of another's series, and does not lead here")
    return [Notice(Concern.AUTHORITY, f"{message}: that needs changePermission") for message in messages]
