"""The boxes and periods of the resource as a whole."""

import re
from calendar import monthrange
from collections.abc import Collection, Iterator

from pygeoportal.plugin import xml
from pygeoportal.plugin.editing import Refusal, Values, parent_of, remove
from pygeoportal.plugin.xml import Element, find, find_all, first_text
from pygeoportal_plugins.formats.eml.editing.document import EmlDocument, EmlSection, is_reference

_SIDES = ("west", "east", "north", "south")


class Boxes(EmlSection):
    def rows(self) -> Iterator[tuple[Element, Values]]:
        for box in find_all(self.document.resource, "coverage/geographicCoverage/boundingCoordinates"):
            yield box, {side: first_text(box, f"{side}BoundingCoordinate") for side in _SIDES}

    def add(self, values: Values) -> None:
        coverage = self.document.add(_coverage(self.document), "geographicCoverage")
        self.document.add(coverage, "geographicDescription", "Not provided")
        self.change(self.document.add(coverage, "boundingCoordinates"), values, _SIDES)

    def change(self, element: Element, values: Values, changed: Collection[str]) -> None:
        for side in changed:
            self.document.put(element, f"{side}BoundingCoordinate", values[side])

    def remove(self, element: Element) -> None:
        if find(parent_of(element), "datasetGPolygon") is not None:
            raise Refusal("a box that lies around a polygon can be changed, but EML does not let it be removed")
        self.document.discard(parent_of(element))


class Periods(EmlSection):
    def rows(self) -> Iterator[tuple[Element, Values]]:
        for time in find_all(self.document.resource, "coverage/temporalCoverage/singleDateTime|rangeOfDates"):
            if next(xml.descendants(time, "alternativeTimeScale"), None) is None:
                is_single = xml.local_name(time) == "singleDateTime"
                yield time, {end: _text(time if is_single else find(time, f"{end}Date")) for end in ("begin", "end")}

    def add(self, values: Values) -> None:
        self._fill(self.document.add(_coverage(self.document), "temporalCoverage"), values)

    def change(self, element: Element, values: Values, changed: Collection[str]) -> None:
        if xml.local_name(element) == "rangeOfDates":
            for end in changed:
                self._set(self.document.ensure(element, f"{end}Date"), end, values[end])
        elif _is_one_date(values):
            self._set(element, "begin", values["begin"])
        else:
            # A range cannot stand beside other dates.
            coverage = parent_of(element)
            own = coverage if len(coverage) == 1 else self.document.add(parent_of(coverage), "temporalCoverage")
            self._fill(own, values)
            remove(element)

    def remove(self, element: Element) -> None:
        self.document.discard(element)

    def _fill(self, coverage: Element, values: Values) -> None:
        if _is_one_date(values):
            self._set(self.document.add(coverage, "singleDateTime"), "begin", values["begin"])
        else:
            self.change(self.document.add(coverage, "rangeOfDates"), values, ("begin", "end"))

    def _set(self, element: Element, end: str, text: str) -> None:
        if text in ("", "now"):
            raise Refusal("EML has no open periods; give a date", end)
        date, _, clock = text.partition("T")
        # EML has years and days, but no months.
        if month := _month(date):
            date += "-01" if end == "begin" else f"-{monthrange(2000 + int(month[1]) % 400, int(month[2]))[1]}"
        self.document.put(element, "calendarDate", date)
        self.document.put(element, "time", clock)


def _coverage(document: EmlDocument) -> Element:
    coverage = document.ensure(document.resource, "coverage")
    if is_reference(coverage):
        raise Refusal("the coverage is that of another part of the document, so nothing can be added to it")
    return coverage


def _month(date: str) -> re.Match[str] | None:
    return re.fullmatch(r"(-?\d{4,})-(\d\d)", date)


def _is_one_date(values: Values) -> bool:
    return values["begin"] == values["end"] and not _month(values["begin"])


def _text(element: Element | None) -> str:
    return "T".join(filter(None, (first_text(element, "calendarDate"), first_text(element, "time"))))
