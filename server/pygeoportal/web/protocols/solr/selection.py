"""What a Solr request searches for: `q` and its filters, any of which a facet may leave out by its tag."""

from collections.abc import Collection, Iterator
from typing import NamedTuple

from pygeoportal.query.fields import BY_NAME
from pygeoportal.query.tree import Boost, Joined, Query, Scope, all_of, leaves
from pygeoportal.web import context
from pygeoportal.web.protocols.solr.parameters import Parameters


class _Part(NamedTuple):
    query: Query
    tags: frozenset[str] = frozenset()


class Selection:
    def __init__(self, parameters: Parameters) -> None:
        filters = [_tagged(parameters, "fq", text) for text in parameters.all("fq")]
        # DataONE's clients ask for archived records with `archived=archived:*`.
        filters += [
            _tagged(parameters, "archived", t if ":" in t else f"archived:{t}") for t in parameters.all("archived")
        ]
        filters.append(
            _Part(context.catalog().facets.drill_down(parameters.all("facet.q"), parameters.all("facet.any")))
        )
        self._parts = [_tagged(parameters, "q", parameters.get("q"))]
        self._parts += [_Part(Boost(query, 0), tags) for query, tags in filters]
        self.main = self._parts[0].query
        self.query = self.without(())

    def without(self, tags: Collection[str]) -> Query:
        return all_of(part.query for part in self._parts if part.tags.isdisjoint(tags))

    @property
    def scope(self) -> Scope:
        asked = any(getattr(test, "field", None) is BY_NAME["archived"] for test in _tests(self.query))
        return Scope.ALL if asked else Scope.UNARCHIVED


def _tagged(parameters: Parameters, name: str, text: str) -> _Part:
    local, rest = parameters.split(name, text)
    tags = frozenset(local.pop("tag", "").split(",")) - {""}
    return _Part(parameters.query(name, rest, local), tags)


def _tests(query: Query) -> Iterator[Query]:
    for test in leaves(query):
        yield from _tests(test.part) if isinstance(test, Joined) else [test]
