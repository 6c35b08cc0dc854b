"""A Record in the making. Formats hand over values as written; the rules for reading them live here."""

from dataclasses import dataclass

from shapely.errors import ShapelyError

from pygeoportal import limits
from pygeoportal.errors import quoted
from pygeoportal.model.notices import Concern, Notice
from pygeoportal.model.place import gml
from pygeoportal.model.place.boxes import Box
from pygeoportal.model.place.coordinates import read_degrees, read_numbers, read_place
from pygeoportal.model.place.crs import LATLON, LONLAT, Crs, find_crs
from pygeoportal.model.place.footprint import FootprintCollector, Geometry
from pygeoportal.model.record import Date, DateKind, Link, Party, Record
from pygeoportal.model.text import xml
from pygeoportal.model.text.strings import clean, distinct
from pygeoportal.model.time.dates import read_date
from pygeoportal.model.time.descriptors import read_descriptor
from pygeoportal.model.time.moments import Moment, find_zone
from pygeoportal.model.time.periods import PeriodCollector, Position
from pygeoportal.settings import Settings

_TEXT_LISTS = [
    "alternative_titles",
    "keywords",
    "keyword_uris",
    "topics",
    "places",
    "projects",
    "scientific_names",
    "attribute_names",
    "data_formats",
    "rights",
    "sources",
    "relations",
]


