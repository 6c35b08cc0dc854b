"""OGC Filter Encoding 1.1 and 2.0, parsed into the query tree.

pycsw's parser makes SQL and fails on nesting; pygeofilter's lets BBOX match records with no footprint.
"""

from collections.abc import Callable
from dataclasses import dataclass

from shapely.errors import ShapelyError

from pygeoportal.errors import DocumentError, RequestError, quoted
from pygeoportal.model.place import gml
from pygeoportal.model.text import xml
from pygeoportal.query import patterns, places
from pygeoportal.query.comparisons import FUNCTIONS, MIRRORED, Comparisons, Operator, through_functions
from pygeoportal.query.fields import FOOTPRINT, ID, Field, find_field
from pygeoportal.query.tree import Exists, Like, Not, Query, all_of, any_of, check_depth

COMPARISONS: dict[str, Operator] = {
    "PropertyIsEqualTo": "=",
    "PropertyIsNotEqualTo": "<>",
    "PropertyIsLessThan": "<",
    "PropertyIsLessThanOrEqualTo": "<=",
    "PropertyIsGreaterThan": ">",
    "PropertyIsGreaterThanOrEqualTo": ">=",
}
_NAMESPACES = ("http://www.opengis.net/ogc", "http://www.opengis.net/fes/2.0", "")
_PROPERTY = ("PropertyName", "ValueReference")
_IDENTIFIERS = {"FeatureId": "fid", "GmlObjectId": "id", "ResourceId": "rid"}
_CONVERSES = {"Within": "Contains", "Contains": "Within"}
# Attributes of Filter Encoding 2.0 that would change the result, with the values that mean what we do anyway.
_OPTIONS = {"matchAction": ("Any",), "nilReason": (), "version": ("LAST",), "startDate": (), "endDate": ()}
TEMPORAL = {
    "AnyInteracts": "intersects",
    "During": "during",
    "After": "after",
    "Before": "before",
    "TEquals": "equals",
}


def property_field(name: str) -> Field:
    """The field of a property name, which may be written as a path from the record."""
    return find_field(name.strip().removeprefix("/").removeprefix("csw:Record/").removeprefix("csw30:Record/"))


@dataclass(frozen=True)
class _Property:
    field: Field
    functions: tuple[str, ...] = ()


