"""A Record in the making. Formats hand over values as written; the rules for reading them live here."""

import re
from collections.abc import Iterable
from dataclasses import dataclass

from msgspec import structs
from shapely.errors import ShapelyError

from pygeoportal import limits
from pygeoportal.errors import quoted
from pygeoportal.formats.tidying import Placeholders, set_licence, tidy
from pygeoportal.model.notices import Concern, Notice
from pygeoportal.model.place import gml
from pygeoportal.model.place.boxes import Box
from pygeoportal.model.place.coordinates import read_degrees, read_numbers, read_place
from pygeoportal.model.place.crs import LATLON, LONLAT, Crs, find_crs
from pygeoportal.model.place.footprint import FootprintCollector, Geometry
from pygeoportal.model.record import Record
from pygeoportal.model.text import xml
from pygeoportal.model.text.languages import three_letter_code
from pygeoportal.model.text.prose import is_placeholder, paragraphs, plain_line
from pygeoportal.model.text.strings import clean
from pygeoportal.model.time.dates import read_date
from pygeoportal.model.time.descriptors import read_descriptor
from pygeoportal.model.time.moments import Moment, find_zone, read_iso
from pygeoportal.model.time.periods import PeriodCollector, Position
from pygeoportal.model.values.codes import status_code
from pygeoportal.model.values.identifiers import read_orcid, read_ror
from pygeoportal.model.values.keywords import Keyword
from pygeoportal.model.values.licences import named_licence
from pygeoportal.model.values.links import Link, LinkRole, full_address, is_safe, with_role
from pygeoportal.model.values.parts import Date, DateKind, Identifier, Party, Translation
from pygeoportal.settings import Settings

# No resource is dated later than this.
_LATEST_YEAR = 2200
_XSD_DATE = re.compile(r"\d{4}-\d\d-\d\d(T\d\d:\d\d:[0-5]\d(\.\d+)?)?(Z|[+-](0\d|1[0-3]):[0-5]\d)?", re.ASCII)


