"""Counting the categories of a query's matches, by their codes: Tantivy counts numbers three times as fast as text."""

import heapq
from collections.abc import Sequence
from typing import Any

from tantivy import Query

from pygeoportal.facets import categories
from pygeoportal.index.engine import Counting, Counts
from pygeoportal.index.tantivy import columns
from pygeoportal.index.tantivy.snapshot import Matches, Snapshot

_MOST_BUCKETS, _SPARE_BUCKETS = 50_000, 60
# Among fewer matches than these, most counts are equal, so all of them are needed anyway.
_MANY = 300
_MOST_PATHS = 30_000

# A code always means the same path, in any index.
_paths: dict[int, tuple[str, ...]] = {}


def count_categories(index: Snapshot, wanted: Sequence[Counting], matches: Matches) -> list[Counts]:
    found = _tallied(index, wanted, matches.query, briefly=matches.count > _MANY)
    found |= _tallied(index, [one for one in wanted if one not in found], matches.query, briefly=False)
    for one in set(wanted) - found.keys():
        terms = index.terms(columns.CATEGORIES, categories.term_prefix(one.facet), matches.query)
        paths = ((columns.category_path(term), count) for term, count in terms)
        found[one] = _fullest({path: count for path, count in paths if count and 0 < len(path) <= one.depth}, one.limit)
    return [found[one] for one in wanted]


def _tallied(index: Snapshot, wanted: Sequence[Counting], matches: Query, briefly: bool) -> dict[Counting, Counts]:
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
    found = {one: _exact(index, answers[str(at)], one) for at, one in enumerate(wanted)}
    return {one: counts for one, counts in found.items() if counts is not None}


def _exact(index: Snapshot, answer: dict[str, Any], wanted: Counting) -> Counts | None:
    """The buckets come fullest first."""
    buckets = answer["buckets"]
    own = [(one["key"], one["doc_count"]) for one in buckets if columns.depth_of(one["key"]) <= wanted.depth]
    least = own[wanted.limit - 1][1] if wanted.limit and len(own) >= wanted.limit else 0
    # Equal ones go by value, so the last run of them must be whole.
    if answer.get("doc_count_error_upper_bound") or (
        answer["sum_other_doc_count"] and least <= buckets[-1]["doc_count"]
    ):
        return None
    return _fullest({_path(index, wanted.facet, code): count for code, count in own if count >= least}, wanted.limit)


def _fullest(counts: Counts, limit: int | None) -> Counts:
    return dict(heapq.nsmallest(limit, counts.items(), key=lambda one: (-one[1], one[0]))) if limit else counts


def _path(index: Snapshot, facet: str, code: int) -> tuple[str, ...]:
    if (path := _paths.get(code)) is None:
        if len(_paths) > _MOST_PATHS:
            _paths.clear()
        term = index.terms(columns.CATEGORIES, columns.code_prefix(facet, code))[0][0]
        path = _paths[code] = columns.category_path(term)
    return path
