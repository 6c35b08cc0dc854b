"""CQL2: the syntax of `cql`, but a test of a missing value is unknown, and so is its negation."""

import re
from typing import Any

from lark import Tree

from pygeoportal.errors import RequestError
from pygeoportal.model.place.boxes import Box
from pygeoportal.query.fields import TEXT, Field, Kind
from pygeoportal.query.parsers.cql import CqlParser
from pygeoportal.query.tree import Exists, Like, Not, Query, all_of, any_of, check_depth, check_length

_NEVER_UNKNOWN = ("truth", "is_null", "existence")
_QUOTED = re.compile(r""""[^"]*+"|'(?:[^'\\]|''|\\.)*+'""", re.DOTALL)
_ESCAPES = {"'": "''", "a": "\a", "b": "\b", "t": "\t", "n": "\n", "v": "\v", "f": "\f", "r": "\r"}


def without_escapes(text: str) -> str:
    """CQL2 text with the backslash escapes of its strings resolved. Those of LIKE stay for the pattern."""

    def resolved(quoted: re.Match[str]) -> str:
        if quoted[0].startswith('"'):
            return quoted[0]
        return re.sub(r"\\(.)", lambda escape: _ESCAPES.get(escape[1], escape[0]), quoted[0])

    check_length(text)
    return _QUOTED.sub(resolved, text)


class Cql2Parser(CqlParser):
    """Parses what `without_escapes` or `cql_json.as_cql_text` gives."""

    like_matches_case = True

    def test(self, node: Tree[Any], depth: int = 1) -> Query:
        if node.data != "negation":
            return super().test(node, depth)
        check_depth(depth)
        return self._fails(node.children[1], depth + 1)

    def _fails(self, node: Tree[Any], depth: int) -> Query:
        """Where a test is false, which is not everywhere that it is not true."""
        check_depth(depth)
        match node.data:
            case "negation":
                return self.test(node.children[1], depth + 1)
            case "either" | "both":
                join = all_of if node.data == "either" else any_of
                return join(self._fails(part, depth + 1) for part in node.children)
        holds = self.test(node, depth)
        if node.data in _NEVER_UNKNOWN:
            return Not(holds)
        return all_of([*map(Exists, self._properties(node)), Not(holds)])

    def _properties(self, node: Tree[Any]) -> list[Field]:
        # The last argument of DWITHIN and BEYOND is a unit, which looks like a property.
        nodes = node.iter_subtrees_topdown()  # type: ignore[no-untyped-call]
        first = next((one for one in nodes if one.data == "name"), None)
        return [self._operand(first).subject] if first else []

    def _like(self, field: Field, pattern: str, match_case: bool) -> Query:
        # Prose keeps its line breaks, so a pattern may have them too.
        if field.kind is Kind.PROSE and field is not TEXT and "\n" in pattern:
            return Like(field, pattern, match_case)
        return super()._like(field, pattern, match_case)

    def _place(self, node: Tree[Any]) -> Any:
        place = super()._place(node)
        if not isinstance(place, Box) and not -90 <= place.bounds[1] <= place.bounds[3] <= 90:
            raise RequestError("a latitude must lie between -90 and 90")
        return place
