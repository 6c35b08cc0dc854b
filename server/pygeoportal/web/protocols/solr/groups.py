"""Solr's result grouping."""

from collections.abc import Iterator
from typing import Any

from pygeoportal import limits
from pygeoportal.errors import RequestError, quoted
from pygeoportal.index.engine import Page
from pygeoportal.model.entry import Entry
from pygeoportal.query.fields import Field, IntervalBound, Kind
from pygeoportal.query.tree import AnyValue, Boost, Exists, Not, Query, Range, Satisfies, all_of, check_clauses
from pygeoportal.search.view import View
from pygeoportal.web import heavy
from pygeoportal.web.protocols.solr.documents import Documents
from pygeoportal.web.protocols.solr.parameters import Parameters
from pygeoportal.web.protocols.solr.responses import DocList, Instant

# Matches read at a time in the search for further groups.
_GLANCE = 100


class Groups:
    def __init__(self, parameters: Parameters, view: View, query: Query, documents: Documents) -> None:
        self._given, self._view, self._query, self._documents = parameters, view, query, documents
        self._start, self._rows = parameters.number("start", 0), parameters.number("rows", 10, most=limits.PAGE_SIZE)
        self._sort = parameters.sort()
        self._inner_sort = parameters.sort("group.sort") if parameters.get("group.sort") else self._sort
        self._is_main = parameters.flag("group.main")
        self._is_flat = self._is_main or parameters.choice("group.format", ("grouped", "simple"), "grouped") == "simple"
        self._offset = parameters.number("group.offset", 0)
        self._limit = parameters.number("group.limit", 1, -(2**31), limits.PAGE_SIZE)
        self._taken = 0

    def answer(self) -> dict[str, Any]:
        names, texts = self._given.all("group.field"), self._given.all("group.query")
        if not (names or texts):
            raise RequestError("group=true needs a group.field or a group.query", "group")
        if self._given.get("cursorMark"):
            raise RequestError("a cursorMark cannot be used with groups", "cursorMark")
        if self._is_main and len(names + texts) > 1:
            raise RequestError("group.main takes just one group.field or group.query", "group.main")
        check_clauses(len(names + texts), "group")
        grouped = {name: self._by_field(name) for name in names} | {text: self._by_query(text) for text in texts}
        return {"response": next(iter(grouped.values()))["doclist"]} if self._is_main else {"grouped": grouped}

    def _by_query(self, text: str) -> dict[str, Any]:
        members = self._narrowed(self._given.query("group.query", text))
        page = self._page(members, self._start, self._rows) if self._is_flat else self._page(members)
        start = self._start if self._is_flat else self._offset
        return {"matches": self._view.count(self._query), "doclist": self._listed(page, start, members)}

    def _by_field(self, name: str) -> dict[str, Any]:
        field = self._given.field(name, "group.field")
        if field.multiple or not (field.has_terms or field.is_number) or isinstance(field, IntervalBound):
            raise RequestError(
                f"group.field needs a field of one whole value, which {quoted(name)} is not", "group.field"
            )
        found: dict[str, Any] = {"matches": self._view.count(self._query)}
        if self._given.flag("group.ngroups"):
            counts = [count for _, count in self._view.value_counts(field, self._query)]
            found["ngroups"] = len(counts) + (sum(counts) < found["matches"])
        if self._is_flat:
            return found | {"doclist": self._flattened(field, found["matches"])}
        found["groups"] = []
        for value in [*self._values(field)][self._start :]:
            members = self._narrowed(_having(field, value))
            shown = Instant(field.shown(value)) if field.kind is Kind.DATE and value is not None else value
            found["groups"].append(
                {"groupValue": shown, "doclist": self._listed(self._page(members), self._offset, members)}
            )
        return found

    def _flattened(self, field: Field, total: int) -> DocList:
        """Here `start` and `rows` count documents."""
        entries: list[Entry] = []
        end = self._start + self._rows
        for value in self._values(field):
            room = end - len(entries) if self._limit < 0 else min(self._limit, end - len(entries))
            entries += self._page(self._narrowed(_having(field, value)), self._offset, room).entries
            if len(entries) >= end:
                break
        return self._listed(Page(total, entries[self._start :]), self._start, self._query)

    def _values(self, field: Field) -> Iterator[Any]:
        """Those of the groups to the end of the page, each where its first match stands. None is that of no value."""
        seen: dict[Any, None] = {}
        wanted = self._start + self._rows
        while len(seen) < wanted:
            page = self._view.search(self._narrowed(_other_than(field, [*seen])), self._sort, 0, _GLANCE)
            before = len(seen)
            for entry in page.entries:
                if (value := next(iter(field.values(entry)), None)) not in seen and len(seen) < wanted:
                    if len(seen) == limits.GROUPS:
                        raise RequestError(f"start and rows reach beyond the limit of {limits.GROUPS:,} groups", "rows")
                    seen[value] = None
                    yield value
            if page.total <= _GLANCE or len(seen) == before:
                return

    def _narrowed(self, test: Query) -> Query:
        return all_of([self._query, Boost(test, 0)])

    def _page(self, members: Query, offset: int | None = None, limit: int | None = None) -> Page:
        offset, limit = self._offset if offset is None else offset, self._limit if limit is None else limit
        held = max(self._view.count(members) - offset, 0)
        size = held if limit < 0 else min(held, limit)
        self._taken += size
        if self._taken > limits.PAGE_SIZE:
            raise RequestError(f"the groups hold more than the limit of {limits.PAGE_SIZE:,} documents", "group.limit")
        heavy.admit_records(self._taken)
        heavy.check_caller()
        return self._view.search(members, self._inner_sort, offset, size)

    def _listed(self, page: Page, start: int, among: Query) -> DocList:
        return self._documents.listed([page.entries], page.total, start, among)


def _having(field: Field, value: Any) -> Query:
    if value is None:
        return Not(Exists(field))
    return AnyValue(field, (value,)) if field.has_terms else Range(field, value, value)


def _other_than(field: Field, values: list[Any]) -> Query:
    given = [value for value in values if value is not None]
    tests: list[Query] = [Exists(field)] if None in values else []
    if field.has_terms:
        tests.append(Not(AnyValue(field, tuple(given))))
    elif given:
        texts = {str(field.shown(float(value) if field.kind is Kind.FLOAT else value)) for value in given}
        tests.append(Not(Satisfies(field, texts.__contains__)))
    return all_of(tests)
