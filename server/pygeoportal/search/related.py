"""An entry's other versions, the metadata that describes it, and the citation that they make."""

from pygeoportal import limits
from pygeoportal.formats.citation import Citation
from pygeoportal.model.entry import Entry
from pygeoportal.query import patterns
from pygeoportal.query.fields import BY_NAME
from pygeoportal.query.tree import Like, Query, all_of, any_of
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
            parents += [found.id for found in replaced.entries]
        generation = [name for name in dict.fromkeys(parents) if name and name not in seen]
        seen |= dict.fromkeys(generation)
    return list(seen)[1:]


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
        members = all_of([having("resourceMap", entry.id), having("formatType", "METADATA")])
        found = view.search(members, limit=_MOST_DESCRIPTIONS).entries
    elif entry.facts.format_type == "DATA":
        found = list(filter(None, map(view.find, entry.facts.ties.documented_by[:_MOST_DESCRIPTIONS])))
    return found or [entry]


def newest_in_series(series: str, view: View) -> Entry | None:
    versions = view.search(having("seriesId", series), limit=limits.PAGE_SIZE).entries
    return max(versions, key=lambda e: (not e.facts.obsoleted_by, e.system.uploaded or e.facts.created), default=None)


def citation_of(entry: Entry, view: View, url: str, provider: str) -> Citation:
    records = [found.record for found in descriptions(entry, view)]
    return Citation.of(entry, records, len(ancestors(entry, view)), url, provider)