@dataclass(frozen=True)
class FilterParser:
    comparisons: Comparisons
    axes: places.Axes
    field_of: Callable[[str], Field] = property_field

    def parse(self, element: xml.Element) -> Query:
        """The query in a `Filter` element."""
        if xml.local_name(element) != "Filter":
            raise RequestError(f"expected a Filter, not {quoted(xml.local_name(element))}")
        if xml.namespace(element) not in _NAMESPACES:
            message = f"a Filter cannot be in the namespace {quoted(xml.namespace(element))}"
            raise RequestError(message, code="NoApplicableCode")
        tests = _children(element, 1, None)
        if len(tests) > 1 and any(xml.local_name(test) not in _IDENTIFIERS for test in tests):
            raise RequestError("a Filter holds one test; join several with And or Or")
        return any_of(self._test(test, 1) for test in tests)

    def _test(self, element: xml.Element, depth: int) -> Query:
        name = xml.local_name(element)
        _check_options(element)
        if name in ("And", "Or", "Not"):
            check_depth(depth)
            parts = [self._test(part, depth + 1) for part in _children(element, 1, 1 if name == "Not" else None)]
            return Not(parts[0]) if name == "Not" else (all_of if name == "And" else any_of)(parts)
        if name in COMPARISONS:
            return self._comparison(element, COMPARISONS[name])
        if name == "PropertyIsLike":
            return self._like(element)
        if name == "PropertyIsBetween":
            return self._between(element)
        if name in ("PropertyIsNull", "PropertyIsNil"):
            return Not(Exists(self._property(_children(element, 1, 1)[0]).field))
        if name in _IDENTIFIERS:
            return Like(ID, patterns.literal(xml.attribute(element, _IDENTIFIERS[name])))
        if name.lower() in places.OPERATORS:
            return self._spatial(element)
        if name in TEMPORAL:
            return self._temporal(element)
        raise RequestError(f"the operator {quoted(name)} is not supported")

    def _comparison(self, element: xml.Element, sign: Operator) -> Query:
        left, right = _children(element, 2, 2)
        if not list(xml.descendants(left, *_PROPERTY)):
            left, right, sign = right, left, MIRRORED[sign]
        return self._compare(self._property(left), sign, _literal(right), _match_case(element, True))

    def _compare(self, subject: _Property, sign: Operator, literal: str, match_case: bool) -> Query:
        if subject.functions:
            return through_functions(subject.field, subject.functions, sign, literal, match_case)
        return self.comparisons.compare(subject.field, sign, literal, match_case)

    def _like(self, element: xml.Element) -> Query:
        left, right = _children(element, 2, 2)
        escape = element.get("escapeChar", element.get("escape", "\\"))
        signs = element.get("wildCard", "%"), element.get("singleChar", "_"), escape
        subject, pattern = self._property(left), patterns.read_pattern(_literal(right), *signs)
        match_case = _match_case(element, False)
        if subject.functions:
            return through_functions(subject.field, subject.functions, "like", pattern, match_case)
        return self.comparisons.like(subject.field, pattern, match_case)

    def _between(self, element: xml.Element) -> Query:
        subject = self._property(_children(element, 3, 3)[0])
        low, high = (_boundary(element, name) for name in ("LowerBoundary", "UpperBoundary"))
        if subject.functions:
            return all_of([self._compare(subject, ">=", low, True), self._compare(subject, "<=", high, True)])
        return self.comparisons.between(subject.field, low, high)

    def _spatial(self, element: xml.Element) -> Query:
        name = xml.local_name(element)
        for written in xml.texts(element, "|".join(_PROPERTY)):
            if self.field_of(written) is not FOOTPRINT:
                raise RequestError(f"{name} needs ows:BoundingBox as its property, not {quoted(written)}")
        operands = [part for part in element.iterchildren("*") if xml.local_name(part) not in (*_PROPERTY, "Distance")]
        if len(operands) != 1:
            raise RequestError(f"{name} needs one geometry")
        shape = operands[0][0] if xml.local_name(operands[0]) == "Literal" and len(operands[0]) else operands[0]
        if xml.local_name(shape) == "EnvelopeWithTimePeriod":
            raise RequestError(f"{name} cannot test a period; use an Envelope, and test timeperiod beside it")
        if name not in ("DWithin", "Beyond") and xml.find(element, "Distance") is not None:
            raise RequestError(f"{name} takes no Distance; use DWithin or Beyond")
        # Only 2.0 lets the geometry be the first operand.
        if xml.namespace(element) == _NAMESPACES[1] and any(
            xml.local_name(later) in _PROPERTY for later in operands[0].itersiblings("*")
        ):
            name = _CONVERSES.get(name, name)
        try:
            if xml.local_name(shape) in gml.ENVELOPES:
                place = self.axes.box(gml.read_envelope(shape), gml.srs_name(shape))
            else:
                place = self.axes.geometry(gml.read_geometry(shape), gml.srs_name(shape))
            if name not in ("DWithin", "Beyond"):
                return places.relate(name.lower(), place)
            distance = xml.find(element, "Distance")
            units = xml.attribute(distance, "units") or xml.attribute(distance, "uom") or "m"
            return places.relate(name.lower(), place, float(xml.text_of(distance)), units)
        except (ValueError, ShapelyError, DocumentError) as error:
            raise RequestError(f"in {name}, {error}") from error

    def _temporal(self, element: xml.Element) -> Query:
        left, right = _children(element, 2, 2)
        field, name = self._property(left).field, xml.local_name(element)
        ends = [
            xml.text_of(end) or end.get("indeterminatePosition", "")
            for end in xml.descendants(right, "beginPosition", "endPosition", "timePosition")
        ] or xml.text_of(right).split("/")
        return self.comparisons.temporal(field, TEMPORAL[name], ends)

    def _property(self, element: xml.Element) -> _Property:
        name = xml.local_name(element)
        if name == "Function":
            inner = self._property(_children(element, 1, 1)[0])
            return _Property(inner.field, (*inner.functions, _function_name(element)))
        if name not in _PROPERTY:
            raise RequestError(f"expected a property name, not {quoted(name)}")
        return _Property(self.field_of(xml.text_of(element)))


def _check_options(element: xml.Element) -> None:
    for name, supported in _OPTIONS.items():
        if (value := element.get(name)) is not None and value not in supported:
            raise RequestError(f"{name}={quoted(value)} is not supported in {xml.local_name(element)}")


def _children(element: xml.Element, least: int, most: int | None) -> list[xml.Element]:
    children = list(element.iterchildren("*"))
    if len(children) < least or (most is not None and len(children) > most):
        wanted = f"{'at least ' if most is None else ''}{least}"
        raise RequestError(f"{xml.local_name(element)} needs {wanted} operand(s), not {len(children)}")
    return children


def _function_name(element: xml.Element) -> str:
    name = element.get("name", "").lower()
    if name not in FUNCTIONS:
        raise RequestError(f"unknown function {quoted(name)}; there are {', '.join(FUNCTIONS)}")
    return name


def _literal(element: xml.Element) -> str:
    name = xml.local_name(element)
    if name == "Function":
        return str(FUNCTIONS[_function_name(element)](_literal(_children(element, 1, 1)[0])))
    if name != "Literal":
        raise RequestError(f"expected a Literal, not {quoted(name)}")
    return xml.text_of(element)


def _boundary(between: xml.Element, name: str) -> str:
    boundary = xml.find(between, name)
    if boundary is None:
        raise RequestError(f"PropertyIsBetween lacks its {name}")
    # Esri documents boundaries without a Literal.
    return _literal(boundary[0]) if len(boundary) else xml.text_of(boundary)


def _match_case(element: xml.Element, usual: bool) -> bool:
    stated = element.get("matchCase", "").strip().lower()
    if stated not in ("", "true", "1", "false", "0"):
        raise RequestError(f"matchCase is true or false, not {quoted(stated)}")
    return stated in ("true", "1") if stated else usual
