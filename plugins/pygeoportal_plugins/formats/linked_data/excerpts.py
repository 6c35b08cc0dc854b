"""Cutting a graph of many records into one small graph for each."""

from collections.abc import Collection, Sequence
from typing import TypeAlias

from pygeoportal.plugin import DocumentError, limits
from pygeoportal_plugins.formats.linked_data.graph import TYPE, Literal, Node, Value

Statements: TypeAlias = list[tuple[str, Value]]
# The record comes first.
Excerpt: TypeAlias = dict[Node, Statements]

# More references to records than this, from something that records share, are a list of its members.
_MEMBERS = 20
_BYTES_PER_STATEMENT = 30


class Cutter:
    """An excerpt has all that its record leads to, but of the `borders` only the properties that name them."""

    def __init__(self, borders: Collection[Node], naming: Sequence[str], crossing: str = "") -> None:
        self._borders, self._naming = borders, naming
        # A property whose values are taken whole, though they are borders.
        self._crossing = crossing
        self._known: dict[tuple[Node, bool], tuple[Statements, int]] = {}

    def excerpts(self, records: Sequence[Node], file_size: int) -> list[Excerpt]:
        allowed, found = limits.RDF_GROWTH * max(file_size, 2**20), []
        for record in records:
            excerpt, size = self._excerpt(record)
            found.append(excerpt)
            if (allowed := allowed - size) < 0:
                raise DocumentError(
                    f"its records share so much that they would be more than the limit of {limits.RDF_GROWTH} times "
                    "the size of the file"
                )
        return found

    def _excerpt(self, record: Node) -> tuple[Excerpt, int]:
        own = [(name, value) for name, values in record.properties.items() for value in values]
        excerpt, size, pending, whole = {record: own}, _size(own), [own], {record}
        for statements in pending:
            for name, value in statements:
                if isinstance(value, Literal) or name == TYPE or value in whole:
                    continue
                is_whole = value not in self._borders or name == self._crossing
                if is_whole or value not in excerpt:
                    excerpt[value], more = self._about(value, is_whole)
                    pending.append(excerpt[value])
                    size += more
                if is_whole:
                    whole.add(value)
        return excerpt, size

    def _about(self, node: Node, is_whole: bool) -> tuple[Statements, int]:
        if (node, is_whole) not in self._known:
            if is_whole:
                kept = (item for item in node.properties.items() if not self._lists_members(item[1]))
                found = [(name, value) for name, values in kept for value in values]
            else:
                found = [(name, value) for name in self._naming for value in node.values(name)]
            self._known[node, is_whole] = found, _size(found)
        return self._known[node, is_whole]

    def _lists_members(self, values: list[Value]) -> bool:
        return sum(value in self._borders for value in values) > _MEMBERS


def _size(statements: Statements) -> int:
    return sum(_BYTES_PER_STATEMENT + len(name) + len(value.text) for name, value in statements)
