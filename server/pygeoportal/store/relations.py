"""Keeping each entry's ties (packages and newer versions) right, whatever the order of changes.

Ties are worked out afresh from the maps and versions that exist. One is made only if all who may read the
entry may also read the map or the version, since it would otherwise tell them of that.
"""

from collections.abc import Iterable
from dataclasses import dataclass, field

from msgspec import structs

from pygeoportal.model.entry import Facts
from pygeoportal.model.system import Ties
from pygeoportal.store.transaction import Transaction

_NO_TIES = Ties()


@dataclass
class _Documentation:
    documents: dict[str, list[str]] = field(default_factory=dict)
    documented_by: dict[str, list[str]] = field(default_factory=dict)


def touched_by(facts: Facts) -> list[str]:
    """The identifiers and series whose ties an entry bears on."""
    older = [facts.system.obsoletes] if facts.system and facts.system.obsoletes else []
    return [*older, *(facts.package.members if facts.package else ())]


def update_relations(transaction: Transaction, changed: Iterable[str], touched: Iterable[str], now: int) -> None:
    """Renew the ties of the entries that changed, and of those that they bear or bore on."""
    touched = list(touched)
    transaction.prefetch(touched)
    transaction.prefetch_mentions(("series", name) for name in touched)
    in_series = (facts.id for name in touched for facts in transaction.mentioning("series", name))
    found = map(transaction.get, dict.fromkeys([*changed, *touched, *in_series]))
    entries = [facts for facts in found if facts and not facts.deleted]
    transaction.prefetch_mentions(("member", name) for facts in entries for name in _names(facts))
    transaction.prefetch_mentions(("obsoletes", facts.id) for facts in entries)
    indexed: dict[str, _Documentation] = {}
    for facts in entries:
        if (ties := _ties(transaction, facts, indexed)) != facts.ties:
            transaction.save(structs.replace(facts, ties=ties).after(facts, now))


def _names(facts: Facts) -> list[str]:
    return [facts.id, facts.system.series_id] if facts.system and facts.system.series_id else [facts.id]


def _ties(transaction: Transaction, facts: Facts, indexed: dict[str, _Documentation]) -> Ties:
    maps: set[str] = set()
    documents: set[str] = set()
    documented_by: set[str] = set()
    for name in _names(facts):
        for holder in transaction.mentioning("member", name):
            if holder.id != facts.id and _as_open(holder, facts):
                if holder.id not in indexed:
                    indexed[holder.id] = _index(holder)
                maps.add(holder.id)
                documents.update(indexed[holder.id].documents.get(name, ()))
                documented_by.update(indexed[holder.id].documented_by.get(name, ()))
    newer = (other for other in transaction.mentioning("obsoletes", facts.id) if other.id != facts.id)
    # Nobody can retire another's record by claiming to replace it.
    successors = [other.id for other in newer if other.owner == facts.owner and _as_open(other, facts)]
    if not (maps or successors):
        return _NO_TIES
    return Ties(
        tuple(sorted(maps)), tuple(sorted(documents)), tuple(sorted(documented_by)), min(successors, default="")
    )


def _index(holder: Facts) -> _Documentation:
    indexed = _Documentation()
    for metadata, data in holder.package.documentation if holder.package else ():
        indexed.documents.setdefault(metadata, []).append(data)
        indexed.documented_by.setdefault(data, []).append(metadata)
    return indexed


def _as_open(one: Facts, other: Facts) -> bool:
    return one.rules.is_public or other.rules.readers <= one.rules.readers
