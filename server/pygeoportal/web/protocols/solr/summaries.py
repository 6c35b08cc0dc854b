"""Facets and statistics."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np

from pygeoportal import limits
from pygeoportal.errors import RequestError, located, quoted
from pygeoportal.model.time import moments
from pygeoportal.query import date_math
from pygeoportal.query.fields import BY_NAME, Field, Kind
from pygeoportal.query.parsers.local_parameters import check_local
from pygeoportal.query.tree import EVERYTHING, Exists, Not, Query, all_of, check_clauses
from pygeoportal.search.view import View
from pygeoportal.web.protocols.solr.parameters import FACET_OPTION, Parameters
from pygeoportal.web.protocols.solr.responses import Instant, Pairs
from pygeoportal.web.protocols.solr.selection import Selection

_STATISTICS = ("min", "max", "count", "missing", "sum", "sumOfSquares", "mean", "stddev")
_DISTINCT = ("countDistinct", "distinctValues", "cardinality")
# Prose has no whole values to count.
_COUNTED_AS = {"attribute": BY_NAME["attributeName"]}


def facets(parameters: Parameters, view: View, selection: Selection) -> dict[str, Any]:
    check_clauses(sum(len(parameters.all(f"facet.{kind}")) for kind in ("query", "field", "range")), "facet")
    each = partial(_each, parameters, view, selection)
    return {
        "facet_queries": {key: one.query_facet(text) for key, one, text in each("facet.query")},
        "facet_fields": {key: one.field_facet(name) for key, one, name in each("facet.field")},
        "facet_ranges": {key: one.range_facet(name) for key, one, name in each("facet.range")},
        "facet_intervals": {},
        "facet_heatmaps": {},
    }


def stats(parameters: Parameters, view: View, selection: Selection) -> dict[str, Any]:
    check_clauses(len(parameters.all("stats.field")), "stats")
    return {
        "stats_fields": {key: one.stats(name) for key, one, name in _each(parameters, view, selection, "stats.field")}
    }


def _each(given: Parameters, view: View, selection: Selection, kind: str) -> Iterator[tuple[str, "_Summary", str]]:
    """For each parameter of a kind: its key in the answer, what it is to summarise, and its field or query."""
    for written in given.all(kind):
        local, text = given.split(kind, written)
        if kind != "facet.query":
            text = local.pop("v", text).strip()
        key = local.pop("key", written if kind == "facet.query" else text)
        query = selection.without(local.pop("ex", "").split(","))
        local.pop("tag", None)
        if kind != "facet.query":
            own = (*_STATISTICS, *_DISTINCT) if kind == "stats.field" else [*filter(FACET_OPTION.fullmatch, local)]
            with located(kind):
                check_local(local, own)
        yield key, _Summary(replace(given, local=local), view, query), text


@dataclass(frozen=True)
class _Summary:
    parameters: Parameters
    view: View
    query: Query

    def query_facet(self, text: str) -> int:
        asked = replace(self.parameters, local={}).query("facet.query", text, dict(self.parameters.local))
        with located("facet.query"):
            return self.view.count(all_of([self.query, asked]))

    def stats(self, name: str) -> dict[str, Any]:
        """The usual ones, unless some are asked for by name."""
        given, field = self.parameters, self.parameters.field(name, "stats.field")
        found = self._usual_stats(field)
        named = {one: given.flag(one) for one in (*_STATISTICS, *_DISTINCT) if one in given.local}
        if any(named.get(one) for one in _DISTINCT):
            values = [_typed(field, value) for value in sorted(self._counts(field, self.query, "", "stats.field"))]
            found |= {"countDistinct": len(values), "distinctValues": values, "cardinality": len(values)}
        return {one: value for one, value in found.items() if named.get(one, not any(named.values()))}

    def _missing(self, field: Field) -> int:
        return self.view.count(all_of([self.query, Not(Exists(field))]))

    def _counts(self, field: Field, query: Query, prefix: str, parameter: str) -> dict[Any, int]:
        with located(parameter):
            found = self.view.value_counts(field, query, prefix)
        return {value: count for value, count in found if _text(field, value).startswith(prefix)}

    def field_facet(self, name: str) -> Pairs:
        given, field = self.parameters, self.parameters.field(name, "facet.field")
        field = _COUNTED_AS.get(field.name, field)
        limit, offset = given.number("facet.limit", 100, -(2**31), of=name), given.number("facet.offset", 0, of=name)
        # `facet.zeros` is the older way to ask for a least count of one.
        usual = 0 if given.flag("facet.zeros", "true", name) else 1
        least, prefix = given.number("facet.mincount", usual, of=name), given.get("facet.prefix", of=name)
        order = given.choice("facet.sort", ("count", "index", "true", "false"), "count" if limit > 0 else "index", name)
        by_count = order in ("count", "true")
        part, case = given.get("facet.contains", of=name), given.flag("facet.contains.ignoreCase", of=name)
        prepare = str.lower if case else str

        def counted(query: Query) -> dict[Any, int]:
            found = self._counts(field, query, prefix, "facet.field")
            return {v: n for v, n in found.items() if prepare(part) in prepare(_text(field, v))} if part else found

        counts = counted(self.query)
        if least == 0 and not (by_count and 0 <= limit <= len(counts) - offset):
            # Even the values that count zero come only from what the caller may read.
            counts = dict.fromkeys(counted(EVERYTHING), 0) | counts
        ordered = sorted(
            (item for item in counts.items() if item[1] >= least), key=lambda item: (-item[1] * by_count, item[0])
        )
        page = Pairs(
            (_text(field, value), count) for value, count in ordered[offset : offset + limit if limit >= 0 else None]
        )
        if given.flag("facet.missing", of=name):
            page.append((None, self._missing(field)))
        return page

    def range_facet(self, name: str) -> dict[str, Any]:
        given, field = self.parameters, self.parameters.field(name, "facet.range")
        if field.kind not in (Kind.INTEGER, Kind.FLOAT, Kind.DATE):
            raise RequestError(f"facet.range needs a number or a date, which {field.name} is not", "facet.range")
        with located("facet.range"):
            edges, gap = self._edges(name, field)
            values = np.sort(self.view.numbers(field, self.query))
        include = {word for value in given.all("facet.range.include", name) for word in value.split(",")} or {"lower"}
        other = {word for value in given.all("facet.range.other", name) for word in value.split(",")}
        if wrong := include - {"lower", "upper", "edge", "outer", "all"} | other - {
            "before",
            "after",
            "between",
            "all",
            "none",
        }:
            raise RequestError(f"facet.range.include or .other cannot be {quoted(min(wrong))}", "facet.range")

        def count(first: int, last: int) -> tuple[int, int]:
            """Where the values between two edges start and end."""
            with_low = bool(include & {"lower", "all", *["edge"] * (first == 0)})
            with_high = bool(include & {"upper", "all", *["edge"] * (last == len(edges) - 1)})
            start = np.searchsorted(values, edges[first], "left" if with_low else "right")
            return int(start), int(max(start, np.searchsorted(values, edges[last], "right" if with_high else "left")))

        least, spans = given.number("facet.mincount", 0, of=name), [count(n, n + 1) for n in range(len(edges) - 1)]
        counts = Pairs(
            (_text(field, edge), b - a) for edge, (a, b) in zip(edges, spans, strict=False) if b - a >= least
        )
        first, last = count(0, len(edges) - 1)
        outside = {"before": first, "after": len(values) - last, "between": last - first}
        if include & {"outer", "all"}:
            outside |= {"before": int((values <= edges[0]).sum()), "after": int((values >= edges[-1]).sum())}
        wanted = {word: number for word, number in outside.items() if other & {word, "all"} and "none" not in other}
        return {
            "counts": counts,
            "gap": gap,
            **wanted,
            "start": _typed(field, edges[0]),
            "end": _typed(field, edges[-1]),
        }

    def _edges(self, name: str, field: Field) -> tuple[list[Any], Any]:
        texts = [self.parameters.get(f"facet.range.{part}", of=name) for part in ("start", "end", "gap")]
        if not all(texts):
            raise RequestError("facet.range.start, facet.range.end and facet.range.gap are all needed")
        start: Any
        end: Any
        gap: Any
        if field.kind is Kind.DATE:
            start, end = (date_math.evaluate(text, self.parameters.now) for text in texts[:2])
            gap = texts[2].replace(" ", "+")
        else:
            start, end, gap = (self.parameters.comparisons.number(field, text) for text in texts)
        if end < start:
            raise RequestError("facet.range.end is before facet.range.start")
        edges = [start]
        while edges[-1] < end:
            edges.append(date_math.shift(edges[-1], gap) if field.kind is Kind.DATE else start + len(edges) * gap)
            if edges[-1] <= edges[-2] or len(edges) > limits.FACET_RANGES + 1:
                raise RequestError(
                    f"facet.range.gap must advance, and within the limit of {limits.FACET_RANGES:,} ranges"
                )
        if self.parameters.flag("facet.range.hardend", of=name):
            edges[-1] = end
        return edges, gap

    def _usual_stats(self, field: Field) -> dict[str, Any]:
        missing = self._missing(field)
        if not field.is_number:
            counts = self._counts(field, self.query, "", "stats.field")
            extremes = {"min": min(counts, default=None), "max": max(counts, default=None)}
            return {**extremes, "count": sum(counts.values()), "missing": missing}
        with located("stats.field"):
            values = self.view.numbers(field, self.query)
        low, high, mean = (
            None
            if not len(values)
            else _typed(field, int(of(values)))
            if field.kind is Kind.DATE
            else float(of(values))
            for of in (np.min, np.max, np.mean)
        )
        sums = {"sum": float(values.sum()), "sumOfSquares": float((values**2).sum())}
        spread = float(values.std(ddof=1)) if len(values) > 1 else 0.0
        return {
            "min": low,
            "max": high,
            "count": len(values),
            "missing": missing,
            **sums,
            "mean": mean,
            "stddev": spread,
        }


def _typed(field: Field, value: Any) -> Any:
    return Instant(moments.iso(value)) if field.kind is Kind.DATE else value


def _text(field: Field, value: Any) -> str:
    if field.kind is Kind.BOOLEAN:
        return "true" if value else "false"
    return str(float(value) if field.kind is Kind.FLOAT else field.shown(value))
