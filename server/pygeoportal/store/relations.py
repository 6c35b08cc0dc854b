"""Keeping each entry's ties (packages and newer versions) right, whatever the order of changes.

Ties are worked out afresh from the maps and versions that exist. One is made only if whoever stated it may
change the entry, and if all who may read the entry may also read the map or the version, since it would otherwise
tell them of that.
"""

from collections.abc import Iterable
from dataclasses import dataclass, field

from msgspec import structs

from pygeoportal.model.access import Authority
from pygeoportal.model.entry import Facts
from pygeoportal.model.system import SystemMetadata, Ties
from pygeoportal.store.remains import deleted_versions
from pygeoportal.store.transaction import Transaction

_NO_TIES = Ties()


@dataclass
class _Documentation:
    documents: dict[str, list[str]] = field(default_factory=dict)
    documented_by: dict[str, list[str]] = field(default_factory=dict)


def with_authority(facts: Facts, old: Facts | None, authority: Authority | None, transaction: Transaction) -> Facts:
    """Relations stand on the word of whoever last changed them. A series is joined only by one who may relate to it."""
    # A document may name its parent, or the data that it serves.
    if not old or old.digests != facts.digests:
        facts = structs.replace(facts, document_authority=authority)
    if old and _stated(old) == _stated(facts):
        return facts
    facts, series = structs.replace(facts, authority=authority), _series(facts)
    if series and not (old and _series(old) == series):
        versions = transaction.mentioning("series", series) + deleted_versions(series, transaction)
        joined = (other.series_since for other in versions if facts.may_relate(other))
        # Zero is of an entry that was given up, or that a migration has yet to reach.
        facts.series_since = min(filter(None, joined), default=transaction.next_change)
    return facts


def _stated(facts: Facts) -> tuple[object, ...]:
    system = facts.system or SystemMetadata()
    return system.series_id, system.obsoletes, system.obsoleted_by, facts.package


def _series(facts: Facts) -> str:
    return facts.system.series_id if facts.system else ""


def touched_by(facts: Facts) -> list[str]:
    """The identifiers and series whose ties an entry bears on."""
    older = [facts.system.obsoletes] if facts.system and facts.system.obsoletes else []
    return [*older, *filter(None, [_series(facts)]), *(facts.package.members if facts.package else ())]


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
    return [facts.id, series] if (series := _series(facts)) else [facts.id]


def _ties(transaction: Transaction, facts: Facts, indexed: dict[str, _Documentation]) -> Ties:
    maps: set[str] = set()
    documents: set[str] = set()
    documented_by: set[str] = set()
    for name in _names(facts):
        for holder in transaction.mentioning("member", name):
            if holder.id != facts.id and _may_tie(holder, facts) and _is_called(facts, name, transaction):
                if holder.id not in indexed:
                    indexed[holder.id] = _index(holder)
                maps.add(holder.id)
                documents.update(indexed[holder.id].documents.get(name, ()))
                documented_by.update(indexed[holder.id].documented_by.get(name, ()))
    newer = (other for other in transaction.mentioning("obsoletes", facts.id) if other.id != facts.id)
    successors = [other.id for other in newer if _may_tie(other, facts)]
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


def _is_called(facts: Facts, name: str, transaction: Transaction) -> bool:
    """Whether a name is its identifier, or that of a series which nobody claimed before it."""
    if name == facts.id:
        return True
    earlier = [other for other in transaction.mentioning("series", name) if other.series_since < facts.series_since]
    named = transaction.get(name)
    earlier += [named] if named and not named.deleted and not facts.may_relate(named) else []
    return not any(_as_open(other, facts) for other in earlier)


def _may_tie(holder: Facts, facts: Facts) -> bool:
    return holder.may_relate(facts) and _as_open(holder, facts)


def _as_open(one: Facts, other: Facts) -> bool:
    return one.rules.is_public or other.rules.readers <= one.rules.readers
