"""Counting the categories of a query's matches."""

from collections.abc import Sequence
from typing import Any

from tantivy import Query

from pygeoportal.facets import categories
from pygeoportal.index.engine import Counting, Counts
from pygeoportal.index.tantivy import columns
from pygeoportal.index.tantivy.snapshot import Matches, Snapshot

# Up to one record in so many, facets are counted match by match; beyond that, category by category.
_FEW = 2
_MOST_BUCKETS, _SPARE_BUCKETS = 50_000, 60
_MANY = 500

_Terms = list[tuple[str, int]]


def count_categories(index: Snapshot, wanted: Sequence[Counting], known: Matches) -> list[Counts]:
    total, matches = known.count, known.query
    found: dict[Counting, _Terms] = {}
    if total <= index.searcher.num_docs // _FEW:
        # Among few matches most counts are equal, so all of them are needed anyway.
        found |= _tallied(index, [one for one in wanted if total > _MANY or not one.limit], matches, True)
        found |= _tallied(index, [one for one in wanted if one not in found], matches, False)
    for one in set(wanted) - found.keys():
        found[one] = index.terms(columns.facet_column(one.facet), _prefix(one), matches, one.limit)
    return [
        {path: n for term, n in found[one] if n and 0 < len(path := categories.path_of(term)) <= one.depth}
        for one in wanted
    ]


def _prefix(wanted: Counting) -> str:
    return categories.term_prefix(wanted.facet, 1 if wanted.depth == 1 else None)


def _tallied(index: Snapshot, wanted: list[Counting], matches: Query, briefly: bool) -> dict[Counting, _Terms]:
    """In one pass over the matches. A facet is left out if the answer may not be exact."""
    aggregations = {}
    for at, one in enumerate(wanted):
        size = min(one.limit + _SPARE_BUCKETS, _MOST_BUCKETS) if one.limit and briefly else _MOST_BUCKETS
        terms = {"field": columns.facet_column(one.facet), "size": size, "segment_size": _MOST_BUCKETS}
        aggregations[str(at)] = {"terms": terms}
    try:
        answers = index.searcher.aggregate(matches, aggregations) if wanted else {}
    except ValueError:
        return {}
    found = {one: _exact(answers[str(at)], one) for at, one in enumerate(wanted)}
    return {one: terms for one, terms in found.items() if terms is not None}


def _exact(answer: dict[str, Any], wanted: Counting) -> _Terms | None:
    counts, prefix = [(one["key"], one["doc_count"]) for one in answer["buckets"]], _prefix(wanted)
    own = [one for one in counts if one[0].startswith(prefix)]
    if wanted.limit:
        own = sorted(own, key=lambda one: (-one[1], one[0]))[: wanted.limit]
    # Equal ones go by value, so the last run of them must be whole.
    is_whole = not answer["sum_other_doc_count"] or (len(own) == wanted.limit and own[-1][1] > counts[-1][1])
    return own if is_whole and not answer.get("doc_count_error_upper_bound") else None
