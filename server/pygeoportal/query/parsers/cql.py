"""CQL and ECQL text, parsed into the query tree. `cql2` has what CQL2 means otherwise."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any, ClassVar, cast

import shapely
from lark import Token, Tree
from shapely.errors import ShapelyError

from pygeoportal.errors import RequestError, quoted
from pygeoportal.model.place.boxes import Box
from pygeoportal.model.place.footprint import Geometry
from pygeoportal.query import patterns, places
from pygeoportal.query.comparisons import FUNCTIONS, MIRRORED, Comparisons, Operator, through_functions
from pygeoportal.query.fields import FOOTPRINT, Field, Kind
from pygeoportal.query.parsers import grammars
from pygeoportal.query.parsers.ogc_filter import property_field
from pygeoportal.query.tree import EVERYTHING, NOTHING, Exists, Not, Query, all_of, any_of, check_depth

_SIGNS = {"!=": "<>", "==": "="}
_FOLDING = ("casei", "accenti")
_TEMPORAL = {"t_intersects": "intersects", "t_during": "during", "t_after": "after", "t_before": "before"}
_TEMPORAL |= {"t_equals": "equals", "tequals": "equals", "t_disjoint": "disjoint"}


@dataclass(frozen=True)
class _Operand:
    """A property, perhaps seen through functions, or else a literal."""

    field: Field | None = None
    functions: tuple[str, ...] = ()
    text: str = ""
    folded: bool = False

    @property
    def subject(self) -> Field:
        if self.field is None:
            raise RequestError(f"expected a property name, not {quoted(self.text)}")
        return self.field

    @property
    def literal(self) -> str:
        if self.field:
            raise RequestError(f"expected a literal in single quotes, not the property {self.field.name}")
        return self.text


@dataclass(frozen=True)
class CqlParser:
    comparisons: Comparisons
    axes: places.Axes
    crs: str = ""
    field_of: Callable[[str], Field] = property_field
    # CQL2's LIKE minds case; CSW's never has.
    like_matches_case: ClassVar[bool] = False

    def parse(self, text: str) -> Query:
        return self.test(grammars.parse("cql", text))

    def test(self, node: Tree[Any], depth: int = 1) -> Query:
        parts: list[Any] = node.children
        match node.data:
            case "either" | "both" | "negation":
                check_depth(depth)
                inner = [self.test(part, depth + 1) for part in parts if isinstance(part, Tree)]
                return Not(inner[0]) if node.data == "negation" else (all_of if node.data == "both" else any_of)(inner)
            case "truth":
                return EVERYTHING if parts[0].lower() in ("true", "include") else NOTHING
            case "comparison":
                sign = cast(Operator, _SIGNS.get(parts[1], str(parts[1])))
                return self._compare(self._operand(parts[0]), sign, self._operand(parts[2]))
            case "is_null":
                present = Exists(self._operand(parts[0]).subject)
                return present if parts[1] else Not(present)
            case "existence":
                present = Exists(self._operand(parts[0]).subject)
                return present if parts[1].lower() == "exists" else Not(present)
            case "temporal":
                return self._temporal(parts[1].lower(), parts[0], parts[2])
            case "test_call":
                name, *arguments = parts[0].children
                return self._call(name.lower(), arguments)
            case "like" | "between" | "among":
                subject, found = self._operand(parts[0]), self._negatable(node)
                return all_of([Exists(subject.subject), Not(found)]) if parts[1] else found
        raise RequestError("expected a test, not a value")

    def _negatable(self, node: Tree[Any]) -> Query:
        subject, rest = self._operand(node.children[0]), node.children[2:]
        if node.data == "among":
            return any_of(self._compare(subject, "=", self._operand(choice)) for choice in rest)
        if node.data == "between":
            low, high = map(self._operand, rest)
            if subject.functions:
                return all_of([self._compare(subject, ">=", low), self._compare(subject, "<=", high)])
            return self.comparisons.between(subject.subject, low.literal, high.literal)
        word: Any = rest[0]
        wanted = self._operand(rest[1])
        pattern = patterns.read_pattern(wanted.literal, "%", "_", "\\")
        match_case = self.like_matches_case and word.lower() == "like" and not (subject.folded or wanted.folded)
        if subject.functions:
            return through_functions(subject.subject, subject.functions, "like", pattern, match_case)
        return self._like(subject.subject, pattern, match_case)

    def equal(self, field: Field, literal: str, match_case: bool = True) -> Query:
        if field.kind is Kind.PROSE:
            return self._like(field, patterns.literal(literal), match_case)
        return self.comparisons.compare(field, "=", literal, match_case)

    def _like(self, field: Field, pattern: str, match_case: bool) -> Query:
        return self.comparisons.like(field, pattern, match_case)

    def _compare(self, left: _Operand, sign: Operator, right: _Operand) -> Query:
        if right.field and not left.field:
            left, right, sign = right, left, MIRRORED[sign]
        match_case = not (left.folded or right.folded)
        if left.functions:
            return through_functions(left.subject, left.functions, sign, right.literal, match_case)
        if sign in ("=", "<>"):
            equal = self.equal(left.subject, right.literal, match_case)
            return equal if sign == "=" else all_of([Exists(left.subject), Not(equal)])
        return self.comparisons.compare(left.subject, sign, right.literal, match_case)

    def _temporal(self, name: str, left: Any, right: Any) -> Query:
        subject, other, name = self._operand(left), self._operand(right), _TEMPORAL.get(name, name)
        if other.field and name != "during":
            subject, other, name = other, subject, {"after": "before", "before": "after"}.get(name, name)
        return self.comparisons.temporal(subject.subject, name, other.literal.split("/"))

    def _call(self, name: str, arguments: list[Any]) -> Query:
        if name in _TEMPORAL and len(arguments) == 2:
            return self._temporal(name, *arguments)
        name = name.removeprefix("s_")
        if name not in places.OPERATORS:
            raise RequestError(f"the operator {quoted(name)} is not supported, or has the wrong number of arguments")
        if len(arguments) == 2 and arguments[1].data == "name":
            arguments, name = arguments[::-1], {"within": "contains", "contains": "within"}.get(name, name)
        if self._operand(arguments[0]).subject is not FOOTPRINT:
            raise RequestError(f"{name.upper()} needs the geometry as its property")
        try:
            if name == "bbox" and len(arguments) in (5, 6):
                crs = self._operand(arguments[5]).literal if len(arguments) == 6 else self.crs
                return places.relate(name, self.axes.box(Box(*self._numbers(arguments[1:5])), crs))
            if name in ("dwithin", "beyond") and len(arguments) == 4:
                units = str(arguments[3].children[0]).strip("'")
                return places.relate(name, self._place(arguments[1]), self._numbers(arguments[2:3])[0], units)
            if name not in ("dwithin", "beyond") and len(arguments) == 2:
                return places.relate(name, self._place(arguments[1]))
        except (ValueError, ShapelyError) as error:
            raise RequestError(f"in {name.upper()}, {error}") from error
        raise RequestError(f"{name.upper()} has the wrong number of arguments")

    def _place(self, node: Tree[Any]) -> Any:
        head: Any = node.children[0]
        if node.data in ("wkt", "collection"):
            geometry = self.axes.geometry(_written_geometry(node), self.crs)
            # The members of a collection may overlap, which GEOS does not expect.
            return shapely.union_all(shapely.get_parts(geometry)) if node.data == "collection" else geometry
        name, numbers = head.lower(), self._numbers(node.children[1:])
        if name == "bbox" and len(numbers) in (4, 6):
            half = len(numbers) // 2
            return self.axes.box(Box(*numbers[:2], *numbers[half : half + 2]), self.crs)
        if name == "envelope" and len(numbers) == 4:
            west, east, north, south = numbers
            return self.axes.box(Box(west, min(south, north), east, max(south, north)), "CRS:84")
        raise RequestError("expected a geometry as WKT, BBOX(…) or ENVELOPE(…)")

    def _numbers(self, nodes: list[Any]) -> list[float]:
        return [float(self._operand(node).literal) for node in nodes]

    def _operand(self, node: Any, depth: int = 1) -> _Operand:
        check_depth(depth)
        head: Token = node.children[0]
        if node.data == "name":
            return _Operand(self.field_of(head.strip('"')))
        if node.data == "string":
            return _Operand(text=head[1:-1].replace("''", "'"))
        if node.data in ("bare", "wkt"):
            return _Operand(text=str(head))
        if node.data != "call":
            raise RequestError("expected a property name or a literal")
        name, arguments = head.lower(), [self._operand(argument, depth + 1) for argument in node.children[1:]]
        if name == "interval" and len(arguments) == 2:
            return _Operand(text="/".join(argument.literal for argument in arguments))
        if len(arguments) != 1 or name not in (*FUNCTIONS, *_FOLDING, "date", "timestamp"):
            raise RequestError(f"unknown function {quoted(name)} of {len(arguments)} argument(s)")
        inner = arguments[0]
        if name not in FUNCTIONS:
            return replace(inner, folded=inner.folded or name in _FOLDING)
        if inner.field:
            return replace(inner, functions=(*inner.functions, name))
        return replace(inner, text=str(FUNCTIONS[name](inner.text)))


def _written_geometry(node: Tree[Any], depth: int = 1) -> Geometry:
    check_depth(depth)
    if node.data == "wkt":
        return shapely.force_2d(shapely.from_wkt(str(node.children[0])))
    if node.data != "collection":
        raise RequestError("a GEOMETRYCOLLECTION holds only geometries")
    return shapely.GeometryCollection([_written_geometry(member, depth + 1) for member in node.children[1:]])