@dataclass
class Draft:
    """Set plain values on `record`; give dates, periods and places to the methods, which warn of bad ones."""

    settings: Settings

    def __post_init__(self) -> None:
        self.record = Record()
        self._zone = find_zone(self.settings.timezone)
        self._notices: dict[Notice, None] = {}
        self._periods = PeriodCollector(self.settings.timeperiod, self._zone, self.note)
        # Read at the end, when it is known whether the record is ongoing.
        self._declared: list[tuple[Position, Position | None, bool]] = []
        self._placeholders = Placeholders()
        self._continual = False
        self._footprint = FootprintCollector(self.note)

    def note(self, kind: Concern, message: str) -> None:
        if len(self._notices) < limits.WARNINGS_PER_RECORD:
            self._notices[Notice(kind, message)] = None

    @property
    def notices(self) -> list[Notice]:
        return list(self._notices)

    def warn(self, message: str) -> None:
        self.note(Concern.OTHER, message)

    def stated(self, text: str) -> str:
        """For a piece that is joined to others, in which a placeholder could not be found later."""
        return self._placeholders.without(text)

    def add_party(
        self,
        role: str,
        person: str = "",
        organisation: str = "",
        email: str = "",
        *,
        identifiers: Iterable[str] = (),
        position: str = "",
        url: str = "",
    ) -> None:
        """Of its `identifiers`, in any spelling, an ORCID and a ROR identifier are kept."""
        if not (person or organisation):
            return
        orcid = ror = ""
        for text in identifiers:
            orcid, ror = orcid or read_orcid(text), ror or read_ror(text)
            if "orcid" in text.lower() and re.search(r"\d", text) and not read_orcid(text):
                self.warn(f"{quoted(text)} is no valid ORCID")
        names = clean(person), clean(organisation), clean(email).removeprefix("mailto:")
        self.record.parties.append(Party(role, *names, orcid, ror, clean(position), full_address(clean(url))))

    def add_link(
        self,
        url: str,
        protocol: str = "",
        name: str = "",
        description: str = "",
        *,
        role: LinkRole | None = None,
        media_type: str = "",
        size: int | None = None,
        layer: str = "",
        format: str = "",
    ) -> None:
        """What is not given is told from the protocol and the address, as far as they tell it."""
        if url := full_address(clean(url)):
            texts = clean(protocol), plain_line(name), plain_line(description)
            link = Link(url, *texts, "page", clean(media_type), size, clean(layer), clean(format))
            self.record.links.append(with_role(link, role))

    def add_identifier(self, value: str, scheme: str = "", url: str = "") -> None:
        """An identifier of the resource itself. The first DOI among them is the record's."""
        if value := clean(value) or clean(url):
            self.record.identifiers.append(Identifier(value, clean(scheme), clean(url)))

    def add_keyword(self, keyword: Keyword) -> None:
        """One of which more is known than its text. Its kind makes it a place, a project or a taxon too."""
        record, text = self.record, plain_line(keyword.text)
        translations = tuple((three_letter_code(code), clean(other)) for code, other in keyword.translations if other)
        thesaurus = "" if is_placeholder(name := clean(keyword.thesaurus)) else name
        keyword = structs.replace(keyword, text=text, thesaurus=thesaurus, translations=translations)
        record.keywords.append(text)
        record.keyword_uris += [keyword.uri] if keyword.uri else []
        {"place": record.places, "project": record.projects, "taxon": record.scientific_names}.get(
            keyword.kind, []
        ).append(text)
        record.keyword_details += [keyword] if text and keyword != Keyword(text) else []

    def add_licence(self, name: str, url: str = "") -> None:
        """What the document gives as a licence. A second, different one is kept among the other conditions."""
        name, url = plain_line(name), full_address(clean(url))
        if not url and is_safe(name) and " " not in name:
            name, url = "", name
        if name or url:
            set_licence(self.record, named_licence(name, url))

    def add_translation(self, language: str, **texts: str) -> None:
        """Any of `title`, `abstract`, `purpose` and `lineage`, in another language."""
        code, known = three_letter_code(clean(language)), self.record.translations
        given = {name: (plain_line if name == "title" else paragraphs)(text) for name, text in texts.items() if text}
        at = next((number for number, one in enumerate(known) if one.language == code), len(known))
        if given:
            known[at : at + 1] = [structs.replace(known[at] if at < len(known) else Translation(code), **given)]

    def add_extra(self, field: str, *values: str) -> None:
        if any(values):
            self.record.extras.setdefault(field, []).extend(values)

    def set_status(self, text: str) -> None:
        """An ISO progress code, or words such as `In work`. Where a record is ongoing, an empty end is now."""
        text = clean(text)
        if code := status_code(text):
            self.record.status = self.record.status or code
        elif text and not is_placeholder(text):
            self.warn(f"the status {quoted(text)} is none that is known")

    def set_update_frequency(self, text: str) -> None:
        """Data that are updated continually are ongoing, unless a status says otherwise."""
        self._continual |= text.strip().lower().startswith("continu")

    def add_date(self, kind: DateKind, text: str, event: str = "") -> None:
        """A date in the life of the resource: `issued`, `created`, `copyright`, or `other` with its `event`."""
        self.record.dates.append(self.date(kind, text, event))

    def date(self, kind: DateKind, text: str, event: str = "") -> Date:
        """The date, read but not added."""
        text = clean(text)
        if moment := self._moment(text):
            return Date(kind, text, moment.start(self._zone), moment.sort_number(), moment.iso_date(), event)
        return Date(kind, text, event=event)

    def set_modified(self, text: str) -> None:
        """When the document was last edited."""
        moment = self._moment(clean(text))
        self.record.modified = moment.start(self._zone) if moment else None
        if moment and _XSD_DATE.fullmatch(text.strip()) and read_iso(text):
            self.record.modified_text = text.strip()
        else:
            self.record.modified_text = moment.iso_date() if moment and moment.clock is None else ""

    def instant(self, text: str) -> int | None:
        """The first millisecond of a date."""
        moment = self._moment(clean(text))
        return moment.start(self._zone) if moment else None

    def add_period(self, begin: str | Position, end: str | Position | None = None, *, once: bool = False) -> None:
        """A period covered: one text, such as `1998-2002`, or a begin and an end. `once` skips a repeat."""
        first = Position(begin) if isinstance(begin, str) else begin
        self._declared.append((first, Position(end) if isinstance(end, str) else end, once))

    def add_descriptor(self, descriptor: str, *, once: bool = False) -> None:
        """A period given as a `timeperiod.analyze` descriptor."""
        if positions := read_descriptor(descriptor):
            self._declared.append((*positions, once))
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
        if not system.geographic and _is_in_degrees(box):
            self.note(Concern.CORRECTED_FOOTPRINT, f"the box {shown} is in degrees, despite its crs")
            system = LONLAT if max(abs(box.south), abs(box.north)) <= 90 else LATLON
        if system.north_first and system.geographic and _must_be_longitude_first(box):
            self.note(Concern.CORRECTED_FOOTPRINT, f"the box {shown} was read longitude first{_doubt_of_sides(box)}")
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
        self._periods.ongoing = record.status == "onGoing"
        for begin, end, once in self._declared:
            # A weaker sign than a status, so it does not overrule an end that is said to be unknown.
            goes_on = self._continual and not record.status and begin.date and end == Position()
            self._periods.add(begin, Position(indeterminate="now") if goes_on else end, once=once)
        self._declared.clear()
        record.period = self._periods.finish()
        record.footprint = self._footprint.finish()
        tidy(record, self._placeholders, self.note)
        record.warnings = list(self._notices)
        return record

    def _moment(self, text: str) -> Moment | None:
        reading = read_date(text)
        start = reading.start
        if text and not start:
            self.note(Concern.UNREADABLE_DATE, f"{quoted(text)} is no readable date")
        elif start and (start.is_null or start.year > _LATEST_YEAR):
            self.note(Concern.UNREADABLE_DATE, f"in the date {quoted(text)}, the year {start.year} stands for no date")
            return None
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


def _doubt_of_sides(box: Box) -> str:
    if box.west > box.east and 180 < box.width <= 340:
        return f"; it then spans {box.width:.4g}° across the dateline, so its west and east may be swapped"
    return ""


def _is_in_degrees(corners: Box) -> bool:
    """No real box in metres lies so near to its system's origin."""
    return max(map(abs, corners)) <= 180


def _must_be_longitude_first(corners: Box) -> bool:
    first_low, second_low, first_high, second_high = corners
    if max(abs(second_low), abs(second_high)) > 90:
        return False
    return max(abs(first_low), abs(first_high)) > 90 or first_low > first_high
