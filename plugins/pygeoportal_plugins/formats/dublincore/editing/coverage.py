"""Places, boxes and periods, which share terms and are told apart as the reader does it."""

from collections.abc import Collection, Iterator
from decimal import Decimal
from functools import cache

from pygeoportal.plugin import Draft, Record, Settings, xml
from pygeoportal.plugin.editing import Refusal, Values, set_text
from pygeoportal.plugin.time import interval_ends
from pygeoportal.plugin.xml import Element
from pygeoportal_plugins.formats.dublincore import dcmi
from pygeoportal_plugins.formats.dublincore.editing.document import DcSection

_SIDES = ("west", "south", "east", "north")
_LATITUDE_FIRST = "urn:ogc:def:crs:EPSG::4326"
_usual_settings = cache(Settings)


class Places(DcSection):
    def rows(self) -> Iterator[tuple[Element, Values]]:
        for term in self.document.plain("spatial", "coverage"):
            if _is_name(term):
                yield term, {"text": xml.text_of(term)}

    def add(self, values: Values) -> None:
        self.change(self.document.add_term("dct:spatial" if self.document.is_qualified else "dc:coverage"), values, ())

    def change(self, element: Element, values: Values, changed: Collection[str]) -> None:
        set_text(element, values["text"])
        if not _is_name(element):
            raise Refusal("in Dublin Core this would not be read as the name of a place", "text")


class Boxes(DcSection):
    def rows(self) -> Iterator[tuple[Element, Values]]:
        document = self.document
        for term in document.terms.elements("BoundingBox", "WGS84BoundingBox") + document.plain("spatial", "coverage"):
            if len(boxes := _meaning(term).footprint.boxes) == 1:
                sides = (format(Decimal(repr(side)).normalize(), "f") for side in boxes[0])
                yield term, dict(zip(_SIDES, sides, strict=True))

    def add(self, values: Values) -> None:
        document = self.document
        if not document.is_csw:
            self.change(document.add_term("dct:spatial" if document.is_qualified else "dc:coverage"), values, ())
            return
        box = document.add(document.root, "ows:BoundingBox", crs=_LATITUDE_FIRST)
        for later in xml.find_all(document.root, "TemporalExtent")[:1]:
            later.addprevious(box)
        self.change(box, values, ())

    def change(self, element: Element, values: Values, changed: Collection[str]) -> None:
        name = xml.local_name(element)
        if not name.endswith("BoundingBox"):
            # A point becomes a box, and other units become degrees.
            limits = {f"{side}limit": values[side] for side in _SIDES}
            _set_components(element, limits, without=("east", "north", "units", "projection", *_SIDES))
            return
        corners = {"LowerCorner": ("west", "south"), "UpperCorner": ("east", "north")}
        wanted = (tuple(float(values[side]) for side in _SIDES),)
        is_usual = name == "BoundingBox" and "84" not in element.get("crs", "")
        for crs, latitude_first in ((None, is_usual), (_LATITUDE_FIRST, True)):
            element.attrib.update({"crs": crs} if crs else {})
            for corner, sides in corners.items():
                ordered = reversed(sides) if latitude_first else sides
                self.document.put(element, corner, " ".join(values[side] for side in ordered))
            # The crs stays unless the box would be misread under it.
            record = _meaning(element)
            if name != "BoundingBox" or (record.footprint.boxes == wanted and not record.warnings):
                return


class Periods(DcSection):
    def rows(self) -> Iterator[tuple[Element, Values]]:
        for term in self.document.plain("temporal", "coverage"):
            parts, intervals = dcmi.components(xml.text_of(term)), _meaning(term).period.intervals
            if "start" in parts or "end" in parts:
                yield term, {"begin": parts.get("start", ""), "end": parts.get("end", "")}
            elif len(intervals) == 1:
                yield term, dict(zip(("begin", "end"), interval_ends(intervals[0]), strict=True))

    def add(self, values: Values) -> None:
        self.change(self.document.add_term("dct:temporal" if self.document.is_qualified else "dc:coverage"), values, ())

    def change(self, element: Element, values: Values, changed: Collection[str]) -> None:
        _set_components(element, {"start": values["begin"], "end": values["end"]})


def _meaning(term: Element) -> Record:
    """What the reader makes of this term alone."""
    draft, text = Draft(_usual_settings()), xml.text_of(term)
    match xml.local_name(term):
        case "spatial":
            dcmi.read_places([text], draft)
        case "coverage":
            dcmi.read_coverage(text, draft)
        case "temporal":
            dcmi.read_period(text, draft)
        case name:
            crs = term.get("crs", "") if name == "BoundingBox" else "CRS:84"
            draft.add_corners(xml.first_text(term, "LowerCorner"), xml.first_text(term, "UpperCorner"), crs)
    return draft.finish()


def _is_name(term: Element) -> bool:
    record = _meaning(term)
    return bool(record.places) and not record.footprint and "=" not in xml.text_of(term)


def _set_components(term: Element, new: dict[str, str], without: Collection[str] = ()) -> None:
    """As a DCMI Box or Period. Other components, such as a name, stay; a scheme of another notation cannot."""
    old = dcmi.components(xml.text_of(term))
    if old.keys().isdisjoint(new):
        for name in ("scheme", xml.qualified("xsi:type")):
            term.attrib.pop(name, None)
    parts = {name: text for name, text in old.items() if name not in without} | new
    set_text(term, "; ".join(f"{name}={text}" for name, text in parts.items() if text))
