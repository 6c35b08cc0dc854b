"""An entry's other versions, the metadata that describes it, and the citation that they make."""

from pygeoportal import limits
from pygeoportal.formats.citation import Citation
from pygeoportal.model.authority import refused_relations
from pygeoportal.model.entry import Entry, Facts
from pygeoportal.model.notices import Notice
from pygeoportal.query import patterns
from pygeoportal.query.fields import BY_NAME
from pygeoportal.query.tree import Like, Query, any_of
from pygeoportal.search.view import View
from pygeoportal.util.batches import batched

_MOST_DESCRIPTIONS = 50


def having(field: str, value: str) -> Query:
    return Like(BY_NAME[field], patterns.literal(value))


def ancestors(entry: Entry, view: View) -> list[str]:
    """The identifiers of all older versions, nearest first, whichever side states the link."""
    seen, generation = {entry.id: None}, [entry.id]
    while generation and len(seen) < limits.PAGE_SIZE:
        parents = [found.system.obsoletes for name in generation if (found := view.find(name))]
        for names in batched(generation, 500):
            replaced = view.search(any_of(having("obsoletedBy", name) for name in names), limit=limits.PAGE_SIZE)
            parents += [found.id for found in replaced.entries if _may_precede(found, entry, view)]
        generation = [name for name in dict.fromkeys(parents) if name and name not in seen]
        seen |= dict.fromkeys(generation)
    return list(seen)[1:]


def _may_precede(claimant: Entry, entry: Entry, view: View) -> bool:
    """Whether its being obsoleted by a version of this entry counts for that entry."""
    if not claimant.system.obsoleted_by:
        return True
    return claimant.facts.may_relate((view.find(claimant.system.obsoleted_by) or entry).facts)


def members(package: Entry, view: View, most: int) -> list[Entry]:
    """Those that a resource map names, even if it may not tie them, and those that it has tied by their series."""
    named = package.facts.package.members[:most] if package.facts.package else ()
    tests = [having("resourceMap", package.id), *(having("id", name) for name in named)]
    return view.search(any_of(tests), limit=most).entries


def successors(entry: Entry, view: View, most: int) -> list[Entry]:
    """The newer versions, nearest first."""
    found = {entry.id: entry}
    while (
        len(found) <= most and (name := entry.facts.obsoleted_by) and name not in found and (newer := view.find(name))
    ):
        entry = found[name] = newer
    return list(found.values())[1:]


def descriptions(entry: Entry, view: View) -> list[Entry]:
    """The science metadata of a data object or a package; any other entry describes itself."""
    found: list[Entry] = []
    if entry.facts.format_type == "RESOURCE":
        found = [one for one in members(entry, view, 500) if one.facts.format_type == "METADATA"][:_MOST_DESCRIPTIONS]
    elif entry.facts.format_type == "DATA":
        found = list(filter(None, map(view.find, entry.facts.ties.documented_by[:_MOST_DESCRIPTIONS])))
    return found or [entry]


def resolve(name: str, view: View) -> Entry | None:
    """The entry of an identifier, or the newest version of a series. A name stays with whoever had it first."""
    named, claims = view.find(name), _claims(name, view)
    since = min((claim.facts.series_since for claim in claims), default=0)
    versions = [claim for claim in claims if claim.facts.series_since == since]
    if named:
        is_first = (named.facts.named_since or named.number) <= since
        if is_first or not versions or any(named.facts.may_relate(one.facts) for one in versions):
            return named
    # What the operator has put into a series gives way only to someone who may change it.
    loaded = max((one for one in versions if one.facts.authority is None), key=_newness, default=None)
    if loaded and not loaded.facts.obsoleted_by:
        versions = [one for one in versions if one.facts.may_relate(loaded.facts)]
    return max(versions, key=_newness, default=None)


def _newness(version: Entry) -> tuple[bool, int]:
    return not version.facts.obsoleted_by, version.system.uploaded or version.facts.created


def warnings(entry: Entry, view: View) -> list[Notice]:
    def find(name: str) -> Facts | None:
        return found.facts if (found := view.find(name)) else None

    return refused_relations(entry.facts, find, lambda name: (claim.facts for claim in _claims(name, view)))


def _claims(series: str, view: View) -> list[Entry]:
    return view.search(having("seriesId", series), limit=limits.PAGE_SIZE).entries


def citation_of(entry: Entry, view: View, url: str, provider: str) -> Citation:
    records = [found.record for found in descriptions(entry, view)]
    return Citation.of(entry, records, len(ancestors(entry, view)), url, provider)
