"""Boxes and periods."""

from collections.abc import Collection, Iterator

from pygeoportal.plugin import xml
from pygeoportal.plugin.editing import Values, parent_of, prune, remove, set_text
from pygeoportal.plugin.xml import Element, find, find_all
from pygeoportal_plugins.formats.iso.editing.document import IsoDocument, IsoSection
from pygeoportal_plugins.formats.iso.reading.properties import value

_BOUNDS = {
    "west": "westBoundLongitude",
    "east": "eastBoundLongitude",
    "south": "southBoundLatitude",
    "north": "northBoundLatitude",
}


class Boxes(IsoSection):
    def rows(self) -> Iterator[tuple[Element, Values]]:
        for box in self.document.in_infos("extent/*/geographicElement/EX_GeographicBoundingBox"):
            # Such a box is one that the data leave out.
            if value(box, "extentTypeCode").lower() not in ("false", "0"):
                yield box, {side: value(box, name) for side, name in _BOUNDS.items()}

    def add(self, values: Values) -> None:
        box = self.document.add(_extent(self.document), "gex:geographicElement/EX_GeographicBoundingBox")
        self.change(box, values, _BOUNDS)

    def change(self, element: Element, values: Values, changed: Collection[str]) -> None:
        for side in changed:
            self.document.typed(self.document.ensure(element, _BOUNDS[side]), "gco:Decimal", values[side])

    def remove(self, element: Element) -> None:
        prune(element)


class Periods(IsoSection):
    def rows(self) -> Iterator[tuple[Element, Values]]:
        for time in self.document.in_infos("extent/*/temporalElement/*/extent/TimePeriod|TimeInstant"):
            yield time, {end: _text(_position(time, end)) for end in ("begin", "end")}

    def add(self, values: Values) -> None:
        document = self.document
        period = document.add(_extent(document), "gex:temporalElement/EX_TemporalExtent/extent/gml:TimePeriod")
        document.new_id(period, "period")
        self.change(period, values, ("begin", "end"))

    def change(self, element: Element, values: Values, changed: Collection[str]) -> None:
        if xml.local_name(element) == "TimeInstant" and values["begin"] != values["end"]:
            element, changed = self._as_period(element), ("begin", "end")
        for end in changed:
            position = _position(element, end)
            if position is None:
                for empty in find_all(element, end):
                    remove(empty)
                position = self.document.add(element, f"{end}Position")
            _set_position(position, values[end])

    def remove(self, element: Element) -> None:
        temporal = parent_of(element, 2)
        if find(temporal, "spatialExtent") is None:
            prune(element)
        else:
            remove(element)

    def _as_period(self, instant: Element) -> Element:
        period = self.document.add(parent_of(instant), "gml:TimePeriod")
        period.attrib.update(dict(instant.items()))
        for child in list(instant):
            if xml.local_name(child) != "timePosition":
                self.document.move(child, period)
        remove(instant)
        return period


def _extent(document: IsoDocument) -> Element:
    is_service = not document.is_part_3 and "ServiceIdentification" in xml.local_name(document.info)
    return document.object(document.info, f"{'srv' if is_service else 'mri'}:extent/gex:EX_Extent")


def _position(time: Element, end: str) -> Element | None:
    found = find_all(time, f"{end}Position|timePosition") or find_all(time, f"{end}/*/timePosition")
    return found[0] if found else None


def _text(position: Element | None) -> str:
    text, vague = xml.text_of(position), xml.attribute(position, "indeterminatePosition")
    if vague in ("after", "before"):
        return f"{vague} {text}".strip()
    return "now" if vague == "now" else text


def _set_position(position: Element, text: str) -> None:
    word, _, rest = text.partition(" ")
    vague = word if word in ("now", "after", "before") else "" if text else "unknown"
    set_text(position, rest if vague else text)
    if vague:
        position.set("indeterminatePosition", vague)
    else:
        position.attrib.pop("indeterminatePosition", None)
