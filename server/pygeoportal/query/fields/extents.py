"""The fields of dates, periods and places."""

from collections.abc import Callable
from dataclasses import dataclass

from pygeoportal.model.entry import Entry
from pygeoportal.model.record import NO_USABLE_DATE
from pygeoportal.model.time.moments import EARLIEST, LATEST
from pygeoportal.model.values.parts import DateKind
from pygeoportal.query.fields.field import Field, Kind, S, several, single


def _start(*kinds: DateKind) -> Callable[[Entry], int | None]:
    return lambda entry: date.start if (date := entry.record.date(*kinds)) else None


def _sort_date(entry: Entry) -> int | None:
    return date.number if (date := entry.record.date()) else NO_USABLE_DATE


def _date_fields(kind: DateKind, number: str, text: str) -> tuple[Field, Field]:
    def written(entry: Entry) -> list[str]:
        return [date.text for date in entry.record.dates if date.kind == kind and date.text]

    return (
        single(number, Kind.INTEGER, lambda e: e.record.sort_number(kind), f"YYYYMMDD of the {kind} date"),
        several(text, Kind.TEXT, written, f"The {kind} dates as written"),
    )


def _side(side: int) -> Callable[[Entry], float | None]:
    return lambda entry: box[side] if (box := entry.record.footprint.envelope()) else None


def _bound(which: int) -> Callable[[Entry], int | None]:
    def get(entry: Entry) -> int | None:
        bound = entry.record.period.fixed_bounds[which]
        moving = which == 1 and any(interval.upper is None for interval in entry.record.period.intervals)
        return None if moving or bound in (EARLIEST, LATEST) else bound

    return get


# fmt: off
DATES = (
    single("date", Kind.DATE, _start(), "The date issued, else created, else of copyright, else any", "dc:date"),
    single("year", Kind.INTEGER, lambda e: date.year if (date := e.record.date()) else None, "The year of that date"),
    single("pubDate", Kind.DATE, _start("issued"), "The date of publication", "apiso:PublicationDate"),
    single("datePublished", Kind.DATE, _start("issued"), "The same"),
    single("creationDate", Kind.DATE, _start("created"), "The date of creation", "apiso:CreationDate"),
    single("modified", Kind.DATE, lambda e: e.stamp, "The date stamp that harvesters see",
         "updated dct:modified apiso:Modified"),
    single("sortdate_i", Kind.INTEGER, _sort_date, "YYYYMMDD of the first usable kind of date, else 99990000"),
    *_date_fields("issued", "dateisort_i", "dateissued"),
    *_date_fields("created", "datecsort_i", "datecreated"),
    *_date_fields("copyright", "datecdsort_i", "copyrightdate"),
    *_date_fields("other", "dateosort_i", "dateother"),
)
PLACE = (
    single("footprint", Kind.GEOMETRY, lambda e: None, "All boxes, points and polygons",
         "geometry geom the_geom bbox ows:BoundingBox apiso:BoundingBox"),
    single("westBoundCoord", Kind.FLOAT, _side(0), "West of the box around the footprint"),
    single("southBoundCoord", Kind.FLOAT, _side(1), "South of that box"),
    single("eastBoundCoord", Kind.FLOAT, _side(2), "East of that box; less than west across the dateline"),
    single("northBoundCoord", Kind.FLOAT, _side(3), "North of that box"),
)
TIME = (
    single("timeperiod", Kind.PERIOD, lambda e: None, "The periods covered", "time datetime csw:TemporalExtent"),
    single("timeperiod.intersects", Kind.PERIOD, lambda e: None, "Some period overlaps the range"),
    single("timeperiod.within", Kind.PERIOD, lambda e: None, "All periods lie inside the range"),
    single("timeperiod.num", Kind.INTEGER, lambda e: len(e.record.period.intervals), "The number of intervals"),
    several("timeperiod.meta", S, lambda e: e.record.period.meta, "Flags such as isDeterminate"),
    several("timeperiod.imeta", S, lambda e: e.record.period.imeta, "Each interval's kind, such as now.u.2"),
    single("beginDate", Kind.DATE, _bound(0), "The start of the first period", "apiso:TempExtent_begin"),
    single("endDate", Kind.DATE, _bound(1), "The end of the last period, unless that is now",
         "apiso:TempExtent_end"),
)
# fmt: on


@dataclass(frozen=True, eq=False, repr=False)
class IntervalBound(Field):
    """`timeperiod.l.N` or `timeperiod.u.N`, of which there are as many as a record has intervals."""

    upper: bool = False
    number: int = 0


def interval_bound(upper: bool, number: int) -> IntervalBound:
    def get(entry: Entry) -> int | None:
        period = entry.record.period
        if number == 0:
            return period.fixed_bounds[upper]
        if number > len(period.intervals):
            return None
        return period.intervals[number - 1].upper if upper else period.intervals[number - 1].lower

    name = f"timeperiod.{'u' if upper else 'l'}.{number}"
    return IntervalBound(name, Kind.INTEGER, get, "A bound in epoch milliseconds", upper=upper, number=number)
