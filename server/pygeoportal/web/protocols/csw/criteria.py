"""What a CSW request asks for: its constraint and its order."""

from dataclasses import dataclass

from pygeoportal.errors import RequestError, located, quoted
from pygeoportal.model.text import xml
from pygeoportal.query.comparisons import Comparisons
from pygeoportal.query.parsers.cql import CqlParser
from pygeoportal.query.parsers.ogc_filter import FilterParser, property_field
from pygeoportal.query.places import Axes
from pygeoportal.query.tree import EVERYTHING, Query, Sort, all_of, check_length
from pygeoportal.web.protocols.csw.call import Call
from pygeoportal.web.protocols.search_parameters import SearchParameters

LANGUAGES = ["FILTER", "CQL_TEXT"]
_DESCENDING = {"": False, "A": False, "ASC": False, "D": True, "DESC": True}


@dataclass(frozen=True)
class Criteria:
    comparisons: Comparisons
    axes: Axes
    # Those of the address narrow a posted search too.
    parameters: SearchParameters

    def query(self, call: Call) -> Query:
        posted = [self.constraint(element) for element in xml.find_all(call.element, "Query/Constraint")]
        return all_of([*posted, self._written_constraint(), self.parameters.query()])

    def constraint(self, element: xml.Element) -> Query:
        """The query in a `csw:Constraint`."""
        with located("constraint"):
            if len(element) != 1:
                raise RequestError("a Constraint holds one Filter or one CqlText")
            if xml.local_name(element[0]) == "CqlText":
                return CqlParser(self.comparisons, self.axes).parse(element[0].text or "")
            return self.filter(element[0])

    def filter(self, element: xml.Element) -> Query:
        with located("constraint"):
            return FilterParser(self.comparisons, self.axes).parse(element)

    def _written_constraint(self) -> Query:
        if not (text := self.parameters.get("constraint")):
            return EVERYTHING
        if not (language := self.parameters.get("constraintlanguage")):
            raise RequestError(
                "a constraint needs its constraintlanguage", "constraintlanguage", "MissingParameterValue"
            )
        if language not in LANGUAGES:
            message = f"constraintlanguage must be one of {', '.join(LANGUAGES)}, not {quoted(language)}"
            raise RequestError(message, "constraintlanguage")
        with located("constraint"):
            check_length(text)
            if language == "CQL_TEXT":
                return CqlParser(self.comparisons, self.axes).parse(text)
            return self.filter(xml.parse(text.encode(), verbatim=True))

    def order(self, call: Call) -> list[Sort]:
        posted = _sorts(
            [
                (xml.first_text(key, "PropertyName|ValueReference"), xml.first_text(key, "SortOrder"))
                for key in xml.find_all(call.element, "Query/SortBy/SortProperty")
            ]
        )
        return posted + written_order(self.parameters.get("sortby"))


def written_order(text: str) -> list[Sort]:
    return _sorts([_written_key(key) for key in text.split(",") if key.strip()])


def _sorts(keys: list[tuple[str, str]]) -> list[Sort]:
    with located("sortby"):
        for _, direction in keys:
            if direction.upper() not in _DESCENDING:
                raise RequestError(f"the order must be ASC or DESC, not {quoted(direction)}")
        return [Sort(property_field(name), _DESCENDING[direction.upper()]) for name, direction in keys]


def _written_key(key: str) -> tuple[str, str]:
    """`dc:title:D`, `title DESC` or just `dc:title`."""
    name, _, direction = key.strip().replace(" ", ":").rpartition(":")
    return (name, direction) if name and direction.upper() in _DESCENDING else (key, "")
