"""What a CSW request asks for: its constraint and its order."""

from collections.abc import Iterator
from dataclasses import dataclass

from pygeoportal.errors import RequestError, located, quoted
from pygeoportal.model.text import xml
from pygeoportal.query import patterns
from pygeoportal.query.comparisons import Comparisons, words
from pygeoportal.query.fields import ID
from pygeoportal.query.parsers.cql import CqlParser
from pygeoportal.query.parsers.lucene import LuceneParser
from pygeoportal.query.parsers.ogc_filter import FilterParser, property_field
from pygeoportal.query.places import Axes, read_box
from pygeoportal.query.tree import EVERYTHING, InBox, Like, Query, Sort, all_of, any_of, check_length
from pygeoportal.web import context
from pygeoportal.web.protocols.csw.call import Call

LANGUAGES = ["FILTER", "CQL_TEXT"]
_DESCENDING = {"": False, "A": False, "ASC": False, "D": True, "DESC": True}


@dataclass(frozen=True)
class Criteria:
    comparisons: Comparisons
    axes: Axes

    def query(self, call: Call) -> Query:
        if call.element is not None:
            constraint = xml.find(call.element, "Query/Constraint")
            return EVERYTHING if constraint is None else self.constraint(constraint)
        return all_of([self._written_constraint(call), *self._shortcuts(call)])

    def constraint(self, element: xml.Element) -> Query:
        """The query in a `csw:Constraint`."""
        with located("constraint"):
            if len(element) != 1:
                raise RequestError("a Constraint holds one Filter or one CqlText")
            if xml.local_name(element[0]) == "CqlText":
                return CqlParser(self.comparisons, self.axes).parse(element[0].text or "")
            return FilterParser(self.comparisons, self.axes).parse(element[0])

    def _written_constraint(self, call: Call) -> Query:
        if not (text := call.get("constraint")):
            return EVERYTHING
        if not call.get("constraintlanguage"):
            raise RequestError(
                "a constraint needs its constraintlanguage", "constraintlanguage", "MissingParameterValue"
            )
        language = call.choice("constraintlanguage", LANGUAGES, "")
        with located("constraint"):
            check_length(text)
            if language == "CQL_TEXT":
                return CqlParser(self.comparisons, self.axes).parse(text)
            return FilterParser(self.comparisons, self.axes).parse(xml.parse(text.encode(), verbatim=True))

    def _shortcuts(self, call: Call) -> Iterator[Query]:
        """The plain parameters of CSW 3.0, and two of our own."""
        with located("q"):
            yield words(call.get("q"))
        with located("fq"):
            yield LuceneParser(self.comparisons).parse(call.get("fq"))
        yield context.catalog().facets.drill_down([call.get("facet.q")], [call.get("facet.any")])
        if text := call.get("bbox"):
            *numbers, crs = text.split(",") if text.count(",") == 4 else (text, "")
            box = read_box(",".join(numbers), "bbox", crs)
            yield InBox(box)
        if text := call.get("time"):
            with located("time"):
                yield self.comparisons.interval(text)
        if text := call.get("recordids") or call.get("uid"):
            yield any_of(Like(ID, patterns.literal(name)) for name in text.split(","))


def sort_order(call: Call) -> list[Sort]:
    if call.element is not None:
        keys = [
            (xml.first_text(key, "PropertyName|ValueReference"), xml.first_text(key, "SortOrder"))
            for key in xml.find_all(call.element, "Query/SortBy/SortProperty")
        ]
    else:
        keys = [_written_key(key) for key in call.get("sortby").split(",") if key.strip()]
    with located("sortby"):
        for _, direction in keys:
            if direction.upper() not in _DESCENDING:
                raise RequestError(f"the order must be ASC or DESC, not {quoted(direction)}")
        return [Sort(property_field(name), _DESCENDING[direction.upper()]) for name, direction in keys]


def _written_key(key: str) -> tuple[str, str]:
    """`dc:title:D`, `title DESC` or just `dc:title`."""
    name, _, direction = key.strip().replace(" ", ":").rpartition(":")
    return (name, direction) if name and direction.upper() in _DESCENDING else (key, "")