@dataclass
class Draft:
    """Set plain values on `record`; give dates, periods and places to the methods, which warn of bad ones."""

    settings: Settings

    def __post_init__(self) -> None:
        self.record = Record()
        self._zone = find_zone(self.settings.timezone)
        self._notices: dict[Notice, None] = {}
        self._periods = PeriodCollector(self.settings.timeperiod, self._zone, self.note)
        self._footprint = FootprintCollector(self.note)

    def note(self, kind: Concern, message: str) -> None:
        if len(self._notices) < limits.WARNINGS_PER_RECORD:
            self._notices[Notice(kind, message)] = None

    def warn(self, message: str) -> None:
        self.note(Concern.OTHER, message)

    def add_party(self, role: str, person: str = "", organisation: str = "", email: str = "") -> None:
        if person or organisation:
            self.record.parties.append(Party(role, clean(person), clean(organisation), clean(email)))

    def add_link(self, url: str, protocol: str = "", name: str = "", description: str = "") -> None:
        if url := clean(url):
            self.record.links.append(Link(url, clean(protocol), clean(name), clean(description)))

    def add_extra(self, field: str, *values: str) -> None:
        if any(values):
            self.record.extras.setdefault(field, []).extend(values)

    def add_date(self, kind: DateKind, text: str) -> None:
        """A date in the life of the resource: `issued`, `created`, `copyright` or `other`."""
        text = clean(text)
        moment = self._moment(text)
        start, number = (moment.start(self._zone), moment.sort_number()) if moment else (None, None)
        self.record.dates.append(Date(kind, text, start, number))

    def set_modified(self, text: str) -> None:
        """When the document was last edited."""
        self.record.modified = self.instant(text)

    def instant(self, text: str) -> int | None:
        """The first millisecond of a date."""
        moment = self._moment(clean(text))
        return moment.start(self._zone) if moment else None

    def add_period(self, begin: str | Position, end: str | Position | None = None, *, once: bool = False) -> None:
        """A period covered: one text, such as `1998-2002`, or a begin and an end. `once` skips a repeat."""
        first = Position(begin) if isinstance(begin, str) else begin
        self._periods.add(first, Position(end) if isinstance(end, str) else end, once=once)

    def add_descriptor(self, descriptor: str, *, once: bool = False) -> None:
        """A period given as a `timeperiod.analyze` descriptor."""
        if positions := read_descriptor(descriptor):
            self._periods.add(*positions, once=once)
        else:
            self._periods.reject(f"{quoted(descriptor)} is no tp.position or tp.begin descriptor")

    def add_box(self, west: str | float, south: str | float, east: str | float, north: str | float) -> None:
        """A box in degrees; equal bounds make a point."""
        written = [clean(str(bound)) for bound in (west, south, east, north)]
        shown = quoted("west {}, south {}, east {}, north {}".format(*written), 200)
        numbers = [number for bound in written if (number := read_degrees(bound)) is not None]
        if len(numbers) == 4:
            self._footprint.add_box(Box(*numbers), shown)
        else:
            flaw = "a bound is no number" if all(written) else "a bound is empty"
            self._unusable(f"the box {shown}", flaw)

    def add_place(self, text: str) -> None:
        """A point or a box written as one text, such as `35.6N, 83.4W`."""
        if box := read_place(text):
            self._footprint.add_box(box, quoted(text))
        else:
            self._unusable(f"the place {quoted(text)}", "it is no point or box")

    def add_corners(self, lower: str, upper: str, crs: str = "") -> None:
        """An `ows:BoundingBox` or a `gml:Envelope`: axes by its CRS, latitude first with none."""
        shown = quoted(f"{lower} / {upper}")
        low, high = read_numbers(lower) or [], read_numbers(upper) or []
        if min(len(low), len(high)) < 2:
            self._unusable(f"the box {shown}", "a corner is not two numbers")
            return
        box = Box(low[0], low[1], high[0], high[1])
        system = self._crs(crs, LATLON)
        if system.north_first and system.geographic and _must_be_longitude_first(box):
            self.note(Concern.CORRECTED_FOOTPRINT, f"the box {shown} was read longitude first")
        elif system.north_first:
            box = Box(box.south, box.west, box.north, box.east)
        try:
            self._footprint.add_box(box if system.geographic else system.box_to_lonlat(box), shown)
        except ValueError as error:
            self._unusable(f"the box {shown}", str(error))

    def add_gml(self, element: xml.Element) -> None:
        """A GML geometry: axes by its srsName, longitude first with none."""
        shown = quoted(xml.text_of(element), 60)
        try:
            geometry = gml.read_geometry(element)
            system = self._crs(gml.srs_name(element), LONLAT)
            west, south, east, north = geometry.bounds
            in_degrees = max(abs(west), abs(east)) <= 180 and max(abs(south), abs(north)) <= 90
            if not system.geographic and in_degrees:
                self.note(Concern.CORRECTED_FOOTPRINT, f"the shape {shown} is in degrees, despite its srsName")
                system = LONLAT
            elif system.north_first and system.geographic and max(abs(west), abs(east)) > 90:
                self.note(Concern.CORRECTED_FOOTPRINT, f"the shape {shown} was read longitude first")
            elif system.north_first:
                geometry = gml.swap_axes(geometry)
            self.add_geometry(geometry if system.geographic else system.to_lonlat(geometry), shown)
        except (ValueError, ShapelyError) as error:
            self._unusable(f"the shape {shown}", str(error))

    def add_geometry(self, geometry: Geometry, shown: str = "") -> None:
        """A Shapely geometry in longitude and latitude."""
        self._footprint.add_geometry(geometry, shown or quoted(geometry, 60))

    def finish(self) -> Record:
        record = self.record
        record.period = self._periods.finish()
        record.footprint = self._footprint.finish()
        record.id, record.title = record.id.strip(), clean(record.title)
        for name in _TEXT_LISTS:
            if values := getattr(record, name):
                setattr(record, name, distinct(map(clean, values)))
        record.extras = {name: kept for name, found in record.extras.items() if (kept := distinct(map(clean, found)))}
        record.parties = list(dict.fromkeys(record.parties))
        record.links = list(dict.fromkeys(record.links))
        record.warnings = list(self._notices)
        return record

    def _moment(self, text: str) -> Moment | None:
        reading = read_date(text)
        start = reading.start
        if text and not start:
            self.note(Concern.UNREADABLE_DATE, f"{quoted(text)} is no readable date")
        elif reading.doubt:
            self.note(Concern.DOUBTFUL_DATE, f"in the date {quoted(text)}, {reading.doubt}")
        return start

    def _crs(self, name: str, default: Crs) -> Crs:
        try:
            return find_crs(name) if name.strip() else default
        except ValueError as error:
            self.note(Concern.CORRECTED_FOOTPRINT, f"{error}; degrees were assumed")
            return default

    def _unusable(self, what: str, flaw: str) -> None:
        self.note(Concern.UNUSABLE_FOOTPRINT, f"{what} was left out: {flaw}")


def _must_be_longitude_first(corners: Box) -> bool:
    first_low, second_low, first_high, second_high = corners
    if max(abs(second_low), abs(second_high)) > 90:
        return False
    return max(abs(first_low), abs(first_high)) > 90 or first_low > first_high
